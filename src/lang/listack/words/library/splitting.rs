//! Words that cut a String into a List, and join one.

use super::library_word as word;
use crate::engine::{Builtin, Flow, leaf};
use crate::lang::listack::faults::failed;
use crate::lang::listack::types::{COLL, LIST, STRING};
use crate::lang::listack::words::parts::collect;
use crate::lang::listack::words::strings::{CHARS, TEXTUAL, text_of};
use crate::value::budget::{Abort, Pace};
use crate::value::{List, Taint, Text, Value};

pub static WORDS: &[Builtin] = &[
    word("split", "The Strings between the occurrences of a separator, the empty ones too.")
        .example("\"a,,b\" split \",\"", "[\"a\", \"\", \"b\"]")
        .variants(&[leaf!([STRING, TEXTUAL] -> [LIST], split)]),
    word("join", "The items as `>string` writes them, with a separator between them.")
        .example("[1 \"b\" 2.5] join \"-\"", "\"1-b-2.5\"")
        .variants(&[leaf!([COLL, TEXTUAL] -> [STRING], join)]),
    word("chars", "The Chars of a String.").example("\"hé\" chars", "[`h, `é]").variants(CHARS),
    word("lines", "The lines of a String, without their ends.")
        .example("\"a\\n\\nb\\n\" lines", "[\"a\", \"\", \"b\"]")
        .variants(&[leaf!([STRING] -> [LIST], |text: Text| collect(text.lines()))]),
];

fn split(text: Text, separator: Text) -> Flow<List> {
    let mut characters = separator.chars();
    Ok(match (characters.next(), characters.next()) {
        (None, _) => return Err(failed("the separator is empty; `chars` gives the Chars of a String")),
        // The search for a Char starts sooner than that for a String.
        (Some(only), None) => collect(text.split(only))?,
        _ => collect(text.split(separator.as_str()))?,
    })
}

fn join(items: List, separator: Text) -> Result<Value, Abort> {
    let (mut text, mut taint, mut pace) = (Text::with_capacity(items.len())?, Taint::GOOD, Pace::default());
    for (index, item) in items.iter().enumerate() {
        pace.tick()?;
        text.push_str(if index > 0 { &separator } else { "" })?;
        match item.as_char().filter(|_| !item.is_marked()) {
            Some(character) => text.push(character),
            None => text.push_str(&text_of(item)?)?,
        }
        taint = taint.or(item.taint());
    }
    Ok(Value::text(text).tainted(taint))
}
