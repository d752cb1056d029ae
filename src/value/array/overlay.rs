//! Changing an item of a long array that is shared, in O(log n).
//!
//! The new version is an *overlay*: the old array, left as it is, and a trie of the items that differ. As a rule the
//! old version is about to go, as in `xs >nth 0 7 @>xs`. The overlay is then the array's last holder, and its next use
//! writes the changes into the array itself. Otherwise it stays an overlay until enough changes or reads have paid for
//! a copy.

use std::borrow::Cow;
use std::mem;
use std::ops::Range;

use super::trie::Trie;
use super::{Array, Tree};
use crate::value::credit::ITEMS_PER_CHANGE;
use crate::value::{budget, credit};

/// Copying so many items is about as cheap as an overlay, and leaves them quicker to read.
const MOST_COPIED: usize = 96;

/// An array whose old versions stay cheap to keep.
pub type Persistent<T, Notes = ()> = Array<Recipe<T, Notes>>;

/// How to make the items of an array that does not have them in a row.
#[derive(Clone)]
pub enum Recipe<T: Clone, Notes: Clone + Default> {
    Overlay(Overlay<T, Notes>),
    /// Any use of an item flattens it.
    Progression(Progression, fn(i64) -> T),
}

/// So many numbers, each one step from the last.
#[derive(Clone, Copy)]
pub struct Progression {
    pub first: i64,
    pub step: i64,
    pub len: usize,
}

impl Progression {
    /// The number after the last.
    #[inline]
    pub fn stop(self) -> i64 {
        self.first.wrapping_add(self.step * self.len as i64)
    }
}

impl<T: Clone, Notes: Clone + Default> Tree for Recipe<T, Notes> {
    type Item = T;
    type Notes = Notes;

    fn len(&self) -> usize {
        match self {
            Self::Overlay(overlay) => overlay.len,
            Self::Progression(numbers, _) => numbers.len,
        }
    }

    fn is_last_version(&self) -> bool {
        if let Self::Overlay(overlay) = self { overlay.base.is_unshared() } else { true }
    }

    fn into_flat(self) -> Array<Self> {
        match self {
            Self::Overlay(overlay) => overlay.into_flat(),
            Self::Progression(Progression { first, step, len }, item) => {
                // If they do not fit the alarm rings, and nothing will come of what the run does next.
                let len = budget::reserve::<T>(len).map_or(0, |()| len);
                let mut flat = Array::with_room(len, Notes::default());
                flat.append((0..len).map(|index| item(first + index as i64 * step)));
                flat
            }
        }
    }
}

#[derive(Clone)]
pub struct Overlay<T: Clone, Notes: Clone + Default> {
    /// An owner.
    base: Persistent<T, Notes>,
    /// The position of the first item, counted from the start of `base`.
    start: isize,
    len: usize,
    /// It has every position that is in this version but not in `base`.
    changes: Trie<T>,
    change_count: usize,
}

impl<T: Clone, Notes: Clone + Default> Overlay<T, Notes> {
    fn at(&self, position: isize) -> &T {
        self.changes.get(position).unwrap_or_else(|| &self.base[position as usize])
    }

    fn set(&mut self, index: usize, item: T) {
        self.changes.insert(self.start + index as isize, item);
    }

    fn copies(&self, positions: Range<isize>) -> Vec<T> {
        positions.map(|position| self.at(position).clone()).collect()
    }

    fn into_flat(self) -> Persistent<T, Notes> {
        let (start, end) = (self.start, self.start + self.len as isize);
        let kept = 0.clamp(start, end)..(self.base.len() as isize).clamp(start, end);
        let (before, after) = (self.copies(start..kept.start), self.copies(kept.end..end));
        let range = if kept.is_empty() { 0..0 } else { kept.start as usize..kept.end as usize };
        let mut flat = self.base;
        if flat.is_unshared() {
            flat.narrow_unshared(range);
            *flat.notes_mut() = Notes::default();
        } else {
            flat = Array::copy_of(&flat[range], after.len(), Notes::default());
        }
        let items = flat.items_mut();
        self.changes.for_each(&mut |position, item| {
            if kept.contains(&position) {
                items[(position - kept.start) as usize] = item.clone();
            }
        });
        flat.prepend_copies(&before);
        flat.append(after.into_iter());
        flat
    }
}

impl<T: Clone, Notes: Clone + Default> Persistent<T, Notes> {
    /// Unlike a slice's `get`, it does not flatten.
    #[inline(always)]
    pub fn item(&self, index: usize) -> Option<Cow<'_, T>> {
        match self.flat_items().get(index) {
            Some(item) => Some(Cow::Borrowed(item)),
            None => self.read_overlay(index).map(Cow::Owned),
        }
    }

    #[cold]
    fn read_overlay(&self, index: usize) -> Option<T> {
        (index < self.len()).then(|| self.note_read())?;
        self.item_in_passing(index)
    }

    /// For one pass over all the items, which is no reason to flatten.
    pub fn item_in_passing(&self, index: usize) -> Option<T> {
        (index < self.len()).then(|| self.tidy())?;
        let changed = self.with_tree(|recipe| match recipe {
            Recipe::Overlay(overlay) => Some(overlay.at(overlay.start + index as isize).clone()),
            Recipe::Progression(..) => None,
        });
        changed.flatten().or_else(|| self.flat_items().get(index).cloned())
    }

    /// The items in a row. If that takes a copy, the other holders do not come to keep it.
    pub fn into_row(mut self) -> Self {
        self.tidy();
        self.take_tree().map_or(self, Recipe::into_flat)
    }

    /// Whether so many changes are best made to the items in a row, after a copy if need be.
    #[inline(always)]
    fn suits_row(&mut self, changes: usize) -> bool {
        self.claim() || self.len() <= MOST_COPIED.max(changes.saturating_mul(ITEMS_PER_CHANGE))
    }

    #[inline(never)]
    fn edit_overlay(&mut self, edit: impl FnOnce(&mut Overlay<T, Notes>)) {
        let (notes, reads) = (self.notes().clone(), self.uses().get());
        let is_lineage = self.is_tree() && self.header().holders.get() == 1;
        let mut overlay = if let Some(Recipe::Overlay(overlay)) = self.take_tree() {
            overlay
        } else {
            let (base, start) = self.root();
            Overlay { base, start: start as isize, len: self.len(), changes: Trie::Empty, change_count: 0 }
        };
        edit(&mut overlay);
        overlay.change_count += 1;
        credit::earn();
        // Where old versions are kept, each copy is kept too.
        let items_per_change = if is_lineage { ITEMS_PER_CHANGE } else { ITEMS_PER_CHANGE / 4 };
        if overlay.change_count * items_per_change >= overlay.len && credit::spend(overlay.len) {
            drop(mem::take(self));
            *self = overlay.into_flat();
            *self.notes_mut() = notes;
        } else {
            *self = Self::from_tree(Recipe::Overlay(overlay), notes);
            self.uses().set(if is_lineage { reads } else { 0 });
        }
    }

    /// The index is below the length.
    #[inline(always)]
    pub fn set(&mut self, index: usize, item: T) {
        if self.suits_row(1) {
            self.items_mut()[index] = item;
        } else {
            self.edit_overlay(|overlay| overlay.set(index, item));
        }
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.suits_row(1) {
            return self.append([item].into_iter());
        }
        self.edit_overlay(|overlay| {
            overlay.set(overlay.len, item);
            overlay.len += 1;
        });
    }

    pub fn extend(&mut self, items: &[T]) {
        if self.suits_row(items.len()) {
            self.append_copies(items);
        } else {
            items.iter().for_each(|item| self.push(item.clone()));
        }
    }

    pub fn extend_front(&mut self, items: &[T]) {
        if self.suits_row(items.len()) {
            return self.prepend_copies(items);
        }
        for item in items.iter().rev() {
            self.edit_overlay(|overlay| {
                (overlay.start, overlay.len) = (overlay.start - 1, overlay.len + 1);
                overlay.set(0, item.clone());
            });
        }
    }

    /// Keeps only `range`.
    #[inline]
    pub fn narrow(&mut self, range: Range<usize>) {
        self.tidy();
        if !self.is_tree() {
            return self.narrow_flat(range);
        }
        assert!(range.start <= range.end && range.end <= self.len());
        self.edit_overlay(|overlay| {
            (overlay.start, overlay.len) = (overlay.start + range.start as isize, range.len())
        });
    }
}
