//! What helps to write programs. Every tool reads the one reader and the one word table of each language.

pub mod check;
pub mod debugger;
pub mod doc;
pub mod editor;
pub mod format;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
#[cfg(feature = "cli")]
pub mod lsp;
pub mod outcome;
pub mod preflight;
#[cfg(feature = "cli")]
pub mod test;
