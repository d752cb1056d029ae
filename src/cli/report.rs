//! Exit statuses, and the printing that every command shares. None of it panics on a closed stream.

use std::io::{self, IsTerminal};

use crate::engine::host::{Host, HostError, Output};
use crate::source::{Cause, Diagnostic};

/// How the process ends. The worse of two is the greater.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[must_use]
pub struct Status(pub u8);

impl Status {
    pub const SUCCESS: Self = Self(0);
    /// A run-time error, or the findings of a tool.
    pub const FAILURE: Self = Self(1);
    /// Wrong usage, an unreadable file, a syntax error.
    pub const BAD_INPUT: Self = Self(2);
    pub const LIMIT: Self = Self(3);
    /// The terminal has gone away.
    pub const HUNG_UP: Self = Self(129);
    pub const INTERRUPTED: Self = Self(130);

    /// For a file that could not be loaded or read as code.
    pub fn of_unreadable(diagnostic: &Diagnostic) -> Self {
        if diagnostic.cause == Cause::Limit { Self::LIMIT } else { Self::BAD_INPUT }
    }
}

pub fn stdout() -> Output {
    Output::to(super::system::stdout(), io::stdout().is_terminal())
}

pub fn stderr() -> Output {
    Output::to(io::stderr(), io::stderr().is_terminal())
}

/// Writes to standard output at once.
pub fn print(text: &str) -> Status {
    let mut stdout = stdout();
    status_of_writing(stdout.write_str(text).and_then(|()| stdout.flush()))
}

/// A closed pipe is no failure; any other is reported.
pub fn status_of_writing(written: Result<(), HostError>) -> Status {
    match written {
        Ok(()) | Err(HostError::Closed) => Status::SUCCESS,
        Err(error) => {
            show(&Diagnostic::error(error.to_string()));
            Status::FAILURE
        }
    }
}

/// Writes a diagnostic to standard error.
pub fn show(diagnostic: &Diagnostic) {
    let mut host = Host::default();
    host.stderr = stderr();
    let _ = host.report(diagnostic);
}

/// Reports wrong usage.
pub fn complain(message: impl Into<String>) -> Status {
    show(&Diagnostic::error(message));
    Status::BAD_INPUT
}
