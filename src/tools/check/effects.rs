//! Infers what a definition does, from its body.

use std::rc::Rc;

use super::facts::{Behaviour, Context};
use super::flow::{End, Flow};
use super::letters::Letters;
use super::names::Meaning;
use super::slot::{Closure, Identity, Slot};
use super::state::{Base, Effect, State};
use super::survey;
use crate::engine::{Action, Variant};
use crate::source::{Origin, Source};
use crate::tools::check::imports::load_from_disk;
use crate::value::{Kind, Kinds, Value};

/// How many guesses the effect of a recursive word gets to settle.
const MAX_ROUNDS: usize = 4;

impl Flow<'_> {
    /// Goes through code for its findings alone, since it is not known how it will be run.
    pub fn visit(&mut self, code: &Slot, end: End) {
        let mut state = State::on(Base::Caller, self.context.graph.start(Letters::NONE));
        let jumps = self.context.jumps.len();
        self.evaluate(code, &mut state, end);
        self.context.jumps[jumps..].iter_mut().for_each(|jump| jump.is_level = false);
    }

    /// Goes through the body of a word. Gives its effect, and the state at its end.
    fn run_body(&mut self, body: &Slot, arguments: &[Kinds]) -> (Effect, State) {
        let mut state = State::given(arguments);
        self.evaluate(body, &mut state, End::Sealed);
        if state.is_live {
            self.context.graph.leave(state.point);
        }
        let has_jumped = self.context.has_exited || !self.context.jumps.is_empty();
        (if has_jumped { Effect::Unknown } else { state.effect(arguments.len()) }, state)
    }

    /// What the table says, or else what the body of a word of `system.ls` is found to do.
    pub fn effect_of_variant(&mut self, variant: &'static Variant) -> Effect {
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
            let (effect, _) = flow.run_body(&Slot::literal(&body), variant.takes);
            self.library = flow.library;
            self.library.insert(key, effect);
        }
        self.library[&key].clone()
    }

    pub fn effect_of_definition(&mut self, index: usize) -> Effect {
        if let Some(supposed) = self.context.supposed.clone().filter(|_| self.context.owner == Some(index)) {
            self.context.has_recursed = true;
            return supposed;
        } else if let Some(known) = self.facts.definitions.get(&index) {
            return known.effect.clone();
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
        self.facts.definitions.insert(index, Behaviour::UNKNOWN);
        let caller = std::mem::take(&mut self.context);
        let (effect, end) = self.settle(index, &definition.body, &arguments);
        if !end.slots().is_empty() {
            self.report_leftovers(&end);
        }
        let mut finished = std::mem::replace(&mut self.context, caller);
        let results = if finished.has_recursed { &[] } else { end.slots() };
        let behaviour = Behaviour {
            effect: effect.clone(),
            results: results.iter().map(|slot| returned(slot, end.assigned)).collect(),
            argument_uses: std::mem::take(&mut finished.argument_uses),
            assigns: end.assigned,
            may_probe: finished.has_ever_probed,
        };
        self.facts.definitions.insert(index, behaviour);
        self.retire(finished);
        effect
    }

    /// Supposes that a recursive call never returns, then widens that until the body bears it out.
    fn settle(&mut self, index: usize, body: &Slot, arguments: &[Kinds]) -> (Effect, State) {
        let (mut supposed, mut rounds) = (Effect::NeverReturns, 0);
        loop {
            self.context =
                Context { owner: Some(index), supposed: Some(supposed.clone()), ..Context::default() };
            let (found, end) = self.run_body(body, arguments);
            let widened = supposed.clone().or(found);
            if !self.context.has_recursed || widened == supposed {
                return (widened, end);
            }
            rounds += 1;
            supposed = if rounds < MAX_ROUNDS { widened } else { Effect::Unknown };
        }
    }
}

/// A result as the caller sees it. `assigned` are the letters that the word has set.
fn returned(slot: &Slot, assigned: Letters) -> Slot {
    let closure = slot.code().map(|closure| Rc::new(Closure { relies_on: assigned, ..(*closure).clone() }));
    // Handing an argument back is no leak, whatever has been asked about it.
    let kept_by = slot.kept_by.clone().filter(|_| slot.is_copy);
    Slot { value: None, written: None, identity: Identity::Unknown, closure, kept_by, ..slot.clone() }
}
