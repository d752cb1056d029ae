//! The two ways in which compiled code calls a routine.
//!
//! An *open* call lets the callee do anything, so the caller first makes all of its state real. A *sealed* call is for a
//! callee whose code always has the same effect on the stack, and touches nothing else but some known variables. The
//! caller then keeps its scopes and loops in slots, as a Lua function keeps its locals. That is a promise about the
//! compiled code only: whenever that leaves to the step tier, the state of all sealed callers is made real.

use super::bytecode::Place;

/// A routine that takes more items than this is called openly.
const MOST_TAKEN: i32 = 12;

/// How many items it takes from the stack, and how many it leaves in their place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Effect {
    pub takes: i32,
    pub gives: i32,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Signature {
    pub effect: Effect,
    /// The variables that it, or what it calls, may read or write. In order.
    pub cells: Vec<Place>,
    /// Whether some of those are per-scope names, which it expects the caller's scope to have.
    pub uses_letters: bool,
}

/// What is known only ever grows, from the first of these to the last.
#[derive(Clone, Default, PartialEq, Eq)]
pub enum Convention {
    #[default]
    Unknown,
    /// It is being compiled, and no way through it has been found yet.
    Pending,
    Sealed(Signature),
    Open,
}

impl Convention {
    /// One that fits the code of both.
    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::Unknown | Self::Pending, only) | (only, Self::Unknown | Self::Pending) => only,
            (Self::Sealed(mut this), Self::Sealed(other)) => {
                let [growth, other_growth] =
                    [this.effect, other.effect].map(|effect| effect.gives - effect.takes);
                let takes = this.effect.takes.max(other.effect.takes);
                this.effect = Effect { takes, gives: takes + growth };
                this.cells.extend(other.cells);
                this.cells.sort_unstable();
                this.cells.dedup();
                this.uses_letters |= other.uses_letters;
                if growth == other_growth && takes <= MOST_TAKEN { Self::Sealed(this) } else { Self::Open }
            }
            _ => Self::Open,
        }
    }

    pub fn effect(&self) -> Option<Effect> {
        if let Self::Sealed(signature) = self { Some(signature.effect) } else { None }
    }
}
