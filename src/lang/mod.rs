//! The four languages. Each is a reader, a vocabulary and a printer.

pub mod listack;
