//! The built-in words that are written in Rust, by topic.

mod arithmetic;
mod big;
mod bits;
mod building;
mod cases;
mod conditionals;
mod definitions;
mod diagnosis;
mod fusion;
mod imports;
mod items;
mod jumps;
mod library;
mod logic;
mod loops;
mod maths;
mod objects;
mod parts;
mod queries;
mod scopes;
mod sorting;
mod stack;
mod streams;
mod strings;
mod variables;

use crate::engine::Topic;
pub use definitions::{name_in, new_name};
pub use imports::{end_import, locate_import};
pub use library::fill::field_names;

pub static TOPICS: &[Topic] = &[
    Topic { title: "The stack", words: stack::WORDS },
    Topic { title: "Arithmetic", words: arithmetic::WORDS },
    Topic { title: "Rounding", words: maths::ROUNDING },
    Topic { title: "Functions and constants", words: maths::FUNCTIONS },
    Topic { title: "Bits", words: bits::WORDS },
    Topic { title: "Comparison and logic", words: logic::WORDS },
    Topic { title: "Types and marks", words: queries::WORDS },
    Topic { title: "Items of collections and Strings", words: items::WORDS },
    Topic { title: "Building collections", words: building::WORDS },
    Topic { title: "Searching and sorting", words: sorting::WORDS },
    Topic { title: "Converting, splitting and joining text", words: strings::WORDS },
    Topic { title: "Variables", words: variables::WORDS },
    Topic { title: "Scopes and saved stacks", words: scopes::WORDS },
    Topic { title: "Definitions", words: definitions::WORDS },
    Topic { title: "Namespaces and imports", words: imports::WORDS },
    Topic { title: "Evaluation and conditionals", words: conditionals::WORDS },
    Topic { title: "Tables of cases", words: cases::WORDS },
    Topic { title: "Loops", words: loops::WORDS },
    Topic { title: "Jumps", words: jumps::WORDS },
    Topic { title: "Objects", words: objects::WORDS },
    Topic { title: "Type words for objects", words: objects::TYPE_WORDS },
    Topic { title: "Input and output", words: streams::WORDS },
    Topic { title: "Errors, tracing and timing", words: diagnosis::WORDS },
    Topic { title: "The process, time and chance", words: library::outside::PROCESS },
    Topic { title: "Files and lines", words: library::outside::FILES },
    Topic { title: "Bytes and folders", words: library::files::WORDS },
    Topic { title: "Dates and times", words: library::times::WORDS },
    Topic { title: "Blocks and alternatives", words: library::blocks::WORDS },
    Topic { title: "Whole numbers", words: library::integers::WORDS },
    Topic { title: "Text", words: library::text::WORDS },
    Topic { title: "Splitting and joining", words: library::splitting::WORDS },
    Topic { title: "Formatting", words: library::format::WORDS },
    Topic { title: "Regular expressions", words: library::patterns::WORDS },
    Topic { title: "Groups of regular expressions", words: library::groups::WORDS },
    Topic { title: "Totals, tests and keys", words: library::collections::WORDS },
    Topic { title: "Numbering, finding and updating items", words: library::arranging::WORDS },
    Topic { title: "Order and extremes", words: library::ranking::WORDS },
    Topic { title: "Heaps", words: library::heap::WORDS },
    Topic { title: "Maps", words: library::maps::WORDS },
    Topic { title: "JSON", words: library::json::WORDS },
    Topic { title: "CSV", words: library::csv::WORDS },
    Topic { title: "Assertions", words: library::text::ASSERTIONS },
];
