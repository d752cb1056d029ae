//! Texts that programs are read from, and places in them.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::LineEnds;

/// The distance between the bytes whose positions a source remembers.
const MILESTONE_BYTES: usize = 256;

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

impl Origin {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Main(path) | Self::Import(path) => Some(path),
            Self::Text | Self::System => None,
        }
    }
}

/// A whole text, with `\n` for line ends.
#[derive(Debug)]
pub struct Source {
    /// What reports call it.
    pub name: String,
    pub origin: Origin,
    pub text: String,
    /// Unlike a table of line starts, these make a column cheap in a very long line too.
    milestones: OnceCell<Vec<Position>>,
}

impl Source {
    /// The name of a program that is read from standard input.
    pub const STDIN: &str = "<stdin>";

    /// Turns CRLF and CR into `\n`, so spans index [`Source::text`], not the text that was given.
    pub fn new(name: impl Into<String>, origin: Origin, text: impl Into<String>) -> Rc<Self> {
        let mut text = text.into();
        LineEnds::default().unify(&mut text);
        Rc::new(Self { name: name.into(), origin, text, milestones: OnceCell::new() })
    }

    pub fn span(self: &Rc<Self>, bytes: Range<usize>) -> Span {
        Span { source: self.clone(), start: bytes.start as u32, end: bytes.end as u32 }
    }

    fn position(&self, offset: usize) -> Position {
        let text = self.text.as_bytes();
        let milestones = self.milestones.get_or_init(|| {
            let mut position = Position::START;
            let later = text.chunks(MILESTONE_BYTES).map(|stretch| {
                position = position.after(stretch);
                position
            });
            std::iter::once(Position::START).chain(later).collect()
        });
        let offset = offset.min(text.len());
        let nearest = offset / MILESTONE_BYTES;
        milestones[nearest].after(&text[nearest * MILESTONE_BYTES..offset])
    }
}

#[derive(Debug, Clone, Copy)]
struct Position {
    line: usize,
    column: usize,
}

impl Position {
    const START: Self = Self { line: 1, column: 1 };

    fn after(self, utf8: &[u8]) -> Self {
        utf8.iter().fold(self, |position, byte| match byte {
            b'\n' => Self { line: position.line + 1, column: 1 },
            // These go on with a character that has been counted.
            0x80..0xc0 => position,
            _ => Self { column: position.column + 1, ..position },
        })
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
        let Position { line, column } = self.source.position(self.start as usize);
        (line, column)
    }
}

/// `FILE:LINE:COLUMN`
impl std::fmt::Display for Span {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (line, column) = self.line_and_column();
        write!(out, "{}:{line}:{column}", self.source.name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_characters_across_milestones() {
        let source = Source::new("t", Origin::Text, format!("{}\r\n\rx", "é→".repeat(300)).repeat(3));
        for offset in source.text.char_indices().map(|(offset, _)| offset).chain([source.text.len()]) {
            let lines: Vec<_> = source.text[..offset].split('\n').collect();
            let expected = (lines.len(), lines[lines.len() - 1].chars().count() + 1);
            assert_eq!(source.span(offset..offset).line_and_column(), expected);
        }
        let end = source.text.len();
        assert_eq!(source.span(end..end).to_string(), "t:7:2");
    }
}
