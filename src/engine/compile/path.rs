//! What the compiler knows at one point of one way through a routine.

use std::ops::{Deref, DerefMut};

use crate::engine::code::bytecode::{Label, Place, Unused};
use crate::engine::code::side_exit::VirtualState;
use crate::engine::{Frame, Queue};
use crate::value::{Kind, Symbol, Word};

/// How many of the variables and containers that were used last are remembered.
const MOST_RECENT: usize = 12;

#[derive(Clone, Default)]
pub struct Path {
    pub block: Label,
    /// The frame that is being compiled, until it has taken effect.
    pub frame: Option<Frame>,
    /// The last word that it has come by.
    pub site: Option<Word>,
    pub queue: Queue,
    /// A slot counts once toward its value, however many holders are there. From the base up, a slot with none holds a
    /// scalar.
    pub state: VirtualState,
    /// Slots and cells that are known to hold a value of some kind, neither bad nor deferred.
    pub known: Vec<(Place, Kind)>,
    /// The places of values that have just been made or changed, and so are unlikely to be in any other place.
    pub unshared: Vec<Place>,
    /// The cells of variables that the innermost scope is known to have bound.
    pub owned: Vec<Place>,
    /// The variables that were read last. A value that is about to be changed may still be in one.
    pub recent_cells: Vec<(Place, Symbol)>,
    /// The places of the values that were read from containers last, each with its container's.
    pub origins: Vec<(Place, Place)>,
    /// Slots that hold operands but have no holders.
    pub scratch: Vec<Place>,
    /// Where preconditions about the stack, and about variables, are checked.
    pub stack_region: Option<usize>,
    pub variable_region: Option<usize>,
    /// The slot that the last operation has written, if that might as well have written elsewhere.
    pub fresh_result: Option<Place>,
    /// The next walk will be over a lazy range. Where that is made, and whether it includes its end.
    pub range: Option<((Label, usize), bool)>,
}

impl Deref for Path {
    type Target = VirtualState;

    fn deref(&self) -> &VirtualState {
        &self.state
    }
}

impl DerefMut for Path {
    fn deref_mut(&mut self) -> &mut VirtualState {
        &mut self.state
    }
}

pub fn note_recent<T: PartialEq>(recent: &mut Vec<T>, new: T) {
    recent.retain(|old| *old != new);
    recent.truncate(MOST_RECENT - 1);
    recent.insert(0, new);
}

impl Path {
    pub fn arguments(&self, count: usize) -> &[Place] {
        &self.items[self.items.len() - count..]
    }

    /// How many holders are at this place.
    pub fn uses(&self, place: Place) -> usize {
        self.holders().filter(|&holder| holder == place).count()
    }

    /// Moves the holders at one place to another, in the compiler's mind.
    pub fn rename(&mut self, from: Place, to: Place) {
        self.holders_mut().filter(|holder| **holder == from).for_each(|holder| *holder = to);
        let origins = self.origins.iter_mut().flat_map(|(element, container)| [element, container]);
        origins.filter(|place| **place == from).for_each(|place| *place = to);
    }

    /// Says that the top item has just been read from a container.
    pub fn note_origin(&mut self, container: Place) {
        let Some(&element) = self.state.items.last().filter(|&&element| element != container) else { return };
        self.origins.retain(|&(other, _)| other != element);
        note_recent(&mut self.origins, (element, container));
    }

    /// The containers that a value is likely to be in, the innermost first.
    pub fn containers_of(&self, element: Place) -> impl Iterator<Item = Place> {
        let origin = |element: &Place| self.origins.iter().find(|(known, _)| known == element).map(|it| it.1);
        std::iter::successors(origin(&element), origin).take(MOST_RECENT)
    }

    /// The indexes of the markers of captured closures, among what is aside. Those that have been spilt are not known.
    pub fn markers(&self) -> impl Iterator<Item = usize> {
        let is_marker = |place: Place| self.kind(place) == Some(Kind::Unbound);
        (0..self.aside.len()).filter(move |&index| is_marker(self.aside[index]))
    }

    fn used_slots(&self) -> impl Iterator<Item = i32> {
        self.holders().chain(self.scratch.iter().copied()).filter_map(Place::slot)
    }

    pub fn unused(&self) -> Unused {
        let from = self.used_slots().max().map_or(self.base, |highest| highest + 1);
        let bit = |slot: i32| 1u64.checked_shl((from - 1 - slot) as u32).unwrap_or(0);
        let all = bit(self.base - 1).wrapping_sub(1);
        Unused { from, holes: self.used_slots().fold(all, |holes, slot| holes & !bit(slot)) }
    }

    /// A slot that nothing is in: `wish` if possible.
    pub fn free_slot(&self, wish: i32) -> Place {
        let unused = self.unused();
        let mut slots = std::iter::once(wish).chain(self.base..).map(Place::Slot);
        slots.find(|&slot| unused.contains(slot)).unwrap_or(Place::Slot(unused.from))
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

    /// Whether something that can be changed in place may be there.
    pub fn may_be_changed(&self, place: Place) -> bool {
        place.constant().is_none() && !self.is_scalar(place)
    }

    pub fn learn(&mut self, place: Place, kind: Option<Kind>) {
        self.known.retain(|(known, _)| *known != place);
        self.unshared.retain(|&other| other != place);
        self.known.extend(kind.filter(|_| place.constant().is_none()).map(|kind| (place, kind)));
    }

    /// After anything that may have changed variables or scopes.
    pub fn forget_variables(&mut self) {
        self.known.retain(|(place, _)| matches!(place, Place::Slot(_)));
        self.owned.clear();
        self.recent_cells.clear();
        self.unshared.clear();
        self.variable_region = None;
    }

    /// After anything that may have changed the stack, which is settled. Its top becomes slot `top`.
    pub fn forget_stack(&mut self, top: i32) {
        self.known.retain(|(place, _)| !matches!(place, Place::Slot(_)));
        self.items.clear();
        self.unshared.clear();
        (self.state.base, self.stack_region) = (top, None);
    }

    pub fn forget_all(&mut self) {
        self.forget_variables();
        self.forget_stack(0);
    }
}
