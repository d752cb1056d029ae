//! How a command begins a session on the streams of the process, and says how a run ended.

use std::ffi::OsString;

use crate::api::ErrorKind;
use crate::api::session::{Ending, Session};
use crate::cli::report::{self, Status};
use crate::cli::system;
use crate::engine::host::{HostIo, text_of_name};
use crate::source::Diagnostic;
use crate::tools::outcome;

/// A host with the streams of the process.
pub fn real_host(args: &[OsString]) -> HostIo {
    let mut host = HostIo::default();
    (host.stdin, host.stdout, host.stderr) = (system::stdin(), report::stdout(), report::stderr());
    host.args = args.iter().map(|argument| text_of_name(argument)).collect();
    host
}

/// Reports a failure, and gives the status of any ending.
pub fn conclude(session: &mut Session, ending: &Ending) -> Status {
    outcome::conclude(session, ending, &name_option)
}

/// Adds the option that sets the limit which has been reached.
pub fn name_option(kind: ErrorKind, diagnostic: Diagnostic) -> Diagnostic {
    let option = match kind {
        ErrorKind::MemoryLimit => "--max-memory",
        ErrorKind::StepLimit => "--max-steps",
        ErrorKind::TimeLimit => "--timeout",
        _ => return diagnostic,
    };
    diagnostic.note(format!("`{option}` sets this limit"))
}
