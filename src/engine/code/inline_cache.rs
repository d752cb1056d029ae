//! The inline cache of an instruction that reads or writes a constant key of a Map.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use crate::value::{Keys, Map, TaintSite, Value};

/// Where the key is in Maps of one shape.
pub struct Field {
    pub shape: Keys,
    pub slot: usize,
    /// If they do not have the key: the shape that adding it gives them.
    pub grown: Option<Keys>,
}

pub struct FieldCache {
    pub key: Value,
    /// Where a read finds no such key.
    site: Option<Rc<TaintSite>>,
    /// The first shapes that were met. They never change, so native code may build them in.
    fields: [OnceCell<Field>; 3],
    /// Whether the first has not always done.
    has_missed: Cell<bool>,
    is_built_in: Cell<bool>,
}

impl FieldCache {
    pub fn new(key: Value, site: Option<Rc<TaintSite>>) -> Box<Self> {
        Box::new(Self {
            key,
            site,
            fields: Default::default(),
            has_missed: Cell::new(false),
            is_built_in: Cell::new(false),
        })
    }

    /// The one case that has been met so far.
    pub fn only_field(&self) -> Option<&Field> {
        self.fields[0].get().filter(|_| !self.has_missed.get())
    }

    /// Says that native code knows only the one case. Any other is then a reason to compile the unit again.
    pub fn note_built_in(&self) {
        self.is_built_in.set(true);
    }

    #[inline(always)]
    fn find(&self, map: &Map) -> Option<&Field> {
        let mut fields = self.fields.iter().map_while(OnceCell::get);
        fields.find(|field| field.shape.identity() == map.keys().identity())
    }

    fn remember(&self, field: Option<Field>) {
        self.has_missed.set(field.is_none() || self.fields[0].get().is_some());
        if let Some((field, cell)) = field.zip(self.fields.iter().find(|cell| cell.get().is_none())) {
            cell.get_or_init(|| field);
        }
    }

    /// Gives `none` for a key that is not there; and `None` if the instruction is to fail.
    #[inline(always)]
    pub fn get(&self, map: &Map) -> Option<Value> {
        match self.find(map) {
            Some(field) => map.value_at(field.slot),
            None => self.look_up(map),
        }
    }

    #[inline(never)]
    fn look_up(&self, map: &Map) -> Option<Value> {
        (!self.is_built_in.get()).then_some(())?;
        let slot = map.slot_of(&self.key);
        let field = |slot| Field { shape: map.keys().clone(), slot, grown: None };
        self.remember(slot.filter(|_| map.keys().is_shape()).map(field));
        slot.map_or_else(|| Some(self.site.as_ref()?.missing_key(map, &self.key)), |slot| map.value_at(slot))
    }

    /// If it fails, nothing has changed.
    #[inline(always)]
    pub fn put(&self, map: &mut Map, value: Value) -> Option<()> {
        match self.find(map) {
            Some(Field { grown: Some(grown), .. }) => map.add_field(grown.clone(), value),
            Some(field) => map.set_at(field.slot, value),
            None => return self.put_slowly(map, value),
        }
        Some(())
    }

    #[inline(never)]
    fn put_slowly(&self, map: &mut Map, value: Value) -> Option<()> {
        let shape = map.keys().is_shape().then(|| map.keys().clone());
        map.put(&self.key, value).ok()?;
        self.remember(shape.filter(|_| map.keys().is_shape()).and_then(|shape| {
            let grown = (shape.identity() != map.keys().identity()).then(|| map.keys().clone());
            Some(Field { shape, slot: map.slot_of(&self.key)?, grown })
        }));
        Some(())
    }
}
