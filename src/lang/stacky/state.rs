//! What a machine keeps for Stacky, beside its stack and variables.

use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::Stacky;
use super::words::exceptions::Attempt;
use crate::engine::{Builtin, Machine, Overloads};
use crate::lang::shared::lexicon::Lexicon;
use crate::source::Source;
use crate::value::budget::Weight;
use crate::value::{Reading, Symbol};

pub struct State {
    pub dialect: Stacky,
    /// The `catch`es that are running, the innermost last.
    pub attempts: Vec<Attempt>,
    /// By the address of the row, and made on first use.
    overloads: FxHashMap<*const Builtin, Rc<Overloads>>,
    /// The words of the embedding program.
    pub registered: Lexicon,
    /// The texts that `eval` and `import` have read. The atoms in them keep them alive.
    sources: Vec<(Weak<Source>, Weight)>,
    /// How many more bytes may be read before `sources` is rid of those that are gone.
    bytes_until_sweep: usize,
}

pub fn state(machine: &mut Machine) -> &mut State {
    machine.state_mut()
}

pub fn dialect(machine: &Machine) -> Stacky {
    machine.state::<State>().dialect
}

pub fn registered_names(machine: &Machine) -> Vec<Symbol> {
    machine.reading.symbols().filter(|name| machine.state::<State>().registered.is_added(name)).collect()
}

impl State {
    pub fn new(dialect: Stacky, reading: &mut Reading) -> Self {
        let (attempts, overloads, sources) = Default::default();
        let registered = Lexicon::new(&[], reading);
        Self { dialect, attempts, overloads, registered, sources, bytes_until_sweep: 0 }
    }

    pub fn overloads(&mut self, builtin: &'static Builtin) -> Rc<Overloads> {
        self.overloads.entry(builtin).or_insert_with(|| Overloads::of(builtin)).clone()
    }

    /// Charges the budget for a text for about as long as something holds it.
    pub fn weigh(&mut self, source: &Rc<Source>) {
        let bytes_of = |source: &Source| source.text.len() + 2 * size_of::<Source>();
        self.bytes_until_sweep = self.bytes_until_sweep.checked_sub(bytes_of(source)).unwrap_or_else(|| {
            self.sources.retain(|(source, _)| source.strong_count() > 0);
            self.sources.iter().filter_map(|(source, _)| Some(bytes_of(&*source.upgrade()?))).sum()
        });
        self.sources.push((Rc::downgrade(source), Weight::new(bytes_of(source))));
    }
}
