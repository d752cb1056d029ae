//! The questions about a running program that an item's meaning may depend on.
//!
//! In the step tier they get true answers. While compiling they get likely ones, which the code then checks.

use crate::engine::Machine;
use crate::value::{Value, Word};

/// An answer that compiled code has to check.
#[derive(Clone)]
pub(in crate::engine) enum Assumption {
    Bound(Word, bool),
    Writable(Word),
    Owned(Word),
    NoMark,
}

#[derive(Default)]
pub(in crate::engine) struct Assuming {
    /// The top of the stack, if it is known.
    pub top: Option<Value>,
    pub made: Vec<Assumption>,
}

impl Machine {
    /// Whether items are being expanded ahead of their time, by the compiler or by a look ahead.
    pub fn is_assuming(&self) -> bool {
        self.assuming.is_some()
    }

    /// Whether a variable has this word's name.
    #[inline]
    pub fn assume_bound(&mut self, word: &Word) -> bool {
        let is_bound = self.variables.value(word.symbol()).is_some();
        let Some(assuming) = self.assuming.as_mut() else {
            word.feedback().record_bound(is_bound);
            return is_bound;
        };
        let variable = self.variables.get(word.symbol());
        variable.is_watched = true;
        if !variable.was_ever_bound {
            return false;
        }
        let is_bound = word.feedback().was_bound().unwrap_or(is_bound);
        assuming.made.push(Assumption::Bound(word.clone(), is_bound));
        is_bound
    }

    /// Whether [`Access::Store`](crate::engine::Access::Store) may overwrite the variable of this word's name.
    pub fn assume_writable(&mut self, word: &Word) -> bool {
        match self.assuming.as_mut() {
            None => self.variables.get(word.symbol()).writable_in == self.variables.epoch,
            Some(_) if word.feedback().misses() > 1 => false,
            Some(assuming) => {
                assuming.made.push(Assumption::Writable(word.clone()));
                true
            }
        }
    }

    /// Makes one of the per-scope names the innermost scope's own, before it is used.
    #[inline]
    pub fn assume_owned(&mut self, word: &Word) {
        match self.assuming.as_mut() {
            None => self.variables.own_name(word.symbol()),
            Some(assuming) => {
                assuming.made.extend(self.variables.has_enclosed.then(|| Assumption::Owned(word.clone())))
            }
        }
    }

    /// The index of the symbol on top of the stack, if that is one of the language's [`marks`](Self::marks).
    pub fn assume_mark(&mut self) -> Option<usize> {
        let top = match &mut self.assuming {
            None => self.stack.peek(0),
            Some(Assuming { top: Some(top), .. }) => Some(&*top),
            Some(assuming) => {
                assuming.made.push(Assumption::NoMark);
                None
            }
        };
        Some(top?.as_word()?.symbol().index()).filter(|&index| index < self.marks)
    }
}
