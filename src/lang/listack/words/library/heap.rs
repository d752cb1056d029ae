//! A priority queue: a List kept as a binary heap, in which the children of item n are items 2n + 1 and 2n + 2.

use std::borrow::Cow;

use super::library_word as word;
use crate::engine::{Builtin, Flow, leaf};
use crate::lang::listack::faults::failed;
use crate::lang::listack::types::{ANY, LIST};
use crate::lang::listack::words::sorting::order;
use crate::value::{List, Value};

pub static WORDS: &[Builtin] = &[
    word("heap_push", "Adds an item to a List that is kept as a heap, in the order of `sort`.")
        .example("[] heap_push 5 heap_push 1", "[1, 5]")
        .updating()
        .variants(&[leaf!([LIST, ANY] -> [LIST], push)]),
    word("heap_pop", "Takes the least item out of a heap, and pushes the rest and then that item.")
        .example("[] heap_push 5 heap_push 1 heap_pop", "[5] 1")
        .updating()
        .variants(&[
            leaf!([LIST] -> [LIST, ANY], |heap: List| pop(heap).map_err(|stop| stop.giving(Value::NONE))),
        ]),
];

fn push(mut heap: List, item: Value) -> Flow<List> {
    let hole = heap.len();
    heap.push(Value::NIL);
    sift_up(&mut heap, hole, item)?;
    Ok(heap)
}

/// The hole at the root sinks to a leaf, and the last item rises from there. That item mostly belongs near the
/// bottom, so this takes about half the comparisons of letting it sink.
fn pop(mut heap: List) -> Flow<(List, Value)> {
    let last = heap.pop().ok_or_else(|| failed("the heap is empty"))?;
    if heap.is_empty() {
        return Ok((heap, last));
    }
    let (least, mut hole) = (replace(&mut heap, 0, Value::NIL), 0);
    while 2 * hole + 1 < heap.len() {
        let (left, right) = (2 * hole + 1, 2 * hole + 2);
        let is_right = right < heap.len() && order(&item_at(&heap, right), &item_at(&heap, left))?.is_lt();
        hole = move_into(&mut heap, hole, if is_right { right } else { left });
    }
    sift_up(&mut heap, hole, last)?;
    Ok((heap, least))
}

/// Puts an item in the hole, or as far above it as the item belongs.
fn sift_up(heap: &mut List, mut hole: usize, item: Value) -> Flow {
    while hole > 0 && order(&item, &item_at(heap, (hole - 1) / 2))?.is_lt() {
        hole = move_into(heap, hole, (hole - 1) / 2);
    }
    replace(heap, hole, item);
    Ok(())
}

/// Fills the hole with another item, and gives the hole that this leaves.
#[inline]
fn move_into(heap: &mut List, hole: usize, from: usize) -> usize {
    let item = replace(heap, from, Value::NIL);
    replace(heap, hole, item);
    from
}

#[inline]
fn item_at(heap: &List, index: usize) -> Cow<'_, Value> {
    heap.peek(index).unwrap_or_default()
}

#[inline]
fn replace(heap: &mut List, index: usize, item: Value) -> Value {
    if heap.is_unshared() {
        return std::mem::replace(&mut heap.items_mut()[index], item);
    }
    let old = item_at(heap, index).into_owned();
    heap.set(index, item);
    old
}
