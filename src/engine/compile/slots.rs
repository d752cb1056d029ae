//! Keeps the compiler's stack of places and the real one in step.

use super::super::bytecode::{Op, Place, Premise};
use super::super::stack::HEADROOM;
use super::super::{Aside, Shuffle};
use super::Compiler;
use crate::value::Kind;

/// No frame raises the stack by more than a shuffle does.
const HIGHEST_TOP: i32 = (HEADROOM - 2 * Shuffle::MOST) as i32;

impl Compiler<'_> {
    /// Makes sure that the path knows of `count` items.
    pub(super) fn pull(&mut self, count: usize) {
        if self.path.phantoms.last().is_some_and(|phantom| self.path.top() - (count as i32) < phantom.bottom)
        {
            self.need_real_scopes();
        }
        let missing = count.saturating_sub(self.path.items.len()) as i32;
        if missing > 0 {
            let base = self.path.base - missing;
            self.assume(Premise::Reaches(base));
            self.path.items.splice(..0, (base..self.path.base).map(Place::Slot));
            self.path.base = base;
        }
    }

    pub(super) fn top_item(&mut self) -> Place {
        self.pull(1);
        self.path.arguments(1)[0]
    }

    /// Drops the top items, and releases what only they held.
    pub(super) fn drop_items(&mut self, count: usize) {
        let dropped = self.path.items.split_off(self.path.items.len() - count);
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
        let arguments = self.path.items.split_off(self.path.items.len() - shuffle.takes());
        self.path.items.extend(shuffle.order().map(|position| arguments[position]));
        self.release_unused(&arguments);
    }

    /// Replaces `takes` items with the result of an operation, which `emit` emits once it is told where that goes.
    pub(super) fn produce(&mut self, takes: usize, kind: Option<Kind>, emit: impl FnOnce(&mut Self, Place)) {
        let rest = self.path.items.len() - takes;
        let arguments = self.path.items.split_off(rest);
        let to = self.path.free_slot(self.path.top());
        let overwrites_heap = arguments.contains(&to) && !self.path.is_scalar(to);
        self.path.items.extend(&arguments);
        emit(self, to);
        self.path.items.truncate(rest);
        self.path.items.push(to);
        self.path.scratch.clear();
        self.path.learn(to, kind);
        self.path.fresh_result = Some(to).filter(|_| !overwrites_heap);
        self.release_unused(&arguments);
    }

    /// Gives the item at `index` a slot that it shares with no other.
    pub(super) fn isolate(&mut self, index: usize) -> Place {
        let from = self.path.items[index];
        if matches!(from, Place::Slot(_)) && self.path.uses(from) == 1 {
            return from;
        }
        let to = self.path.free_slot(self.path.base + index as i32);
        self.copy(to, from);
        self.path.items[index] = to;
        to
    }

    pub(super) fn copy(&mut self, to: Place, from: Place) {
        self.emit(Op::Copy { to, from });
        self.path.learn(to, self.path.kind(from));
    }

    pub(super) fn transfer(&mut self, to: Place, from: Place) {
        self.emit(Op::Move { to, from });
        self.path.learn(to, self.path.kind(from));
        self.path.learn(from, None);
    }

    /// Copies out the items that are still in a variable, before that changes.
    pub(super) fn detach(&mut self, is_changing: impl Fn(Place) -> bool) {
        for index in 0..self.path.items.len() {
            if matches!(self.path.items[index], Place::Cell(_)) && is_changing(self.path.items[index]) {
                self.isolate(index);
            }
        }
    }

    /// Puts every item in its own slot, and gives the top.
    pub(super) fn settle(&mut self) -> i32 {
        let base = self.path.base;
        let home = |index: usize| Place::Slot(base + index as i32);
        // First each slot goes home to one of its items; then the other items are copies.
        for index in 0..self.path.items.len() {
            let (from, to) = (self.path.items[index], home(index));
            let Place::Slot(slot) = from else { continue };
            if self.path.items.get((slot - base) as usize) == Some(&from) {
                continue;
            }
            if self.path.uses(to) == 0 {
                self.transfer(to, from);
            } else {
                self.emit(Op::Swap(to, from));
                let kinds = (self.path.kind(from), self.path.kind(to));
                self.path.learn(to, kinds.0);
                self.path.learn(from, kinds.1);
            }
            for item in &mut self.path.items {
                *item = if *item == from {
                    to
                } else if *item == to {
                    from
                } else {
                    *item
                };
            }
        }
        for index in 0..self.path.items.len() {
            if self.path.items[index] != home(index) {
                self.copy(home(index), self.path.items[index]);
                self.path.items[index] = home(index);
            }
        }
        self.path.top()
    }

    /// Makes the machine's whole state real, for code that may look at any of it.
    pub(super) fn settle_all(&mut self) -> i32 {
        self.need_real_scopes();
        self.open_scopes_beyond(0);
        self.settle()
    }

    /// The caller counts on room above the top.
    pub(super) fn settle_for_return(&mut self) -> i32 {
        if self.settle_all() > 0 {
            self.move_top_to(0);
        }
        self.path.top()
    }

    /// Moves the origin under a settled stack, so that its top is the slot `top`.
    pub(super) fn move_top_to(&mut self, top: i32) {
        if self.path.top() != top {
            self.need_real_scopes();
            self.emit(Op::Shift(self.path.top() - top));
            self.path.forget_stack(top);
        }
    }

    pub(super) fn keep_within_headroom(&mut self) {
        if self.path.top().max(self.path.first_unused_slot()) > HIGHEST_TOP {
            self.settle();
            self.move_top_to(0);
        }
    }

    pub(super) fn set_aside(&mut self, operation: Aside) {
        match operation {
            Aside::Put | Aside::Walk | Aside::Collect(_) => {
                let from = self.top_item();
                self.emit(Op::Aside(operation, from));
                self.drop_items(1);
            }
            Aside::Restore | Aside::Recall(_) | Aside::Current => {
                self.produce(0, None, |compiler, to| compiler.emit(Op::Aside(operation, to)));
            }
            Aside::Forget(_) => {
                let nothing = self.constant(crate::value::Value::NIL);
                self.emit(Op::Aside(operation, nothing));
            }
        }
    }
}
