//! The names that mean something now, for completion and colours.

use std::collections::BTreeSet;

use super::command;
use crate::engine::{FrontEnd, Machine};
use crate::tools::doc;

pub struct KnownWords {
    pub language: &'static dyn FrontEnd,
    pub built_in: BTreeSet<&'static str>,
    /// The program's words and variables.
    pub defined: BTreeSet<String>,
}

impl KnownWords {
    pub fn of(machine: &Machine) -> Self {
        let language = machine.language;
        let built_in = doc::builtins(language).map(|word| word.name).collect();
        let variables = machine.reading.symbols().filter(|name| {
            machine
                .variables
                .find(name)
                .is_some_and(|found| found.is_bound() || found.global.as_list().is_some())
        });
        let defined =
            variables.chain(language.defined_names(machine)).map(|name| name.as_str().to_owned()).collect();
        Self { language, built_in, defined }
    }

    /// Where the name that `text` ends in starts, and the names that it could become.
    pub fn completions(&self, text: &str) -> (usize, Vec<String>) {
        let typed = text.rsplit(|letter: char| letter.is_whitespace() || "()[]{},\"".contains(letter)).next();
        let first = text.len() - typed.unwrap_or_default().len();
        // A name may have a sigil before it, such as `.`, `'` or `@>`, or may itself start with a symbol.
        let may_start = |&at: &usize| {
            at == first || !text[..at].ends_with(|last: char| last.is_alphanumeric() || last == '_')
        };
        let starts = text[first..].char_indices().map(|(at, _)| first + at).filter(may_start);
        let mut attempts = starts.map(|start| {
            let commands = command::NAMES.into_iter().filter(|_| start == 0);
            let names =
                self.built_in.iter().copied().chain(self.defined.iter().map(String::as_str)).chain(commands);
            let fitting: BTreeSet<_> = names.filter(|name| name.starts_with(&text[start..])).collect();
            (start, fitting.into_iter().map(String::from).collect::<Vec<_>>())
        });
        attempts.find(|(_, names)| !names.is_empty()).unwrap_or_default()
    }
}
