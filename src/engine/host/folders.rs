//! Files as exact bytes, and changes to folders. One that fails leaves the disk as it was.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use super::files::{Stoppable, failure, read_within_budget};
use super::{Host, HostError};
use crate::source::{self, describe_io_error};
use crate::value::budget;

impl Host {
    pub fn read_bytes(&mut self, path: &str) -> Result<Vec<u8>, HostError> {
        let path = self.admit("read", path.as_ref())?;
        self.flush()?;
        self.tape.play(Vec::len, || read_within_budget(&path, usize::MAX, source::read_bytes))
    }

    /// As [`write_file`](Self::write_file).
    pub fn write_bytes(&mut self, path: &str, bytes: &[u8]) -> Result<(), HostError> {
        match (self.stream_at("write", path.as_ref())?, str::from_utf8(bytes)) {
            (None, _) => self.change("write", path.as_ref(), |path| source::replace_file(path, bytes)),
            (Some(_), Ok(text)) => self.write_file(path, text),
            // The host's own streams take only text, so these go past them once they are flushed.
            (Some(_), Err(_)) => self.change("write", path.as_ref(), |path| {
                File::options().append(true).open(path)?.write_all(bytes)
            }),
        }
    }

    pub fn copy_file(&mut self, from: &str, to: &str) -> Result<(), HostError> {
        self.transfer("copy", from, to, copy)
    }

    pub fn rename_file(&mut self, from: &str, to: &str) -> Result<(), HostError> {
        self.transfer("rename", from, to, |from, to| match fs::rename(from, to) {
            Err(error) if error.kind() == ErrorKind::CrossesDevices && from.symlink_metadata()?.is_file() => {
                copy(from, to)?;
                fs::remove_file(from).inspect_err(|_| drop(fs::remove_file(to)))
            }
            outcome => outcome,
        })
    }

    /// Does `work` if there is something at `from`, and nothing at `to`, not even a broken link.
    fn transfer(
        &mut self,
        action: &str,
        from: &str,
        to: &str,
        work: impl FnOnce(&Path, &Path) -> io::Result<()>,
    ) -> Result<(), HostError> {
        let (from, to) = (self.admit(action, from.as_ref())?, self.admit(action, to.as_ref())?);
        self.flush()?;
        let attempt = || {
            from.symlink_metadata()?;
            let folder = folder_of(&to);
            match (to.symlink_metadata(), folder.is_dir()) {
                (Ok(_), _) => Err(io::Error::other(format!("{} exists already", to.display()))),
                (_, false) => Err(io::Error::other(format!("there is no folder {}", folder.display()))),
                _ => work(&from, &to),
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
        self.change("delete", path.as_ref(), |path| match path.symlink_metadata()?.is_dir() {
            true => fs::remove_dir(path),
            false => fs::remove_file(path),
        })
    }

    /// Makes a folder and those above it, unless they are there.
    pub fn make_dir(&mut self, path: &str) -> Result<(), HostError> {
        self.change("make the folder", path.as_ref(), |path| {
            let mut made = Vec::new();
            let outcome = make_folders(path, &mut made);
            if outcome.is_err() {
                made.iter().rev().for_each(|folder| drop(fs::remove_dir(folder)));
            }
            outcome
        })
    }

    pub fn is_dir(&self, path: &str) -> Result<bool, HostError> {
        let path = self.admit("look for", path.as_ref())?;
        Ok(self.tape.observe(|| path.is_dir()))
    }

    pub fn file_size(&self, path: &str) -> Result<u64, HostError> {
        let path = self.admit("measure", path.as_ref())?;
        let size = || match path.metadata()? {
            found if found.is_dir() => Err(ErrorKind::IsADirectory.into()),
            found => Ok(found.len()),
        };
        self.tape.play(|_| 0, || size().map_err(|error| failure("measure", &path, &error)))
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The copy gets its name only when it is whole, and only if that is still free.
fn copy(from: &Path, to: &Path) -> io::Result<()> {
    let original = from.metadata()?;
    if !original.is_file() {
        // A device or a pipe may never end.
        return Err(if original.is_dir() {
            ErrorKind::IsADirectory.into()
        } else {
            io::Error::other("it is no ordinary file")
        });
    }
    let mut content = io::BufReader::with_capacity(1 << 18, Stoppable(File::open(from)?));
    let mut copy = tempfile::NamedTempFile::new_in(folder_of(to))?;
    io::copy(&mut content, copy.as_file_mut())?;
    copy.as_file().set_permissions(original.permissions())?;
    copy.persist_noclobber(to).map(drop).map_err(|failure| failure.error)
}

/// Notes in `made` the folders that it makes, the outermost first.
fn make_folders<'a>(path: &'a Path, made: &mut Vec<&'a Path>) -> io::Result<()> {
    // A path that the system would refuse whole is refused before its parts are tried one by one.
    match path.metadata() {
        _ if path.as_os_str().is_empty() => return Err(io::Error::other("the path is empty")),
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
        _ => {}
    }
    let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.is_dir();
    let missing: Vec<_> = path.ancestors().take_while(is_missing).collect();
    for folder in missing.into_iter().rev() {
        match fs::create_dir(folder) {
            Ok(()) => made.push(folder),
            Err(_) if folder.is_dir() => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
