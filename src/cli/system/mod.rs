//! What the standard library does not offer: Ctrl-C, single keys, the size of the machine's memory.

#[cfg(not(unix))]
mod portable;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod unix;

#[cfg(not(unix))]
pub use portable::{Backstop, catch_interrupts, machine_memory, stdin, stdout};
#[cfg(unix)]
pub use {
    signals::{Backstop, catch_interrupts},
    unix::{machine_memory, stdin, stdout},
};
