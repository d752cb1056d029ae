//! A dictionary that keeps the order in which its keys came.
//!
//! A Map is an array of values, and beside it the [`Keys`] that say which *slot* of the array each key has. A few
//! Strings are kept as a [`Shape`], which all Maps with those keys share. Any other keys are in a hash [`Table`].

mod key;
mod seed;
mod shape;
mod table;

use std::borrow::Cow;
use std::rc::Rc;

use super::array::Persistent;
use super::budget::Abort;
use super::{Kind, Value};
use key::{Digest, Key};
pub(super) use seed::Seeded;
use shape::Shape;
use table::Table;

/// Nothing changes keys that are shared. So whoever holds a Map's keys, and meets the same again, knows the slots.
#[derive(Clone, Default)]
#[repr(transparent)]
pub struct Keys(Option<Rc<Lookup>>);

enum Lookup {
    Shape(Shape),
    Table(Table),
}

impl Keys {
    /// The word that native code finds in the header of a Map with these keys.
    #[inline(always)]
    pub fn identity(&self) -> usize {
        // SAFETY: an `Option<Rc>` is one pointer, of which this reads only the address.
        unsafe { std::ptr::from_ref(self).cast::<*const ()>().read() }.addr()
    }

    /// Whether other Maps with the same keys are likely to have these very ones.
    #[inline(always)]
    pub fn is_shape(&self) -> bool {
        self.table().is_none()
    }

    #[inline(always)]
    fn table(&self) -> Option<&Table> {
        if let Some(Lookup::Table(table)) = self.0.as_deref() { Some(table) } else { None }
    }

    #[inline(always)]
    fn find(&self, digest: Digest, key: &Value) -> Option<usize> {
        match self.0.as_deref()? {
            Lookup::Shape(shape) => shape.keys.iter().position(|known| known.is(digest, key)),
            Lookup::Table(table) => table.find(digest, key),
        }
    }

    /// The keys as a table that nothing else holds.
    #[inline]
    fn table_mut(&mut self) -> &mut Table {
        let is_ready = matches!(self.0.as_mut().and_then(Rc::get_mut), Some(Lookup::Table(_)));
        if !is_ready {
            let table = self.table().cloned().unwrap_or_else(|| Table::of(self.shape_keys().iter().cloned()));
            self.0 = Some(Rc::new(Lookup::Table(table)));
        }
        match self.0.as_mut().and_then(Rc::get_mut) {
            Some(Lookup::Table(table)) => table,
            _ => unreachable!("it has just been made so"),
        }
    }
}

/// Costs as for [`List`](super::List): a change is O(1) while the Map has one holder, and O(log n) at worst.
#[derive(Clone, Default)]
#[repr(transparent)]
pub struct Map(Persistent<Value, Keys>);

impl Map {
    pub fn new() -> Self {
        Self::default()
    }

    #[inline(always)]
    pub fn keys(&self) -> &Keys {
        self.0.notes()
    }

    /// The keys of a shape are Strings, and so hold nothing further.
    #[inline(always)]
    pub(super) fn free_if_shallow(self) -> Result<(), Self> {
        if self.keys().is_shape() {
            self.0.free_if_shallow(|value| value.holders() == 0).map_err(Self)
        } else {
            Err(self)
        }
    }

    pub fn len(&self) -> usize {
        self.0.len() - self.keys().table().map_or(0, |table| table.holes)
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn slot_of(&self, key: &Value) -> Option<usize> {
        self.keys().find(Digest::of(key), key)
    }

    #[inline(always)]
    pub fn value_at(&self, slot: usize) -> Option<Value> {
        self.0.item(slot).map(Cow::into_owned)
    }

    /// The slot is one of a key.
    #[inline(always)]
    pub fn set_at(&mut self, slot: usize, value: Value) {
        self.0.set(slot, value);
    }

    /// The values by slot, unless it shares them with a Map that is not the very same.
    #[inline]
    pub fn own_values(&self) -> Option<&[Value]> {
        self.0.own_items()
    }

    /// The values by slot, if they can be changed in place just as they are.
    pub fn unshared_values(&mut self) -> Option<&mut [Value]> {
        self.0.is_unshared().then(|| self.0.items_mut())
    }

    #[inline]
    pub fn get(&self, key: &Value) -> Option<Value> {
        self.value_at(self.slot_of(key)?)
    }

    /// As [`get`](Self::get), for one who goes over the whole Map.
    pub fn get_in_row(&self, key: &Value) -> Option<&Value> {
        self.0.get(self.slot_of(key)?)
    }

    /// A new key comes last. If that fails, nothing has changed.
    #[inline]
    pub fn put(&mut self, key: &Value, value: Value) -> Result<(), Abort> {
        let digest = Digest::of(key);
        match self.keys().find(digest, key) {
            Some(slot) => self.set_at(slot, value),
            None => self.add(Key { digest, value: key.clone() }, value)?,
        }
        Ok(())
    }

    /// Changes the value of a key, in place if it can. That of a new key starts as `nil`.
    #[inline]
    pub fn update(&mut self, key: Value, change: impl FnOnce(&mut Value)) -> Result<(), Abort> {
        let slot = self.slot_of(&key);
        if let Some((slot, values)) = slot.zip(self.unshared_values()) {
            change(&mut values[slot]);
            return Ok(());
        }
        let mut value = slot.and_then(|slot| self.value_at(slot)).unwrap_or_default();
        change(&mut value);
        self.put(&key, value)
    }

    fn add(&mut self, key: Key, value: Value) -> Result<(), Abort> {
        if let Some(shape) = key.value.is_plain(Kind::Text).then(|| self.keys().shape_with(&key)).flatten() {
            self.add_field(shape, value);
            return Ok(());
        }
        self.keys().table().map_or(Ok(()), Table::afford_one)?;
        self.0.push(value);
        self.0.notes_mut().table_mut().push(key);
        Ok(())
    }

    /// Adds the last key of `shape`, whose others are those that the Map has.
    #[inline]
    pub fn add_field(&mut self, shape: Keys, value: Value) {
        self.0.reserve(if self.0.is_unshared() {
            1
        } else {
            shape.likely_len().saturating_sub(self.0.len())
        });
        self.0.push(value);
        *self.0.notes_mut() = shape;
    }

    /// Closing the gap would cost as much as the entries after it. So a removal leaves a hole, and the holes are swept
    /// out once they outnumber the entries.
    pub fn remove(&mut self, key: &Value) {
        let Some(slot) = self.slot_of(key) else { return };
        self.0.set(slot, Value::NIL);
        if self.0.notes_mut().table_mut().remove(slot) {
            let (mut values, mut table) =
                (Persistent::with_room(self.len(), Keys::default()), Table::default());
            for (key, value) in self.iter() {
                table.push(Key { digest: Digest::of(key), value: key.clone() });
                values.push(value.clone());
            }
            *values.notes_mut() = Keys(Some(Rc::new(Lookup::Table(table))));
            self.0 = values;
        }
    }

    /// The first entry in a slot from `start` on, and that slot's number.
    pub fn entry_from(&self, start: usize) -> Option<(usize, &Value, &Value)> {
        let (slot, key) = match self.keys().table() {
            Some(table) => table.key_from(start)?,
            None => (start, self.keys().shape_keys().get(start)?),
        };
        Some((slot, &key.value, &self.0[slot]))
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

#[cfg(test)]
mod tests;
