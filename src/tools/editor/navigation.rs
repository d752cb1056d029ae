//! Going to definitions, and the outline of a document.

use super::Document;
use crate::source::Span;
use crate::tools::check::{Analysis, Declaration};

/// Where the name at `offset` is declared, or the start of the file that the `import` there reads.
pub fn definitions(document: &Document, offset: usize) -> Vec<Span> {
    let Some(token) = document.token_at(offset) else { return Vec::new() };
    let mut imports = document.analysis.iter().flat_map(Analysis::imports);
    match imports.find(|(name, _)| document.holds(name) && name.bytes() == token.bytes()) {
        Some((_, file)) => vec![file.span(0..0)],
        None => document.declarations_of(token).into_iter().map(|(_, each)| each.span.clone()).collect(),
    }
}

/// The document's own declarations, in the order of the text.
pub fn outline(document: &Document) -> Vec<&Declaration> {
    // An editor refuses the whole outline if one name in it is blank.
    let is_shown = |each: &&Declaration| document.holds(&each.span) && !each.name.as_str().trim().is_empty();
    let mut shown: Vec<_> = document.declarations().iter().filter(is_shown).collect();
    shown.sort_by_key(|declaration| declaration.span.bytes().start);
    shown
}
