//! What the checker doubts, but does not refuse.

use std::fmt;

use crate::api::{Error, Place};

/// Code that would run, but probably not as it is meant to. It displays as an [`Error`] does.
///
/// ```
/// # use listack::*;
/// let warnings = Interpreter::new(Language::Listack).check(r#"def: "x" [] {1}"#)?;
/// assert_eq!(warnings[0].message(), "the variable `x` will hide this word");
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Warning(pub(super) Error);

impl Warning {
    /// The message, without its place.
    pub fn message(&self) -> &str {
        self.0.message()
    }

    /// Where in the program it is.
    pub fn place(&self) -> Option<&Place> {
        self.0.place()
    }

    /// The further lines of the report, such as what to write instead.
    pub fn notes(&self) -> &[String] {
        self.0.notes()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}
