//! Searching and sorting.

use std::cell::Cell;
use std::cmp::Ordering;

use super::parts::collect;
use crate::engine::{Builtin, Flow, direct, leaf, misfit, word};
use crate::lang::listack::faults::{failed, spoiled};
use crate::lang::listack::print::type_name;
use crate::lang::listack::types::{BOOL, CHAR, COLL, INT, ITEM, STRING};
use crate::value::budget::{self, Abort};
use crate::value::sort::sorted_indexes;
use crate::value::{Equality, Kind, List, Text, Value, compare_numbers, equal, order_by};

pub static WORDS: &[Builtin] = &[
    word("in", "Whether a collection has an item that is `==` to this, or a String has this text.")
        .example("2 in [1 2] \"ell\" in \"hello\"", "true true")
        .variants(&[
            direct!([ITEM, COLL] -> [BOOL], |item: Value, items: List| find(&item, &items).map(|found| found.is_some())),
            leaf!([COLL, COLL] -> [BOOL], |item: Value, items: List| find(&item, &items).map(|found| found.is_some())),
            direct!([CHAR, STRING] -> [BOOL], |sought: char, text: Text| has_char(&text, sought)),
            leaf!([STRING, STRING] -> [BOOL], |sought: Text, text: Text| text.contains(sought.as_str())),
        ]),
    word("where", "As `in`, but gives the first index, or -1.").example("8 where [7 8 8] `z where \"abc\"", "1 -1").variants(&[
        leaf!([ITEM, COLL] -> [INT], |item: Value, items: List| find(&item, &items).map(index)),
        leaf!([COLL, COLL] -> [INT], |item: Value, items: List| find(&item, &items).map(index)),
        leaf!([CHAR, STRING] -> [INT], |sought: char, text: Text| index_in(&text, text.find(sought))),
        leaf!([STRING, STRING] -> [INT], |sought: Text, text: Text| index_in(&text, text.find(sought.as_str()))),
    ]),
    word("sort", "Sorts upward, and stably. Collections are compared item by item.")
        .example("[3 1.5 2] sort", "[1.5, 2, 3]")
        .updating()
        .variants(&[leaf!([COLL] -> [COLL], sort)]),
];

fn find(sought: &Value, items: &[Value]) -> Result<Option<usize>, Abort> {
    // One comparison of large values can take as long as thousands of small ones.
    let stride = if sought.kind().is_scalar() { 1 << 16 } else { 16 };
    for (number, chunk) in items.chunks(stride).enumerate() {
        if let Some(offset) = chunk.iter().position(|item| equal(sought, item, Equality::Strict)) {
            return Ok(Some(number * stride + offset));
        }
        budget::poll()?;
    }
    Ok(None)
}

#[inline]
fn has_char(text: &str, sought: char) -> bool {
    const FEW: usize = 32;
    match u8::try_from(sought) {
        Ok(byte) if byte.is_ascii() && text.len() <= FEW => text.bytes().any(|other| other == byte),
        _ => text.contains(sought),
    }
}

fn index(found: Option<usize>) -> i64 {
    found.map_or(-1, |index| index as i64)
}

fn index_in(text: &Text, offset: Option<usize>) -> i64 {
    index(offset.map(|offset| if text.is_ascii() { offset } else { text[..offset].chars().count() }))
}

/// The natural order of two numbers, or of two Bools, Chars, Strings or Words.
#[inline]
pub fn compare_leaves(left: &Value, right: &Value) -> Option<Ordering> {
    match (left.kind(), right.kind()) {
        (Kind::Text, Kind::Text) => Some(left.as_text()?.as_str().cmp(right.as_text()?)),
        (Kind::Word, Kind::Word) => Some(left.as_word()?.name().cmp(right.as_word()?.name())),
        (Kind::Char, Kind::Char) | (Kind::Bool, Kind::Bool) => Some(left.payload().cmp(&right.payload())),
        _ => compare_numbers(left, right),
    }
}

fn sort(mut collection: Value) -> Flow<Value> {
    let items = collection.as_list_mut().ok_or_else(misfit)?;
    if items.iter().all(|item| item.is_plain(Kind::Int)) {
        sort_ints(items.items_mut())?;
        return Ok(collection);
    }
    match sorted_by(items, items)? {
        Ok(sorted) => Ok(Value::collection(collection.kind(), sorted)),
        Err(complaint) => Err(spoiled(complaint, collection)),
    }
}

/// Equal Ints cannot be told apart, so this need not be stable. It halves its work to listen for the alarm.
fn sort_ints(items: &mut [Value]) -> Result<(), Abort> {
    const QUICK: usize = 1 << 21;
    let key = |item: &Value| item.payload() as i64;
    if items.len() <= QUICK {
        items.sort_unstable_by_key(key);
        return Ok(());
    }
    budget::poll()?;
    let (lower, _, upper) = items.select_nth_unstable_by_key(items.len() / 2, key);
    sort_ints(lower).and_then(|()| sort_ints(upper))
}

/// The items in the order of their keys, or why those have no order. There is a key for each item.
pub fn sorted_by(items: &[Value], keys: &[Value]) -> Result<Result<List, String>, Abort> {
    let last_pair = Cell::new((0, 0));
    let order = sorted_indexes(keys.len(), |left, right| {
        last_pair.set((left, right));
        order_by(&keys[left], &keys[right], compare_leaves)
    })?;
    Ok(match order {
        Some(order) => Ok(collect(order.into_iter().map(|index| items[index].clone()))?),
        None => Err(why_unordered(&keys[last_pair.get().0], &keys[last_pair.get().1])),
    })
}

/// The order in which `sort` puts two values. It fails with `none` if they have none.
#[inline]
pub fn order(left: &Value, right: &Value) -> Flow<Ordering> {
    order_by(left, right, compare_leaves).ok_or_else(|| failed(why_unordered(left, right)))
}

/// Compares again, to name the parts at which the comparison stops.
#[cold]
fn why_unordered(left: &Value, right: &Value) -> String {
    let name =
        |key: &Value| if key.as_float().is_some_and(f64::is_nan) { "NaN" } else { type_name(key.kind()) };
    let clash = Cell::new(("", ""));
    order_by(left, right, |left, right| {
        clash.set((name(left), name(right)));
        compare_leaves(left, right)
    });
    format!("cannot compare {} with {}", clash.get().0, clash.get().1)
}
