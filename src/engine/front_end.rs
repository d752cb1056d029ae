//! What the engine and the tools ask of a language.

use std::any::Any;
use std::fmt;
use std::rc::Rc;

use super::{Closure, Fault, Flow, Frame, Machine, Overloads, Topic};
use crate::source::{Diagnostic, Source};
use crate::value::{Kinds, List, Reading, Symbol, Value, Word};

pub trait FrontEnd: Sync {
    /// As `--lang` takes it.
    fn name(&self) -> &'static str;

    fn topics(&self) -> &'static [Topic];

    /// Prepares a new machine, and gives what [`Machine::state`] will hold.
    fn start(&self, machine: &mut Machine) -> Box<dyn Any>;

    fn read(&self, reading: &mut Reading, source: &Rc<Source>) -> Result<List, Diagnostic>;

    /// Whether a program that could be read ends in the middle of a definition, so that a REPL waits for more.
    fn is_unfinished(&self, _program: &List) -> bool {
        false
    }

    /// What is suspicious about a source that can be read.
    fn warning(&self, _source: &Rc<Source>) -> Option<Diagnostic> {
        None
    }

    /// Puts frames on the queue in place of an item that has just left it. It may rearrange the queue.
    ///
    /// The compiler calls this too, long before the item runs. So it must not touch the stack, nor read it or
    /// the variables except through the machine's `assume_` methods. What else it relies on must be announced
    /// when it changes, with [`Variables::note_change`](super::Variables::note_change).
    fn expand(&self, machine: &mut Machine, item: Value) -> Flow;

    /// The fault of a word for which the stack has too few items, or none that fit. `overloads` is missing if
    /// a frame that the word expanded to has run short.
    fn refuse(&self, machine: &mut Machine, word: &Word, overloads: Option<&Overloads>) -> Fault;

    /// Deals with a fault of [`Machine::site`], so that the program can go on; or gives it back.
    fn recover(&self, _machine: &mut Machine, fault: Fault) -> Flow {
        Err(fault.into())
    }

    /// Whether [`recover`](Self::recover) always pushes a fault's results, and goes on with what comes next.
    fn logs_faults(&self) -> bool {
        false
    }

    /// Whether a Block of these items does the same when [holes](super::HolePath) stand for its literals.
    fn admits_holes(&self, _machine: &Machine, _items: &List) -> bool {
        false
    }

    /// Tidies up after a run, however it ended. The queue is empty, and the engine's scopes are still open.
    fn finish(&self, _machine: &mut Machine) {}

    /// Between runs, when all compiled code has gone: drops what it keeps only for speed.
    fn forget(&self, _machine: &mut Machine) {}

    /// Writes a value as the stack shows it.
    fn write(&self, out: &mut dyn fmt::Write, value: &Value) -> fmt::Result;

    /// Writes a stack, with no newline.
    fn write_stack(&self, out: &mut dyn fmt::Write, items: &[Value]) -> fmt::Result {
        items.iter().enumerate().try_for_each(|(index, item)| {
            out.write_str(if index == 0 { "" } else { " " })?;
            self.write(out, item)
        })
    }

    /// Whether a program that has no error ends by printing its stack.
    fn always_shows_stack(&self) -> bool {
        false
    }

    fn render(&self, diagnostic: &Diagnostic, colour: bool) -> String {
        diagnostic.render(colour)
    }

    /// The kinds of value that its programs can handle.
    fn kinds(&self) -> Kinds {
        Kinds::ANY
    }

    /// The kinds of its ordinary integer type.
    fn integers(&self) -> Kinds {
        self.kinds().and(Kinds::INT | Kinds::BIG)
    }

    /// The kinds of value that are code.
    fn code(&self) -> Kinds;

    /// The frames that run such a value for the embedding program.
    fn application(&self, code: &Value) -> Vec<Frame>;

    /// Between runs: what a program would read from a variable.
    fn variable(&self, machine: &Machine, name: &Symbol) -> Option<Value> {
        machine.variables.value(name).cloned()
    }

    /// Between runs: sets a variable, which is made if need be.
    fn set_variable(&self, _machine: &mut Machine, _name: &str, _value: Value) -> Result<(), Diagnostic> {
        Err(Diagnostic::error(format!("{} has no variables", self.name())))
    }

    /// What the language calls a set of kinds in a signature.
    fn describe(&self, kinds: Kinds) -> String;

    /// Adds a variant of a word for the embedding program.
    fn define(
        &self,
        machine: &mut Machine,
        name: &str,
        takes: &[Kinds],
        closure: Closure,
    ) -> Result<(), Diagnostic>;

    /// The items that run a word at once, with its arguments on the stack; `None` if there is no such word.
    ///
    /// The first is the word. They hold until a change is [noted](super::Variables::note_change), or the variable of
    /// that name comes to hold another kind of value.
    fn invocation(&self, machine: &mut Machine, name: &str) -> Option<List>;

    /// The words that programs have defined, other than by binding variables.
    fn defined_names(&self, _machine: &Machine) -> Vec<Symbol> {
        Vec::new()
    }

    /// For each variant of such a word, what it was defined with: its types, if it has any, and its body.
    fn definitions(&self, _machine: &Machine, _name: &Symbol) -> Vec<Vec<Value>> {
        Vec::new()
    }
}
