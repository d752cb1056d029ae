//! The error log, the trace and the timer.

use crate::engine::{Builtin, Flow, Machine, Variant, leaf, misfit, word};
use crate::lang::listack::errors::log;
use crate::lang::listack::faults::or_none;
use crate::lang::listack::state::state;
use crate::lang::listack::types::{BOOL, INT, STRING};
use crate::source::Diagnostic;
use crate::value::Text;

/// What an empty log says.
const NO_ERROR: &str = "none";

const IGNORE_SETTING: &[Variant] = &[Variant::shuffle("a-").taking(&[BOOL])];

pub static WORDS: &[Builtin] = &[
    word("set_err", "Logs an error with this message.")
        .example("set_err: \"too cold\" get_err", "\"too cold\"")
        .variants(&[Variant::control(&[STRING], set_error).giving(&[]).self_contained()]),
    word("get_err", "Takes the newest message out of the log; \"none\" if that is empty.")
        .example("1 / 0 get_err", "none \"`/`: division by zero\"")
        .variants(&[leaf!(machine [] -> [STRING], |machine: &mut Machine| {
            let message = latest(machine);
            machine.log.drop_latest();
            message
        })]),
    word("copy_err", "As `get_err`, but the error stays in the log.")
        .example("set_err: \"oops\" copy_err get_err", "\"oops\" \"oops\"")
        .variants(&[leaf!(machine [] -> [STRING], |machine: &mut Machine| latest(machine))]),
    word("print_err", "Prints the newest message, which stays in the log.")
        .example("set_err: \"oops\" print_err drop_err", "")
        .printing("oops\n")
        .variants(&[leaf!(machine [] -> [], |machine: &mut Machine| {
            machine.host.write_line(machine.log.latest().unwrap_or(NO_ERROR))
        })]),
    word("print_errors", "Prints every message, the oldest first.")
        .example("set_err: \"one\" set_err: \"two\" print_errors clear_errors", "")
        .printing("one\ntwo\n")
        .variants(&[leaf!(machine [] -> [], |machine: &mut Machine| match machine.log.count() {
            0 => machine.host.write_line(NO_ERROR),
            _ => machine.log.iter().try_for_each(|error| machine.host.write_line(&error.message)),
        })]),
    word("drop_err", "Removes the newest error from the log.")
        .example("1 / 0 drop_err count_errors", "none 0")
        .variants(&[leaf!(machine [] -> [], |machine: &mut Machine| machine.log.drop_latest())]),
    word("clear_errors", "Empties the log.")
        .example("drop drop clear_errors count_errors", "0")
        .variants(&[leaf!(machine [] -> [], |machine: &mut Machine| machine.log.clear())]),
    word("count_errors", "The number of errors in the log.")
        .example("drop drop count_errors clear_errors", "2")
        .variants(&[leaf!(machine [] -> [INT], |machine: &mut Machine| machine.log.count() as i64)]),
    word("debug_on", "From now on, shows the stack and the queue on standard error before each item.")
        .example("debug_on 1 + 2 debug_off", "3")
        .variants(&[Variant::control(&[], |machine| set_tracing(machine, true)).giving(&[])]),
    word("debug_off", "Ends what `debug_on` or `--debug` began.")
        .example("debug_on 1 debug_off + 2", "3")
        .variants(&[Variant::control(&[], |machine| set_tracing(machine, false)).giving(&[])]),
    word("timer_start", "Starts the timer again.")
        .example("timer_start timer_check >= 0", "true")
        .immediate()
        .variants(&[
            leaf!(machine [] -> [], |machine: &mut Machine| -> Flow {
                state(machine).timer = machine.host.elapsed()?;
                Ok(())
            }),
        ]),
    word("timer_check", "The nanoseconds since `timer_start`, or since the program began.")
        .example("timer_start 0.001 sleep timer_check >= 1_000_000", "true")
        .immediate()
        .variants(&[leaf!(machine [] -> [INT], |machine: &mut Machine| {
            or_none(machine.host.elapsed()).map(|time| time.saturating_sub(state(machine).timer).as_nanos() as i64)
        })]),
    word("coll_safety_checks", "Takes a Bool and changes nothing: indexes are always checked.")
        .example("false coll_safety_checks", "")
        .variants(IGNORE_SETTING),
    word("coll_sanity_checks", "Takes a Bool and changes nothing.")
        .example("true coll_sanity_checks", "")
        .variants(IGNORE_SETTING),
];

fn latest(machine: &Machine) -> Text {
    machine.log.latest().unwrap_or(NO_ERROR).into()
}

fn set_error(machine: &mut Machine) -> Flow {
    let message = machine.stack.pop().and_then(|message| message.into_text()).ok_or_else(misfit)?;
    log(machine, Diagnostic::error(message.as_str()))
}

fn set_tracing(machine: &mut Machine, is_on: bool) -> Flow {
    machine.settings.is_tracing = is_on;
    Ok(())
}
