//! All integration tests, in one crate so that they are linked once.

mod command_line;
mod foray;
mod generated;
mod language;
#[cfg(unix)]
mod pty;
mod stacky;
mod scripts;
mod support;
mod xy;
