//! `|>` and `<|`.

use crate::tools::check::flow::{Flow, Run};
use crate::tools::check::letters::{Letter, Letters};
use crate::tools::check::slot::Slot;
use crate::tools::check::state::{Base, State};
use crate::tools::check::variables::{Variable, Variables};
use crate::value::Word;

impl Flow<'_> {
    pub(super) fn open_scope(&mut self, word: &Word, count: &Slot, state: &mut State, run: &mut Run) {
        let count = count.as_int().filter(|count| count.unsigned_abs() <= Letter::COUNT as u64);
        let taken = count.map(|count| count.unsigned_abs() as usize);
        let taken =
            taken.filter(|taken| self.has_arguments(word, *taken, state)).map(|taken| state.take(taken));
        let given: Letters = Letter::all().take(taken.as_ref().map_or(0, Vec::len)).collect();
        let mut inner = State::on(Base::Nothing, self.context.graph.start(given));
        inner.assigned = given;
        if taken.is_none() {
            self.lose_stack(state);
            self.lose_stack(&mut inner);
        }
        for (letter, mut slot) in Letter::all().zip(taken.into_iter().flatten()) {
            self.identify(&mut slot);
            slot.kept_by = None;
            inner.extend((count > Some(0)).then(|| slot.clone()));
            inner.set_variable(Variable::Letter(letter), slot);
        }
        // The scope sees the named variables, and may set them.
        state.forget(Variables::NAMED);
        run.scopes.push((word.clone(), std::mem::replace(state, inner)));
    }

    pub(super) fn close_scope(&mut self, word: &Word, state: &mut State, run: &mut Run) {
        let Some((opener, outer)) = run.scopes.pop() else { return self.lose(state) };
        self.judge_scope_end(&opener, word, state);
        if !state.slots().is_empty() {
            self.report_leftovers(state);
        }
        let inner = std::mem::replace(state, outer);
        state.absorb(inner, self.unknown_base());
    }
}
