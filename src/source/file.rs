//! Reading a file within a limit, and replacing one whole.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Cause, Decoded, Diagnostic, Origin, Source, decode};

/// As many symbolic links in a row as Linux follows.
const MAX_LINKS: usize = 40;

#[derive(Debug)]
pub struct Loaded {
    pub source: Rc<Source>,
    /// Says that the encoding was a guess.
    pub warning: Option<Diagnostic>,
}

/// Loads a source file of at most `limit` bytes.
pub fn load(path: &Path, origin: Origin, limit: usize) -> Result<Loaded, Diagnostic> {
    load_from(&path.to_string_lossy(), open(path, limit)?, origin, limit)
}

/// As [`load`], for a stream such as standard input.
pub fn load_from(name: &str, stream: impl Read, origin: Origin, limit: usize) -> Result<Loaded, Diagnostic> {
    let decoded = read_from(name, stream, limit)?;
    Ok(Loaded { source: Source::new(name, origin, decoded.text), warning: decoded.warning })
}

/// Reads and decodes a file. One of more than `limit` bytes fails with [`Cause::Limit`].
pub fn read_file(path: &Path, limit: usize) -> Result<Decoded, Diagnostic> {
    read_from(&path.to_string_lossy(), open(path, limit)?, limit)
}

/// Opens a file for [`read_from`], unless it is a folder or known to be larger than `limit`.
pub fn open(path: &Path, limit: usize) -> Result<File, Diagnostic> {
    let name = path.to_string_lossy();
    let metadata = fs::metadata(path).map_err(|error| unreadable(&name, &error))?;
    if metadata.is_dir() {
        return Err(unreadable(&name, &ErrorKind::IsADirectory.into()));
    }
    if metadata.len() > limit as u64 {
        return Err(too_large(&name, limit));
    }
    File::open(path).map_err(|error| unreadable(&name, &error))
}

/// As [`read_file`], for a stream, which may be endless.
pub fn read_from(name: &str, stream: impl Read, limit: usize) -> Result<Decoded, Diagnostic> {
    let mut bytes = Vec::new();
    let mut stream = stream.take((limit as u64).saturating_add(1));
    stream.read_to_end(&mut bytes).map_err(|error| unreadable(name, &error))?;
    if bytes.len() > limit { Err(too_large(name, limit)) } else { decode(name, bytes) }
}

fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read {name}: {}", describe_io_error(error)))
}

fn too_large(name: &str, limit: usize) -> Diagnostic {
    let limit = if limit >> 20 > 0 { format!("{} MB", limit >> 20) } else { format!("{limit} bytes") };
    Diagnostic::error(format!("cannot read {name}: it is larger than the limit of {limit}"))
        .because(Cause::Limit)
}

/// The cause of a failure, in words that can follow "cannot read FILE: ".
pub fn describe_io_error(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "no such file or folder".into(),
        ErrorKind::IsADirectory => "it is a folder, not a file".into(),
        ErrorKind::PermissionDenied => "permission denied".into(),
        _ => error.to_string().split(" (os error").take(1).collect(),
    }
}

/// Writes a file whole or not at all. It keeps its permissions, and a symbolic link to it stays a link.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let permissions = match fs::metadata(path) {
        // A device or a pipe has no content to protect, and must not be renamed away.
        Ok(metadata) if !metadata.is_file() => return fs::write(path, bytes),
        Ok(metadata) => {
            // Renaming asks only the folder, so ask the file whether it may be written.
            File::options().write(true).open(path)?;
            Some(metadata.permissions())
        }
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = follow_links(path);
    let folder = target.parent().unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Some(permissions) = permissions {
        draft.as_file().set_permissions(permissions)?;
    }
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(target)?;
    Ok(())
}

/// What is the same for all paths to one file.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// Where a path leads, also if nothing is there yet.
fn follow_links(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS + 1).last().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::MAX_SOURCE_BYTES;

    #[test]
    fn a_missing_file_and_a_folder_get_one_clear_line() {
        let folder = tempfile::tempdir().unwrap();
        let message = |path: &Path| load(path, Origin::Text, MAX_SOURCE_BYTES).unwrap_err().message;
        assert!(message(&folder.path().join("é x.ls")).ends_with("é x.ls: no such file or folder"));
        assert!(message(folder.path()).ends_with(": it is a folder, not a file"));
    }

    #[test]
    fn the_limit_stops_a_large_file_and_an_endless_stream() {
        assert_eq!(read_from("-", io::repeat(b' '), 1000).unwrap_err().cause, Cause::Limit);
        assert_eq!(read_from("-", &b"123"[..], 3).unwrap().text, "123");
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(MAX_SOURCE_BYTES as u64 + 1).unwrap();
        assert!(
            load(file.path(), Origin::Text, MAX_SOURCE_BYTES)
                .unwrap_err()
                .message
                .ends_with("the limit of 256 MB")
        );
    }

    #[cfg(unix)]
    #[test]
    fn replacing_keeps_links_and_permissions() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        symlink("file", &link).unwrap();
        replace_file(&link, b"old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o750)).unwrap();
        replace_file(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o750);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
