//! What the second pass gathers: about the code at hand, and about the whole program.

use rustc_hash::{FxHashMap, FxHashSet};

use super::finding::Finding;
use super::graph::{Graph, Point};
use super::letters::Letters;
use super::line_ends::LineEnds;
use super::slot::{Identity, Slot};
use super::state::Effect;
use crate::source::Span;
use crate::tools::check::evidence::{Leftover, Lists};
use crate::value::Word;

/// What belongs to the main program, or to the one definition that is being gone through.
#[derive(Default)]
pub struct Context {
    /// The index of the declaration.
    pub owner: Option<usize>,
    pub findings: Vec<Finding>,
    pub graph: Graph,
    pub line_ends: LineEnds,
    pub argument_uses: Vec<(Identity, ArgumentUse)>,
    pub leftovers: Vec<Leftover>,
    /// The code may be data, or a branch that is never taken, so its errors are only warnings.
    pub is_doubtful: bool,
    /// A type or the depth has been asked for, so the next branch may be guarded in a way that is not followed.
    pub has_probed: bool,
    pub has_ever_probed: bool,
    /// Each `break` and `continue` that has yet to meet its loop.
    pub jumps: Vec<Jump>,
    pub has_exited: bool,
    /// The effect that a call of the definition by itself is supposed to have.
    pub supposed: Option<Effect>,
    pub has_recursed: bool,
}

/// What the pass learns besides its findings. Lists and words are named by their addresses.
#[derive(Default)]
pub struct Facts {
    /// By the index of the declaration. While it is being worked out, an effect is unknown.
    pub definitions: FxHashMap<usize, Behaviour>,
    /// That of each declaration, callees first, and last that of the main program.
    pub graphs: Vec<(Option<usize>, Graph)>,
    /// The letters through which a word hands a value to another, or takes one.
    pub shared_letters: Letters,
    pub line_ends: LineEnds,
    /// What the variables hold that are made once and never set, by their symbols.
    pub constants: FxHashMap<usize, Slot>,
    pub lists: Lists,
    pub quoted_names: Vec<Span>,
    /// Lists whose end no word can pass.
    pub sealed: FxHashSet<usize>,
    /// Lists that a built-in takes as data.
    pub data: FxHashSet<usize>,
    /// Words that evaluate a block which a word moves out of.
    pub leaky: FxHashSet<usize>,
    /// Unknown words that get run, each with the declaration that it is in.
    pub unknown: FxHashMap<usize, Option<usize>>,
    /// The symbols that each declaration, or the main program, calls.
    pub calls: FxHashMap<Option<usize>, FxHashSet<usize>>,
    pub visits: FxHashMap<usize, u8>,
}

/// A `break` or a `continue`.
pub struct Jump {
    pub is_break: bool,
    pub from: Point,
    /// The stack is as the round found it.
    pub is_level: bool,
}

/// What a caller needs to know of a definition.
pub struct Behaviour {
    pub effect: Effect,
    /// What it leaves, in more detail than the effect has. Empty if it is recursive.
    pub results: Vec<Slot>,
    pub argument_uses: Vec<(Identity, ArgumentUse)>,
    /// The letters of its caller that it may set itself.
    pub assigns: Letters,
    /// See [`Context::has_probed`].
    pub may_probe: bool,
}

/// Something done with an argument, or with a letter of the caller, that is a mistake for some values.
#[derive(Clone)]
pub enum ArgumentUse {
    /// This word cuts off its fraction.
    Truncated(Word),
    /// This `each` or `map` is given it.
    Walked(Word),
    /// It is evaluated inside a scope, where the caller's letters are hidden.
    RunInScope,
}

impl Behaviour {
    pub const UNKNOWN: Self = Self {
        effect: Effect::Unknown,
        results: Vec::new(),
        argument_uses: Vec::new(),
        assigns: Letters::NONE,
        may_probe: true,
    };
}
