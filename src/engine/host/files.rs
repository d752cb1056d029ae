//! Files and imports, unless the sandbox forbids them.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::rc::Rc;

use super::{Host, HostError};
use crate::source::{self, Cause, Decoded, MAX_SOURCE_BYTES, Origin, Source, describe_io_error};
use crate::value::Text;
use crate::value::budget::{self, Weight};

impl Host {
    /// The text of a file, decoded as sources are. A guessed encoding is warned of on standard error.
    pub fn read_file(&mut self, path: impl AsRef<Path>) -> Result<Text, HostError> {
        let text = self.decode_file("read", path.as_ref(), usize::MAX)?.into_text();
        budget::reserve::<u8>(text.len())?;
        Ok(text.into())
    }

    /// Loads a file to be imported.
    pub fn load_source(&mut self, path: impl AsRef<Path>) -> Result<Rc<Source>, HostError> {
        let path = path.as_ref();
        let decoded = self.decode_file("import", path, MAX_SOURCE_BYTES)?;
        Ok(Source::new(path.to_string_lossy(), Origin::Import(path.to_owned()), decoded.text))
    }

    fn decode_file(&mut self, action: &str, path: &Path, limit: usize) -> Result<Decoded, HostError> {
        self.permit(action, path.display())?;
        self.flush()?;
        let decoded = self.tape.play(|decoded: &Decoded| decoded.text.len(), || decode(path, limit))?;
        decoded.warning.iter().try_for_each(|warning| self.report(warning))?;
        Ok(decoded)
    }

    /// Replaces the file whole or not at all.
    pub fn write_file(&mut self, path: impl AsRef<Path>, text: &str) -> Result<(), HostError> {
        self.change("write", path.as_ref(), |path| source::replace_file(path, text.as_bytes()))
    }

    /// Adds to the end of a file, which is made if need be. A failure leaves its old content alone.
    pub fn append_file(&mut self, path: impl AsRef<Path>, text: &str) -> Result<(), HostError> {
        self.change("append to", path.as_ref(), |path| {
            File::options().append(true).create(true).open(path)?.write_all(text.as_bytes())
        })
    }

    /// Whether there is a file or a folder.
    pub fn exists(&self, path: impl AsRef<Path>) -> Result<bool, HostError> {
        self.permit("look for", path.as_ref().display())?;
        Ok(self.tape.observe(|| path.as_ref().exists()))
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
        let path = path.as_ref();
        self.permit("list", path.display())?;
        let list = || {
            let failed = |error| failure("list", path, &error);
            let (mut names, mut weight) = (Vec::new(), Weight::default());
            for entry in fs::read_dir(path).map_err(failed)? {
                budget::poll()?;
                let name = entry.map_err(failed)?.file_name().to_string_lossy().into_owned();
                weight.add(size_of::<String>() + name.len());
                names.push(name);
            }
            names.sort_unstable();
            Ok(names)
        };
        let names = self.tape.play(|names: &Vec<String>| names.iter().map(String::len).sum(), list)?;
        Ok(names.into_iter().map(Text::from).collect())
    }

    fn change(
        &mut self,
        action: &str,
        path: &Path,
        work: impl FnOnce(&Path) -> io::Result<()>,
    ) -> Result<(), HostError> {
        self.permit(action, path.display())?;
        // The path may be standard output under another name.
        self.flush()?;
        self.tape.play(|()| 0, || work(path).map_err(|error| failure(action, path, &error)))
    }
}

fn decode(path: &Path, limit: usize) -> Result<Decoded, HostError> {
    let affordable = limit.min(budget::left());
    let decoded = source::open(path, affordable)
        .and_then(|file| source::read_from(&path.to_string_lossy(), Stoppable(file), affordable));
    budget::poll()?;
    decoded.map_err(|error| match error.cause {
        Cause::Limit if affordable < limit => budget::out_of_memory().into(),
        _ => HostError::failed(error.message),
    })
}

fn failure(action: &str, path: &Path, error: &io::Error) -> HostError {
    HostError::failed(format!("cannot {action} {}: {}", path.display(), describe_io_error(error)))
}

/// A file that fails once the alarm has rung, since it may be endless.
struct Stoppable(File);

impl Read for Stoppable {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const STRIDE: usize = 1 << 20;
        budget::poll().map_err(|_| io::Error::other("stopped"))?;
        let stride = buffer.len().min(STRIDE);
        self.0.read(&mut buffer[..stride])
    }
}
