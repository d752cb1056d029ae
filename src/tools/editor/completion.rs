//! The names that could go where the cursor is. The editor filters them by what has been typed.

use std::ops::Range;

use indexmap::IndexMap;

use super::hover::name_around;
use super::{Category, Document};
use crate::api::Language;
use crate::lang::listack::reader::{Comment, Lexer, SIGILS, TokenKind};
use crate::lang::listack::types;
use crate::tools::doc::{builtins, signatures};

pub struct Completions<'a> {
    /// The part of a name that has been typed. Editors differ on what a word is, so they are told.
    pub replaced: Range<usize>,
    pub candidates: Vec<Candidate<'a>>,
}

pub struct Candidate<'a> {
    pub name: &'a str,
    pub category: Category,
    /// Its signatures, or a few words on what it is.
    pub detail: String,
    pub description: Option<&'static str>,
}

pub fn complete(document: &Document, offset: usize) -> Completions<'_> {
    let (text, language) = (&document.source.text, document.language);
    let is_listack = language == Language::Listack;
    if is_listack && is_in_prose(text, offset) {
        return Completions { replaced: offset..offset, candidates: Vec::new() };
    }
    let typed = &text[name_around(text, offset).start..offset];
    let (name, wants_variable) = if is_listack { name_in_listack(typed) } else { (typed, false) };

    let declared = document.declarations().iter().map(|declaration| Candidate {
        name: declaration.name.as_str(),
        category: Category::of(&declaration.what),
        detail: declaration.detail(),
        description: None,
    });
    let built_in = builtins(language.front_end()).map(|builtin| Candidate {
        name: builtin.name,
        category: Category::Builtin,
        detail: signatures(language.front_end(), builtin).join("\n"),
        description: Some(builtin.doc),
    });
    let type_names = types::NAMED.iter().map(|(name, _)| *name).chain(["Otherwise"]).filter(|_| is_listack);
    let type_names = type_names.map(|name| Candidate {
        name,
        category: Category::Type,
        detail: "type".into(),
        description: None,
    });

    let mut by_name = IndexMap::new();
    for candidate in declared.chain(built_in).chain(type_names) {
        if !wants_variable || candidate.category == Category::Variable {
            by_name.entry(candidate.name).or_insert(candidate);
        }
    }
    Completions { replaced: offset - name.len()..offset, candidates: by_name.into_values().collect() }
}

/// The name at the end of what has been typed, without the marks of its form; and whether it must be a variable's.
fn name_in_listack(typed: &str) -> (&str, bool) {
    let typed = typed.rsplit(['.', ':', '\\']).next().unwrap_or(typed);
    let after_sigil = SIGILS.iter().find_map(|(sigil, _)| Some(typed.rsplit_once(sigil)?.1));
    after_sigil.map_or((typed, false), |name| (name, true))
}

/// Whether the cursor is in a string or a comment.
fn is_in_prose(text: &str, offset: usize) -> bool {
    Lexer::new(text).find(|token| token.end() >= offset).is_some_and(|token| match token.kind {
        _ if token.start == offset => false,
        TokenKind::String | TokenKind::Comment(Comment::Block) => offset < token.end(),
        TokenKind::Comment(_) | TokenKind::UnclosedString | TokenKind::UnclosedComment => true,
        _ => false,
    })
}
