//! Semantic tokens: what colour each piece of a Listack document has.

use lsp_types::{
    SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens, SemanticTokensLegend,
};
use rustc_hash::FxHashMap;

use super::document::Document;
use crate::api::Language;
use crate::lang::listack::reader::{Bracket, Lexer, Spelling, TokenKind};
use crate::lang::listack::vocabulary;
use crate::tools::check::Declared;

/// In the order of the legend.
#[derive(Clone, Copy)]
enum Class {
    Comment,
    String,
    Number,
    Keyword,
    Type,
    Variable,
    Operator,
    Function,
    /// A function with the modifier `defaultLibrary`.
    Builtin,
}

pub fn legend() -> SemanticTokensLegend {
    let names = ["comment", "string", "number", "keyword", "type", "variable", "operator", "function"];
    SemanticTokensLegend {
        token_types: names.map(SemanticTokenType::new).into(),
        token_modifiers: vec![SemanticTokenModifier::DEFAULT_LIBRARY],
    }
}

pub fn tokens(document: &Document) -> Option<SemanticTokens> {
    (document.language == Language::Listack).then_some(())?;
    let declared = document.declarations().iter().map(|each| (each.name.as_str(), &each.what)).collect();
    let (mut data, mut previous) = (Vec::new(), lsp_types::Position::default());
    for token in Lexer::new(&document.source.text) {
        let (token_type, token_modifiers_bitset) = match class_of(token.kind, &declared) {
            Some(Class::Builtin) => (Class::Function as u32, 1),
            Some(class) => (class as u32, 0),
            None => continue,
        };
        // Not every client takes a token that spans lines.
        let mut offset = token.start;
        for piece in token.text.split('\n') {
            let start = document.lines.position(offset);
            offset += piece.len() + 1;
            if !piece.is_empty() {
                let delta_line = start.line - previous.line;
                let delta_start = start.character - if delta_line == 0 { previous.character } else { 0 };
                let length = piece.encode_utf16().count() as u32;
                data.push(SemanticToken {
                    delta_line,
                    delta_start,
                    length,
                    token_type,
                    token_modifiers_bitset,
                });
                previous = start;
            }
        }
    }
    Some(SemanticTokens { result_id: None, data })
}

fn class_of(token: TokenKind, declared: &FxHashMap<&str, &Declared>) -> Option<Class> {
    Some(match token {
        TokenKind::Comment(_) | TokenKind::UnclosedComment => Class::Comment,
        TokenKind::String | TokenKind::UnclosedString | TokenKind::Char => Class::String,
        TokenKind::Number => Class::Number,
        TokenKind::Bool(_) | TokenKind::Nil | TokenKind::Sugar(_) => Class::Keyword,
        TokenKind::Open(Bracket::Scope) | TokenKind::Close(Bracket::Scope) => Class::Keyword,
        TokenKind::TypeName => Class::Type,
        TokenKind::Defer => Class::Operator,
        TokenKind::Word(word) => return class_of_word(word, declared.get(word.name).copied()),
        TokenKind::Open(_) | TokenKind::Close(_) | TokenKind::Space | TokenKind::Comma | TokenKind::Stray => {
            return None;
        }
    })
}

fn class_of_word(word: Spelling, declared: Option<&Declared>) -> Option<Class> {
    let is_letter = matches!(word.name.as_bytes(), [letter] if letter.is_ascii_alphabetic());
    Some(match declared {
        _ if is_letter || word.form.is_of_variables() => Class::Variable,
        Some(Declared::Local | Declared::Global) => Class::Variable,
        Some(Declared::Word(_)) => Class::Function,
        Some(Declared::Type(_)) => Class::Type,
        Some(Declared::Sugar) => Class::Keyword,
        None if word.name == "Map" => Class::Type,
        None if vocabulary::find(word.name)?.name.contains(char::is_alphabetic) => Class::Builtin,
        None => Class::Operator,
    })
}
