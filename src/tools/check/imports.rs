//! How the checker comes by the files that a program imports.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::engine::host::HostIo;
use crate::engine::{self, Reason};
use crate::source::{self, Diagnostic, MAX_SOURCE_BYTES, Origin, Source};

pub type Loader<'a> = &'a dyn Imports;

/// Where imported files come from. An editor has its own, for files that are not saved.
pub trait Imports {
    fn load(&self, path: &Path) -> Result<Rc<Source>, Diagnostic>;

    /// A host that has the files among which an import is searched for.
    fn host(&self) -> HostIo {
        let mut host = HostIo::default();
        host.sandboxed = false;
        host
    }
}

impl<F: Fn(&Path) -> Result<Rc<Source>, Diagnostic>> Imports for F {
    fn load(&self, path: &Path) -> Result<Rc<Source>, Diagnostic> {
        self(path)
    }
}

pub fn load_from_disk(path: &Path) -> Result<Rc<Source>, Diagnostic> {
    Ok(source::load(path, Origin::Import(path.to_owned()), MAX_SOURCE_BYTES)?.source)
}

/// What a language's search for an import has found, or why it has found nothing.
pub fn located(search: engine::Flow<PathBuf>) -> Result<PathBuf, Diagnostic> {
    search.map_err(|stop| match stop.into_reason() {
        Reason::Fault(fault) => fault.diagnostic,
        _ => Diagnostic::error("the search for this file was stopped"),
    })
}
