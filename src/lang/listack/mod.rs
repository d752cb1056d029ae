//! Listack, designed by Charles Fout.

pub mod print;
pub mod reader;
