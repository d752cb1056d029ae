//! The checker: finds the mistakes of a program without running it, and says nothing where it cannot be sure.
//!
//! A Listack program gets three passes: [`survey`] finds what it declares, [`flow`] follows its stack and variables,
//! and [`unknown`] finds the names that nothing declares. Each is linear in the size of the program. On its way the
//! second gathers the evidence for [`mistakes`], the warnings about code that runs but does not do what it seems to.

mod access;
mod call;
mod control;
mod declare;
mod effects;
mod evidence;
mod facts;
mod finding;
mod flow;
mod graph;
mod imports;
mod letters;
mod line_ends;
mod mistakes;
mod names;
mod order;
mod postfix;
mod results;
mod slot;
mod stacky;
mod state;
mod summary;
mod survey;
mod unknown;
mod variables;

use std::rc::Rc;

use facts::Facts;
pub use finding::{Edit, Finding, Fix, name_within, text_at};
use flow::Flow;
pub use imports::{Imports, Loader, load_from_disk};
pub use letters::Letter;
pub use line_ends::Stack;
pub use names::{Declaration, Declared, Definition, Meaning};
use state::Effect;
use survey::Program;

use crate::api::Language;
use crate::lang::listack::types::signature;
use crate::source::{Diagnostic, Severity, Source, Span};
use crate::value::{Kinds, Reading};

/// The findings for a program in any language.
pub fn check(language: Language, source: &Rc<Source>, loader: Loader) -> Vec<Diagnostic> {
    match language {
        Language::Listack => {
            Analysis::of(source, loader).map_or_else(|error| vec![error], Analysis::into_diagnostics)
        }
        Language::Stacky | Language::Stacky03 => stacky::check(source, loader),
        _ => language.front_end().read(&mut Reading::default(), source).err().into_iter().collect(),
    }
}

/// All that the checker has learnt of a Listack program.
pub struct Analysis {
    /// File by file, in the order of the text.
    pub findings: Vec<Finding>,
    program: Program,
    facts: Facts,
}

impl Analysis {
    /// Fails with the syntax error of `source` itself.
    pub fn of(source: &Rc<Source>, loader: Loader) -> Result<Self, Diagnostic> {
        let (program, mut findings) = survey::survey(source, loader)?;
        let mut flow = Flow::new(&program);
        flow.run_main_program();
        for index in 0..program.names.declarations.len() {
            flow.effect_of_definition(index);
        }
        flow.report_unknown_words();
        let facts = flow.finish(&mut findings);
        // A block that is gone through twice is reported on twice. The graver finding is kept.
        let key = |Finding { diagnostic, .. }: &Finding| {
            let place = diagnostic.span.as_ref();
            let place = place.map(|span| {
                (!Rc::ptr_eq(&span.source, source), span.source.name.clone(), span.bytes().start)
            });
            (place, diagnostic.message.clone())
        };
        findings
            .sort_by_cached_key(|finding| (key(finding), finding.diagnostic.severity == Severity::Warning));
        findings.dedup_by(|later, earlier| key(later) == key(earlier));
        Ok(Self { findings, program, facts })
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.findings.into_iter().map(|finding| finding.diagnostic).collect()
    }

    /// Those of imported files too, in the order in which they were met.
    pub fn declarations(&self) -> &[Declaration] {
        &self.program.names.declarations
    }

    /// The main file first, and then the others in the order in which they are imported.
    pub fn sources(&self) -> impl Iterator<Item = &Rc<Source>> {
        self.program.files.iter().map(|file| &file.source)
    }

    /// The names that stand in Strings, as in `"total" get` or `"{total}" fill`, other than in declarations.
    pub fn quoted_names(&self) -> &[Span] {
        &self.facts.quoted_names
    }

    /// Whether a word hands a value to another through this letter.
    pub fn is_shared(&self, letter: Letter) -> bool {
        self.facts.shared_letters.has(letter)
    }

    /// Whether the name may also run a built-in word.
    pub fn reaches_builtin(&self, name: &str) -> bool {
        self.program.reading.find(name).is_some_and(|name| self.program.names.of(&name).builtin.is_some())
    }

    /// Each imported file, after the name in the `import` that first reads it.
    pub fn imports(&self) -> impl Iterator<Item = (&Span, &Rc<Source>)> {
        self.program.files.iter().filter_map(|file| Some((file.imported_at.as_ref()?, &file.source)))
    }

    /// For the main file, in no order: the offset at which the code of a line ends, and the stack there.
    pub fn line_ends(&self) -> impl Iterator<Item = (usize, &Stack)> {
        self.facts.line_ends.of(&self.program.files[0].source)
    }

    /// The inferred effect of the definition at this index of [`declarations`](Self::declarations).
    pub fn effect(&self, index: usize) -> Option<String> {
        match (&self.facts.definitions.get(&index)?.effect, &self.declarations()[index].definition()?.takes) {
            (Effect::Known { takes, gives, .. }, declared) => {
                let declared = declared.as_deref().unwrap_or_default();
                let taken = [&vec![Kinds::ANY; takes - declared.len()], declared].concat();
                Some(format!("{} -> {}", signature(&taken), signature(gives)))
            }
            (Effect::NeverReturns, _) => Some("never returns".into()),
            (Effect::Unknown, _) => None,
        }
    }
}
