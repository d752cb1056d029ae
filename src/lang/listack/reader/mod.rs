//! Reads Listack text: a lexer that loses nothing, which the tools share, and a parser that makes values.

mod lexer;
mod literal;
mod mistake;
mod parser;
#[cfg(test)]
mod tests;
mod token;

use std::rc::Rc;

pub use lexer::Lexer;
pub use literal::ESCAPES;
pub use parser::occurrence;
pub use token::{Bracket, Comment, SIGILS, SUGAR, Spelling, Token, TokenKind};

use crate::source::{Diagnostic, Source};
use crate::value::{List, Reading, Value};

/// The items of a program. `is_immediate` tells the built-in immediate words, which `name(…)` does not call.
pub fn read(
    reading: &mut Reading,
    source: &Rc<Source>,
    is_immediate: &dyn Fn(&str) -> bool,
) -> Result<List, Diagnostic> {
    parser::Parser::new(reading, source, is_immediate).parse()
}

/// The number that `text` is, white space around it and a leading `+` aside.
pub fn parse_number(text: &str) -> Option<Value> {
    let text = text.trim();
    let text = text.strip_prefix('+').filter(|digits| !digits.starts_with('-')).unwrap_or(text);
    literal::number(text).ok().filter(|_| lexer::number_length(text) == Some(text.len()))
}

/// The parts of the word that the whole of `text` is, in any of its forms.
pub fn parse_spelling(text: &str) -> Option<Spelling<'_>> {
    lexer::spelling(text).and_then(|(word, length)| (length == text.len()).then_some(word))
}

/// The word that the whole of `text` is, in any of its forms.
pub fn parse_word(reading: &mut Reading, text: &str) -> Option<Value> {
    parse_spelling(text).map(|word| occurrence(reading, word, None))
}
