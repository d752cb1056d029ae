//! A dictionary that keeps the order in which its keys came.
//!
//! Closing the gap that an entry leaves would cost as much as the entries after it. So a removal leaves a hole,
//! and the holes are swept out once they outnumber the entries.

use std::hash::{Hash, Hasher};

use indexmap::{Equivalent, IndexMap};
use rustc_hash::{FxBuildHasher, FxHasher};

use super::budget::{self, Abort, Pace};
use super::shared::Shared;
use super::{Equality, Kind, Value, equal};

#[derive(Clone)]
enum Key {
    Present(Value),
    /// Numbered, so that each has a place of its own in the table.
    Hole(usize),
}

/// A key that is sought. It compares as Listack's `==` does.
struct Sought<'a>(&'a Value);

impl Equivalent<Key> for Sought<'_> {
    #[inline]
    fn equivalent(&self, key: &Key) -> bool {
        matches!(key, Key::Present(key) if equal(self.0, key, Equality::Strict))
    }
}

impl PartialEq for Key {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match self {
            Self::Present(key) => Sought(key).equivalent(other),
            Self::Hole(number) => matches!(other, Self::Hole(other) if number == other),
        }
    }
}

impl Eq for Key {}

impl Hash for Key {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match self {
            Self::Present(key) => Sought(key).hash(hasher),
            Self::Hole(number) => hasher.write_usize(!number),
        }
    }
}

impl Hash for Sought<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match self.0.as_text() {
            Some(text) => hasher.write(text.as_bytes()),
            None => hash_nested(self.0, MAPS_HASHED, hasher),
        }
    }
}

/// How many levels of Maps within a key count toward its hash. Each takes some native stack.
const MAPS_HASHED: u8 = 8;

/// Once the alarm has rung the hash means nothing, and neither does the run.
fn hash_nested(value: &Value, maps: u8, hasher: &mut impl Hasher) {
    let (mut items, mut outer, mut pace) = (std::slice::from_ref(value).iter(), Vec::new(), Pace::default());
    while pace.tick().is_ok() {
        let Some(item) = items.next() else {
            let Some(rest) = outer.pop() else { return };
            items = rest;
            continue;
        };
        let inner =
            item.as_list().map(|list| &list[..]).or(item.as_object().map(|object| &object.parts()[..]));
        let Some(inner) = inner else {
            hash_leaf(item, maps, hasher);
            continue;
        };
        hasher.write_usize(inner.len());
        outer.extend(Some(std::mem::replace(&mut items, inner.iter())).filter(|rest| rest.len() > 0));
    }
}

#[inline]
fn hash_leaf(value: &Value, maps: u8, hasher: &mut impl Hasher) {
    if matches!(value.kind(), Kind::Int | Kind::Char | Kind::Bool) {
        hasher.write_u64(value.payload());
    } else if let Some(text) = value.as_text() {
        hasher.write(text.as_bytes());
    } else if let Some(word) = value.as_word() {
        hasher.write_usize(word.symbol().index());
    } else if let Some(number) = value.to_float() {
        // Adding 0.0 makes the two zeros one. Whole numbers differ only in the upper half of their bits.
        let bits = (number + 0.0).to_bits();
        hasher.write_u64(bits ^ bits >> 32);
    } else if let Some(map) = value.as_map().filter(|_| maps > 0) {
        // A sum, since the order of the entries does not count.
        let hash_entry = |(key, value)| {
            let mut hasher = FxHasher::default();
            [key, value].into_iter().for_each(|part| hash_nested(part, maps - 1, &mut hasher));
            hasher.finish()
        };
        let entries = map.iter().take_while(|_| budget::poll().is_ok());
        hasher.write_u64(entries.map(hash_entry).fold(0, u64::wrapping_add));
    }
}

#[derive(Clone, Default)]
struct Table {
    slots: IndexMap<Key, Value, FxBuildHasher>,
    holes: usize,
}

impl Table {
    fn weight(&self) -> usize {
        self.slots.capacity() * (size_of::<(Key, Value)>() + 3 * size_of::<usize>())
    }

    fn remove(&mut self, index: usize) {
        // The hole is made at the end, and then takes the entry's place.
        self.slots.insert(Key::Hole(self.holes), Value::NIL);
        self.slots.swap_remove_index(index);
        self.holes += 1;
        if 2 * self.holes > self.slots.len() {
            self.slots.retain(|key, _| matches!(key, Key::Present(_)));
            self.slots.shrink_to(2 * self.slots.len());
            self.holes = 0;
        }
    }
}

/// Cloning is O(1). A change copies the entries first if they are shared; otherwise it is O(1), amortised.
#[derive(Clone)]
#[repr(transparent)]
pub struct Map(Shared<Table>);

impl Map {
    pub fn new() -> Self {
        Self(Shared::new(Table::default()))
    }

    pub fn len(&self) -> usize {
        self.0.slots.len() - self.0.holes
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(&self, key: &Value) -> Option<&Value> {
        self.0.slots.get(&Sought(key))
    }

    /// Changes the value of a key in place. A new key comes last, and its value starts as `nil`.
    #[inline]
    pub fn update(&mut self, key: Value, change: impl FnOnce(&mut Value)) -> Result<(), Abort> {
        if self.0.slots.len() == self.0.slots.capacity() && self.get(&key).is_none() {
            budget::reserve::<u8>(self.0.weight())?;
        }
        self.0.change(|table| change(table.slots.entry(Key::Present(key)).or_default()), Table::weight);
        Ok(())
    }

    pub fn remove(&mut self, key: &Value) {
        if let Some(index) = self.0.slots.get_index_of(&Sought(key)) {
            self.0.change(|table| table.remove(index), Table::weight);
        }
    }

    /// The first entry in a slot from `start` on, and that slot's number.
    pub fn entry_from(&self, start: usize) -> Option<(usize, &Value, &Value)> {
        (start..).zip(self.0.slots.get_range(start..)?).find_map(|(slot, (key, value))| match key {
            Key::Present(key) => Some((slot, key, value)),
            Key::Hole(_) => None,
        })
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Value, &Value)> {
        let mut start = 0;
        (0..self.len()).map(move |_| {
            let (slot, key, value) = self.entry_from(start).expect("the length counts the entries");
            start = slot + 1;
            (key, value)
        })
    }
}

impl Default for Map {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::hash::BuildHasher;

    use super::*;
    use crate::value::List;

    #[test]
    fn behaves_as_a_list_of_pairs_does() {
        let (mut random, mut map, mut model) = (fastrand::Rng::with_seed(1), Map::new(), Vec::new());
        for round in 0..5_000 {
            let (key, earlier) = (random.i64(0..40), (map.clone(), model.len()));
            let position = model.iter().position(|&(known, _)| known == key);
            if random.bool() {
                map.remove(&key.into());
                model.retain(|&(known, _)| known != key);
            } else {
                map.update(key.into(), |value| *value = round.into()).unwrap();
                match position {
                    Some(position) => model[position].1 = round,
                    None => model.push((key, round)),
                }
            }
            let pairs: Vec<_> =
                map.iter().filter_map(|(key, value)| key.as_int().zip(value.as_int())).collect();
            assert_eq!((&pairs, map.len(), earlier.0.len()), (&model, model.len(), earlier.1));
            assert!(map.0.holes <= map.len());
        }
    }

    #[test]
    fn keys_that_differ_anywhere_have_different_hashes() {
        let long = |last: i64| Value::list((0..500).chain([last]).map(Value::int).collect());
        let deep = |core: i64| (0..50).fold(Value::int(core), |inner, _| List::from([inner]).into());
        let map = |value: i64| {
            let mut map = Map::new();
            map.update("key".into(), |slot| *slot = value.into()).unwrap();
            Value::map(map)
        };
        let shapes: [&dyn Fn(i64) -> Value; 5] =
            [&long, &deep, &map, &|n| (n << 32).into(), &|n| (n as f64).into()];
        for shape in shapes {
            let buckets: HashSet<_> =
                (0..1000).map(|n| FxBuildHasher.hash_one(Sought(&shape(n))) & 0xffff).collect();
            assert!(buckets.len() > 900, "{}", buckets.len());
        }
    }
}
