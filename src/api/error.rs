//! Errors as values.

use std::fmt;

use crate::source::Diagnostic;

/// What went wrong, and where. It can be sent between threads, and outlives its interpreter.
///
/// `{}` gives one line. `{:#}` gives the report that the command prints, with the marked source line.
///
/// ```
/// use listack::{Interpreter, Language};
///
/// let error = Interpreter::new(Language::Listack).run("1 // 0").unwrap_err();
/// assert!(error.to_string().starts_with("<code>:"));
/// assert!(format!("{error:#}").contains('^'));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    place: Option<Place>,
    report: String,
}

/// The sorts of [`Error`].
///
/// ```
/// # use listack::*;
/// let mut listack = Interpreter::new(Language::Listack);
/// assert_eq!(listack.run("[1 2").unwrap_err().kind(), ErrorKind::Syntax);
/// assert_eq!(listack.run("7 exit_with").unwrap_err().kind(), ErrorKind::Exit(7));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is no program, so none of it has run.
    Syntax,
    /// The program failed. Listack goes on after an error, so there this is the first that was left in its log.
    Runtime,
    /// The program ended itself with this status, which is not 0.
    Exit(u8),
    /// The file to run could not be read.
    File,
    /// Standard output is closed, or could not be written.
    Output,
    /// A value is missing or does not convert, or a word is unknown or cannot be registered.
    Usage,
    /// See [`Limits::memory`](crate::Limits::memory).
    MemoryLimit,
    /// See [`Limits::steps`](crate::Limits::steps).
    StepLimit,
    /// See [`Limits::time`](crate::Limits::time).
    TimeLimit,
    /// The source is too large, or nests too deeply.
    SourceLimit,
    /// See [`Interrupter`](crate::Interrupter).
    Interrupted,
}

/// A place in a program. It displays as `FILE:LINE:COLUMN`.
///
/// ```
/// # use listack::*;
/// let error = Interpreter::new(Language::Listack).run("1 2\n  frobnicate").unwrap_err();
/// assert_eq!(error.place().unwrap().to_string(), "<code>:2:3");
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The path as it was given, or `<code>` for a text.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
}

impl Error {
    pub(super) fn new(kind: ErrorKind, diagnostic: &Diagnostic, report: String) -> Self {
        let place = diagnostic.span.as_ref().map(|span| {
            let (line, column) = span.line_and_column();
            Place { file: span.source.name.clone(), line, column }
        });
        Self(Box::new(Details { kind, message: diagnostic.message.clone(), place, report }))
    }

    /// What sort of error it is.
    ///
    /// ```
    /// # use listack::*;
    /// assert_eq!(Interpreter::new(Language::Listack).run("1 // 0").unwrap_err().kind(), ErrorKind::Runtime);
    /// ```
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The message, without its place.
    ///
    /// ```
    /// # use listack::*;
    /// let error = Interpreter::new(Language::Listack).run(r#""too hot" set_err"#).unwrap_err();
    /// assert_eq!(error.message(), "too hot");
    /// ```
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where in the program it arose, if it arose in a program.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// assert_eq!(listack.run("\n\ndrop").unwrap_err().place().map(|place| place.line), Some(3));
    /// assert_eq!(listack.pop::<i64>().unwrap_err().place(), None);
    /// ```
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.place() {
            _ if out.alternate() => out.write_str(&self.0.report),
            Some(place) => write!(out, "{place}: {}", self.message()),
            None => out.write_str(self.message()),
        }
    }
}

impl std::error::Error for Error {}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}:{}", self.file, self.line, self.column)
    }
}
