//! What each piece of a Listack document is, for an editor to colour it by.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Document;
use crate::api::Language;
use crate::lang::listack::reader::{Bracket, Lexer, Spelling, TokenKind};
use crate::lang::listack::types;
use crate::lang::listack::vocabulary::VOCABULARY;
use crate::tools::check::Declared;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Category {
    Comment,
    String,
    Number,
    Keyword,
    Type,
    Variable,
    Operator,
    /// A word that the program defines.
    Function,
    Builtin,
}

impl Category {
    pub fn of(declared: &Declared) -> Self {
        match declared {
            Declared::Local | Declared::Global => Self::Variable,
            Declared::Word(_) => Self::Function,
            Declared::Type(_) => Self::Type,
            Declared::Sugar => Self::Keyword,
        }
    }
}

/// In the order of the text. `None` for the other languages.
pub fn highlight(document: &Document) -> Option<Vec<(Range<usize>, Category)>> {
    (document.language == Language::Listack).then_some(())?;
    let declared = document.declarations().iter().map(|each| (each.name.as_str(), &each.what)).collect();
    let tokens = Lexer::new(&document.source.text);
    Some(tokens.filter_map(|token| Some((token.bytes(), category_of(token.kind, &declared)?))).collect())
}

fn category_of(token: TokenKind, declared: &FxHashMap<&str, &Declared>) -> Option<Category> {
    Some(match token {
        TokenKind::Comment(_) | TokenKind::UnclosedComment => Category::Comment,
        TokenKind::String | TokenKind::UnclosedString | TokenKind::Char => Category::String,
        TokenKind::Number => Category::Number,
        TokenKind::Bool(_) | TokenKind::Nil | TokenKind::Sugar(_) => Category::Keyword,
        TokenKind::Open(Bracket::Scope) | TokenKind::Close(Bracket::Scope) => Category::Keyword,
        TokenKind::TypeName => Category::Type,
        TokenKind::Defer => Category::Operator,
        TokenKind::Word(word) => return category_of_word(word, declared.get(word.name).copied()),
        TokenKind::Open(_) | TokenKind::Close(_) | TokenKind::Space | TokenKind::Comma | TokenKind::Stray => {
            return None;
        }
    })
}

fn category_of_word(word: Spelling, declared: Option<&Declared>) -> Option<Category> {
    let is_letter = matches!(word.name.as_bytes(), [letter] if letter.is_ascii_alphabetic());
    Some(match declared {
        _ if is_letter || word.form.is_of_variables() => Category::Variable,
        Some(declared) => Category::of(declared),
        None if types::is_beyond_manual(word.name) => Category::Type,
        None if VOCABULARY.find(word.name)?.name.contains(char::is_alphabetic) => Category::Builtin,
        None => Category::Operator,
    })
}
