//! Everyday work on Strings, and assertions.

use super::library_word as word;
use crate::engine::trace::abridge;
use crate::engine::{Builtin, Fault, Flow, Machine, direct, leaf};
use crate::lang::listack::faults::failed;
use crate::lang::listack::state::state;
use crate::lang::listack::types::{ANY, BLOCK, BOOL, INT, STRING};
use crate::lang::listack::words::strings::{TEXTUAL, repeated};
use crate::source::{MAX_SOURCE_BYTES, Origin, Source};
use crate::value::budget::{self, Abort, Pace};
use crate::value::integer::to_count;
use crate::value::{Equality, Kind, Text, Value, equal};

pub static WORDS: &[Builtin] = &[
    word("trim", "Removes white space from both ends.").example("\"  a b \" trim", "\"a b\"").variants(&[
        leaf!(
            [STRING] -> [STRING],
            |text: Text| match text.trim() {
                trimmed if trimmed.len() < text.len() => Text::from(trimmed),
                _ => text,
            }
        ),
    ]),
    word("upper", "In capital letters.").example("\"Straße\" upper", "\"STRASSE\"").variants(&[
        leaf!([STRING] -> [STRING], |text: Text| recase(text, u8::is_ascii_lowercase, str::to_uppercase)),
    ]),
    word("lower", "In small letters.").example("\"ÉTÉ\" lower", "\"été\"").variants(&[
        leaf!([STRING] -> [STRING], |text: Text| recase(text, u8::is_ascii_uppercase, str::to_lowercase)),
    ]),
    word("starts_with?", "Whether the first String starts with the second.")
        .example("\"main.ls\" starts_with? \"main\"", "true")
        .variants(&[
            direct!([STRING, TEXTUAL] -> [BOOL], |text: Text, start: Text| text.starts_with_text(&start)),
        ]),
    word("ends_with?", "Whether the first String ends with the second.")
        .example("\"main.ls\" ends_with? \".py\"", "false")
        .variants(&[direct!([STRING, TEXTUAL] -> [BOOL], |text: Text, end: Text| text.ends_with_text(&end))]),
    word("replace", "Takes a String, old text and new text, and replaces every occurrence.")
        .example("\"a-b-c\" replace \"-\" \", \"", "\"a, b, c\"")
        .variants(&[leaf!([STRING, TEXTUAL, TEXTUAL] -> [STRING], replace)]),
    word("pad_left", "Adds spaces at the start until a String is so many Chars wide.")
        .example("\"7\" pad_left 3", "\"  7\"")
        .variants(&[
            leaf!([STRING, INT] -> [STRING], |text: Text, width: i64| padding(&text, width)?.concat(text)),
        ]),
    word("pad_right", "Adds spaces at the end until a String is so many Chars wide.")
        .example("\"7\" pad_right 3", "\"7  \"")
        .variants(&[leaf!([STRING, INT] -> [STRING], |text: Text, width: i64| {
            padding(&text, width).and_then(|padding| text.concat(padding))
        })]),
    word("parse", "Reads a String as Listack code, and gives that as a Block.")
        .example("\"1 + 2\" parse dup eval", "{1 + 2} 3")
        .variants(&[leaf!(machine [STRING] -> [BLOCK], parse)]),
];

pub static ASSERTIONS: &[Builtin] = &[
    word("assert", "Logs an error unless it is given a good `true`.").example("1 < 2 assert", "").variants(&[leaf!(
        machine [BOOL] -> [],
        |machine: &mut Machine, claim: Value| match claim.as_bool() {
            Some(true) if !claim.is_bad() => Ok(()),
            _ => Err(mismatch(machine, &claim, &true.into())),
        }
    )]),
    word("assert_eq", "Takes the actual value and the expected, and logs an error unless they are `==`.")
        .example("1 + 2 assert_eq 4 get_err", "\"`assert_eq`: expected 4, found 3\"")
        .variants(&[leaf!(machine [ANY, ANY] -> [], |machine: &mut Machine, actual: Value, expected: Value| {
            let is_met = equal(&actual, &expected, Equality::Strict) && actual.is_bad() == expected.is_bad();
            if is_met { Ok(()) } else { Err(mismatch(machine, &actual, &expected)) }
        })]),
];

fn mismatch(machine: &Machine, actual: &Value, expected: &Value) -> Fault {
    const WIDTH: usize = 400;
    let [actual, expected] = [actual, expected].map(|value| abridge(machine.language, value, WIDTH));
    Fault::new(format!("expected {expected}, found {actual}"))
}

/// `changes` picks the ASCII characters that `convert` changes.
#[inline]
fn recase(
    text: Text,
    changes: impl Fn(&u8) -> bool,
    convert: impl Fn(&str) -> String,
) -> Result<Text, Abort> {
    const STRIDE: usize = 1 << 16;
    if text.is_ascii() && !text.as_bytes().iter().any(changes) {
        return Ok(text);
    }
    let (mut result, mut rest) = (Text::with_capacity(text.len())?, text.as_str());
    while !rest.is_empty() {
        budget::poll()?;
        // A Greek sigma depends on its neighbours, so a piece ends at a space if there is one.
        let end = rest.floor_char_boundary(STRIDE);
        let end = if end < rest.len() {
            rest[..end].rfind([' ', '\n']).map_or(end, |space| space + 1)
        } else {
            end
        };
        result.push_str(&convert(&rest[..end]))?;
        rest = &rest[end..];
    }
    Ok(result)
}

fn replace(text: Text, old: Text, new: Text) -> Flow<Text> {
    if old.is_empty() {
        return Err(failed("the text to replace is empty"));
    }
    let (mut result, mut pace) = (Text::with_capacity(text.len())?, Pace::default());
    for (number, piece) in text.split(old.as_str()).enumerate() {
        pace.tick()?;
        result.push_str(if number > 0 { &new } else { "" })?;
        result.push_str(piece)?;
    }
    Ok(result)
}

fn padding(text: &Text, width: i64) -> Result<Text, Abort> {
    repeated(" ", to_count(width).unwrap_or(0).saturating_sub(text.char_count()))
}

fn parse(machine: &mut Machine, code: Text) -> Flow<Value> {
    if code.len() > MAX_SOURCE_BYTES {
        return Err(failed(format!("the code is longer than the limit of {MAX_SOURCE_BYTES} bytes")));
    }
    budget::reserve::<u8>(code.len())?;
    let source = Source::new("<parse>", Origin::Text, code.as_str());
    state(machine).sources.add(&source);
    match machine.language.read(&mut machine.reading, &source) {
        Ok(items) => Ok(Value::collection(Kind::Block, items)),
        Err(mistake) => {
            let (line, column) = mistake.span.map_or((1, 1), |span| span.line_and_column());
            Err(failed(format!("{} (line {line}, column {column} of the String)", mistake.message)))
        }
    }
}
