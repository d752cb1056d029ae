//! What a machine keeps for Listack.

use std::path::PathBuf;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::dictionary::{Dictionary, Meaning, Search};
use super::namespaces::Namespace;
use crate::engine::Machine;
use crate::lang::listack::matcher;
use crate::lang::shared::sources::ChargedSources;
use crate::lang::shared::vocabulary::Vocabulary;
use crate::source::Origin;
use crate::value::{List, Symbol, Value, Word};

/// `a` to `z` are the first symbols, and `A` to `Z` the next.
pub const LETTERS: usize = 26;

pub struct State {
    pub dictionary: Dictionary,
    /// Those that are running, the innermost last.
    pub imports: Vec<Import>,
    /// What unknown names may have meant, by symbol and whether a variable was wanted: a loop can fail millions of
    /// times. They are forgotten when a run ends.
    pub suggestions: FxHashMap<(usize, bool), Option<String>>,
    /// When `timer_start` last ran, by the host's clock.
    pub timer: Duration,
    /// Seeded when it is first used, unless the program has done that.
    pub random: Option<fastrand::Rng>,
    pub patterns: matcher::Cache,
    /// The texts that `parse` has read.
    pub sources: ChargedSources,
}

pub struct Import {
    /// The importing file, if there is one, and the imported.
    pub files: Vec<PathBuf>,
    pub outer_namespace: Namespace,
}

impl State {
    pub fn new(machine: &mut Machine, vocabulary: &'static Vocabulary) -> Self {
        let mut symbol = |letter: char| machine.reading.symbol(letter.encode_utf8(&mut [0; 4]));
        let (locals, globals): (Vec<_>, Vec<_>) =
            (('a'..='z').map(&mut symbol).collect(), ('A'..='Z').map(symbol).collect());
        machine.variables.per_scope = LETTERS;
        locals.iter().for_each(|name| machine.variables.bind(name, Value::NONE, false));
        globals.iter().for_each(|name| machine.variables.get(name).global = Value::list(List::new()));
        Self {
            dictionary: Dictionary::new(vocabulary, &mut machine.reading),
            imports: Vec::new(),
            suggestions: FxHashMap::default(),
            timer: Duration::ZERO,
            random: None,
            patterns: matcher::Cache::default(),
            sources: ChargedSources::default(),
        }
    }
}

#[inline]
pub fn state(machine: &mut Machine) -> &mut State {
    machine.state_mut()
}

pub fn vocabulary(machine: &Machine) -> &'static Vocabulary {
    machine.state::<State>().dictionary.vocabulary()
}

pub fn meaning(machine: &mut Machine, name: &Symbol, search: Search) -> Option<Meaning> {
    let (state, reading) = machine.state_and_reading::<State>();
    state.dictionary.meaning(name, search, reading)
}

/// Where a word is sought, which depends on how and where it is written.
pub fn search_for(machine: &Machine, word: &Word) -> Search {
    match (word.namespace(), word.span().map(|span| &span.source.origin)) {
        (Some(name), _) => Search::Namespace { name: name.clone(), home: home_of(machine, word) },
        (None, Some(Origin::System)) => Search::Builtins,
        (None, _) => Search::Everywhere { home: home_of(machine, word) },
    }
}

/// The namespace of the imported file in which a word is written.
pub fn home_of(machine: &Machine, word: &Word) -> Option<Namespace> {
    let Origin::Import(path) = &word.span()?.source.origin else { return None };
    machine.state::<State>().dictionary.namespaces().of_file(path)
}
