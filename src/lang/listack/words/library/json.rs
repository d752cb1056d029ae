//! JSON. `serde_json` writes the strings and checks the numbers. The nesting is done here, because it would do
//! that by recursion, and so is the reading of strings, because it refuses half a surrogate pair.

use std::fmt::Write;

use super::library_word as word;
use crate::engine::{Builtin, Flow, Stop, leaf};
use crate::lang::listack::faults::{excerpt, failed};
use crate::lang::listack::print::type_name;
use crate::lang::listack::types::{ALPHA, ANY, MAP, STRING};
use crate::lang::listack::words::items::length;
use crate::lang::listack::words::strings::{repeated, text_of, why_stopped};
use crate::value::budget::{self, Abort, Pace, Weight};
use crate::value::walk::{Event, Walk};
use crate::value::{List, Map, Text, Value, float, integer};

pub static WORDS: &[Builtin] = &[
    word(
        ">json",
        "A value as compact JSON text: a Map is an object, a collection an array, and `nil` is null.",
    )
    .example("[[\"a\" [1 nil]]] >map >json print", "")
    .printing("{\"a\":[1,null]}")
    .variants(&[leaf!([ANY] -> [STRING], |value: Value| write(&value, false))]),
    word(">json_pretty", "As `>json`, with each item on a line of its own, indented by two spaces.")
        .example("[[\"a\" [1]]] >map >json_pretty print", "")
        .printing("{\n  \"a\": [\n    1\n  ]\n}")
        .variants(&[leaf!([ANY] -> [STRING], |value: Value| write(&value, true))]),
    word("from_json", "The value that JSON text stands for.")
        .example("'{\"a\": [1.5, null]}' from_json", ">map([[\"a\", [1.5, nil]]])")
        .variants(&[leaf!([STRING] -> [ANY], |text: Text| Reader { text: &text, rest: &text }.document())]),
];

fn write(value: &Value, is_pretty: bool) -> Flow<Text> {
    let (mut walk, mut out, mut is_key, mut depth) = (Walk::new(value), Text::new(), false, 0);
    let break_line = |out: &mut Text, container: &Value, depth| -> Result<(), Abort> {
        if is_pretty && length(container) > 0 {
            out.push('\n');
            out.push_str(&repeated("  ", depth)?)?;
        }
        Ok(())
    };
    while let Some(event) = walk.step()? {
        match event {
            Event::Item(key) if is_key => write_string(&mut out, &key_text(key)?)?,
            Event::Item(item) => write_item(&mut out, item)?,
            Event::Open(key) if is_key => {
                return Err(failed(format!("JSON has no keys of type {}", type_name(key.kind()))));
            }
            Event::Open(container) => match container.as_object() {
                Some(object) => walk.replace(object.value()),
                None => {
                    is_key = container.is(MAP);
                    container.as_map().map_or(Ok(()), check_keys)?;
                    out.push(if is_key { '{' } else { '[' });
                    depth += 1;
                    break_line(&mut out, container, depth)?;
                }
            },
            Event::Between(container) => {
                let ends_key = container.is(MAP) && !walk.next_index().is_multiple_of(2);
                is_key = container.is(MAP) && !ends_key;
                if ends_key {
                    out.push_str(if is_pretty { ": " } else { ":" })?;
                } else {
                    out.push(',');
                    break_line(&mut out, container, depth)?;
                }
            }
            Event::Close(container) => {
                (is_key, depth) = (false, depth - 1);
                break_line(&mut out, container, depth)?;
                out.push(if container.is(MAP) { '}' } else { ']' });
            }
        }
    }
    Ok(out)
}

fn key_text(key: &Value) -> Result<Text, Abort> {
    text_of(&key.clone().with_bad(false))
}

/// Refuses a Map with keys such as `1` and `"1"`, of which a reader would keep only one.
fn check_keys(map: &Map) -> Flow {
    if map.iter().all(|(key, _)| key.is(STRING) && !key.is_marked()) {
        return Ok(());
    }
    let mut written = Map::new();
    for (key, _) in map.iter().filter(|(key, _)| key.as_list().is_none()) {
        budget::poll()?;
        let (text, count) = (key_text(key)?, written.len());
        written.update(text.clone().into(), |_| {})?;
        if written.len() == count {
            return Err(failed(format!("two keys of a Map would both be written as {}", excerpt(&text))));
        }
    }
    Ok(())
}

fn write_item(out: &mut Text, item: &Value) -> Flow {
    let written = match (item.as_int(), item.as_float(), item.as_bool()) {
        _ if item.is(ALPHA) => {
            return Ok(write_string(out, &text_of(&item.clone().with_bad(false).with_deferred(false))?)?);
        }
        _ if let Some(number) = item.as_big() => integer::write(out, number),
        (Some(number), ..) => out.write_str(itoa::Buffer::new().format(number)),
        (_, Some(number), _) if number.is_finite() => float::write(out, number),
        (_, Some(number), _) => return Err(failed(format!("JSON has no number {number}"))),
        (.., Some(truth)) => write!(out, "{truth}"),
        _ => out.write_str("null"),
    };
    Ok(written.map_err(|_| why_stopped())?)
}

fn write_string(out: &mut Text, mut text: &str) -> Result<(), Abort> {
    const STRIDE: usize = 1 << 16;
    out.push('"');
    while !text.is_empty() {
        budget::poll()?;
        let piece;
        (piece, text) = text.split_at(text.floor_char_boundary(STRIDE));
        let quoted = serde_json::to_string(piece).map_err(|_| Abort::Memory)?;
        out.push_str(&quoted[1..quoted.len() - 1])?;
    }
    out.push('"');
    Ok(())
}

fn is_whole_number(token: &str) -> bool {
    match token.strip_prefix('-').unwrap_or(token).as_bytes() {
        [b'1'..=b'9', rest @ ..] => rest.iter().all(u8::is_ascii_digit),
        digits => digits == b"0",
    }
}

/// An array or an object that has been opened. An object has read the key of its next value.
enum Open {
    Array(List),
    Object(Map, Value),
}

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
}

impl Reader<'_> {
    fn document(&mut self) -> Flow<Value> {
        let (mut open, mut weight, mut pace) = (Vec::new(), Weight::default(), Pace::default());
        loop {
            pace.tick()?;
            weight.set(open.capacity() * size_of::<Open>());
            let Some(mut value) = self.begin_value(&mut open)? else { continue };
            loop {
                let Some(innermost) = open.last_mut() else {
                    return if self.peek().is_none() {
                        Ok(value)
                    } else {
                        Err(self.expected("the end of the text"))
                    };
                };
                if self.add(value, innermost)? {
                    break;
                }
                value = match open.pop() {
                    Some(Open::Array(items)) => items.into(),
                    Some(Open::Object(map, _)) => map.into(),
                    None => Value::NIL,
                };
            }
        }
    }

    /// Reads a value whole, unless it has parts: then it is only opened.
    fn begin_value(&mut self, open: &mut Vec<Open>) -> Flow<Option<Value>> {
        if self.accept('[') {
            if self.accept(']') {
                return Ok(Some(List::new().into()));
            }
            open.push(Open::Array(List::new()));
        } else if self.accept('{') {
            if self.accept('}') {
                return Ok(Some(Map::new().into()));
            }
            open.push(Open::Object(Map::new(), self.key()?));
        } else {
            return if self.peek() == Some(b'"') { self.string() } else { self.literal() }.map(Some);
        }
        Ok(None)
    }

    /// Adds a value to its container, and tells whether another follows.
    fn add(&mut self, value: Value, container: &mut Open) -> Flow<bool> {
        let has_more = self.accept(',');
        let end = match container {
            Open::Array(items) => {
                items.push(value);
                ']'
            }
            Open::Object(map, key) => {
                map.update(key.take(), |old| *old = value)?;
                if has_more {
                    *key = self.key()?;
                }
                '}'
            }
        };
        if has_more || self.accept(end) {
            Ok(has_more)
        } else {
            Err(self.expected(&format!("`,` or `{end}`")))
        }
    }

    /// The next byte that is no white space.
    fn peek(&mut self) -> Option<u8> {
        self.rest = self.rest.trim_start_matches([' ', '\t', '\n', '\r']);
        self.rest.bytes().next()
    }

    fn accept(&mut self, sign: char) -> bool {
        self.peek();
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn key(&mut self) -> Flow<Value> {
        if self.peek() != Some(b'"') {
            return Err(self.expected("a key in double quotes"));
        }
        let key = self.string()?;
        if self.accept(':') { Ok(key) } else { Err(self.expected("`:`")) }
    }

    fn string(&mut self) -> Flow<Value> {
        let (opening, mut string, mut pace) = (self.rest, Text::new(), Pace::default());
        self.rest = &self.rest[1..];
        loop {
            pace.tick()?;
            let Some(length) = self.rest.bytes().position(|byte| matches!(byte, b'"' | b'\\' | ..b' '))
            else {
                self.rest = opening;
                return Err(self.expected("a string that is closed"));
            };
            let plain;
            (plain, self.rest) = self.rest.split_at(length);
            if let Some(rest) = self.rest.strip_prefix('"') {
                self.rest = rest;
                if string.is_empty() {
                    return Ok(plain.into());
                }
                string.push_str(plain)?;
                return Ok(string.into());
            }
            string.push_str(plain)?;
            string.push(self.escape()?);
        }
    }

    /// Half a surrogate pair, which a cut string may end in, becomes U+FFFD.
    fn escape(&mut self) -> Flow<char> {
        let code_unit = |text: &str| {
            let digits = text.strip_prefix("\\u")?.get(..4).filter(|digits| !digits.starts_with('+'))?;
            u16::from_str_radix(digits, 16).ok()
        };
        let (character, length) = match self.rest.as_bytes() {
            [b'\\', sign @ (b'"' | b'\\' | b'/'), ..] => (char::from(*sign), 2),
            [b'\\', b'b', ..] => ('\x08', 2),
            [b'\\', b'f', ..] => ('\x0c', 2),
            [b'\\', b'n', ..] => ('\n', 2),
            [b'\\', b'r', ..] => ('\r', 2),
            [b'\\', b't', ..] => ('\t', 2),
            [b'\\', b'u', ..] => {
                let first =
                    code_unit(self.rest).ok_or_else(|| self.expected("four hex digits after `\\u`"))?;
                match char::decode_utf16([first].into_iter().chain(code_unit(&self.rest[6..]))).next() {
                    Some(Ok(character)) => (character, 6 * character.len_utf16()),
                    _ => (char::REPLACEMENT_CHARACTER, 6),
                }
            }
            [b'\\', ..] => return Err(self.expected("a known escape (a backslash itself is written `\\\\`)")),
            _ => {
                return Err(
                    self.expected("an escape in place of a line break, tab or other control character")
                );
            }
        };
        self.rest = &self.rest[length..];
        Ok(character)
    }

    /// A whole number that is too large for an Int becomes a Big.
    fn literal(&mut self) -> Flow<Value> {
        let is_part = |next: char| next.is_ascii_alphanumeric() || matches!(next, '+' | '-' | '.');
        let (token, rest) =
            self.rest.split_at(self.rest.find(|next| !is_part(next)).unwrap_or(self.rest.len()));
        let value = match token {
            "null" => Some(Value::NIL),
            "true" | "false" => Some((token == "true").into()),
            _ if is_whole_number(token) => integer::parse(token)?,
            _ => token.parse::<serde_json::Number>().ok().and(token.parse().ok()).map(Value::float),
        };
        let value = value.filter(|value| value.as_float().is_none_or(f64::is_finite));
        let value = value.ok_or_else(|| self.expected("a value"))?;
        self.rest = rest;
        Ok(value)
    }

    #[cold]
    fn expected(&self, what: &str) -> Stop {
        let before = &self.text[..self.text.len() - self.rest.len()];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
        let found = if self.rest.is_empty() { "the end".into() } else { excerpt(self.rest) };
        failed(format!("bad JSON at line {line}, column {column}: expected {what}, found {found}"))
    }
}
