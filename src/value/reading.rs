//! What a reader needs to turn text into values.

use std::collections::HashMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::budget::Weight;
use super::map::Seeded;
use super::{Form, List, Symbol, Value, Word};
use crate::source::Span;

/// What the tables of an interpreter spend on a name, roughly.
const BYTES_PER_NAME: usize = 256;

/// The names of one interpreter and, for tools, where each item was written.
#[derive(Default)]
pub struct Reading {
    indexes: HashMap<Rc<str>, u32, Seeded>,
    names: Vec<Rc<str>>,
    weight: Weight,
    /// By the list's address. Holding the list keeps that address its own, and its items unchanged.
    spans: Option<FxHashMap<usize, (List, Vec<Span>)>>,
}

impl Reading {
    pub fn symbol(&mut self, name: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| {
            let symbol = Symbol { index: self.names.len() as u32, text: name.into() };
            self.weight.add(name.len() + BYTES_PER_NAME);
            self.indexes.insert(symbol.text.clone(), symbol.index);
            self.names.push(symbol.text.clone());
            symbol
        })
    }

    /// The symbol of a name that has been met before.
    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.indexes.get_key_value(name).map(|(text, &index)| Symbol { index, text: text.clone() })
    }

    /// Every name met so far, in the order of their indexes.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.symbols_from(0)
    }

    pub fn symbols_from(&self, first: usize) -> impl Iterator<Item = Symbol> {
        (first as u32..).zip(&self.names[first..]).map(|(index, text)| Symbol { index, text: text.clone() })
    }

    /// A word with no namespace.
    pub fn word(&mut self, name: &str, form: Form, span: Option<Span>) -> Value {
        Value::word(Word::new(self.symbol(name), None, span), form)
    }

    /// From now on, remember where every item of every list was written. Words always know.
    pub fn record_spans(&mut self) {
        self.spans.get_or_insert_default();
    }

    pub fn records_spans(&self) -> bool {
        self.spans.is_some()
    }

    /// Makes the list of what was read. `spans` has one for each item; it may be empty unless they are recorded.
    pub fn list(
        &mut self,
        items: impl IntoIterator<Item = Value>,
        spans: impl IntoIterator<Item = Span>,
    ) -> List {
        let list: List = items.into_iter().collect();
        list.note_written();
        if let Some(table) = &mut self.spans {
            table.insert(list.address(), (list.clone(), spans.into_iter().collect()));
        }
        list
    }

    /// Where an item of a list was written, if that is known.
    pub fn span_of<'a>(&'a self, list: &'a List, index: usize) -> Option<&'a Span> {
        let recorded = self.spans.as_ref().and_then(|table| table.get(&list.address())?.1.get(index));
        recorded.or_else(|| list.get(index)?.as_word()?.span())
    }
}
