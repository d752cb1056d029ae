//! The groups of a regular expression's matches.

use super::library_word as word;
use super::patterns::compiled;
use crate::engine::{Builtin, Flow, Frame, Machine, Variant, leaf, misfit};
use crate::lang::listack::matcher::{Groups, Match};
use crate::lang::listack::types::{LIST, NULL, STRING};
use crate::value::budget::{self, Abort};
use crate::value::{Flaw, List, Taint, Text, Value};

pub static WORDS: &[Builtin] = &[
    word("re_groups", "The groups of the first match, with `nil` for one that took no part; `none`, and no error, if there is no match.")
        .example("\"7 of 12\" re_groups \"([0-9]+) of ([0-9]+)(%)?\"", "[\"7\", \"12\", nil]")
        .variants(&[Variant::expand(&[STRING, STRING], &[], |machine, site, _| {
            static SEARCH: Variant = Variant::leaf(&[STRING, STRING, NULL], first_groups).giving(&[LIST.or(NULL)]);
            vec![Frame::Push(machine.origins.none(site, Flaw::NoMatch)), Frame::Run(&SEARCH, site.clone())]
        })
        .giving(&[LIST.or(NULL)])]),
    word("re_all_groups", "A List of the groups of every match.")
        .example("\"a=1 b=2\" re_all_groups \"(.)=(.)\"", "[[\"a\", \"1\"], [\"b\", \"2\"]]")
        .variants(&[leaf!(machine [STRING, STRING] -> [LIST], all_groups)]),
];

/// On top of the text and the pattern is what to give if there is no match.
fn first_groups(machine: &mut Machine) -> Flow {
    let [text, pattern, none] = machine.stack.pop_array().ok_or_else(misfit)?;
    let taint = Taint::of([&text, &pattern]);
    let (text, pattern) = text.as_text().zip(pattern.as_text()).ok_or_else(misfit)?;
    let matcher = compiled(machine, pattern, Groups::Wanted).map_err(|stop| stop.given(taint))?;
    let groups = matcher.first_match(text, |found| texts(text, found))?.transpose()?;
    machine.stack.push(groups.unwrap_or(if taint.is_bad() { Value::NONE } else { none }).tainted(taint));
    Ok(())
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
