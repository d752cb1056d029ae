//! The system's names and arguments as Strings, and back, with nothing lost.
//!
//! They need not be Unicode. A byte that is no part of a character becomes one of the last 128 characters of private
//! use, which a path turns back into that byte. So a name from `args` or `list_dir` always opens the same file.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::path::Path;

use super::HostError;

/// A byte from 0x80 up stands for itself as the character with this much added.
const ESCAPES: u32 = 0x10_ff00;

fn escaped_byte(character: char) -> Option<u8> {
    u8::try_from(u32::from(character).checked_sub(ESCAPES)?).ok().filter(|byte| !byte.is_ascii())
}

pub fn text_of_name(name: &OsStr) -> String {
    let mut text = String::with_capacity(name.len());
    let escape = |byte: &u8| char::from_u32(ESCAPES + u32::from(*byte));
    for chunk in name.as_encoded_bytes().utf8_chunks() {
        for character in chunk.valid().chars() {
            match escaped_byte(character) {
                // The name holds one of the escapes itself.
                Some(_) => {
                    text.extend(character.encode_utf8(&mut [0; 4]).as_bytes().iter().filter_map(escape))
                }
                None => text.push(character),
            }
        }
        text.extend(chunk.invalid().iter().filter_map(escape));
    }
    text
}

/// The system's path for one that a program has given.
pub fn system_path(path: &Path) -> Result<Cow<'_, Path>, HostError> {
    let has_escapes = |text: &&str| text.chars().any(|character| escaped_byte(character).is_some());
    let Some(text) = path.to_str().filter(has_escapes) else { return Ok(path.into()) };
    let mut bytes = Vec::with_capacity(text.len());
    for character in text.chars() {
        match escaped_byte(character) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    #[cfg(unix)]
    let name = Some(<std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes));
    #[cfg(not(unix))]
    let name = String::from_utf8(bytes).ok();
    let refusal = || HostError::failed(format!("cannot use {text}: the name is not valid Unicode"));
    name.map(|name| Cow::Owned(name.into())).ok_or_else(refusal)
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::ffi::OsStrExt;

    use super::*;

    #[test]
    fn every_name_comes_back_as_it_was() {
        for bytes in
            [&b"caf\xc3\xa9"[..], b"caf\xe9", b"\xff/\xc3", "\u{10ffe9}\u{10ff7f}\u{fffd}".as_bytes()]
        {
            let name = OsStr::from_bytes(bytes);
            assert_eq!(system_path(text_of_name(name).as_ref()).unwrap().as_os_str(), name);
        }
        assert_eq!(text_of_name("café".as_ref()), "café");
    }
}
