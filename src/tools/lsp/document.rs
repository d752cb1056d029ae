//! One version of an open document, and what the checker makes of it.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_types::{DiagnosticSeverity, TextDocumentItem, TextEdit};

use super::position::{Lines, path_of};
use crate::api::Language;
use crate::lang::listack::reader::{Lexer, Token, TokenKind};
use crate::source::{Diagnostic, Origin, Severity, Source, Span, identity};
use crate::tools::check::{self, Analysis, Declaration, Loader};
use crate::tools::format::format;

/// How many syntax errors are patched over before a text is given up on.
const MAX_MENDS: usize = 16;

pub struct Document {
    /// As the client has it.
    pub item: TextDocumentItem,
    pub language: Language,
    /// Its line ends are unified, which changes no position.
    pub source: Rc<Source>,
    pub lines: Lines,
    /// For Listack. If the text has syntax errors, this is of a mended copy.
    pub analysis: Option<Analysis>,
    /// The identities of the files that it imports, directly or not.
    pub imported: Vec<PathBuf>,
}

impl Document {
    pub fn checked(item: TextDocumentItem, loader: Loader) -> (Self, Vec<lsp_types::Diagnostic>) {
        let path = path_of(&item.uri);
        let named = Language::ALL.into_iter().find(|language| language.name() == item.language_id);
        let language = named.or_else(|| Language::of_path(path.as_ref()?)).unwrap_or_default();
        let name = path.as_ref().map_or(item.uri.as_str().into(), |path| path.to_string_lossy()).into_owned();
        let source = Source::new(name, path.map_or(Origin::Text, Origin::Main), &item.text);

        let imported = RefCell::new(Vec::new());
        let loader = |path: &Path| {
            imported.borrow_mut().push(identity(path));
            loader(path)
        };
        let (findings, analysis) =
            match (language == Language::Listack).then(|| Analysis::of(&source, &loader)) {
                Some(Ok(mut analysis)) => (std::mem::take(&mut analysis.findings), Some(analysis)),
                Some(Err(error)) => (vec![error.clone()], analyse_mended(error, &loader)),
                None => (check::check(language, &source, &loader), None),
            };
        let lines = Lines::of(&source.text);
        let document = Self { item, language, source, lines, analysis, imported: imported.into_inner() };
        let diagnostics = findings.into_iter().filter_map(|finding| document.publishable(finding)).collect();
        (document, diagnostics)
    }

    pub fn holds(&self, span: &Span) -> bool {
        span.source.origin == self.source.origin
    }

    /// An error in an imported file is shown at the `import` that leads to it. Its warnings are that file's own affair.
    fn publishable(&self, finding: Diagnostic) -> Option<lsp_types::Diagnostic> {
        let (mut message, mut place) = (finding.message, finding.span.as_ref());
        if let Some(elsewhere) = place.filter(|span| !self.holds(span)) {
            (finding.severity == Severity::Error).then_some(())?;
            message = format!("{elsewhere}: {message}");
        }
        while let Some(elsewhere) = place.filter(|span| !self.holds(span)) {
            let mut imports = self.analysis.iter().flat_map(Analysis::imports);
            place = imports.find(|(_, file)| Rc::ptr_eq(file, &elsewhere.source)).map(|(name, _)| name);
        }
        Some(lsp_types::Diagnostic {
            range: self.lines.range(place.map_or(0..0, Span::bytes)),
            severity: Some(match finding.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
            }),
            source: Some("listack".into()),
            message: [message].into_iter().chain(finding.notes).collect::<Vec<_>>().join("\n"),
            ..Default::default()
        })
    }

    pub fn declarations(&self) -> &[Declaration] {
        self.analysis.as_ref().map_or(&[], Analysis::declarations)
    }

    /// The Listack token that the cursor is on, or else the word that it is just after.
    pub fn token_at(&self, offset: usize) -> Option<Token<'_>> {
        let near = Lexer::new(&self.source.text).skip_while(|token| token.end() < offset);
        let near = near.take_while(|token| token.start <= offset && self.language == Language::Listack);
        near.max_by_key(|token| {
            matches!(token.kind, TokenKind::Word(_) | TokenKind::Sugar(_) | TokenKind::TypeName)
        })
    }

    /// The declarations, with their indexes, of the name that a token uses or declares.
    pub fn declarations_of(&self, token: Token) -> Vec<(usize, &Declaration)> {
        let all = || self.declarations().iter().enumerate();
        let (name, namespace) = match token.kind {
            TokenKind::Word(word) => (Some(word.name), word.namespace),
            _ => {
                let here =
                    all().find(|(_, each)| self.holds(&each.span) && each.span.bytes() == token.bytes());
                (here.map(|(_, declaration)| declaration.name.as_str()), None)
            }
        };
        all().filter(|(_, each)| Some(each.name.as_str()) == name && each.may_be_in(namespace)).collect()
    }

    /// `None` if the text cannot be formatted.
    pub fn formatting(&self) -> Option<Vec<TextEdit>> {
        (self.language == Language::Listack).then_some(())?;
        let formatted = format(&self.source.name, &self.item.text).ok()?;
        let whole = self.lines.range(0..self.source.text.len());
        Some((formatted != self.item.text).then(|| TextEdit::new(whole, formatted)).into_iter().collect())
    }
}

/// Makes half-typed code readable without moving any of it: closes what is open, and blanks what else is wrong.
fn analyse_mended(mut error: Diagnostic, loader: Loader) -> Option<Analysis> {
    for _ in 0..MAX_MENDS {
        let span = error.span.take()?;
        let mut text = span.source.text.clone();
        let culprit = Lexer::new(&text[span.bytes()]).next()?.kind;
        match culprit {
            TokenKind::Open(bracket) if error.is_incomplete() => {
                text.extend(["\n", bracket.closer()]);
            }
            _ => text.replace_range(span.bytes(), &" ".repeat(span.bytes().len())),
        }
        match Analysis::of(&Source::new(&span.source.name, span.source.origin.clone(), text), loader) {
            Ok(analysis) => return Some(analysis),
            Err(next) => error = next,
        }
    }
    None
}
