//! The built-ins whose effect depends on the code or the count that they are given, not on their signature alone.

use super::flow::{End, Flow, Run};
use super::state::{Base, Effect, Slot, State};
use crate::lang::listack::types::{BLOCKY, describe, is_true};
use crate::source::Diagnostic;
use crate::value::{Kinds, List, Value, Word};

const LETTERS: usize = 26;

/// One way on from a conditional.
#[derive(Clone, Copy)]
enum Arm<'a> {
    Evaluate(&'a Slot),
    Skip,
    Drop,
}

fn literal_items(slot: &Slot) -> Option<&List> {
    slot.value.as_ref()?.as_list()
}

/// The kinds that a loop over this hands to its body.
fn item_kinds(collection: &Slot) -> Kinds {
    let kinds = literal_items(collection).map(|items| items.iter().map(|item| Kinds::of(item.kind())));
    kinds.and_then(|kinds| kinds.reduce(Kinds::or)).unwrap_or(Kinds::ANY)
}

impl Flow<'_> {
    /// Tells whether the word is one of these. Its arguments have left the stack.
    pub fn control(&mut self, word: &Word, arguments: &[Slot], state: &mut State, run: &mut Run) -> bool {
        match (word.name(), arguments) {
            ("eval", [code]) => self.evaluate_in_place(word, code, state, run),
            ("call" | "do_obj" | "do_obj*", [_]) => self.evaluate_in_place(word, &Slot::ANY, state, run),
            ("dip" | "keep", [aside, code]) => {
                state.extend((word.name() == "keep").then(|| aside.clone()));
                self.evaluate(code, state, End::Sealed);
                state.push(aside.clone());
            }
            ("both", [first, second, code]) => {
                for argument in [first, second] {
                    state.push(argument.clone());
                    self.evaluate(code, state, End::Sealed);
                }
            }
            ("break" | "continue" | "exit" | "halt" | "fail" | "quit" | "exit_with", _) => {
                self.context.has_broken |= matches!(word.name(), "break" | "continue");
                self.context.has_exited |= word.name() == "exit";
                state.is_live = false;
            }
            ("|>", [count]) => self.open_scope(word, count, state, run),
            ("<|", []) => match run.scopes.pop() {
                Some(outer) => {
                    let inner = std::mem::replace(state, outer);
                    state.absorb(inner, self.unknown_base());
                }
                None => self.lose(state),
            },
            ("clear" | "enlist_all", []) => {
                state.clear(Base::Nothing);
                state.extend((word.name() == "enlist_all").then_some(Slot::of(Kinds::LIST)));
            }
            ("enlist", [count]) => {
                match count.as_int().and_then(|count| u8::try_from(count).ok()) {
                    Some(count) if !self.has_arguments(word, count.into(), state) => {}
                    Some(count) => drop(state.take(count.into())),
                    None => self.lose(state),
                }
                state.push(Slot::of(Kinds::LIST));
            }
            ("def" | "def_immediate" | "def_sugar" | "create_global" | "create_type", _)
            | ("_set_namespace" | "_create_namespace" | "_reset_namespace", _) => {}
            ("init" | "free", _) => state.forget_variables(),
            ("import", [_]) => self.import(word, state),
            _ => {
                return self.conditional(word, arguments, state, run) || self.looping(word, arguments, state);
            }
        }
        true
    }

    fn open_scope(&mut self, word: &Word, count: &Slot, state: &mut State, run: &mut Run) {
        let mut inner = State::on(Base::Nothing);
        match count.as_int().filter(|count| count.unsigned_abs() <= LETTERS as u64) {
            Some(count) if self.has_arguments(word, count.unsigned_abs() as usize, state) => {
                let taken = state.take(count.unsigned_abs() as usize);
                (b'a'..=b'z').zip(&taken).for_each(|(letter, slot)| inner.set_variable(letter, slot.clone()));
                inner.extend(taken.into_iter().filter(|_| count > 0));
            }
            _ => {
                self.lose(state);
                self.lose(&mut inner);
            }
        }
        run.scopes.push(std::mem::replace(state, inner));
    }

    fn import(&mut self, word: &Word, state: &mut State) {
        match self.program.imports.get(&word.address()) {
            Some(Ok(file)) if !self.importing.contains(file) => {
                self.importing.push(*file);
                let outer_jumps = (self.context.has_broken, self.context.has_exited);
                (self.context.has_broken, self.context.has_exited) = (false, false);
                self.run(&self.program.files[*file].code, state, End::Sealed);
                let has_jumped = self.context.has_broken || self.context.has_exited;
                (self.context.has_broken, self.context.has_exited) = outer_jumps;
                self.importing.pop();
                if !has_jumped {
                    return;
                }
                state.is_live = true;
            }
            Some(Ok(file)) => {
                let name = &self.program.files[*file].source.name;
                self.report(
                    Diagnostic::error(format!("a cycle of imports: {name} is being imported already")),
                    word,
                );
            }
            Some(Err(error)) => self.report(error.clone(), word),
            None => {}
        }
        self.lose(state);
    }

    fn conditional(&mut self, word: &Word, arguments: &[Slot], state: &mut State, run: &mut Run) -> bool {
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
            let wanted = if name == "<=>" { Kinds::NUM } else { Kinds::BOOL };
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
            let top = state.pop();
            state.extend([top.clone(), top]);
        }
        self.evaluate(test, state, End::Sealed);
        if state.is_live && self.has_arguments(word, 1, state) { state.pop() } else { Slot::ANY }
    }

    /// `chosen` is the arm that a literal condition picks. The others are still compared with it.
    fn branch(&mut self, word: &Word, arms: &[Arm], chosen: Option<usize>, state: &mut State, run: &mut Run) {
        if std::mem::take(&mut self.context.has_probed) {
            state.blur();
            if state.depth().is_some() {
                state.trim(self.unknown_base());
            }
        }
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
                state.join(after, self.unknown_base());
            }
        }
        if heights.iter().any(|height| *height != heights[0]) {
            let changes: Vec<_> = heights.iter().map(|height| format!("{height:+}")).collect();
            let warning =
                Diagnostic::warning(format!("the branches of `{}` leave different depths", word.name()));
            self.report(warning.note(format!("they change the depth by {}", changes.join(" and "))), word);
        }
    }

    fn looping(&mut self, word: &Word, arguments: &[Slot], state: &mut State) -> bool {
        let name = word.name();
        let result = match (name, arguments) {
            ("while", [test, body]) | ("until", [body, test]) => {
                self.repeat(test, &[], Some(1), state);
                let is_ruled_out = name == "while" && test.as_bool() == Some(false);
                self.doubting(is_ruled_out, |flow| flow.repeat(body, &[], Some(0), state));
                None
            }
            ("times" | "times*", [left, right]) => {
                let (count, body) = if left.kinds == Kinds::INT || !right.kinds.meets(Kinds::INT) {
                    (left, right)
                } else {
                    (right, left)
                };
                let counter: &[Kinds] = if name == "times*" { &[Kinds::INT] } else { &[] };
                let is_ruled_out = count.as_int().is_some_and(|count| count <= 0);
                self.doubting(is_ruled_out, |flow| flow.repeat(body, counter, Some(0), state));
                None
            }
            ("each_line", [body]) => {
                self.repeat(body, &[Kinds::TEXT], Some(0), state);
                None
            }
            ("for" | "case" | "case*" | "match" | "match*" | "apply_each" | "apply_map", _)
            | ("apply_each_then" | "apply_map_then", _) => {
                self.visit_table(name, arguments);
                self.lose(state);
                None
            }
            (_, [items, .., body]) => {
                let item = [item_kinds(items)];
                let (given, left, result): (&[Kinds], _, _) = match name {
                    "each" => (&item, Some(0), None),
                    "map" => (&item, None, Some(Kinds::COLL)),
                    "filter" | "sort_by" => (&item, Some(1), Some(Kinds::COLL)),
                    "any?" | "all?" => (&item, Some(1), Some(Kinds::BOOL)),
                    "group_by" => (&item, Some(1), Some(Kinds::MAP)),
                    "reduce" | "fold" => (&[Kinds::ANY; 2], Some(1), Some(Kinds::ANY)),
                    "pairwise" | "map_reduce" => (&[Kinds::ANY; 2], Some(1), Some(Kinds::COLL)),
                    _ => return false,
                };
                let is_ruled_out = literal_items(items).is_some_and(|items| items.is_empty());
                self.doubting(is_ruled_out, |flow| flow.repeat(body, given, left, state));
                result
            }
            _ => return false,
        };
        state.extend(result.map(Slot::of));
        true
    }

    /// Allows for any number of rounds. Each gives `body` items of the kinds in `given`, and collects `left` results,
    /// or else all of them. The stack is followed further only if a round leaves its depth alone.
    fn repeat(&mut self, body: &Slot, given: &[Kinds], left: Option<usize>, state: &mut State) {
        state.forget_variables();
        let Effect::Known { takes, gives, .. } = self.effect_of(body, given) else { return self.lose(state) };
        let touched = takes - given.len();
        if left.map_or(touched > 0, |left| gives.len() != touched + left) || state.is_short_of(touched) {
            return self.lose(state);
        }
        let before = state.take_at_most(touched, 0);
        state.extend(before.iter().zip(gives).map(|(before, after)| Slot::of(before.kinds | after)));
    }

    /// Goes through the code in the table of a `for`, `case`, `match` or `apply_` word.
    fn visit_table(&mut self, name: &str, arguments: &[Slot]) {
        let is_case = name.starts_with("case");
        for argument in &arguments[usize::from(name != "for")..] {
            let Some(value) = &argument.value else { continue };
            let rows =
                value.as_list().filter(|_| value.is(Kinds::LIST) || is_case || name.starts_with("match"));
            for row in rows.map_or(std::slice::from_ref(value), |rows| rows) {
                let cells: &[Value] = match row.as_list() {
                    Some(pair) if is_case => pair,
                    Some(pair) if name.starts_with("match") => {
                        self.facts.data.extend(pair.first().and_then(Value::as_list).map(List::address));
                        pair.get(1..).unwrap_or_default()
                    }
                    _ => std::slice::from_ref(row),
                };
                for cell in cells {
                    self.effect_of(&Slot::literal(cell), &[]);
                }
            }
        }
    }
}
