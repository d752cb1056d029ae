//! Words that turn text into other values and back, split it and join it.

use super::big;
use super::definitions::name_in;
use super::parts::collect;
use crate::engine::{
    Builtin, Fast, Flow, Machine, MachineLeaf, Variant, direct, leaf, reading, updating, word,
};
use crate::lang::listack::faults::{excerpt, failed, spoiled};
use crate::lang::listack::print;
use crate::lang::listack::print::{Style, type_name};
use crate::lang::listack::reader::{occurrence, parse_number, parse_spelling};
use crate::lang::listack::types::{ALPHA, ANY, BOOL, CHAR, COLL, INT, LIST, NUM, STRING, WORD};
use crate::value::budget::{self, Abort, Pace};
use crate::value::{Kinds, List, Text, Value, Word};

pub const TEXTUAL: Kinds = STRING.or(CHAR);

pub const APPEND_CHAR: Variant = leaf!([STRING, CHAR] -> [STRING], |mut text: Text, last: char| {
    text.push(last);
    text
})
.hidden();

pub const APPEND_TEXT: Variant = leaf!([TEXTUAL, TEXTUAL] -> [STRING], Text::concat);

pub const APPEND_STRING: Variant =
    leaf!([STRING, STRING] -> [STRING], Text::concat).hidden().directly(updating!(|text, end, _| {
        let (text, end) = (text.as_text_mut()?, end.as_text()?);
        // Much is better put behind little by the word itself, which may then change that.
        (end.len() <= 4 * text.len() + 1024).then(|| text.push_text(end).ok())?
    }));

pub const CHARS: &[Variant] = &[leaf!([STRING] -> [LIST], |text: Text| {
    budget::reserve::<Value>(text.char_count()).and_then(|()| collect(text.chars()))
})];
const FIELDS: &[Variant] = &[leaf!([STRING] -> [LIST], fields)];
const SPLIT: &[Variant] = &[
    leaf!([STRING, CHAR] -> [LIST], |text: Text, separator: char| collect(text.split(separator))),
    leaf!([STRING, STRING] -> [LIST], |text: Text, separator: Text| match separator.as_str() {
        "" => Err(spoiled("the separator is empty", List::from([text.into()]))),
        separator => Ok(collect(text.split(separator))?),
    }),
];

pub static WORDS: &[Builtin] = &[
    word(">string", "The text that `print` would write.")
        .example("[1 \"a\"] >string", "\"[1, a]\"")
        .variants(&[direct!([ANY] -> [STRING], |value: Value| text_of(&value))]),
    word(">word", "The Word with this name.").example("4 \"sqr\" >word eval", "16").variants(&[
        Variant::control(&[STRING], |machine| MachineLeaf::call(to_word, machine, true)).giving(&[WORD]),
    ]),
    word(">char", "The one Char of a String, or the Char with this code.").example("\"a\" >char 955 >char", "`a `λ").variants(&[
        leaf!([STRING] -> [CHAR], |text: Text| match (text.chars().next().unwrap_or('\0'), text.char_count()) {
            (only, 0 | 1) => Ok(only),
            (first, _) => Err(spoiled(format!("{} is more than one character", excerpt(&text)), first)),
        }),
        leaf!([INT] -> [CHAR], character),
    ]),
    word("ord", "The code of a Char.")
        .example("`A ord", "65")
        .fast(Fast::Ordinal)
        .variants(&[leaf!([CHAR] -> [INT], |character: char| i64::from(u32::from(character)))]),
    word(">num", "The number that a String spells, or the value of a digit.").example("\" 2.5\" >num `7 >num", "2.5 7").variants(&[
        direct!([STRING] -> [NUM], |text: Text| {
            parse_number(&text).ok_or_else(|| match big::is_whole_number(&text) {
                true => failed(format!("{} is no number that fits in an Int; `>big` reads it", excerpt(&text))),
                false => failed(format!("{} is no number", excerpt(&text))),
            })
        }),
        leaf!([CHAR] -> [INT], |digit: char| {
            digit.to_digit(10).map(i64::from).ok_or_else(|| failed(format!("{digit:?} is no digit")))
        }),
    ]),
    word("num_string?", "Whether `>num` can read a String.")
        .example("\"-1e6\" num_string? \"1-2\" num_string?", "true false")
        .variants(&[leaf!(raw [STRING] -> [BOOL], |text: Text| parse_number(&text).is_some())]),
    word("digit?", "Whether a Char is one of 0 to 9.")
        .example("`7 digit?", "true")
        .variants(&[leaf!(raw [CHAR] -> [BOOL], |character: char| character.is_ascii_digit())
            .directly(reading!(|character, _, _| Some(character.as_char()?.is_ascii_digit())))]),
    word("string>list_char", "The Chars of a String.").example("\"hi\" string>list_char", "[`h, `i]").variants(CHARS),
    word("str>list_char", "The same as `string>list_char`.").example("\"hi\" str>list_char", "[`h, `i]").variants(CHARS),
    word("string>list_word", "Splits a String at white space.")
        .example("\" to  be \" string>list_word", "[\"to\", \"be\"]")
        .variants(FIELDS),
    word("str>list_word", "The same as `string>list_word`.").example("\"a b\" str>list_word", "[\"a\", \"b\"]").variants(FIELDS),
    word("string>list_word_sep", "Splits a String at a separator, and keeps empty fields.")
        .example("\"a::b\" string>list_word_sep `:", "[\"a\", \"\", \"b\"]")
        .variants(SPLIT),
    word("str>list_word_sep", "The same as `string>list_word_sep`.")
        .example("\"a--b\" str>list_word_sep \"--\"", "[\"a\", \"b\"]")
        .variants(SPLIT),
    word("list_char>string", "Joins Chars.")
        .example("[`h `i] list_char>string", "\"hi\"")
        .variants(&[leaf!([COLL] -> [STRING], |items: List| join(&items, CHAR, ""))]),
    word("list_word>string", "Joins Strings.")
        .example("[\"to\" \"day\"] list_word>string", "\"today\"")
        .variants(&[leaf!([COLL] -> [STRING], |items: List| join(&items, ALPHA, ""))]),
    word("list_word>string_space", "Joins Strings with a space between them.")
        .example("[\"to\" \"be\"] list_word>string_space", "\"to be\"")
        .variants(&[leaf!([COLL] -> [STRING], |items: List| join(&items, ALPHA, " "))]),
    word("list_word>string_sep", "Joins Strings with a separator between them.")
        .example("[\"a\" \"b\"] list_word>string_sep \", \"", "\"a, b\"")
        .variants(&[leaf!([COLL, TEXTUAL] -> [STRING], |items: List, separator: Text| join(&items, ALPHA, &separator))]),
];

/// What `print` writes.
#[inline]
pub fn text_of(value: &Value) -> Result<Text, Abort> {
    const MOST_NUMBERS: usize = 24;
    if let Some(text) = value.as_text().filter(|_| !value.is_marked()) {
        return Ok(text.clone());
    }
    let mut text = Text::with_capacity(MOST_NUMBERS)?;
    print::write(&mut text, value, Style::Plain).map_err(|_| why_stopped())?;
    Ok(text)
}

/// Why writing to a [`Text`] has failed.
#[cold]
pub fn why_stopped() -> Abort {
    budget::poll().err().unwrap_or(Abort::Memory)
}

#[inline]
pub fn character(code: i64) -> Flow<char> {
    let found = code.try_into().ok().and_then(char::from_u32);
    found.ok_or_else(|| spoiled(format!("no character has the code {code}"), '\0'))
}

/// Collects any number of characters, within the limits.
pub fn of_chars(characters: impl Iterator<Item = char>) -> Result<Text, Abort> {
    let (mut text, mut pace) = (Text::new(), Pace::default());
    for character in characters {
        pace.tick()?;
        text.push(character);
    }
    Ok(text)
}

pub fn repeated(text: &str, count: usize) -> Result<Text, Abort> {
    const STRIDE: usize = 1 << 16;
    let bytes = text.len().saturating_mul(count);
    let mut result = Text::with_capacity(bytes)?;
    let piece = text.repeat(count.min(STRIDE / text.len().max(1)));
    let piece = if piece.is_empty() { text } else { &piece };
    while result.len() < bytes {
        budget::poll()?;
        result.push_str(&piece[..piece.len().min(bytes - result.len())])?;
    }
    Ok(result)
}

/// The Word stands where `>word` does, so that its errors have a place.
fn to_word(machine: &mut Machine, name: Text) -> Flow<Value> {
    let spelling = parse_spelling(&name).ok_or_else(|| failed(format!("{} is no name", excerpt(&name))))?;
    let place = machine.culprit().and_then(Word::span).cloned();
    Ok(occurrence(&mut machine.reading, spelling, place))
}

fn fields(text: Text) -> Result<List, Abort> {
    // The quicker way does not know the vertical tab.
    if text.is_ascii() && !text.contains('\x0b') {
        collect(text.split_ascii_whitespace())
    } else {
        collect(text.split_whitespace())
    }
}

fn join(items: &[Value], allowed: Kinds, separator: &str) -> Flow<Text> {
    let (mut text, mut pace) = (Text::with_capacity(items.len())?, Pace::default());
    for (index, item) in items.iter().enumerate() {
        pace.tick()?;
        if !item.is(allowed) {
            return Err(spoiled(
                format!("cannot join the {} at index {index}", type_name(item.kind())),
                text,
            ));
        }
        if index > 0 && !separator.is_empty() {
            text.push_str(separator)?;
        }
        match item.as_char() {
            Some(character) => text.push(character),
            None => text.push_str(&name_in(item))?,
        }
    }
    Ok(text)
}
