//! What is known, at one point of a program, of its stack and of the variables `a` to `z`.
//!
//! Knowledge errs only towards vagueness: a slot's kinds include every kind that a run could put there.

use crate::value::{Kinds, Value};

/// Deeper items are forgotten, so that copying a state costs a constant.
const MAX_SLOTS: usize = 64;

#[derive(Clone)]
pub struct Slot {
    pub kinds: Kinds,
    /// The literal that it holds.
    pub value: Option<Value>,
}

impl Slot {
    pub const ANY: Self = Self::of(Kinds::ANY);

    pub const fn of(kinds: Kinds) -> Self {
        Self { kinds, value: None }
    }

    pub fn literal(value: &Value) -> Self {
        Self { kinds: Kinds::of(value.kind()), value: Some(value.clone().with_deferred(false)) }
    }

    pub fn or(&self, other: &Self) -> Self {
        let same = self
            .value
            .as_ref()
            .filter(|ours| other.value.as_ref().is_some_and(|theirs| ours.is_same(theirs)));
        Self { kinds: self.kinds | other.kinds, value: same.cloned() }
    }

    pub fn as_int(&self) -> Option<i64> {
        self.value.as_ref()?.as_int()
    }

    pub fn as_bool(&self) -> Option<bool> {
        self.value.as_ref()?.as_bool()
    }
}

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
    variables: Vec<(u8, Slot)>,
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
    pub fn on(base: Base) -> Self {
        Self { slots: Vec::new(), base, borrowed: 0, needed: 0, variables: Vec::new(), is_live: true }
    }

    /// The state in which code starts that is given arguments of these kinds.
    pub fn given(arguments: &[Kinds]) -> Self {
        Self { slots: arguments.iter().copied().map(Slot::of).collect(), ..Self::on(Base::Caller) }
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
            self.borrowed += count;
            self.slots.splice(..0, std::iter::repeat_n(Slot::ANY, count));
        }
    }

    /// Whether it has grown past what is kept, or an error has drawn on a base that holds nothing.
    pub fn needs_trimming(&self) -> bool {
        self.slots.len().max(self.borrowed) > MAX_SLOTS || self.base == Base::Nothing && self.borrowed > 0
    }

    /// Keeps the top slots, and puts `base` for the rest.
    pub fn trim(&mut self, base: Base) {
        self.slots.drain(..self.slots.len().saturating_sub(MAX_SLOTS / 2));
        (self.base, self.borrowed, self.needed) = (base, 0, 0);
    }

    pub fn clear(&mut self, base: Base) {
        self.slots.clear();
        self.trim(base);
    }

    /// Forgets every type.
    pub fn blur(&mut self) {
        self.slots.fill(Slot::ANY);
        self.forget_variables();
    }

    pub fn variable(&self, letter: u8) -> Slot {
        self.variables.iter().find(|(name, _)| *name == letter).map_or(Slot::ANY, |(_, slot)| slot.clone())
    }

    pub fn set_variable(&mut self, letter: u8, slot: Slot) {
        self.variables.retain(|(name, _)| *name != letter);
        self.variables.push((letter, slot));
    }

    pub fn forget_variables(&mut self) {
        self.variables.clear();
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
        if !self.is_live || !other.is_live {
            return if other.is_live {
                *self = other
            };
        }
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
        self.variables.iter_mut().for_each(|(letter, slot)| *slot = slot.or(&other.variable(*letter)));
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
