//! Files as exact bytes, and changes to folders. One that fails leaves everything as it was.

use std::io::{self, ErrorKind};
use std::path::Path;

use super::files::{failure, read_within_budget};
use super::storage::{Entry, Storage, folder_of};
use super::{HostError, HostIo};
use crate::source::{self, describe_io_error};
use crate::value::budget;

impl HostIo {
    pub fn read_bytes(&mut self, path: &str) -> Result<Vec<u8>, HostError> {
        let path = self.admit("read", path.as_ref())?;
        self.flush()?;
        self.tape.play(Vec::len, || read_within_budget(&*self.storage, &path, usize::MAX, source::read_bytes))
    }

    /// As [`write_file`](Self::write_file).
    pub fn write_bytes(&mut self, path: &str, bytes: &[u8]) -> Result<(), HostError> {
        match (self.stream_at("write", path.as_ref())?, str::from_utf8(bytes)) {
            (None, _) => self.change("write", path.as_ref(), |storage, path| storage.replace(path, bytes)),
            (Some(_), Ok(text)) => self.write_file(path, text),
            // The host's own streams take only text, so these go past them once they are flushed.
            (Some(_), Err(_)) => {
                self.change("write", path.as_ref(), |storage, path| storage.append(path, bytes))
            }
        }
    }

    pub fn copy_file(&mut self, from: &str, to: &str) -> Result<(), HostError> {
        self.transfer("copy", from, to, |storage, from, to| storage.copy(from, to))
    }

    pub fn rename_file(&mut self, from: &str, to: &str) -> Result<(), HostError> {
        self.transfer("rename", from, to, |storage, from, to| storage.rename(from, to))
    }

    /// Does `work` if there is something at `from`, and nothing at `to`, not even a broken link.
    fn transfer(
        &mut self,
        action: &str,
        from: &str,
        to: &str,
        work: impl FnOnce(&mut dyn Storage, &Path, &Path) -> io::Result<()>,
    ) -> Result<(), HostError> {
        let (from, to) = (self.admit(action, from.as_ref())?, self.admit(action, to.as_ref())?);
        self.flush()?;
        let storage = &mut *self.storage;
        let attempt = || {
            storage.occupied(&from)?;
            let folder = folder_of(&to);
            match (storage.occupied(&to), storage.entry(folder).ok() == Some(Entry::Folder)) {
                (Ok(_), _) => Err(io::Error::other(format!("{} exists already", to.display()))),
                (_, false) => Err(io::Error::other(format!("there is no folder {}", folder.display()))),
                _ => work(storage, &from, &to),
            }
        };
        self.tape.play(
            |()| 0,
            || {
                attempt().or_else(|error| {
                    budget::poll()?;
                    let (from, to, cause) = (from.display(), to.display(), describe_io_error(&error));
                    Err(HostError::failed(format!("cannot {action} {from} to {to}: {cause}")))
                })
            },
        )
    }

    /// Deletes a file, a link or an empty folder.
    pub fn delete_file(&mut self, path: &str) -> Result<(), HostError> {
        self.change("delete", path.as_ref(), |storage, path| storage.delete(path))
    }

    /// Makes a folder and those above it, unless they are there.
    pub fn make_dir(&mut self, path: &str) -> Result<(), HostError> {
        self.change("make the folder", path.as_ref(), |storage, path| match path.as_os_str().is_empty() {
            true => Err(io::Error::other("the path is empty")),
            false => storage.make_folders(path),
        })
    }

    pub fn is_dir(&self, path: &str) -> Result<bool, HostError> {
        let path = self.admit("look for", path.as_ref())?;
        Ok(self.tape.observe(|| self.storage.entry(&path).ok() == Some(Entry::Folder)))
    }

    pub fn file_size(&self, path: &str) -> Result<u64, HostError> {
        let path = self.admit("measure", path.as_ref())?;
        let size = || match self.storage.entry(&path)? {
            Entry::Folder => Err(ErrorKind::IsADirectory.into()),
            Entry::File { size } => Ok(size),
        };
        self.tape.play(|_| 0, || size().map_err(|error| failure("measure", &path, &error)))
    }
}
