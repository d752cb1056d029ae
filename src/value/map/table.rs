//! The keys of a Map that is used as a dictionary: a hash table with chains.
//!
//! It is made of persistent arrays, and so is persistent itself. Chains let it go on when it is fuller than it should
//! be, which a shared one must until rehashing has been paid for.

use std::cell::Cell;

use super::key::{Digest, Key};
use super::seed::Seed;
use crate::value::array::Persistent;
use crate::value::budget::{self, Abort, Weight};
use crate::value::{Value, credit};

/// A slot's number, or [`END`].
type Link = u32;
const END: Link = Link::MAX;

#[derive(Clone)]
struct Entry {
    key: Key,
    next: Link,
}

#[derive(Clone)]
pub struct Table {
    /// By slot.
    entries: Persistent<Entry>,
    /// The start of each chain. Their number is a power of two.
    buckets: Persistent<Link>,
    /// A copy of the process's, which is cheaper to reach.
    seed: Seed,
    pub holes: usize,
    /// The slot that was found last. A program that looks a key up often stores under it next.
    recent: Cell<usize>,
    _weight: Weight,
}

impl Default for Table {
    fn default() -> Self {
        let (entries, holes, recent) = Default::default();
        let _weight = Weight::new(size_of::<Self>() + 2 * budget::ALLOCATION_OVERHEAD);
        Self {
            entries,
            buckets: Persistent::copy_of(&[END; 8], 0, ()),
            seed: Seed::of_process(),
            holes,
            recent,
            _weight,
        }
    }
}

impl Table {
    pub fn of(keys: impl Iterator<Item = Key>) -> Self {
        let mut table = Self::default();
        keys.for_each(|key| table.push(key));
        table
    }

    #[inline(always)]
    fn chain(&self, digest: Digest) -> (usize, Link) {
        let bucket = digest.spread(self.seed) & (self.buckets.len() - 1);
        (bucket, self.buckets.item(bucket).map_or(END, |link| *link))
    }

    #[inline(always)]
    pub fn find(&self, digest: Digest, key: &Value) -> Option<usize> {
        if self.entries.flat_items().get(self.recent.get()).is_some_and(|recent| recent.key.is(digest, key)) {
            return Some(self.recent.get());
        }
        let mut link = self.chain(digest).1;
        while link != END {
            let entry = self.entries.item(link as usize)?;
            if entry.key.is(digest, key) {
                self.recent.set(link as usize);
                return Some(link as usize);
            }
            link = entry.next;
        }
        None
    }

    /// The first key in a slot from `start` on, and that slot's number.
    pub fn key_from(&self, start: usize) -> Option<(usize, &Key)> {
        (start..)
            .zip(self.entries.get(start..)?.iter().map(|entry| &entry.key))
            .find(|(_, key)| !key.is_hole())
    }

    pub fn afford_one(&self) -> Result<(), Abort> {
        if self.entries.len() < END as usize {
            budget::reserve::<Entry>(1)
        } else {
            Err(budget::out_of_memory())
        }
    }

    /// Whether work on all the entries may be done now.
    fn may_rebuild(&mut self) -> bool {
        credit::earn();
        self.entries.claim() || credit::spend(self.entries.len())
    }

    /// Gives the key, which is new, the next slot.
    pub fn push(&mut self, key: Key) {
        let (bucket, next) = self.chain(key.digest);
        self.buckets.set(bucket, self.entries.len() as Link);
        self.entries.push(Entry { key, next });
        if 2 * self.entries.len() > self.buckets.len() && self.may_rebuild() {
            self.rehash();
        }
    }

    fn rehash(&mut self) {
        let count = (2 * self.entries.len() + 1).next_power_of_two();
        self.buckets = Persistent::with_room(count, ());
        self.buckets.append(std::iter::repeat_n(END, count));
        let buckets = self.buckets.items_mut();
        for (slot, entry) in (0..).zip(self.entries.items_mut()).filter(|(_, entry)| !entry.key.is_hole()) {
            entry.next =
                std::mem::replace(&mut buckets[entry.key.digest.spread(self.seed) & (count - 1)], slot);
        }
    }

    /// Leaves a hole, and says whether it is time to sweep them out.
    pub fn remove(&mut self, slot: usize) -> bool {
        let Some((digest, next)) = self.entries.item(slot).map(|entry| (entry.key.digest, entry.next)) else {
            return false;
        };
        self.entries.set(slot, Entry { key: Key::HOLE, next });
        self.holes += 1;
        let (bucket, mut link) = self.chain(digest);
        if link as usize == slot {
            self.buckets.set(bucket, next);
        }
        while let Some(entry) = self.entries.item(link as usize).map(|entry| entry.into_owned()) {
            if entry.next as usize == slot {
                self.entries.set(link as usize, Entry { next, ..entry });
                break;
            }
            link = entry.next;
        }
        2 * self.holes > self.entries.len() && self.may_rebuild()
    }
}
