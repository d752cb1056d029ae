//! Files and imports, unless the sandbox forbids them.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::rc::Rc;

use super::streams::{Stream, stream_named, stream_redirected_to};
use super::{Host, HostError, system_path, text_of_name};
use crate::source::{
    self, Cause, Decoded, Diagnostic, LineEnds, MAX_SOURCE_BYTES, Origin, Source, describe_io_error,
};
use crate::value::Text;
use crate::value::budget::{self, Weight};

impl Host {
    /// The text of a file, decoded as sources are. A guessed encoding is warned of on standard error.
    pub fn read_file(&mut self, path: impl AsRef<Path>) -> Result<Text, HostError> {
        let path = self.admit("read", path.as_ref())?;
        if self.tape.observe(|| stream_named(&path)) == Some(Stream::Input) {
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
        self.permit("import", path.display())?;
        let decoded = self.decode_file(path, MAX_SOURCE_BYTES)?;
        Ok(Source::new(path.to_string_lossy(), Origin::Import(path.to_owned()), decoded.text))
    }

    fn decode_file(&mut self, path: &Path, limit: usize) -> Result<Decoded, HostError> {
        self.flush()?;
        let decoded = self.tape.play(
            |decoded: &Decoded| decoded.text.len(),
            || read_within_budget(path, limit, source::read_from),
        )?;
        decoded.warning.iter().try_for_each(|warning| self.report(warning))?;
        Ok(decoded)
    }

    /// Replaces the content of a file, which is made if need be.
    pub fn write_file(&mut self, path: impl AsRef<Path>, text: &str) -> Result<(), HostError> {
        self.write_to("write", path.as_ref(), text, |path| source::replace_file(path, text.as_bytes()))
    }

    /// Adds to the end of a file, which is made if need be. A failure leaves its old content alone.
    pub fn append_file(&mut self, path: impl AsRef<Path>, text: &str) -> Result<(), HostError> {
        self.write_to("append to", path.as_ref(), text, |path| append(path, text))
    }

    /// A stream of the process gets the text in order with what is printed. Anything else is left to `write`.
    fn write_to(
        &mut self,
        action: &str,
        path: &Path,
        text: &str,
        write: impl FnOnce(&Path) -> io::Result<()>,
    ) -> Result<(), HostError> {
        match self.stream_at(action, path)? {
            Some(Stream::Output) => self.write_str(text).and_then(|()| self.flush()),
            Some(Stream::Error) => self.write_err(text),
            Some(Stream::Input | Stream::Other) => self.change(action, path, |path| append(path, text)),
            None => self.change(action, path, write),
        }
    }

    /// The stream of the process that writing to a path would reach.
    pub(super) fn stream_at(&self, action: &str, path: &Path) -> Result<Option<Stream>, HostError> {
        let path = self.admit(action, path)?;
        Ok(self.tape.observe(|| stream_named(&path).or_else(|| stream_redirected_to(&path))))
    }

    /// Whether there is a file or a folder.
    pub fn exists(&self, path: impl AsRef<Path>) -> Result<bool, HostError> {
        let path = self.admit("look for", path.as_ref())?;
        Ok(self.tape.observe(|| path.exists()))
    }

    /// The first of `candidates` that is there and is no folder, for the import of `name`.
    pub fn find_import<P: AsRef<Path>>(
        &self,
        name: &str,
        candidates: impl IntoIterator<Item = P>,
    ) -> Result<Option<P>, HostError> {
        self.permit("import", name)?;
        let is_file = |path: &P| self.tape.observe(|| fs::metadata(path).is_ok_and(|found| !found.is_dir()));
        Ok(candidates.into_iter().find(is_file))
    }

    /// The names in a folder, sorted.
    pub fn list_dir(&mut self, path: impl AsRef<Path>) -> Result<Vec<Text>, HostError> {
        let path = &*self.admit("list", path.as_ref())?;
        let list = || {
            let failed = |error| failure("list", path, &error);
            let (mut names, mut weight) = (Vec::new(), Weight::default());
            for entry in fs::read_dir(path).map_err(failed)? {
                budget::poll()?;
                let name = text_of_name(&entry.map_err(failed)?.file_name());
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
        work: impl FnOnce(&Path) -> io::Result<()>,
    ) -> Result<(), HostError> {
        let path = &*self.admit(action, path)?;
        // The path may be the terminal, or a pipe to the same reader.
        self.flush()?;
        self.tape.play(|()| 0, || work(path).map_err(|error| failure(action, path, &error)))
    }

    /// The system's path for one that a program has given, unless the sandbox forbids it. Every use of one starts here.
    pub(super) fn admit<'a>(&self, action: &str, path: &'a Path) -> Result<Cow<'a, Path>, HostError> {
        self.permit(action, path.display())?;
        system_path(path)
    }
}

pub(super) fn read_within_budget<T>(
    path: &Path,
    limit: usize,
    read: impl FnOnce(&str, Stoppable, usize) -> Result<T, Diagnostic>,
) -> Result<T, HostError> {
    let affordable = limit.min(budget::left());
    let content = source::open(path, affordable)
        .and_then(|file| read(&path.to_string_lossy(), Stoppable(file), affordable));
    budget::poll()?;
    content.map_err(|error| match error.cause {
        Cause::Limit if affordable < limit => budget::out_of_memory().into(),
        _ => HostError::failed(error.message),
    })
}

/// Adds in the encoding that the file has.
fn append(path: &Path, text: &str) -> io::Result<()> {
    let mut file = File::options().append(true).create(true).open(path)?;
    let has_content = file.metadata().is_ok_and(|found| found.is_file() && found.len() > 0);
    // A log may be closed to reading.
    let content = has_content.then(|| File::open(path).ok()).flatten();
    let encoded = content.map_or(Ok(None), |content| source::encode_addition(content, text))?;
    file.write_all(encoded.as_deref().unwrap_or(text.as_bytes()))
}

pub(super) fn failure(action: &str, path: &Path, error: &io::Error) -> HostError {
    HostError::failed(format!("cannot {action} {}: {}", path.display(), describe_io_error(error)))
}

/// A file that fails once the alarm has rung, since it may be endless.
pub(super) struct Stoppable(pub File);

impl Read for Stoppable {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const STRIDE: usize = 1 << 20;
        budget::poll().map_err(|_| io::Error::other("stopped"))?;
        let stride = buffer.len().min(STRIDE);
        self.0.read(&mut buffer[..stride])
    }
}
