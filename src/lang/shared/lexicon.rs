//! The words that a program cannot define: the built-ins, and those that an embedding program has added.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::engine::{Builtin, Candidate, Closure, Overloads, Target, Topic};
use crate::source::Diagnostic;
use crate::value::{Kinds, Reading, Symbol};

pub struct Lexicon {
    /// By symbol: their names are the first that a machine reads.
    builtins: Vec<(&'static Builtin, OnceCell<Rc<Overloads>>)>,
    added: FxHashMap<usize, Rc<Overloads>>,
}

impl Lexicon {
    /// `reading` has met no name yet.
    pub fn new(topics: &'static [Topic], reading: &mut Reading) -> Self {
        let mut builtins = Vec::new();
        for builtin in topics.iter().flat_map(|topic| topic.words) {
            let symbol = reading.symbol(builtin.name);
            debug_assert_eq!(symbol.index(), builtins.len());
            builtins.push((builtin, OnceCell::new()));
        }
        Self { builtins, added: FxHashMap::default() }
    }

    #[inline]
    pub fn find(&self, name: &Symbol) -> Option<&Rc<Overloads>> {
        match self.builtins.get(name.index()) {
            Some((builtin, overloads)) => Some(overloads.get_or_init(|| Overloads::of(builtin))),
            None => self.added.get(&name.index()),
        }
    }

    pub fn is_added(&self, name: &Symbol) -> bool {
        self.added.contains_key(&name.index())
    }

    /// Adds a variant of a word, in place of one that takes the same kinds.
    pub fn add(&mut self, name: &Symbol, takes: &[Kinds], closure: Closure) -> Result<(), Diagnostic> {
        let (arity, spelling) = (takes.len(), name.as_str());
        if name.index() < self.builtins.len() {
            return Err(built_in(spelling));
        }
        let mut candidates = Vec::new();
        if let Some(earlier) = self.added.get(&name.index()) {
            if earlier.arity != arity {
                let message = format!("`{spelling}` takes {} arguments, not {arity}", earlier.arity);
                return Err(Diagnostic::error(message));
            }
            candidates.clone_from(&earlier.candidates);
        }
        let candidate = Candidate { takes: takes.into(), target: Target::Closure(closure) };
        match candidates.iter_mut().find(|earlier| *earlier.takes == *takes) {
            Some(earlier) => *earlier = candidate,
            None => candidates.push(candidate),
        }
        self.added.insert(name.index(), Rc::new(Overloads { arity, candidates }));
        Ok(())
    }
}

pub fn built_in(name: &str) -> Diagnostic {
    Diagnostic::error(format!("`{name}` is built in, and cannot be defined"))
}
