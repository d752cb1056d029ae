//! The groups of a regular expression's matches.

use super::library_word as word;
use super::matcher::{Groups, Match};
use super::patterns::compiled;
use crate::engine::{Builtin, Flow, Machine, leaf};
use crate::lang::listack::types::{LIST, NULL, STRING};
use crate::value::budget::{self, Abort};
use crate::value::{List, Text, Value};

pub static WORDS: &[Builtin] = &[
    word("re_groups", "The groups of the first match, with `nil` for one that took no part; `none`, and no error, if there is no match.")
        .example("\"7 of 12\" re_groups \"([0-9]+) of ([0-9]+)(%)?\"", "[\"7\", \"12\", nil]")
        .variants(&[leaf!(machine [STRING, STRING] -> [LIST.or(NULL)], first_groups)]),
    word("re_all_groups", "A List of the groups of every match.")
        .example("\"a=1 b=2\" re_all_groups \"(.)=(.)\"", "[[\"a\", \"1\"], [\"b\", \"2\"]]")
        .variants(&[leaf!(machine [STRING, STRING] -> [LIST], all_groups)]),
];

fn first_groups(machine: &mut Machine, text: Text, pattern: Text) -> Flow<Value> {
    let groups =
        compiled(machine, &pattern, Groups::Wanted)?.first_match(&text, |found| texts(&text, found))?;
    Ok(groups.unwrap_or(Ok(Value::NONE))?)
}

fn all_groups(machine: &mut Machine, text: Text, pattern: Text) -> Flow<List> {
    let mut all = List::new();
    compiled(machine, &pattern, Groups::Wanted)?
        .each_match(&text, |found| all.extend(&[texts(&text, found)?]))?;
    Ok(all)
}

/// Groups may nest, so together they may be far longer than the text.
fn texts(text: &str, found: Match) -> Result<Value, Abort> {
    let mut texts = List::new();
    for group in found.groups() {
        budget::poll()?;
        texts.push(group.map_or(Value::NIL, |range| text[range].into()));
    }
    Ok(texts.into())
}
