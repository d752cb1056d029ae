//! What helps to write programs. Every tool reads the one reader and the one word table of each language.

pub mod check;
pub mod debugger;
pub mod doc;
pub mod editor;
pub mod format;
pub mod lsp;
pub mod test;
