//! Conditionals, and tables of cases.

use crate::lang::listack::types::{BLOCKY, NUM, describe, is_true};
use crate::source::Diagnostic;
use crate::tools::check::flow::{End, Flow, Run};
use crate::tools::check::order::Item;
use crate::tools::check::slot::Slot;
use crate::tools::check::state::State;
use crate::value::{Kinds, Word};

/// One way on from a conditional.
#[derive(Clone, Copy)]
enum Arm<'a> {
    Evaluate(&'a Slot),
    Skip,
    Drop,
}

impl Flow<'_> {
    pub(super) fn conditional(
        &mut self,
        word: &Word,
        arguments: &[Slot],
        state: &mut State,
        run: &mut Run,
    ) -> bool {
        match (word.name(), arguments) {
            ("case" | "case*" | "match" | "match*", [subject, table]) => {
                self.cases(word, subject, table, state)
            }
            ("and" | "or", [_, code]) if code.kinds == Kinds::BLOCK => {
                self.enter_guarded_code(state);
                let mut decided = state.clone();
                decided.push(Slot::of(Kinds::BOOL));
                self.evaluate(code, state, End::Sealed);
                self.join(state, decided);
                // The answer guards the next branch as the first operand guarded this one.
                self.context.has_probed |= self.context.has_ever_probed;
            }
            _ => return self.choice(word, arguments, state, run),
        }
        true
    }

    fn choice(&mut self, word: &Word, arguments: &[Slot], state: &mut State, run: &mut Run) -> bool {
        use Arm::{Drop, Evaluate, Skip};
        let (name, [test, ..]) = (word.name(), arguments) else { return false };
        let keeps = name == "when*" || name.ends_with('*') && BLOCKY.covers(test.kinds);
        let arms = match (name, &arguments[1..]) {
            ("if" | "if*", [yes, no]) => vec![Evaluate(yes), Evaluate(no)],
            ("iff" | "iff*" | "when" | "when*", [yes]) => {
                vec![Evaluate(yes), if keeps { Drop } else { Skip }]
            }
            ("<=>", all) => all.iter().map(Evaluate).collect(),
            _ => return false,
        };
        let chosen = if name.starts_with("when") {
            state.extend(keeps.then(|| test.clone()));
            test.value.as_ref().map(|value| usize::from(!is_true(value)))
        } else {
            let verdict = self.verdict(word, test, keeps, state);
            let wanted = if name == "<=>" { NUM } else { Kinds::BOOL };
            if !verdict.kinds.meets(wanted | Kinds::NULL | BLOCKY) {
                let [found, wanted] = [verdict.kinds, wanted].map(describe);
                self.report(
                    Diagnostic::error(format!("the condition of `{name}` gives {found}, expected {wanted}")),
                    word,
                );
            }
            let sign = verdict.as_int().map(|number| (number.signum() + 1) as usize);
            if name == "<=>" { sign } else { verdict.as_bool().map(|truth| usize::from(!truth)) }
        };
        if state.is_live {
            self.branch(word, &arms, chosen, state, run);
        }
        true
    }

    /// The value that a condition comes to. A block that `keeps` works on a copy of the top item.
    fn verdict(&mut self, word: &Word, test: &Slot, keeps: bool, state: &mut State) -> Slot {
        if !BLOCKY.covers(test.kinds) {
            return test.clone();
        }
        if keeps && self.has_arguments(word, 1, state) {
            self.duplicate(state);
        }
        self.evaluate(test, state, End::Sealed);
        if state.is_live && self.has_arguments(word, 1, state) { state.pop() } else { Slot::ANY }
    }

    fn duplicate(&mut self, state: &mut State) {
        let mut top = state.pop();
        self.identify(&mut top);
        state.extend([top.clone(), Slot { is_copy: true, ..top }]);
    }

    /// Forgets what a probe may have asked about, since the code that comes may run only if the answer is another.
    pub(super) fn enter_guarded_code(&mut self, state: &mut State) {
        if std::mem::take(&mut self.context.has_probed) {
            state.blur();
            self.hide_depth(state);
        }
    }

    fn hide_depth(&mut self, state: &mut State) {
        if state.depth().is_some() {
            state.trim(self.unknown_base());
        }
    }

    /// `chosen` is the arm that a literal condition picks. The others are still compared with it.
    fn branch(&mut self, word: &Word, arms: &[Arm], chosen: Option<usize>, state: &mut State, run: &mut Run) {
        self.enter_guarded_code(state);
        let (start, end) = (state.clone(), run.inner_end());
        let mut heights = Vec::new();
        state.is_live = false;
        for (index, arm) in arms.iter().enumerate() {
            let (mut after, is_ruled_out) = (start.clone(), chosen.is_some_and(|chosen| chosen != index));
            match arm {
                Arm::Evaluate(code) => {
                    if self.doubting(is_ruled_out, |flow| flow.evaluate(code, &mut after, end)) {
                        self.allow_for_leak(word, code.value.is_some(), run);
                    }
                }
                Arm::Drop => drop(after.pop()),
                Arm::Skip => {}
            }
            let is_compared = !matches!(arm, Arm::Drop);
            heights.extend(
                (is_compared && after.is_live && after.base == start.base)
                    .then(|| after.height() - start.height()),
            );
            if !is_ruled_out {
                self.join(state, after);
            }
        }
        if heights.iter().any(|height| *height != heights[0]) {
            let changes: Vec<_> = heights.iter().map(|height| format!("{height:+}")).collect();
            let warning =
                Diagnostic::warning(format!("the branches of `{}` leave different depths", word.name()));
            self.report(warning.note(format!("they change the depth by {}", changes.join(" and "))), word);
        }
    }

    /// Each row is a branch. If none is taken, the subject stays.
    fn cases(&mut self, word: &Word, subject: &Slot, table: &Slot, state: &mut State) {
        let rows =
            table.as_list().map(|rows| rows.iter().map(|row| row.as_list().filter(|pair| pair.len() == 2)));
        let Some(rows) = rows.and_then(Iterator::collect::<Option<Vec<_>>>) else {
            self.visit_actions(table);
            return self.lose(state);
        };
        // A known subject would make errors of the rows that are meant for others.
        state.push(Slot { kept_by: None, ..subject.blurred() });
        if subject.value.is_some() {
            self.hide_depth(state);
        }
        let mut untaken = state.clone();
        state.is_live = false;
        for row in rows {
            let [test, action] = [0, 1].map(|index| Item::at(row, index).slot(&self.program.reading));
            let mut is_last = false;
            if word.name().starts_with("case") {
                self.duplicate(&mut untaken);
                self.evaluate(&test, &mut untaken, End::Sealed);
                is_last = untaken.pop().as_bool() == Some(true);
            } else {
                self.facts.data.extend(test.as_list().map(|key| key.address()));
            }
            self.enter_guarded_code(&mut untaken);
            let mut taken = untaken.clone();
            if !word.name().ends_with('*') {
                taken.pop();
            }
            self.evaluate(&action, &mut taken, End::Sealed);
            self.join(state, taken);
            untaken.is_live &= !is_last;
        }
        self.join(state, untaken);
    }

    /// Goes through the code in a table whose run is not followed.
    pub(super) fn visit_actions(&mut self, table: &Slot) {
        let Some(value) = &table.value else { return };
        let rows = table.as_list().filter(|_| table.kinds == Kinds::LIST);
        for row in rows.map_or(std::slice::from_ref(value), |rows| rows) {
            let cells = row.as_list().filter(|_| row.is(Kinds::LIST));
            for cell in cells.map_or(std::slice::from_ref(row), |cells| cells) {
                self.visit(&Slot::literal(cell), End::Sealed);
            }
        }
    }
}
