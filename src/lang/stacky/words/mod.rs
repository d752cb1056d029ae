//! The table of words, by topic.

pub mod applying;
pub mod arithmetic;
pub mod binding;
pub mod conditionals;
pub mod exceptions;
pub mod io;
pub mod logic;
pub mod loops;
pub mod maths;
pub mod reflection;
pub mod sequences;
pub mod slices;
pub mod stack;
pub mod strings;
