//! Long ranges that a loop is about to walk are made a part at a time.
//!
//! So `1 range 10_000_000 each {…}` counts in constant memory. The first part stands in for the whole, which is
//! safe only because nothing but the walk will see it.

use super::aside::LONG_WALK;
use super::{Aside, Machine};
use crate::value::{Kind, List, Value, budget};

/// The latest part of a range, and the last number of the whole.
pub struct Unfinished {
    part: List,
    last: i64,
}

/// From `first` toward `last`, at most `most` numbers.
fn numbers(first: i64, last: i64, most: usize) -> List {
    let (count, step) = (first.abs_diff(last).min(most as u64 - 1) as i64 + 1, (last - first).signum());
    (0..count).map(|index| Value::int(first + index * step)).collect()
}

impl Machine {
    /// Replaces the two ends of a range with its first part, if it is long and is to be walked next.
    pub(super) fn begin_range(&mut self, includes_end: bool) -> Option<()> {
        let ends = self
            .stack
            .items()
            .last_chunk::<2>()
            .filter(|ends| ends.iter().all(|end| end.is_plain(Kind::Int)))?;
        let (first, end) = (ends[0].as_int()?, ends[1].as_int()?);
        // One that could not be made whole still meets the memory limit.
        let fits = |&count: &u64| {
            count > 2 * LONG_WALK as u64 && count < (budget::left() / size_of::<Value>()) as u64
        };
        Some(first.abs_diff(end)).filter(fits).filter(|_| self.walks_result())?;
        let last = if includes_end { end } else { end - (end - first).signum() };
        let part = numbers(first, last, LONG_WALK);
        self.stack.discard(2);
        self.stack.push(part.clone().into());
        self.ranges.retain(|range| !range.part.is_unshared());
        self.ranges.push(Unfinished { part, last });
        Some(())
    }

    /// The next item of the walk that is set aside.
    pub(super) fn next_item(&mut self) -> Option<Value> {
        self.aside.next_item().or_else(|| self.continue_range())
    }

    fn continue_range(&mut self) -> Option<Value> {
        let walked = self.aside.peek(usize::from(Aside::WALK) - 1)?.as_list()?;
        let position = self.ranges.iter().rposition(|range| range.part.address() == walked.address())?;
        let last = self.ranges.remove(position).last;
        // The new part starts with the item before, which the walk may ask for again.
        let part = numbers(walked.last()?.as_int().filter(|&number| number != last)?, last, LONG_WALK);
        self.aside.discard(Aside::WALK.into());
        self.aside.begin_walk(part.clone().into());
        self.ranges.push(Unfinished { part, last });
        self.aside.next_item().and_then(|_| self.aside.next_item())
    }
}
