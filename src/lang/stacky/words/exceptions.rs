//! Failing, catching a failure, and ending the program.

use dashu_int::IBig;

use crate::engine::{Builtin, Fault, Flow, Frame, Machine, Reason, Variant, leaf, misfit, word};
use crate::lang::stacky::errors;
use crate::lang::stacky::expand::{APPLY_TOP, call};
use crate::lang::stacky::position::Position;
use crate::lang::stacky::state::{Attempt, state};
use crate::lang::stacky::types::{ANY, INTEGER, STRING};
use crate::source::Cause;
use crate::value::budget::Weight;
use crate::value::{Text, Value, Word};

pub const WORDS: &[Builtin] = &[
    word(
        "catch",
        "Applies code. If it fails, undoes it and applies a handler to the position and the message.",
    )
    .example("1 [drop 7 0 /] [swap drop] catch", "[ 1 \"Division by zero\" <]")
    .variants(&[Variant::control(&[ANY, ANY], begin_attempt)]),
    word("throw", "Fails. It takes `position name message`, of which one of the first two may be missing.")
        .example("[\"parse\" \"bad digit\" throw] [swap drop] catch", "[ \"In 'parse': bad digit\" <]")
        .variants(&[Variant::leaf(&[STRING], throw)]),
    word("exit", "Ends the program with this status. It cannot be caught.")
        .example("1 0 exit 2", "[ 1 <]")
        .variants(&[leaf!([INTEGER] -> [], |status: IBig| quit(status & u8::MAX))]),
    word("quit", "Ends the program with status 0.")
        .example("1 quit 2", "[ 1 <]")
        .library()
        .variants(&[leaf!([] -> [], || quit(0))]),
    word(
        "error",
        "Writes a line on standard error, and ends the program with status 1. It cannot be caught.",
    )
    .example("5 [dup 0 <] [\"negative\" error] [] ?", "[ 5 <]")
    .variants(&[leaf!(machine [STRING] -> [], |machine: &mut Machine, message: Text| {
        machine.host.write_err(&format!("{message}\n"))?;
        quit(1)
    })]),
];

/// Follows the tried code in the queue. A failure drops all that comes before it.
static END_ATTEMPT: Variant = Variant::control(&[], |machine| end_attempt(machine).ok_or_else(misfit));

fn quit(status: u8) -> Flow {
    Err(Reason::Quit { status }.into())
}

fn begin_attempt(machine: &mut Machine) -> Flow {
    let [code, handler] = machine.stack.pop_array().ok_or_else(misfit)?;
    let site = machine.site.clone().ok_or_else(misfit)?;
    machine.queue.push(Frame::Run(&END_ATTEMPT, site.clone()));
    apply_next(machine, code, &site);
    machine.variables.checkpoint();
    let (stack, aside) = (machine.stack.checkpoint(), machine.aside.height());
    let _weight = Weight::new(2 * size_of::<Attempt>());
    state(machine).attempts.push(Attempt { handler, site, stack, aside, _weight });
    Ok(())
}

fn apply_next(machine: &mut Machine, code: Value, site: &Word) {
    let apply = call(machine, &APPLY_TOP, site);
    machine.queue.push_all([Frame::Push(code), apply]);
}

/// Ends the innermost attempt, if there is one, and keeps what it has done.
pub fn end_attempt(machine: &mut Machine) -> Option<()> {
    let attempt = state(machine).attempts.pop()?;
    machine.stack.commit(attempt.stack);
    machine.variables.commit();
    Some(())
}

/// Undoes the innermost attempt and runs its handler. With none running, the fault ends the program.
pub fn recover(machine: &mut Machine, mut fault: Fault) -> Flow {
    let is_catchable = fault.diagnostic.cause != Cause::Limit;
    let Some(attempt) = state(machine).attempts.pop_if(|_| is_catchable) else { return Err(fault.into()) };
    let is_its_end =
        |frame: &Frame| matches!(frame, Frame::Run(variant, _) if std::ptr::eq(*variant, &END_ATTEMPT));
    while machine.queue.pop().is_some_and(|frame| !is_its_end(&frame)) {}
    machine.aside.discard(machine.aside.height().saturating_sub(attempt.aside));
    machine.variables.roll_back();
    machine.stack.roll_back(attempt.stack);

    let thrown_position = fault.results.pop();
    machine
        .stack
        .push(thrown_position.unwrap_or_else(|| Position::of(fault.diagnostic.span.as_ref()).to_value()));
    machine.stack.push(fault.diagnostic.message.into());
    apply_next(machine, attempt.handler, &attempt.site);
    Ok(())
}

/// A position that it is given goes with the fault, as its one result.
fn throw(machine: &mut Machine) -> Flow {
    let (message, under) = machine.stack.items().split_last().ok_or_else(misfit)?;
    let text = message.as_text().ok_or_else(misfit)?;
    let name = under.last().and_then(Value::as_text);
    let position = under.iter().nth_back(name.is_some().into());
    let mut fault = Fault::new(name.map_or_else(|| text.to_string(), |name| format!("In '{name}': {text}")));
    match position.and_then(|value| Some((value, Position::parse(value)?))) {
        Some((value, position)) => {
            fault.diagnostic.blamed = Some(position.show(1).into());
            fault.results.push(value.clone());
        }
        None if name.is_some() => {}
        None => {
            fault = errors::wrong_type(machine, "throw", errors::THROWABLE, std::slice::from_ref(message))
        }
    }
    Err(fault.into())
}
