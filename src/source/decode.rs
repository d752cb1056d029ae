//! Text as people save it: byte-order marks, UTF-16, Windows-1252, and any line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Diagnostic;
use super::span::unify_line_ends;

/// The text of a file, and how it was saved.
#[derive(Debug, Clone)]
pub struct Decoded {
    /// Without the byte-order mark, but with the line ends of the file.
    pub text: String,
    /// Says that the encoding was a guess.
    pub warning: Option<Diagnostic>,
    encoding: &'static Encoding,
    mark: Vec<u8>,
}

impl Decoded {
    /// The text with `\n` for line ends.
    pub fn into_text(self) -> String {
        unify_line_ends(self.text)
    }

    /// The bytes of `text` when it is saved as this file was.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let mut bytes = self.mark.clone();
        if self.encoding == UTF_16LE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
        } else if self.encoding == UTF_16BE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
        } else {
            bytes.extend_from_slice(&self.encoding.encode(text).0);
        }
        bytes
    }
}

/// Reads the bytes of the file called `name` as text, or refuses them as binary.
pub fn decode(name: &str, mut bytes: Vec<u8>) -> Result<Decoded, Diagnostic> {
    let binary = || Diagnostic::error(format!("cannot read {name}: it is a binary file, not text"));
    let (mut encoding, mark_length) = Encoding::for_bom(&bytes).unwrap_or((UTF_8, 0));
    let mark = bytes.drain(..mark_length).collect();
    let mut warning = None;
    let text = if encoding == UTF_8 {
        match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) if error.as_bytes().iter().any(|&byte| is_never_in_text(byte)) => return Err(binary()),
            Err(error) => {
                encoding = WINDOWS_1252;
                warning =
                    Some(Diagnostic::warning(format!("{name} is not UTF-8; reading it as Windows-1252")));
                encoding.decode_without_bom_handling(error.as_bytes()).0.into_owned()
            }
        }
    } else {
        let damaged = || Diagnostic::error(format!("cannot read {name}: it is binary, or damaged UTF-16"));
        encoding.decode_without_bom_handling_and_without_replacement(&bytes).ok_or_else(damaged)?.into_owned()
    };
    if text.contains('\0') { Err(binary()) } else { Ok(Decoded { text, warning, encoding, mark }) }
}

/// Any bytes are valid Windows-1252, so only control codes tell it from binary data.
fn is_never_in_text(byte: u8) -> bool {
    matches!(byte, 0..=0x06 | 0x0e..=0x19 | 0x1c..=0x1f)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text_and_is_written_back() {
        let saved: [(&[u8], bool); 6] = [
            (b"\xc3\xa9\n1", false),
            (b"\xef\xbb\xbf\xc3\xa9\r\n1", false),
            (b"\xff\xfe\xe9\0\r\0\n\x001\0", false),
            (b"\xfe\xff\0\xe9\0\r\x001", false),
            (b"\xe9\r\n1", true),
            (b"\xef\xbb\xbf\xe9\n1", true),
        ];
        for (bytes, warns) in saved {
            let decoded = decode("f", bytes.to_vec()).unwrap();
            assert_eq!(decoded.warning.is_some(), warns);
            assert_eq!(decoded.encode(&decoded.text), bytes);
            assert_eq!(decoded.into_text(), "é\n1");
        }
    }

    #[test]
    fn binary_files_are_refused_by_name() {
        for bytes in [&b"\x7fELF\x02\0"[..], b"\x89PNG\x01", b"\xff\xfea", b"\xff\xfe\0\0a\0\0\0"] {
            let message = decode("a.out", bytes.to_vec()).unwrap_err().message;
            assert!(message.contains("a.out") && message.contains("binary"), "{message}");
        }
    }
}
