//! The embedding API.

mod language;

pub use language::Language;
