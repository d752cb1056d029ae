//! The names that could go where the cursor is. The client filters them by what has been typed.

use indexmap::IndexMap;
use lsp_types::{CompletionItem, CompletionItemKind, Documentation, TextEdit};

use super::document::Document;
use super::hover::name_around;
use crate::api::Language;
use crate::lang::listack::reader::{Comment, Lexer, SIGILS, TokenKind};
use crate::lang::listack::types;
use crate::tools::check::{Declaration, Declared};
use crate::tools::doc::{builtins, signatures};

fn item(name: &str, kind: CompletionItemKind, detail: String) -> CompletionItem {
    CompletionItem { label: name.into(), kind: Some(kind), detail: Some(detail), ..Default::default() }
}

pub fn complete(document: &Document, offset: usize) -> Vec<CompletionItem> {
    let (text, language) = (&document.source.text, document.language);
    let is_listack = language == Language::Listack;
    if is_listack && is_in_prose(text, offset) {
        return Vec::new();
    }
    let typed = &text[name_around(text, offset).start..offset];
    let (name, wants_variable) = if is_listack { name_in_listack(typed) } else { (typed, false) };

    let declared = document.declarations().iter().map(declared);
    let built_in = builtins(language.front_end()).map(|builtin| CompletionItem {
        documentation: Some(Documentation::String(builtin.doc.into())),
        ..item(
            builtin.name,
            CompletionItemKind::FUNCTION,
            signatures(language.front_end(), builtin).join("\n"),
        )
    });
    let type_names = types::NAMED.iter().map(|(name, _)| *name).chain(["Otherwise"]).filter(|_| is_listack);
    let type_names = type_names.map(|name| item(name, CompletionItemKind::CLASS, "type".into()));

    // Editors differ on what a word is, so each item says what it replaces.
    let range = document.lines.range(offset - name.len()..offset);
    let mut items = IndexMap::new();
    for item in declared.chain(built_in).chain(type_names) {
        if !wants_variable || item.kind == Some(CompletionItemKind::VARIABLE) {
            let text_edit = Some(TextEdit::new(range, item.label.clone()).into());
            items.entry(item.label.clone()).or_insert(CompletionItem { text_edit, ..item });
        }
    }
    items.into_values().collect()
}

fn declared(declaration: &Declaration) -> CompletionItem {
    let kind = match declaration.what {
        Declared::Word(_) => CompletionItemKind::FUNCTION,
        Declared::Local | Declared::Global => CompletionItemKind::VARIABLE,
        Declared::Type(_) => CompletionItemKind::CLASS,
        Declared::Sugar => CompletionItemKind::KEYWORD,
    };
    item(declaration.name.as_str(), kind, declaration.detail())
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
