//! Listack, Stacky, FORAY and XY: four stack languages on one engine.

mod api;
#[cfg(feature = "cli")]
mod cli;
mod engine;
#[cfg(feature = "jit")]
mod jit;
mod lang;
mod source;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod tiers;
#[cfg(feature = "cli")]
mod tools;
mod value;

pub use api::*;
/// The `listack` binary's way in. It is no part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::command_line;
