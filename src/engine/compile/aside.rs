//! The second stack, whose top compiled code keeps in slots; and what `map` and its kin gather.

use std::rc::Rc;

use super::{Compiler, MOST_MISSES, Onward};
use crate::engine::code::bytecode::{KindTest, Op, Place, Walk};
use crate::engine::code::side_exit::{Deopt, Enclosure, Purpose};
use crate::engine::state::aside::{CAPTURED, GATHER, MARK, MARK_ITEM, mark_of};
use crate::engine::{Aside, HolePath, Variant};
use crate::value::{Kind, Kinds, Value};

/// More items than this are gathered from the real stack.
pub const MOST_GATHERED: usize = 32;

impl Compiler<'_> {
    /// Makes sure that the path knows of `count` items that are set aside.
    pub(super) fn pull_aside(&mut self, count: usize) {
        let missing = count.saturating_sub(self.path.aside.len());
        if missing == 0 {
            return;
        }
        self.make_gatherings_real();
        let first = self.path.unused().from.max(self.path.top());
        let slots: Box<[_]> = (first..).take(missing).map(Place::Slot).collect();
        self.emit(Op::TakeAside(slots.clone()));
        slots.iter().for_each(|&slot| self.path.learn(slot, None));
        self.path.aside.splice(..0, slots);
    }

    /// Moves all but the top items to the real second stack.
    pub(super) fn spill_aside(&mut self, kept: usize) {
        let count = self.path.aside.len().saturating_sub(kept);
        if count == 0 {
            return;
        }
        self.make_gatherings_real();
        let spilt: Box<[_]> = self.path.aside[..count].into();
        self.note_values(&spilt);
        self.emit(Op::PutAside(spilt.clone()));
        self.path.aside.drain(..count);
        self.release_unused(&spilt);
    }

    /// The index of the item at this depth.
    fn aside_index(&mut self, depth: usize) -> usize {
        self.pull_aside(depth + 1);
        self.path.aside.len() - 1 - depth
    }

    /// The item at this depth, in a slot where it can be changed.
    pub(super) fn changeable_aside(&mut self, depth: usize) -> Place {
        let index = self.aside_index(depth);
        self.path.aside[index] = self.own_slot(self.path.aside[index]);
        self.path.aside[index]
    }

    /// The walk that is on top.
    pub(super) fn walk(&mut self) -> Walk {
        let index = self.aside_index(usize::from(Aside::WALK) - 1);
        let next = self.changeable_aside(1);
        let source = self.path.aside[index];
        Walk { source, next, stop: self.path.aside[index + 2], kind: self.path.kind(source) }
    }

    pub(super) fn kind_of_items(&self, walk: Walk) -> Option<Kind> {
        self.path.kind(walk.source).filter(|&kind| kind == Kind::Int)
    }

    pub(super) fn set_aside(&mut self, operation: Aside) -> Onward {
        match operation {
            Aside::Put => self.put_aside(),
            Aside::Walk => self.begin_walk(),
            Aside::Restore => {
                let index = self.aside_index(0);
                let item = self.path.aside.remove(index);
                self.path.items.push(item);
            }
            Aside::Recall(depth) => {
                let index = self.aside_index(depth.into());
                let item = self.path.aside[index];
                self.path.items.push(item);
            }
            Aside::Current => {
                let walk = self.walk();
                self.produce(0, self.kind_of_items(walk), |compiler, to| {
                    compiler.emit(Op::Current(walk, to))
                });
            }
            Aside::Collect(_) if self.misses() >= MOST_MISSES => return self.step(),
            Aside::Collect(depth) => {
                let (item, subject) = (self.top_item(), self.changeable_aside(depth.into()));
                self.note_values(&[item]);
                self.emit_guard(Op::Append { kind: Kind::List, subject, item, takes_marked: true });
                self.drop_items(1);
            }
            Aside::Forget(0) => {}
            Aside::Forget(count) => {
                let index = self.aside_index(usize::from(count) - 1);
                self.end_gatherings_from(index);
                let forgotten = self.path.aside.split_off(index);
                self.release_unused(&forgotten);
            }
            Aside::Mark => return self.mark(true),
            Aside::MarkItem => return self.mark(false),
            Aside::Gather => return self.gather(),
            Aside::Capture => {
                self.put_aside();
                let marker = self.constant(Value::UNBOUND);
                self.path.aside.push(marker);
            }
            Aside::Captured(path) => return self.captured(path),
            Aside::Release => return self.set_aside(Aside::Forget(2)),
        }
        Some(())
    }

    fn put_aside(&mut self) {
        let item = self.top_item();
        self.path.items.pop();
        self.path.aside.push(item);
    }

    fn captured(&mut self, path: HolePath) -> Onward {
        let Some(marker) = self.path.markers().last().filter(|&marker| marker > 0) else {
            let path = self.constant(Value::int(path.0.into()));
            self.path.items.push(path);
            return self.really(&CAPTURED);
        };
        // The closure fits the template, so nothing can go wrong.
        let (mut from, exit) = (self.path.aside[marker - 1], Rc::new(self.exit(Deopt::None)));
        for (level, index) in path.indexes().enumerate() {
            let (kind, index) =
                (if level == 0 { Kind::Block } else { Kind::Seq }, Some(self.constant(index.into())));
            self.produce(level.min(1), None, |it, to| {
                it.append(Op::Item { kind, to, from, index }, Some(exit.clone()))
            });
            from = self.top_item();
        }
        Some(())
    }

    fn begin_walk(&mut self) {
        let range = self.path.range.take().filter(|_| self.misses() < MOST_MISSES);
        let is_range = range.is_some();
        let mut source = self.top_item();
        self.note_values(&[source]);
        if is_range {
            source = self.own_slot(source);
            self.path.items.pop();
            self.path.items.push(source);
        }
        let first = self.path.unused().from.max(self.path.top());
        let [next, stop] = [first, first + 1].map(Place::Slot);
        let (walk, (block, count)) = (Walk { source, next, stop, kind: None }, self.next_position());
        match (range, self.blocks[block].last_mut().map(|last| &mut last.op)) {
            // No exit lies between, so nothing can ask for the List.
            (
                Some((position, includes_end)),
                Some(last @ &mut Op::Read { to, operands: [first, end, _], .. }),
            ) if position == (block, count - 1) && to == source => {
                *last = Op::Range { walk, first, end, includes_end };
            }
            _ => self.emit_guard(Op::Walk { walk, is_range }),
        }
        self.put_aside();
        self.path.aside.extend([next, stop]);
        [next, stop]
            .into_iter()
            .chain(is_range.then_some(source))
            .for_each(|it| self.path.learn(it, Some(Kind::Int)));
    }

    fn mark(&mut self, is_of_collection: bool) -> Onward {
        let collection = self.top_item();
        let Some(site) = self.virtual_site().filter(|_| self.misses() < MOST_MISSES) else {
            return self.really(if is_of_collection { &MARK } else { &MARK_ITEM });
        };
        let kind = self
            .path
            .kind(collection)
            .filter(|&kind| is_of_collection && Kinds::COLL.contains(kind))
            .unwrap_or(Kind::List);
        if is_of_collection && self.path.kind(collection) != Some(kind) {
            self.emit_guard(Op::Expect(collection, KindTest::Plain(kind)));
            self.path.learn(collection, Some(kind));
        }
        let (mark, bottom) =
            ([mark_of(kind), Value::NIL].map(|value| self.constant(value)), self.path.top() - 1);
        self.path.aside.extend(mark);
        let purpose = Purpose::Gathering { kind, index: self.path.aside.len() - 1 };
        self.path.enclosures.push(Enclosure { site, bottom, purpose });
        Some(())
    }

    /// Has the machine's own code do the current frame.
    fn really(&mut self, variant: &Variant) -> Onward {
        self.path.site.clone().map(|site| self.call_leaf(variant, &site)).unwrap_or_else(|| self.step())
    }

    /// The innermost enclosure, if it is a gathering: its bottom, its kind, and the index of what it has gathered.
    pub(super) fn gathering(&self) -> Option<(i32, Kind, usize)> {
        let Enclosure { bottom, purpose: Purpose::Gathering { kind, index }, .. } =
            *self.path.enclosures.last()?
        else {
            return None;
        };
        Some((bottom, kind, index))
    }

    /// At the start of a loop: makes the collection that its rounds will add to, if they are gathered.
    pub(super) fn begin_gathering_rounds(&mut self, is_walk: bool) {
        // Items that are there already are likely to be used by the rounds, as those of `map_reduce` are.
        let is_bare = |&(bottom, _, index): &(i32, Kind, usize)| {
            self.path.top() == bottom && !self.path.has_gathered(index)
        };
        let Some((_, kind, index)) = self.gathering().filter(is_bare) else { return };
        let walk = is_walk.then(|| self.walk());
        let to = self.path.free_slot(self.path.top());
        self.emit(Op::Gatherer { kind, to, walk });
        self.path.aside[index] = to;
        self.path.learn(to, Some(kind));
    }

    /// Moves the items from the height `top` up to the collection, if they are the lowest of a gathering.
    pub(super) fn gather_above(&mut self, top: i32) {
        let Some((_, kind, index)) =
            self.gathering().filter(|it| it.0 == top && self.path.has_gathered(it.2))
        else {
            return;
        };
        let count = (self.path.top() - top).max(0) as usize;
        self.pull(count);
        for left in (1..=count).rev() {
            let (subject, position) = (self.path.aside[index], self.path.items.len() - left);
            let item = self.path.items[position];
            self.note_values(&[item]);
            self.blame_enclosure(|compiler| {
                compiler.emit_guard(Op::Append { kind, subject, item, takes_marked: false })
            });
            self.path.items.remove(position);
            self.release_unused(&[item]);
        }
    }

    /// Whether the stack is at the mark, if that is known now.
    pub(super) fn is_at_mark(&self) -> Option<bool> {
        let (bottom, _, index) = self.gathering()?;
        (index + 1 == self.path.aside.len() && !self.path.has_gathered(index))
            .then_some(self.path.top() == bottom)
    }

    /// Makes a failed guard count against the word that began the innermost enclosure.
    fn blame_enclosure(&mut self, emit: impl FnOnce(&mut Self)) {
        let site = self.path.enclosures.last().and_then(|it| self.enclosure_sites.get(&it.site)).cloned();
        let site = std::mem::replace(&mut self.path.site, site);
        emit(self);
        self.path.site = site;
    }

    fn gather(&mut self) -> Onward {
        let gathering =
            self.gathering().filter(|&(bottom, ..)| self.path.top() - bottom <= MOST_GATHERED as i32);
        let Some((bottom, kind, index)) = gathering.filter(|&(.., index)| index + 1 == self.path.aside.len())
        else {
            return self.really(&GATHER);
        };
        if self.path.has_gathered(index) {
            self.gather_above(bottom);
            let nothing = self.constant(Value::NIL);
            let collection = std::mem::replace(&mut self.path.aside[index], nothing);
            self.path.items.push(collection);
        } else {
            let count = (self.path.top() - bottom) as usize;
            self.pull(count);
            self.blame_enclosure(|compiler| compiler.make_collection(kind, count, 0));
        }
        self.path.enclosures.pop();
        Some(())
    }

    /// Replaces the top items with a collection of them, but for the very top `unlisted`.
    pub(super) fn make_collection(&mut self, kind: Kind, count: usize, unlisted: usize) {
        let items: Box<[_]> = self.path.arguments(count + unlisted)[..count].into();
        self.note_values(&items);
        self.produce(count + unlisted, Some(kind), |compiler, to| {
            compiler.emit_guard(Op::Collection { kind, to, items })
        });
    }
}
