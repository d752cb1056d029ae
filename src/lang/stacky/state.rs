//! What a machine keeps for Stacky, beside its stack and variables.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Stacky;
use crate::engine::{Builtin, Checkpoint, Machine, Overloads};
use crate::lang::shared::lexicon::Lexicon;
use crate::lang::shared::sources::ChargedSources;
use crate::lang::shared::vocabulary::Vocabulary;
use crate::value::budget::Weight;
use crate::value::{Reading, Symbol, Value, Word};

pub struct State {
    pub dialect: Stacky,
    pub vocabulary: &'static Vocabulary,
    /// The `catch`es that are running, the innermost last.
    pub attempts: Vec<Attempt>,
    /// By the address of the row, and made on first use.
    overloads: FxHashMap<*const Builtin, Rc<Overloads>>,
    /// The words of the embedding program.
    pub registered: Lexicon,
    /// The texts that `eval` and `import` have read.
    pub sources: ChargedSources,
}

pub fn state(machine: &mut Machine) -> &mut State {
    machine.state_mut()
}

pub fn dialect(machine: &Machine) -> Stacky {
    machine.state::<State>().dialect
}

pub fn vocabulary(machine: &Machine) -> &'static Vocabulary {
    machine.state::<State>().vocabulary
}

pub fn registered_names(machine: &Machine) -> Vec<Symbol> {
    machine.reading.symbols().filter(|name| machine.state::<State>().registered.is_added(name)).collect()
}

impl State {
    pub fn new(dialect: Stacky, vocabulary: &'static Vocabulary, reading: &mut Reading) -> Self {
        let (attempts, overloads, sources) = Default::default();
        let registered = Lexicon::new(&[], reading);
        Self { dialect, vocabulary, attempts, overloads, registered, sources }
    }

    pub fn overloads(&mut self, builtin: &'static Builtin) -> Rc<Overloads> {
        self.overloads.entry(builtin).or_insert_with(|| Overloads::of(builtin)).clone()
    }
}

/// A `catch` whose code is running. The variables keep a checkpoint of their own for it.
pub struct Attempt {
    pub handler: Value,
    pub site: Word,
    pub stack: Checkpoint,
    pub aside: usize,
    pub _weight: Weight,
}
