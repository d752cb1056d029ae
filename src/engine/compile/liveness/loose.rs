//! Blocks that an error may leave lying on the stack.
//!
//! If `x and {…}` finds no Bool, its Block stays behind as a value, and any later word that takes code may come to run it.
//! That is rare, but it has to be allowed for. Giving up would make every word with such a line opaque, so the walk only
//! keeps track of the variables that these Blocks use.

use super::state::{Item, Name, State};
use super::walk::Walk;
use crate::engine::feedback::assumptions::Assumption;
use crate::engine::feedback::escapes::{BLOCKY, holds_block};
use crate::engine::{Action, Candidate, Overloads, Target};
use crate::value::{Kinds, Value};

/// Stands for the variables that the loose Blocks of a word's caller use. Like a letter, it is each scope's own.
pub const OF_CALLER: usize = usize::MAX - 1;

/// How many items of a literal are searched for Blocks.
const MOST_INSIDE: usize = 500;

#[derive(Clone, Default, PartialEq)]
pub enum Loose {
    #[default]
    None,
    /// They may do anything to the innermost stack, and use the variables of these symbols, but do nothing else.
    Using(Vec<usize>),
    Unknown,
}

impl Loose {
    pub fn join(&mut self, other: Self) {
        match (&mut *self, other) {
            (Self::Using(known), Self::Using(mut more)) => {
                more.retain(|symbol| !known.contains(symbol));
                known.extend(more);
            }
            (Self::Unknown, _) | (_, Self::None) => {}
            (_, other) => *self = other,
        }
    }

    pub fn covers(&self, other: &Self) -> bool {
        let mut both = self.clone();
        both.join(other.clone());
        both == *self
    }

    pub fn symbols(&self) -> Vec<usize> {
        if let Self::Using(symbols) = self { symbols.clone() } else { Vec::new() }
    }
}

impl Walk<'_> {
    /// What is loose once this literal may turn up anywhere.
    pub fn loosened(&mut self, state: &State, literal: &Value) -> Loose {
        if self.machine.escapes.has_any || !holds_block(literal) {
            return Loose::None;
        }
        // A List such as the table of a `match` is as loose as the Blocks in it.
        let (mut loose, mut inside) = (Loose::None, vec![literal]);
        for _ in 0..MOST_INSIDE {
            match inside.pop() {
                None => return loose,
                Some(block) if block.is(BLOCKY) => loose.join(self.loosened_block(state, block)),
                Some(object) if object.is(Kinds::OBJECT) => break,
                Some(other) => inside.extend(other.as_list().into_iter().flat_map(|list| list.iter())),
            }
        }
        Loose::Unknown
    }

    fn loosened_block(&mut self, state: &State, block: &Value) -> Loose {
        let summary = block.as_list().and_then(|block| self.summary_of_block(block));
        // It may run in any scope, and one of those might bind the name.
        let is_steady = |it: &Assumption| !matches!(it, Assumption::Bound(_, false));
        let Some(mut summary) = summary.filter(|it| it.assumptions.iter().all(is_steady)) else {
            return Loose::Unknown;
        };
        if !self.assume(state, summary.assumptions) {
            return Loose::Unknown;
        }
        summary.loose.join(Loose::Using(summary.symbols));
        summary.loose
    }

    /// If the word might run a loose Block: does what that could do, and gives the variants by which it would.
    pub fn run_loose_blocks(&mut self, state: &mut State, overloads: &Overloads) -> Vec<*const Candidate> {
        if !matches!(state.loose, Loose::Using(_)) {
            return Vec::new();
        }
        let items = &state.innermost().items;
        let arguments: Vec<_> = (0..overloads.arity)
            .rev()
            .map(|depth| items.iter().nth_back(depth).cloned().unwrap_or(Item::UNKNOWN))
            .collect();
        let needs_block = |takes: Kinds, item: &Item| {
            item.literal.is_none() && item.kinds.meets(takes) && BLOCKY.covers(item.kinds.and(takes))
        };
        let runs_one = |candidate: &&Candidate| match candidate.target {
            Target::Builtin(_, variant) if let Action::Expand { code, .. } = variant.action => {
                code.iter().any(|&position| needs_block(variant.takes[position], &arguments[position]))
            }
            _ => false,
        };
        let kinds: Vec<_> = arguments.iter().map(|item| item.kinds).collect();
        let running: Vec<_> = overloads.reachable(&kinds).filter(runs_one).map(std::ptr::from_ref).collect();
        if running.is_empty() {
            return running;
        }

        // The word then goes on as with any other argument, if the Block has left it one.
        self.may_stop(state);
        self.reaches_under |= state.innermost().id == Name::OUTSIDE;
        let arguments = self.pop(state.innermost(), overloads.arity);
        self.forget_stack(state);
        state.loose.symbols().into_iter().for_each(|symbol| self.touch(state, symbol));
        let widened = |item: Item| if item.literal.is_some() { item } else { Item::UNKNOWN };
        state.innermost().items.extend(arguments.into_iter().map(widened));
        running
    }
}
