//! Files and imports, unless the sandbox forbids them.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::rc::Rc;

use super::{Host, HostError};
use crate::source::{self, Cause, Decoded, MAX_SOURCE_BYTES, Origin, Source, describe_io_error};
use crate::value::{Text, budget};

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
        let affordable = limit.min(budget::left());
        let decoded = source::open(path, affordable)
            .and_then(|file| source::read_from(&path.to_string_lossy(), Stoppable(file), affordable));
        budget::poll()?;
        match decoded {
            Ok(decoded) => {
                decoded.warning.iter().try_for_each(|warning| self.report(warning))?;
                Ok(decoded)
            }
            Err(error) if error.cause == Cause::Limit && affordable < limit => {
                Err(budget::out_of_memory().into())
            }
            Err(error) => Err(HostError::failed(error.message)),
        }
    }

    /// Replaces the file whole or not at all.
    pub fn write_file(&mut self, path: impl AsRef<Path>, text: &str) -> Result<(), HostError> {
        self.with_path("write", path.as_ref(), |path| source::replace_file(path, text.as_bytes()))
    }

    /// Adds to the end of a file, which is made if need be. A failure leaves its old content alone.
    pub fn append_file(&mut self, path: impl AsRef<Path>, text: &str) -> Result<(), HostError> {
        self.with_path("append to", path.as_ref(), |path| {
            File::options().append(true).create(true).open(path)?.write_all(text.as_bytes())
        })
    }

    /// Whether there is a file or a folder.
    pub fn exists(&self, path: impl AsRef<Path>) -> Result<bool, HostError> {
        self.permit("look for", path.as_ref().display())?;
        Ok(path.as_ref().exists())
    }

    /// The first of `candidates` that is there and is no folder, for the import of `name`.
    pub fn find_import<P: AsRef<Path>>(
        &self,
        name: &str,
        candidates: impl IntoIterator<Item = P>,
    ) -> Result<Option<P>, HostError> {
        self.permit("import", name)?;
        Ok(candidates.into_iter().find(|path| fs::metadata(path).is_ok_and(|found| !found.is_dir())))
    }

    /// The names in a folder, sorted.
    pub fn list_dir(&mut self, path: impl AsRef<Path>) -> Result<Vec<Text>, HostError> {
        let names = self.with_path("list", path.as_ref(), |path| {
            let entries = fs::read_dir(path)?.take_while(|_| budget::poll().is_ok());
            entries.map(|entry| Ok(Text::from(&*entry?.file_name().to_string_lossy()))).collect()
        });
        budget::poll()?;
        let mut names: Vec<Text> = names?;
        names.sort_unstable_by(|left, right| left.as_str().cmp(right));
        Ok(names)
    }

    fn with_path<T>(
        &mut self,
        action: &str,
        path: &Path,
        work: impl FnOnce(&Path) -> io::Result<T>,
    ) -> Result<T, HostError> {
        self.permit(action, path.display())?;
        // The path may be standard output under another name.
        self.flush()?;
        work(path).map_err(|error| {
            HostError::failed(format!("cannot {action} {}: {}", path.display(), describe_io_error(&error)))
        })
    }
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
