//! Words that number, batch, search and change the items of a collection.

use super::collections::first_where;
use super::library_word as word;
use crate::engine::{Builtin, Flow, Frame, Variant, leaf};
use crate::lang::listack::faults::failed;
use crate::lang::listack::types::{ANY, COLL, EXECUTABLE, INT, LIST, NULL};
use crate::lang::listack::words::parts::collect;
use crate::value::{Flaw, List, Value};

pub static WORDS: &[Builtin] = &[
    word("enumerate", "An `[index item]` pair for each item, from 0.")
        .example("[\"a\" \"b\"] enumerate", "[[0, \"a\"], [1, \"b\"]]")
        .variants(&[leaf!([COLL] -> [LIST], |items: List| {
            collect(items.iter().enumerate().map(|(index, item)| List::from([index.into(), item.clone()])))
        })]),
    word("chunks", "The items in Lists of a given size. The last may be shorter.")
        .example("[1 2 3] chunks 2", "[[1, 2], [3]]")
        .variants(&[leaf!([COLL, INT] -> [LIST], chunks)]),
    word("find", "The first item that the test finds true; `none`, and no error, if there is none.")
        .example("[1 -2 -3] find {< 0}", "-2")
        .variants(&[Variant::expand(&[COLL, EXECUTABLE], &[1], |machine, site, code| {
            let none = Frame::Push(machine.origins.none(site, Flaw::NoItem));
            first_where(site, &code[0], true, &[none, Frame::Run(&FOUND_ITEM, site.clone())])
        })]),
    super::update::UPDATE,
];

static FOUND_ITEM: Variant = leaf!(raw [LIST.or(NULL), NULL] -> [ANY], |found: Value, none: Value| {
    found.as_list().map_or(found.clone(), |found| found.first().cloned().unwrap_or(none))
});

fn chunks(items: List, size: i64) -> Flow<List> {
    if size < 1 {
        return Err(failed(format!("the size {size} is below 1")));
    }
    let size = usize::try_from(size).unwrap_or(usize::MAX).min(items.len().max(1));
    Ok(collect((0..items.len()).step_by(size).map(|start| items.part(start..items.len().min(start + size))))?)
}
