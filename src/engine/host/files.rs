//! Files and imports, unless the sandbox forbids them.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::storage::{Entry, Storage};
use super::streams::Stream;
use super::{HostError, HostIo, system_path, text_of_name};
use crate::source::{
    self, Cause, Decoded, Diagnostic, LineEnds, MAX_SOURCE_BYTES, Origin, Source, describe_io_error,
};
use crate::value::Text;
use crate::value::budget::{self, Weight};

impl HostIo {
    /// The text of a file, decoded as sources are. A guessed encoding is warned of on standard error.
    pub fn read_file(&mut self, path: impl AsRef<Path>) -> Result<Text, HostError> {
        let path = self.admit("read", path.as_ref())?;
        if self.tape.observe(|| self.storage.stream_named(&path)) == Some(Stream::Input) {
            return self.read_all();
        }
        let mut text = self.decode_file(&path, usize::MAX)?.text;
        LineEnds::default().unify(&mut text);
        budget::reserve::<u8>(text.len())?;
        Ok(text.into())
    }

    /// Loads a file that [`find_import`](Self::find_import) has found.
    pub fn load_source(&mut self, path: impl AsRef<Path>) -> Result<Rc<Source>, HostError> {
        let path = path.as_ref();
        self.permit_files("import", path.display())?;
        let decoded = self.decode_file(path, MAX_SOURCE_BYTES)?;
        Ok(Source::new(path.to_string_lossy(), Origin::Import(path.to_owned()), decoded.text))
    }

    fn decode_file(&mut self, path: &Path, limit: usize) -> Result<Decoded, HostError> {
        self.flush()?;
        let decoded = self.tape.play(
            |decoded: &Decoded| decoded.text.len(),
            || read_within_budget(&*self.storage, path, limit, source::read_from),
        )?;
        decoded.warning.iter().try_for_each(|warning| self.report(warning))?;
        Ok(decoded)
    }

    /// Replaces the content of a file, which is made if need be.
    pub fn write_file(&mut self, path: impl AsRef<Path>, text: &str) -> Result<(), HostError> {
        self.write_to("write", path.as_ref(), text, |storage, path| storage.replace(path, text.as_bytes()))
    }

    /// Adds to the end of a file, which is made if need be. A failure leaves its old content alone.
    pub fn append_file(&mut self, path: impl AsRef<Path>, text: &str) -> Result<(), HostError> {
        self.write_to("append to", path.as_ref(), text, |storage, path| append(storage, path, text))
    }

    /// A stream of the process gets the text in order with what is printed. Anything else is left to `write`.
    fn write_to(
        &mut self,
        action: &str,
        path: &Path,
        text: &str,
        write: impl FnOnce(&mut dyn Storage, &Path) -> io::Result<()>,
    ) -> Result<(), HostError> {
        match self.stream_at(action, path)? {
            Some(Stream::Output) => self.write_str(text).and_then(|()| self.flush()),
            Some(Stream::Error) => self.write_err(text),
            Some(Stream::Input | Stream::Other) => {
                self.change(action, path, |storage, path| append(storage, path, text))
            }
            None => self.change(action, path, write),
        }
    }

    /// The stream of the process that writing to a path would reach.
    pub(super) fn stream_at(&self, action: &str, path: &Path) -> Result<Option<Stream>, HostError> {
        let path = self.admit(action, path)?;
        Ok(self.tape.observe(|| {
            self.storage.stream_named(&path).or_else(|| self.storage.stream_redirected_to(&path))
        }))
    }

    /// Whether there is a file or a folder.
    pub fn exists(&self, path: impl AsRef<Path>) -> Result<bool, HostError> {
        let path = self.admit("look for", path.as_ref())?;
        Ok(self.tape.observe(|| self.storage.entry(&path).is_ok()))
    }

    /// The first of `candidates` that is there and is no folder, for the import of `name`.
    pub fn find_import<P: AsRef<Path>>(
        &self,
        name: &str,
        candidates: impl IntoIterator<Item = P>,
    ) -> Result<Option<P>, HostError> {
        self.permit_files("import", name)?;
        let is_file = |path: &P| {
            self.tape.observe(|| matches!(self.storage.entry(path.as_ref()), Ok(Entry::File { .. })))
        };
        Ok(candidates.into_iter().find(is_file))
    }

    /// The names in a folder, sorted.
    pub fn list_dir(&mut self, path: impl AsRef<Path>) -> Result<Vec<Text>, HostError> {
        let path = &*self.admit("list", path.as_ref())?;
        let list = || {
            let failed = |error| failure("list", path, &error);
            let (mut names, mut weight) = (Vec::new(), Weight::default());
            for name in self.storage.names(path).map_err(failed)? {
                budget::poll()?;
                let name = text_of_name(&name.map_err(failed)?);
                weight.add(size_of::<String>() + name.len());
                names.push(name);
            }
            names.sort_unstable();
            Ok(names)
        };
        let names = self.tape.play(|names: &Vec<String>| names.iter().map(String::len).sum(), list)?;
        Ok(names.into_iter().map(Text::from).collect())
    }

    pub(super) fn change(
        &mut self,
        action: &str,
        path: &Path,
        work: impl FnOnce(&mut dyn Storage, &Path) -> io::Result<()>,
    ) -> Result<(), HostError> {
        let path = &*self.admit(action, path)?;
        // The path may be the terminal, or a pipe to the same reader.
        self.flush()?;
        let refusal = |error: io::Error| match error.kind() {
            io::ErrorKind::OutOfMemory if let Err(abort) = budget::poll() => abort.into(),
            _ => failure(action, path, &error),
        };
        self.tape.play(|()| 0, || work(&mut *self.storage, path).map_err(refusal))
    }

    /// What is the same for all paths to one file.
    pub fn identity(&self, path: &Path) -> PathBuf {
        self.storage.identity(path)
    }

    /// The folder that really holds a file, if `path` is a link to it.
    pub fn real_folder(&self, path: &Path) -> Option<PathBuf> {
        self.storage.real_folder(path)
    }

    /// A file that is kept in memory. The sandbox has no say, since this is for the embedding program.
    pub fn file_in_memory(&self, path: &Path) -> Option<Box<dyn Read + '_>> {
        (!self.storage.is_outside()).then(|| self.storage.open(path, usize::MAX).ok())?
    }

    fn permit_files(&self, action: &str, object: impl fmt::Display) -> Result<(), HostError> {
        if self.storage.is_outside() { self.permit(action, object) } else { Ok(()) }
    }

    /// The system's path for one that a program has given, unless the sandbox forbids it. Every use of one starts here.
    pub(super) fn admit<'a>(&self, action: &str, path: &'a Path) -> Result<Cow<'a, Path>, HostError> {
        self.permit_files(action, path.display())?;
        system_path(path)
    }
}

pub(super) fn read_within_budget<'a, T>(
    storage: &'a (dyn Storage + 'a),
    path: &Path,
    limit: usize,
    read: impl FnOnce(&str, Stoppable<Box<dyn Read + 'a>>, usize) -> Result<T, Diagnostic>,
) -> Result<T, HostError> {
    let affordable = limit.min(budget::left());
    let content = storage
        .open(path, affordable)
        .and_then(|file| read(&path.to_string_lossy(), Stoppable(file), affordable));
    budget::poll()?;
    content.map_err(|error| match error.cause {
        Cause::Limit if affordable < limit => budget::out_of_memory().into(),
        _ => HostError::failed(error.message),
    })
}

/// Adds in the encoding that the file has.
fn append(storage: &mut dyn Storage, path: &Path, text: &str) -> io::Result<()> {
    // A device or a pipe has no size.
    let has_content = matches!(storage.entry(path), Ok(Entry::File { size: 1.. }));
    // A log may be closed to reading.
    let content = has_content.then(|| storage.open(path, usize::MAX).ok()).flatten();
    let encoded = content.map_or(Ok(None), |content| source::encode_addition(content, text))?;
    storage.append(path, encoded.as_deref().unwrap_or(text.as_bytes()))
}

pub(super) fn failure(action: &str, path: &Path, error: &io::Error) -> HostError {
    HostError::failed(format!("cannot {action} {}: {}", path.display(), describe_io_error(error)))
}

/// A file that fails once the alarm has rung, since it may be endless.
pub(super) struct Stoppable<R>(pub R);

impl<R: Read> Read for Stoppable<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const STRIDE: usize = 1 << 20;
        budget::poll().map_err(|_| io::Error::other("stopped"))?;
        let stride = buffer.len().min(STRIDE);
        self.0.read(&mut buffer[..stride])
    }
}
