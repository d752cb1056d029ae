//! Words that compare items in the order of `sort`, and pick one.

use std::cmp::Ordering::{self, Greater, Less};

use super::collections::{items_for, with_keys};
use super::library_word as word;
use crate::engine::{Builtin, Flow, Variant, leaf};
use crate::lang::listack::faults::failed;
use crate::lang::listack::types::{ANY, COLL, EXECUTABLE, INT};
use crate::lang::listack::words::sorting::order;
use crate::value::{List, Value, budget};

pub static WORDS: &[Builtin] = &[
    word(
        "compare",
        "-1, 0 or 1: whether `sort` puts the first value before the second, with it, or after it.",
    )
    .example("[1 2] compare [1 3]", "-1")
    .variants(&[
        leaf!([ANY, ANY] -> [INT], |left: Value, right: Value| order(&left, &right).map(|it| it as i64)),
    ]),
    word("largest", "The first item that no other comes after in the order of `sort`.")
        .example("[3 9 2] largest", "9")
        .variants(&[leaf!([COLL] -> [ANY], |items: List| extreme(&items, &items, Greater))]),
    word("smallest", "The first item that no other comes before in the order of `sort`.")
        .example("[[2 1] [1 9]] smallest", "[1, 9]")
        .variants(&[leaf!([COLL] -> [ANY], |items: List| extreme(&items, &items, Less))]),
    word("max_by", "The first item with the largest key that the action makes.")
        .example("[\"bb\" \"a\" \"cc\"] max_by {len}", "\"bb\"")
        .variants(&[Variant::expand(&[COLL, EXECUTABLE], &[1], |_, site, code| {
            with_keys(site, &code[0], &MAX)
        })]),
    word("min_by", "The first item with the smallest key that the action makes.")
        .example("[-3 2 -2] min_by {abs}", "2")
        .variants(&[Variant::expand(&[COLL, EXECUTABLE], &[1], |_, site, code| {
            with_keys(site, &code[0], &MIN)
        })]),
];

static MAX: Variant = leaf!([COLL, COLL] -> [ANY], |keys: List, collection: Value| {
    extreme(items_for(&keys, &collection)?, &keys, Greater)
});

static MIN: Variant = leaf!([COLL, COLL] -> [ANY], |keys: List, collection: Value| {
    extreme(items_for(&keys, &collection)?, &keys, Less)
});

/// There is a key for each item.
fn extreme(items: &[Value], keys: &[Value], better: Ordering) -> Flow<Value> {
    let mut best = 0;
    for (index, key) in keys.iter().enumerate().skip(1) {
        budget::poll()?;
        if order(key, &keys[best])? == better {
            best = index;
        }
    }
    items.get(best).cloned().ok_or_else(|| failed("the collection is empty"))
}
