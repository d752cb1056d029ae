//! Renaming, and the reasons to refuse it. A rename must not change what the program does.

use std::ops::Range;
use std::rc::Rc;

use super::Document;
use super::occurrences::{Occurrence, Role, occurrences};
use super::references::{Owners, file_of, occurrence_at, references};
use crate::lang::listack::reader::{Lexer, Spelling, TokenKind};
use crate::lang::listack::vocabulary::VOCABULARY;
use crate::tools::check::{Analysis, Edit, Letter, text_at};
use crate::value::Form;

/// Where the name at `offset` is written, if there is one. Fails with the reason why it cannot be renamed.
pub fn renamable(document: &Document, offset: usize) -> Result<Option<Range<usize>>, String> {
    let (Some(analysis), Some((here, all))) = (&document.analysis, occurrence_at(document, offset)) else {
        return Ok(None);
    };
    let name = text_at(&here.span);
    let reason = match Letter::named(name) {
        Some(letter) if here.scope.is_some_and(|scope| letter.index() < scope.arguments) => {
            "is an argument of its scope, and `|>` chooses the letters of those"
        }
        Some(letter) if analysis.is_shared(letter) && all.iter().any(|each| each.scope.is_some()) => {
            "may be shared between a scope and a word that it calls"
        }
        _ if is_letter(name) => return Ok(Some(here.span.bytes())),
        _ if analysis.reaches_builtin(name) => "is also the name of a built-in word that the program may run",
        _ if all.iter().all(|each| each.role != Role::Declaration) => "is not declared in this program",
        _ => return Ok(Some(here.span.bytes())),
    };
    Err(format!("`{name}` {reason}"))
}

/// `others` are the programs that may import this one's files.
pub fn rename(
    document: &Document,
    offset: usize,
    others: &[Document],
    new: &str,
) -> Result<Vec<Edit>, String> {
    let old = &document
        .source
        .text
        .get(renamable(document, offset)?.ok_or("there is no name here")?)
        .unwrap_or_default();
    let found = references(document, offset, others);
    if *old == new {
        return Ok(Vec::new());
    }
    let plain = TokenKind::Word(Spelling { name: new, form: Form::Plain, namespace: None });
    if !Lexer::new(new).map(|token| token.kind).eq([plain]) {
        return Err(format!("`{new}` is not a name"));
    } else if VOCABULARY.find(new).is_some() {
        return Err(format!("`{new}` is a built-in word"));
    } else if is_letter(old) != is_letter(new) || Letter::named(old).is_some() != Letter::named(new).is_some()
    {
        return Err("single letters are the variables that need no declaration, so a letter can only become another of the same case".into());
    }
    let by_file = found.chunk_by(|left, right| Rc::ptr_eq(&left.span.source, &right.span.source));
    let files: Vec<_> = by_file.map(|in_file| file_of(&in_file[0].span.source)).collect();
    let is_affected = |other: &&Document| {
        !is_letter(old)
            && other
                .analysis
                .iter()
                .flat_map(Analysis::sources)
                .any(|source| files.contains(&file_of(source)))
    };
    for analysis in [document]
        .into_iter()
        .chain(others.iter().filter(is_affected))
        .filter_map(|each| each.analysis.as_ref())
    {
        if let Some(taken) = clash(analysis, new, &found) {
            return Err(format!("`{new}` is in use already, at {}", taken.span));
        }
    }
    Ok(found.into_iter().map(|each| Edit { span: each.span, text: new.into() }).collect())
}

fn is_letter(name: &str) -> bool {
    matches!(name.as_bytes(), [letter] if letter.is_ascii_alphabetic())
}

/// An occurrence of `new` that the renamed ones could be taken for.
fn clash(analysis: &Analysis, new: &str, renamed: &[Occurrence]) -> Option<Occurrence> {
    let mut taken = occurrences(analysis, new).into_iter();
    let Some(first) = renamed.first().filter(|first| first.scope.is_some() && Letter::named(new).is_some())
    else {
        return taken.next();
    };
    // A scope's letters are also those of the words without a scope that it calls.
    let owners = Owners::of(analysis);
    taken.find(|each| match each.scope {
        Some(_) => each.scope == first.scope && Rc::ptr_eq(&each.span.source, &first.span.source),
        None => owners.of_span(&each.span).is_some(),
    })
}
