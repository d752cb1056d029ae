//! Loops, and the words that run a block on the items of a collection.

use std::ops::BitOr;

use crate::tools::check::facts::Jump;
use crate::tools::check::flow::{End, Flow};
use crate::tools::check::graph::{Event, Point};
use crate::tools::check::mistakes::Surplus;
use crate::tools::check::order::Item;
use crate::tools::check::slot::{Identity, Slot, list_of};
use crate::tools::check::state::{Base, State};
use crate::tools::check::variables::Variables;
use crate::value::{Kinds, Word};

/// One block of a round.
struct Step<'a> {
    code: &'a Slot,
    given: Vec<Slot>,
    leaves: Leaves,
    /// A literal says that it never runs.
    is_ruled_out: bool,
}

/// What the loop takes of what a block leaves.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Leaves {
    Nothing,
    /// One item, which may end the loop.
    Condition,
    Result,
    Everything,
}

impl<'a> Step<'a> {
    fn new(code: &'a Slot, given: impl IntoIterator<Item = Slot>, leaves: Leaves) -> Self {
        Self { code, given: given.into_iter().collect(), leaves, is_ruled_out: false }
    }

    fn unless(self, is_ruled_out: bool) -> Self {
        Self { is_ruled_out, ..self }
    }
}

impl Flow<'_> {
    pub(super) fn jump(&mut self, is_break: bool, state: &mut State) {
        let is_level = state.base == Base::Caller && state.slots().is_empty() && state.borrowed() == 0;
        self.context.jumps.push(Jump { is_break, from: state.point, is_level });
        state.is_live = false;
    }

    pub(super) fn looping(&mut self, word: &Word, arguments: &[Slot], state: &mut State) -> bool {
        let name = word.name();
        let (test, body) =
            (|code| Step::new(code, [], Leaves::Condition), |code| Step::new(code, [], Leaves::Nothing));
        match (name, arguments) {
            ("while", [condition, code]) => {
                self.repeat(
                    word,
                    &[test(condition), body(code).unless(condition.as_bool() == Some(false))],
                    state,
                );
            }
            ("until", [code, condition]) => drop(self.repeat(word, &[body(code), test(condition)], state)),
            ("for", [parts, code]) => match parts.as_list().filter(|parts| parts.len() == 3) {
                Some(parts) => {
                    let parts = [0, 1, 2].map(|index| Item::at(parts, index).slot(&self.program.reading));
                    let [start, condition, change] = &parts;
                    self.evaluate(start, state, End::Sealed);
                    let step = |code, leaves| Step::new(code, [], leaves);
                    let round = [
                        step(condition, Leaves::Condition),
                        step(code, Leaves::Nothing),
                        step(change, Leaves::Nothing),
                    ];
                    self.repeat(word, &round, state);
                }
                None => {
                    self.visit(code, End::Sealed);
                    self.lose(state);
                }
            },
            ("times" | "times*", [left, right]) => {
                let is_count_first = left.kinds == Kinds::INT || !right.kinds.meets(Kinds::INT);
                let (count, code) = if is_count_first { (left, right) } else { (right, left) };
                let counter = (name == "times*").then_some(Slot::of(Kinds::INT));
                let is_ruled_out = count.as_int().is_some_and(|count| count <= 0);
                self.repeat(word, &[Step::new(code, counter, Leaves::Nothing).unless(is_ruled_out)], state);
            }
            ("each_line", [code]) => {
                self.repeat(word, &[Step::new(code, [Slot::of(Kinds::TEXT)], Leaves::Nothing)], state);
            }
            ("apply_each" | "apply_map" | "apply_each_then" | "apply_map_then", [_, actions @ ..]) => {
                actions.iter().for_each(|actions| self.visit_actions(actions));
                self.lose(state);
            }
            ("collect", [code]) => self.collect(code, state),
            (_, [subject, .., code]) => return self.walk(word, subject, code, state),
            _ => return false,
        }
        true
    }

    /// Tells whether the word is one that runs `code` on the items of `subject`.
    fn walk(&mut self, word: &Word, subject: &Slot, code: &Slot, state: &mut State) -> bool {
        let name = word.name();
        let item = || {
            if subject.kinds == Kinds::MAP && name == "each" { Slot::of(Kinds::LIST) } else { subject.item() }
        };
        let (given, leaves) = match name {
            "each" => (vec![item()], Leaves::Nothing),
            "map" => (vec![item()], Leaves::Everything),
            "filter" | "sort_by" | "group_by" | "any?" | "all?" | "find" | "max_by" | "min_by" => {
                (vec![item()], Leaves::Result)
            }
            "reduce" | "fold" | "map_reduce" => (vec![Slot::ANY, item()], Leaves::Result),
            "pairwise" => (vec![item(), item()], Leaves::Result),
            "update" => (vec![Slot::ANY], Leaves::Result),
            _ => return false,
        };
        let is_ruled_out = name != "update" && subject.as_list().is_some_and(|items| items.is_empty());
        let made = self.repeat(word, &[Step::new(code, given, leaves).unless(is_ruled_out)], state);
        let same_kind =
            if subject.kinds.meets(Kinds::BLOCK | Kinds::SEQ) { Kinds::COLL } else { Kinds::LIST };
        state.extend(match name {
            "each" => None,
            "map" => Some(Slot { kinds: same_kind, ..made.map_or(Slot::ANY, |made| list_of(&made)) }),
            "pairwise" | "map_reduce" => Some(Slot::of(same_kind)),
            "filter" => Some(Slot { items: item().kinds, ..Slot::of(Kinds::LIST) }),
            "sort_by" => Some(Slot { items: item().kinds, ..Slot::of(same_kind) }),
            "group_by" => Some(Slot::of(Kinds::MAP)),
            "any?" | "all?" => Some(Slot::of(Kinds::BOOL)),
            "find" | "max_by" | "min_by" => Some(Slot::of(item().kinds)),
            "update" => Some(Slot::of(subject.kinds.and(Kinds::MAP | Kinds::COLL))),
            _ => Some(Slot::ANY),
        });
        true
    }

    /// The block runs once, and all that it leaves is taken.
    fn collect(&mut self, code: &Slot, state: &mut State) {
        let (mut inner, jumps) = (state.with_hidden_stack(), self.context.jumps.len());
        self.evaluate(code, &mut inner, End::Sealed);
        let is_counted = inner.base == Base::Caller && inner.borrowed() == 0;
        let list = list_of(if is_counted { inner.slots() } else { &[] });
        self.context.jumps[jumps..].iter_mut().for_each(|jump| jump.is_level = false);
        if !is_counted {
            self.lose_stack(state);
        }
        state.take_variables_of(inner);
        state.push(list);
    }

    /// Allows for any number of rounds. The stack is followed further only if each step leaves its depth alone. Gives
    /// what the loop takes from a round, if that is known.
    fn repeat(&mut self, word: &Word, steps: &[Step], state: &mut State) -> Option<Vec<Slot>> {
        let set = steps.iter().filter_map(|step| step.code.as_list()).map(Variables::set_in);
        let set = set.fold(Variables::default(), BitOr::bitor);
        self.allow_for_unseen_code(state);
        self.context.graph.add(&mut state.point, Event::Join);
        let (mut round, head) = (state.with_hidden_stack(), state.point);
        round.keep_only_fractions(set);
        state.forget(set);
        let outer_jumps = std::mem::take(&mut self.context.jumps);
        let (mut way_out, mut taken, mut is_level) = (None, Vec::new(), true);
        for step in steps {
            round.extend(step.given.iter().map(|item| Slot { identity: Identity::Item, ..item.clone() }));
            self.doubting(step.is_ruled_out, |flow| flow.evaluate(step.code, &mut round, End::Sealed));
            taken = match step.leaves {
                Leaves::Nothing => Vec::new(),
                Leaves::Condition | Leaves::Result => round.take(1),
                Leaves::Everything => round.take(round.slots().len()),
            };
            if step.leaves == Leaves::Condition {
                way_out = Some(round.point);
                if round.borrowed() == 0 {
                    self.judge_condition(step.code, set);
                }
                self.enter_guarded_code(&mut round);
            }
            is_level &= round.is_live
                && round.base == Base::Caller
                && round.height() == 0
                && !state.is_short_of(round.borrowed());
            if is_level {
                let before = state.take_at_most(round.borrowed(), 0);
                state.extend(
                    before
                        .iter()
                        .zip(round.slots())
                        .map(|(before, after)| Slot::of(before.kinds | after.kinds)),
                );
            }
        }
        let jumps = std::mem::replace(&mut self.context.jumps, outer_jumps);
        let leaves = steps.last().map_or(Leaves::Nothing, |step| step.leaves);
        // A jump in a loop that keeps a result on the stack would leave that out.
        is_level &= jumps.iter().all(|jump| jump.is_level && leaves != Leaves::Result);
        if !is_level {
            self.lose_stack(state);
        }

        let is_counted = round.is_live && round.base == Base::Caller;
        if is_counted {
            let surplus = match leaves {
                Leaves::Everything => Surplus::Collected(&taken),
                Leaves::Result => Surplus::UnderResult(&round),
                Leaves::Nothing | Leaves::Condition => Surplus::Piled(&round),
            };
            self.judge_round(word, surplus, state.base);
        } else if let Some(last) = steps.last() {
            self.judge_uncounted_round(word, last.code, &round);
        }
        if round.is_live {
            let collected = if leaves == Leaves::Everything { &taken[..] } else { &[] };
            self.judge_round_end(word, collected, &round, set.letters);
        }
        self.close_loop(head, &round, &jumps, way_out, state);
        state.assigned |= round.assigned | set.letters;
        state.stored_code = round.stored_code;
        (is_counted && is_level).then_some(taken)
    }

    /// A loop with no condition is left at its head.
    fn close_loop(
        &mut self,
        head: Point,
        round: &State,
        jumps: &[Jump],
        way_out: Option<Point>,
        state: &mut State,
    ) {
        let graph = &mut self.context.graph;
        let ends = jumps.iter().filter(|jump| !jump.is_break).map(|jump| jump.from);
        ends.chain(round.is_live.then_some(round.point)).for_each(|end| graph.link(end, head));
        state.point = way_out.filter(|point| point.scope == head.scope).unwrap_or(head);
        graph.join(&mut state.point, jumps.iter().filter(|jump| jump.is_break).map(|jump| jump.from));
    }
}
