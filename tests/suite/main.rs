//! All integration tests, in one crate so that they are linked once.

mod api;
mod callers;
mod cases;
mod check;
mod command_line;
mod compiled;
#[cfg(unix)]
mod debugger;
mod doc;
#[cfg(unix)]
mod documents;
mod embedding;
mod fmt;
mod foray;
mod freeing;
mod generated;
mod hosts;
mod imports;
mod language;
mod library;
mod limits;
mod lsp;
mod mistakes;
mod origins;
mod programs;
#[cfg(unix)]
mod pty;
mod repl;
mod results;
mod saved_files;
mod scripts;
#[cfg(unix)]
mod signals;
mod stacky;
mod support;
#[cfg(unix)]
mod terminal;
mod test_runner;
#[cfg(unix)]
mod writing;
mod xy;
