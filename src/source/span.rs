//! Texts that programs are read from, and places in them.

use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

/// How a text came to be read.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Origin {
    /// Given directly: `-e`, a REPL line, standard input, a string that a program reads as code.
    Text,
    /// The file that was run.
    Main(PathBuf),
    /// A file that a program imported.
    Import(PathBuf),
    /// Part of the language itself, such as `system.ls`. Reports never point here.
    System,
}

/// A whole text, with `\n` for line ends.
#[derive(Debug)]
pub struct Source {
    /// What reports call it.
    pub name: String,
    pub origin: Origin,
    pub text: String,
}

impl Source {
    pub fn new(name: impl Into<String>, origin: Origin, text: impl Into<String>) -> Rc<Self> {
        Rc::new(Self { name: name.into(), origin, text: text.into() })
    }

    pub fn span(self: &Rc<Self>, bytes: Range<usize>) -> Span {
        Span { source: self.clone(), start: bytes.start as u32, end: bytes.end as u32 }
    }
}

/// A range of bytes in a source. It keeps the source alive.
#[derive(Debug, Clone)]
pub struct Span {
    pub source: Rc<Source>,
    start: u32,
    end: u32,
}

impl Span {
    pub fn bytes(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The line and column of the start, counted from 1, in characters.
    pub fn line_and_column(&self) -> (usize, usize) {
        let before = &self.source.text[..self.start as usize];
        let line = before.rsplit('\n').next().unwrap_or_default();
        (before.matches('\n').count() + 1, line.chars().count() + 1)
    }
}
