//! What the queue is made of.
//!
//! Besides items of the program, it holds the few things that items turn into. A language says what a word
//! means by putting frames in its place; the step tier runs them and the compiler translates them. So every
//! control word is written once, for all tiers.

use std::rc::Rc;

use super::{Comparison, Flow, Fused, HolePath, Machine, Overloads, Routine, Shuffle, Unit, Variant};
use crate::value::{List, Value, Word};

#[derive(Clone)]
pub enum Frame {
    /// Items that the language has yet to look at. Never empty on the queue.
    Items {
        list: List,
        next: u32,
        end: u32,
    },
    Item(Value),
    Push(Value),
    Shuffle(Shuffle),
    /// Runs the first variant that fits the stack.
    Call(Rc<Overloads>, Word),
    /// Runs a variant whatever the kinds on the stack, on behalf of a word.
    Run(&'static Variant, Word),
    /// Unpacks a routine's frames.
    Enter(Rc<Routine>),
    /// Unpacks a routine's frames, and stays behind them until a [`Frame::Leave`] or a jump removes it.
    Repeat(Rc<Routine>),
    /// Drops everything up to the nearest [`Frame::Repeat`], and that too.
    Leave,
    Branch(Rc<Branch>),
    Variable(Access, Word),
    OpenScope,
    CloseScope,
    Aside(Aside),
    /// Does nothing, but words do not move past it, and jumps may aim at it.
    End(End),
    /// Does nothing. Errors in the language's own source, up to here, are reported at this word.
    Within(Word),
    /// Does nothing. It lies behind the [`End::Word`] of the call that this word has made, for reports to name.
    /// A tail call leaves none.
    Caller(Word),
    /// The rest of some compiled code. Looking into the queue turns it back into the frames that it stands for.
    Resume(Rc<Unit>, u32),
    /// While compiling: where paths meet again. Whatever reaches past it removes it.
    Join(u32),
    /// While compiling: part of a pipeline that is being fused.
    Fused(Fused),
    /// While compiling: the rest of the queue, which is not known.
    Unknown,
}

impl Frame {
    // A shuffle has no word to blame, so these are for items that are sure to be there.
    pub const DUP: Self = Self::Shuffle(Shuffle::parse("a-aa"));
    pub const DROP: Self = Self::Shuffle(Shuffle::parse("a-"));
    pub const SWAP: Self = Self::Shuffle(Shuffle::parse("ab-ba"));

    pub fn items(list: List) -> Self {
        Self::Items { end: list.len() as u32, next: 0, list }
    }

    /// Frames are given in the order in which they run, here and below.
    pub fn repeat(round: Vec<Frame>) -> Self {
        Self::Repeat(Routine::new(round))
    }

    pub fn branch(test: Test, site: &Word, yes: Vec<Frame>, no: Vec<Frame>) -> Self {
        Self::Branch(Rc::new(Branch { test, site: site.clone(), yes, no }))
    }

    /// The items of the program that this frame holds.
    pub fn as_items(&self) -> &[Value] {
        match self {
            Self::Items { list, next, end } => &list[*next as usize..*end as usize],
            Self::Item(item) => std::slice::from_ref(item),
            _ => &[],
        }
    }

    /// The word on whose behalf it runs.
    pub fn site(&self) -> Option<&Word> {
        match self {
            Self::Call(_, word) | Self::Run(_, word) | Self::Variable(_, word) => Some(word),
            Self::Branch(branch) => Some(&branch.site),
            _ => self.as_items().first()?.as_word(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum End {
    /// Of a condition, or other code that a word runs for itself.
    Wall,
    /// Of the body of a loop.
    Round,
    /// Of a user's word. Two in a row are one, which is why a tail call takes no memory.
    Word,
    /// Of an imported file.
    File,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// Pushes the value of a variable, which the language has found to be bound.
    Load,
    /// Pops into a variable, which the language has found to be bound and writable.
    Store,
    /// Pushes a copy of the top of a global stack.
    Peek,
    Pop,
    Push,
    /// Pushes the whole of a global stack, as a List.
    LoadAll,
    StoreAll,
}

/// Operations on the second stack, where loops keep their state. Depths count from its top.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Aside {
    /// Moves the top of the stack there.
    Put,
    /// Moves its top back.
    Restore,
    /// Pushes a copy of one of its items.
    Recall(u8),
    /// Drops so many of its items.
    Forget(u8),
    /// Moves the top of the stack to the end of the list at this depth.
    Collect(u8),
    /// Moves a collection there, with a position in it: [`Aside::WALK`] items in all, for [`Test::Item`].
    Walk,
    /// Pushes again the item that [`Test::Item`] gave last.
    Current,
    /// Notes there the kind and badness of the collection on top of the stack, and the height of the stack under it:
    /// [`Aside::MARK`] items in all.
    Mark,
    /// The same for a top item of any kind, as if it were a good List.
    MarkItem,
    /// Replaces all that lies above the mark with a collection of those items, which is bad if one of them is.
    Gather,
    /// Moves a closure there, under a marker, for the holes of its [template](super::feedback::templates).
    Capture,
    /// Pushes the value of a hole of the closure that was captured last.
    Captured(HolePath),
    /// Drops that closure and its marker, which are on top. Unlike any other frame, words move past it.
    Release,
}

impl Aside {
    pub const WALK: u8 = 3;
    pub const MARK: u8 = 2;
}

pub struct Branch {
    pub test: Test,
    pub site: Word,
    pub yes: Vec<Frame>,
    pub no: Vec<Frame>,
}

#[derive(Clone, Copy)]
pub enum Test {
    /// Pops a condition.
    Truth(&'static TruthTest),
    /// Whether the Int that is set aside is above 0. If so, it goes down by 1.
    Count,
    /// Whether an [`Aside::Walk`] has another item. If so, that is pushed; it is bad if its collection is.
    Item,
    /// Whether the stack has the height that an [`Aside::Mark`] has noted.
    AtMark,
}

/// What counts as true.
pub struct TruthTest {
    /// `None` for a value that needs `refuse`.
    pub truth: fn(&Value) -> Option<bool>,
    /// `truth` of a good Bool is that Bool.
    pub takes_bools: bool,
    /// `truth` of a good Int is this comparison of it with 0.
    pub takes_ints: Option<Comparison>,
    /// Does all the work when there is no condition, or it has no truth. It is still on the stack.
    ///
    /// The compiler counts on it to read no variable, and to go on with one arm or with neither. At the end of a
    /// round it may also leave the loop.
    pub refuse: fn(&mut Machine, &Branch) -> Flow,
}
