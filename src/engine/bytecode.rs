//! What the compiler makes of frames, for the VM and the native tier.
//!
//! An operation names the places that it reads and writes, so shuffles, literals and variables mostly cost
//! nothing. It checks the kinds of its operands. If that or anything else goes wrong it *fails*: it changes
//! nothing, and its [`Exit`] hands the exact state to the step tier.

use std::cell::{Cell, RefCell};
use std::ptr::NonNull;
use std::rc::Rc;

use super::native::NativeCode;
use super::{
    Action, Aside, Binder, Closure, Comparison, FloatOp, Frame, IntOp, Judge, Native, Routine, Variable,
    Variant,
};
use crate::value::{Kind, Kinds, Symbol, Value, Word};

/// Where a value is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Place {
    /// On the stack, counted from the *origin*: its top at the unit's start or after the last call, or where
    /// [`Op::Shift`] has put it.
    Slot(i32),
    /// In a variable, which lives as long as the machine; or in a cell of the unit that stands for one.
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
pub enum Premise {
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

/// Whatever writes to a place first releases what was there. `top` is the slot above the stack's top item.
pub enum Op {
    Assume(Premise),
    Expect(Place, KindTest),
    /// Fails unless both hold the very same value.
    Same(Place, Place),
    /// Fails if this is one of the language's marks.
    NoMark(Place),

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
    /// Clears a variable that will not be read again, if it holds the same as `other`.
    Release {
        cell: Place,
        other: Place,
    },
    /// Clears an item that is about to be replaced, if it is the same as `item` and `outer` is an unshared List.
    Unhook {
        outer: Place,
        index: Place,
        item: Place,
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
    Append {
        kind: Kind,
        subject: Place,
        item: Place,
    },
    Replace {
        kind: Kind,
        subject: Place,
        index: Place,
        item: Place,
    },
    /// Drops the last item of a List that has one.
    Shorten(Place),

    /// The place is copied from, or written to, as the operation would pop or push.
    Aside(Aside, Place),
    OpenScope,
    CloseScope,
    /// Starts a new stack at this slot.
    Hide(i32),
    /// Undoes a `Hide`.
    Reveal,
    /// Closes a scope that has a stack of its own.
    Disclose,
    /// Makes the next store to the variable a binding.
    Bind(NonNull<Variable>, Binder),

    Jump(Label),
    JumpIf(Relation, Label),
    JumpUnless(Place, KindTest, Label),
    JumpIfFalse(&'static Judge, Place, Label),
    /// As [`Test::Count`](super::Test::Count); jumps on no.
    Count(Label),
    /// As [`Test::Item`](super::Test::Item); jumps on no.
    NextItem(Place, Label),
    /// Starts a unit, or with a label goes round a loop. Limits are heard here, and native code takes over.
    Tick(Box<Pulse>, Option<Label>),

    // The rest find the stack's items all in their own slots. Their exits describe the state after them.
    /// If it says how many items it gives the origin stays; else that moves to the new top.
    Leaf {
        code: LeafCode,
        top: i32,
        takes: i32,
        gives: Option<i32>,
        is_scoped: bool,
    },
    Call {
        callee: Callee,
        top: i32,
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
    Native(Native),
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
    pub(super) last: RefCell<Option<Rc<Routine>>>,
    /// For native code: the tag and payload of the last callee's first code argument, and that callee's address.
    pub(crate) shortcut: [Cell<u64>; 3],
}

impl Computed {
    /// Whether its only code argument is on top of the stack.
    pub(crate) fn takes_top(&self) -> bool {
        matches!(self.variant.action, Action::Expand { code: &[only], .. } if only + 1 == self.variant.takes.len())
    }
}

/// How often an [`Op::Tick`] has run.
#[derive(Default)]
pub struct Pulse {
    pub(super) countdown: Cell<i32>,
    pub(super) periods: Cell<u32>,
    pub(super) native: Cell<Option<NativeCode>>,
}

macro_rules! label_of {
    ($op:expr) => {
        match $op {
            Op::Jump(label)
            | Op::JumpIf(_, label)
            | Op::JumpUnless(_, _, label)
            | Op::JumpIfFalse(_, _, label)
            | Op::Count(label)
            | Op::NextItem(_, label)
            | Op::Tick(_, Some(label)) => Some(label),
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

    /// The place of its result, if it does nothing else to any place.
    pub fn result_mut(&mut self) -> Option<&mut Place> {
        match self {
            Self::Int { to, .. }
            | Self::Float { to, .. }
            | Self::Convert { to, .. }
            | Self::Compare { to, .. }
            | Self::Length { to, .. }
            | Self::Item { to, .. }
            | Self::NextItem(to, _)
            | Self::Aside(Aside::Restore | Aside::Recall(_) | Aside::Current, to) => Some(to),
            _ => None,
        }
    }
}

pub struct Instruction {
    pub op: Op,
    pub exit: Option<Rc<Exit>>,
    /// When the operation starts, the slots from this one up hold scalars that nothing needs.
    pub unused: i32,
}

/// How to go on in the step tier.
pub struct Exit {
    /// What is still to run, from the front on.
    pub frames: Vec<Frame>,
    /// Where the top items of the stack are, from the slot `base` up. Those under it are in their own slots.
    pub items: Vec<Place>,
    pub base: i32,
    /// Scopes that have been opened only in the compiler's mind.
    pub scopes: usize,
    /// The outermost first.
    pub phantoms: Vec<Phantom>,
    /// The word to report a fault at.
    pub site: Option<Word>,
    pub lesson: Lesson,
}

/// A scope with a stack of its own, of which the machine knows nothing yet.
#[derive(Clone)]
pub struct Phantom {
    /// The address of the word that opened it.
    pub site: usize,
    /// The slot at which its stack starts.
    pub bottom: i32,
    /// The cells of the unit that stand for its per-scope names.
    pub letters: Rc<[(Symbol, NonNull<Value>)]>,
}

/// What taking an exit teaches. Unless it is nothing, the unit is compiled again.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lesson {
    Nothing,
    /// A bet on the site was wrong.
    Miss,
    /// A premise was checked before it was needed, and did not hold.
    Hasty,
}
