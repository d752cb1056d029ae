//! Standard input and output.

use std::fmt;

use super::strings::why_stopped;
use crate::engine::host::{Echo, HostError, HostIo};
use crate::engine::{Builtin, Fault, Flow, Machine, Stop, Variant, going_bad, leaf, word};
use crate::lang::listack::faults::or_none;
use crate::lang::listack::print;
use crate::lang::listack::print::Style;
use crate::lang::listack::types::{ANY, CHAR, INT, NULL, STRING};
use crate::value::{Flaw, Kinds, Taint, Value};

const LINE: Kinds = STRING.or(NULL);
const KEY: Kinds = CHAR.or(NULL);

macro_rules! printer {
    ($style:ident, $end:literal) => {
        &[leaf!(machine [ANY] -> [], |machine: &mut Machine, value: Value| {
            let mut surprises = Vec::new();
            show(&mut machine.host, &value, Style::$style, $end, &mut surprises)?;
            warn_of(surprises)
        })]
    };
}

pub static WORDS: &[Builtin] = &[
    word("print", "Writes a value: text without quotes, an Object as its value.")
        .example("[1 \"a\"] print", "")
        .printing("[1, a]")
        .variants(printer!(Plain, "")),
    word("println", "As `print`, and a newline.").example("\"Hi\" println", "").printing("Hi\n").variants(printer!(Plain, "\n")),
    word("pprint", "Writes a value as it would be read back; in colour on a terminal.")
        .example("[1 \"a\"] pprint", "")
        .printing("[1, \"a\"]")
        .variants(printer!(Pretty, "")),
    word("pprintln", "As `pprint`, and a newline.").example("`a pprintln", "").printing("`a\n").variants(printer!(Pretty, "\n")),
    word("dump", "Writes the stack on one line, and leaves it as it is.")
        .example("1 \"a\" dump", "1 \"a\"")
        .printing("1 \"a\"\n")
        .immediate()
        .variants(&[Variant::leaf(&[], dump)]),
    word("emit", "Writes a Char, or the one with this code.").example("72 emit `i emit", "").printing("Hi").variants(&[
        leaf!(machine [INT] -> [], |machine: &mut Machine, code: i64| -> Flow {
            let character = code.try_into().ok().and_then(char::from_u32);
            let character = character.ok_or_else(|| Fault::new(format!("no character has the code {code}")))?;
            Ok(machine.host.write_char(character)?)
        }),
        leaf!(machine [CHAR] -> [], |machine: &mut Machine, character: char| machine.host.write_char(character)),
    ]),
    word("clear_screen", "Clears the terminal. Off a terminal it does nothing.").example("clear_screen", "").variants(&[leaf!(
        machine [] -> [],
        |machine: &mut Machine| {
            if machine.host.stdout.is_terminal() { machine.host.write_str("\x1b[2J\x1b[H") } else { Ok(()) }
        }
    )]),
    word("get_line", "Reads a line without its end; `none` at the end of the input.")
        .example("get_line get_line", "\"Ada\" none")
        .reading("Ada\n")
        .variants(&[leaf!(machine [] -> [LINE], |machine: &mut Machine| input(machine.host.read_line(Echo::On)))]),
    word("get_line_silent", "As `get_line`, but a terminal does not show what is typed.")
        .example("get_line_silent", "\"secret\"")
        .reading("secret\n")
        .variants(&[leaf!(machine [] -> [LINE], |machine: &mut Machine| input(machine.host.read_line(Echo::Off)))]),
    word("get_char", "Reads a Char, on a terminal as soon as its key is pressed; `none` at the end of the input.")
        .example("get_char", "`y")
        .reading("yes")
        .variants(&[leaf!(machine [] -> [KEY], |machine: &mut Machine| input(machine.host.read_char(Echo::On)))]),
    word("get_char_silent", "As `get_char`, but a terminal does not show it.")
        .example("get_char_silent", "`n")
        .reading("no")
        .variants(&[leaf!(machine [] -> [KEY], |machine: &mut Machine| input(machine.host.read_char(Echo::Off)))]),
];

/// What was read, or `none`.
#[inline]
fn input(read: Result<Option<impl Into<Value>>, HostError>) -> Flow<Value> {
    or_none(read)?.map(Into::into).ok_or_else(|| going_bad(Value::NONE, Flaw::EndOfInput))
}

/// Ends a word that has printed bad values with these taints, if any.
#[inline]
pub fn warn_of(surprises: Vec<Taint>) -> Flow {
    if surprises.is_empty() {
        return Ok(());
    }
    Err(Stop::finishing(|machine| surprises.into_iter().try_for_each(|it| machine.warn_of_printing(it))))
}

/// Standard output for a printer. It keeps the error, for which `fmt` has no room.
struct Screen<'a> {
    host: &'a mut HostIo,
    error: Option<HostError>,
}

impl fmt::Write for Screen<'_> {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.host.write_str(text).map_err(|error| {
            self.error = Some(error);
            fmt::Error
        })
    }
}

#[inline]
fn show(host: &mut HostIo, value: &Value, style: Style, end: &str, surprises: &mut Vec<Taint>) -> Flow {
    let is_coloured = style == Style::Pretty && host.colour();
    let mut screen = Screen { host, error: None };
    if print::write_noting(&mut screen, value, style, is_coloured, surprises).is_err() {
        return Err(screen.error.unwrap_or_else(|| why_stopped().into()).into());
    }
    Ok(host.write_str(end)?)
}

fn dump(machine: &mut Machine) -> Flow {
    let (items, mut surprises) = (machine.stack.items(), Vec::new());
    for (number, item) in (1..).zip(items) {
        machine.alarm.check()?;
        show(
            &mut machine.host,
            item,
            Style::Pretty,
            if number < items.len() { " " } else { "" },
            &mut surprises,
        )?;
    }
    machine.host.write_str("\n")?;
    warn_of(surprises)
}
