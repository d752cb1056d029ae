//! Tells which items of one moment are the items of another, so that the page can show them moving.
//!
//! Values have no identity in the machine. An item of the queue is known by where it was written, and one of the
//! stack by its text and its height. The rules below are tried in order, from the surest to the loosest.

use std::rc::Rc;

use crate::tools::debugger::{Entry, Moment};
use crate::value::Kind;

/// A moment, with a number for each of its items: those of the stack from the top, then those of the queue.
pub struct Numbered {
    pub moment: Rc<Moment>,
    ids: Vec<u32>,
    next_id: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Row {
    Stack,
    Queue,
}

#[derive(Clone, Copy)]
struct Seen<'a> {
    row: Row,
    /// From the top of the stack, or the front of the queue.
    index: usize,
    entry: &'a Entry,
    step: u64,
}

/// Whether an item of an earlier moment is this item of a later one.
type Rule = fn(Seen, Seen) -> bool;

const RULES: [Rule; 6] =
    [stays_on_stack, is_pushed, stays_in_queue, moves_in_queue, moves_on_stack, changes_row];

fn stays_on_stack(earlier: Seen, later: Seen) -> bool {
    moves_on_stack(earlier, later) && earlier.entry.height == later.entry.height
}

fn moves_on_stack(earlier: Seen, later: Seen) -> bool {
    (earlier.row, later.row) == (Row::Stack, Row::Stack) && earlier.entry.text == later.entry.text
}

fn is_pushed(earlier: Seen, later: Seen) -> bool {
    (earlier.row, earlier.index, later.row, later.index) == (Row::Queue, 0, Row::Stack, 0)
        && later.step == earlier.step + 1
        && earlier.entry.kind == later.entry.kind
        && (earlier.entry.kind != Some(Kind::Word) || earlier.entry.text.ends_with(&later.entry.text))
}

fn stays_in_queue(earlier: Seen, later: Seen) -> bool {
    moves_in_queue(earlier, later) && earlier.entry.height == later.entry.height
}

fn moves_in_queue(earlier: Seen, later: Seen) -> bool {
    let is_same = match (&earlier.entry.place, &later.entry.place) {
        (Some(one), Some(other)) => one.bytes() == other.bytes() && one.source.name == other.source.name,
        _ => earlier.entry.text == later.entry.text,
    };
    (earlier.row, later.row) == (Row::Queue, Row::Queue) && is_same
}

/// As XY's words move items both ways. The queue's are cut shorter than the stack's.
fn changes_row(earlier: Seen, later: Seen) -> bool {
    let begins = |whole: &str, cut: &str| cut.strip_suffix('…').is_some_and(|start| whole.starts_with(start));
    let (one, other) = (&earlier.entry.text, &later.entry.text);
    earlier.row != later.row && (one == other || begins(one, other) || begins(other, one))
}

fn items_of(moment: &Moment) -> Vec<Seen<'_>> {
    let step = moment.landmarks.step;
    let rows = [(Row::Stack, &moment.stack), (Row::Queue, &moment.queue)].into_iter();
    rows.flat_map(|(row, all)| {
        all.iter().enumerate().map(move |(index, entry)| Seen { row, index, entry, step })
    })
    .collect()
}

impl Numbered {
    pub fn first(moment: Rc<Moment>) -> Self {
        let next_id = (moment.stack.len() + moment.queue.len()) as u32;
        Self { moment, ids: (0..next_id).collect(), next_id }
    }

    /// Numbers the moment that is shown after this one, which may be an earlier one of the run.
    pub fn followed_by(&self, moment: Rc<Moment>) -> Self {
        let (old, new) = (items_of(&self.moment), items_of(&moment));
        let goes_back = moment.landmarks.step < self.moment.landmarks.step;
        let (earlier, later) = if goes_back { (&new, &old) } else { (&old, &new) };
        let later_landmarks = if goes_back { &self.moment.landmarks } else { &moment.landmarks };
        let is_one_step = moment.landmarks.step.abs_diff(self.moment.landmarks.step) == 1;
        let consumed = if is_one_step { later_landmarks.consumed } else { 0 };
        let mut ids = vec![None; new.len()];
        for (one, other) in pairs(earlier, later, consumed) {
            let (old, new) = if goes_back { (other, one) } else { (one, other) };
            ids[new] = Some(self.ids[old]);
        }
        let mut next_id = self.next_id;
        let mut fresh = || {
            next_id = next_id.wrapping_add(1);
            next_id
        };
        let ids = ids.into_iter().map(|id| id.unwrap_or_else(&mut fresh)).collect();
        Self { moment, ids, next_id }
    }

    /// The top first.
    pub fn stack(&self) -> impl DoubleEndedIterator<Item = (&Entry, u32)> {
        self.moment.stack.iter().zip(self.ids.iter().copied())
    }

    pub fn queue(&self) -> impl Iterator<Item = (&Entry, u32)> {
        self.moment.queue.iter().zip(self.ids[self.moment.stack.len()..].iter().copied())
    }
}

/// The indexes of the items that are in both. Where several fit a rule, those farthest from the action pair first.
///
/// The top `consumed` items of the earlier stack are gone, though a result may look like one of them.
fn pairs(earlier: &[Seen], later: &[Seen], consumed: usize) -> Vec<(usize, usize)> {
    let [mut ones, mut others]: [Vec<_>; 2] = [earlier, later].map(|items| (0..items.len()).rev().collect());
    ones.retain(|&one| earlier[one].row == Row::Queue || earlier[one].index >= consumed);
    let mut pairs = Vec::new();
    for rule in RULES {
        ones.retain(|&one| {
            let found = others.iter().position(|&other| rule(earlier[one], later[other]));
            pairs.extend(found.map(|found| (one, others.remove(found))));
            found.is_none()
        });
    }
    pairs
}
