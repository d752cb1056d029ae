//! What a pattern is translated into, and where a machine keeps that.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::engine::{Checkpoint, Frame};
use crate::lang::xy::pattern::helpers::Helpers;
use crate::lang::xy::pattern::names::{Names, Scope};
use crate::value::budget::Weight;
use crate::value::{List, Value, Word};

pub struct Plan {
    /// What replaces the pattern on the queue.
    pub frames: Vec<Frame>,
    /// Whether `_x` is a checkpoint of the stack.
    pub has_checkpoint: bool,
}

pub(super) struct Known {
    /// From `{` to `}`.
    pub pattern: List,
    pub plan: Option<Rc<Plan>>,
}

/// What plans refer to by number.
#[derive(Default)]
pub struct Parts {
    pub pieces: Vec<Rc<Piece>>,
    pub lambdas: Vec<Rc<Lambda>>,
}

pub struct Plans {
    /// By the address of the `{`, which the pattern keeps alive.
    pub(super) known: FxHashMap<usize, Known>,
    pub(super) parts: Parts,
    /// One for each `_x` that is waiting on the queue, the frontmost last.
    pub(super) checkpoints: Vec<Checkpoint>,
    pub(super) helpers: Helpers,
    pub(super) weight: Weight,
}

impl Plans {
    pub fn new() -> Self {
        let (known, parts, checkpoints, weight) = Default::default();
        Self { known, parts, checkpoints, helpers: Helpers::new(), weight }
    }
}

/// A stretch of code that mentions names.
pub struct Piece {
    pub text: List,
    pub scope: Rc<Scope>,
    /// The names that are needed from its start on, and from its end on. No other value is held, so that a call
    /// at the end of a pattern takes no memory, and a list that is used for the last time can be changed in place.
    pub before: Names,
    pub after: Names,
    pub frames: Vec<Frame>,
    /// The word that the frames make closures for, which is right only while that is the prelude's.
    pub combinator: Option<Word>,
}

/// The item for a piece: its number, with a mark that no value of XY has.
pub fn piece_item(index: usize) -> Value {
    Value::from(index).with_deferred(true)
}

#[inline]
pub fn is_piece(item: &Value) -> bool {
    item.is_deferred()
}

/// What the closures of one written list have in common.
pub struct Lambda {
    pub text: List,
    pub scope: Rc<Scope>,
    /// The names that are set aside where the list is written, and those of them that it mentions.
    pub live: Names,
    pub captured: Names,
    /// It finds the captured values set aside, and lets go of them.
    pub code: List,
}
