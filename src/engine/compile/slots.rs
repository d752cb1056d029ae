//! Gives values slots, and moves them where an instruction or another path expects them.

use super::Compiler;
use crate::engine::Shuffle;
use crate::engine::code::bytecode::{Op, Place, Precondition};
use crate::engine::feedback::escapes::holds_block;
use crate::engine::state::stack::HEADROOM;
use crate::value::Kind;

/// No frame takes more new slots than this, besides those that settling takes.
const MOST_NEW_SLOTS: usize = 64;

impl Compiler<'_> {
    /// Makes sure that the path knows of `count` items.
    pub(super) fn pull(&mut self, count: usize) {
        self.make_real_above(self.path.top() - count as i32);
        let missing = count.saturating_sub(self.path.items.len()) as i32;
        if missing > 0 {
            let (old, base) = (self.path.base, self.path.base - missing);
            self.check_precondition(Precondition::Reaches(base));
            self.path.items.splice(..0, (base..old).map(Place::Slot));
            self.path.base = base;
            self.footprint.lowest_slot = self.footprint.lowest_slot.min(base);
        }
    }

    pub(super) fn top_item(&mut self) -> Place {
        self.pull(1);
        self.path.arguments(1)[0]
    }

    /// Takes the top items off, and releases nothing.
    pub(super) fn take_items(&mut self, count: usize) -> Vec<Place> {
        let rest = self.path.items.len() - count;
        self.path.items.split_off(rest)
    }

    /// Drops the top items, and releases what only they held.
    pub(super) fn drop_items(&mut self, count: usize) {
        let dropped = self.take_items(count);
        self.release_unused(&dropped);
    }

    pub(super) fn release_unused(&mut self, places: &[Place]) {
        // Until it is cleared a slot counts as in use.
        self.path.scratch.extend(places);
        for &place in places {
            if matches!(place, Place::Slot(_)) && self.path.uses(place) == 0 && !self.path.is_scalar(place) {
                self.emit(Op::Clear(place));
                self.path.learn(place, Some(Kind::Null));
            }
        }
        self.path.scratch.clear();
    }

    pub(super) fn shuffle(&mut self, shuffle: Shuffle) {
        self.pull(shuffle.takes());
        let arguments = self.take_items(shuffle.takes());
        self.path.items.extend(shuffle.order().map(|position| arguments[position]));
        self.release_unused(&arguments);
    }

    /// Replaces `takes` items with the result of an operation, which `emit` emits once it is told where that goes.
    pub(super) fn produce(&mut self, takes: usize, kind: Option<Kind>, emit: impl FnOnce(&mut Self, Place)) {
        let arguments = self.take_items(takes);
        let to = self.path.free_slot(self.path.top());
        let overwrites_heap = arguments.contains(&to) && !self.path.is_scalar(to);
        self.path.items.extend(&arguments);
        emit(self, to);
        self.path.fresh_result = Some(to).filter(|_| !overwrites_heap);
        self.replace_items(takes, to, kind);
    }

    /// Replaces `takes` items with a value that has just been written to a slot.
    pub(super) fn replace_items(&mut self, takes: usize, result: Place, kind: Option<Kind>) {
        let arguments = self.take_items(takes);
        self.path.items.push(result);
        self.path.scratch.clear();
        self.path.learn(result, kind);
        self.release_unused(&arguments);
    }

    /// Copies a value to a free slot, which the caller gives a holder.
    pub(super) fn copy_to_free_slot(&mut self, from: Place) -> Place {
        let to = self.path.free_slot(self.path.top());
        self.copy(to, from);
        to
    }

    /// The same, unless the place is a slot with only one holder.
    pub(super) fn own_slot(&mut self, place: Place) -> Place {
        if place.slot().is_some() && self.path.uses(place) == 1 {
            place
        } else {
            self.copy_to_free_slot(place)
        }
    }

    /// Says that an instruction takes these as values, which a literal Block may be among.
    pub(super) fn note_values(&mut self, places: &[Place]) {
        if !self.machine.escapes.has_any && places.iter().filter_map(Place::constant).any(holds_block) {
            self.machine.note_escape();
        }
    }

    pub(super) fn copy(&mut self, to: Place, from: Place) {
        self.note_values(&[from]);
        self.emit(Op::Copy { to, from });
        self.path.unshared.retain(|&other| other != from);
        self.path.learn(to, self.path.kind(from));
    }

    /// Moves a value, with all its holders.
    pub(super) fn transfer(&mut self, to: Place, from: Place) {
        self.emit(Op::Move { to, from });
        self.path.learn(to, self.path.kind(from));
        self.path.learn(from, None);
        self.path.rename(from, to);
    }

    /// Copies out what is still held in a variable, before that changes.
    pub(super) fn detach(&mut self, is_changing: impl Fn(Place) -> bool) {
        let is_affected = |place: &Place| matches!(place, Place::Cell(_)) && is_changing(*place);
        while let Some(cell) = { self.path.holders().find(is_affected) } {
            let slot = self.copy_to_free_slot(cell);
            self.path.rename(cell, slot);
        }
    }

    /// Brings each holder to its target, which is a slot or the place where it is. Holders with one target hold one value.
    pub(super) fn arrange(&mut self, targets: &[Place]) {
        let pairs = |this: &Self| this.path.holders().zip(targets.iter().copied()).collect::<Vec<_>>();
        // First each slot's value goes to one of its targets; then the other targets get copies.
        for (index, &to) in targets.iter().enumerate() {
            let from = self.path.holders().nth(index).unwrap_or(to);
            if from == to || from.slot().is_none() || pairs(self).contains(&(from, from)) {
                continue;
            }
            if self.path.uses(to) == 0 {
                self.transfer(to, from);
                continue;
            }
            self.emit(Op::Swap(to, from));
            let kinds = (self.path.kind(from), self.path.kind(to));
            self.path.learn(to, kinds.0);
            self.path.learn(from, kinds.1);
            for holder in self.path.holders_mut().filter(|holder| [from, to].contains(holder)) {
                *holder = if *holder == from { to } else { from };
            }
        }
        for (index, (from, to)) in pairs(self).into_iter().enumerate().filter(|(_, (from, to))| from != to) {
            if from == self.dead {
                continue;
            }
            if self.path.uses(to) == 0 {
                self.copy(to, from);
            }
            self.path.holders_mut().skip(index).take(1).for_each(|holder| *holder = to);
        }
        // A dead local is never read, so any value will do: the scalar that is there.
        self.path.holders_mut().zip(targets).for_each(|(holder, &to)| *holder = to);
    }

    /// Puts the top items in a row of slots above all others that are in use, and gives the first of those.
    pub(super) fn line_up(&mut self, count: usize) -> i32 {
        let (rest, mut targets) = (self.path.items.len() - count, self.path.holders().collect::<Vec<_>>());
        let others = targets[..rest].iter().chain(&targets[rest + count..]);
        let lowest =
            others.filter_map(|place| place.slot()).max().map_or(self.path.base, |highest| highest + 1);
        let first = self
            .path
            .arguments(count)
            .first()
            .and_then(|place| place.slot())
            .map_or(lowest, |it| it.max(lowest));
        (first..)
            .zip(&mut targets[rest..rest + count])
            .for_each(|(slot, target)| *target = Place::Slot(slot));
        self.arrange(&targets);
        first
    }

    /// The targets that put every item in its own slot.
    pub(super) fn homes(&self) -> impl Iterator<Item = Place> + use<> {
        (self.path.base..self.path.top()).map(Place::Slot)
    }

    /// Makes the machine's whole state real, for code that may look at any of it. Gives the top.
    pub(super) fn settle(&mut self) -> i32 {
        self.make_real_above(i32::MIN);
        self.open_scopes_beyond(0);
        self.spill_aside(0);
        self.arrange(&self.homes().collect::<Vec<_>>());
        self.path.top()
    }

    /// Moves the origin under a settled stack, so that its top is the slot `top`.
    pub(super) fn move_top_to(&mut self, top: i32) {
        let distance = self.path.top() - top;
        if distance != 0 {
            self.emit(Op::Shift(distance));
            self.path.forget_stack(top);
            self.path.holders_mut().for_each(|holder| *holder = holder.shifted(-distance));
        }
    }

    pub(super) fn keep_within_headroom(&mut self) {
        let others = self.path.aside.len() + self.path.locals.len();
        if self.path.top().max(self.path.unused().from) + (others + MOST_NEW_SLOTS) as i32 > HEADROOM as i32 {
            self.settle();
            self.move_top_to(0);
        }
    }
}

impl Place {
    /// The slot so many higher; or the same place, if it is none.
    pub(super) fn shifted(self, distance: i32) -> Self {
        self.slot().map_or(self, |slot| Self::Slot(slot + distance))
    }
}
