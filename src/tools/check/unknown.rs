//! The last pass: finds the names that nothing declares, and judges how sure it is that they are mistakes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::did_you_mean;
use super::flow::{Facts, Flow};
use super::names::Meaning;
use super::state::Slot;
use super::survey::Program;
use crate::engine::Language;
use crate::lang::listack::Listack;
use crate::source::{Diagnostic, Severity, suggest};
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

    /// The known name that is nearest to that of `word`, or to its namespace if that is the unknown part.
    fn nearest(&self, word: &Word, form: Form) -> Option<String> {
        if let Some(namespace) = word.namespace().filter(|sought| !self.namespaces.contains(sought.as_str()))
        {
            return suggest(namespace.as_str(), &self.namespaces).map(ToString::to_string);
        }
        let declared = self.names.declarations.iter().map(|declaration| &declaration.name);
        let declared = declared.filter(|name| !form.is_of_variables() || self.names.of(name).is_variable);
        let topics = Listack.topics().iter().filter(|_| !form.is_of_variables());
        let built_in = topics.flat_map(|topic| topic.words).map(|builtin| builtin.name);
        let known = declared.map(|name| name.as_str()).chain(built_in).chain(["true", "false"]);
        suggest(word.name(), known).map(str::to_owned)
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
                        self.doubting(true, |flow| flow.visit(&Slot::literal(item)));
                    }
                    lists.push((inner, if is_unpacked { is_code } else { is_seen || !is_data }));
                }
            }
        }
        unknown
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
            if let Some(near) = near {
                finding = finding.note(did_you_mean(near));
            } else if finding.notes.is_empty() && form.is_of_variables() {
                let name = word.name();
                finding = finding
                    .note(format!("make it first, with `0 init \"{name}\"` or `create_global: \"{name}\"`"));
            }
            let is_error = match self.facts.unknown.get(&word.address()) {
                Some(Some(owner)) => {
                    called.contains(&program.names.declarations[*owner].name.index())
                        || near.is_some() && word.name().len() >= MIN_MISSPELLING
                }
                Some(None) => true,
                None => false,
            };
            self.report(
                Diagnostic {
                    severity: if is_error { Severity::Error } else { Severity::Warning },
                    ..finding
                },
                word,
            );
        }
    }
}
