//! A dictionary that keeps the order in which its keys came.
//!
//! Closing the gap that an entry leaves would cost as much as the entries after it. So a removal leaves a hole,
//! and the holes are swept out once they outnumber the entries.

use std::cell::Cell;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Value;
use super::budget::{self, Abort};
use super::key::Key;
use super::shared::Shared;

#[derive(Clone, Default)]
struct Table {
    slots: IndexMap<Key, Value, FxBuildHasher>,
    holes: usize,
    /// The slot that was found last. A program that looks a key up often stores under it next.
    recent: Cell<usize>,
}

impl Table {
    fn weight(&self) -> usize {
        self.slots.capacity() * (size_of::<(Key, Value)>() + 3 * size_of::<usize>())
    }

    #[inline]
    fn find(&self, key: &Value) -> Option<usize> {
        let key = Key::new(key);
        if self.slots.get_index(self.recent.get()).is_none_or(|(recent, _)| !key.is_plainly(recent)) {
            self.recent.set(self.slots.get_index_of(&key)?);
        }
        Some(self.recent.get())
    }

    fn remove(&mut self, index: usize) {
        // The hole is made at the end, and then takes the entry's place.
        self.slots.insert(Key::hole(self.holes), Value::NIL);
        self.slots.swap_remove_index(index);
        self.holes += 1;
        if 2 * self.holes > self.slots.len() {
            self.slots.retain(|key, _| key.value().is_some());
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
        self.0.find(key).map(|index| &self.0.slots[index])
    }

    /// Changes the value of a key in place. A new key comes last, and its value starts as `nil`.
    #[inline]
    pub fn update(&mut self, key: Value, change: impl FnOnce(&mut Value)) -> Result<(), Abort> {
        if let Some(index) = self.0.find(&key) {
            self.0.change(|table| change(&mut table.slots[index]), Table::weight);
            return Ok(());
        }
        if self.0.slots.len() == self.0.slots.capacity() {
            budget::reserve::<u8>(self.0.weight())?;
        }
        self.0.change(|table| change(table.slots.entry(Key::new(key)).or_default()), Table::weight);
        Ok(())
    }

    pub fn remove(&mut self, key: &Value) {
        if let Some(index) = self.0.find(key) {
            self.0.change(|table| table.remove(index), Table::weight);
        }
    }

    /// The first entry in a slot from `start` on, and that slot's number.
    pub fn entry_from(&self, start: usize) -> Option<(usize, &Value, &Value)> {
        (start..)
            .zip(self.0.slots.get_range(start..)?)
            .find_map(|(slot, (key, value))| Some((slot, key.value()?, value)))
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
                (0..1000).map(|n| FxBuildHasher.hash_one(Key::new(shape(n))) & 0xffff).collect();
            assert!(buckets.len() > 900, "{}", buckets.len());
        }
    }
}
