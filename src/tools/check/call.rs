//! Calls: which variants the arguments may choose, and what those leave.

use super::finding::{Finding, Fix, name_of};
use super::flow::{End, Flow, Run};
use super::graph::{Call, Event, Passed};
use super::names::{Definition, Meaning};
use super::slot::Slot;
use super::state::{Effect, State};
use super::variables::Variables;
use crate::engine::{Action, Builtin, Shuffle, Variant};
use crate::lang::listack::advice;
use crate::lang::listack::types::{BLOCKY, EXECUTABLE, signature};
use crate::lang::listack::vocabulary::VOCABULARY;
use crate::source::Diagnostic;
use crate::value::{Kinds, Word};

/// How many items from the top of the stack are followed into a call.
const MAX_PASSED: usize = 8;

fn may_fit(takes: &[Kinds], arguments: &[Slot]) -> bool {
    takes.len() == arguments.len() && takes.iter().zip(arguments).all(|(kinds, slot)| kinds.meets(slot.kinds))
}

/// The variants that might be chosen: those that may fit, up to the first that must.
fn candidates(builtin: &'static Builtin, arguments: &[Slot]) -> Vec<&'static Variant> {
    let mut chosen = Vec::new();
    for variant in builtin.variants.iter().filter(|variant| may_fit(variant.takes, arguments)) {
        chosen.push(variant);
        if variant.takes.iter().zip(arguments).all(|(kinds, slot)| kinds.covers(slot.kinds)) {
            break;
        }
    }
    // Arithmetic evaluates a block that it is given. An argument of no known kind is taken not to be one.
    let needs_block = |variant: &Variant| {
        variant
            .takes
            .iter()
            .zip(arguments)
            .any(|(kinds, slot)| BLOCKY.covers(kinds.and(slot.kinds)) && !BLOCKY.covers(slot.kinds))
    };
    if chosen.iter().any(|variant| variant.gives.is_some()) {
        chosen.retain(|variant| variant.gives.is_some() || !needs_block(variant));
    }
    chosen
}

impl Flow<'_> {
    /// Reports a stack that is certain to hold fewer than `wanted` items.
    pub fn has_arguments(&mut self, word: &Word, wanted: usize, state: &mut State) -> bool {
        let Some(error) = shortage(word, wanted, state) else { return true };
        self.refuse(error, word, state.slots());
        self.lose(state);
        false
    }

    /// Reports `error`, with what the word does take.
    fn refuse(&mut self, mut error: Diagnostic, word: &Word, found: &[Slot]) {
        let names = &self.program.names;
        let defined = names.definitions_for(word).map(|(_, definition)| definition.written_signature());
        let builtin = names.builtin_for(word);
        let variants = builtin.into_iter().flat_map(|builtin| builtin.shown_variants());
        let signatures: Vec<_> = defined.chain(variants.map(|variant| signature(variant.takes))).collect();
        if !signatures.is_empty() {
            error = error.note(format!("`{}` takes {}", word.name(), signatures.join(" or ")));
        }
        if let Meaning::Word { arity, is_immediate: false } = names.meaning(word) {
            error.notes.extend(advice::moved_behind(&VOCABULARY, word, arity, |name| {
                self.program.has_variable(name)
            }));
        }
        let found: Vec<_> = found.iter().map(|slot| slot.kinds).collect();
        let alternative = builtin.and_then(|builtin| advice::other_word(builtin.name, &found));
        error.notes.extend(alternative.map(|alternative| alternative.note.into()));
        let replacement = alternative.and_then(|alternative| alternative.replacement);
        let fix = name_of(word).zip(replacement).map(|(span, name)| Fix::replacing(span, name));
        self.report(Finding::new(error, fix), word);
    }

    pub fn call(&mut self, word: &Word, arity: usize, state: &mut State, run: &mut Run) {
        let names = &self.program.names;
        if let Some(error) = shortage(word, arity, state) {
            self.refuse(error, word, state.slots());
            return self.lose(state);
        } else if names.is_crowded(word.symbol()) {
            return self.lose(state);
        }
        let mut arguments = state.take(arity);
        arguments.iter_mut().for_each(|argument| self.count_use(argument));
        let fits = |(_, definition): &(usize, &Definition)| match &definition.takes {
            Some(takes) => may_fit(takes, &arguments),
            None => true,
        };
        let definitions: Vec<_> = names.definitions_for(word).filter(fits).collect();
        let builtin = names.builtin_for(word);
        let variants = builtin.map(|builtin| candidates(builtin, &arguments)).unwrap_or_default();
        match builtin {
            _ if !definitions.is_empty() => {
                self.call_definitions(word, &definitions, &variants, arguments, state)
            }
            Some(builtin) if !variants.is_empty() => {
                self.note_quoted_names(word, &arguments);
                self.judge_builtin(word, &arguments, run);
                if !self.control(word, &arguments, state, run) {
                    self.call_builtin(word, builtin, &variants, arguments, state);
                }
            }
            _ => {
                if !names.is_open {
                    let found = signature(&arguments.iter().map(|slot| slot.kinds).collect::<Vec<_>>());
                    let error = Diagnostic::error(format!("no variant of `{}` takes {found}", word.name()));
                    self.refuse(error, word, &arguments);
                }
                self.lose(state);
            }
        }
    }

    fn call_builtin(
        &mut self,
        word: &Word,
        builtin: &Builtin,
        variants: &[&'static Variant],
        arguments: Vec<Slot>,
        state: &mut State,
    ) {
        if let [Variant { action: Action::Shuffle(shuffle), .. }] = variants {
            return self.shuffle(shuffle, arguments, state);
        }
        match self.effect_of_variants(variants, &arguments, state) {
            Effect::Known { takes, gives, .. } if takes == arguments.len() => {
                self.push_results(word, builtin, &arguments, &gives, state);
            }
            effect => {
                self.note_probe(word.name());
                state.extend(arguments);
                self.apply(word, effect, state);
            }
        }
    }

    fn shuffle(&mut self, shuffle: &Shuffle, mut arguments: Vec<Slot>, state: &mut State) {
        for (position, argument) in arguments.iter_mut().enumerate() {
            if shuffle.order().filter(|each| *each == position).count() > 1 {
                self.identify(argument);
                argument.kept_by = None;
            }
        }
        state.extend(shuffle.order().enumerate().map(|(place, position)| {
            let is_repeat = shuffle.order().take(place).any(|earlier| earlier == position);
            Slot { is_copy: is_repeat || arguments[position].is_copy, ..arguments[position].clone() }
        }));
    }

    /// Also allows for what they may do to variables.
    fn effect_of_variants(
        &mut self,
        variants: &[&'static Variant],
        arguments: &[Slot],
        state: &mut State,
    ) -> Effect {
        let effects = variants.iter().map(|variant| self.effect_of_variant(variant));
        let effect = effects.fold(Effect::NeverReturns, Effect::or);
        for variant in variants {
            self.pass_literals(variant.takes, arguments, effect != Effect::Unknown);
            match variant.action {
                Action::Leaf(_) | Action::Shuffle(_) => {}
                Action::Expand { .. } | Action::Source(_) => {
                    self.allow_for_unseen_code(state);
                    arguments
                        .iter()
                        .filter_map(Slot::as_list)
                        .for_each(|code| state.forget(Variables::set_in(code)));
                }
                _ => state.forget(Variables::ALL),
            }
        }
        effect
    }

    fn call_definitions(
        &mut self,
        word: &Word,
        definitions: &[(usize, &Definition)],
        variants: &[&'static Variant],
        arguments: Vec<Slot>,
        state: &mut State,
    ) {
        let mut effect = self.effect_of_variants(variants, &arguments, state);
        for &(index, definition) in definitions {
            effect = effect.or(self.effect_of_definition(index));
            if let Some(takes) = &definition.takes {
                self.pass_literals(takes, &arguments, false);
            }
        }
        state.extend(arguments);
        let indexes: Vec<_> = definitions.iter().map(|(index, _)| *index).collect();
        let only = Some(indexes[0]).filter(|_| indexes.len() == 1 && variants.is_empty());
        // A word with several variants, or one that asks for a type, may tell its caller what the checker knows.
        let may_probe = self.program.names.of(word.symbol()).declarations.len() > 1
            || only.and_then(|index| self.facts.definitions.get(&index)).is_none_or(|known| known.may_probe);
        let may_answer = !matches!(&effect, Effect::Known { gives, .. } if gives.last().is_none_or(|top| !top.meets(Kinds::BOOL)));
        if may_probe && may_answer {
            self.probe();
        }
        if let Some(index) = only {
            self.judge_call(word, index, state);
        }
        let passed = state.slots().iter().rev().take(MAX_PASSED);
        let passed =
            passed.map(|slot| Passed { holders: state.holders(slot), argument: slot.identity.argument() });
        let call = Call { word: word.clone(), variants: indexes, passed: passed.collect() };
        self.context.graph.add(&mut state.point, Event::Call(call));
        self.allow_for_unseen_code(state);

        if let Some(count) = self.apply(word, effect, state)
            && let Some(known) = only.and_then(|index| self.facts.definitions.get(&index))
            && known.results.len() == count
        {
            state
                .slots_mut()
                .iter_mut()
                .rev()
                .zip(known.results.iter().rev())
                .for_each(|(slot, result)| *slot = result.clone());
        }
    }

    /// Tells how many results it has pushed, if that is known.
    fn apply(&mut self, word: &Word, effect: Effect, state: &mut State) -> Option<usize> {
        match effect {
            Effect::Known { takes, needs, gives } if self.has_arguments(word, needs, state) => {
                state.take_at_most(takes, needs);
                state.extend(gives.iter().copied().map(Slot::of));
                return Some(gives.len());
            }
            Effect::NeverReturns => state.is_live = false,
            _ => self.lose_stack(state),
        }
        None
    }

    /// Goes through the literal blocks that a variant takes as code, and notes those that it takes as data.
    fn pass_literals(&mut self, takes: &[Kinds], arguments: &[Slot], runs_no_code: bool) {
        for (kinds, slot) in takes.iter().zip(arguments).filter(|(_, slot)| slot.value.is_some()) {
            if runs_no_code {
                self.facts.data.extend(slot.as_list().map(|list| list.address()));
            } else if EXECUTABLE.covers(*kinds) {
                self.visit(slot, End::Last);
            }
        }
    }
}

fn shortage(word: &Word, wanted: usize, state: &State) -> Option<Diagnostic> {
    let depth = state.depth().filter(|depth| *depth < wanted)?;
    let holds = if depth == 0 { "is empty".into() } else { format!("holds only {depth}") };
    Some(Diagnostic::error(format!(
        "too few arguments: `{}` needs {wanted}, but the stack {holds}",
        word.name()
    )))
}
