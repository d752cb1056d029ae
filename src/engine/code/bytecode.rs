//! What the compiler makes of frames, for the VM and the native tier.
//!
//! An operation names the places that it reads and writes, so shuffles, literals and variables mostly cost
//! nothing. It checks the kinds of its operands. If that or anything else goes wrong it *fails*: it changes
//! nothing, and its [`SideExit`] hands the exact state to the step tier.

use std::cell::{Cell, RefCell};
use std::ptr::NonNull;
use std::rc::Rc;

use super::convention::Effect;
use super::inline_cache::FieldCache;
use super::native::NativeCode;
use super::side_exit::SideExit;
use crate::engine::{
    Action, Binder, Closure, Comparison, FloatOp, Frame, IntOp, Primitive, Reader, Routine, TruthTest,
    Updater, Variable, Variant,
};
use crate::value::{Kind, Kinds, Value, Word};

/// Where a value is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Place {
    /// In the stack's memory, counted from the *origin*: its top at the unit's start or after the last open call, or
    /// where [`Op::Shift`] has put it. A slot may hold an item, a local or the state of a loop.
    Slot(i32),
    /// In a variable, which lives as long as the machine.
    Cell(NonNull<Value>),
    /// Among the constants of the unit.
    Constant(NonNull<Value>),
}

impl Place {
    /// The current value of a variable, which is its first field.
    pub fn of(variable: NonNull<Variable>) -> Self {
        const { assert!(std::mem::offset_of!(Variable, current.value) == 0) };
        Self::Cell(variable.cast())
    }

    pub fn slot(self) -> Option<i32> {
        if let Self::Slot(slot) = self { Some(slot) } else { None }
    }

    pub fn constant(&self) -> Option<&Value> {
        // SAFETY: a place is only ever held by the unit that owns the constant, or by its compilers.
        if let Self::Constant(value) = self { Some(unsafe { value.as_ref() }) } else { None }
    }
}

/// The index of an operation; while compiling, of a block.
pub type Label = usize;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum KindTest {
    /// This kind, and neither bad nor deferred.
    Plain(Kind),
    Among(Kinds),
}

/// Something that holds until the stack's height or the scopes change, and so is checked once for many operations.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Precondition {
    /// This slot, and those above it, are the program's to change.
    Reaches(i32),
    Bound(NonNull<Value>, bool),
    /// This stamp of a variable is the current epoch.
    Writable(NonNull<u64>),
    /// The innermost scope has this per-scope name. Checking it makes it so.
    Owned(NonNull<Variable>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Conversion {
    IntToFloat,
    /// Fails beyond 2^53.
    IntToSameFloat,
    /// Rounds toward zero.
    FloatToInt,
    CharToInt,
    AbsoluteInt,
    AbsoluteFloat,
    SquareRoot,
}

impl Conversion {
    /// The kinds that it takes and gives.
    pub fn kinds(self) -> (Kind, Kind) {
        match self {
            Self::IntToFloat | Self::IntToSameFloat => (Kind::Int, Kind::Float),
            Self::FloatToInt => (Kind::Float, Kind::Int),
            Self::CharToInt => (Kind::Char, Kind::Int),
            Self::AbsoluteInt => (Kind::Int, Kind::Int),
            Self::AbsoluteFloat | Self::SquareRoot => (Kind::Float, Kind::Float),
        }
    }
}

/// Compares two scalars of one kind. It fails on a NaN, so its opposite is its negation.
#[derive(Debug, Clone, Copy)]
pub struct Relation {
    pub comparison: Comparison,
    pub kind: Kind,
    pub left: Place,
    pub right: Place,
}

/// The state of a walk, as [`Aside::Walk`](crate::engine::Aside::Walk) sets it aside.
#[derive(Debug, Clone, Copy)]
pub struct Walk {
    /// A collection, or the step of a range.
    pub source: Place,
    pub next: Place,
    pub stop: Place,
    /// That of the source, if it is known to be good.
    pub kind: Option<Kind>,
}

/// An item of a List, or a value of a Map.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Element {
    pub kind: Kind,
    pub container: Place,
    pub key: Place,
}

impl Element {
    /// How many containers one [`Op::Unhook`] goes through.
    pub const MOST_NESTED: usize = 8;
}

/// Whatever writes to a place first releases what was there. `top` is the slot above the stack's top item.
pub enum Op {
    Check(Precondition),
    Expect(Place, KindTest),
    /// Fails unless both hold the very same value.
    Same(Place, Place),
    /// Fails if this is one of the language's marks.
    NoMark(Place),
    /// Fails if this is bad or deferred.
    Unmarked(Place),

    Copy {
        to: Place,
        from: Place,
    },
    /// Leaves a scalar behind.
    Move {
        to: Place,
        from: Place,
    },
    Swap(Place, Place),
    /// Makes a slot that is no longer in use hold a scalar.
    Clear(Place),
    /// Takes `item` out of an element that is about to be overwritten, and likewise that element's container out of the
    /// next, as far as nothing else holds them. If the next instruction fails, they are put back.
    Unhook {
        item: Place,
        elements: Box<[Element]>,
    },
    /// Moves the origin up by so many slots, and makes room above it.
    Shift(i32),

    /// On two Ints or, for logic, two Bools.
    Int {
        op: IntOp,
        kind: Kind,
        to: Place,
        left: Place,
        right: Place,
    },
    Float {
        op: FloatOp,
        to: Place,
        left: Place,
        right: Place,
    },
    Convert {
        conversion: Conversion,
        to: Place,
        from: Place,
    },
    /// Gives a Bool or an Int, as `result` says.
    Compare {
        relation: Relation,
        result: Kind,
        to: Place,
    },

    Length {
        kind: Kind,
        to: Place,
        from: Place,
    },
    /// With no index, the last.
    Item {
        kind: Kind,
        to: Place,
        from: Place,
        index: Option<Place>,
    },
    /// It fails on a marked item, unless it `takes_marked`.
    Append {
        kind: Kind,
        subject: Place,
        item: Place,
        takes_marked: bool,
    },
    Replace {
        kind: Kind,
        subject: Place,
        index: Place,
        item: Place,
    },
    /// Drops the last item of a List that has one.
    Shorten(Place),
    /// Makes a collection of these items, none of which may be marked.
    Collection {
        kind: Kind,
        to: Place,
        items: Box<[Place]>,
    },
    /// Makes an empty collection, with room for an item from each round of a walk.
    Gatherer {
        kind: Kind,
        to: Place,
        walk: Option<Walk>,
    },
    /// Looks up a constant key.
    Field {
        cache: Box<FieldCache>,
        to: Place,
        from: Place,
    },
    SetField {
        cache: Box<FieldCache>,
        subject: Place,
        item: Place,
    },
    /// See [`Direct`](crate::engine::Direct). `to` is an unused slot, and the result has the kind if one is given.
    Read {
        reader: Reader,
        kind: Option<Kind>,
        to: Place,
        operands: [Place; 3],
    },
    Update {
        updater: Updater,
        subject: Place,
        operands: [Place; 2],
    },

    /// Starts a walk over the collection in its source. A lazy range is one only if `is_range`, and then must be.
    Walk {
        walk: Walk,
        is_range: bool,
    },
    /// Starts a walk over a range that has not been made at all.
    Range {
        walk: Walk,
        first: Place,
        end: Place,
        includes_end: bool,
    },
    /// The item that the walk gave last.
    Current(Walk, Place),
    /// Copies values to the second stack, the deepest first.
    PutAside(Box<[Place]>),
    /// Moves its top items to unused slots.
    TakeAside(Box<[Place]>),
    OpenScope,
    CloseScope,
    /// Starts a new stack at this slot.
    Hide(i32),
    /// Closes a scope that has a stack of its own.
    Disclose,
    /// Makes the next store to the variable a binding.
    Bind(NonNull<Variable>, Binder),

    Jump(Label),
    JumpIf(Relation, Label),
    JumpUnless(Place, KindTest, Label),
    JumpUnlessSame(Place, Place, Label),
    JumpIfFalse(&'static TruthTest, Place, Label),
    /// As [`Test::Count`](crate::engine::Test::Count); jumps on no.
    Count(Place, Label),
    /// As [`Test::Item`](crate::engine::Test::Item); jumps on no.
    NextItem(Walk, Place, Label),
    /// Starts a unit, or with a label goes round a loop. Limits are polled here, and native code takes over.
    Safepoint(Box<HotCounter>, Option<Label>),

    // The rest find their arguments in the slots just under `top`. Their exits describe the state after them.
    /// If it says how many items it gives the origin stays; else that moves to the new top.
    Leaf {
        code: LeafCode,
        top: i32,
        takes: i32,
        gives: Option<i32>,
        is_scoped: bool,
    },
    /// With an effect it is a [sealed](super::convention) call, and the origin stays.
    Call {
        callee: Callee,
        top: i32,
        effect: Option<Effect>,
        is_tail: bool,
    },
    Return {
        top: i32,
    },
    /// Has the step tier run a frame, and goes on after that.
    Step {
        frame: Frame,
        top: i32,
    },
    /// Always fails.
    Leave,
}

pub enum LeafCode {
    Primitive(Primitive),
    Closure(Closure),
}

pub enum Callee {
    Known(Rc<Routine>),
    Computed(Box<Computed>),
}

/// A control word whose code arrives at run time.
pub struct Computed {
    pub variant: &'static Variant,
    pub word: Word,
    /// The callee has to end a user's word, in place of the caller.
    pub ends_word: bool,
    pub(in crate::engine) last: RefCell<Option<Rc<Routine>>>,
    /// For native code: the tag and payload of the last callee's first code argument, and that callee's address.
    pub(crate) shortcut: [Cell<u64>; 3],
}

impl Computed {
    /// Whether its only code argument is on top of the stack.
    pub(crate) fn takes_top(&self) -> bool {
        matches!(self.variant.action, Action::Expand { code: &[only], .. } if only + 1 == self.variant.takes.len())
    }
}

/// How often an [`Op::Safepoint`] has run.
#[derive(Default)]
pub struct HotCounter {
    pub(in crate::engine) countdown: Cell<i32>,
    pub(in crate::engine) periods: Cell<u32>,
    pub(in crate::engine) native: Cell<Option<NativeCode>>,
}

macro_rules! label_of {
    ($op:expr) => {
        match $op {
            Op::Jump(label)
            | Op::JumpIf(_, label)
            | Op::JumpUnless(_, _, label)
            | Op::JumpIfFalse(_, _, label)
            | Op::JumpUnlessSame(_, _, label)
            | Op::Count(_, label)
            | Op::NextItem(_, _, label)
            | Op::Safepoint(_, Some(label)) => Some(label),
            _ => None,
        }
    };
}

impl Op {
    /// Where it may jump to.
    pub fn label(&self) -> Option<Label> {
        label_of!(self).copied()
    }

    pub fn label_mut(&mut self) -> Option<&mut Label> {
        label_of!(self)
    }

    /// The places that it may change, unless it may also change other things: scopes, the origin or the world.
    pub fn written(&self) -> Option<Vec<Place>> {
        Some(match *self {
            Self::Check(Precondition::Owned(variable)) => vec![Place::of(variable)],
            Self::Check(_) | Self::Expect(..) | Self::Same(..) | Self::NoMark(_) | Self::Unmarked(_) => {
                vec![]
            }
            Self::Jump(_) | Self::JumpIf(..) | Self::JumpUnless(..) | Self::JumpUnlessSame(..) => vec![],
            Self::JumpIfFalse(..) | Self::Safepoint(..) | Self::Leave => vec![],
            Self::Copy { to, .. }
            | Self::Clear(to)
            | Self::Int { to, .. }
            | Self::Float { to, .. }
            | Self::Convert { to, .. }
            | Self::Compare { to, .. }
            | Self::Length { to, .. }
            | Self::Item { to, .. }
            | Self::Collection { to, .. }
            | Self::Gatherer { to, .. }
            | Self::Field { to, .. }
            | Self::Read { to, .. }
            | Self::Current(_, to)
            | Self::Count(to, _) => vec![to],
            Self::Append { subject, .. }
            | Self::Replace { subject, .. }
            | Self::Shorten(subject)
            | Self::SetField { subject, .. }
            | Self::Update { subject, .. } => vec![subject],
            Self::Move { to: this, from: other } | Self::Swap(this, other) => vec![this, other],
            Self::Unhook { ref elements, .. } => elements.iter().map(|element| element.container).collect(),
            Self::Walk { walk, is_range: false } => vec![walk.next, walk.stop],
            Self::Walk { walk, .. } | Self::Range { walk, .. } => vec![walk.source, walk.next, walk.stop],
            Self::NextItem(walk, to, _) => vec![walk.next, to],
            Self::Shift(_) | Self::PutAside(_) | Self::TakeAside(_) | Self::Bind(..) => return None,
            Self::OpenScope | Self::CloseScope | Self::Hide(_) | Self::Disclose => return None,
            Self::Leaf { .. } | Self::Call { .. } | Self::Return { .. } | Self::Step { .. } => return None,
        })
    }

    /// The place of its result, if it does nothing else to any place.
    pub fn result_mut(&mut self) -> Option<&mut Place> {
        match self {
            Self::Int { to, .. }
            | Self::Float { to, .. }
            | Self::Convert { to, .. }
            | Self::Compare { to, .. }
            | Self::Length { to, .. }
            | Self::Item { to, .. }
            | Self::Collection { to, .. }
            | Self::Field { to, .. }
            | Self::NextItem(_, to, _)
            | Self::Current(_, to) => Some(to),
            _ => None,
        }
    }
}

pub struct Instruction {
    pub op: Op,
    pub exit: Option<Rc<SideExit>>,
    /// When the operation starts.
    pub unused: Unused,
}

/// The slots that hold scalars which nothing needs.
#[derive(Debug, Clone, Copy)]
pub struct Unused {
    /// This one, and all above it.
    pub from: i32,
    /// Some under that, as bits from the highest slot down.
    pub holes: u64,
}

impl Unused {
    pub fn contains(self, place: Place) -> bool {
        let is_hole = |depth: u32| self.holes.checked_shr(depth).is_some_and(|bits| bits & 1 == 1);
        place.slot().is_some_and(|slot| slot >= self.from || is_hole((self.from - 1 - slot) as u32))
    }
}
