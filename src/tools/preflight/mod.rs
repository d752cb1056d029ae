//! The checker, for an embedding program: [`Interpreter::check`].
//!
//! The checker knows only source text. So it is given a [header](header) that declares what the interpreter has, and
//! then imports the script.

mod header;
mod warning;

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use crate::api::session::Ending;
use crate::api::{Error, ErrorKind, Interpreter, Language, Registry};
use crate::engine::host::{HostIo, MemoryFiles};
use crate::engine::{Fault, Flow, Machine, thread_stack};
use crate::source::{Cause, Diagnostic, Origin, Severity, Source};
use crate::tools::check::{self, Analysis, Imports};
use crate::value::Reading;
use crate::value::budget::{self, Weight};
pub use warning::Warning;

/// The name under which the header imports the script, which puts its words in the namespace that they will have.
const SCRIPT: &str = "<script>/default.ls";
/// What the checker may take of the thread's stack, on the most deeply nested script that it looks into.
const STACK_BYTES: usize = 320 << 10;

impl Interpreter {
    /// Looks for mistakes in code, as `listack check` does, and runs none of it. It needs the feature `tools`.
    ///
    /// It knows the interpreter's words, with their signatures, and its variables and files. It takes it that the host
    /// may call any word that the code defines. If it finds mistakes, it fails with [all](Error::all) of them, as
    /// [`ErrorKind::Syntax`]; otherwise it gives its warnings. In the other languages it checks only the syntax.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// listack.register("price", |item: String| item.len())?;
    /// assert!(listack.check(r#""tea" price + 1"#)?.is_empty());
    /// assert_eq!(listack.check("7 price").unwrap_err().message(), "no variant of `price` takes [Int]");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn check(&mut self, code: &str) -> Result<Vec<Warning>, Error> {
        let (script, language) = (Source::new("<code>", Origin::Text, code), self.session.machine().language);
        let mut outcome = Ok(Vec::new());
        let ending = self.session.limited(|machine| {
            let _text = Weight::new(code.len());
            outcome = match language.read(&mut Reading::default(), &script).map(drop) {
                Ok(()) => Ok(findings(machine, &self.registry, &script)?),
                Err(mistake) => Err(mistake),
            };
            // What the alarm has cut short has found nothing.
            Ok(machine.alarm.check()?)
        });
        let findings = match (ending, outcome) {
            (Ending::Finished, Ok(findings)) => findings,
            (Ending::Finished, Err(mistake)) => {
                return Err(self.error(Ending::unreadable(ErrorKind::Syntax, mistake)));
            }
            (ending, _) => return Err(self.error(ending)),
        };
        let of_severity = |severity| {
            let found = findings.iter().filter(|finding| finding.severity == severity);
            Error::each(found.map(|finding| (ErrorKind::Syntax, finding)), language)
        };
        let mistakes = of_severity(Severity::Error);
        match (mistakes.first().cloned(), mistakes.len()) {
            (Some(first), count) => Err(first.among(mistakes, count as u64)),
            (None, _) => Ok(of_severity(Severity::Warning).into_iter().map(Warning).collect()),
        }
    }
}

fn findings(machine: &Machine, registry: &Registry, script: &Rc<Source>) -> Flow<Vec<Diagnostic>> {
    let language = Language::ALL.into_iter().find(|each| each.name() == machine.language.name());
    let files = |script| Files { host: &machine.host, script: Cell::new(script) };
    if let Some(other) = language.filter(|language| *language != Language::Listack) {
        return Ok(check::check(other, script, &files(None)));
    } else if !thread_stack::has_room(STACK_BYTES) {
        let error = Diagnostic::error("this thread's stack is too small for the checker");
        return Err(Fault::from(error.because(Cause::Limit)).into());
    }
    let mut text = header::declarations(machine, registry) + &format!("import: \"{SCRIPT}\"\n");
    let analyse = |text: &str| {
        let header = Source::new("<host>", Origin::System, text);
        Analysis::of(&header, &files(Some(script.clone())))
    };
    let mut analysis = analyse(&text)?;
    // An unknown name in a word that nothing calls is only warned of, but the host may call any.
    if analysis.findings.iter().any(|finding| finding.diagnostic.severity == Severity::Warning) {
        let own = analysis.declarations().iter().filter(|it| Rc::ptr_eq(&it.span.source, script));
        text.extend(own.filter(|it| it.definition().is_some()).map(|it| header::call(it.name.as_str())));
        analysis = analyse(&text)?;
    }
    let mut findings = analysis.into_diagnostics();
    findings.retain(|finding| finding.span.as_ref().is_none_or(|span| span.source.origin != Origin::System));
    findings.iter_mut().for_each(|finding| add_documentation(finding, machine, registry));
    Ok(findings)
}

/// Adds the documentation of the registered word that a finding points at.
fn add_documentation(finding: &mut Diagnostic, machine: &Machine, registry: &Registry) {
    let written = finding.span.as_ref().map_or("", check::text_at);
    let name = written.strip_prefix('.').or(written.strip_suffix(':')).unwrap_or(written);
    let documented =
        registry.variants(name, machine.language).into_iter().filter(|word| !word.doc.is_empty());
    finding.notes.extend(documented.map(|word| format!("`{name}` {}: {}", word.signature, word.doc)));
}

/// First the script, and from then on the files that the interpreter could import.
struct Files<'a> {
    host: &'a HostIo,
    script: Cell<Option<Rc<Source>>>,
}

impl Imports for Files<'_> {
    fn host(&self) -> HostIo {
        let script = self.script.take();
        let mut host = self.host.with_same_files();
        if script.is_some() {
            host.replace_disk(MemoryFiles::from_iter([(PathBuf::from(SCRIPT), Arc::default())]));
        }
        self.script.set(script);
        host
    }

    fn load(&self, path: &Path) -> Result<Rc<Source>, Diagnostic> {
        let load = || budget::poll().map_err(Into::into).and_then(|()| self.host().load_source(path));
        self.script.take().map_or_else(|| load().map_err(|error| Diagnostic::error(error.to_string())), Ok)
    }
}
