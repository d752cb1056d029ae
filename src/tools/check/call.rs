//! Calls: which variants the arguments may choose, and what those leave.

use super::flow::{Context, End, Flow, Run};
use super::names::{Definition, Meaning};
use super::state::{Effect, Slot, State};
use super::{load_from_disk, survey};
use crate::engine::{Action, Builtin, Fast, Variant};
use crate::lang::listack::types::{BLOCKY, EXECUTABLE, signature};
use crate::source::{Diagnostic, Origin, Source};
use crate::value::{Kind, Kinds, Value, Word};

/// How many guesses the effect of a recursive word gets to settle.
const MAX_ROUNDS: usize = 4;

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

/// A signature says that a sum is a Num, but the word's inline operation tells that one of Ints is an Int.
fn exact_result(builtin: &Builtin, arguments: &[Slot]) -> Option<Kinds> {
    let (keeps_ints, keeps_floats) = match builtin.fast? {
        Fast::Arithmetic { ints, floats } => (ints.is_some(), floats.is_some()),
        Fast::Increase(_) | Fast::Square | Fast::Negate | Fast::Absolute => (true, true),
        _ => return None,
    };
    let all_are = |kinds: Kinds| arguments.iter().all(|slot| kinds.covers(slot.kinds));
    if keeps_ints && all_are(Kinds::INT) {
        Some(Kinds::INT)
    } else {
        let has_float = arguments.iter().any(|slot| slot.kinds == Kinds::FLOAT);
        (keeps_floats && has_float && all_are(Kinds::NUM)).then_some(Kinds::FLOAT)
    }
}

impl Flow<'_> {
    /// Reports a stack that is certain to hold fewer than `wanted` items.
    pub fn has_arguments(&mut self, word: &Word, wanted: usize, state: &mut State) -> bool {
        let Some(depth) = state.depth().filter(|depth| *depth < wanted) else { return true };
        let holds = if depth == 0 { "is empty".into() } else { format!("holds only {depth}") };
        let name = word.name();
        let error =
            Diagnostic::error(format!("too few arguments: `{name}` needs {wanted}, but the stack {holds}"));
        self.report(self.with_signatures(error, word), word);
        self.lose(state);
        false
    }

    fn with_signatures(&self, error: Diagnostic, word: &Word) -> Diagnostic {
        let names = &self.program.names;
        let defined = names.definitions_for(word).map(|(_, definition)| definition.written_signature());
        let variants = names.builtin_for(word).into_iter().flat_map(|builtin| builtin.shown_variants());
        let built_in = variants.map(|variant| signature(variant.takes));
        let signatures: Vec<_> = defined.chain(built_in).collect();
        if signatures.is_empty() {
            error
        } else {
            error.note(format!("`{}` takes {}", word.name(), signatures.join(" or ")))
        }
    }

    pub fn call(&mut self, word: &Word, arity: usize, state: &mut State, run: &mut Run) {
        if !self.has_arguments(word, arity, state) {
            return;
        }
        let names = &self.program.names;
        if names.is_crowded(word.symbol()) {
            return self.lose(state);
        }
        let arguments = state.take(arity);
        let fits = |(_, definition): &(usize, &Definition)| match &definition.takes {
            Some(takes) => may_fit(takes, &arguments),
            None => true,
        };
        let definitions: Vec<_> = names.definitions_for(word).filter(fits).collect();
        let builtin = names.builtin_for(word);
        let variants = builtin.map(|builtin| candidates(builtin, &arguments)).unwrap_or_default();
        if definitions.is_empty() && variants.is_empty() {
            if !names.is_open {
                let found = signature(&arguments.iter().map(|slot| slot.kinds).collect::<Vec<_>>());
                let error = Diagnostic::error(format!("no variant of `{}` takes {found}", word.name()));
                self.report(self.with_signatures(error, word), word);
            }
            return self.lose(state);
        }
        let mut effect = variants
            .iter()
            .map(|variant| self.effect_of_variant(variant))
            .fold(Effect::NeverReturns, Effect::or);
        if definitions.is_empty() {
            if self.control(word, &arguments, state, run) {
                return;
            } else if let [Variant { action: Action::Shuffle(shuffle), .. }] = variants[..] {
                return state.extend(shuffle.order().map(|position| arguments[position].clone()));
            }
            self.context.has_probed |= is_probe(word.name());
            if let Some(kinds) = builtin.and_then(|builtin| exact_result(builtin, &arguments)) {
                return state.push(Slot::of(kinds));
            }
        }
        for variant in &variants {
            self.pass_literals(variant.takes, &arguments, effect != Effect::Unknown);
        }
        for &(index, definition) in &definitions {
            effect = effect.or(self.effect_of_definition(index));
            if let Some(takes) = &definition.takes {
                self.pass_literals(takes, &arguments, false);
            }
            self.context.has_probed |= !matches!(&effect, Effect::Known { gives, .. }
                if gives.last().is_none_or(|top| !top.meets(Kinds::BOOL)));
        }
        let is_plain = |variant: &&Variant| matches!(variant.action, Action::Leaf(_) | Action::Shuffle(_));
        if !definitions.is_empty() || !variants.iter().all(is_plain) {
            state.forget_variables();
        }
        state.extend(arguments);
        self.apply(word, effect, state);
    }

    fn apply(&mut self, word: &Word, effect: Effect, state: &mut State) {
        match effect {
            Effect::Known { takes, needs, gives } if self.has_arguments(word, needs, state) => {
                state.take_at_most(takes, needs);
                state.extend(gives.into_iter().map(Slot::of));
            }
            Effect::NeverReturns => state.is_live = false,
            _ => self.lose(state),
        }
    }

    /// Goes through the literal blocks that a variant takes as code, and notes those that it takes as data.
    fn pass_literals(&mut self, takes: &[Kinds], arguments: &[Slot], runs_no_code: bool) {
        for (kinds, slot) in takes.iter().zip(arguments) {
            let Some(value) = &slot.value else { continue };
            if runs_no_code {
                self.facts.data.extend(value.as_list().map(|list| list.address()));
            } else if EXECUTABLE.covers(*kinds) {
                self.visit(slot);
            }
        }
    }

    /// Goes through code for its findings alone, since it is not known how it will be run.
    pub fn visit(&mut self, code: &Slot) {
        self.evaluate(code, &mut State::given(&[]), End::Last);
    }

    /// The effect of evaluating `code` on arguments of these kinds, whatever lies under them.
    pub fn effect_of(&mut self, code: &Slot, arguments: &[Kinds]) -> Effect {
        let mut state = State::given(arguments);
        let had_broken = std::mem::take(&mut self.context.has_broken);
        self.evaluate(code, &mut state, End::Sealed);
        let has_broken = std::mem::replace(&mut self.context.has_broken, had_broken);
        if has_broken { Effect::Unknown } else { state.effect(arguments.len()) }
    }

    /// What the table says, or else what the body of a word of `system.ls` is found to do.
    fn effect_of_variant(&mut self, variant: &'static Variant) -> Effect {
        let (takes, key) = (variant.takes.len(), std::ptr::from_ref(variant).addr());
        let body = match (variant.gives, variant.action) {
            (Some(gives), _) => return Effect::Known { takes, needs: takes, gives: gives.to_vec() },
            (None, Action::Source(body)) => body,
            _ => return Effect::Unknown,
        };
        if let Some(effect) = self.library.get(&key) {
            return effect.clone();
        }
        self.library.insert(key, Effect::Unknown);
        // It is a program of its own, since the user's definitions do not reach into it.
        if let Ok((program, _)) =
            survey::survey(&Source::new("system.ls", Origin::System, body), &load_from_disk)
        {
            let mut flow = Flow::new(&program);
            flow.library = std::mem::take(&mut self.library);
            let body = Value::collection(Kind::Block, program.files[0].code.clone());
            let effect = flow.effect_of(&Slot::literal(&body), variant.takes);
            self.library = flow.library;
            self.library.insert(key, if flow.context.has_exited { Effect::Unknown } else { effect });
        }
        self.library[&key].clone()
    }

    pub fn effect_of_definition(&mut self, index: usize) -> Effect {
        if let Some(supposed) = self.context.supposed.clone().filter(|_| self.context.owner == Some(index)) {
            self.context.has_recursed = true;
            return supposed;
        } else if let Some(effect) = self.facts.effects.get(&index) {
            return effect.clone();
        }
        let declaration = &self.program.names.declarations[index];
        let Some(definition) = declaration.definition().filter(|_| !self.is_too_deep()) else {
            return Effect::Unknown;
        };
        let arguments = match (&definition.takes, self.program.names.of(&declaration.name).meaning) {
            (Some(takes), _) => takes.clone(),
            (None, Meaning::Word { arity, .. }) => vec![Kinds::ANY; arity],
            (None, _) => Vec::new(),
        };
        self.facts.effects.insert(index, Effect::Unknown);
        let caller = std::mem::take(&mut self.context);
        let effect = self.settle(index, &Slot::literal(&definition.body), &arguments);
        let finished = std::mem::replace(&mut self.context, caller);
        self.findings.extend(finished.findings);
        self.facts.effects.insert(index, effect.clone());
        effect
    }

    /// Supposes that a recursive call never returns, then widens that until the body bears it out.
    fn settle(&mut self, index: usize, body: &Slot, arguments: &[Kinds]) -> Effect {
        let (mut supposed, mut rounds) = (Effect::NeverReturns, 0);
        loop {
            self.context =
                Context { owner: Some(index), supposed: Some(supposed.clone()), ..Context::default() };
            let found = self.effect_of(body, arguments);
            let found = if self.context.has_exited { Effect::Unknown } else { found };
            let widened = supposed.clone().or(found);
            if !self.context.has_recursed || widened == supposed {
                return widened;
            }
            rounds += 1;
            supposed = if rounds < MAX_ROUNDS { widened } else { Effect::Unknown };
        }
    }
}

/// Whether a built-in asks what the checker may know already, and so may guard a branch that would be an error.
fn is_probe(name: &str) -> bool {
    let is_type_query = name.starts_with(char::is_uppercase) && name.ends_with('?');
    is_type_query || matches!(name, "none?" | "bad?" | "good?" | "type" | "type*" | "depth" | ">bool")
}
