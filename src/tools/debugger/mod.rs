//! A stepper that also goes backwards.
//!
//! `Run` takes a machine through a program one item at a time, and a `Moment` is what there is to see between
//! two items. `Stepper` moves among the moments, `Debugger` turns keys into such moves, and `screen` draws it all.

mod breakpoints;
mod console;
mod entry;
#[cfg(feature = "cli")]
mod keys;
#[cfg(feature = "cli")]
mod listing;
mod moment;
mod run;
#[cfg(feature = "cli")]
mod screen;
mod stepper;

#[cfg(feature = "cli")]
pub use keys::{Debugger, Exit, is_urgent};
pub use run::Program;
#[cfg(feature = "playground")]
pub use {
    breakpoints::{Breakpoints, line_ranges},
    entry::{Badness, Entry},
    moment::{MOST_ROWS, Moment},
    stepper::{Goal, Halt, Stepper},
};
