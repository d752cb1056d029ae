//! Exit statuses, and the printing that every command shares. None of it panics on a closed stream.

use std::io::{self, IsTerminal};

use crate::engine::host::{HostError, HostIo, Output};
use crate::source::Diagnostic;
pub use crate::tools::outcome::Status;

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
    let mut host = HostIo::default();
    host.stderr = stderr();
    let _ = host.report(diagnostic);
}

/// Reports wrong usage.
pub fn complain(message: impl Into<String>) -> Status {
    show(&Diagnostic::error(message));
    Status::BAD_INPUT
}
