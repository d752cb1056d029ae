//! The last pass: finds the names that nothing declares, and judges how sure it is that they are mistakes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::Facts;
use super::finding::{Finding, name_of, text_at};
use super::flow::{End, Flow};
use super::names::Meaning;
use super::slot::Slot;
use super::survey::Program;
use crate::lang::listack::advice::{self, Suggestion};
use crate::lang::listack::vocabulary::VOCABULARY;
use crate::source::{Diagnostic, Severity, Span, suggest};
use crate::value::{Form, Kind, Kinds, Symbol, Value, Word};

/// A suggestion costs a look at every name, so only this many unknown names get one.
const MAX_SUGGESTIONS: usize = 32;

/// A shorter name is near some other name by chance.
const MIN_MISSPELLING: usize = 4;

impl Program {
    /// Whether something has declared the name by the time that this occurrence could run.
    pub fn knows(&self, word: &Word, form: Form) -> bool {
        let name = self.names.of(word.symbol());
        let is_early = name.early_use.as_ref().is_some_and(|early| early.address() == word.address());
        !is_early
            && if form.is_of_variables() {
                name.is_variable
            } else {
                self.names.meaning(word) != Meaning::Unknown
            }
    }

    fn describe_unknown(&self, word: &Word, form: Form) -> Diagnostic {
        let (name, declared) = (word.name(), self.names.declarations_of(word.symbol()).next());
        match (word.namespace().map(|namespace| namespace.as_str()), declared) {
            (Some(namespace), _) if !self.namespaces.contains(namespace) => {
                Diagnostic::error(format!("unknown namespace `{namespace}`"))
            }
            (Some(namespace), _) => {
                Diagnostic::error(format!("unknown word `{name}` in the namespace `{namespace}`"))
            }
            _ if form.is_of_variables() && !self.names.of(word.symbol()).is_variable => {
                Diagnostic::error(format!("unknown variable `{name}`"))
            }
            (_, Some((_, later))) => Diagnostic::error(format!("`{name}` is used before it is defined"))
                .note(format!("it is defined at {}", later.span)),
            _ => Diagnostic::error(format!("unknown word `{name}`")),
        }
    }

    fn unknown_namespace<'a>(&self, word: &'a Word) -> Option<&'a str> {
        word.namespace().map(Symbol::as_str).filter(|sought| !self.namespaces.contains(*sought))
    }

    /// What may be meant by the name of `word`, or by its namespace if that is the unknown part.
    fn nearest(&self, word: &Word, form: Form) -> Option<Suggestion> {
        if let Some(namespace) = self.unknown_namespace(word) {
            return suggest(namespace, &self.namespaces).map(|near| Suggestion::Respelling(near.to_string()));
        }
        let declared = self.names.declarations.iter().map(|declaration| &declaration.name);
        let declared = declared.filter(|name| !form.is_of_variables() || self.names.of(name).is_variable);
        let is_variable = |name: &str| self.has_variable(name);
        advice::other_name(
            &VOCABULARY,
            word.name(),
            form.is_of_variables(),
            declared.map(Symbol::as_str),
            is_variable,
        )
    }

    fn unknown_part(&self, word: &Word) -> Option<Span> {
        let Some(namespace) = self.unknown_namespace(word) else { return name_of(word) };
        let span = word.span().filter(|span| text_at(span).ends_with(namespace))?;
        Some(span.source.span(span.bytes().end - namespace.len()..span.bytes().end))
    }
}

/// The symbols of the user's words that the main program can reach.
fn called(program: &Program, facts: &Facts) -> FxHashSet<usize> {
    let mut variants: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    for (index, declaration) in program.names.declarations.iter().enumerate() {
        variants.entry(declaration.name.index()).or_default().push(index);
    }
    let (mut called, mut callers) = (FxHashSet::default(), vec![None]);
    while let Some(caller) = callers.pop() {
        for symbol in facts.calls.get(&caller).into_iter().flatten().filter(|symbol| called.insert(**symbol))
        {
            callers.extend(variants.get(symbol).into_iter().flatten().copied().map(Some));
        }
    }
    called
}

impl Flow<'_> {
    /// Goes through the blocks that nothing was seen to run, and gives every unknown word of the program.
    fn sweep(&mut self) -> Vec<Value> {
        let mut unknown = Vec::new();
        let mut lists: Vec<_> = self.program.files.iter().map(|file| (&file.code, true)).collect();
        while let Some((list, is_code)) = lists.pop() {
            for item in list.iter() {
                if let Some(word) = item.as_word().filter(|word| !self.program.knows(word, item.form())) {
                    let is_run = self.facts.unknown.contains_key(&word.address());
                    unknown.extend((is_run || is_code && !item.is_deferred()).then(|| item.clone()));
                } else if let Some(inner) = item.as_list() {
                    let is_seen = self.facts.visits.contains_key(&inner.address());
                    let is_data = self.facts.data.contains(&inner.address()) || item.is(Kinds::LIST);
                    let is_unpacked = item.is_plain(Kind::Seq);
                    if !is_seen && !is_data && !is_unpacked {
                        self.doubting(true, |flow| flow.visit(&Slot::literal(item), End::Last));
                    }
                    lists.push((inner, if is_unpacked { is_code } else { is_seen || !is_data }));
                }
            }
        }
        unknown
    }

    /// For the name at `place`, in a template for `fill`. In a definition it may be meant for an importer to make.
    pub fn report_unknown_field(&mut self, place: Span, word: &Word) {
        let (program, name) = (self.program, text_at(&place));
        if program.names.is_open || program.has_variable(name) {
            return;
        }
        let severity = if self.context.owner.is_some() { Severity::Warning } else { Severity::Error };
        let error = Diagnostic {
            severity,
            ..Diagnostic::error(format!("unknown variable `{name}`")).at(place.clone())
        };
        let declared = program.names.declarations.iter().map(|declaration| &declaration.name);
        let variables = declared.filter(|name| program.names.of(name).is_variable).map(Symbol::as_str);
        let near =
            (self.context.findings.len() < MAX_SUGGESTIONS).then(|| suggest(name, variables)).flatten();
        self.report(
            near.map_or_else(
                || error.clone().into(),
                |near| Finding::suggesting(error.clone(), near, Some(place.clone())),
            ),
            word,
        );
    }

    /// An unknown word is an error if the program can reach it, or if it is in a definition and is plainly a
    /// misspelling. Any other may be data, or be meant for an importer to define.
    pub fn report_unknown_words(&mut self) {
        let (unknown, program) = (self.sweep(), self.program);
        let called = called(program, &self.facts);
        let mut suggestions = FxHashMap::default();
        for item in unknown.iter().filter(|_| !program.names.is_open) {
            let (Some(word), form) = (item.as_word(), item.form()) else { continue };
            let mut finding = program.describe_unknown(word, form);
            let key = (word.symbol().index(), word.namespace().map(Symbol::index), form.is_of_variables());
            if finding.notes.is_empty() && suggestions.len() < MAX_SUGGESTIONS {
                suggestions.entry(key).or_insert_with(|| program.nearest(word, form));
            }
            let near = suggestions.get(&key).and_then(Option::as_ref).filter(|_| finding.notes.is_empty());
            if near.is_none() && finding.notes.is_empty() && form.is_of_variables() {
                let name = word.name();
                finding = finding
                    .note(format!("make it first, with `0 init \"{name}\"` or `create_global: \"{name}\"`"));
            }
            let is_error = match self.facts.unknown.get(&word.address()) {
                Some(Some(owner)) => {
                    called.contains(&program.names.declarations[*owner].name.index())
                        || matches!(near, Some(Suggestion::Respelling(_)))
                            && word.name().len() >= MIN_MISSPELLING
                }
                Some(None) => true,
                None => false,
            };
            finding.severity = if is_error { Severity::Error } else { Severity::Warning };
            let finding = match near {
                Some(near) => Finding::suggesting(finding, near.text(), program.unknown_part(word)),
                None => finding.into(),
            };
            self.report(finding, word);
        }
    }
}
