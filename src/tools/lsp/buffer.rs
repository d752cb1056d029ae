//! A document that the client has open.

use lsp_types::{Diagnostic, DiagnosticSeverity, Position, TextDocumentContentChangeEvent};

use super::position::Lines;
use super::uri::path_of;
use crate::api::Language;
use crate::source::{Origin, Severity, Source};
use crate::tools::check::Loader;
use crate::tools::editor::{Document, Problem};

/// What the client has said of a document.
#[derive(Clone)]
pub struct Content {
    /// As the client spells it.
    pub uri: String,
    pub language_id: String,
    pub version: Option<i64>,
    pub text: String,
}

impl Content {
    pub fn apply(&mut self, change: &TextDocumentContentChangeEvent) {
        let bytes = change.range.map_or(0..self.text.len(), |range| {
            let lines = Lines::of(&self.text);
            let start = lines.offset(&self.text, range.start);
            start..lines.offset(&self.text, range.end).max(start)
        });
        self.text.replace_range(bytes, &change.text);
    }
}

pub struct Buffer {
    pub content: Content,
    /// Its line ends are unified, which changes no position.
    pub document: Document,
    /// Of the document's source.
    pub lines: Lines,
}

impl Buffer {
    pub fn new(content: Content, loader: Loader) -> Self {
        let path = path_of(&content.uri);
        let named = Language::ALL.into_iter().find(|language| language.name() == content.language_id);
        let language = named.or_else(|| Language::of_path(path.as_ref()?)).unwrap_or_default();
        let name = path.as_ref().map_or(content.uri.clone(), |path| path.to_string_lossy().into_owned());
        let source = Source::new(name, path.map_or(Origin::Text, Origin::Main), &content.text);
        Self { lines: Lines::of(&source.text), document: Document::new(language, source, loader), content }
    }

    pub fn offset(&self, position: Position) -> usize {
        self.lines.offset(&self.document.source.text, position)
    }

    pub fn diagnostic(&self, problem: &Problem) -> Diagnostic {
        Diagnostic {
            range: self.lines.range(problem.bytes.clone()),
            severity: Some(match problem.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
            }),
            source: Some("listack".into()),
            message: problem.message.clone(),
            ..Default::default()
        }
    }
}
