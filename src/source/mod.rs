//! Program text: decoding it, pointing into it, and reporting on it.

mod charsets;
mod decode;
mod diagnostic;
mod encode;
mod file;
mod line_ends;
mod render;
mod replace;
mod span;
mod suggest;

pub use decode::Decoder;
pub use diagnostic::{Cause, Diagnostic, Severity};
pub use encode::{encode_addition, encode_like};
pub use file::{
    Decoded, Loaded, describe_io_error, identity, load, load_from, open, read_bytes, read_from, real_folder,
    unreadable,
};
pub use line_ends::LineEnds;
pub use replace::{links, replace_file};
pub use span::{Origin, Source, Span};
pub use suggest::suggest;

/// The largest source file, in bytes.
pub const MAX_SOURCE_BYTES: usize = 256 << 20;

/// How many brackets may be open at once in a source.
pub const MAX_NESTING: usize = 4_000_000;
