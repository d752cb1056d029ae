//! Takes note of one declaration, and refuses the definitions that a run would refuse.

use super::finding::{Finding, name_within};
use super::names::{Declaration, Declared, Definition, Meaning};
use super::order::Item;
use super::survey::{Survey, literal_name};
use crate::engine::Fault;
use crate::lang::listack::vocabulary::VOCABULARY;
use crate::lang::listack::{advice, check_extension, name_in, types, wrong_arity};
use crate::source::{Diagnostic, Severity, Span};
use crate::value::{Kinds, Symbol, Word};

impl Survey<'_> {
    /// `arguments` are those of the declaring word that are literals. Gives `None` if that is too few to go by.
    pub fn declare(&mut self, word: &Word, arguments: &[Item]) -> Option<()> {
        let (name, what) = match (word.name(), arguments) {
            ("init", [.., name]) => (name, Declared::Local),
            ("create_global", [name]) => (name, Declared::Global),
            ("def_sugar", [name]) => (name, Declared::Sugar),
            ("create_type", [name, members]) => {
                (name, Declared::Type(self.kinds_in(members)?.into_iter().fold(Kinds::NONE, Kinds::or)))
            }
            ("def" | "def_immediate", [name, types, body]) => {
                let is_otherwise =
                    matches!(&types.value().as_list()?[..], [only] if name_in(only) == "Otherwise");
                let definition = Definition {
                    takes: if is_otherwise { None } else { Some(self.kinds_in(types)?) },
                    signature: self.span(types)?,
                    body: body.slot(&self.program.reading),
                    is_immediate: word.name() == "def_immediate",
                };
                (name, Declared::Word(definition))
            }
            _ => return None,
        };
        let (span, written) = (self.span(name)?, word.span()?.bytes());
        let places = arguments.iter().filter_map(|argument| Some(self.span(argument)?.bytes()));
        let extent = places.fold(written, |all, one| all.start.min(one.start)..all.end.max(one.end));
        let declaration = Declaration {
            name: self.symbol(&literal_name(name.value())?),
            what,
            extent: span.source.span(extent),
            span,
            namespace: self.namespace.clone().filter(|_| self.is_top_level),
        };
        match declaration.definition().and_then(|definition| self.objection(&declaration, definition)) {
            Some(objection) => self.report(objection.into()),
            None => self.record(declaration),
        }
        Some(())
    }

    pub fn free(&mut self, name: &str) {
        let symbol = self.symbol(name);
        let row = self.program.names.of_mut(&symbol);
        row.is_freed = true;
        if let Some(builtin) = VOCABULARY.find(name) {
            row.meaning = row.meaning.or(Meaning::of(builtin));
            row.builtin = Some(builtin);
        }
    }

    fn span(&self, item: &Item) -> Option<Span> {
        item.span(&self.program.reading).cloned()
    }

    /// What is in a block may never run, so it is only warned of.
    fn report(&mut self, mut finding: Finding) {
        if !self.is_top_level {
            finding.diagnostic.severity = Severity::Warning;
        }
        self.findings.push(finding);
    }

    fn kinds_in(&mut self, types: &Item) -> Option<Vec<Kinds>> {
        Item::all(types.value().as_list()?).map(|item| self.kinds_named(&item)).collect()
    }

    fn kinds_named(&mut self, item: &Item) -> Option<Kinds> {
        let name = self.symbol(&literal_name(item.value())?);
        let created =
            self.program.names.declarations_of(&name).filter_map(|(_, declared)| match declared.what {
                Declared::Type(kinds) => Some(kinds),
                _ => None,
            });
        let kinds = created.reduce(Kinds::or).or_else(|| types::named(name.as_str()));
        // A block may run after a declaration that is written below it.
        if kinds.is_none() && self.is_top_level && !self.program.names.is_open && name.as_str() != "Otherwise"
        {
            let span = self.span(item)?;
            let error = Diagnostic::error(format!("unknown type `{}`", name.as_str())).at(span.clone());
            self.report(match advice::other_type(name.as_str(), []) {
                Some(near) => Finding::suggesting(error, &near, name_within(&span, name.as_str())),
                None => error.into(),
            });
        }
        Some(kinds.unwrap_or(Kinds::ANY))
    }

    fn objection(&self, declaration: &Declaration, definition: &Definition) -> Option<Diagnostic> {
        let name = declaration.name.as_str();
        let error = |fault: Fault| fault.diagnostic.at(definition.signature.clone());
        if let Some(core) = VOCABULARY.find(name).filter(|builtin| !builtin.is_library) {
            return check_extension(core, definition.takes.as_deref()).err().map(error);
        }
        let row = self.program.names.of(&declaration.name);
        let takes = definition.takes.as_ref()?;
        if row.is_freed || self.frees_anything || declaration.namespace.is_none() {
            return None;
        }
        self.program.names.declarations_of(&declaration.name).find_map(|(_, earlier)| {
            let theirs = earlier.definition()?.takes.as_ref()?;
            (earlier.shares_namespace_with(declaration) && theirs.len() != takes.len()).then(|| {
                error(wrong_arity(name, Some(theirs.len()), Some(takes.len())))
                    .note(format!("the arity is set by the variant at {}", earlier.span))
            })
        })
    }

    fn record(&mut self, declaration: Declaration) {
        let meaning = match &declaration.what {
            Declared::Word(Definition { takes, is_immediate, .. }) => {
                let arity = match (takes, self.program.names.of(&declaration.name).meaning) {
                    (Some(takes), _) => takes.len(),
                    (None, Meaning::Word { arity, .. }) => arity,
                    (None, _) => 1,
                };
                Meaning::word(arity, *is_immediate)
            }
            Declared::Local | Declared::Global => Meaning::Variable,
            Declared::Type(_) => Meaning::Type,
            Declared::Sugar => Meaning::Sugar,
        };
        let is_lasting =
            self.is_top_level && (self.open_scopes == 0 || !matches!(declaration.what, Declared::Local));
        let is_first = self.has_no_fixed_meaning(&declaration.name);
        let names = &mut self.program.names;
        let index = names.declarations.len();
        let row = names.of_mut(&declaration.name);
        row.declarations.push(index);
        row.is_variable |= meaning == Meaning::Variable;
        row.is_global |= matches!(declaration.what, Declared::Global);
        if matches!(declaration.name.as_str().as_bytes(), [letter] if letter.is_ascii_alphabetic()) {
            if declaration.definition().is_some() {
                let message = format!("the variable `{}` will hide this word", declaration.name.as_str());
                let note = "every single letter is a variable, and variables are looked up first";
                self.findings
                    .push(Diagnostic::warning(message).at(declaration.span.clone()).note(note).into());
            }
        } else if row.meaning != meaning && is_lasting && is_first && !row.is_mentioned {
            // No code has seen the old meaning, so the name has only ever had the new one.
            row.meaning = meaning;
            row.builtin = None;
        } else {
            row.meaning = row.meaning.or(meaning);
        }
        self.program.names.declarations.push(declaration);
    }

    /// An `Otherwise` variant takes the arity of those that follow it.
    fn has_no_fixed_meaning(&self, name: &Symbol) -> bool {
        let mut earlier = self.program.names.declarations_of(name).map(|(_, earlier)| earlier.definition());
        earlier.all(|definition| matches!(definition, Some(Definition { takes: None, .. })))
    }
}
