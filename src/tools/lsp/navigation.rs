//! Going to definitions, and the outline of a document.

use lsp_types::{DocumentSymbol, Location, Range, SymbolKind};

use super::document::Document;
use super::position::{Lines, uri_of};
use crate::source::Span;
use crate::tools::check::{Analysis, Declaration, Declared};

/// Where the name at `offset` is declared, or the file that the `import` there reads.
pub fn definitions(document: &Document, offset: usize) -> Option<Vec<Location>> {
    let token = document.token_at(offset)?;
    let mut imports = document.analysis.iter().flat_map(Analysis::imports);
    if let Some((_, file)) = imports.find(|(name, _)| document.holds(name) && name.bytes() == token.bytes()) {
        return Some(vec![Location::new(uri_of(file.origin.path()?)?, Range::default())]);
    }
    let spans: Vec<&Span> = document.declarations_of(token).into_iter().map(|(_, each)| &each.span).collect();
    let mut locations = Vec::new();
    for of_one_file in spans.chunk_by(|left, right| left.source.origin == right.source.origin) {
        let (first, source) = (of_one_file[0], &of_one_file[0].source);
        let (uri, lines) = if document.holds(first) {
            (document.item.uri.clone(), &document.lines)
        } else {
            (uri_of(source.origin.path()?)?, &Lines::of(&source.text))
        };
        locations
            .extend(of_one_file.iter().map(|span| Location::new(uri.clone(), lines.range(span.bytes()))));
    }
    Some(locations).filter(|locations| !locations.is_empty())
}

pub fn symbols(document: &Document) -> Vec<DocumentSymbol> {
    // A client refuses the whole outline if one name in it is blank.
    let is_shown = |each: &&Declaration| document.holds(&each.span) && !each.name.as_str().trim().is_empty();
    let mut shown: Vec<_> = document.declarations().iter().filter(is_shown).collect();
    shown.sort_by_key(|declaration| declaration.span.bytes().start);
    shown.into_iter().map(|declaration| symbol(document, declaration)).collect()
}

#[expect(deprecated, reason = "the protocol's type has a deprecated field, and no constructor")]
fn symbol(document: &Document, declaration: &Declaration) -> DocumentSymbol {
    DocumentSymbol {
        name: declaration.name.as_str().into(),
        detail: Some(declaration.detail()),
        kind: match declaration.what {
            Declared::Word(_) => SymbolKind::FUNCTION,
            Declared::Local | Declared::Global => SymbolKind::VARIABLE,
            Declared::Type(_) => SymbolKind::CLASS,
            Declared::Sugar => SymbolKind::KEY,
        },
        range: document.lines.range(declaration.extent.bytes()),
        selection_range: document.lines.range(declaration.span.bytes()),
        tags: None,
        deprecated: None,
        children: None,
    }
}
