//! Writing text in the encoding that a file already has.

use std::io::{self, Read};

use super::charsets::{from_windows_1252, mark_of, to_windows_1252};
use super::decode::Decoder;

/// How far into a file that starts as ASCII its encoding is sought. Every addition to a log pays for this.
const MOST_SAMPLE_BYTES: u64 = 4 << 20;
/// So many stray bytes before any UTF-8 character are no accident.
const ENOUGH_STRAYS: usize = 16;

/// The bytes of `text`, which differs only in its white space from what `original` decodes to, saved as that is.
/// There are none if the original is damaged UTF-16, which decoding has changed.
pub fn encode_like(original: &[u8], text: &str) -> Option<Vec<u8>> {
    let (mark, utf16) = mark_of(original);
    let (mut bytes, original) = (mark.to_vec(), &original[mark.len()..]);
    if let Some(utf16) = utf16 {
        let (damage, _) = utf16.decode(original, true, &mut String::new());
        bytes.extend(utf16.encode(text));
        return damage.is_none().then_some(bytes);
    }
    // A file may mix UTF-8 and stray bytes, so each character is written as it was found.
    let mut found = original.utf8_chunks().flat_map(|chunk| {
        let strays = chunk.invalid().iter().map(|&byte| (from_windows_1252(byte), Some(byte)));
        chunk.valid().chars().map(|character| (character, None)).chain(strays)
    });
    for character in text.chars() {
        let same = (!character.is_ascii()).then(|| found.find(|(old, _)| *old == character)).flatten();
        match same {
            Some((_, Some(byte))) => bytes.push(byte),
            _ => bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    Some(bytes)
}

/// The bytes that add `text` to the end of `file`, unless they are its own UTF-8.
pub fn encode_addition(file: impl Read, text: &str) -> io::Result<Option<Vec<u8>>> {
    let (mut file, mut piece) = (file.take(MOST_SAMPLE_BYTES), Vec::new());
    file.by_ref().take(3).read_to_end(&mut piece)?;
    let (mark, utf16) = mark_of(&piece);
    if !mark.is_empty() || text.is_ascii() {
        return Ok(utf16.map(|utf16| utf16.encode(text).collect()));
    }
    let (mut decoder, mut sample, mut beyond_ascii) = (Decoder::default(), String::new(), 0);
    while !piece.is_empty() && decoder.strays() < ENOUGH_STRAYS {
        sample.clear();
        decoder.decode(&piece, &mut sample);
        if !sample.is_ascii() {
            beyond_ascii += sample.chars().filter(|character| !character.is_ascii()).count();
        }
        if beyond_ascii > decoder.strays() {
            return Ok(None);
        }
        piece.clear();
        file.by_ref().take(16 << 10).read_to_end(&mut piece)?;
    }
    // The last bytes alone prove nothing: they may be a UTF-8 character that was cut.
    let is_certain = decoder.strays() > 0;
    if file.limit() > 0 {
        decoder.decode(&[], &mut sample);
    }
    if decoder.strays() == 0 {
        return Ok(None);
    }
    match text.chars().map(|character| to_windows_1252(character).ok_or(character)).collect() {
        Ok(bytes) => Ok(Some(bytes)),
        Err(missing) if is_certain => {
            Err(io::Error::other(format!("it is in Windows-1252, which has no {missing:?}")))
        }
        Err(_) => Ok(None),
    }
}
