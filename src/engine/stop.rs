//! The ways in which a word does not simply finish.

use super::Machine;
use super::host::HostError;
use crate::source::Diagnostic;
use crate::value::budget::Abort;
use crate::value::{Taint, Value};

pub type Flow<T = ()> = Result<T, Stop>;

/// A boxed [`Reason`], so that a `Flow` fits in a register.
#[derive(Debug)]
pub struct Stop(Box<Reason>);

#[derive(Debug)]
pub enum Reason {
    /// An error of the program. Its language decides whether it goes on.
    Fault(Fault),
    Abort(Abort),
    /// The program is over. A REPL goes on.
    Halt {
        status: u8,
    },
    /// The program is over, and so is a REPL.
    Quit {
        status: u8,
    },
    /// Standard output is closed, or cannot be written.
    Output(HostError),
    /// Nothing is wrong, but the rest of a leaf has to know which word it runs for. [`Machine::step`] runs it.
    Unfinished(Rest),
}

pub struct Rest(pub(super) Box<dyn FnOnce(&mut Machine) -> Flow>);

impl std::fmt::Debug for Rest {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("Rest")
    }
}

#[derive(Debug)]
pub struct Fault {
    /// The engine adds the place, unless it has one.
    pub diagnostic: Diagnostic,
    /// What a language that goes on after an error pushes in place of the word's results.
    pub results: Vec<Value>,
    /// That of the word's first bad argument.
    pub argument: Taint,
}

impl Fault {
    pub fn new(message: impl Into<String>) -> Self {
        Diagnostic::error(message).into()
    }

    /// A fault whose one result is `none`.
    pub fn none(message: impl Into<String>) -> Self {
        Self::new(message).giving(Value::NONE)
    }

    pub fn giving(mut self, result: impl Into<Value>) -> Self {
        self.results.push(result.into());
        self
    }

    /// Says that the word had an argument with this taint.
    pub fn given(self, taint: Taint) -> Self {
        Self { argument: self.argument.or(taint), ..self }
    }
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, results: Vec::new(), argument: Taint::GOOD }
    }
}

impl Stop {
    /// Ends a leaf that has taken its arguments. `rest` gives its results on the step tier, which knows the site.
    #[cold]
    pub fn finishing(rest: impl FnOnce(&mut Machine) -> Flow + 'static) -> Self {
        Reason::Unfinished(Rest(Box::new(rest))).into()
    }

    /// As [`Fault::given`], if this is a fault.
    #[cold]
    pub fn given(mut self, taint: Taint) -> Self {
        if let Reason::Fault(fault) = &mut *self.0 {
            fault.argument = fault.argument.or(taint);
        }
        self
    }

    pub fn reason(&self) -> &Reason {
        &self.0
    }

    pub fn into_reason(self) -> Reason {
        *self.0
    }

    /// Adds a result, if this is a fault.
    pub fn giving(mut self, result: impl Into<Value>) -> Self {
        if let Reason::Fault(fault) = &mut *self.0 {
            fault.results.push(result.into());
        }
        self
    }
}

impl From<Reason> for Stop {
    #[cold]
    fn from(reason: Reason) -> Self {
        Self(Box::new(reason))
    }
}

impl From<Fault> for Stop {
    #[cold]
    fn from(fault: Fault) -> Self {
        Reason::Fault(fault).into()
    }
}

impl From<Diagnostic> for Stop {
    #[cold]
    fn from(diagnostic: Diagnostic) -> Self {
        Fault::from(diagnostic).into()
    }
}

impl From<Abort> for Stop {
    #[cold]
    fn from(abort: Abort) -> Self {
        Reason::Abort(abort).into()
    }
}

impl From<HostError> for Stop {
    #[cold]
    fn from(error: HostError) -> Self {
        match error {
            HostError::Failed(message) => Fault::new(message).into(),
            HostError::Abort(abort) => abort.into(),
            HostError::Closed | HostError::Unwritable(_) => Reason::Output(error).into(),
        }
    }
}
