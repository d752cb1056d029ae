//! All integration tests, in one crate so that they are linked once.

mod command_line;
mod embedding;
mod foray;
mod generated;
mod language;
mod limits;
#[cfg(unix)]
mod pty;
mod repl;
mod saved_files;
mod stacky;
mod scripts;
mod support;
#[cfg(unix)]
mod terminal;
mod xy;
