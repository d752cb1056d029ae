//! Errors as values.

use std::fmt;

use crate::engine::FrontEnd;
use crate::source::{Diagnostic, Span};

/// Marking a source line takes time, and a program may log thousands of errors.
const MOST_MARKED: usize = 100;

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
    notes: Vec<String>,
    callers: Vec<Caller>,
    origin: Option<Origin>,
    report: String,
    /// Empty if this is the only one.
    all: Vec<Error>,
    count: u64,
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
    /// The text is no program, or the checker has found a mistake in it. None of it has run.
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

/// A call that was under way when an error arose.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Caller {
    /// The word that was called.
    pub word: String,
    /// Where it was called.
    pub place: Place,
}

/// Where and why one of Listack's bad values went bad.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// `None` if the word was not written in any program.
    pub place: Option<Place>,
    /// The word, and what went wrong there.
    pub cause: String,
}

impl Place {
    fn of(span: &Span) -> Self {
        let (line, column) = span.line_and_column();
        Self { file: span.source.name.clone(), line, column }
    }

    /// The opposite of displaying it.
    fn parse(text: &str) -> Option<Self> {
        let (rest, column) = text.rsplit_once(':')?;
        let (file, line) = rest.rsplit_once(':')?;
        Some(Self { file: file.into(), line: line.parse().ok()?, column: column.parse().ok()? })
    }
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, diagnostic: &Diagnostic, language: &dyn FrontEnd) -> Self {
        Self::reporting(kind, diagnostic, language.render(diagnostic, false))
    }

    /// Beyond the first hundred, a report does not mark its source line.
    pub(crate) fn each<'a>(
        diagnostics: impl IntoIterator<Item = (ErrorKind, &'a Diagnostic)>,
        language: &dyn FrontEnd,
    ) -> Vec<Self> {
        let error = |(index, (kind, diagnostic)): (usize, (_, &Diagnostic))| match &diagnostic.span {
            Some(span) if index >= MOST_MARKED => {
                Self::reporting(kind, diagnostic, format!("{span}: {}", diagnostic.message))
            }
            _ => Self::new(kind, diagnostic, language),
        };
        diagnostics.into_iter().enumerate().map(error).collect()
    }

    fn reporting(kind: ErrorKind, diagnostic: &Diagnostic, report: String) -> Self {
        let trace = diagnostic.trace.as_deref().cloned().unwrap_or_default();
        Self(Box::new(Details {
            kind,
            message: diagnostic.message.clone(),
            place: diagnostic.span.as_ref().map(Place::of),
            notes: diagnostic.notes.clone(),
            callers: trace
                .callers
                .into_iter()
                .map(|(word, span)| Caller { word, place: Place::of(&span) })
                .collect(),
            origin: trace.origin.map(|(place, cause)| Origin { place: Place::parse(&place), cause }),
            report,
            all: Vec::new(),
            count: 1,
        }))
    }

    /// Says that it is one of `count` errors, of which `all` are kept.
    pub(crate) fn among(mut self, all: Vec<Self>, count: u64) -> Self {
        if count > 1 {
            (self.0.all, self.0.count) = (all, count);
        }
        self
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

    /// The further lines of the report: what a word takes, a suggestion, the callers and the origin.
    ///
    /// ```
    /// # use listack::*;
    /// let error = Interpreter::new(Language::Listack).run("1 prinln").unwrap_err();
    /// assert_eq!(error.notes(), ["did you mean `println`?"]);
    /// ```
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// In Listack, the nearest four calls that were under way, the innermost first. A tail call leaves no trace.
    ///
    /// ```
    /// # use listack::*;
    /// let error = Interpreter::new(Language::Listack).run("def: \"half\" [Int] {// 0}\n8 half").unwrap_err();
    /// let caller = &error.callers()[0];
    /// assert_eq!((caller.word.as_str(), caller.place.line), ("half", 2));
    /// ```
    pub fn callers(&self) -> &[Caller] {
        &self.0.callers
    }

    /// In Listack, where the value that caused it went bad, which may be long before.
    ///
    /// ```
    /// # use listack::*;
    /// let error = Interpreter::new(Language::Listack).run("[] >map at \"age\"\n+ 1").unwrap_err();
    /// assert_eq!(error.origin().unwrap().cause, "`at`: the Map has no key \"age\"");
    /// ```
    pub fn origin(&self) -> Option<&Origin> {
        self.0.origin.as_ref()
    }

    /// All the errors of the run, in order and with this one among them: those that Listack went on from, and then
    /// what ended the run, if anything did. Of more than 10,000, the middle ones are left out.
    ///
    /// ```
    /// # use listack::*;
    /// let error = Interpreter::new(Language::Listack).run("1 // 0 frobnicate 7 exit_with").unwrap_err();
    /// let kinds: Vec<_> = error.all().iter().map(Error::kind).collect();
    /// assert_eq!(kinds, [ErrorKind::Runtime, ErrorKind::Runtime, ErrorKind::Exit(7)]);
    /// ```
    pub fn all(&self) -> &[Self] {
        if self.0.all.is_empty() { std::slice::from_ref(self) } else { &self.0.all }
    }

    /// How many errors the run had, with those that [`all`](Self::all) leaves out.
    ///
    /// ```
    /// # use listack::*;
    /// assert_eq!(Interpreter::new(Language::Listack).run("3 times {oops}").unwrap_err().count(), 3);
    /// ```
    pub fn count(&self) -> u64 {
        self.0.count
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
