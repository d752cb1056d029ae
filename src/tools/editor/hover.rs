//! What is shown of the word under the cursor.

use std::ops::Range;

use super::Document;
use crate::api::Language;
use crate::engine::Builtin;
use crate::lang::listack::reader::{Bracket, Token, TokenKind};
use crate::lang::listack::vocabulary::VOCABULARY;
use crate::lang::listack::{print, types};
use crate::tools::check::Declaration;
use crate::tools::doc::{builtins, signatures};

/// More variants than this would not fit a pop-up.
const MAX_VARIANTS: usize = 12;

pub struct Hover {
    /// What it is about.
    pub bytes: Range<usize>,
    /// One for each meaning of the name.
    pub sections: Vec<Vec<Paragraph>>,
}

pub enum Paragraph {
    Code(String),
    Prose(String),
}

impl Hover {
    pub fn markdown(&self) -> String {
        self.render("\n\n---\n\n", |paragraph| match paragraph {
            Paragraph::Code(code) => format!("```\n{code}\n```"),
            Paragraph::Prose(prose) => prose.clone(),
        })
    }

    pub fn plain_text(&self) -> String {
        self.render("\n\n\n", |paragraph| match paragraph {
            Paragraph::Code(code) => code.clone(),
            Paragraph::Prose(prose) => prose.replace('`', ""),
        })
    }

    fn render(&self, rule: &str, write: impl Fn(&Paragraph) -> String) -> String {
        let section = |paragraphs: &Vec<_>| paragraphs.iter().map(&write).collect::<Vec<_>>().join("\n\n");
        self.sections.iter().map(section).collect::<Vec<_>>().join(rule)
    }
}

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
    (!sections.is_empty()).then_some(Hover { bytes, sections })
}

/// The run of characters around `offset` that could be a name in any of the languages.
pub fn name_around(text: &str, offset: usize) -> Range<usize> {
    let belongs = |character: char| !character.is_whitespace() && !"[]{}()\"'`,".contains(character);
    let after = text[offset..].trim_start_matches(belongs);
    text[..offset].trim_end_matches(belongs).len()..text.len() - after.len()
}

fn of_listack(document: &Document, token: Token) -> Vec<Vec<Paragraph>> {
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
    sections.extend(VOCABULARY.find(name).map(|builtin| of_builtin(Language::Listack, builtin)));
    let of_type = types::named(name).map(|kinds| {
        let members: Vec<_> =
            kinds.iter().map(print::type_name).collect::<indexmap::IndexSet<_>>().into_iter().collect();
        format!("`{name}`: the type of {}", members.join(", "))
    });
    let of_letter = match name.as_bytes() {
        [b'a'..=b'z'] => Some(format!("`{name}`: a local variable, which every scope has")),
        [b'A'..=b'Z'] => Some(format!("`{name}`: a global stack")),
        _ => None,
    };
    sections.extend(of_type.or(of_letter).map(|prose| vec![Paragraph::Prose(prose)]));
    sections
}

fn of_builtin(language: Language, builtin: &Builtin) -> Vec<Paragraph> {
    let Builtin { doc, example, .. } = builtin;
    let result = if example.stack.is_empty() { String::new() } else { format!("\n→ {}", example.stack) };
    vec![
        Paragraph::Code(signatures(language.front_end(), builtin).join("\n")),
        Paragraph::Prose((*doc).into()),
        Paragraph::Code(format!("{}{result}", example.code)),
    ]
}

fn of_declaration(document: &Document, index: usize, declaration: &Declaration) -> Vec<Paragraph> {
    let heading = Paragraph::Code(format!("{} {}", declaration.name.as_str(), declaration.detail()));
    let effect = document.analysis.as_ref().and_then(|analysis| analysis.effect(index));
    let effect = effect.map(|effect| format!("Inferred effect: `{effect}`"));
    let comment = Some(comment_above(declaration).join("\n")).filter(|comment| !comment.is_empty());
    [heading].into_iter().chain(effect.into_iter().chain(comment).map(Paragraph::Prose)).collect()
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
