//! The kinds on the stack at the end of each line, for an editor to show.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::state::{Base, State};
use crate::source::Source;
use crate::value::Kinds;

/// How many closing brackets and spaces are looked past, at most.
const MAX_TRAILING_BYTES: usize = 100;

/// By the address of the source, and the offset at which the line's code ends.
#[derive(Default)]
pub struct LineEnds(FxHashMap<(usize, usize), Sighting>);

struct Sighting {
    /// How far the run had come. Only closing brackets lie between here and the end of the code.
    reached: usize,
    /// Tells one run through the code from another.
    pass: u64,
    /// `None` if the place is not reached, or if runs disagree.
    stack: Option<Stack>,
}

#[derive(Clone)]
pub struct Stack {
    /// The top last.
    pub kinds: Vec<Kinds>,
    /// The checker has lost count of what lies under those.
    pub is_partial: bool,
}

impl Stack {
    fn or(self, other: Self) -> Option<Self> {
        let kinds = self.kinds.iter().zip(&other.kinds).map(|(ours, theirs)| *ours | *theirs).collect();
        (self.kinds.len() == other.kinds.len())
            .then_some(Self { kinds, is_partial: self.is_partial || other.is_partial })
    }
}

impl LineEnds {
    /// Does nothing unless the code of a line ends at `reached`.
    pub fn note(&mut self, source: &Rc<Source>, reached: usize, pass: u64, state: &State) {
        let Some(rest) = source.text.get(reached..) else { return };
        let near = &rest[..rest.floor_char_boundary(MAX_TRAILING_BYTES)];
        let after_code = &rest[near.len() - near.trim_start_matches([' ', '\t', ',', ')', ']', '}']).len()..];
        if after_code.is_empty() || after_code.starts_with('\n') || after_code.starts_with("# ") {
            let end = reached + rest[..rest.len() - after_code.len()].trim_end().len();
            let kinds = state.slots().iter().map(|slot| slot.kinds).collect();
            let stack =
                state.is_live.then_some(Stack { kinds, is_partial: matches!(state.base, Base::Lost(_)) });
            self.add((Rc::as_ptr(source).addr(), end), Sighting { reached, pass, stack });
        }
    }

    /// Those of one file at which the stack is known, each with its offset.
    pub fn of(&self, file: &Rc<Source>) -> impl Iterator<Item = (usize, &Stack)> {
        let address = Rc::as_ptr(file).addr();
        let own = self.0.iter().filter(move |((source, _), _)| *source == address);
        own.filter_map(|((_, end), sighting)| Some((*end, sighting.stack.as_ref()?)))
    }

    pub fn absorb(&mut self, other: Self) {
        other.0.into_iter().for_each(|(line, sighting)| self.add(line, sighting));
    }

    /// Of the blocks that end on a line, the outermost counts.
    fn add(&mut self, line: (usize, usize), mut new: Sighting) {
        match self.0.entry(line) {
            Entry::Occupied(old) if old.get().reached > new.reached => {}
            Entry::Occupied(mut old) => {
                let old = old.get_mut();
                if old.reached == new.reached && old.pass != new.pass {
                    new.stack = old.stack.take().zip(new.stack).and_then(|(old, new)| old.or(new));
                }
                *old = new;
            }
            Entry::Vacant(vacancy) => drop(vacancy.insert(new)),
        }
    }
}
