//! Program text: decoding it, pointing into it, and reporting on it.

mod diagnostic;
mod span;

pub use diagnostic::{Diagnostic, Severity};
pub use span::{Origin, Source, Span};
