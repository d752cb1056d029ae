//! Reading a file within a limit.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Cause, Decoder, Diagnostic, Origin, Source};

const PIECE_BYTES: u64 = 64 << 10;

/// The text of a file.
#[derive(Debug, Clone)]
pub struct Decoded {
    /// Without the byte-order mark, but with the line ends of the file.
    pub text: String,
    /// Says that the encoding was a guess.
    pub warning: Option<Diagnostic>,
}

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

/// Reads and decodes a stream, which may be endless. More than `limit` bytes of text fail with [`Cause::Limit`].
pub fn read_from(name: &str, mut stream: impl Read, limit: usize) -> Result<Decoded, Diagnostic> {
    let (mut decoder, mut text) = (Decoder::default(), String::new());
    let (mut piece, mut decoded) = (Vec::new(), String::new());
    let mut is_last = false;
    loop {
        piece.clear();
        // A terminal would wait again if it were read after its end.
        if !is_last {
            stream
                .by_ref()
                .take(PIECE_BYTES)
                .read_to_end(&mut piece)
                .map_err(|error| unreadable(name, &error))?;
            is_last = (piece.len() as u64) < PIECE_BYTES;
        }
        decoded.clear();
        decoder.decode(&piece, &mut decoded);
        let room = limit.checked_sub(text.len() + decoded.len()).ok_or_else(|| too_large(name, limit))?;
        if text.capacity() - text.len() < decoded.len() {
            text.reserve_exact(decoded.len() + text.len().min(room));
        }
        text.push_str(&decoded);
        if piece.is_empty() {
            break;
        }
    }
    if let Some(refusal) = decoder.refusal(&text) {
        return Err(Diagnostic::error(format!("cannot read {name}: {refusal}")));
    }
    text.shrink_to_fit();
    Ok(Decoded { text, warning: decoder.take_warning(name) })
}

/// As [`read_from`], for the exact bytes.
pub fn read_bytes(name: &str, stream: impl Read, limit: usize) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    let mut stream = stream.take((limit as u64).saturating_add(1));
    stream.read_to_end(&mut bytes).map_err(|error| unreadable(name, &error))?;
    if bytes.len() > limit { Err(too_large(name, limit)) } else { Ok(bytes) }
}

pub fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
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

/// What is the same for all paths to one file.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The folder that really holds a file, if `path` is a symbolic link to it.
pub fn real_folder(path: &Path) -> Option<PathBuf> {
    Some(path.is_symlink().then(|| identity(path))?.parent()?.to_owned())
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

    #[test]
    fn binary_files_are_refused_by_name() {
        for bytes in [&b"\x7fELF\x02\0"[..], b"\x89PNG\x01", b"\xff\xfe\0\0a\0\0\0", b"a\0b\0"] {
            let message = read_from("a.out", bytes, MAX_SOURCE_BYTES).unwrap_err().message;
            assert!(message.contains("a.out") && message.contains("binary"), "{message}");
        }
    }
}
