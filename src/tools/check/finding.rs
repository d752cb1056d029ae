//! What the checker reports, and the edits that would mend it.

use std::ops::Range;

use crate::lang::listack::reader::SIGILS;
use crate::source::{Diagnostic, Span};
use crate::value::Word;

pub struct Finding {
    pub diagnostic: Diagnostic,
    pub fix: Option<Fix>,
}

pub struct Fix {
    pub title: String,
    /// They do not overlap.
    pub edits: Vec<Edit>,
}

pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl From<Diagnostic> for Finding {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, fix: None }
    }
}

impl Finding {
    pub fn new(diagnostic: Diagnostic, fix: Option<Fix>) -> Self {
        Self { diagnostic, fix }
    }

    /// Offers `name` in place of what is written at `span`.
    pub fn suggesting(diagnostic: Diagnostic, name: &str, span: Option<Span>) -> Self {
        Self::new(
            diagnostic.note(format!("did you mean `{name}`?")),
            span.map(|span| Fix::replacing(span, name)),
        )
    }
}

impl Fix {
    pub fn new(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Self {
        Self { title: title.into(), edits: edits.into_iter().collect() }
    }

    pub fn replacing(span: Span, text: &str) -> Self {
        Self::new(format!("Change to `{text}`"), [Edit::new(&span, span.bytes(), text)])
    }
}

impl Edit {
    /// Replaces `bytes` of the source that `near` is in.
    pub fn new(near: &Span, bytes: Range<usize>, text: impl Into<String>) -> Self {
        Self { span: near.source.span(bytes), text: text.into() }
    }

    pub fn before(span: &Span, text: impl Into<String>) -> Self {
        Self::new(span, span.bytes().start..span.bytes().start, text)
    }

    pub fn after(span: &Span, text: impl Into<String>) -> Self {
        Self::new(span, span.bytes().end..span.bytes().end, text)
    }
}

pub fn text_at(span: &Span) -> &str {
    &span.source.text[span.bytes()]
}

/// Where `name` stands in the word or the quoted name that is written at `span`. `None` if it has escapes.
pub fn name_within(span: &Span, name: &str) -> Option<Span> {
    let written = text_at(span);
    let bare = SIGILS.iter().find_map(|(sigil, _)| written.strip_prefix(sigil)).unwrap_or(written);
    let start = span.bytes().end - bare.len() + bare.find(name)?;
    Some(span.source.span(start..start + name.len()))
}

/// Where a word's name is written, without the marks of its form.
pub fn name_of(word: &Word) -> Option<Span> {
    name_within(word.span()?, word.name())
}
