//! Writes the values that both languages write alike.

use std::fmt;

use super::scanner::ESCAPES;
use crate::value::{Value, float, integer};

/// Writes a value that is no list.
pub fn write_atom(out: &mut dyn fmt::Write, value: &Value) -> fmt::Result {
    if let Some(number) = value.as_int() {
        out.write_str(itoa::Buffer::new().format(number))
    } else if let Some(number) = value.as_big() {
        integer::write(out, number)
    } else if let Some(number) = value.as_float() {
        float::write(out, number)
    } else if let Some(truth) = value.as_bool() {
        write!(out, "{truth}")
    } else if let Some(character) = value.as_char() {
        write_quoted(out, character.encode_utf8(&mut [0; 4]), '\'')
    } else if let Some(text) = value.as_text() {
        write_quoted(out, text.as_str(), '"')
    } else {
        out.write_str(value.as_word().map_or("…", |word| word.name()))
    }
}

fn write_quoted(out: &mut dyn fmt::Write, text: &str, quote: char) -> fmt::Result {
    out.write_char(quote)?;
    for character in text.chars() {
        let is_other_quote = character != quote && matches!(character, '"' | '\'');
        match ESCAPES.iter().find(|(_, meaning)| *meaning == character) {
            Some((letter, _)) if !is_other_quote => write!(out, "\\{letter}")?,
            _ => out.write_char(character)?,
        }
    }
    out.write_char(quote)
}

/// Whether a value is the symbol of this name.
#[inline]
pub fn is_symbol(value: &Value, name: &str) -> bool {
    value.as_word().is_some_and(|word| word.name() == name)
}
