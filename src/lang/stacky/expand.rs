//! What an item at the front of the queue turns into.

use super::state::{dialect, state, vocabulary};
use super::types::{ANY, ATOM, CODE, INERT, LIST};
use super::words::{binding, maths};
use super::{Stacky, errors, reserved};
use crate::engine::{Access, Builtin, Flow, Frame, Machine, Variant, misfit, word};
use crate::lang::stacky::forms::{FETCHED, MARKS, QUOTE, UPDATE};
use crate::value::{Form, Value, Word};

pub fn expand(machine: &mut Machine, item: Value) -> Flow {
    let Some(atom) = item.as_word() else {
        machine.queue.push(Frame::Push(item));
        return Ok(());
    };
    match item.form() {
        Form::Plain => return expand_atom(machine, atom),
        Form::Bound if may_be_taken(machine, atom) => {
            let resolve = Frame::Run(&RESOLVE, atom.clone());
            let run = call(machine, &RUN_VALUE, atom);
            machine.queue.push_all([Frame::Push(item.clone()), resolve, run]);
        }
        UPDATE => binding::expand_update(machine, atom),
        _ => {
            let frame = own_word(machine, atom).ok_or_else(misfit)?;
            machine.queue.push(frame);
        }
    }
    Ok(())
}

fn expand_atom(machine: &mut Machine, atom: &Word) -> Flow {
    let itself = || Frame::Push(Value::word(atom.clone(), Form::Plain));
    let mark = machine.assume_mark();
    let frame = if mark == Some(QUOTE) || atom.symbol().index() < MARKS.len() {
        itself()
    } else if machine.assume_bound(atom) {
        if mark.is_none() {
            let run = call(machine, &RUN_VALUE, atom);
            machine.queue.push(run);
        }
        Frame::Variable(Access::Load, atom.clone())
    } else {
        match own_word(machine, atom) {
            Some(_) if mark.is_some() => Frame::Push(value_of_own_word(machine, atom)),
            Some(frame) => frame,
            None if dialect(machine) == Stacky::Manual => itself(),
            None => return Err(errors::undefined(machine, atom).into()),
        }
    };
    machine.queue.push(frame);
    if mark.is_some() {
        machine.queue.push(Frame::DROP);
    }
    Ok(())
}

/// Runs the word of this name that the language has, or the embedding program has added.
fn own_word(machine: &mut Machine, name: &Word) -> Option<Frame> {
    let state = state(machine);
    let overloads = match state.vocabulary.find(name.name()) {
        Some(builtin) => state.overloads(builtin),
        None => state.registered.find(name.symbol())?.clone(),
    };
    Some(Frame::Call(overloads, name.clone()))
}

/// What such a word is bound to. A library word is a constant or a list, as if a program had defined it.
pub fn value_of_own_word(machine: &Machine, name: &Word) -> Value {
    let fetched = Value::word(name.clone(), FETCHED);
    match vocabulary(machine).find(name.name()) {
        Some(builtin) if builtin.is_library => {
            maths::constant(builtin.name).unwrap_or_else(|| Value::list([fetched].into()))
        }
        _ => fetched,
    }
}

/// Runs a row of the table, or a private one, on behalf of `site`.
pub fn call(machine: &mut Machine, builtin: &'static Builtin, site: &Word) -> Frame {
    Frame::Call(state(machine).overloads(builtin), site.clone())
}

/// Runs a list in a new scope, runs an atom, and pushes anything else.
pub fn apply(value: &Value) -> Vec<Frame> {
    match value.as_list() {
        Some(list) if list.is_empty() => Vec::new(),
        Some(list) => vec![Frame::OpenScope, Frame::items(list.clone()), Frame::CloseScope],
        None if value.is(ATOM) => vec![Frame::Item(value.clone())],
        None => vec![Frame::Push(value.clone())],
    }
}

pub const STAY: Variant = Variant::shuffle("a-a").taking(&[INERT]);

/// The variants of `@`.
pub const APPLY: &[Variant] = &[STAY, Variant::expand(&[CODE], &[0], |_, _, code| apply(&code[0]))];

/// For other words to apply what is on top of the stack.
pub static APPLY_TOP: Builtin = word("@", "").variants(APPLY);

/// Applies what a name is bound to. The `Within` is what `__CALLPOS__` looks for.
static RUN_VALUE: Builtin = word("@", "").variants(&[
    STAY,
    Variant::expand(&[LIST], &[0], |_, name, code| {
        [apply(&code[0]), vec![Frame::Within(name.clone())]].concat()
    }),
    Variant::expand(&[ATOM], &[0], |_, _, code| apply(&code[0])),
]);

/// Whether the program may have bound a built-in's name at the top level, and so taken it.
fn may_be_taken(machine: &mut Machine, name: &Word) -> bool {
    dialect(machine) == Stacky::Manual && !reserved::is_in_manual(name.name()) && machine.assume_bound(name)
}

/// Replaces such a name by its value if it is taken. An inner scope alone does not hide a built-in.
static RESOLVE: Variant = Variant::scoped(&[ATOM], |machine| {
    let name = machine.stack.pop().and_then(Value::into_word).ok_or_else(misfit)?;
    let variables = &machine.variables;
    let taken = variables.binding_at(name.symbol(), 0).and(variables.value(name.symbol())).cloned();
    machine.stack.push(taken.unwrap_or_else(|| Value::word(name, FETCHED)));
    Ok(())
})
.giving(&[ANY]);
