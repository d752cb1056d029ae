//! The pieces that Listack text is cut into.

use std::ops::Range;

use crate::value::Form;

/// The words that are only there to be read by people.
pub const SUGAR: [&str; 4] = ["then", "else", "do", "of"];

/// What stands before the name in each form that has something there.
pub const SIGILS: [(&str, Form); 7] = [
    (".", Form::Postfix),
    ("@>", Form::Set),
    ("@<", Form::Get),
    ("@!", Form::Call),
    ("@?", Form::Count),
    ("@*", Form::All),
    ("@/", Form::Clear),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    List,
    Block,
    Seq,
    Object,
    /// `|>` and `<|` are words, but they nest as brackets do.
    Scope,
}

impl Bracket {
    pub const fn opener(self) -> &'static str {
        match self {
            Self::List => "[",
            Self::Block => "{",
            Self::Seq => "(",
            Self::Object => "($",
            Self::Scope => "|>",
        }
    }

    pub const fn closer(self) -> &'static str {
        match self {
            Self::List => "]",
            Self::Block => "}",
            Self::Seq => ")",
            Self::Object => "$)",
            Self::Scope => "<|",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Comment {
    /// `# …`, without the line end.
    Line,
    /// `#: … .#`
    Block,
    /// `#word`
    Word,
}

/// A word as it is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Spelling<'a> {
    pub name: &'a str,
    pub form: Form,
    pub namespace: Option<&'a str>,
}

impl Spelling<'_> {
    /// Whether the form is `name` or `name:`, which a bracket directly after it may turn into a call.
    pub fn is_callable(&self) -> bool {
        matches!(self.form, Form::Plain | Form::Prefix)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenKind<'a> {
    /// A run of white space, line ends included.
    Space,
    Comma,
    Comment(Comment),
    Number,
    String,
    Char,
    Bool(bool),
    Nil,
    TypeName,
    Sugar(Spelling<'a>),
    Word(Spelling<'a>),
    /// `\`
    Defer,
    Open(Bracket),
    Close(Bracket),
    /// A string that runs to the end of the text.
    UnclosedString,
    /// A `#:` that runs to the end of the text.
    UnclosedComment,
    /// A character that starts nothing.
    Stray,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Token<'a> {
    pub kind: TokenKind<'a>,
    pub text: &'a str,
    /// The offset of `text` in the whole.
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn bytes(&self) -> Range<usize> {
        self.start..self.end()
    }
}
