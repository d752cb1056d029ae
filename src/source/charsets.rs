//! The two encodings besides UTF-8.
//!
//! `encoding_rs` cannot be linked without its tables for East Asia, which would be a twelfth of the playground's
//! download. So it only checks these, in the tests.

/// Where Windows-1252 differs from Latin-1: the bytes from 0x80 to 0x9f.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub fn from_windows_1252(byte: u8) -> char {
    byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.chars().nth(index.into())).unwrap_or(byte.into())
}

pub fn to_windows_1252(character: char) -> Option<u8> {
    match u8::try_from(character) {
        Ok(byte @ (..0x80 | 0xa0..)) => Some(byte),
        _ => (0x80..).zip(WINDOWS_1252.chars()).find(|(_, known)| *known == character).map(|(byte, _)| byte),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Utf16 {
    Little,
    Big,
}

/// The byte-order marks. UTF-8's comes with no `Utf16`.
pub const MARKS: [(&[u8], Option<Utf16>); 3] =
    [(b"\xef\xbb\xbf", None), (b"\xff\xfe", Some(Utf16::Little)), (b"\xfe\xff", Some(Utf16::Big))];

/// The mark that `bytes` start with, which may be empty, and what it means.
pub fn mark_of(bytes: &[u8]) -> (&'static [u8], Option<Utf16>) {
    MARKS.into_iter().find(|(mark, _)| bytes.starts_with(mark)).unwrap_or_default()
}

impl Utf16 {
    pub fn encode(self, text: &str) -> impl Iterator<Item = u8> {
        text.encode_utf16().flat_map(if self == Self::Little { u16::to_le_bytes } else { u16::to_be_bytes })
    }

    /// Adds to `text`. It gives where there the first U+FFFD went that stands for damage, and the bytes of a
    /// character that the next piece may complete.
    pub fn decode<'a>(self, bytes: &'a [u8], is_end: bool, text: &mut String) -> (Option<usize>, &'a [u8]) {
        let unit = |pair: &[u8; 2]| {
            if self == Self::Little { u16::from_le_bytes(*pair) } else { u16::from_be_bytes(*pair) }
        };
        let mut pairs = bytes.as_chunks().0;
        if let Some((last, whole)) = pairs.split_last()
            && (0xd800..0xdc00).contains(&unit(last))
        {
            pairs = whole;
        }
        let rest = &bytes[2 * pairs.len()..];
        let cut = (is_end && !rest.is_empty()).then_some(None);
        let mut first_damage = None;
        for character in char::decode_utf16(pairs.iter().map(unit)).map(Result::ok).chain(cut) {
            first_damage = first_damage.or(character.is_none().then_some(text.len()));
            text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
        }
        (first_damage, if is_end { &[] } else { rest })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_1252_is_as_the_standard_has_it() {
        for byte in 0..=u8::MAX {
            let expected = encoding_rs::WINDOWS_1252.decode_without_bom_handling(&[byte]).0.into_owned();
            assert_eq!(from_windows_1252(byte).to_string(), expected);
            assert_eq!(to_windows_1252(from_windows_1252(byte)), Some(byte));
        }
        assert_eq!(['\u{80}', 'ł'].map(to_windows_1252), [None, None]);
    }

    #[test]
    fn damaged_utf16_in_pieces_is_as_the_standard_has_it() {
        let mut random = fastrand::Rng::with_seed(1);
        for (order, standard) in [(Utf16::Little, encoding_rs::UTF_16LE), (Utf16::Big, encoding_rs::UTF_16BE)]
        {
            for _ in 0..2000 {
                let bytes: Vec<_> =
                    (0..random.usize(..12)).map(|_| [0, b'a', 0xd8, 0xdc][random.usize(..4)]).collect();
                let (first, second) = bytes.split_at(random.usize(..=bytes.len()));
                let mut text = String::new();
                let (early, held) = order.decode(first, false, &mut text);
                let (late, _) = order.decode(&[held, second].concat(), true, &mut text);
                let (expected, _) = standard.decode_without_bom_handling(&bytes);
                assert_eq!((&*text, early.or(late)), (&*expected, expected.find('\u{fffd}')), "{bytes:x?}");
            }
        }
    }
}
