//! Reads the items that lie ahead in the queue.
//!
//! Between two items the queue holds nothing but items, some of which may be *pieces* of a pattern's code.
//! Whatever reads the queue does so through this file, which turns pieces back into the items they stand for.

use crate::engine::{Flow, Machine};
use crate::lang::xy::frames::without_first;
use crate::lang::xy::pattern::piece::{settle_all, settle_front};
use crate::lang::xy::pattern::plan::is_piece;
use crate::value::{List, Value};

/// Takes the front item.
pub fn next_item(machine: &mut Machine) -> Flow<Option<Value>> {
    settle_front(machine)?;
    Ok(machine.queue.pop_item().and_then(|frame| frame.as_items().first().cloned()))
}

/// Takes the items before the first that `is_end` accepts, and drops that. `None` if there is no such item.
pub fn items_before(machine: &mut Machine, mut is_end: impl FnMut(&Value) -> bool) -> Flow<Option<List>> {
    let mut taken = List::new();
    loop {
        settle_front(machine)?;
        let Some(frame) = machine.queue.pop() else { return Ok(None) };
        let items = frame.as_items();
        let stop = items.iter().position(|item| is_piece(item) || is_end(item));
        taken.extend(&items[..stop.unwrap_or(items.len())])?;
        let Some(stop) = stop else { continue };
        let is_done = !is_piece(&items[stop]);
        machine.queue.push(without_first(frame, stop + usize::from(is_done)));
        if is_done {
            return Ok(Some(taken));
        }
    }
}

/// A copy of the whole queue.
pub fn all_items(machine: &mut Machine) -> Flow<List> {
    settle_all(machine)?;
    let mut items = List::new();
    machine.queue.iter().try_for_each(|frame| items.extend(frame.as_items()))?;
    Ok(items)
}
