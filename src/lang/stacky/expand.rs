//! What an item at the front of the queue turns into.
//!
//! An atom's [`Form`] says how it finds its meaning:
//!
//! | Form | |
//! |---|---|
//! | `Plain` | It is looked up when it runs. |
//! | `Bound` | A built-in, bound as it was read. In the manual's dialect a program may take its name. |
//! | [`FETCHED`] | The value of one of the language's words, as `^dup` gives it. It is that word for good. |
//! | [`UPDATE`] | What `'name ;=;` turns into. No program sees one. |

use super::state::{dialect, state};
use super::types::{ANY, ATOM, INERT, LIST};
use super::words::{binding, maths};
use super::{Stacky, errors, vocabulary};
use crate::engine::{Access, Builtin, Flow, Frame, Machine, Variant, misfit, word};
use crate::value::{Form, Value, Word};

pub const FETCHED: Form = Form::Call;
pub const UPDATE: Form = Form::Set;

/// The first symbols of every machine. On top of the stack they change what the next atom does.
pub const MARKS: [&str; 2] = ["'", "^"];
const QUOTE: usize = 0;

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
    let mark = machine.suppose_mark();
    let frame = if mark == Some(QUOTE) || atom.symbol().index() < MARKS.len() {
        itself()
    } else if machine.suppose_bound(atom) {
        if mark.is_none() {
            let run = call(machine, &RUN_VALUE, atom);
            machine.queue.push(run);
        }
        Frame::Variable(Access::Load, atom.clone())
    } else {
        match own_word(machine, atom) {
            Some(_) if mark.is_some() => Frame::Push(value_of_own_word(atom)),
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
    match vocabulary::find(name.name()) {
        Some(builtin) => Some(call(machine, builtin, name)),
        None => Some(Frame::Call(state(machine).registered.find(name.symbol())?.clone(), name.clone())),
    }
}

/// What such a word is bound to. A library word is a constant or a list, as if a program had defined it.
pub fn value_of_own_word(name: &Word) -> Value {
    let fetched = Value::word(name.clone(), FETCHED);
    match vocabulary::find(name.name()) {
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
    dialect(machine) == Stacky::Manual
        && !vocabulary::is_in_manual(name.name())
        && machine.suppose_bound(name)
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
