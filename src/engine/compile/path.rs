//! What the compiler knows at one point of one way through a routine.

use super::super::bytecode::{Label, Phantom, Place};
use super::super::{Frame, Queue};
use crate::value::{Kind, Word};

#[derive(Clone)]
pub struct Path {
    pub block: Label,
    /// The frame that is being compiled, until it has taken effect.
    pub frame: Option<Frame>,
    /// The last word that it has come by.
    pub site: Option<Word>,
    pub queue: Queue,
    /// Where the top items of the stack are, from the slot `base` up. A slot holds one reference to its value,
    /// however many items are there; from `base` up, a slot with none holds a scalar.
    pub items: Vec<Place>,
    pub base: i32,
    /// Slots and cells that are known to hold a value of some kind, neither bad nor deferred.
    pub known: Vec<(Place, Kind)>,
    /// The cells of variables that the innermost scope is known to have bound.
    pub owned: Vec<Place>,
    /// Slots that hold operands but no items.
    pub scratch: Vec<Place>,
    /// Scopes that are open, but have had no need to exist yet.
    pub scopes: usize,
    pub phantoms: Vec<Phantom>,
    /// Where premises about the stack, and about variables, are checked.
    pub stack_region: Option<usize>,
    pub variable_region: Option<usize>,
    /// The slot that the last operation has written, if that might as well have written elsewhere.
    pub fresh_result: Option<Place>,
}

impl Path {
    pub fn new(queue: Queue) -> Self {
        let (items, known, owned, scratch) = Default::default();
        let (frame, stack_region, variable_region, fresh_result) = Default::default();
        Self {
            block: 0,
            frame,
            site: None,
            queue,
            items,
            base: 0,
            known,
            owned,
            scratch,
            scopes: 0,
            phantoms: Vec::new(),
            stack_region,
            variable_region,
            fresh_result,
        }
    }

    /// The slot above the top item's own.
    pub fn top(&self) -> i32 {
        self.base + self.items.len() as i32
    }

    pub fn arguments(&self, count: usize) -> &[Place] {
        &self.items[self.items.len() - count..]
    }

    /// How many items are at this place.
    pub fn uses(&self, place: Place) -> usize {
        self.items.iter().filter(|&&item| item == place).count()
    }

    pub fn first_unused_slot(&self) -> i32 {
        let above = |place: &Place| if let Place::Slot(slot) = place { Some(slot + 1) } else { None };
        self.items.iter().chain(&self.scratch).filter_map(above).max().unwrap_or(self.base)
    }

    /// A slot that nothing is in: `wish` if possible.
    pub fn free_slot(&self, wish: i32) -> Place {
        let slots = std::iter::once(wish).chain(self.base..).map(Place::Slot);
        slots
            .into_iter()
            .find(|slot| !self.items.contains(slot) && !self.scratch.contains(slot))
            .unwrap_or(Place::Slot(wish))
    }

    pub fn kind(&self, place: Place) -> Option<Kind> {
        match place.constant() {
            Some(value) => Some(value.kind()).filter(|_| !value.is_marked()),
            None => self.known.iter().find(|(known, _)| *known == place).map(|(_, kind)| *kind),
        }
    }

    pub fn is_scalar(&self, place: Place) -> bool {
        self.kind(place).is_some_and(Kind::is_scalar)
    }

    pub fn learn(&mut self, place: Place, kind: Option<Kind>) {
        self.known.retain(|(known, _)| *known != place);
        self.known.extend(kind.filter(|_| place.constant().is_none()).map(|kind| (place, kind)));
    }

    /// After anything that may have changed variables or scopes.
    pub fn forget_variables(&mut self) {
        self.known.retain(|(place, _)| matches!(place, Place::Slot(_)));
        self.owned.clear();
        self.variable_region = None;
    }

    /// After anything that may have changed the stack, which is settled. Its top becomes slot `top`.
    pub fn forget_stack(&mut self, top: i32) {
        self.known.retain(|(place, _)| !matches!(place, Place::Slot(_)));
        self.items.clear();
        (self.base, self.stack_region) = (top, None);
    }

    pub fn forget_all(&mut self) {
        self.forget_variables();
        self.forget_stack(0);
    }
}
