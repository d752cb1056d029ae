//! XY, designed by Stevan Apter, in Chris Double's version: a stack X and a queue Y, both of which a step may rewrite.

mod arithmetic;
mod definitions;
mod dictionary;
mod frames;
mod lists;
mod pattern;
mod print;
mod queue;
mod reader;
mod state;
mod truth;
mod types;
mod words;

use std::any::Any;
use std::fmt;
use std::rc::Rc;

use super::shared::refusal;
use crate::engine::{Closure, Fault, Flow, Frame, FrontEnd, Machine, Overloads, Topic};
use crate::source::{Diagnostic, Source};
use crate::value::{Form, Kinds, List, Reading, Symbol, Value, Word};
use dictionary::Dictionary;
use pattern::Plans;
use state::State;
use types::{FUNCTION, TYPE_NAMES, VALUE};

pub struct Xy;

impl FrontEnd for Xy {
    fn name(&self) -> &'static str {
        "xy"
    }

    fn topics(&self) -> &'static [Topic] {
        &words::TOPICS
    }

    fn start(&self, machine: &mut Machine) -> Box<dyn Any> {
        let dictionary = Dictionary::new(words::BUILT_IN, &words::PRELUDE, &mut machine.reading);
        Box::new(State { dictionary, plans: Plans::new() })
    }

    fn read(&self, reading: &mut Reading, source: &Rc<Source>) -> Result<List, Diagnostic> {
        reader::read(reading, source, None)
    }

    fn is_unfinished(&self, program: &List) -> bool {
        reader::is_unfinished(program)
    }

    fn expand(&self, machine: &mut Machine, item: Value) -> Flow {
        let frame = match item.as_word() {
            Some(word) if word.name() == "\\" => queue::mention_ahead(machine, word),
            Some(word) if word.name() == "{" && pattern::follow_plan(machine, word) => return Ok(()),
            Some(word) => state::meaning(machine, word)?.unwrap_or(Frame::Push(item)),
            None if item.is(FUNCTION) => frames::run(&item),
            None if pattern::is_piece(&item) => return pattern::expand_piece(machine, &item),
            None => Frame::Push(item),
        };
        machine.queue.push(frame);
        Ok(())
    }

    fn refuse(&self, machine: &mut Machine, word: &Word, overloads: Option<&Overloads>) -> Fault {
        match word.name() {
            "{" => pattern::underflow(machine),
            _ => refusal::refuse(machine, word, overloads),
        }
    }

    fn recover(&self, machine: &mut Machine, mut fault: Fault) -> Flow {
        let caller = machine.site.as_ref().and_then(dictionary::prelude_caller);
        fault
            .diagnostic
            .notes
            .extend(caller.map(|name| format!("this happened inside `{name}`, of the prelude")));
        Err(fault.into())
    }

    fn finish(&self, machine: &mut Machine) {
        pattern::abandon(machine);
        pattern::reveal_stranded(machine);
    }

    fn forget(&self, machine: &mut Machine) {
        let state = machine.state_mut::<State>();
        state.dictionary.forget_copies();
        state.plans = Plans::new();
    }

    fn write(&self, out: &mut dyn fmt::Write, value: &Value) -> fmt::Result {
        print::write(out, value)
    }

    fn always_shows_stack(&self) -> bool {
        true
    }

    fn kinds(&self) -> Kinds {
        VALUE
    }

    fn code(&self) -> Kinds {
        types::LIST | FUNCTION | types::SYMBOL
    }

    fn application(&self, code: &Value) -> Vec<Frame> {
        vec![frames::run(code)]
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
        machine.state_mut::<State>().dictionary.builtins.add(&name, takes, closure)?;
        machine.variables.note_change_of_all();
        Ok(())
    }

    fn invocation(&self, machine: &mut Machine, name: &str) -> Option<List> {
        let name = machine.reading.find(name)?;
        let dictionary = &machine.state::<State>().dictionary;
        let is_known = dictionary.builtins.find(&name).is_some() || dictionary.is_defined(&name);
        is_known.then(|| [Value::word(Word::new(name, None, None), Form::Plain)].into())
    }

    fn defined_names(&self, machine: &Machine) -> Vec<Symbol> {
        let dictionary = &machine.state::<State>().dictionary;
        machine.reading.symbols().filter(|name| dictionary.is_users(name)).collect()
    }

    fn definitions(&self, machine: &Machine, name: &Symbol) -> Vec<Vec<Value>> {
        Vec::from_iter(
            machine.state::<State>().dictionary.users_body(name).map(|body| vec![Value::list(body.clone())]),
        )
    }
}
