//! What the standard library does not offer: Ctrl-C, single keys, the size of the machine's memory.

#[cfg(not(unix))]
mod portable;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod unix;

#[cfg(not(unix))]
pub use portable::{
    Backstop, catch_interrupts, defer_termination, machine_memory, stdin, stdout, termination,
};
#[cfg(unix)]
pub use {
    signals::{Backstop, catch_interrupts, defer_termination, termination},
    unix::{machine_memory, stdin, stdout},
};
