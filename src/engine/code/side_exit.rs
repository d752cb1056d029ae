//! Side exits: all that the step tier needs to take over from an instruction that fails.

use super::bytecode::Place;
use crate::engine::Frame;
use crate::engine::feedback::pipeline::Failure;
use crate::value::{Kind, Symbol, Word};

/// How to go on in the step tier.
pub struct SideExit {
    /// What is still to run, from the front on.
    pub frames: Vec<Frame>,
    /// `None` if the machine has it all already.
    pub state: Option<VirtualState>,
    /// The word to report a fault at.
    pub site: Option<Word>,
    pub deopt: Deopt,
    /// In a transaction, the rest describes the state before that.
    pub rollback: Option<Box<Rollback>>,
}

/// What a side exit does first, to make it as if its transaction had not begun.
pub struct Rollback {
    /// The cells of variables, each with the place of the value that it had.
    pub restored: Vec<(Place, Place)>,
    /// The slots of the work in progress.
    pub abandoned: Vec<Place>,
    pub pipeline: Option<Failure>,
}

/// The part of the machine's state that compiled code keeps in places of its own choosing.
#[derive(Clone, Default)]
pub struct VirtualState {
    /// Where the top items of the stack are, from the slot `base` up. Those under it are in their own slots.
    pub items: Vec<Place>,
    pub base: i32,
    /// The top of the second stack.
    pub aside: Vec<Place>,
    /// The outermost first.
    pub enclosures: Vec<Enclosure>,
    pub locals: Vec<Local>,
    /// Scopes with no stack of their own, in which nothing has been bound.
    pub empty_scopes: usize,
}

/// A stretch of the stack, from the height `bottom` up, of which the machine knows nothing yet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Enclosure {
    /// The address of the word that began it.
    pub site: usize,
    pub bottom: i32,
    pub purpose: Purpose,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// A scope, with a stack of its own.
    Scope,
    /// What lies above an [`Aside::Mark`](crate::engine::Aside::Mark). In place of its height, the item of `aside` at `index`
    /// is `nil` or, once a loop has begun, a collection of the lowest items: they need not be on the stack.
    Gathering { kind: Kind, index: usize },
    /// A transaction, or the code of one word of a fused pipeline. No exit has one.
    Isolation,
}

impl Enclosure {
    /// The index of what it has gathered, if it is a gathering.
    pub fn gathered(&self) -> Option<usize> {
        if let Purpose::Gathering { index, .. } = self.purpose { Some(index) } else { None }
    }
}

/// A variable of a virtual scope.
#[derive(Clone)]
pub struct Local {
    /// The scope's index among the enclosures.
    pub scope: usize,
    pub name: Symbol,
    pub place: Place,
}

impl VirtualState {
    /// The height of the stack: the slot above the top item's own.
    pub fn top(&self) -> i32 {
        self.base + self.items.len() as i32
    }

    /// Whether the gathering with this index has a collection yet.
    pub fn has_gathered(&self, index: usize) -> bool {
        self.aside.get(index).is_some_and(|place| place.constant().is_none())
    }

    /// The place of everything that holds a value.
    pub fn holders(&self) -> impl Iterator<Item = Place> {
        self.items.iter().chain(&self.aside).chain(self.locals.iter().map(|local| &local.place)).copied()
    }

    /// In the same order.
    pub fn holders_mut(&mut self) -> impl Iterator<Item = &mut Place> {
        self.items
            .iter_mut()
            .chain(&mut self.aside)
            .chain(self.locals.iter_mut().map(|local| &mut local.place))
    }

    /// The places of the items from the height `bottom` up.
    pub fn items_from(&self, bottom: i32) -> impl Iterator<Item = Place> {
        let skipped = (bottom - self.base).max(0) as usize;
        (bottom..self.base).map(Place::Slot).chain(self.items.iter().skip(skipped).copied())
    }
}

/// Why taking a side exit deoptimises the unit, which is then compiled again.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Deopt {
    None,
    /// A guard for the site has failed.
    GuardFailed,
    /// A precondition was checked before it was needed, and did not hold.
    HoistedTooFar,
}
