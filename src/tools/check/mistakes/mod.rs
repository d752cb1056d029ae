//! Warnings about code that runs without an error, and does not do what it seems to.
//!
//! Each says what will happen and what to write instead. A false alarm is worse than a miss, so each also looks for
//! signs that the code means what it says.

mod closures;
mod extremes;
mod fractions;
mod leftovers;
mod lists;
mod overwrites;
mod tables;
mod walks;

pub use closures::free_letters;
pub use fractions::fraction_of_result;
pub use leftovers::Surplus;

use super::facts::ArgumentUse;
use super::flow::{Flow, Run};
use super::slot::{Identity, Slot};
use super::state::State;
use super::variables::Variable;
use crate::value::Word;

/// How many uses of its arguments are kept for a definition.
const MAX_ARGUMENT_USES: usize = 8;

impl Flow<'_> {
    /// For a built-in that is about to run.
    pub fn judge_builtin(&mut self, word: &Word, arguments: &[Slot], run: &Run) {
        self.judge_list_arguments(word, arguments);
        match (word.name(), arguments) {
            ("^" | "%" | "//" | "/%", [left, right]) => self.judge_truncation(word, left, right),
            ("each" | "map", [subject, code]) => {
                self.judge_walk(word, subject, walks::subject_on_top(word, code, run))
            }
            ("match" | "match*" | "case" | "case*", [subject, table]) => {
                self.judge_table(word, subject, table)
            }
            _ => {}
        }
    }

    /// For a definition that is about to run, with its arguments on the stack.
    pub fn judge_call(&mut self, word: &Word, index: usize, state: &mut State) {
        let Some(known) = self.facts.definitions.get(&index) else { return };
        let assigns = known.assigns;
        for (identity, usage) in known.argument_uses.clone() {
            let argument = match identity {
                Identity::Input(letter) => state.variable(Variable::Letter(letter)),
                _ => identity.argument().and_then(|depth| state.slots().iter().rev().nth(depth)),
            };
            let Some(argument) = argument else { continue };
            match &usage {
                ArgumentUse::Truncated(operator) => self.judge_passed_fraction(word, operator, argument),
                ArgumentUse::Walked(walker) => self.judge_walk(walker, argument, None),
                ArgumentUse::RunInScope => self.judge_passed_block(word, argument, state),
            }
            self.note_argument_use(argument, usage);
        }
        self.overwrite_for_closures(assigns, state);
    }

    /// Does nothing unless the definition at hand has `slot` from its caller.
    fn note_argument_use(&mut self, slot: &Slot, usage: ArgumentUse) {
        let is_given = matches!(slot.identity, Identity::Argument(_) | Identity::Input(_));
        if is_given && self.context.argument_uses.len() < MAX_ARGUMENT_USES {
            self.context.argument_uses.push((slot.identity, usage));
        }
    }
}
