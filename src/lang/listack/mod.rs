//! Listack, designed by Charles Fout.

pub mod advice;
mod dictionary;
mod errors;
mod expand;
mod faults;
mod matcher;
mod namespaces;
mod naming;
pub mod print;
pub mod reader;
mod state;
mod sugar;
pub mod types;
mod unfinished;
pub mod vocabulary;
mod words;

use std::any::Any;
use std::fmt;
use std::rc::Rc;

use crate::engine::{Closure, End, Fault, Flow, Frame, FrontEnd, Machine, Overloads, Target, Topic};
use crate::source::{Diagnostic, Source};
use crate::value::{Form, Kinds, List, Reading, Symbol, Value, Word};
use dictionary::Definition;
use state::{State, state};
use vocabulary::VOCABULARY;
#[cfg(feature = "tools")]
pub use {
    dictionary::{check_extension, wrong_arity},
    words::{field_names, locate_import, name_in},
};

pub struct Listack;

/// For the embedding program's checker, which is told of all that has been defined.
#[cfg(feature = "tools")]
pub fn dictionary_of(machine: &Machine) -> &dictionary::Dictionary {
    &machine.state::<State>().dictionary
}

impl FrontEnd for Listack {
    fn name(&self) -> &'static str {
        "listack"
    }

    fn topics(&self) -> &'static [Topic] {
        VOCABULARY.topics()
    }

    fn start(&self, machine: &mut Machine) -> Box<dyn Any> {
        Box::new(State::new(machine, &VOCABULARY))
    }

    fn read(&self, reading: &mut Reading, source: &Rc<Source>) -> Result<List, Diagnostic> {
        reader::read(reading, source, &|name| VOCABULARY.is_immediate(name))
    }

    fn is_unfinished(&self, program: &List) -> bool {
        unfinished::ends_in_definition(program)
    }

    fn expand(&self, machine: &mut Machine, item: Value) -> Flow {
        expand::expand(machine, item)
    }

    fn refuse(&self, machine: &mut Machine, word: &Word, overloads: Option<&Overloads>) -> Fault {
        errors::refuse(machine, word, overloads)
    }

    fn recover(&self, machine: &mut Machine, fault: Fault) -> Flow {
        errors::recover(machine, fault)
    }

    fn logs_faults(&self) -> bool {
        true
    }

    fn admits_holes(&self, machine: &Machine, items: &List) -> bool {
        expand::admits_holes(machine, items)
    }

    fn finish(&self, machine: &mut Machine) {
        let State { imports, suggestions, .. } = state(machine);
        suggestions.clear();
        for _ in 0..imports.len() {
            words::end_import(machine);
        }
        while machine.disclose().is_some() {}
    }

    fn write(&self, out: &mut dyn fmt::Write, value: &Value) -> fmt::Result {
        print::write(out, value, print::Style::Pretty)
    }

    fn integers(&self) -> Kinds {
        Kinds::INT
    }

    fn code(&self) -> Kinds {
        types::EXECUTABLE
    }

    /// As the body of a word.
    fn application(&self, code: &Value) -> Vec<Frame> {
        vec![expand::evaluate(code), Frame::End(End::Word)]
    }

    /// A local, or else the top of a global stack.
    fn variable(&self, machine: &Machine, name: &Symbol) -> Option<Value> {
        let global = || machine.variables.find(name)?.global.as_list()?.last_item();
        machine.variables.value(name).cloned().or_else(global)
    }

    /// It replaces the top of a global stack, so that setting it again and again takes no more memory.
    fn set_variable(&self, machine: &mut Machine, name: &str, value: Value) -> Result<(), Diagnostic> {
        let name = words::new_name(machine, name).map_err(|fault| fault.diagnostic)?;
        let variable = machine.variables.get(&name);
        let is_local = variable.is_bound();
        match variable.global.as_list_mut().filter(|_| !is_local) {
            Some(stack) => {
                stack.pop();
                stack.push(value);
            }
            None => machine.variables.bind(&name, value, false),
        }
        Ok(())
    }

    fn describe(&self, kinds: Kinds) -> String {
        types::describe(kinds)
    }

    fn define(
        &self,
        machine: &mut Machine,
        name: &str,
        takes: &[Kinds],
        closure: Closure,
    ) -> Result<(), Diagnostic> {
        let name = words::new_name(machine, name).map_err(|fault| fault.diagnostic)?;
        let types = takes.iter().map(|&kinds| types::describe(kinds).into()).collect();
        let itself = Value::word(Word::new(name.clone(), None, None), Form::Postfix);
        let dictionary = &mut state(machine).dictionary;
        let definition = Definition {
            namespace: dictionary.current(),
            takes: Some(takes.into()),
            is_immediate: false,
            target: Target::Closure(closure),
            written: [Value::list(types), itself],
        };
        dictionary.define(&name, definition).map_err(|fault| fault.diagnostic)?;
        machine.variables.note_change(&name);
        Ok(())
    }

    fn invocation(&self, machine: &mut Machine, name: &str) -> Option<List> {
        let item = reader::parse_word(&mut machine.reading, name)?.with_form(Form::Postfix);
        let word = item.as_word()?.clone();
        let search = state::search_for(machine, &word);
        state::meaning(machine, word.symbol(), search).map(|_| [item].into())
    }

    fn defined_names(&self, machine: &Machine) -> Vec<Symbol> {
        let dictionary = &machine.state::<State>().dictionary;
        machine.reading.symbols().filter(|name| !dictionary.definitions(name).is_empty()).collect()
    }

    fn definitions(&self, machine: &Machine, name: &Symbol) -> Vec<Vec<Value>> {
        machine
            .state::<State>()
            .dictionary
            .definitions(name)
            .iter()
            .map(|each| each.written.to_vec())
            .collect()
    }
}
