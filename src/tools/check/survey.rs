//! The first pass: reads a program and its imports, and finds all that they declare.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::finding::Finding;
use super::names::{Meaning, Names};
use super::order::{Item, Queue};
use crate::engine::FrontEnd;
use crate::lang::listack::types::ALPHA;
use crate::lang::listack::{Listack, locate_import, name_in};
use crate::source::{Diagnostic, Source, Span, identity};
use crate::tools::check::imports::{Loader, located};
use crate::value::{Form, List, Reading, Symbol, Value, Word};

/// Imports that nest deeper are not followed, since each level takes native stack.
const MAX_IMPORT_DEPTH: usize = 32;

/// The words that give names their meanings, with their arities.
const DECLARERS: [(&str, usize); 10] = [
    ("def", 3),
    ("def_immediate", 3),
    ("def_sugar", 1),
    ("init", 2),
    ("create_global", 1),
    ("create_type", 2),
    ("import", 1),
    ("require", 1),
    ("_set_namespace", 1),
    ("_create_namespace", 1),
];

pub struct File {
    pub source: Rc<Source>,
    pub code: List,
    /// The name in the `import` that first reads it.
    pub imported_at: Option<Span>,
}

/// What is known of a program before its flow is followed.
#[derive(Default)]
pub struct Program {
    pub reading: Reading,
    /// The main file first.
    pub files: Vec<File>,
    pub names: Names,
    /// The file that each `import` reads, by the address of that word.
    pub imports: FxHashMap<usize, Result<usize, Diagnostic>>,
    pub namespaces: FxHashSet<Rc<str>>,
}

impl Program {
    pub fn has_variable(&self, name: &str) -> bool {
        matches!(name.as_bytes(), [letter] if letter.is_ascii_alphabetic())
            || self.reading.find(name).is_some_and(|name| self.names.of(&name).is_variable)
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.reading.find(name).is_some_and(|symbol| self.names.of(&symbol).is_mentioned)
    }
}

pub struct Survey<'a> {
    pub program: Program,
    pub findings: Vec<Finding>,
    /// The current namespace, unless a block may have changed it.
    pub namespace: Option<Rc<str>>,
    /// Whether the code at hand is in no block.
    pub is_top_level: bool,
    pub open_scopes: usize,
    /// Whether some `free` has an argument that is computed.
    pub frees_anything: bool,
    loader: Loader<'a>,
    /// Indexes into [`Program::files`], by canonical path.
    indexes: FxHashMap<PathBuf, usize>,
    import_depth: usize,
}

/// Fails with the syntax error of the main file.
pub fn survey(source: &Rc<Source>, loader: Loader) -> Result<(Program, Vec<Finding>), Diagnostic> {
    let mut survey = Survey {
        program: Program::default(),
        findings: Vec::new(),
        namespace: None,
        is_top_level: true,
        open_scopes: 0,
        frees_anything: false,
        loader,
        indexes: FxHashMap::default(),
        import_depth: 0,
    };
    survey.program.reading.record_spans();
    survey.program.namespaces.extend(["core".into(), "system".into()]);
    survey.enter_namespace("default");
    survey.add_file(source.clone(), None)?;
    Ok((survey.program, survey.findings))
}

/// The name that a literal String, Char or deferred Word stands for.
pub fn literal_name(value: &Value) -> Option<String> {
    value.is(ALPHA).then(|| name_in(value).into_owned())
}

impl Survey<'_> {
    pub fn symbol(&mut self, name: &str) -> Symbol {
        let symbol = self.program.reading.symbol(name);
        self.program.names.admit(&self.program.reading);
        symbol
    }

    fn enter_namespace(&mut self, name: &str) {
        self.program.namespaces.insert(name.into());
        self.namespace = self.is_top_level.then(|| name.into());
    }

    fn add_file(&mut self, source: Rc<Source>, imported_at: Option<Span>) -> Result<usize, Diagnostic> {
        let code = Listack.read(&mut self.program.reading, &source)?;
        self.program.names.admit(&self.program.reading);
        let index = self.program.files.len();
        self.indexes.extend(source.origin.path().map(|path| (identity(path), index)));
        self.program.files.push(File { source, code: code.clone(), imported_at });

        // What is quoted is looked at only after the word that takes it, so a body comes after its own definition.
        let (mut queue, mut literals, mut quoted) = (Queue::new(&code), Vec::new(), Vec::new());
        while let Some(item) = queue.next(&self.program.names) {
            if self.take(item, &mut literals, &mut quoted) {
                self.look_into(&mut quoted);
            }
        }
        self.look_into(&mut quoted);
        Ok(index)
    }

    fn look_into(&mut self, quoted: &mut Vec<Value>) {
        let was_top_level = std::mem::replace(&mut self.is_top_level, false);
        while let Some(value) = quoted.pop() {
            if let Some(word) = value.as_word() {
                self.mention(word, value.form());
                self.program.names.is_open |= self.declaring_arity(word).is_some();
            } else if let Some(object) = value.as_object() {
                quoted.push(object.value().clone());
            } else if let Some(code) = value.as_list() {
                let (mut queue, mut literals) = (Queue::new(code), Vec::new());
                while let Some(item) = queue.next(&self.program.names) {
                    self.take(item, &mut literals, quoted);
                }
            }
        }
        self.is_top_level = was_top_level;
    }

    /// Tells whether the item was a word. `literals` are the items pushed since the last word.
    fn take(&mut self, item: Item, literals: &mut Vec<Item>, quoted: &mut Vec<Value>) -> bool {
        let Some(word) = item.word() else {
            quoted.extend(Some(item.value()).filter(|value| !value.kind().is_scalar()).cloned());
            literals.push(item);
            return false;
        };
        self.mention(word, item.value().form());
        if !item.value().form().is_of_variables() {
            self.apply(word, literals);
        }
        literals.clear();
        true
    }

    /// The arity of a word that gives names their meanings. A program may have its own `require`.
    fn declaring_arity(&self, word: &Word) -> Option<usize> {
        let (_, arity) = DECLARERS.iter().find(|(declarer, _)| *declarer == word.name())?;
        let row = self.program.names.of(word.symbol());
        row.builtin.filter(|builtin| !builtin.is_beyond_manual || row.declarations.is_empty()).map(|_| *arity)
    }

    fn mention(&mut self, word: &Word, form: Form) {
        let name = self.program.names.of_mut(word.symbol());
        name.is_assigned |= matches!(form, Form::Set | Form::Clear);
        name.is_mentioned = true;
        if self.is_top_level && name.meaning == Meaning::Unknown {
            name.early_use.get_or_insert_with(|| word.clone());
        }
    }

    fn apply(&mut self, word: &Word, literals: &[Item]) {
        let name = literals.last().and_then(|item| literal_name(item.value()));
        match (word.name(), &name) {
            ("|>", _) => self.open_scopes += 1,
            ("<|", _) => self.open_scopes = self.open_scopes.saturating_sub(1),
            ("_reset_namespace", _) => self.enter_namespace("default"),
            ("_set_namespace" | "_create_namespace", Some(name)) => self.enter_namespace(name),
            ("import" | "require", Some(name)) if self.declaring_arity(word).is_some() => {
                self.import(word, name, literals)
            }
            ("free", Some(name)) => self.free(name),
            ("free", None) => self.frees_anything = true,
            ("parse", _) if self.program.names.of(word.symbol()).declarations.is_empty() => {
                self.program.names.is_open = true;
            }
            _ => {
                let Some(arity) = self.declaring_arity(word) else { return };
                if self.declare(word, &literals[literals.len().saturating_sub(arity)..]).is_none() {
                    self.program.names.is_open = true;
                    self.namespace = None;
                }
            }
        }
    }

    fn import(&mut self, word: &Word, name: &str, literals: &[Item]) {
        let span = literals.last().and_then(|name| name.span(&self.program.reading)).cloned();
        let Some(span) = span.filter(|_| self.import_depth < MAX_IMPORT_DEPTH) else {
            self.program.names.is_open = true;
            return;
        };
        let path = located(locate_import(&self.loader.host(), name, span.source.origin.path()));
        let file = path.and_then(|path| self.load(&path, &span));
        self.program.names.is_open |= file.is_err();
        let placed = |error: Diagnostic| match &error.span {
            Some(inside) => {
                let message = format!("{inside}: {}", error.message);
                Diagnostic { message, ..error }.at(span)
            }
            None => error.at(span),
        };
        self.program.imports.insert(word.address(), file.map_err(placed));
    }

    fn load(&mut self, path: &Path, name: &Span) -> Result<usize, Diagnostic> {
        let importer = self.namespace.clone();
        self.enter_namespace(&path.file_stem().unwrap_or_default().to_string_lossy());
        self.import_depth += 1;
        let file = match self.indexes.get(&identity(path)) {
            Some(&index) => Ok(index),
            None => self.loader.load(path).and_then(|source| self.add_file(source, Some(name.clone()))),
        };
        self.import_depth -= 1;
        self.namespace = importer;
        file
    }
}
