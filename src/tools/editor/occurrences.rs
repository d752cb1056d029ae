//! Every place in a program at which a name is written.

use std::rc::Rc;

use crate::lang::listack::reader::{Bracket, Lexer, TokenKind};
use crate::source::{Source, Span};
use crate::tools::check::{Analysis, Letter, name_within, text_at};
use crate::value::Form;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Declaration,
    /// Of a variable.
    Write,
    Read,
}

#[derive(Clone)]
pub struct Occurrence {
    /// The name alone, without quotes or the marks of its form.
    pub span: Span,
    pub role: Role,
    /// The `ns` of `name;ns`.
    pub namespace: Option<String>,
    /// The innermost one that it is written in.
    pub scope: Option<Scope>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Scope {
    /// The offset of its `|>`.
    pub start: usize,
    /// How many of its letters it may fill from the stack.
    pub arguments: usize,
}

/// File by file, in the order of the text.
pub fn occurrences(analysis: &Analysis, name: &str) -> Vec<Occurrence> {
    analysis
        .sources()
        .filter(|source| source.text.contains(name))
        .flat_map(|source| in_file(analysis, source, name))
        .collect()
}

fn in_file(analysis: &Analysis, source: &Rc<Source>, name: &str) -> Vec<Occurrence> {
    let declared = analysis.declarations().iter().filter(|each| each.name.as_str() == name);
    let declared = declared.filter_map(|each| Some((name_within(&each.span, name)?, Role::Declaration)));
    let quoted = analysis
        .quoted_names()
        .iter()
        .filter(|span| text_at(span) == name)
        .map(|span| (span.clone(), Role::Read));
    let mut known: Vec<_> =
        declared.chain(quoted).filter(|(span, _)| Rc::ptr_eq(&span.source, source)).collect();
    known.sort_by_key(|(span, _)| span.bytes().start);
    let mut known = known.into_iter().peekable();

    let (mut found, mut scopes, mut previous) = (Vec::new(), Vec::new(), "");
    for token in
        Lexer::new(&source.text).filter(|token| !matches!(token.kind, TokenKind::Space | TokenKind::Comma))
    {
        let scope = scopes.last().copied();
        while let Some((span, role)) = known.next_if(|(span, _)| span.bytes().start < token.end()) {
            found.push(Occurrence { span, role, namespace: None, scope });
        }
        match token.kind {
            TokenKind::Open(Bracket::Scope) => {
                let arguments = previous.trim_start_matches('-').parse().unwrap_or(Letter::COUNT);
                scopes.push(Scope { start: token.start, arguments });
            }
            TokenKind::Close(Bracket::Scope) => drop(scopes.pop()),
            TokenKind::Word(word) if word.name == name => {
                let role =
                    if matches!(word.form, Form::Set | Form::Clear) { Role::Write } else { Role::Read };
                let (span, namespace) =
                    (name_within(&source.span(token.bytes()), name), word.namespace.map(String::from));
                found.extend(span.map(|span| Occurrence { span, role, namespace, scope }));
            }
            _ => {}
        }
        previous = token.text;
    }
    // A block may have been gone through twice, and `\name` in a declaration is a word too.
    found.dedup_by_key(|each| each.span.bytes());
    found
}
