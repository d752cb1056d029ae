//! `max` or `min` given one List, where the stack is too little known for that to be an error: `xs max println`.

use crate::lang::listack::advice;
use crate::source::Diagnostic;
use crate::tools::check::finding::{Finding, Fix, name_of};
use crate::tools::check::flow::Flow;
use crate::tools::check::order::Item;
use crate::tools::check::state::State;
use crate::value::{Form, Kinds, Word};

impl Flow<'_> {
    /// For the last item that `moved` has passed, which is about to run.
    pub fn judge_passing(&mut self, moved: &Word, passed: &Item, state: &State) {
        let (names, Some(taker)) = (&self.program.names, passed.word()) else { return };
        let is_extreme =
            matches!(moved.name(), "max" | "min") && names.definitions_for(moved).next().is_none();
        let has_list =
            state.depth().is_none() && state.slots().last().is_some_and(|top| top.is_only(Kinds::COLL));
        let gives_nothing = || {
            let mut variants = names.builtin_for(taker).into_iter().flat_map(|builtin| builtin.variants);
            passed.value().form() == Form::Set
                || variants.any(|variant| variant.takes.len() == 1 && variant.gives == Some(&[]))
        };
        if is_extreme
            && has_list
            && gives_nothing()
            && let Some(alternative) = advice::other_word(moved.name(), &[Kinds::LIST])
        {
            let warning = Diagnostic::warning(format!(
                "`{}` takes two values, so it moves behind the word that uses this List",
                moved.name()
            ));
            let fix =
                name_of(moved).zip(alternative.replacement).map(|(span, name)| Fix::replacing(span, name));
            self.report(Finding::new(warning.note(alternative.note), fix), moved);
        }
    }
}
