//! FORAY: quoted lists, and a dynamic scope for each evaluation of one.

mod control;
mod map;
mod print;
mod reader;
mod state;
mod types;
mod words;

use std::any::Any;
use std::fmt;
use std::rc::Rc;

use super::shared::lexicon::{Lexicon, built_in};
use super::shared::refusal;
use crate::engine::{Access, Closure, Fault, Flow, Frame, FrontEnd, Machine, Overloads, Topic};
use crate::source::{Diagnostic, Source, suggest};
use crate::value::{Form, Kinds, List, Reading, Symbol, Value, Word};
use control::Control;
use state::State;
use types::{TYPE_NAMES, VALUE};

pub struct Foray;

impl FrontEnd for Foray {
    fn name(&self) -> &'static str {
        "foray"
    }

    fn topics(&self) -> &'static [Topic] {
        words::TOPICS
    }

    fn start(&self, machine: &mut Machine) -> Box<dyn Any> {
        let operators = Lexicon::new(words::TOPICS, &mut machine.reading);
        Box::new(State { operators, control: Control::new(), act: Overloads::of(&map::ACT) })
    }

    fn read(&self, reading: &mut Reading, source: &Rc<Source>) -> Result<List, Diagnostic> {
        reader::read(reading, source)
    }

    fn expand(&self, machine: &mut Machine, item: Value) -> Flow {
        let Some(word) = item.as_word() else {
            machine.queue.push(Frame::Push(item));
            return Ok(());
        };
        let State { operators, control, .. } = machine.state();
        let frame = match (item.form(), operators.find(word.symbol())) {
            (Form::Set, None) => {
                let frames = control.define(word);
                machine.queue.push_all(frames);
                return Ok(());
            }
            (Form::Set, Some(_)) => return Err(built_in(word.name()).into()),
            (control::LAST, Some(_)) => Frame::Call(control.in_last_place(word), word.clone()),
            (_, Some(overloads)) => Frame::Call(overloads.clone(), word.clone()),
            (_, None) => {
                if !machine.assume_bound(word) {
                    return Err(unknown_symbol(machine, word).into());
                }
                Frame::Variable(Access::Load, word.clone())
            }
        };
        machine.queue.push(frame);
        Ok(())
    }

    fn refuse(&self, machine: &mut Machine, word: &Word, overloads: Option<&Overloads>) -> Fault {
        if machine.state::<State>().operators.find(word.symbol()).is_none() {
            return Fault::new(format!("`:{}` needs an item, but the stack is empty", word.name()));
        }
        refusal::refuse(machine, word, overloads)
    }

    fn write(&self, out: &mut dyn fmt::Write, value: &Value) -> fmt::Result {
        print::write(out, value)
    }

    fn write_stack(&self, out: &mut dyn fmt::Write, items: &[Value]) -> fmt::Result {
        out.write_str("=>")?;
        items.iter().try_for_each(|item| out.write_char(' ').and_then(|()| print::write(out, item)))
    }

    fn always_shows_stack(&self) -> bool {
        true
    }

    fn kinds(&self) -> Kinds {
        VALUE
    }

    fn code(&self) -> Kinds {
        Kinds::LIST
    }

    fn application(&self, code: &Value) -> Vec<Frame> {
        control::in_scope(control::evaluate(code))
    }

    fn set_variable(&self, machine: &mut Machine, name: &str, value: Value) -> Result<(), Diagnostic> {
        if !reader::is_name(name) {
            return Err(Diagnostic::error(format!("`{name}` is not a symbol")));
        }
        let symbol = machine.reading.symbol(name);
        if machine.state::<State>().operators.find(&symbol).is_some() {
            return Err(built_in(name));
        }
        machine.variables.bind(&symbol, value, false);
        Ok(())
    }

    fn describe(&self, kinds: Kinds) -> String {
        refusal::describe(kinds, TYPE_NAMES.iter().copied())
    }

    fn define(
        &self,
        machine: &mut Machine,
        name: &str,
        takes: &[Kinds],
        closure: Closure,
    ) -> Result<(), Diagnostic> {
        if !reader::is_name(name) {
            return Err(Diagnostic::error(format!("`{name}` is not a symbol")));
        }
        let name = machine.reading.symbol(name);
        machine.state_mut::<State>().operators.add(&name, takes, closure)?;
        machine.variables.note_change_of_all();
        Ok(())
    }

    /// An operator acts; a variable that holds a list is evaluated, and any other is pushed.
    fn invocation(&self, machine: &mut Machine, name: &str) -> Option<List> {
        let symbol = machine.reading.find(name)?;
        let is_operator = machine.state::<State>().operators.find(&symbol).is_some();
        let is_function = !is_operator && machine.variables.value(&symbol)?.is(Kinds::LIST);
        let names = [name].into_iter().chain(is_function.then_some(";"));
        Some(names.map(|name| machine.reading.word(name, Form::Plain, None)).collect())
    }

    fn defined_names(&self, machine: &Machine) -> Vec<Symbol> {
        machine.reading.symbols().filter(|name| machine.state::<State>().operators.is_added(name)).collect()
    }
}

fn unknown_symbol(machine: &Machine, word: &Word) -> Diagnostic {
    let operators = &machine.state::<State>().operators;
    let is_known = |name: &Symbol| operators.find(name).is_some() || machine.variables.value(name).is_some();
    let known = machine.reading.symbols().filter(is_known).map(|name| name.as_str().to_owned());
    let error = Diagnostic::error(format!("unknown symbol `{}`", word.name()));
    if machine.variables.was_ever_bound(word.symbol()) {
        return error.note("a definition ends with the list in which it was made");
    }
    match suggest(word.name(), known) {
        Some(other) => error.note(format!("did you mean `{other}`?")),
        None => error,
    }
}
