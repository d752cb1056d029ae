//! Paths that name one of the process's own streams.
//!
//! Opening such a path again would go round the host's buffers, and replacing the file behind it would destroy a log.

use std::path::Path;

use crate::source::links;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Input,
    Output,
    Error,
    /// Another that the process was started with, as by a shell's `3>>log`.
    Other,
}

const STANDARD: [(&str, &str, Stream); 3] = [
    ("/dev/stdin", "0", Stream::Input),
    ("/dev/stdout", "1", Stream::Output),
    ("/dev/stderr", "2", Stream::Error),
];

/// The three usual names work on every system.
pub fn standard_stream_named(path: &Path) -> Option<Stream> {
    STANDARD.iter().find(|(name, ..)| path == Path::new(name)).map(|(.., stream)| *stream)
}

/// The stream that a path names, also through links.
pub fn stream_named(path: &Path) -> Option<Stream> {
    links(path).find_map(|path| {
        if let Some(stream) = standard_stream_named(&path) {
            return Some(stream);
        }
        let number = path.file_name()?.to_str().filter(|name| name.parse::<u32>().is_ok())?;
        let folder = path.parent()?.canonicalize().ok()?;
        let holds_streams = |known: &str| Path::new(known).canonicalize().is_ok_and(|known| known == folder);
        ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].into_iter().any(holds_streams).then(|| {
            STANDARD
                .iter()
                .find(|(_, known, _)| *known == number)
                .map_or(Stream::Other, |(.., stream)| *stream)
        })
    })
}

/// Standard output or error, if it has been redirected to the file at this path.
#[cfg(unix)]
pub fn stream_redirected_to(path: &Path) -> Option<Stream> {
    use std::fs::File;
    use std::io;
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::MetadataExt;

    let file = path.metadata().ok().filter(|found| found.is_file())?;
    let is_same = |stream: BorrowedFd| {
        let behind = stream.try_clone_to_owned().and_then(|stream| File::from(stream).metadata());
        behind.is_ok_and(|behind| (behind.dev(), behind.ino()) == (file.dev(), file.ino()))
    };
    if is_same(io::stdout().as_fd()) {
        return Some(Stream::Output);
    }
    is_same(io::stderr().as_fd()).then_some(Stream::Error)
}

#[cfg(not(unix))]
pub fn stream_redirected_to(_: &Path) -> Option<Stream> {
    None
}
