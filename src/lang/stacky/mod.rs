//! Stacky, designed by Bengt Johansson.

mod dialect;
mod errors;
mod expand;
mod forms;
mod integer;
mod order;
mod position;
mod print;
mod reader;
mod reserved;
mod state;
mod types;
mod vocabulary;
mod words;

use std::any::Any;
use std::fmt;
use std::rc::Rc;

use crate::engine::{Closure, Fault, Flow, Frame, FrontEnd, Machine, Overloads, Topic};
use crate::source::{Diagnostic, Source};
use crate::value::{Kinds, List, Reading, Symbol, Value, Word};
pub use dialect::Stacky;
#[cfg(feature = "playground")]
pub use reader::FENCE;
use state::{State, state};
use vocabulary::VOCABULARY;
#[cfg(feature = "tools")]
pub use words::{applying::locate_import, io::STDIN};

impl FrontEnd for Stacky {
    fn name(&self) -> &'static str {
        match self {
            Self::Manual => "stacky",
            Self::Release03 => "stacky-0.3",
        }
    }

    fn topics(&self) -> &'static [Topic] {
        VOCABULARY.topics()
    }

    fn start(&self, machine: &mut Machine) -> Box<dyn Any> {
        for mark in forms::MARKS {
            machine.reading.symbol(mark);
        }
        machine.marks = forms::MARKS.len();
        Box::new(State::new(*self, &VOCABULARY, &mut machine.reading))
    }

    fn read(&self, reading: &mut Reading, source: &Rc<Source>) -> Result<List, Diagnostic> {
        reader::read(&VOCABULARY, reading, source)
    }

    fn warning(&self, source: &Rc<Source>) -> Option<Diagnostic> {
        reader::lack_of_fence(source)
    }

    fn expand(&self, machine: &mut Machine, item: Value) -> Flow {
        expand::expand(machine, item)
    }

    fn refuse(&self, machine: &mut Machine, word: &Word, overloads: Option<&Overloads>) -> Fault {
        errors::refuse(machine, word, overloads)
    }

    fn recover(&self, machine: &mut Machine, fault: Fault) -> Flow {
        words::exceptions::recover(machine, fault)
    }

    fn finish(&self, machine: &mut Machine) {
        while words::exceptions::end_attempt(machine).is_some() {}
    }

    fn write(&self, out: &mut dyn fmt::Write, value: &Value) -> fmt::Result {
        print::write(out, value)
    }

    fn write_stack(&self, out: &mut dyn fmt::Write, items: &[Value]) -> fmt::Result {
        print::write_stack(out, items)
    }

    fn render(&self, diagnostic: &Diagnostic, colour: bool) -> String {
        diagnostic.render_place_first(colour)
    }

    fn kinds(&self) -> Kinds {
        types::VALUE
    }

    fn code(&self) -> Kinds {
        types::CODE
    }

    fn application(&self, code: &Value) -> Vec<Frame> {
        expand::apply(code)
    }

    /// As `UPDATE` does.
    fn set_variable(&self, machine: &mut Machine, name: &str, value: Value) -> Result<(), Diagnostic> {
        if !reader::is_name(name) {
            return Err(Diagnostic::error(format!("'{name}' is not an atom")));
        }
        let name = machine.reading.symbol(name);
        let held = machine.variables.binding_at(&name, 0);
        if held.map_or_else(|| words::binding::is_defined(machine, &name), |binding| binding.read_only) {
            return Err(errors::read_only(name.as_str()).diagnostic);
        }
        machine.variables.set_at(&name, 0, value, false);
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
        if !reader::is_name(name) {
            return Err(Diagnostic::error(format!("'{name}' is not an atom")));
        }
        let name = machine.reading.symbol(name);
        if reserved::binds(&VOCABULARY, name.as_str()) || machine.variables.value(&name).is_some() {
            return Err(errors::redefinition(name.as_str()).diagnostic);
        }
        state(machine).registered.add(&name, takes, closure)?;
        machine.variables.note_change(&name);
        Ok(())
    }

    fn invocation(&self, machine: &mut Machine, name: &str) -> Option<List> {
        let is_known = VOCABULARY.find(name).is_some()
            || machine.reading.find(name).is_some_and(|name| words::binding::is_defined(machine, &name));
        is_known.then(|| [machine.reading.word(name, reader::form_of(&VOCABULARY, name), None)].into())
    }

    fn defined_names(&self, machine: &Machine) -> Vec<Symbol> {
        state::registered_names(machine)
    }
}
