//! Inlay hints: the inferred effect of each definition, and the kinds on the stack at the end of each line.

use super::Document;
use crate::lang::listack::types::{describe, signature};
use crate::tools::check::Stack;

/// Of a deeper stack only the top is shown.
const MAX_KINDS: usize = 6;

pub struct Hint {
    pub offset: usize,
    pub label: String,
}

/// In the order of the text.
pub fn hints(document: &Document) -> Vec<Hint> {
    let Some(analysis) = &document.analysis else { return Vec::new() };
    let own = analysis.declarations().iter().enumerate().filter(|(_, each)| document.holds(&each.span));
    let effects = own.filter_map(|(index, declaration)| {
        let (definition, effect) = (declaration.definition()?, analysis.effect(index)?);
        // What it takes is left out where that is written just before.
        let declared = definition.takes.as_deref().map(signature).unwrap_or_default();
        let label = effect.strip_prefix(&declared).unwrap_or(&effect).trim_start().to_owned();
        Some(Hint { offset: definition.signature.bytes().end, label })
    });
    let stacks =
        analysis.line_ends().filter_map(|(offset, stack)| Some(Hint { offset, label: label(stack)? }));
    // A mended copy of the text is longer by its closing brackets.
    let mut hints: Vec<_> =
        effects.chain(stacks).filter(|hint| hint.offset <= document.source.text.len()).collect();
    hints.sort_by_key(|hint| hint.offset);
    hints
}

/// `None` if nothing is known.
fn label(Stack { kinds, is_partial }: &Stack) -> Option<String> {
    let shown = &kinds[kinds.len().saturating_sub(MAX_KINDS)..];
    let hidden = (*is_partial || shown.len() < kinds.len()).then(|| "…".to_owned());
    let parts: Vec<_> = hidden.into_iter().chain(shown.iter().copied().map(describe)).collect();
    (!is_partial || !kinds.is_empty()).then(|| format!("[{}]", parts.join(", ")))
}
