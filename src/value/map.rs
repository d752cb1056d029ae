//! A dictionary that keeps the order in which its keys came.

use std::hash::{Hash, Hasher};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::shared::Shared;
use super::{Equality, Kind, Value, equal};

/// Compares as Listack's `==` does.
#[derive(Clone)]
struct Key(Value);

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        equal(&self.0, &other.0, Equality::Strict)
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hash_down_to(3, &self.0, hasher);
    }
}

/// Looks only `depth` levels down, so that it needs little native stack.
fn hash_down_to(depth: u8, value: &Value, hasher: &mut impl Hasher) {
    if let Some(text) = value.as_text() {
        hasher.write(text.as_bytes());
    } else if let Some(items) =
        value.as_list().map(|list| &list[..]).or(value.as_object().map(|o| &o.parts()[..]))
    {
        hasher.write_usize(items.len());
        items
            .iter()
            .take(if depth == 0 { 0 } else { 128 })
            .for_each(|item| hash_down_to(depth - 1, item, hasher));
    } else if let Some(word) = value.as_word() {
        hasher.write_usize(word.symbol().index());
    } else if let Some(number) = value.as_float() {
        hasher.write_u64((number + 0.0).to_bits());
    } else if matches!(value.kind(), Kind::Int | Kind::Char | Kind::Bool) {
        hasher.write_u64(value.payload());
    }
}

type Entries = IndexMap<Key, Value, FxBuildHasher>;

fn weigh(entries: &Entries) -> usize {
    entries.capacity() * (2 * size_of::<Value>() + 3 * size_of::<usize>())
}

/// Cloning is O(1). A change copies the entries first if they are shared.
#[derive(Clone)]
#[repr(transparent)]
pub struct Map(Shared<Entries>);

impl Map {
    pub fn new() -> Self {
        Self(Shared::new(Entries::default()))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn get(&self, key: &Value) -> Option<&Value> {
        self.0.get(&Key(key.clone()))
    }

    pub fn insert(&mut self, key: Value, value: Value) {
        self.0.change(|entries| entries.insert(Key(key), value), weigh);
    }

    pub fn remove(&mut self, key: &Value) {
        self.0.change(|entries| entries.shift_remove(&Key(key.clone())), weigh);
    }

    /// The key and value that came at `index`.
    pub fn entry(&self, index: usize) -> Option<(&Value, &Value)> {
        self.0.get_index(index).map(|(key, value)| (&key.0, value))
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Value, &Value)> {
        self.0.iter().map(|(key, value)| (&key.0, value))
    }
}

impl Default for Map {
    fn default() -> Self {
        Self::new()
    }
}
