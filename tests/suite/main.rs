//! All integration tests, in one crate so that they are linked once.

mod command_line;
#[cfg(unix)]
mod pty;
mod support;
