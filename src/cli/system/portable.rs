//! Off Unix, input comes by lines, and Ctrl-C ends the process as the system sees fit.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;

use crate::engine::host::Input;
use crate::value::budget::Alarm;

pub fn stdin() -> Input {
    Input::standard()
}

pub fn stdout() -> impl Write {
    io::stdout()
}

pub fn machine_memory() -> Option<u64> {
    None
}

pub fn catch_interrupts(_: Arc<Alarm>) {}

pub struct Backstop;

impl Backstop {
    pub fn arm(_: Option<Duration>) -> Self {
        Self
    }
}

pub fn defer_termination() {}

pub fn termination() -> Option<u8> {
    None
}
