//! The keys of a Map that is used as a record.
//!
//! Maps that got the same few Strings as keys, in the same order, have the very same shape. So compiled code finds a
//! field by comparing one address with the one that it has met before.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::{Rc, Weak};

use super::key::{Digest, Key};
use super::seed::Seeded;
use super::{Keys, Lookup};
use crate::value::budget::{self, Weight};

/// With more keys a Map is taken for a dictionary. Each new shape copies its keys, and finds one by trying them all.
const MOST_KEYS: usize = 24;
/// What a shape costs besides its keys, roughly.
const BYTES_PER_SHAPE: usize = 160;

/// A shape, by its identity, and the key that is added to it.
type Transition = (usize, Digest);

thread_local! {
    /// Leads to every shape that is alive.
    static TRANSITIONS: RefCell<HashMap<Transition, Weak<Lookup>, Seeded>> = RefCell::default();
}

pub struct Shape {
    pub keys: Box<[Key]>,
    /// The shape without the last key, which the next such Map will go through as well.
    parent: Keys,
    transition: Transition,
    /// How many keys the newest shape that starts with these has.
    likely_len: Cell<usize>,
    _weight: Weight,
}

impl Keys {
    fn shape(&self) -> Option<&Shape> {
        if let Some(Lookup::Shape(shape)) = self.0.as_deref() { Some(shape) } else { None }
    }

    /// None for a table.
    pub(super) fn shape_keys(&self) -> &[Key] {
        self.shape().map_or(&[], |shape| &shape.keys)
    }

    /// How many keys a Map of this shape is likely to get.
    pub(super) fn likely_len(&self) -> usize {
        self.shape().map_or(0, |shape| shape.likely_len.get())
    }

    /// The shape with one more key, unless these are too many or are a table.
    pub(super) fn shape_with(&self, key: &Key) -> Option<Self> {
        if !self.is_shape() || self.shape_keys().len() == MOST_KEYS {
            return None;
        }
        // Interpreters share no shapes, since each pays for its own.
        let transition = (if self.0.is_some() { self.identity() } else { budget::account() }, key.digest);
        let known = TRANSITIONS.try_with(|all| all.borrow().get(&transition).and_then(Weak::upgrade)).ok()?;
        if known.is_some() {
            return Some(Self(known)).filter(|known| known.find(key.digest, &key.value).is_some());
        }
        let keys: Box<[Key]> = self.shape_keys().iter().chain([key]).cloned().collect();
        std::iter::successors(self.shape(), |shape| shape.parent.shape())
            .for_each(|shape| shape.likely_len.set(keys.len()));
        let (likely_len, _weight) = (keys.len().into(), Weight::new(BYTES_PER_SHAPE + size_of_val(&*keys)));
        let shape =
            Rc::new(Lookup::Shape(Shape { keys, parent: self.clone(), transition, likely_len, _weight }));
        TRANSITIONS.with_borrow_mut(|all| all.insert(transition, Rc::downgrade(&shape)));
        Some(Self(Some(shape)))
    }
}

impl Drop for Shape {
    fn drop(&mut self) {
        let _ = TRANSITIONS.try_with(|all| {
            let mut all = all.borrow_mut();
            all.remove(&self.transition);
            if all.is_empty() || all.capacity() > 8 * all.len() + 1024 {
                all.shrink_to_fit();
            }
        });
    }
}
