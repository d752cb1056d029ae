//! Which language a program is in.

use std::fmt;
use std::path::Path;

use crate::{engine, lang};

/// One of the languages that an interpreter can run.
///
/// ```
/// use listack::Language;
///
/// assert_eq!(Language::default(), Language::Listack);
/// assert_eq!(Language::Stacky03.to_string(), "stacky-0.3");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Language {
    /// Charles Fout's Listack.
    #[default]
    Listack,
    /// Bengt Johansson's Stacky, as its manual describes it.
    Stacky,
    /// Stacky as release 0.3.3 behaves.
    Stacky03,
    /// FORAY.
    Foray,
    /// Stevan Apter's XY, in Chris Double's version.
    Xy,
}

impl Language {
    pub(crate) const ALL: [Self; 5] = [Self::Listack, Self::Stacky, Self::Stacky03, Self::Foray, Self::Xy];

    /// The language that a file's extension stands for, in any letter case.
    ///
    /// ```
    /// use listack::Language;
    ///
    /// assert_eq!(Language::of_path("notes/Primes.SY"), Some(Language::Stacky));
    /// assert_eq!(Language::of_path("notes.txt"), None);
    /// ```
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?;
        Self::ALL.into_iter().find(|language| extension.eq_ignore_ascii_case(language.extension()))
    }

    pub(crate) fn front_end(self) -> &'static dyn engine::FrontEnd {
        let found = lang::LANGUAGES.iter().find(|language| language.name() == self.name());
        *found.expect("every language is listed")
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Listack => "listack",
            Self::Stacky => "stacky",
            Self::Stacky03 => "stacky-0.3",
            Self::Foray => "foray",
            Self::Xy => "xy",
        }
    }

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Listack => "ls",
            Self::Stacky | Self::Stacky03 => "sy",
            Self::Foray => "fr",
            Self::Xy => "xy",
        }
    }
}

/// The name that `--lang` takes.
impl fmt::Display for Language {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(self.name())
    }
}
