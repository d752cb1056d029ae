//! A message about a place in a program.

use std::rc::Rc;

use super::{MAX_NESTING, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// What lies behind a diagnostic, for callers that treat some of them specially.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    Mistake,
    /// The text ends inside a bracket, string or comment, so more input could mend it.
    Incomplete,
    /// The text is too large, or nests too deeply.
    Limit,
}

#[derive(Debug, Clone)]
pub struct Diagnostic {
    pub severity: Severity,
    pub cause: Cause,
    /// One line that says what was found and what was expected.
    pub message: String,
    pub span: Option<Span>,
    /// A `FILE:LINE:COLUMN` that the program itself blames, as Stacky's `throw` may.
    pub blamed: Option<Rc<String>>,
    /// Further lines: signatures, a suggestion.
    pub notes: Vec<String>,
    pub trace: Option<Box<Trace>>,
}

/// What the notes of a run-time error say of how it came about, for the embedding program to read.
#[derive(Debug, Clone, Default)]
pub struct Trace {
    /// The words whose calls were under way, and where they were called, the innermost first.
    pub callers: Vec<(String, Span)>,
    /// The `FILE:LINE:COLUMN` at which an argument went bad, and why it did.
    pub origin: Option<(String, String)>,
}

impl Trace {
    pub fn bytes(&self) -> usize {
        let callers: usize = self.callers.iter().map(|caller| size_of_val(caller) + caller.0.len()).sum();
        size_of::<Self>()
            + callers
            + self.origin.as_ref().map_or(0, |(place, cause)| place.len() + cause.len())
    }
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            cause: Cause::Mistake,
            message: message.into(),
            span: None,
            blamed: None,
            notes: Vec::new(),
            trace: None,
        }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    /// What a reader says of the bracket that passes [`MAX_NESTING`].
    pub fn too_deep() -> Self {
        Self::error(format!("brackets nest deeper than the limit of {MAX_NESTING} levels"))
            .because(Cause::Limit)
    }

    pub fn because(self, cause: Cause) -> Self {
        Self { cause, ..self }
    }

    pub fn is_incomplete(&self) -> bool {
        self.cause == Cause::Incomplete
    }

    pub fn at(self, span: Span) -> Self {
        Self { span: Some(span), ..self }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }
}
