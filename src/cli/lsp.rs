//! `listack lsp`

use std::io::{self, BufWriter};
use std::time::Duration;
use std::{process, thread};

use clap::Args;

use super::report::{self, Status};
use crate::source::Diagnostic;
use crate::tools::lsp;

const WATCH_INTERVAL: Duration = Duration::from_millis(500);

#[derive(Args)]
pub struct Arguments {
    /// Changes nothing. Some editors pass it to every server
    #[arg(long, hide = true)]
    stdio: bool,

    /// The editor's process, with which the server ends
    #[arg(long = "clientProcessId", hide = true)]
    client_process: Option<u32>,
}

pub fn run(arguments: &Arguments) -> Status {
    arguments.client_process.into_iter().for_each(end_with);
    match lsp::serve(io::stdin().lock(), BufWriter::new(io::stdout().lock()), end_with) {
        Ok(()) => Status::SUCCESS,
        Err(error) => {
            report::show(&Diagnostic::error(format!("the language server stops: {error}")));
            Status::FAILURE
        }
    }
}

/// Ends the server when the editor dies, even if another process keeps its input open. An editor that cannot be seen
/// now is outside the server's container, and is not watched.
fn end_with(editor: u32) {
    if is_running(editor) {
        let _ = thread::Builder::new().spawn(move || {
            while is_running(editor) {
                thread::sleep(WATCH_INTERVAL);
            }
            process::exit(1)
        });
    }
}

#[cfg(unix)]
fn is_running(process: u32) -> bool {
    // SAFETY: signal 0 sends nothing, and only asks whether the process is there.
    libc::pid_t::try_from(process).is_ok_and(|id| id > 0 && unsafe { libc::kill(id, 0) } == 0)
}

#[cfg(not(unix))]
fn is_running(_: u32) -> bool {
    false
}
