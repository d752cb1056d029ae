//! The system's own files.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use super::files::Stoppable;
use super::storage::{Entry, Names, Storage, folder_of};
use super::streams::{self, Stream};
use crate::source::{self, Diagnostic};

pub struct Disk;

impl Storage for Disk {
    fn is_outside(&self) -> bool {
        true
    }

    fn duplicate(&self) -> Box<dyn Storage> {
        Box::new(Self)
    }

    fn entry(&self, path: &Path) -> io::Result<Entry> {
        path.metadata()
            .map(|found| if found.is_dir() { Entry::Folder } else { Entry::File { size: found.len() } })
    }

    fn occupied(&self, path: &Path) -> io::Result<()> {
        path.symlink_metadata().map(drop)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        source::identity(path)
    }

    fn real_folder(&self, path: &Path) -> Option<PathBuf> {
        source::real_folder(path)
    }

    fn stream_named(&self, path: &Path) -> Option<Stream> {
        streams::stream_named(path)
    }

    fn stream_redirected_to(&self, path: &Path) -> Option<Stream> {
        streams::stream_redirected_to(path)
    }

    fn open(&self, path: &Path, limit: usize) -> Result<Box<dyn Read + '_>, Diagnostic> {
        Ok(Box::new(source::open(path, limit)?))
    }

    fn names(&self, folder: &Path) -> io::Result<Names<'_>> {
        Ok(Box::new(fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name()))))
    }

    fn replace(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        source::replace_file(path, bytes)
    }

    fn append(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        File::options().append(true).create(true).open(path)?.write_all(bytes)
    }

    fn copy(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        copy(from, to)
    }

    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        match fs::rename(from, to) {
            Err(error) if error.kind() == ErrorKind::CrossesDevices && from.symlink_metadata()?.is_file() => {
                copy(from, to)?;
                fs::remove_file(from).inspect_err(|_| drop(fs::remove_file(to)))
            }
            outcome => outcome,
        }
    }

    fn delete(&mut self, path: &Path) -> io::Result<()> {
        if path.symlink_metadata()?.is_dir() { fs::remove_dir(path) } else { fs::remove_file(path) }
    }

    fn make_folders(&mut self, path: &Path) -> io::Result<()> {
        let mut made = Vec::new();
        let outcome = make_folders(path, &mut made);
        if outcome.is_err() {
            made.iter().rev().for_each(|folder| drop(fs::remove_dir(folder)));
        }
        outcome
    }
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
