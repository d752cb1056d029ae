//! The words that make lists and take them apart.

use std::ops::Range;

use crate::engine::{Builtin, Fast, Fault, Flow, Variant, leaf, word};
use crate::lang::xy::types::{FUNCTION, INTEGER, LIST, VALUE};
use crate::value::budget::{Abort, Pace};
use crate::value::{Kind, Kinds, List, Value};

const TURN: &[Variant] = &[
    leaf!([LIST] -> [FUNCTION], |items: List| Value::collection(Kind::Block, items)),
    leaf!([FUNCTION] -> [LIST], |items: List| items),
];
const JOIN: &[Variant] = &[leaf!([VALUE, VALUE] -> [LIST], join)];
const FIRST: Variant = leaf!([LIST] -> [VALUE], first);
const UNIT: Variant = leaf!([VALUE] -> [LIST], |item: Value| List::from([item]));

pub static WORDS: &[Builtin] = &[
    word(",", "Turns a list into a function, and a function into a list.")
        .example("[1 +] , dup ,", "`[1 +] [1 +]")
        .variants(TURN),
    word("enclose", "The same as `,`.").example("[1 +] enclose", "`[1 +]").variants(TURN),
    word("disclose", "The same as `,`.").example("\\`[1 +] disclose", "[1 +]").variants(TURN),
    word("?", "Joins two lists. Any other value counts as a list of one.")
        .example("[1 2] [3] ? 4 ?", "[1 2 3 4]")
        .variants(JOIN),
    word("join", "The same as `?`.").example("1 [2] join", "[1 2]").variants(JOIN),
    word("`", "Gives the first item of a list, and wraps anything else in one.")
        .example("[7 8] ` 9 `", "7 [9]")
        .variants(&[FIRST, UNIT]),
    word("first", "Gives the first item of a list.")
        .example("[4 5 6] first", "4")
        .fast(Fast::First)
        .variants(&[FIRST]),
    word("unit", "Wraps a value in a list.").example("[1] unit", "[[1]]").variants(&[UNIT]),
    word("head", "Keeps the first n items of a list, or the last if n is negative.")
        .example("2 [1 2 3] head -2 [1 2 3] head", "[1 2] [2 3]")
        .variants(&[leaf!([INTEGER, LIST] -> [LIST], |count: Value, list: List| {
            let [counted, _] = split(&count, list.len());
            narrowed(list, counted)
        })]),
    word("tail", "Removes the first n items of a list, or the last if n is negative.")
        .example("2 [1 2 3] tail -2 [1 2 3] tail", "[3] [1]")
        .variants(&[leaf!([INTEGER, LIST] -> [LIST], |count: Value, list: List| {
            let [_, others] = split(&count, list.len());
            narrowed(list, others)
        })]),
    word("count", "Gives the length of a list.")
        .example("[1 [2 3]] count", "2")
        .fast(Fast::Length)
        .variants(&[leaf!([LIST] -> [Kinds::INT], |list: List| list.len())]),
    word("reverse", "Reverses a list.")
        .example("[1 2 3] reverse", "[3 2 1]")
        .variants(&[leaf!([LIST] -> [LIST], |list: List| List::from_exact(list.iter().rev().cloned()))]),
    word("iota", "Gives the integers from 0 to n, n included.")
        .example("3 iota", "[0 1 2 3]")
        .variants(&[leaf!([INTEGER] -> [LIST], iota)]),
    word("list?", "Whether a value is a list.")
        .example("[] list? \\`[] list?", "true false")
        .variants(&[leaf!([VALUE] -> [Kinds::BOOL], |value: Value| value.is(LIST))]),
];

fn first(list: List) -> Result<Value, Fault> {
    list.item(0).ok_or_else(|| Fault::new("expected a list with a first item, but found `[]`"))
}

fn join(left: Value, right: Value) -> Result<List, Abort> {
    let items = |value: Value| match value.is(LIST) {
        true => value.into_list().unwrap_or_default(),
        false => [value].into(),
    };
    items(left).concat(items(right))
}

/// An integer, or the nearest that has 64 bits.
fn saturated(integer: &Value) -> i64 {
    integer.as_int().unwrap_or_else(|| integer.to_float().unwrap_or_default() as i64)
}

/// The positions that `count` stands for in a list of this length, and the other positions.
fn split(count: &Value, length: usize) -> [Range<usize>; 2] {
    let count = saturated(count);
    let size = count.unsigned_abs().min(length as u64) as usize;
    if count >= 0 { [0..size, size..length] } else { [length - size..length, 0..length - size] }
}

fn narrowed(mut list: List, range: Range<usize>) -> List {
    list.narrow(range);
    list
}

fn iota(last: Value) -> Flow<List> {
    let length = usize::try_from(saturated(&last).max(-1).saturating_add(1)).unwrap_or(usize::MAX);
    let (mut list, mut pace) = (List::with_capacity(length)?, Pace::default());
    for number in 0..length {
        pace.tick()?;
        list.push(number.into());
    }
    Ok(list)
}
