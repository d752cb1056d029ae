//! Text as people save it: byte-order marks, UTF-16 and Windows-1252.
//!
//! Files and standard input go through the same [`Decoder`], a piece at a time, so both read alike.

use std::mem;

use super::Diagnostic;
use super::charsets::{MARKS, Utf16, from_windows_1252, mark_of};

/// So many bytes at the start show text that has a NUL beside each letter.
const OPENING_BYTES: usize = 4;

/// Reads UTF-16 after its byte-order mark, and otherwise UTF-8. A *stray* byte, one that is no part of a UTF-8
/// character, is read as Windows-1252. So old Western text comes out right, and one cut character spoils no other.
#[derive(Default)]
pub struct Decoder {
    state: State,
    /// The start of a byte-order mark or of a character, which waits for the next piece.
    held: Vec<u8>,
    /// The first bytes of the text.
    opening: Vec<u8>,
    /// Until there is a doubt: how many LFs and CRs there have been. The greater is the number of line ends.
    line_ends: [usize; 2],
    strays: usize,
    is_doubted: bool,
    /// The first doubt, until it is reported, in words that follow the name of the file.
    doubt: Option<String>,
}

#[derive(Default)]
enum State {
    #[default]
    Start,
    Utf8,
    Utf16(Utf16),
}

impl Decoder {
    /// Adds the next piece to `text`. An empty piece is the end, though a terminal may go on after it.
    pub fn decode(&mut self, piece: &[u8], text: &mut String) {
        let is_end = piece.is_empty();
        let mut joined = mem::take(&mut self.held);
        let mut bytes = piece;
        if !joined.is_empty() {
            joined.extend_from_slice(piece);
            bytes = &joined;
        }
        if matches!(self.state, State::Start) {
            if !is_end && MARKS.iter().any(|(mark, _)| mark.len() > bytes.len() && mark.starts_with(bytes)) {
                return self.held.extend_from_slice(bytes);
            }
            let (mark, utf16) = mark_of(bytes);
            bytes = &bytes[mark.len()..];
            self.state = utf16.map_or(State::Utf8, State::Utf16);
        }
        let start = text.len();
        let flaw = match self.state {
            State::Utf16(utf16) => {
                let (flaw, rest) = utf16.decode(bytes, is_end, text);
                self.held.extend_from_slice(rest);
                flaw
            }
            _ => self.decode_utf8(bytes, is_end, text),
        };
        if !self.is_doubted {
            self.review(&text.as_bytes()[start..flaw.unwrap_or(text.len())], flaw.is_some());
        }
    }

    /// Gives where in `text` the first stray byte went.
    fn decode_utf8(&mut self, mut bytes: &[u8], is_end: bool, text: &mut String) -> Option<usize> {
        let mut first_stray = None;
        loop {
            let error = match str::from_utf8(bytes) {
                Ok(valid) => break text.push_str(valid),
                Err(error) => error,
            };
            let (valid, rest) = bytes.split_at(error.valid_up_to());
            text.extend(str::from_utf8(valid));
            if error.error_len().is_none() && !is_end {
                break self.held.extend_from_slice(rest);
            }
            first_stray.get_or_insert(text.len());
            self.strays += 1;
            text.push(from_windows_1252(rest[0]));
            bytes = &rest[1..];
        }
        first_stray
    }

    /// Takes in text that was read without a guess, and whether a flaw follows it.
    fn review(&mut self, sound: &[u8], is_flawed: bool) {
        self.opening.extend(sound.iter().take(OPENING_BYTES - self.opening.len()));
        // A count that fits in a byte is done many bytes at a time.
        for stretch in sound.chunks(u8::MAX.into()) {
            let count = |end| usize::from(stretch.iter().map(|&byte| u8::from(byte == end)).sum::<u8>());
            self.line_ends = [self.line_ends[0] + count(b'\n'), self.line_ends[1] + count(b'\r')];
        }
        let line = self.line_ends[0].max(self.line_ends[1]) + 1;
        self.doubt = Some(match self.state {
            _ if self.is_wide() => WIDE.into(),
            _ if !is_flawed => return,
            State::Utf16(_) => format!("is damaged UTF-16 at line {line}; reading what is damaged as U+FFFD"),
            _ => format!("is not UTF-8 at line {line}; reading the bytes that are not as Windows-1252"),
        });
        self.is_doubted = true;
    }

    fn is_wide(&self) -> bool {
        matches!(self.opening[..], [1..=255, 0, 1..=255, 0] | [0, 1..=255, 0, 1..=255])
    }

    /// How many stray bytes there have been.
    pub fn strays(&self) -> usize {
        self.strays
    }

    /// Says, once, that some of the text called `name` was guessed at.
    #[inline]
    pub fn take_warning(&mut self, name: &str) -> Option<Diagnostic> {
        self.doubt.take().map(|doubt| Diagnostic::warning(format!("{name} {doubt}")))
    }

    /// Why the whole of what was decoded is no text, if it is not. Only a file is refused so: a stream is used
    /// before its end is known, and may well be a list of names with NULs between them.
    pub fn refusal(&self, text: &str) -> Option<String> {
        // Any bytes are valid Windows-1252, so only control codes tell it from binary data, which is a twelfth such.
        let is_never_in_text = |byte: &u8| matches!(byte, 0..=0x06 | 0x0e..=0x19 | 0x1c..=0x1f);
        let is_garbled = || text.bytes().filter(is_never_in_text).count() > text.len() / 64;
        if self.is_wide() {
            return Some(format!("it {WIDE}"));
        }
        (text.contains('\0') || self.is_doubted && is_garbled())
            .then(|| "it is a binary file, not text".into())
    }
}

const WIDE: &str = "looks like binary data, UTF-32, or UTF-16 with no byte-order mark; save it as UTF-8";

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::LineEnds;

    /// The text and the warning, which must not depend on how the bytes are cut into pieces.
    fn read(bytes: &[u8]) -> (String, Option<String>) {
        let in_pieces = |size| {
            let (mut decoder, mut line_ends, mut all) =
                (Decoder::default(), LineEnds::default(), String::new());
            for piece in bytes.chunks(size).chain([&[][..]]) {
                let mut text = String::new();
                decoder.decode(piece, &mut text);
                line_ends.unify(&mut text);
                all += &text;
            }
            (all, decoder.take_warning("f").map(|warning| warning.message))
        };
        (1..=bytes.len()).for_each(|size| assert_eq!(in_pieces(size), in_pieces(1), "{bytes:?} by {size}"));
        in_pieces(1)
    }

    #[test]
    fn every_marked_or_valid_encoding_gives_the_same_text() {
        let saved: [&[u8]; 4] = [
            b"\xc3\xa9\n1",
            b"\xef\xbb\xbf\xc3\xa9\r\n1",
            b"\xff\xfe\xe9\0\r\0\n\x001\0",
            b"\xfe\xff\0\xe9\0\r\x001",
        ];
        saved.iter().for_each(|bytes| assert_eq!(read(bytes), ("é\n1".into(), None)));
        assert_eq!(read(b"\ra\r\r\n\nb\r").0, "\na\n\n\nb\n");
    }

    #[test]
    fn a_flaw_spoils_only_itself_and_its_line_is_named() {
        let flawed: [(&[u8], &str, &str); 7] = [
            (b"a\r\n\xe9\x80\n\xe9", "a\né€\né", "not UTF-8 at line 2"),
            (b"\xc3\xa9\r\r\xc3", "é\n\nÃ", "not UTF-8 at line 3"),
            (b"\xe2\x82\xe2\x82\xac", "â‚€", "not UTF-8 at line 1"),
            (b"\xef\xbb", "ï»", "not UTF-8 at line 1"),
            (b"\xff\xfe\xe9\0\n\0a", "é\n\u{fffd}", "damaged UTF-16 at line 2"),
            (b"\xff\xfe\x3d\xd8a\0", "\u{fffd}a", "damaged UTF-16 at line 1"),
            (b"a\0b\0", "a\0b\0", "no byte-order mark"),
        ];
        for (bytes, expected, complaint) in flawed {
            let (text, warning) = read(bytes);
            assert_eq!(text, expected);
            assert!(warning.as_ref().is_some_and(|warning| warning.contains(complaint)), "{warning:?}");
        }
    }
}
