//! The documents that are open, and the diagnostics that the client has yet to hear of.

use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use indexmap::IndexMap;
use lsp_types::{Range, TextDocumentContentChangeEvent};
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::buffer::{Buffer, Content};
use super::position::Lines;
use super::uri::{Key, path_of, uri_of};
use crate::api::Language;
use crate::source::{Diagnostic, Origin, Source, Span, identity};
use crate::tools::check::load_from_disk;
use crate::tools::editor::{Document, may_import};

#[derive(Default)]
pub struct Workspace {
    buffers: IndexMap<Key, Buffer>,
    news: News,
    /// The folders that the client has open.
    pub roots: Vec<PathBuf>,
}

#[derive(Default)]
pub struct News {
    /// The parameters of a `publishDiagnostics` each.
    pub diagnostics: Vec<Value>,
    /// Whether a document has been checked again though its own text is the same.
    pub has_rechecked: bool,
}

impl Workspace {
    pub fn buffer(&self, uri: &str) -> Option<&Buffer> {
        self.buffers.get(&Key::of(uri))
    }

    fn buffer_of_file(&self, path: &Path) -> Option<&Buffer> {
        let file = Some(identity(path));
        self.buffers.values().find(|open| open.document.source.origin.path().map(identity) == file)
    }

    pub fn take_news(&mut self) -> News {
        std::mem::take(&mut self.news)
    }

    pub fn open(&mut self, content: Content) {
        let uri = content.uri.clone();
        self.check(content);
        self.recheck_importers_of(&uri);
    }

    pub fn change(&mut self, uri: &str, version: Option<i64>, changes: &[TextDocumentContentChangeEvent]) {
        let Some(buffer) = self.buffer(uri) else { return };
        let mut content = Content { version, ..buffer.content.clone() };
        changes.iter().for_each(|change| content.apply(change));
        self.open(content);
    }

    pub fn close(&mut self, uri: &str) {
        let Some(closed) = self.buffers.shift_remove(&Key::of(uri)) else { return };
        self.news.diagnostics.push(json!({"uri": closed.content.uri, "diagnostics": []}));
        self.recheck_importers_of(uri);
    }

    /// For when files have changed on disk.
    pub fn recheck_all_importers(&mut self) {
        self.recheck(|_, buffer| may_import(&buffer.content.text));
    }

    fn recheck_importers_of(&mut self, uri: &str) {
        let (changed, Some(file)) = (Key::of(uri), path_of(uri).map(|path| identity(&path))) else { return };
        self.recheck(|key, buffer| *key != changed && buffer.document.imported.contains(&file));
    }

    fn recheck(&mut self, is_affected: impl Fn(&Key, &Buffer) -> bool) {
        let affected = self.buffers.iter().filter(|(key, buffer)| is_affected(key, buffer));
        for content in affected.map(|(_, buffer)| buffer.content.clone()).collect::<Vec<_>>() {
            self.check(content);
            self.news.has_rechecked = true;
        }
    }

    /// A file that is open has the text that the client has.
    fn load(&self, path: &Path) -> Result<Rc<Source>, Diagnostic> {
        let Some(open) = self.buffer_of_file(path) else { return load_from_disk(path) };
        Ok(Source::new(path.to_string_lossy(), Origin::Import(path.to_owned()), &open.document.source.text))
    }

    fn check(&mut self, content: Content) {
        let buffer = Buffer::new(content, &|path: &Path| self.load(path));
        let found: Vec<_> = buffer.document.problems.iter().map(|each| buffer.diagnostic(each)).collect();
        let mut news = json!({"uri": buffer.content.uri, "diagnostics": found});
        if let Some(version) = buffer.content.version {
            news["version"] = version.into();
        }
        self.news.diagnostics.push(news);
        self.buffers.insert(Key::of(&buffer.content.uri), buffer);
    }

    /// The other programs that may use `name`, which is written in `asked`: those that are open, those beside it, and
    /// those under the roots.
    pub fn programs_using(&self, name: &str, asked: &Buffer) -> impl Iterator<Item = Document> {
        let origin = &asked.document.source.origin;
        let open = self
            .buffers
            .values()
            .map(|open| &open.document)
            .filter(|open| open.language == Language::Listack);
        let mut files: Vec<_> = open.filter_map(|open| Some(open.source.origin.path()?.to_owned())).collect();
        let mut folders: Vec<_> = self.roots.iter().map(|root| (root.clone(), true)).collect();
        folders.extend(origin.path().and_then(Path::parent).map(|folder| (folder.to_owned(), false)));
        while let Some((folder, is_deep)) = folders.pop() {
            for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
                let path = entry.path();
                // A link to a folder is not followed, since it may lead in a circle.
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
                    folders.extend((is_deep && !is_hidden).then_some((path, true)));
                } else if Language::of_path(&path) == Some(Language::Listack) && path.is_file() {
                    files.push(path);
                }
            }
        }
        let mut seen: FxHashSet<_> = origin.path().map(identity).into_iter().collect();
        let sources = files
            .into_iter()
            .filter(move |file| seen.insert(identity(file)))
            .filter_map(|file| self.load(&file).ok());
        let relevant = sources.filter(move |source| source.text.contains(name) || may_import(&source.text));
        relevant.map(|source| Document::new(Language::Listack, source, &|path: &Path| self.load(path)))
    }

    /// The URI and the range of each span, in the answer to a question about `asked`.
    pub fn locate(&self, asked: &Buffer, spans: &[Span]) -> Vec<(String, Range)> {
        let mut places = Vec::new();
        for of_one_file in spans.chunk_by(|left, right| left.source.origin == right.source.origin) {
            let source = &of_one_file[0].source;
            let open = match source.origin.path() {
                Some(path) if !asked.document.holds(&of_one_file[0]) => self.buffer_of_file(path),
                _ => Some(asked),
            };
            let (uri, lines) = match open {
                Some(buffer) => (buffer.content.uri.clone(), &buffer.lines),
                None => (uri_of(source.origin.path().unwrap_or(Path::new(""))), &Lines::of(&source.text)),
            };
            places.extend(of_one_file.iter().map(|span| (uri.clone(), lines.range(span.bytes()))));
        }
        places
    }
}
