//! The checker: finds the mistakes of a program without running it, and says nothing where it cannot be sure.
//!
//! A Listack program gets three passes: [`survey`] finds what it declares, [`flow`] follows its stack, and
//! [`unknown`] finds the names that nothing declares. Each is linear in the size of the program.

mod call;
mod control;
mod declare;
mod flow;
mod names;
mod order;
mod postfix;
mod stacky;
mod state;
mod survey;
mod unknown;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use flow::{End, Facts, Flow};
pub use names::{Declaration, Declared, Meaning};
use state::{Base, Effect, State};
use survey::Program;

use crate::api::Language;
use crate::engine::host::Host;
use crate::engine::{self, Reason};
use crate::lang::listack::types::signature;
use crate::source::{self, Diagnostic, MAX_SOURCE_BYTES, Origin, Severity, Source, Span};
use crate::value::{Kinds, Reading};

/// Gives the text of an imported file. An editor has its own, for files that are not saved.
pub type Loader<'a> = &'a dyn Fn(&Path) -> Result<Rc<Source>, Diagnostic>;

pub fn load_from_disk(path: &Path) -> Result<Rc<Source>, Diagnostic> {
    Ok(source::load(path, Origin::Import(path.to_owned()), MAX_SOURCE_BYTES)?.source)
}

fn host_with_files() -> Host {
    let mut host = Host::default();
    host.sandboxed = false;
    host
}

/// What a language's search for an import has found, or why it has found nothing.
fn located(search: engine::Flow<PathBuf>) -> Result<PathBuf, Diagnostic> {
    search.map_err(|stop| match stop.into_reason() {
        Reason::Fault(fault) => fault.diagnostic,
        _ => Diagnostic::error("the search for this file was stopped"),
    })
}

/// The findings for a program in any language.
pub fn check(language: Language, source: &Rc<Source>, loader: Loader) -> Vec<Diagnostic> {
    match language {
        Language::Listack => {
            Analysis::of(source, loader).map_or_else(|error| vec![error], |analysis| analysis.findings)
        }
        Language::Stacky | Language::Stacky03 => stacky::check(source, loader),
        _ => language.front_end().read(&mut Reading::default(), source).err().into_iter().collect(),
    }
}

fn did_you_mean(name: &str) -> String {
    format!("did you mean `{name}`?")
}

/// All that the checker has learnt of a Listack program.
pub struct Analysis {
    /// File by file, in the order of the text.
    pub findings: Vec<Diagnostic>,
    program: Program,
    facts: Facts,
}

impl Analysis {
    /// Fails with the syntax error of `source` itself.
    pub fn of(source: &Rc<Source>, loader: Loader) -> Result<Self, Diagnostic> {
        let (program, mut findings) = survey::survey(source, loader)?;
        let mut flow = Flow::new(&program);
        flow.run(&program.files[0].code, &mut State::on(Base::Nothing), End::Sealed);
        for index in 0..program.names.declarations.len() {
            flow.effect_of_definition(index);
        }
        flow.report_unknown_words();
        let Flow { facts, context, findings: of_definitions, .. } = flow;
        findings.extend(context.findings.into_iter().chain(of_definitions));
        // A block that is gone through twice is reported on twice. The graver finding is kept.
        let place = |finding: &Diagnostic| {
            let span = finding.span.as_ref();
            span.map(|span| (!Rc::ptr_eq(&span.source, source), span.source.name.clone(), span.bytes().start))
        };
        findings.sort_by_cached_key(|finding| {
            (place(finding), finding.message.clone(), finding.severity == Severity::Warning)
        });
        findings
            .dedup_by(|later, earlier| later.message == earlier.message && place(later) == place(earlier));
        Ok(Self { findings, program, facts })
    }

    /// Those of imported files too, in the order in which they were met.
    pub fn declarations(&self) -> &[Declaration] {
        &self.program.names.declarations
    }

    /// Each imported file, after the name in the `import` that first reads it.
    pub fn imports(&self) -> impl Iterator<Item = (&Span, &Rc<Source>)> {
        self.program.files.iter().filter_map(|file| Some((file.imported_at.as_ref()?, &file.source)))
    }

    /// The inferred effect of the definition at this index of [`declarations`](Self::declarations).
    pub fn effect(&self, index: usize) -> Option<String> {
        match (self.facts.effects.get(&index)?, &self.declarations()[index].definition()?.takes) {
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
