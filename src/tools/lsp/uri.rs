//! Between URIs and paths.
//!
//! Editors differ in what they escape, and some send what the URI grammar forbids, such as a raw `[`. So a URI is
//! kept as the text that the client sent, and is only ever decoded.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// `None` unless the scheme is `file`.
pub fn path_of(uri: &str) -> Option<PathBuf> {
    let (_, rest) = uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let local = match rest.strip_prefix("//").and_then(|rest| Some(rest.split_at(rest.find('/')?))) {
        Some((host, path)) if host.is_empty() || host.eq_ignore_ascii_case("localhost") => path,
        // `//host/share` is how Windows names a file on another machine.
        _ => rest,
    };
    Some(path_from_bytes(percent_decode_str(local).collect()))
}

#[cfg(unix)]
fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

#[cfg(not(unix))]
fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    // A drive letter comes after the slash that starts the path.
    let has_drive = matches!(bytes[..], [b'/', _, b':', ..]);
    String::from_utf8_lossy(&bytes[usize::from(has_drive)..]).into_owned().into()
}

pub fn uri_of(path: &Path) -> String {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let bytes = path.as_os_str().as_encoded_bytes().iter();
    let bytes: Vec<_> =
        bytes.map(|&byte| if std::path::is_separator(byte.into()) { b'/' } else { byte }).collect();
    let slashes = match bytes[..] {
        [b'/', b'/', ..] if cfg!(windows) => "",
        [b'/', ..] => "//",
        _ => "///",
    };
    format!("file:{slashes}{}", percent_encode(&bytes, ESCAPED_IN_PATHS))
}

/// What is the same for all spellings of one URI.
#[derive(PartialEq, Eq, Hash)]
pub enum Key {
    File(PathBuf),
    Other(String),
}

impl Key {
    pub fn of(uri: &str) -> Self {
        path_of(uri).map_or_else(|| Self::Other(uri.into()), Self::File)
    }
}
