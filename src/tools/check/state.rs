//! What is known, at one point of a program, of its stack and of its local variables.

use std::rc::Rc;

use super::graph::Point;
use super::letters::Letters;
use super::slot::{Closure, Slot};
use super::variables::{Variable, Variables};
use crate::value::{Kinds, Word};

/// Deeper items and older variables are forgotten, so that copying a state costs a constant.
const MAX_SLOTS: usize = 64;

/// What lies under the known slots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Base {
    Nothing,
    /// The stack of whatever runs the code at hand.
    Caller,
    /// What some step left that could not be followed. Two states with the same number have the same unknown.
    Lost(u64),
}

#[derive(Clone)]
pub struct State {
    slots: Vec<Slot>,
    pub base: Base,
    /// How many items have been drawn from the base on some path, and on every path.
    borrowed: usize,
    needed: usize,
    /// How many arguments were declared, if the base is the stack on which a definition was called.
    arguments: Option<usize>,
    variables: Vec<(Variable, Slot)>,
    /// The letters that the code at hand has set on some path.
    pub assigned: Letters,
    /// A block that has been stored, with nothing since that could have run it, and whether a letter took it.
    pub stored_code: Option<(Rc<Closure>, bool)>,
    /// A query whose copy of its argument was on the stack when a collection was unpacked over it.
    pub buried_leftover: Option<Word>,
    pub point: Point,
    /// False after a jump.
    pub is_live: bool,
}

/// What a piece of code does to the stack.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Effect {
    Known {
        takes: usize,
        /// How many of those it takes on every path.
        needs: usize,
        gives: Vec<Kinds>,
    },
    NeverReturns,
    Unknown,
}

impl State {
    pub fn on(base: Base, point: Point) -> Self {
        let (slots, variables, assigned) = Default::default();
        let (borrowed, needed, arguments, stored_code, buried_leftover) = (0, 0, None, None, None);
        Self {
            slots,
            base,
            borrowed,
            needed,
            arguments,
            variables,
            assigned,
            stored_code,
            buried_leftover,
            point,
            is_live: true,
        }
    }

    /// The state in which a definition starts.
    pub fn given(arguments: &[Kinds]) -> Self {
        let slots = arguments.iter().zip((0..arguments.len()).rev());
        let slots = slots.map(|(kinds, depth)| Slot::argument(*kinds, depth)).collect();
        Self { slots, arguments: Some(arguments.len()), ..Self::on(Base::Caller, Point::default()) }
    }

    /// The same, but with the stack out of sight: what a round of a loop starts with.
    pub fn with_hidden_stack(&self) -> Self {
        Self {
            variables: self.variables.clone(),
            assigned: self.assigned,
            ..Self::on(Base::Caller, self.point)
        }
    }

    /// The effect of the code that has led here from [`State::given`].
    pub fn effect(&self, arguments: usize) -> Effect {
        match self.base {
            _ if !self.is_live => Effect::NeverReturns,
            Base::Caller => Effect::Known {
                takes: arguments + self.borrowed,
                needs: arguments + self.needed,
                gives: self.slots.iter().map(|slot| slot.kinds).collect(),
            },
            Base::Nothing | Base::Lost(_) => Effect::Unknown,
        }
    }

    /// How many items there are, if that is known.
    pub fn depth(&self) -> Option<usize> {
        (self.base == Base::Nothing).then_some(self.slots.len())
    }

    /// The depth, counted from the top of the base as it was at first.
    pub fn height(&self) -> isize {
        self.slots.len() as isize - self.borrowed as isize
    }

    /// Those that are known, the top last.
    pub fn slots(&self) -> &[Slot] {
        &self.slots
    }

    pub fn slots_mut(&mut self) -> &mut [Slot] {
        &mut self.slots
    }

    /// How many items of the base the code may have touched.
    pub fn borrowed(&self) -> usize {
        self.borrowed
    }

    pub fn is_short_of(&self, count: usize) -> bool {
        self.depth().is_some_and(|depth| depth < count)
    }

    pub fn push(&mut self, slot: Slot) {
        self.slots.push(slot);
    }

    pub fn extend(&mut self, slots: impl IntoIterator<Item = Slot>) {
        self.slots.extend(slots);
    }

    /// Pops `count` slots, the deepest first. On every path `needs` of them are really used.
    pub fn take_at_most(&mut self, count: usize, needs: usize) -> Vec<Slot> {
        if needs > self.slots.len() {
            self.needed = self.needed.max(self.borrowed + needs - self.slots.len());
        }
        self.borrow(count.saturating_sub(self.slots.len()));
        self.slots.split_off(self.slots.len() - count)
    }

    pub fn take(&mut self, count: usize) -> Vec<Slot> {
        self.take_at_most(count, count)
    }

    pub fn pop(&mut self) -> Slot {
        self.take(1).pop().unwrap_or(Slot::ANY)
    }

    fn borrow(&mut self, count: usize) {
        if count > 0 {
            let below = self.arguments.map(|declared| declared + self.borrowed);
            let slot = |depth| below.map_or(Slot::ANY, |below| Slot::argument(Kinds::ANY, below + depth));
            self.slots.splice(..0, (0..count).rev().map(slot));
            self.borrowed += count;
        }
    }

    /// Whether it has grown past what is kept, or an error has drawn on a base that holds nothing.
    pub fn needs_trimming(&self) -> bool {
        self.slots.len().max(self.borrowed) > MAX_SLOTS || self.base == Base::Nothing && self.borrowed > 0
    }

    /// Keeps the top slots, and puts `base` for the rest.
    pub fn trim(&mut self, base: Base) {
        self.slots.drain(..self.slots.len().saturating_sub(MAX_SLOTS / 2));
        (self.base, self.borrowed, self.needed, self.arguments) = (base, 0, 0, None);
    }

    pub fn clear(&mut self, base: Base) {
        self.slots.clear();
        self.trim(base);
    }

    /// Forgets every type.
    pub fn blur(&mut self) {
        self.every_slot().for_each(|slot| *slot = slot.blurred());
    }

    /// On the stack and in variables.
    pub fn every_slot(&mut self) -> impl Iterator<Item = &mut Slot> {
        self.slots.iter_mut().chain(self.variables.iter_mut().map(|(_, slot)| slot))
    }

    pub fn variable(&self, variable: Variable) -> Option<&Slot> {
        self.variables.iter().find(|(each, _)| *each == variable).map(|(_, slot)| slot)
    }

    /// The letters that hold the same value as `slot`.
    pub fn holders(&self, slot: &Slot) -> Letters {
        let holding = self.variables.iter().filter(|(_, held)| held.is_same(slot));
        holding.filter_map(|(variable, _)| variable.letter()).collect()
    }

    pub fn set_variable(&mut self, variable: Variable, slot: Slot) {
        self.variables.retain(|(each, _)| *each != variable);
        self.variables.drain(..self.variables.len().saturating_sub(MAX_SLOTS));
        self.variables.push((variable, slot));
    }

    pub fn forget(&mut self, changed: Variables) {
        self.variables.retain(|(variable, _)| !changed.has(*variable));
    }

    /// For variables that a loop sets. A fraction that one starts with is still there in the first round.
    pub fn keep_only_fractions(&mut self, changed: Variables) {
        for (_, slot) in self.variables.iter_mut().filter(|(variable, _)| changed.has(*variable)) {
            *slot = Slot { fraction: slot.fraction, ..Slot::ANY };
        }
    }

    /// For variables that unseen code could change, and most likely does not. The evidence for warnings stays.
    pub fn doubt(&mut self, volatile: Variables) {
        for (_, slot) in self.variables.iter_mut().filter(|(variable, _)| volatile.has(*variable)) {
            *slot = Slot { identity: slot.identity, closure: slot.code(), ..Slot::ANY };
        }
    }

    /// Goes on from where `other` is, but with this stack.
    pub fn take_variables_of(&mut self, other: Self) {
        (self.variables, self.assigned) = (other.variables, other.assigned);
        (self.point, self.is_live) = (other.point, other.is_live);
    }

    /// Puts the stack of a scope that closes on top of this one. `lost` stands for what is not known of it.
    pub fn absorb(&mut self, scope: Self, lost: Base) {
        if scope.depth().is_none() {
            self.clear(lost);
        }
        self.slots.extend(scope.slots);
        self.is_live = scope.is_live;
    }

    /// Widens this state to cover another path too. If their depths differ, it rests on `lost` from now on.
    pub fn join(&mut self, mut other: Self, lost: Base) {
        if self.base == other.base && self.height() == other.height() {
            self.borrow(other.borrowed.saturating_sub(self.borrowed));
            other.borrow(self.borrowed - other.borrowed);
            self.needed = self.needed.min(other.needed);
        } else {
            self.slots.drain(..self.slots.len().saturating_sub(other.slots.len()));
            self.trim(lost);
        }
        self.slots
            .iter_mut()
            .rev()
            .zip(other.slots.iter().rev())
            .for_each(|(ours, theirs)| *ours = ours.or(theirs));
        self.variables.retain_mut(|(variable, ours)| {
            other.variable(*variable).map(|theirs| *ours = ours.or(theirs)).is_some()
        });
        self.assigned |= other.assigned;
        self.stored_code = self.stored_code.take().or(other.stored_code);
    }
}

impl Effect {
    /// The effect of doing one or the other.
    pub fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::NeverReturns, effect) | (effect, Self::NeverReturns) => effect,
            (
                Self::Known { takes, needs, gives },
                Self::Known { takes: others, needs: least, gives: theirs },
            ) if takes + theirs.len() == others + gives.len() => {
                // What one takes and the other leaves alone, the other gives back unseen.
                let padded = |gives: Vec<Kinds>, taken| {
                    std::iter::repeat_n(Kinds::ANY, takes.max(others) - taken).chain(gives)
                };
                let gives =
                    padded(gives, takes).zip(padded(theirs, others)).map(|(ours, theirs)| ours | theirs);
                Self::Known { takes: takes.max(others), needs: needs.min(least), gives: gives.collect() }
            }
            _ => Self::Unknown,
        }
    }
}
