//! What holds the files that programs see: the disk, or memory.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::streams::Stream;
use crate::source::Diagnostic;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Entry {
    File { size: u64 },
    Folder,
}

pub type Names<'a> = Box<dyn Iterator<Item = io::Result<OsString>> + 'a>;

/// A change that fails leaves everything as it was.
pub trait Storage {
    /// Whether it reaches outside the interpreter, so that the sandbox forbids it.
    fn is_outside(&self) -> bool;

    /// One that has the same files now.
    fn duplicate(&self) -> Box<dyn Storage>;

    /// What is at a path, after following links.
    fn entry(&self, path: &Path) -> io::Result<Entry>;

    /// Succeeds if there is anything at a path, even a broken link.
    fn occupied(&self, path: &Path) -> io::Result<()> {
        self.entry(path).map(drop)
    }

    /// What is the same for all paths to one file.
    fn identity(&self, path: &Path) -> PathBuf;

    /// The folder that really holds a file, if `path` is a link to it.
    fn real_folder(&self, _path: &Path) -> Option<PathBuf> {
        None
    }

    fn stream_named(&self, path: &Path) -> Option<Stream>;

    /// Standard output or error, if it has been redirected to the file at this path.
    fn stream_redirected_to(&self, _path: &Path) -> Option<Stream> {
        None
    }

    /// It may refuse a file that is larger than `limit`.
    fn open(&self, path: &Path, limit: usize) -> Result<Box<dyn Read + '_>, Diagnostic>;

    fn names(&self, folder: &Path) -> io::Result<Names<'_>>;

    fn replace(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()>;

    /// Makes the file if need be.
    fn append(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()>;

    /// There is something at `from`, and nothing at `to`, whose folder exists.
    fn copy(&mut self, from: &Path, to: &Path) -> io::Result<()>;

    /// As for [`copy`](Self::copy).
    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()>;

    /// Deletes a file, a link or an empty folder.
    fn delete(&mut self, path: &Path) -> io::Result<()>;

    /// Makes a folder and those above it, unless they are there.
    fn make_folders(&mut self, path: &Path) -> io::Result<()>;
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
