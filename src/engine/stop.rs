//! The ways in which a word does not simply finish.

use super::host::HostError;
use crate::source::Diagnostic;
use crate::value::Value;
use crate::value::budget::Abort;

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
}

#[derive(Debug)]
pub struct Fault {
    /// The engine adds the place, unless it has one.
    pub diagnostic: Diagnostic,
    /// What a language that goes on after an error pushes in place of the word's results.
    pub results: Vec<Value>,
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
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, results: Vec::new() }
    }
}

impl Stop {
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
