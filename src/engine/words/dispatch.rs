//! Choosing among the variants of a word.

use std::rc::Rc;

use crate::engine::{Action, Builtin, Flow, Machine, Routine, Variant};
use crate::value::{Kinds, Value};

/// All that a name may do, in the order in which it is tried.
pub struct Overloads {
    pub arity: usize,
    pub candidates: Vec<Candidate>,
}

#[derive(Clone)]
pub struct Candidate {
    pub takes: Rc<[Kinds]>,
    pub target: Target,
}

/// A word that the embedding program has added. Like a leaf, it works on the stack and the host.
pub type Closure = Rc<dyn Fn(&mut Machine) -> Flow>;

#[derive(Clone)]
pub enum Target {
    /// Any action but [`Action::Source`].
    Builtin(&'static Builtin, &'static Variant),
    /// A definition. Its arguments stay on the stack.
    Routine(Rc<Routine>),
    /// A built-in that is written in the language. Its errors are reported at the word that called it.
    Library(Rc<Routine>),
    Closure(Closure),
}

impl Overloads {
    /// For a built-in that is not written in its language.
    pub fn of(builtin: &'static Builtin) -> Rc<Self> {
        let natives = builtin.variants.iter().filter(|variant| !matches!(variant.action, Action::Source(_)));
        let candidate = |variant: &'static Variant| Candidate {
            takes: variant.takes.into(),
            target: Target::Builtin(builtin, variant),
        };
        Rc::new(Self { arity: builtin.arity(), candidates: natives.map(candidate).collect() })
    }

    #[inline]
    pub fn choose(&self, arguments: &[Value]) -> Option<&Candidate> {
        let fits = |takes: &[Kinds]| takes.iter().zip(arguments).all(|(&kinds, argument)| argument.is(kinds));
        self.candidates.iter().find(|candidate| fits(&candidate.takes))
    }

    /// The candidates that arguments of these kinds might choose.
    pub fn reachable(&self, kinds: &[Kinds]) -> impl Iterator<Item = &Candidate> {
        let mut is_settled = false;
        self.candidates.iter().filter(move |candidate| {
            let pairs = || candidate.takes.iter().zip(kinds);
            let is_reachable = !is_settled && pairs().all(|(takes, kinds)| takes.meets(*kinds));
            is_settled |= pairs().all(|(takes, kinds)| takes.covers(*kinds));
            is_reachable
        })
    }

    /// The signatures that an error lists.
    pub fn shown_signatures(&self) -> impl Iterator<Item = &[Kinds]> {
        let is_hidden =
            |each: &Candidate| matches!(each.target, Target::Builtin(_, variant) if variant.is_hidden);
        self.candidates.iter().filter(move |each| !is_hidden(each)).map(|each| &*each.takes)
    }

    /// The built-in among the candidates.
    pub fn builtin(&self) -> Option<&'static Builtin> {
        self.candidates.iter().find_map(|candidate| match candidate.target {
            Target::Builtin(builtin, _) => Some(builtin),
            _ => None,
        })
    }
}
