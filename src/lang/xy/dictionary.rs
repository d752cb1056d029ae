//! What symbols mean: the built-ins, the prelude, and a program's definitions.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{LIST, SYMBOL, State, queue, reader, words};
use crate::engine::{Action, Builtin, Fault, Flow, Frame, Machine, Routine, Variant, leaf, word};
use crate::lang::shared::lexicon::{Lexicon, built_in};
use crate::lang::shared::print::is_symbol;
use crate::lang::shared::refusal::show;
use crate::source::{Origin, Source};
use crate::value::budget::Weight;
use crate::value::{List, Reading, Symbol, Value, Word};

pub static WORDS: &[Builtin] = &[
    word(";", "`; name body ;` defines a word, and `; name ;` removes its definition.")
        .example("; twice 2 * ; 21 twice", "42")
        .variants(&[Variant::control(&[], define)]),
    word("source", "Gives the body of a defined symbol as a list.")
        .example("\\dup source", "[{ a \\a \\a }]")
        .variants(&[leaf!(machine [SYMBOL] -> [LIST], source)]),
];

/// About what a [`Body`] takes besides its items.
const BYTES_PER_BODY: usize = 192;

struct Body {
    items: List,
    routine: Rc<Routine>,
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
    pub fn new(reading: &mut Reading) -> Self {
        let builtins = Lexicon::new(words::BUILT_IN, reading);
        let definitions = words::PRELUDE.iter().flat_map(|topic| topic.words).filter_map(|row| {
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

    fn body(&mut self, word: &Word, reading: &mut Reading) -> Flow<Option<&Body>> {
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

/// The frame that a symbol turns into, unless it is undefined.
pub fn meaning(machine: &mut Machine, word: &Word) -> Flow<Option<Frame>> {
    if let Some(overloads) = machine.state::<State>().dictionary.builtins.find(word.symbol()) {
        return Ok(Some(Frame::Call(overloads.clone(), word.clone())));
    }
    watch(machine, word);
    let (state, reading) = machine.state_and_reading::<State>();
    Ok(state.dictionary.body(word, reading)?.map(|body| Frame::Enter(body.routine.clone())))
}

/// Whether a symbol still has the meaning that the prelude gave it.
pub fn is_of_prelude(machine: &mut Machine, word: &Word) -> bool {
    watch(machine, word);
    let dictionary = &machine.state::<State>().dictionary;
    matches!(dictionary.definitions.get(&word.symbol().index()), Some(Definition::Prelude { .. }))
        && !dictionary.builtins.is_added(word.symbol())
}

/// XY has no variables, but asking for one has the compiler watch the name.
fn watch(machine: &mut Machine, word: &Word) {
    machine.suppose_bound(word);
}

/// If a word is part of the prelude, the name by which the program came to it.
pub fn prelude_caller(word: &Word) -> Option<&str> {
    let span = word.span()?;
    span.source.text.get(span.bytes()).filter(|&written| written != word.name())
}

fn define(machine: &mut Machine) -> Flow {
    let unclosed = || Fault::new("this definition is never closed: expected `;`, found the end of the queue");
    let name = queue::next_item(machine)?.ok_or_else(unclosed)?;
    let Some(name) = name.as_word().map(Word::symbol) else {
        return Err(
            Fault::new(format!("expected a symbol to define, but found {}", show(machine, &name))).into()
        );
    };
    if machine.state::<State>().dictionary.builtins.find(name).is_some() {
        return Err(built_in(name.as_str()).into());
    }
    let items = queue::items_before(machine, |item| is_symbol(item, ";"))?.ok_or_else(unclosed)?;
    let definitions = &mut machine.state_mut::<State>().dictionary.definitions;
    if items.is_empty() {
        definitions.remove(&name.index());
    } else {
        definitions.insert(name.index(), Definition::Program(Body::new(items)));
    }
    machine.variables.note_change(name);
    Ok(())
}

fn source(machine: &mut Machine, name: Word) -> Flow<Value> {
    let (state, reading) = machine.state_and_reading::<State>();
    let reason = match state.dictionary.builtins.find(name.symbol()) {
        Some(_) => "is built in",
        None => match state.dictionary.body(&name, reading)? {
            Some(body) => return Ok(body.items.clone().into()),
            None => "is not defined",
        },
    };
    Err(Fault::new(format!("`{}` {reason}, and so has no source", name.name())).into())
}
