//! Words that bind names. Each takes a value, then the name.

use crate::engine::{Access, Binder, Builtin, Fast, Flow, Frame, Machine, Variant, misfit, word};
use crate::lang::stacky::forms::UPDATE;
use crate::lang::stacky::state::State;
use crate::lang::stacky::types::{ANY, ATOM};
use crate::lang::stacky::{Stacky, errors, reserved};
use crate::value::{Form, Symbol, Value, Word};

pub const WORDS: &[Builtin] = &[
    word(";", "Binds a name in the current scope, for good.")
        .example("[dup *] 'square; 7 square", "[ 49 <]")
        .fast(Fast::Bind(Binder::Once))
        .variants(&[binder(|machine| bind(machine, ";", Scope::Current, Mode::ReadOnly))]),
    word("global", "As `;`, in the outermost scope.")
        .example("[7 'days global] @ days", "[ 7 <]")
        .variants(&[binder(|machine| bind(machine, "global", Scope::Outermost, Mode::ReadOnly))]),
    word("local", "Updates the current scope's binding of a name, or makes one that can be updated.")
        .example("1 'n local [2 'n local n] @ n", "[ 2 1 <]")
        .fast(Fast::Bind(Binder::Updatable))
        .variants(&[binder(|machine| bind(machine, "local", Scope::Current, Mode::Updatable))]),
    word("UPDATE", "As `local`, in the outermost scope.")
        .example("[1 'n UPDATE] @ [n 1 + 'n UPDATE] @ n", "[ 2 <]")
        .variants(&[binder(|machine| bind(machine, "UPDATE", Scope::Outermost, Mode::Updatable))]),
    word(";=;", "Updates the nearest binding of a name; if there is none, as `local`.")
        .example("1 'n;=; [n 1 + 'n;=;] @ n", "[ 2 <]")
        .variants(&[Variant::expand(&[ANY, ATOM], &[1], |_, site, name| match name[0].form() {
            Form::Plain => vec![Frame::Item(name[0].clone().with_form(UPDATE)), Frame::Within(site.clone())],
            _ => update_nearest(name[0].clone(), site).into(),
        })
        .giving(&[])]),
    word("clearLocal", "Forgets the bindings of the current scope.")
        .example("1 'n; [2 'n; clearLocal n] @", "[ 1 <]")
        .variants(&[CLEAR_LOCAL]),
];

pub const CLEAR_LOCAL: Variant = Variant::scoped(&[], |machine| {
    machine.variables.clear_innermost();
    Ok(())
})
.giving(&[]);

#[derive(Clone, Copy)]
enum Scope {
    Current,
    Outermost,
    /// The one that binds the name now, or else the current one.
    Nearest,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    ReadOnly,
    Updatable,
}

const fn binder(bind: fn(&mut Machine) -> Flow) -> Variant {
    Variant::scoped(&[ANY, ATOM], bind).giving(&[])
}

/// Stores to a variable directly if that is all there is to do. The `;=;` itself is next in the queue.
pub fn expand_update(machine: &mut Machine, name: &Word) {
    if machine.assume_writable(name) {
        return machine.queue.push(Frame::Variable(Access::Store, name.clone()));
    }
    let site = match machine.queue.front() {
        Some(Frame::Within(site)) => site.clone(),
        _ => name.clone(),
    };
    machine.queue.push_all(update_nearest(Value::word(name.clone(), Form::Plain), &site));
}

fn update_nearest(name: Value, site: &Word) -> [Frame; 2] {
    static SLOWLY: Variant = binder(|machine| bind(machine, ";=;", Scope::Nearest, Mode::Updatable));
    [Frame::Push(name), Frame::Run(&SLOWLY, site.clone())]
}

#[inline]
fn bind(machine: &mut Machine, word: &str, scope: Scope, mode: Mode) -> Flow {
    let [value, key] = machine.stack.pop_array().ok_or_else(misfit)?;
    if key.form() != Form::Plain {
        return Err(errors::wrong_type(machine, word, errors::KEY, &[key]).into());
    }
    let name = key.as_word().ok_or_else(misfit)?.symbol();
    let current = machine.variables.depth();
    let depth = match scope {
        Scope::Current => current,
        Scope::Outermost => 0,
        Scope::Nearest => match machine.variables.find(name).filter(|variable| variable.is_bound()) {
            Some(variable) => variable.current.depth,
            None if current > 0 && is_own_word(machine, name) => {
                return Err(errors::read_only(name.as_str()).into());
            }
            None => current,
        },
    };
    let held = match machine.variables.binding_at(name, depth) {
        Some(binding) => Some(if binding.read_only { Mode::ReadOnly } else { Mode::Updatable }),
        None => (depth == 0 && is_reserved(machine, name)).then_some(Mode::ReadOnly),
    };
    match (mode, held) {
        (Mode::ReadOnly, Some(_)) => return Err(errors::redefinition(name.as_str()).into()),
        (Mode::Updatable, Some(Mode::ReadOnly)) => return Err(errors::read_only(name.as_str()).into()),
        _ => machine.variables.set_at(name, depth, value, mode == Mode::ReadOnly),
    }
    Ok(())
}

/// Whether the language, or the embedding program, has bound the name in the outermost scope.
fn is_own_word(machine: &Machine, name: &Symbol) -> bool {
    let state = machine.state::<State>();
    reserved::binds(state.vocabulary, name.as_str()) || state.registered.is_added(name)
}

/// Whether a program may not take the name for itself there.
fn is_reserved(machine: &Machine, name: &Symbol) -> bool {
    match machine.state::<State>().dialect {
        Stacky::Manual => reserved::is_in_manual(name.as_str()),
        Stacky::Release03 => is_own_word(machine, name),
    }
}

/// Whether any scope binds the name.
pub fn is_defined(machine: &Machine, name: &Symbol) -> bool {
    machine.variables.value(name).is_some() || is_own_word(machine, name)
}
