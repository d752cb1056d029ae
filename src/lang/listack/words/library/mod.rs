//! What a script needs beyond the language's manual. A failure logs its cause and gives `none`.

pub mod arranging;
pub mod blocks;
mod capture;
pub mod collections;
pub mod csv;
pub mod files;
pub mod fill;
pub mod format;
pub mod groups;
pub mod heap;
pub mod integers;
pub mod json;
pub mod maps;
pub mod outside;
pub mod patterns;
pub mod ranking;
pub mod splitting;
mod template;
pub mod text;
pub mod times;
mod update;

use crate::engine::{Builtin, word};

/// Starts a row that a program may shadow, as it may every word here.
const fn library_word(name: &'static str, doc: &'static str) -> Builtin {
    word(name, doc).beyond_manual()
}
