//! Listack, Stacky, FORAY and XY: four stack languages on one engine.
//!
//! This library hosts them inside a Rust program. An [`Interpreter`] runs code within [`Limits`], and sees only
//! what its [`Host`] shows it. It never ends the process, and never uses the real streams unasked.
//!
//! ```
//! use listack::{Interpreter, Language};
//!
//! let mut listack = Interpreter::new(Language::Listack);
//! listack.register("celsius", |fahrenheit: f64| (fahrenheit - 32.0) / 1.8)?;
//! listack.push([32, 212])?;
//! listack.run("map {celsius round}")?;
//! assert_eq!(listack.pop::<Vec<f64>>()?, [0.0, 100.0]);
//! # Ok::<(), listack::Error>(())
//! ```
//!
//! Two features are on by default: `jit`, the native tier, and `cli`, the `listack` command. The feature `tools`, which
//! `cli` implies, adds `Interpreter::check`, and the feature `serde` adds `Serde`. The rest of the API needs none.

#![warn(missing_docs)]
// Parts of the engine serve only the tools or the native tier. The default build has both, and finds what nothing uses.
#![cfg_attr(not(all(feature = "cli", feature = "jit")), allow(dead_code, unused_imports))]

mod api;
#[cfg(feature = "cli")]
mod cli;
mod engine;
#[cfg(feature = "jit")]
mod jit;
mod lang;
#[cfg(feature = "playground")]
#[doc(hidden)]
pub mod playground;
mod source;
#[cfg(feature = "tools")]
mod tools;
mod value;

pub use api::*;
/// The `listack` binary's way in, and its allocator. They are no part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{ALLOCATOR, Allocator, command_line};
/// What the targets in `fuzz/` call.
#[cfg(all(feature = "tools", any(test, fuzzing)))]
#[doc(hidden)]
pub use tools::fuzzing;
#[cfg(feature = "tools")]
pub use tools::preflight::Warning;

#[cfg(all(doctest, feature = "serde", feature = "tools"))]
#[doc = include_str!("../docs/embedding.md")]
struct EmbeddingGuide;
