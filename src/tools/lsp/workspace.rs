//! The documents that are open, and the diagnostics that the client has yet to hear of.

use std::path::Path;

use indexmap::IndexMap;
use lsp_types::{
    DidChangeTextDocumentParams, PublishDiagnosticsParams, TextDocumentItem, TextDocumentPositionParams, Uri,
};

use super::document::Document;
use super::position::{Lines, path_of};
use crate::source::{Origin, Source, identity};
use crate::tools::check::load_from_disk;

#[derive(Default)]
pub struct Workspace {
    /// By the text of the URI.
    documents: IndexMap<String, Document>,
    news: Vec<PublishDiagnosticsParams>,
}

impl Workspace {
    pub fn document(&self, uri: &Uri) -> Option<&Document> {
        self.documents.get(uri.as_str())
    }

    /// The document that a request is about, and the offset in its source.
    pub fn locate(&self, place: &TextDocumentPositionParams) -> Option<(&Document, usize)> {
        let document = self.document(&place.text_document.uri)?;
        Some((document, document.lines.offset(&document.source.text, place.position)))
    }

    pub fn take_news(&mut self) -> Vec<PublishDiagnosticsParams> {
        std::mem::take(&mut self.news)
    }

    pub fn open(&mut self, item: TextDocumentItem) {
        let uri = item.uri.clone();
        self.check(item);
        self.recheck_importers(Some(&uri));
    }

    pub fn change(&mut self, changes: DidChangeTextDocumentParams) {
        let Some(document) = self.document(&changes.text_document.uri) else { return };
        let mut item = TextDocumentItem { version: changes.text_document.version, ..document.item.clone() };
        for change in changes.content_changes {
            let text = &mut item.text;
            let bytes = change.range.map_or(0..text.len(), |range| {
                let lines = Lines::of(text);
                let start = lines.offset(text, range.start);
                start..lines.offset(text, range.end).max(start)
            });
            text.replace_range(bytes, &change.text);
        }
        self.open(item);
    }

    pub fn close(&mut self, uri: Uri) {
        self.documents.shift_remove(uri.as_str());
        self.news.push(PublishDiagnosticsParams::new(uri.clone(), Vec::new(), None));
        self.recheck_importers(Some(&uri));
    }

    /// Checks again the documents that import `changed`. If it is not known what changed, those that import anything.
    pub fn recheck_importers(&mut self, changed: Option<&Uri>) {
        let file = changed.map(|uri| path_of(uri).map(|path| identity(&path)));
        let is_affected = |document: &&Document| match &file {
            None => document.source.text.contains("import"),
            Some(file) => {
                Some(&document.item.uri) != changed
                    && file.as_ref().is_some_and(|file| document.imported.contains(file))
            }
        };
        let affected: Vec<_> =
            self.documents.values().filter(is_affected).map(|each| each.item.clone()).collect();
        affected.into_iter().for_each(|item| self.check(item));
    }

    fn check(&mut self, item: TextDocumentItem) {
        let load = |path: &Path| {
            let file = Some(identity(path));
            match self.documents.values().find(|open| open.source.origin.path().map(identity) == file) {
                Some(open) => Ok(Source::new(
                    path.to_string_lossy(),
                    Origin::Import(path.to_owned()),
                    &open.source.text,
                )),
                None => load_from_disk(path),
            }
        };
        let (document, diagnostics) = Document::checked(item, &load);
        let TextDocumentItem { uri, version, .. } = &document.item;
        self.news.push(PublishDiagnosticsParams::new(uri.clone(), diagnostics, Some(*version)));
        self.documents.insert(uri.as_str().to_owned(), document);
    }
}
