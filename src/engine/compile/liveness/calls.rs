//! All that a word may do: each variant that its arguments can choose, and the error if they choose none.

use std::rc::Rc;

use super::loose::{Loose, OF_CALLER};
use super::state::{Item, Name, Scope, State};
use super::walk::{Onward, Walk};
use crate::engine::feedback::escapes::BLOCKY;
use crate::engine::{Action, Builtin, Candidate, Fast, Overloads, Routine, Target, Variant};
use crate::value::{Form, Kind, Kinds, Value, Word};

/// What a word leaves of the innermost stack, in each of the ways in which it may end.
#[derive(Default)]
struct Outcomes {
    stack: Option<Scope>,
    lost: Vec<Item>,
}

impl Outcomes {
    fn add(&mut self, stack: Scope) {
        match &mut self.stack {
            Some(known) => known.merge(stack, &mut self.lost),
            None => self.stack = Some(stack),
        }
    }
}

fn changes_queue(variant: &Variant) -> bool {
    matches!(variant.action, Action::Expand { .. } | Action::Jump(_) | Action::Shuffle(_))
}

impl Walk<'_> {
    fn argument_kinds(&self, state: &mut State, arity: usize) -> Vec<Kinds> {
        let may_be_block = self.machine.escapes.has_any || state.loose != Loose::None;
        let kinds = |item: &Item| {
            if may_be_block || item.literal.is_some() { item.kinds } else { item.kinds.without(BLOCKY) }
        };
        let items = &state.innermost().items;
        (0..arity).rev().map(|depth| kinds(items.iter().nth_back(depth).unwrap_or(&Item::UNKNOWN))).collect()
    }

    pub fn call(&mut self, mut state: State, overloads: &Overloads, word: &Word) -> Onward {
        let running_loose = self.run_loose_blocks(&mut state, overloads);
        let kinds = self.argument_kinds(&mut state, overloads.arity);
        let candidates: Vec<_> = overloads
            .reachable(&kinds)
            .filter(|&it| !running_loose.contains(&std::ptr::from_ref(it)))
            .collect();
        let has_arguments = state.innermost().items.len() >= overloads.arity && running_loose.is_empty();
        let covers = |it: &&Candidate| it.takes.iter().zip(&kinds).all(|(takes, kinds)| takes.covers(*kinds));
        let is_sure = has_arguments && candidates.last().is_some_and(covers);
        if let ([Candidate { target: Target::Builtin(builtin, variant), .. }], true) =
            (&candidates[..], is_sure)
        {
            if changes_queue(variant) {
                return self.run(state, variant, word);
            }
            if let Some(fast @ (Fast::Enclose | Fast::Disclose | Fast::Bind(_) | Fast::Enlist)) = builtin.fast
            {
                return self.run_on_literal(state, fast, variant, word);
            }
        }
        self.note_peek(&mut state, overloads);
        let is_infallible = |candidate: &&Candidate| matches!(candidate.target, Target::Builtin(builtin, _) if builtin.fast.is_some_and(Fast::is_infallible));
        if has_arguments && self.note_overwrite(&mut state, overloads, word, kinds.last().copied()).is_some()
        {
            self.may_show_variables(&state);
        } else if is_sure && candidates.iter().all(is_infallible) {
            self.may_reach_limit(&state);
        } else {
            self.may_stop(&state);
        }

        let (mut outcomes, mut unfolded) = (Outcomes::default(), Vec::new());
        for candidate in candidates {
            let is_known = match &candidate.target {
                Target::Builtin(_, variant) if changes_queue(variant) => {
                    unfolded.push(*variant);
                    continue;
                }
                Target::Builtin(builtin, variant) => {
                    self.leaf(&mut state, Some(builtin), variant, &mut outcomes)
                }
                Target::Routine(routine) | Target::Library(routine) => {
                    self.routine(&mut state, routine, &candidate.takes, &mut outcomes)
                }
                Target::Closure(_) => None,
            };
            if is_known.is_none() {
                return self.give_up(state);
            }
        }
        if !running_loose.is_empty() {
            outcomes.add(Scope { items: Vec::new(), ..state.innermost().clone() });
        }
        if !is_sure {
            let mut refused = state.innermost().clone();
            if overloads.builtin().is_some_and(|builtin| builtin.drops_misfits) {
                self.pop(&mut refused, overloads.arity);
                refused.is_exact &= has_arguments;
            }
            outcomes.add(refused);
        }
        if unfolded.is_empty() {
            return self.conclude(state, outcomes);
        }
        self.joining(state, |walk, state| {
            for variant in unfolded {
                let mut state = state.clone();
                let items = &mut state.innermost().items;
                items
                    .iter_mut()
                    .rev()
                    .zip(variant.takes.iter().rev())
                    .for_each(|(item, takes)| item.kinds = item.kinds.and(*takes));
                walk.run(state, variant, word).into_iter().for_each(|state| walk.follow(state));
            }
            walk.conclude(state, outcomes).into_iter().for_each(|state| walk.follow(state));
        })
    }

    fn conclude(&mut self, mut state: State, outcomes: Outcomes) -> Onward {
        self.lose(&mut state, &outcomes.lost);
        *state.innermost() = outcomes.stack?;
        Some(state)
    }

    /// If the word reads a constant key of a container in question. Only a limit can stop the run there, so this needs
    /// a run whose values nobody will look at afterwards.
    fn note_peek(&mut self, state: &mut State, overloads: &Overloads) -> Option<()> {
        (overloads.builtin()?.fast? == Fast::Get && !self.variables_outlast_a_stop()).then_some(())?;
        let mut candidates = overloads.reachable(&[Kinds::MAP, Kinds::TEXT]);
        candidates.all(|it| matches!(it.target, Target::Builtin(..))).then_some(())?;
        let [container, key] = state.innermost().items.last_chunk_mut()?;
        let key = key.literal.clone().filter(|key| key.is_plain(Kind::Text))?;
        let is_map = container.kinds == Kinds::MAP;
        self.peeks.push((container.place.take_if(|place| is_map && self.unseen.contains(place))?, key));
        Some(())
    }

    /// If the word is sure to overwrite an element of a container in question, given that the element is there.
    fn note_overwrite(
        &mut self,
        state: &mut State,
        overloads: &Overloads,
        word: &Word,
        new: Option<Kinds>,
    ) -> Option<()> {
        let (kind, keys) = match overloads.builtin()?.fast? {
            Fast::Replace => (Kind::List, Kinds::INT),
            Fast::Put => (Kind::Map, Kinds::ANY),
            _ => return None,
        };
        // Only then will it be done by an instruction that polls no limit.
        (word.feedback().misses() == 0 && !word.feedback().met_marked()).then_some(())?;
        overloads
            .reachable(&[Kinds::of(kind), keys, new?])
            .all(|it| matches!(it.target, Target::Builtin(..)))
            .then_some(())?;
        let [container, key, _] = state.innermost().items.last_chunk_mut()?;
        let place = container
            .place
            .filter(|place| self.unseen.contains(place) && (key.place.is_some() || key.literal.is_some()))?;
        match self.overwrites.iter().find(|(_, known, _)| *known == place) {
            Some((known_kind, _, known_key)) => {
                (*known_kind == kind && known_key.is_same(key)).then_some(())?
            }
            None => self.overwrites.push((kind, place, key.clone())),
        }
        container.place = None;
        Some(())
    }

    /// `None` unless all that it does is known.
    fn leaf(
        &mut self,
        state: &mut State,
        builtin: Option<&Builtin>,
        variant: &Variant,
        outcomes: &mut Outcomes,
    ) -> Option<()> {
        (matches!(variant.action, Action::Leaf(_)) || variant.is_self_contained).then_some(())?;
        let mut stack = state.innermost().clone();
        outcomes.lost.extend(self.pop(&mut stack, variant.takes.len()));
        if variant.makes_blocks() {
            state.loose = Loose::Unknown;
        }
        let after_fault = if builtin.and_then(|it| it.fast).is_some_and(Fast::is_infallible) {
            Kinds::NONE
        } else {
            Kinds::NULL
        };
        match variant.gives {
            Some(gives) => stack.items.extend(gives.iter().map(|&kinds| Item::of(kinds | after_fault))),
            None => {
                self.reaches_under |= stack.id == Name::OUTSIDE;
                stack.forget(&mut outcomes.lost);
            }
        }
        outcomes.add(stack);
        Some(())
    }

    fn routine(
        &mut self,
        state: &mut State,
        routine: &Rc<Routine>,
        takes: &[Kinds],
        outcomes: &mut Outcomes,
    ) -> Option<()> {
        let mut stack = state.innermost().clone();
        let arguments = self.pop(&mut stack, takes.len());
        self.lose(state, &arguments);
        (self.machine.escapes.has_any || state.loose != Loose::Unknown).then_some(())?;
        let summary = self.summary(routine, takes, state.loose != Loose::None)?;
        self.assume(state, summary.assumptions.clone()).then_some(())?;
        summary.symbols.iter().for_each(|&symbol| self.touch(state, symbol));
        // It may run a loose Block too, but then with letters of its own if it has a scope.
        let shares_letters = summary.symbols.contains(&OF_CALLER);
        for symbol in state.loose.symbols() {
            if shares_letters || !self.is_letter(symbol) {
                self.touch(state, symbol);
            }
        }
        state.loose.join(summary.loose);
        if summary.reaches_under {
            self.reaches_under |= stack.id == Name::OUTSIDE;
            stack.forget(&mut outcomes.lost);
        }
        if let Some(results) = summary.results {
            stack.extend(results, &mut outcomes.lost);
            outcomes.add(stack);
        }
        Some(())
    }

    pub fn enter(&mut self, mut state: State, routine: &Rc<Routine>, takes: &[Kinds]) -> Onward {
        self.may_stop(&state);
        let mut outcomes = Outcomes::default();
        match self.routine(&mut state, routine, takes, &mut outcomes) {
            Some(()) => self.conclude(state, outcomes),
            None => self.give_up(state),
        }
    }

    pub fn run(&mut self, mut state: State, variant: &'static Variant, word: &Word) -> Onward {
        let (takes, count) = (variant.takes.len(), state.innermost().items.len());
        match variant.action {
            Action::Shuffle(shuffle) => self.shuffle(&mut state, shuffle),
            Action::Jump(primitive) => return self.rewrite_queue(state, primitive),
            Action::Expand { code, expander } => {
                let items = &mut state.innermost().items;
                let index = |position: &usize| (count + position).checked_sub(takes);
                let literals: Option<Vec<Value>> =
                    code.iter().map(|at| items[index(at)?].literal.clone()).collect();
                let Some(literals) = literals else { return self.give_up(state) };
                code.iter().rev().filter_map(index).for_each(|index| drop(items.remove(index)));
                state.queue.push_all(expander(self.machine, word, &literals));
            }
            _ => {
                self.may_stop(&state);
                let mut outcomes =
                    Outcomes { stack: (count < takes).then(|| state.innermost().clone()), lost: Vec::new() };
                return match self.leaf(&mut state, None, variant, &mut outcomes) {
                    Some(()) => self.conclude(state, outcomes),
                    None => self.give_up(state),
                };
            }
        }
        Some(state)
    }

    /// For the words whose effect depends on their last argument, and for `<|`.
    fn run_on_literal(
        &mut self,
        mut state: State,
        fast: Fast,
        variant: &'static Variant,
        word: &Word,
    ) -> Onward {
        let literal = state.innermost().items.last().and_then(|top| top.literal.clone()).unwrap_or_default();
        let (others, has_scope) = (state.innermost().items.len().saturating_sub(1), state.scopes.len() > 1);
        let name = match literal.as_word() {
            Some(word) => Some(word.symbol().clone()).filter(|_| literal.form() == Form::Plain),
            None => literal.as_text().and_then(|text| self.machine.reading.find(text)),
        };
        match (fast, literal.as_int(), name.filter(|name| self.machine.variables.was_ever_bound(name))) {
            (Fast::Enclose, Some(count), _)
                if count.unsigned_abs() as usize <= self.machine.variables.per_scope =>
            {
                self.enclose(&mut state, count);
            }
            (Fast::Disclose, ..) if has_scope => {
                let (inner, mut lost) = (state.scopes.pop()?, Vec::new());
                state.values.retain(|(name, _)| name.scope != inner.id);
                state.pending.retain(|name| name.scope != inner.id);
                state.innermost().extend(inner, &mut lost);
                self.lose(&mut state, &lost);
            }
            (Fast::Bind(_), _, Some(name)) if has_scope => {
                let scope = state.innermost();
                scope.items.pop();
                scope.names.extend(Some(name.index()).filter(|symbol| !scope.names.contains(symbol)));
                let name = self.resolve(&state, name.index());
                self.store(&mut state, name);
            }
            (Fast::Enlist, Some(count), _) if (0..=others as i64).contains(&count) => {
                self.may_stop(&state);
                let items = self.pop(state.innermost(), count as usize + 1);
                self.lose(&mut state, &items);
                state.innermost().items.push(Item::of(Kinds::LIST));
            }
            _ => return self.run(state, variant, word),
        }
        Some(state)
    }

    /// With too few items, `|>` takes what there is.
    fn enclose(&mut self, state: &mut State, signed_count: i64) {
        let count = signed_count.unsigned_abs() as usize;
        state.innermost().items.pop();
        let is_sure = state.innermost().items.len() >= count;
        let arguments = self.pop(state.innermost(), count);
        self.open_scope(state);
        if is_sure {
            let scope = state.innermost().id;
            state.values.extend(
                arguments.iter().enumerate().map(|(symbol, item)| (Name { symbol, scope }, item.clone())),
            );
            state.innermost().items.extend(arguments.into_iter().filter(|_| signed_count > 0));
        } else {
            self.may_stop(state);
            self.lose(state, &arguments);
            state.innermost().is_exact = signed_count < 0;
        }
    }
}
