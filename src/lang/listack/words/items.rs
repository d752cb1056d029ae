//! Words that read or remove items by position. A String is a sequence of Chars here.

use std::ops::Range;

use super::parts::keeping;
use crate::engine::{Builtin, Fast, Fault, Flow, direct, leaf, reading, updating, word};
use crate::lang::listack::faults::{failed, spoiled};
use crate::lang::listack::print::type_name;
use crate::lang::listack::types::{ANY, CHAR, COLL, INT, LIST, STRING};
use crate::value::budget::{Abort, Pace};
use crate::value::integer::to_count;
use crate::value::{Kind, List, Value};

/// The variants of a word on a collection or a String, whose result is one of its items or is of its kind.
macro_rules! on_sequences {
    ([$($takes:expr),*] -> item, $function:expr) => {
        &[direct!([COLL $(, $takes)*] -> [ANY], $function), direct!([STRING $(, $takes)*] -> [CHAR], $function)]
    };
    ([$($takes:expr),*] -> same, $function:expr) => {
        &[leaf!([COLL $(, $takes)*] -> [COLL], $function), leaf!([STRING $(, $takes)*] -> [STRING], $function)]
    };
}

/// The variants of a word that keeps all but one of the items, from `$start` on.
macro_rules! shortening {
    ($start:literal) => {
        &[shortening!($start, COLL), shortening!($start, STRING)]
    };
    ($start:literal, $kinds:ident) => {
        leaf!([$kinds] -> [$kinds], |sequence: Value| shorten(sequence, $start)).directly(updating!(|sequence, _, _| {
            let kept = length(sequence).checked_sub(1).filter(|_| sequence.is($kinds))?;
            *sequence = part(sequence.take(), $start..$start + kept);
            Some(())
        }))
    };
}

pub static WORDS: &[Builtin] = &[
    word("len", "The number of items, Chars or entries; 0 for `nil`, and 1 for anything else.")
        .example("[7 8 9] len \"naïve\" len", "3 5")
        .fast(Fast::Length)
        .fusing(super::fusion::LEN)
        .variants(&[leaf!([ANY] -> [INT], |value: Value| length(&value)).directly(reading!(|value, _, _| Some(length(value))))]),
    word("len*", "As `len`, and keeps the argument.")
        .example("[7 8] len*", "[7, 8] 2")
        .variants(&[keeping!("len", [ANY] -> [INT])]),
    word("first", "The first item.")
        .example("[7 8 9] first", "7")
        .fast(Fast::First)
        .variants(on_sequences!([] -> item, |sequence: Value| nth(sequence, 0))),
    word("first*", "As `first`, and keeps the argument whole.")
        .example("[7 8 9] first*", "[7, 8, 9] 7")
        .variants(&[keeping!("first", [COLL] -> [ANY]), keeping!("first", [STRING] -> [CHAR])]),
    word("last", "The last item.")
        .example("\"abc\" last", "`c")
        .fast(Fast::Last)
        .variants(on_sequences!([] -> item, |sequence: Value| nth(sequence, -1))),
    word("last*", "As `last`, and keeps the argument whole.")
        .example("[7 8 9] last*", "[7, 8, 9] 9")
        .variants(&[keeping!("last", [COLL] -> [ANY]), keeping!("last", [STRING] -> [CHAR])]),
    word("but_first", "All but the first item.")
        .example("[7 8 9] but_first", "[8, 9]")
        .updating()
        .variants(shortening!(1)),
    word("but_first*", "As `but_first`, and keeps the argument whole.")
        .example("\"abc\" but_first*", "\"abc\" \"bc\"")
        .variants(&[keeping!("but_first", [COLL] -> [COLL]), keeping!("but_first", [STRING] -> [STRING])]),
    word("but_last", "All but the last item.")
        .example("[7 8 9] but_last", "[7, 8]")
        .updating()
        .variants(shortening!(0)),
    word("but_last*", "As `but_last`, and keeps the argument whole.")
        .example("\"abc\" but_last*", "\"abc\" \"ab\"")
        .variants(&[keeping!("but_last", [COLL] -> [COLL]), keeping!("but_last", [STRING] -> [STRING])]),
    word("nth", "The item at an index, from 0, or from -1 for the last. A List of indexes goes into nested collections.")
        .example("[7 8 9] nth -1 [[1 2] [3 4]] nth [1 0]", "9 3")
        .fast(Fast::Nth)
        .variants(&[
            leaf!([COLL, INT] -> [ANY], nth),
            leaf!([STRING, INT] -> [CHAR], nth),
            leaf!([COLL, LIST] -> [ANY], follow),
        ]),
    word("nth*", "As `nth`, and keeps the collection.").example("[7 8 9] nth* 1", "[7, 8, 9] 8").variants(&[
        keeping!("nth", [COLL, INT] -> [ANY]),
        keeping!("nth", [STRING, INT] -> [CHAR]),
        keeping!("nth", [COLL, LIST] -> [ANY]),
    ]),
    word("slice", "The items from one index to another, both included; backward if the second comes first.")
        .example("[5 6 7 8] slice 1 2 \"abc\" slice -1 0", "[6, 7] \"cba\"")
        .variants(&[direct!([COLL, INT, INT] -> [COLL], slice), direct!([STRING, INT, INT] -> [STRING], slice)]),
    word("slice*", "As `slice`, and keeps the argument whole.")
        .example("\"abc\" slice* 0 1", "\"abc\" \"ab\"")
        .variants(&[keeping!("slice", [COLL, INT, INT] -> [COLL]), keeping!("slice", [STRING, INT, INT] -> [STRING])]),
    word("delete", "Removes the item at an index.")
        .example("[7 8 9] delete 1", "[7, 9]")
        .updating()
        .variants(on_sequences!([INT] -> same, delete)),
    word("extract", "Removes the item at an index, and pushes it too.")
        .example("[7 8 9] extract 0", "[8, 9] 7")
        .updating()
        .variants(&[leaf!([COLL, INT] -> [COLL, ANY], extract), leaf!([STRING, INT] -> [STRING, CHAR], extract)]),
    word("extract*", "As `extract`, and keeps the argument whole.").example("\"abc\" extract* 1", "\"abc\" \"ac\" `b").variants(&[
        keeping!("extract", [COLL, INT] -> [COLL, ANY]),
        keeping!("extract", [STRING, INT] -> [STRING, CHAR]),
    ]),
    word("empty", "An empty collection or String of the same kind.")
        .example("{1 2} empty", "{}")
        .variants(on_sequences!([] -> same, |sequence: Value| part(sequence, 0..0))),
    word("reverse", "The items in the opposite order.")
        .example("[1 2 3] reverse \"stressed\" reverse", "[3, 2, 1] \"desserts\"")
        .updating()
        .variants(on_sequences!([] -> same, reverse)),
];

#[inline]
pub fn length(value: &Value) -> usize {
    match (value.as_list(), value.as_text()) {
        (Some(items), _) => items.len(),
        (_, Some(text)) => text.char_count(),
        _ => value.as_map().map_or(usize::from(value.kind() != Kind::Null), |map| map.len()),
    }
}

/// The position that an index names, which must be below `end`; otherwise the nearest that is.
#[inline]
pub fn position(index: i64, length: usize, end: usize) -> Result<usize, usize> {
    let from_start = if index < 0 { index + length as i64 } else { index };
    match to_count(from_start) {
        Some(position) if position < end => Ok(position),
        Some(_) => Err(end.saturating_sub(1)),
        None => Err(0),
    }
}

/// What to say of an index that a sequence of this kind and length does not have.
#[cold]
pub fn outside(index: i64, kind: Kind, length: usize) -> String {
    match length {
        0 => format!("the {} is empty", type_name(kind)),
        _ => format!("the index {index} is outside a {} of length {length}", type_name(kind)),
    }
}

/// Makes a change at an index; or at the nearest end, which is an error with a bad result.
#[inline]
pub fn change_at(
    mut sequence: Value,
    index: i64,
    may_be_length: bool,
    change: impl FnOnce(&mut Value, usize) -> Result<(), Abort>,
) -> Flow<Value> {
    let length = length(&sequence);
    let end = length + usize::from(may_be_length);
    let found = position(index, length, end);
    if end > 0 {
        change(&mut sequence, found.unwrap_or_else(|nearest| nearest))?;
    }
    match found {
        Ok(_) => Ok(sequence),
        Err(_) => Err(spoiled(outside(index, sequence.kind(), length), sequence)),
    }
}

/// `none` if there is no such item.
#[inline]
fn item_at(sequence: &Value, position: usize) -> Value {
    let item = match sequence.as_list() {
        Some(items) => items.item(position),
        None => sequence.as_text().and_then(|text| text.char_at(position)).map(Value::char),
    };
    item.unwrap_or(Value::NONE)
}

/// Keeps the items in `range`, and the kind.
#[inline]
pub fn part(mut sequence: Value, range: Range<usize>) -> Value {
    if let Some(items) = sequence.as_list_mut() {
        items.narrow(range);
    } else if let Some(text) = sequence.as_text_mut() {
        text.narrow(range);
    }
    sequence
}

#[inline]
fn nth(sequence: Value, index: i64) -> Flow<Value> {
    let length = length(&sequence);
    match position(index, length, length) {
        Ok(position) => Ok(item_at(&sequence, position)),
        Err(nearest) => Err(spoiled(outside(index, sequence.kind(), length), item_at(&sequence, nearest))),
    }
}

/// `nth` at each index in turn. Only the first that is outside is reported.
fn follow(mut item: Value, path: List) -> Flow<Value> {
    let (mut complaint, mut pace) = (None, Pace::default());
    for step in path.iter() {
        pace.tick()?;
        let Some(index) = step.as_int().filter(|_| item.is(COLL | STRING)) else {
            let [item, step] = [&item, step].map(|value| type_name(value.kind()));
            return Err(failed(complaint.unwrap_or_else(|| format!("cannot index {item} with {step}"))));
        };
        let length = length(&item);
        let position = position(index, length, length).unwrap_or_else(|nearest| {
            complaint.get_or_insert_with(|| outside(index, item.kind(), length));
            nearest
        });
        item = item_at(&item, position).tainted(item.taint());
    }
    match complaint {
        None => Ok(item),
        Some(complaint) => Err(spoiled(complaint, item)),
    }
}

/// Keeps all but one of the items, from `start` on.
#[inline]
fn shorten(sequence: Value, start: usize) -> Flow<Value> {
    match length(&sequence) {
        0 => Err(Fault::new(outside(0, sequence.kind(), 0)).giving(sequence).into()),
        length => Ok(part(sequence, start..start + length - 1)),
    }
}

fn slice(sequence: Value, from: i64, to: i64) -> Flow<Value> {
    let length = length(&sequence);
    match [from, to].map(|index| position(index, length, length).map_err(|_| index)) {
        [Ok(from), Ok(to)] if from <= to => Ok(part(sequence, from..to + 1)),
        [Ok(from), Ok(to)] => Ok(reverse(part(sequence, to..from + 1))),
        [Err(index), _] | [_, Err(index)] => {
            Err(spoiled(outside(index, sequence.kind(), length), part(sequence, 0..0)))
        }
    }
}

fn remove(sequence: &mut Value, position: usize) -> Result<(), Abort> {
    if let Some(items) = sequence.as_list_mut() {
        items.remove(position);
    }
    sequence.as_text_mut().map_or(Ok(()), |text| text.splice(position..position + 1, ""))
}

fn delete(sequence: Value, index: i64) -> Flow<Value> {
    change_at(sequence, index, false, remove)
}

fn extract(mut sequence: Value, index: i64) -> Flow<(Value, Value)> {
    let length = length(&sequence);
    let Ok(position) = position(index, length, length) else {
        return Err(spoiled(outside(index, sequence.kind(), length), sequence).giving(Value::NONE));
    };
    let item = item_at(&sequence, position);
    remove(&mut sequence, position)?;
    Ok((sequence, item))
}

fn reverse(mut sequence: Value) -> Value {
    match sequence.as_list_mut() {
        Some(items) => items.items_mut().reverse(),
        None => return sequence.into_text().map_or(Value::NONE, |text| text.reversed().into()),
    }
    sequence
}
