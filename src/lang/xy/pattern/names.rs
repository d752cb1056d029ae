//! Where a plan keeps the values of a pattern's names, and for how long.

use super::substitute::Special;
use crate::engine::{Aside, Frame};
use crate::value::{List, Word};

pub const PUT: Frame = Frame::Aside(Aside::Put);
const RESTORE: Frame = Frame::Aside(Aside::Restore);

/// A set of names, as bits. The values of those in [`STORED`] are set aside, the highest bit on top.
pub type Names = u32;

pub const STACK: Names = 1 << 29;
pub const QUEUE: Names = 1 << 30;
pub const PATTERN: Names = 1 << 31;
pub const STORED: Names = STACK - 1;

/// Each of the stored names in a set, the lowest first.
pub fn each(names: Names) -> impl Iterator<Item = Names> {
    let rests = std::iter::successors(Some(names & STORED), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| 1 << rest.trailing_zeros())
}

/// How many of the `live` values lie on top of that of `name`.
pub fn depth(name: Names, live: Names) -> u8 {
    (live & STORED & !(2 * name - 1)).count_ones() as u8
}

#[derive(Clone)]
pub struct Scope {
    /// The symbol of each stored name, by its bit.
    pub symbols: Vec<usize>,
    /// The value of `_z`.
    pub pattern: List,
}

impl Scope {
    /// The name that a symbol is, or the empty set.
    pub fn name_of(&self, word: &Word) -> Names {
        let stored = self.symbols.iter().rposition(|&symbol| symbol == word.symbol().index());
        stored.map(|bit| 1 << bit).unwrap_or(match Special::named(word) {
            Some(Special::Stack) => STACK,
            Some(Special::Queue) => QUEUE,
            Some(Special::Pattern) => PATTERN,
            None => 0,
        })
    }
}

/// The names that are needed from the start of some code on, and from its end on.
#[derive(Clone, Copy)]
pub struct Liveness {
    pub before: Names,
    pub after: Names,
}

impl Liveness {
    /// Lets go of the values that are no longer needed.
    pub fn release(self) -> Option<Vec<Frame>> {
        let dead = self.before & !self.after;
        if dead & STACK != 0 {
            return None;
        }
        let Some(deepest) = each(dead).next() else { return Some(Vec::new()) };
        let (count, disturbed) = (depth(deepest, self.before) + 1, self.before & STORED & !(deepest - 1));
        if disturbed & self.after == 0 {
            return Some(vec![Frame::Aside(Aside::Forget(count))]);
        }
        let sorted = each(disturbed).map(|name| if name & dead == 0 { PUT } else { Frame::DROP });
        Some(std::iter::repeat_n(RESTORE, count.into()).chain(sorted).collect())
    }

    /// Pushes the value of a name: the value itself, if this is its last use.
    pub fn fetch(self, name: Names, scope: &Scope) -> Option<Vec<Frame>> {
        Some(match name {
            STACK => return None,
            PATTERN => vec![Frame::Push(scope.pattern.clone().into())],
            _ if self.after & name != 0 => vec![Frame::Aside(Aside::Recall(depth(name, self.before)))],
            _ => {
                let above = usize::from(depth(name, self.before));
                let put_back = std::iter::repeat_n([Frame::SWAP, PUT], above).flatten();
                std::iter::repeat_n(RESTORE, above + 1).chain(put_back).collect()
            }
        })
    }
}
