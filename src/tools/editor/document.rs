//! One version of a text that is being edited, and what the checker makes of it.

use std::cell::RefCell;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::api::Language;
use crate::engine::host::HostIo;
use crate::lang::listack::reader::{Lexer, Token, TokenKind};
use crate::source::{Diagnostic, Severity, Source, Span, identity};
use crate::tools::check::{self, Analysis, Declaration, Finding, Fix, Imports, Loader};

/// How many syntax errors are patched over before a text is given up on.
const MAX_MENDS: usize = 16;

pub struct Document {
    pub language: Language,
    pub source: Rc<Source>,
    pub problems: Vec<Problem>,
    /// For Listack. If the text has syntax errors, this is of a mended copy.
    pub analysis: Option<Analysis>,
    /// The identities of the files that it imports, directly or not.
    pub imported: Vec<PathBuf>,
}

/// A finding, at its place in the document.
pub struct Problem {
    pub bytes: Range<usize>,
    pub severity: Severity,
    /// With a line for each note.
    pub message: String,
    pub fix: Option<Fix>,
}

/// Keeps the identities of the files that it loads.
struct Noting<'a> {
    loader: Loader<'a>,
    imported: RefCell<Vec<PathBuf>>,
}

impl Imports for Noting<'_> {
    fn load(&self, path: &Path) -> Result<Rc<Source>, Diagnostic> {
        self.imported.borrow_mut().push(identity(path));
        self.loader.load(path)
    }

    fn host(&self) -> HostIo {
        self.loader.host()
    }
}

impl Document {
    pub fn new(language: Language, source: Rc<Source>, loader: Loader) -> Self {
        let loader = Noting { loader, imported: RefCell::default() };
        let (findings, analysis) = match (language == Language::Listack)
            .then(|| Analysis::of(&source, &loader))
        {
            Some(Ok(mut analysis)) => (std::mem::take(&mut analysis.findings), Some(analysis)),
            Some(Err(error)) => (vec![error.clone().into()], analyse_mended(error, &loader)),
            None => (check::check(language, &source, &loader).into_iter().map(Finding::from).collect(), None),
        };
        let mut document =
            Self { language, source, problems: Vec::new(), analysis, imported: loader.imported.into_inner() };
        document.problems = findings.into_iter().filter_map(|finding| document.place(finding)).collect();
        document
    }

    pub fn holds(&self, span: &Span) -> bool {
        span.source.origin == self.source.origin
    }

    /// An error in an imported file is shown at the `import` that leads to it. Its warnings are that file's own affair.
    fn place(&self, Finding { diagnostic: finding, fix }: Finding) -> Option<Problem> {
        let (mut message, mut place) = (finding.message, finding.span.as_ref());
        if let Some(elsewhere) = place.filter(|span| !self.holds(span)) {
            (finding.severity == Severity::Error).then_some(())?;
            message = format!("{elsewhere}: {message}");
        }
        while let Some(elsewhere) = place.filter(|span| !self.holds(span)) {
            let mut imports = self.analysis.iter().flat_map(Analysis::imports);
            place = imports.find(|(_, file)| Rc::ptr_eq(file, &elsewhere.source)).map(|(name, _)| name);
        }
        Some(Problem {
            bytes: place.map_or(0..0, Span::bytes),
            fix: fix.filter(|_| finding.span.as_ref().is_some_and(|span| self.holds(span))),
            severity: finding.severity,
            message: [message].into_iter().chain(finding.notes).collect::<Vec<_>>().join("\n"),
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
}

/// Whether another file could change the findings for a text, if only by coming into being.
pub fn may_import(text: &str) -> bool {
    ["import", "require"].iter().any(|word| text.contains(word))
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
