//! What names mean: definitions in namespaces, types and sugar.

use std::cmp::Reverse;
use std::rc::Rc;

use super::namespaces::{Namespace, Namespaces, namespace_of};
use super::reader::SUGAR;
use super::types::{self, ANY};
use crate::engine::{Action, Builtin, Candidate, Fault, Frame, Overloads, Routine, Target};
use crate::lang::shared::vocabulary::Vocabulary;
use crate::source::{Origin, Source};
use crate::value::budget::Weight;
use crate::value::{Kinds, List, Reading, Symbol, Value};

/// What a definition costs besides its body, roughly.
const BYTES_PER_DEFINITION: usize = 400;

pub struct Definition {
    pub namespace: Namespace,
    /// `None` for `[Otherwise]`.
    pub takes: Option<Rc<[Kinds]>>,
    pub is_immediate: bool,
    pub target: Target,
    /// The types and the body as they were given, for `word_def`.
    pub written: [Value; 2],
}

#[derive(Clone)]
pub enum Meaning {
    Word { overloads: Rc<Overloads>, is_immediate: bool },
    Type,
    Sugar,
}

/// Where to look for a word.
#[derive(Clone, PartialEq, Eq)]
pub enum Search {
    /// In every namespace, and first in that of the imported file in which it is written.
    Everywhere {
        home: Option<Namespace>,
    },
    /// In the namespaces of this name. `home` decides their order, if there are several.
    Namespace {
        name: Symbol,
        home: Option<Namespace>,
    },
    Builtins,
}

#[derive(Default)]
struct Name {
    definitions: Vec<Definition>,
    union: Option<Kinds>,
    is_sugar: bool,
    /// Emptied when the above change, or the order of namespaces does.
    meanings: Vec<(Search, Option<Meaning>)>,
    builtin: Option<Rc<Overloads>>,
}

pub struct Dictionary {
    vocabulary: &'static Vocabulary,
    /// By symbol.
    names: Vec<Name>,
    namespaces: Namespaces,
    current: Namespace,
    has_own_sugar: bool,
    weight: Weight,
}

impl Dictionary {
    pub fn new(vocabulary: &'static Vocabulary, reading: &mut Reading) -> Self {
        let mut namespaces = Namespaces::default();
        let current = namespaces.named(reading.symbol("default"), None);
        let mut dictionary = Self {
            vocabulary,
            names: Vec::new(),
            namespaces,
            current,
            has_own_sugar: false,
            weight: Weight::default(),
        };
        SUGAR.iter().for_each(|name| dictionary.entry(&reading.symbol(name)).is_sugar = true);
        dictionary
    }

    fn entry(&mut self, name: &Symbol) -> &mut Name {
        if self.names.len() <= name.index() {
            self.names.resize_with(name.index() + 1, Name::default);
        }
        &mut self.names[name.index()]
    }

    fn changed_entry(&mut self, name: &Symbol) -> &mut Name {
        let entry = self.entry(name);
        entry.meanings.clear();
        entry
    }

    pub fn vocabulary(&self) -> &'static Vocabulary {
        self.vocabulary
    }

    pub fn current(&self) -> Namespace {
        self.current
    }

    pub fn namespaces(&self) -> &Namespaces {
        &self.namespaces
    }

    /// A change counts from the next [`enter`](Self::enter).
    pub fn namespaces_mut(&mut self) -> &mut Namespaces {
        &mut self.namespaces
    }

    /// Makes a namespace the current one. Gives the one before.
    pub fn enter(&mut self, namespace: Namespace) -> Namespace {
        self.names.iter_mut().for_each(|name| name.meanings.clear());
        std::mem::replace(&mut self.current, namespace)
    }

    pub fn definitions(&self, name: &Symbol) -> &[Definition] {
        self.names.get(name.index()).map_or(&[], |entry| &entry.definitions)
    }

    pub fn is_sugar(&self, name: &Symbol) -> bool {
        self.names.get(name.index()).is_some_and(|entry| entry.is_sugar)
    }

    pub fn make_sugar(&mut self, name: &Symbol) {
        self.changed_entry(name).is_sugar = true;
        self.has_own_sugar = true;
    }

    /// Whether there is any but the built-in.
    pub fn has_own_sugar(&self) -> bool {
        self.has_own_sugar
    }

    /// The kinds of a type that a program has made.
    pub fn union(&self, name: &Symbol) -> Option<Kinds> {
        self.names.get(name.index())?.union
    }

    pub fn make_union(&mut self, name: &Symbol, kinds: Kinds) {
        self.changed_entry(name).union = Some(kinds);
    }

    pub fn define(&mut self, name: &Symbol, new: Definition) -> Result<(), Fault> {
        if let Some(core) = self.vocabulary.find(name.as_str()).filter(|builtin| !builtin.is_library) {
            check_extension(core, new.takes.as_deref())?;
        }
        let definitions = &mut self.changed_entry(name).definitions;
        let mut neighbours = definitions.iter_mut().filter(|old| old.namespace == new.namespace);
        let arity = |definition: &Definition| definition.takes.as_ref().map(|takes| takes.len());
        let clashes = |old: &Definition| arity(old).zip(arity(&new)).is_some_and(|(old, new)| old != new);
        match neighbours.find(|old| old.takes == new.takes || clashes(old)) {
            Some(old) if clashes(old) => return Err(wrong_arity(name.as_str(), arity(old), arity(&new))),
            Some(old) => *old = new,
            None => {
                definitions.push(new);
                self.weight.add(BYTES_PER_DEFINITION);
            }
        }
        Ok(())
    }

    /// Removes a word from the first namespace that has it, if any has.
    pub fn remove(&mut self, name: &Symbol, search: &Search) -> Option<()> {
        let namespace = self.visible(name, search).first()?.namespace;
        self.changed_entry(name).definitions.retain(|definition| definition.namespace != namespace);
        let count: usize = self.names.iter().map(|name| name.definitions.len()).sum();
        self.weight.set(count * BYTES_PER_DEFINITION);
        Some(())
    }

    /// The definitions that a search finds, in the order in which they are tried.
    pub fn visible(&self, name: &Symbol, search: &Search) -> Vec<&Definition> {
        let rank = |namespace: Namespace| match search {
            Search::Builtins => None,
            Search::Namespace { name, home } => self.namespaces.rank(namespace, name, *home),
            Search::Everywhere { home } if *home == Some(namespace) => Some(0),
            Search::Everywhere { .. } => Some(if namespace == self.current { 1 } else { 2 }),
        };
        let mut found: Vec<_> =
            self.definitions(name).iter().filter(|each| rank(each.namespace).is_some()).collect();
        found.sort_by_key(|definition| (rank(definition.namespace), Reverse(definition.namespace)));
        found
    }

    /// The built-in that a search finds. A definition hides one that is beyond the manual altogether.
    pub fn builtin(&self, name: &Symbol, search: &Search) -> Option<&'static Builtin> {
        self.vocabulary.find(name.as_str()).filter(|builtin| match search {
            Search::Namespace { name: only, .. } => only.as_str() == namespace_of(builtin),
            _ => self.visible(name, search).is_empty() || !builtin.is_beyond_manual,
        })
    }

    pub fn meaning(&mut self, name: &Symbol, search: Search, reading: &mut Reading) -> Option<Meaning> {
        if let Some((_, known)) = self.entry(name).meanings.iter().find(|(known, _)| *known == search) {
            return known.clone();
        }
        let meaning = self.work_out(name, &search, reading);
        self.entry(name).meanings.push((search, meaning.clone()));
        meaning
    }

    fn work_out(&mut self, name: &Symbol, search: &Search, reading: &mut Reading) -> Option<Meaning> {
        if matches!(search, Search::Everywhere { .. }) && self.is_sugar(name) {
            return Some(Meaning::Sugar);
        }
        if matches!(search, Search::Everywhere { .. }) && self.union(name).is_some() {
            return Some(Meaning::Type);
        }
        let (vocabulary, builtin) = (self.vocabulary, self.builtin(name, search));
        let native = builtin.map(|builtin| {
            self.entry(name).builtin.get_or_insert_with(|| load(vocabulary, builtin, reading)).clone()
        });
        let definitions = self.visible(name, search);
        let Some(first) = definitions.first() else {
            return Some(Meaning::Word { overloads: native?, is_immediate: builtin?.is_immediate });
        };
        let arities = definitions.iter().filter_map(|definition| Some(definition.takes.as_ref()?.len()));
        let arity = arities.chain(builtin.map(Builtin::arity)).next().unwrap_or(1);

        let native = native.filter(|native| native.arity == arity);
        let native = native.as_ref().map_or(&[][..], |native| &native.candidates);
        let is_early = |index: usize| builtin.is_some_and(|builtin| precedes_definitions(builtin, index));
        let natives = |early: bool| (0..).zip(native).filter(move |(index, _)| is_early(*index) == early);
        let defined = |otherwise: bool| {
            definitions.iter().filter(move |each| each.takes.is_none() == otherwise).map(move |each| {
                Candidate {
                    takes: each.takes.clone().unwrap_or_else(|| vec![ANY; arity].into()),
                    target: each.target.clone(),
                }
            })
        };
        let candidates = (natives(true).map(|(_, candidate)| candidate.clone()))
            .chain(defined(false).filter(|candidate| candidate.takes.len() == arity))
            .chain(natives(false).map(|(_, candidate)| candidate.clone()))
            .chain(defined(true));
        let overloads = Rc::new(Overloads { arity, candidates: candidates.collect() });
        Some(Meaning::Word { overloads, is_immediate: first.is_immediate })
    }
}

/// Core variants that name a type are tried before a program's own. A hidden one counts as the next that shows.
fn precedes_definitions(builtin: &Builtin, index: usize) -> bool {
    let shown = builtin.variants[index..].iter().find(|variant| !variant.is_hidden);
    let shown = shown.filter(|variant| !variant.is_beyond_manual);
    !builtin.is_library && shown.is_some_and(|variant| variant.takes.iter().any(|&kinds| kinds != ANY))
}

pub fn check_extension(core: &Builtin, takes: Option<&[Kinds]>) -> Result<(), Fault> {
    let name = core.name;
    let takes = takes
        .ok_or_else(|| Fault::new(format!("the core word `{name}` cannot have an Otherwise variant")))?;
    if takes.len() != core.arity() {
        return Err(wrong_arity(name, Some(core.arity()), Some(takes.len())));
    }
    let covers = |wide: &[Kinds]| wide.iter().zip(takes).all(|(wide, narrow)| wide.covers(*narrow));
    let mut variants = core.variants.iter().enumerate();
    match variants.find(|(index, variant)| {
        (takes.is_empty() || precedes_definitions(core, *index)) && covers(variant.takes)
    }) {
        None => Ok(()),
        Some((_, variant)) => Err(Fault::new(format!(
            "this variant could never run: the core word `{name}` already takes {}",
            types::signature(variant.takes)
        ))),
    }
}

pub fn wrong_arity(name: &str, old: Option<usize>, new: Option<usize>) -> Fault {
    let (old, new) = (old.unwrap_or(1), new.unwrap_or(1));
    Fault::new(format!("the variants of `{name}` have arity {old}, but this one has {new}"))
}

/// The body of a word of `system.ls`.
pub fn read_body(vocabulary: &Vocabulary, body: &str, origin: Origin, reading: &mut Reading) -> List {
    let source = Source::new("system.ls", origin, body);
    super::reader::read(reading, &source, &|name| vocabulary.is_immediate(name)).unwrap_or_default()
}

fn load(vocabulary: &Vocabulary, builtin: &'static Builtin, reading: &mut Reading) -> Rc<Overloads> {
    let candidates = builtin.variants.iter().map(|variant| Candidate {
        takes: variant.takes.into(),
        target: match variant.action {
            Action::Source(body) => {
                let body = read_body(vocabulary, body, Origin::System, reading);
                Target::Library(Routine::new(vec![Frame::items(body)]))
            }
            _ => Target::Builtin(builtin, variant),
        },
    });
    Rc::new(Overloads { arity: builtin.arity(), candidates: candidates.collect() })
}
