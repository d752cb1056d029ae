//! What is shown of the word under the cursor.

use std::ops::Range;

use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind};

use super::document::Document;
use crate::api::Language;
use crate::engine::Builtin;
use crate::lang::listack::reader::{Bracket, Token, TokenKind};
use crate::lang::listack::{print, types, vocabulary};
use crate::tools::check::Declaration;
use crate::tools::doc::{builtins, signatures};

/// More variants than this would not fit a pop-up.
const MAX_VARIANTS: usize = 12;

pub fn hover(document: &Document, offset: usize) -> Option<Hover> {
    let (sections, bytes) = if document.language == Language::Listack {
        let token = document.token_at(offset)?;
        (of_listack(document, token), token.bytes())
    } else {
        let bytes = name_around(&document.source.text, offset);
        let builtin = builtins(document.language.front_end())
            .find(|builtin| builtin.name == &document.source.text[bytes.clone()])?;
        (vec![of_builtin(document.language, builtin)], bytes)
    };
    let content = MarkupContent { kind: MarkupKind::Markdown, value: sections.join("\n\n---\n\n") };
    let range = Some(document.lines.range(bytes));
    (!sections.is_empty()).then_some(Hover { contents: HoverContents::Markup(content), range })
}

/// The run of characters around `offset` that could be a name in any of the languages.
pub fn name_around(text: &str, offset: usize) -> Range<usize> {
    let belongs = |character: char| !character.is_whitespace() && !"[]{}()\"'`,".contains(character);
    let after = text[offset..].trim_start_matches(belongs);
    text[..offset].trim_end_matches(belongs).len()..text.len() - after.len()
}

fn of_listack(document: &Document, token: Token) -> Vec<String> {
    let declarations = document.declarations_of(token).into_iter().take(MAX_VARIANTS);
    let mut sections: Vec<_> =
        declarations.map(|(index, each)| of_declaration(document, index, each)).collect();
    let name = match token.kind {
        TokenKind::Word(word) | TokenKind::Sugar(word)
            if matches!(word.namespace, None | Some("core" | "system")) =>
        {
            word.name
        }
        TokenKind::Open(Bracket::Scope)
        | TokenKind::Close(Bracket::Scope)
        | TokenKind::Nil
        | TokenKind::TypeName => token.text,
        _ => return sections,
    };
    sections.extend(vocabulary::find(name).map(|builtin| of_builtin(Language::Listack, builtin)));
    sections.extend(types::named(name).map(|kinds| {
        let members: Vec<_> =
            kinds.iter().map(print::type_name).collect::<indexmap::IndexSet<_>>().into_iter().collect();
        format!("`{name}`: the type of {}", members.join(", "))
    }));
    sections.extend(match name.as_bytes() {
        [b'a'..=b'z'] => Some(format!("`{name}`: a local variable, which every scope has")),
        [b'A'..=b'Z'] => Some(format!("`{name}`: a global stack")),
        _ => None,
    });
    sections
}

fn of_builtin(language: Language, builtin: &Builtin) -> String {
    let Builtin { doc, example, .. } = builtin;
    let result = if example.stack.is_empty() { String::new() } else { format!("\n→ {}", example.stack) };
    format!(
        "```\n{}\n```\n{doc}\n```\n{}{result}\n```",
        signatures(language.front_end(), builtin).join("\n"),
        example.code
    )
}

fn of_declaration(document: &Document, index: usize, declaration: &Declaration) -> String {
    let mut lines = vec![format!("```\n{} {}\n```", declaration.name.as_str(), declaration.detail())];
    let effect = document.analysis.as_ref().and_then(|analysis| analysis.effect(index));
    lines.extend(effect.map(|effect| format!("Inferred effect: `{effect}`\n")));
    lines.extend(comment_above(declaration).into_iter().map(str::to_owned));
    lines.join("\n").trim_end().into()
}

/// The lines of the `#` comment that ends just above a declaration.
fn comment_above(declaration: &Declaration) -> Vec<&str> {
    let above = declaration.extent.source.text[..declaration.extent.bytes().start].rsplit('\n').skip(1);
    let mut comment: Vec<_> = above
        .map_while(|line| line.trim_start().strip_prefix("# ").or((line.trim() == "#").then_some("")))
        .collect();
    comment.reverse();
    comment
}
