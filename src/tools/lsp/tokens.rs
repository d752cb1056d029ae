//! Highlighting, as the protocol's semantic tokens.

use lsp_types::{
    Position, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens, SemanticTokensLegend,
};

use super::buffer::Buffer;
use crate::tools::editor::{self, Category};

const TYPES: [(Category, &str); 8] = [
    (Category::Comment, "comment"),
    (Category::String, "string"),
    (Category::Number, "number"),
    (Category::Keyword, "keyword"),
    (Category::Type, "type"),
    (Category::Variable, "variable"),
    (Category::Operator, "operator"),
    (Category::Function, "function"),
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(|(_, name)| SemanticTokenType::new(name)).into(),
        token_modifiers: vec![SemanticTokenModifier::DEFAULT_LIBRARY],
    }
}

pub fn encode(buffer: &Buffer) -> Option<SemanticTokens> {
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for (bytes, category) in editor::highlight(&buffer.document)? {
        // A built-in is a function with the modifier `defaultLibrary`.
        let is_builtin = category == Category::Builtin;
        let listed = if is_builtin { Category::Function } else { category };
        let token_type = TYPES.iter().position(|(each, _)| *each == listed)? as u32;
        // Not every client takes a token that spans lines.
        let mut offset = bytes.start;
        for piece in buffer.document.source.text[bytes].split('\n') {
            let start = buffer.lines.position(offset);
            offset += piece.len() + 1;
            if !piece.is_empty() {
                let delta_line = start.line - previous.line;
                data.push(SemanticToken {
                    delta_line,
                    delta_start: start.character - if delta_line == 0 { previous.character } else { 0 },
                    length: piece.encode_utf16().count() as u32,
                    token_type,
                    token_modifiers_bitset: is_builtin.into(),
                });
                previous = start;
            }
        }
    }
    Some(SemanticTokens { result_id: None, data })
}
