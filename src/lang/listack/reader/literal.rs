//! The values of numbers, strings and chars.

use std::borrow::Cow;
use std::ops::Range;

use super::lexer::character_length;
use crate::value::Value;

/// The letters that may follow `\`. Of two that mean the same, the first is the one that is printed.
pub const ESCAPES: [(char, char); 13] = [
    ('\\', '\\'),
    ('"', '"'),
    ('\'', '\''),
    ('n', '\n'),
    ('l', '\n'),
    ('r', '\r'),
    ('c', '\r'),
    ('f', '\x0c'),
    ('t', '\t'),
    ('v', '\x0b'),
    ('a', '\x07'),
    ('b', '\x08'),
    ('e', '\x1b'),
];

/// The value of a number token, or why it has none.
pub fn number(token: &str) -> Result<Value, &'static str> {
    let digits: Cow<str> = if token.contains('_') { token.replace('_', "").into() } else { token.into() };
    if digits.contains(['.', 'e', 'E']) {
        let number = digits.parse().ok().filter(|number: &f64| number.is_finite());
        number.map(Value::float).ok_or("this number is too large for a Float, which ends near 1.8e+308")
    } else {
        digits.parse().map(Value::int).map_err(|_| "this number does not fit in an Int, which has 64 bits")
    }
}

/// Resolves the escapes in what stands between quotes. The error is the place of one that means nothing.
pub fn unescape(written: &str) -> Result<Cow<'_, str>, Range<usize>> {
    let mut text = String::new();
    let mut done = 0;
    while let Some(distance) = written[done..].find('\\') {
        let start = done + distance;
        let end = start + character_length(&written[start..]);
        text.push_str(&written[done..start]);
        text.push(escaped(&written[start + 1..end]).ok_or(start..end)?);
        done = end;
    }
    Ok(if done == 0 { written.into() } else { (text + &written[done..]).into() })
}

fn escaped(code: &str) -> Option<char> {
    match code.parse() {
        Ok(number) => char::from_u32(number),
        Err(_) => ESCAPES.iter().find(|(letter, _)| code.starts_with(*letter)).map(|&(_, meaning)| meaning),
    }
}
