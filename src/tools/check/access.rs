//! Reading and setting variables.

use super::finding::{name_within, text_at};
use super::flow::{Flow, Run};
use super::graph::{Event, Store};
use super::letters::Letter;
use super::order::Item;
use super::slot::{Identity, Slot, Written};
use super::state::State;
use super::survey::literal_name;
use super::variables::{Variable, Variables, is_read};
use crate::lang::listack::field_names;
use crate::source::Span;
use crate::value::{Form, Kinds, Symbol, Value, Word};

impl Flow<'_> {
    pub fn access(&mut self, word: &Word, form: Form, state: &mut State, run: &mut Run) {
        match form {
            Form::Set if !self.has_arguments(word, 1, state) => {}
            Form::Set => self.store(word.symbol(), state.pop(), word, state),
            Form::Clear => self.store(word.symbol(), Slot::of(Kinds::NULL), word, state),
            _ => {
                let held = self.load(word.symbol(), word.span(), state);
                match form {
                    Form::Count => state.push(Slot::of(Kinds::INT)),
                    Form::Call => self.evaluate_in_place(word, &held, state, run),
                    _ => state.push(held),
                }
            }
        }
    }

    fn load(&mut self, name: &Symbol, place: Option<&Span>, state: &mut State) -> Slot {
        let Some(variable) = self.program.names.local(name) else {
            return Slot { is_copy: true, ..Slot::ANY };
        };
        if let Variable::Letter(letter) = variable {
            self.note_read(letter, place, state);
        }
        let known = state.variable(variable).or_else(|| self.facts.constants.get(&name.index()));
        let is_inherited = |letter: &Letter| state.point.scope == 0 && !state.assigned.has(*letter);
        let identity = variable.letter().filter(is_inherited).map_or(Identity::Unknown, Identity::Input);
        let mut held = known.cloned().unwrap_or(Slot { identity, ..Slot::ANY });
        self.identify(&mut held);
        state.set_variable(variable, held.clone());
        Slot { is_copy: true, ..held }
    }

    pub fn note_read(&mut self, letter: Letter, place: Option<&Span>, state: &mut State) {
        if let Some(place) = place {
            self.context.graph.add(&mut state.point, Event::Read(letter, place.clone()));
        }
    }

    /// As `fill` does.
    pub fn read_fields(&mut self, template: &Slot, word: &Word, state: &mut State) {
        let Some(Written { span, .. }) = template.written.as_ref().filter(|_| template.kinds == Kinds::TEXT)
        else {
            return;
        };
        for (offset, name) in field_names(text_at(span)) {
            let start = span.bytes().start + offset;
            let place = span.source.span(start..start + name.len());
            if let Some(letter) = Letter::named(name) {
                self.note_read(letter, Some(&place), state);
            }
            self.facts.quoted_names.push(place.clone());
            self.report_unknown_field(place, word);
        }
    }

    /// Notes the names that a built-in is given as Strings or Chars.
    pub fn note_quoted_names(&mut self, word: &Word, arguments: &[Slot]) {
        let names = match (word.name(), arguments) {
            (
                "get" | "set" | "call" | "free" | "word_def" | "local?" | "global?" | "variable?",
                [name, ..],
            ) => vec![name.clone()],
            ("def" | "def_immediate" | "create_type", [_, types, ..]) => types
                .as_list()
                .into_iter()
                .flat_map(Item::all)
                .map(|item| item.slot(&self.program.reading))
                .collect(),
            _ => return,
        };
        let quoted = names.iter().filter(|name| (Kinds::TEXT | Kinds::CHAR).covers(name.kinds));
        let places = quoted.filter_map(|name| {
            name_within(&name.written.as_ref()?.span, &literal_name(name.value.as_ref()?)?)
        });
        self.facts.quoted_names.extend(places);
    }

    /// As `resolve` does. It evaluates every form of a variable, `@>x` and `@!f` too.
    pub fn resolve(&mut self, collection: &Slot, state: &mut State) {
        let items = collection.as_list().map_or(&[][..], |items| items);
        for word in items.iter().filter(|item| is_read(item)).filter_map(Value::as_word) {
            if let Some(letter) = Letter::named(word.name()) {
                self.note_read(letter, word.span(), state);
            }
        }
        let acts = |item: &Value| {
            item.as_word().is_some() && matches!(item.form(), Form::Set | Form::Clear | Form::Call)
        };
        if collection.value.is_none() || items.iter().any(acts) {
            self.allow_for_unseen_code(state);
        }
        state.push(Slot::of(collection.kinds.and(Kinds::COLL)));
    }

    fn store(&mut self, name: &Symbol, mut slot: Slot, word: &Word, state: &mut State) {
        let variable = self.program.names.local(name);
        if let Some(closure) = slot.code() {
            state.stored_code = Some((closure, matches!(variable, Some(Variable::Letter(_)))));
        }
        match (variable, word.span()) {
            (Some(Variable::Letter(letter)), Some(span)) => {
                let (is_placeholder, argument) = (is_placeholder(&slot), slot.identity.argument());
                let is_loop_item = slot.identity == Identity::Item && slot.kept_by.is_none();
                let store = Store { letter, span: span.clone(), is_placeholder, is_loop_item, argument };
                self.context.graph.add(&mut state.point, Event::Write(store));
                state.assigned |= letter.into();
                self.overwrite_for_closures(letter.into(), state);
            }
            // A setting such as `false init "debug"` rules out no branch: it is there to be changed.
            _ => drop(slot.value.take_if(|value| value.is(Kinds::BOOL | Kinds::INT))),
        }
        self.identify(&mut slot);
        if let Some(variable) = variable {
            state.set_variable(variable, Slot { kept_by: None, ..slot });
        }
    }

    /// As `init` does.
    pub fn initialise(&mut self, value: &Slot, name: &Slot, word: &Word, state: &mut State) {
        let Some(name) = name.as_text().and_then(|name| self.program.reading.find(name)) else {
            return state.forget(Variables::ALL);
        };
        self.store(&name, value.clone(), word, state);
        let names = &self.program.names;
        let row = names.of(&name);
        let is_made_once =
            matches!(row.declarations[..], [only] if names.declarations[only].namespace.is_some());
        let is_set = row.is_assigned
            || row.is_freed
            || names.is_open
            || ["set", ">word"].iter().any(|word| self.program.mentions(word));
        if is_made_once
            && !is_set
            && let Some(held) = state.variable(Variable::Named(name.index()))
        {
            self.facts.constants.insert(name.index(), held.clone());
        }
    }
}

fn is_placeholder(slot: &Slot) -> bool {
    (Kinds::NULL | Kinds::MAP).covers(slot.kinds)
        || slot.as_bool().is_some()
        || matches!(slot.as_number(), Some(0.0 | -1.0))
        || slot.as_text().is_some_and(|text| text.trim().is_empty())
        || slot.as_list().is_some_and(|list| list.is_empty())
}
