//! Growing a long strip that others hold too, without copying it.
//!
//! Its buffer passes to a *pool*: a strip that no value holds, and of which all versions are views. A view that
//! reaches an end of the pool may add items there, since no other view sees them. When only one view is left, it
//! becomes the owner again.

use super::{Strip, budget};

/// Copying fewer bytes than this is cheaper than sharing them.
const MIN_POOLED_BYTES: usize = 1024;

impl<T: Clone, Notes: Clone + Default> Strip<T, Notes> {
    /// No pool has fewer items.
    pub const MIN_POOLED: usize = MIN_POOLED_BYTES / size_of::<T>();

    pub fn is_view(&self) -> bool {
        self.header().owner.is_some()
    }

    /// Whether [`grow_shared`](Self::grow_shared) is the cheaper way to add items.
    #[inline(always)]
    pub fn is_long_and_shared(&self) -> bool {
        !self.is_unshared() && self.len() >= Self::MIN_POOLED
    }

    /// Adds items at both ends. Doing so again and again costs O(1) an item, whoever holds the earlier versions.
    /// An item that holds a pool or a long strip could close a cycle, which would never be freed.
    #[inline(never)]
    pub fn grow_shared(&mut self, before: &[T], after: &[T], notes: Notes) {
        if self.reclaim() {
            self.prepend_copies(before);
            self.append_copies(after);
        } else {
            *self = self.grown_in_pool(before, after).unwrap_or_else(|| self.grown_copy(before, after));
        }
        self.set_notes(notes);
    }

    /// The strip that owns the items.
    pub(super) fn root(&self) -> &Self {
        let mut strip = self;
        while let Some(owner) = &strip.header().owner {
            strip = owner;
        }
        strip
    }

    /// `None` unless the items can go next to those of this strip.
    fn grown_in_pool(&self, before: &[T], after: &[T]) -> Option<Self> {
        let (root, seen) = (self.root(), self.as_ptr_range());
        let (header, all) = (root.header(), root.as_ptr_range());
        let fits_before = before.is_empty() || seen.start == all.start && header.front >= before.len();
        let fits_after = after.is_empty() || seen.end == all.end && header.room - header.len >= after.len();
        if !(header.has_buffer && fits_before && fits_after) {
            return None;
        }
        let pool = if header.is_pool { root.clone() } else { root.pass_to_pool() };
        let (first, len) = (self.header().first, self.len());
        // SAFETY: the slots are spare room of the pool, and next to its items. No view sees them, and a pool's
        // header is borrowed only for a moment.
        unsafe {
            let first = first.sub(before.len());
            let fresh = (0..before.len()).chain(before.len() + len..);
            fresh.zip(before.iter().chain(after)).for_each(|(at, item)| first.add(at).write(item.clone()));
            let header = &mut *pool.0.as_ptr();
            (header.first, header.front) = (header.first.sub(before.len()), header.front - before.len());
            (header.room, header.len) = (header.room + before.len(), header.len + before.len() + after.len());
            Some(pool.view(first, before.len() + len + after.len()))
        }
    }

    /// Makes a strip that owns a buffer a view of a new pool, which owns it from now on.
    fn pass_to_pool(&self) -> Self {
        let (mut pool, old) = (Self::with_room(0), self.0.as_ptr());
        let header = pool.unshared(0);
        // SAFETY: the items stay where they are, so the other holders see no change.
        unsafe {
            (header.first, header.len) = ((*old).first, (*old).len);
            (header.front, header.room) = ((*old).front, (*old).room);
            (header.has_buffer, header.is_pool) = (true, true);
            ((*old).front, (*old).room, (*old).has_buffer) = (0, 0, false);
            (*old).owner = Some(pool.clone());
        }
        pool
    }

    /// It has room in proportion to its length at the ends that grow, and keeps some at the other.
    fn grown_copy(&self, before: &[T], after: &[T]) -> Self {
        let (root, len) = (self.root().header(), before.len() + self.len() + after.len());
        let extra = (len / 4).min((budget::left() / size_of::<T>()).saturating_sub(len) / 4);
        let spare = |added: &[T], had: usize| if added.is_empty() { had.min(extra) } else { extra };
        let (front, back) = (spare(before, root.front), spare(after, root.room - root.len));
        let mut copy = Self::with_room(front + len + back);
        let header = copy.unshared(0);
        (header.first, header.front, header.room) = (header.first.wrapping_add(front), front, len + back);
        [before, self, after].into_iter().for_each(|part| copy.append_copies(part));
        copy
    }

    /// If this is a view, and nothing else holds it or its owner, makes it the owner of its items.
    pub(super) fn reclaim(&mut self) -> bool {
        let is_sole = self.header().holders.get() == 1;
        let Some(owner) = self.header().owner.as_ref().filter(|owner| is_sole && owner.is_unshared()) else {
            return false;
        };
        let start = (self.as_ptr().addr() - owner.as_ptr().addr()) / size_of::<T>();
        let (range, notes) = (start..start + self.len(), self.notes().clone());
        *self = owner.clone();
        self.narrow(range);
        let header = self.unshared(0);
        (header.is_pool, header.notes) = (false, notes);
        true
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use crate::value::budget::{self, Budget};
    use crate::value::{List, Text, Value};

    fn numbers(count: i64) -> List {
        (0..count).map(Value::int).collect()
    }

    #[test]
    fn no_version_sees_a_change_to_another() {
        let budget = Budget::new(1 << 30, Arc::default());
        let (_loan, mut random) = (budget.lend(), fastrand::Rng::with_seed(1));
        let left = budget::left();
        let mut versions = vec![(numbers(200), Text::from(&*"é".repeat(600)), Vec::from_iter(0..200)); 4];
        let mut spellings = vec!["é".repeat(600); 4];
        for round in 0..5_000 {
            let (from, to) = (random.usize(..4), random.usize(..4));
            let ((mut list, mut text, mut model), mut spelling) =
                (versions[from].clone(), spellings[from].clone());
            if random.bool() {
                versions[to] = Default::default();
            }
            match random.u8(..8) {
                0..3 => {
                    list.push(round.into());
                    model.push(round);
                    text.push('ß');
                    spelling.push('ß');
                }
                3..6 => {
                    list.push_front(round.into());
                    model.insert(0, round);
                    text.push_str_front("aé").unwrap();
                    spelling.insert_str(0, "aé");
                }
                6 => {
                    let start = random.usize(..2);
                    list.narrow(start..start + list.len() - 1);
                    model.remove(if start == 0 { model.len() - 1 } else { 0 });
                    text.narrow(1..usize::MAX);
                    spelling.remove(0);
                }
                _ => (list.items_mut()[7], model[7]) = (round.into(), round),
            }
            (versions[to], spellings[to]) = ((list, text, model), spelling);
            for ((list, text, model), spelling) in versions.iter().zip(&spellings) {
                assert!(list.iter().map(Value::as_int).eq(model.iter().copied().map(Some)));
                assert_eq!((text.as_str(), text.char_count()), (spelling.as_str(), spelling.chars().count()));
            }
        }
        drop(versions);
        assert_eq!(budget::left(), left);
    }

    #[test]
    fn growing_a_held_list_seldom_moves_it() {
        let (mut list, mut moves) = (numbers(100), 0);
        for round in 0..20_000_i64 {
            let earlier = list.clone();
            let pair = List::from([round.into(), "text".into()]).into();
            let shift = usize::from(round % 2 == 0);
            if shift == 1 {
                list.push_front(pair)
            } else {
                list.push(pair)
            }
            moves += usize::from(list[shift..].as_ptr() != earlier.as_ptr());
        }
        assert!(moves < 40, "{moves}");
    }

    #[test]
    fn joining_a_short_list_to_a_held_one_seldom_moves_it() {
        let (mut list, mut moves) = (numbers(100), 0);
        for _ in 0..5_000 {
            let earlier = list.clone();
            list = list.concat(numbers(1)).unwrap();
            moves += usize::from(list.as_ptr() != earlier.as_ptr());
        }
        assert!(list.len() == 5_100 && moves < 40, "{moves}");
    }

    #[test]
    fn a_list_that_is_added_to_itself_is_freed() {
        let budget = Budget::new(1 << 30, Arc::default());
        let (_loan, left) = (budget.lend(), budget::left());
        let wrappings: [fn(List) -> Value; 3] =
            [Value::list, |list| List::from([list.into()]).into(), |list| list.part(0..20).into()];
        for wrap in wrappings {
            let mut list = numbers(100);
            list.push(Value::NIL);
            list.push(wrap(list.clone()));
        }
        assert_eq!(budget::left(), left);
    }
}
