//! Arguments, the environment, files, lines of input, the clock and chance.

use std::time::Duration;

use super::library_word as word;
use crate::engine::host::Echo;
use crate::engine::{Builtin, Fault, Flow, Frame, Machine, Reason, Stop, Test, Variant, leaf, misfit};
use crate::lang::listack::expand::evaluate;
use crate::lang::listack::faults::{excerpt, failed, or_none};
use crate::lang::listack::print::{self, Style};
use crate::lang::listack::state::state;
use crate::lang::listack::types::{ANY, BOOL, EXECUTABLE, FLOAT, INT, LIST, NULL, NUM, STRING};
use crate::lang::listack::words::conditionals::LOOP_CONDITION;
use crate::lang::listack::words::loops::NEXT_ROUND;
use crate::lang::listack::words::parts::collect;
use crate::lang::listack::words::streams::warn_of;
use crate::lang::listack::words::strings::why_stopped;
use crate::value::{Flaw, Text, Value, Word};

pub static PROCESS: &[Builtin] = &[
    word("args", "The program's arguments, a List of Strings.").example("args", "[]").variants(&[leaf!(
        machine [] -> [LIST],
        |machine: &mut Machine| collect(machine.host.args.iter().map(String::as_str))
    )]),
    word("get_env", "The value of an environment variable; `none`, and no error, if it is not set.")
        .example("\"NO_SUCH_VARIABLE\" get_env", "none")
        .variants(&[leaf!(machine [STRING] -> [STRING.or(NULL)], get_env)]),
    word("exit_with", "Ends the program with a status from 0 to 255.")
        .example("1 0 exit_with 2", "1")
        .variants(&[Variant::control(&[INT], exit_with)]),
    word("eprint", "As `print`, to standard error.").example("\"careful\" eprint", "").variants(&[leaf!(
        machine [ANY] -> [],
        |machine: &mut Machine, value: Value| complain(machine, &value, "")
    )]),
    word("eprintln", "As `println`, to standard error.").example("\"careful\" eprintln", "").variants(&[leaf!(
        machine [ANY] -> [],
        |machine: &mut Machine, value: Value| complain(machine, &value, "\n")
    )]),
    word("now", "The seconds since 1970, a Float.")
        .example("now > 1.7e9", "true")
        .variants(&[leaf!(machine [] -> [FLOAT], |machine: &mut Machine| or_none(machine.host.now()))]),
    word("sleep", "Waits for so many seconds.").example("0.01 sleep", "").variants(&[leaf!(machine [NUM] -> [], sleep)]),
    word("random", "A random Float, at least 0 and below 1.")
        .example("random < 1", "true")
        .variants(&[leaf!(machine [] -> [FLOAT], |machine: &mut Machine| generator(machine).f64())]),
    word("random_int", "A random Int from the first to the second, both included.")
        .example("1 random_int 6 in (1 range 6)", "true")
        .variants(&[leaf!(machine [INT, INT] -> [INT], |machine: &mut Machine, low: i64, high: i64| match low <= high {
            true => Ok(generator(machine).i64(low..=high)),
            false => Err(failed(format!("there is no Int from {low} up to {high}"))),
        })]),
    word("seed_random", "Makes the random numbers that follow repeatable.")
        .example("7 seed_random random 7 seed_random random .=", "true")
        .variants(&[leaf!(machine [INT] -> [], |machine: &mut Machine, seed: i64| generator(machine).seed(seed as u64))]),
];

pub static FILES: &[Builtin] = &[
    word("read_all", "The rest of standard input.")
        .example("read_all", "\"a\\nb\"")
        .reading("a\nb")
        .variants(&[leaf!(machine [] -> [STRING], |machine: &mut Machine| or_none(machine.host.read_all()))]),
    word("each_line", "A loop that pushes each line of standard input in turn, and evaluates the action.")
        .example("0 each_line: {>num .+}", "42")
        .reading("40\n2\n")
        .variants(&[Variant::expand(&[EXECUTABLE], &[0], each_line)]),
    word("read_file", "The text of a file, decoded as source files are.")
        .example("\"examples/data/orders.json\" read_file from_json len", "4")
        .variants(&[leaf!(machine [STRING] -> [STRING], |machine: &mut Machine, path: Text| {
            or_none(machine.host.read_file(path.as_str()))
        })]),
    word("read_lines", "The lines of a file, without their ends.")
        .example("\"examples/data/access.log\" read_lines len", "7")
        .variants(&[leaf!(machine [STRING] -> [LIST], |machine: &mut Machine, path: Text| -> Flow<_> {
            Ok(collect(or_none(machine.host.read_file(path.as_str()))?.lines())?)
        })]),
    word("write_file", "Takes a path and a String, and replaces the content of the file, which is made if need be.")
        .example("\"no/such/folder\" write_file \"text\" get_err starts_with? \"`write_file`: cannot write\"", "true")
        .variants(&[leaf!(machine [STRING, STRING] -> [], |machine: &mut Machine, path: Value, text: Value| -> Flow {
            Ok(machine.host.write_file(good(&path)?, good(&text)?)?)
        })]),
    word("append_file", "Takes a path and a String, and adds that to the file, which is made if need be.")
        .example("\"no/such/folder\" append_file \"text\" get_err starts_with? \"`append_file`: cannot append\"", "true")
        .variants(&[leaf!(machine [STRING, STRING] -> [], |machine: &mut Machine, path: Value, text: Value| -> Flow {
            Ok(machine.host.append_file(good(&path)?, good(&text)?)?)
        })]),
    word("file_exists?", "Whether there is a file or a folder at this path.").example("\"no/such/file\" file_exists?", "false").variants(&[
        leaf!(machine [STRING] -> [BOOL], |machine: &mut Machine, path: Text| or_none(machine.host.exists(path.as_str()))),
    ]),
    word("list_dir", "The names in a folder, sorted.").example("\"examples/data\" list_dir <-in \"orders.json\"", "true").variants(&[leaf!(
        machine [STRING] -> [LIST],
        |machine: &mut Machine, path: Text| -> Flow<_> { Ok(collect(or_none(machine.host.list_dir(path.as_str()))?.into_iter())?) }
    )]),
];

fn exit_with(machine: &mut Machine) -> Flow {
    let status = machine.stack.pop().and_then(|status| status.as_int()).ok_or_else(misfit)?;
    let status =
        status.try_into().map_err(|_| Fault::new(format!("the status {status} is outside 0 to 255")))?;
    Err(Reason::Quit { status }.into())
}

fn get_env(machine: &mut Machine, name: Value) -> Flow<Value> {
    match or_none(machine.host.get_env(name.as_text().ok_or_else(misfit)?))? {
        Some(value) => Ok(value.into()),
        None if name.is_bad() => Ok(Value::NONE),
        None => Err(Stop::finishing(move |machine| {
            let name = excerpt(name.as_text().ok_or_else(misfit)?);
            let taint = machine.current_site().detailed(Flaw::MissingVariable, &name);
            machine.stack.push(Value::NONE.tainted(taint));
            Ok(())
        })),
    }
}

fn complain(machine: &mut Machine, value: &Value, end: &str) -> Flow {
    let (mut text, mut surprises) = (Text::new(), Vec::new());
    print::write_noting(&mut text, value, Style::Plain, false, &mut surprises).map_err(|_| why_stopped())?;
    text.push_str(end)?;
    machine.host.write_err(&text)?;
    warn_of(surprises)
}

fn sleep(machine: &mut Machine, seconds: f64) -> Flow {
    if seconds.is_nan() || seconds < 0.0 {
        return Err(Fault::new(format!("cannot wait for {seconds} seconds")).into());
    }
    Ok(machine.host.sleep(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))?)
}

fn generator(machine: &mut Machine) -> &mut fastrand::Rng {
    let seed = state(machine).random.is_none().then(|| machine.host.random_seed());
    state(machine).random.get_or_insert_with(|| fastrand::Rng::with_seed(seed.unwrap_or_default()))
}

/// What an earlier failure has left must not change a file.
pub fn good(text: &Value) -> Result<&str, Fault> {
    let text = text.as_text().filter(|_| !text.is_bad());
    text.map(Text::as_str).ok_or_else(|| Fault::new("an argument is bad, so nothing was written"))
}

fn each_line(_: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    static NEXT_LINE: Variant = leaf!(machine [] -> [STRING.or(NULL), BOOL], |machine: &mut Machine| {
        let line = or_none(machine.host.read_line(Echo::On)).map_err(|stop| stop.giving(false));
        line.map(|line| line.map_or((Value::NIL, false), |line| (line.into(), true)))
    });
    let round = vec![evaluate(&code[0]), NEXT_ROUND];
    let round_or_end =
        Frame::branch(Test::Truth(&LOOP_CONDITION), site, round, vec![Frame::DROP, Frame::Leave]);
    vec![Frame::repeat(vec![Frame::Run(&NEXT_LINE, site.clone()), round_or_end])]
}
