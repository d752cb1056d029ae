//! The built-in words that are written in Rust, by topic.

mod cases;
mod conditionals;
mod definitions;
mod imports;
mod jumps;
mod loops;
mod scopes;
mod variables;

use crate::engine::Topic;
pub use definitions::{name_in, new_name};
pub use imports::{end_import, locate_import};

pub static TOPICS: &[Topic] = &[
    Topic { title: "Variables", words: variables::WORDS },
    Topic { title: "Scopes and saved stacks", words: scopes::WORDS },
    Topic { title: "Definitions", words: definitions::WORDS },
    Topic { title: "Namespaces and imports", words: imports::WORDS },
    Topic { title: "Evaluation and conditionals", words: conditionals::WORDS },
    Topic { title: "Tables of cases", words: cases::WORDS },
    Topic { title: "Loops", words: loops::WORDS },
    Topic { title: "Jumps", words: jumps::WORDS },
];
