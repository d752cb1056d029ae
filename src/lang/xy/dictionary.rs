//! What symbols mean: the built-ins, the prelude, and a program's definitions.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::engine::{Action, Flow, Frame, Routine, Topic};
use crate::lang::shared::lexicon::Lexicon;
use crate::lang::xy::reader;
use crate::source::{Origin, Source};
use crate::value::budget::Weight;
use crate::value::{List, Reading, Symbol, Word};

/// About what a [`Body`] takes besides its items.
const BYTES_PER_BODY: usize = 192;

pub struct Body {
    pub items: List,
    pub routine: Rc<Routine>,
    _weight: Weight,
}

impl Body {
    fn new(items: List) -> Self {
        let routine = Routine::new(vec![Frame::items(items.clone())]);
        Self { items, routine, _weight: Weight::new(BYTES_PER_BODY) }
    }
}

enum Definition {
    Program(Body),
    /// It is read anew for each place that uses it, as if it were written there. So its errors are reported
    /// at the program's own line, and the compiler learns what types it meets at that one place.
    Prelude {
        text: &'static str,
        copies: FxHashMap<Option<Place>, Body>,
    },
}

/// A source's address, and an offset in it. The words of the copy keep that source alive.
type Place = (usize, usize);

pub struct Dictionary {
    pub builtins: Lexicon,
    /// By symbol.
    definitions: FxHashMap<usize, Definition>,
}

impl Dictionary {
    pub fn new(built_in: &'static [Topic], prelude: &[Topic], reading: &mut Reading) -> Self {
        let builtins = Lexicon::new(built_in, reading);
        let definitions = prelude.iter().flat_map(|topic| topic.words).filter_map(|row| {
            let Action::Source(text) = row.variants.first()?.action else { return None };
            Some((
                reading.symbol(row.name).index(),
                Definition::Prelude { text, copies: FxHashMap::default() },
            ))
        });
        Self { builtins, definitions: definitions.collect() }
    }

    pub fn forget_copies(&mut self) {
        for definition in self.definitions.values_mut() {
            if let Definition::Prelude { copies, .. } = definition {
                *copies = FxHashMap::default();
            }
        }
    }

    pub fn is_defined(&self, name: &Symbol) -> bool {
        self.definitions.contains_key(&name.index())
    }

    /// Whether a program, or the one that embeds it, has given the name its meaning.
    pub fn is_users(&self, name: &Symbol) -> bool {
        self.users_body(name).is_some() || self.builtins.is_added(name)
    }

    pub fn users_body(&self, name: &Symbol) -> Option<&List> {
        match self.definitions.get(&name.index())? {
            Definition::Program(body) => Some(&body.items),
            Definition::Prelude { .. } => None,
        }
    }

    pub fn is_of_prelude(&self, name: &Symbol) -> bool {
        matches!(self.definitions.get(&name.index()), Some(Definition::Prelude { .. }))
            && !self.builtins.is_added(name)
    }

    /// An empty body removes the definition.
    pub fn define(&mut self, name: &Symbol, items: List) {
        if items.is_empty() {
            self.definitions.remove(&name.index());
        } else {
            self.definitions.insert(name.index(), Definition::Program(Body::new(items)));
        }
    }

    pub fn body(&mut self, word: &Word, reading: &mut Reading) -> Flow<Option<&Body>> {
        match self.definitions.get_mut(&word.symbol().index()) {
            None => Ok(None),
            Some(Definition::Program(body)) => Ok(Some(body)),
            Some(Definition::Prelude { text, copies }) => {
                let place = word.span().map(|span| (Rc::as_ptr(&span.source).addr(), span.bytes().start));
                Ok(Some(match copies.entry(place) {
                    Entry::Occupied(copy) => copy.into_mut(),
                    Entry::Vacant(copy) => {
                        let source = Source::new("prelude.xy", Origin::System, *text);
                        copy.insert(Body::new(reader::read(reading, &source, word.span().cloned())?))
                    }
                }))
            }
        }
    }
}

/// If a word is part of the prelude, the name by which the program came to it.
pub fn prelude_caller(word: &Word) -> Option<&str> {
    let span = word.span()?;
    span.source.text.get(span.bytes()).filter(|&written| written != word.name())
}
