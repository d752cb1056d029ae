//! Program text: decoding it, pointing into it, and reporting on it.

mod decode;
mod diagnostic;
mod file;
mod render;
mod span;
mod suggest;

pub use decode::{Decoded, decode};
pub use diagnostic::{Cause, Diagnostic, Severity};
pub use file::{
    Loaded, describe_io_error, identity, load, load_from, open, read_file, read_from, replace_file,
};
pub use span::{Origin, Source, Span};
pub use suggest::suggest;

/// The largest source file, in bytes.
pub const MAX_SOURCE_BYTES: usize = 256 << 20;

/// How many brackets may be open at once in a source.
pub const MAX_NESTING: usize = 4_000_000;
