//! Turns text into a list of items. A file is prose, with its code between fences.

use std::rc::Rc;

use super::position::Position;
use crate::lang::shared::scanner::{ESCAPES, Scanned, Scanner, leading_number};
use crate::lang::shared::vocabulary::Vocabulary;
use crate::lang::stacky::forms::MARKS;
use crate::source::{Cause, Diagnostic, Origin, Source};
use crate::value::{Form, Kind, List, Reading, Text, Value, integer};

pub const FENCE: &str = "```";
/// It may follow an opening fence, as Markdown names a language.
const FENCE_LABEL: &str = "stacky";

/// One that starts another comes after it.
const OPERATORS: [&str; 19] =
    [";=;", "++", "<>", "<=", ">=", "+", "-", "*", "/", "%", "=", "<", ">", "~", ";", "?", "@", "!", "$"];

pub fn read(vocabulary: &Vocabulary, reading: &mut Reading, source: &Rc<Source>) -> Scanned<List> {
    let mut scanner = Scanner::new(reading, source);
    if is_literate(source) {
        skip_prose(&mut scanner);
    }
    let mut follows_mark = false;
    while let Some(first) = scanner.next_token()? {
        let rest = scanner.rest();
        match first {
            '`' => {
                skip_comment(&mut scanner);
                continue;
            }
            '[' => scanner.open(Kind::List, 1)?,
            ']' => scanner.close().map_err(reworded("Garbage after program"))?,
            '"' => string(&mut scanner, source)?,
            _ if let Some(length) = number_length(rest) => number(&mut scanner, length)?,
            _ => atom(vocabulary, &mut scanner, first, follows_mark)?,
        }
        follows_mark = MARKS.iter().any(|mark| rest.starts_with(mark));
    }
    scanner.finish(']').map_err(reworded("Missing end bracket (']') in list"))
}

fn is_literate(source: &Source) -> bool {
    match source.origin {
        Origin::Main(_) | Origin::Import(_) => true,
        // A program on standard input may be a whole file, or bare code.
        Origin::Text => source.name == Source::STDIN && source.text.contains(FENCE),
        Origin::System => false,
    }
}

/// The warning for a file that has text, but no code.
pub fn lack_of_fence(source: &Rc<Source>) -> Option<Diagnostic> {
    (is_literate(source) && !source.text.contains(FENCE) && !source.text.trim().is_empty()).then(|| {
        Diagnostic::warning("this file has no fence (```), so all of it is prose and nothing runs")
            .at(source.span(0..0))
            .note("put the code between two fences of three backticks")
    })
}

fn reworded(message: &str) -> impl Fn(Diagnostic) -> Diagnostic {
    move |mistake| Diagnostic { message: message.into(), ..mistake }
}

/// The form of a name that does not follow a mark.
pub fn form_of(vocabulary: &Vocabulary, name: &str) -> Form {
    if vocabulary.find(name).is_some_and(|builtin| !builtin.is_library) { Form::Bound } else { Form::Plain }
}

pub fn is_name(text: &str) -> bool {
    !text.is_empty() && name_length(text) == text.len()
}

fn name_length(text: &str) -> usize {
    let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    if leading_number(text).is_empty() { text.bytes().take_while(is_part).count() } else { 0 }
}

/// The length of the number that a text starts with, if it does.
pub fn number_length(text: &str) -> Option<usize> {
    let mantissa = Some(leading_number(text).len()).filter(|&length| length > 0)?;
    let Some(exponent) = text[mantissa..].strip_prefix(['e', 'E']) else { return Some(mantissa) };
    let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    match unsigned.bytes().take_while(u8::is_ascii_digit).count() {
        0 => Some(mantissa),
        digits => Some(text.len() - unsigned.len() + digits),
    }
}

/// Goes past the next fence.
fn skip_prose(scanner: &mut Scanner) {
    let rest = scanner.rest();
    scanner.advance(rest.find(FENCE).map_or(rest.len(), |at| at + FENCE.len()));
    let rest = scanner.rest();
    let label = rest.trim_start_matches(|space: char| space.is_whitespace() && space != '\n');
    if label[..name_length(label)].eq_ignore_ascii_case(FENCE_LABEL) {
        scanner.advance(rest.len() - label.len() + FENCE_LABEL.len());
    }
}

/// A fence starts prose. One backtick starts a comment, which ends with its line or at a fence.
fn skip_comment(scanner: &mut Scanner) {
    let rest = scanner.rest();
    if rest.starts_with(FENCE) {
        scanner.advance(FENCE.len());
        return skip_prose(scanner);
    }
    let mut ends =
        rest.match_indices(['\n', '`']).filter(|&(at, end)| end == "\n" || rest[at..].starts_with(FENCE));
    scanner.advance(ends.next().map_or(rest.len(), |(at, _)| at));
}

fn number(scanner: &mut Scanner, length: usize) -> Scanned {
    let literal = scanner.advance(length);
    let value = if literal.contains(['.', 'e', 'E']) {
        literal.parse().ok().map(Value::float)
    } else {
        integer::parse(literal).map_err(|_| scanner.stopped())?
    };
    let value = value.ok_or_else(|| scanner.mistake("Illegal number"))?;
    scanner.push(value);
    Ok(())
}

fn atom(vocabulary: &Vocabulary, scanner: &mut Scanner, first: char, follows_mark: bool) -> Scanned {
    let rest = scanner.rest();
    let operator = || OPERATORS.into_iter().chain(MARKS).find(|operator| rest.starts_with(operator));
    let Some(length) =
        Some(name_length(rest)).filter(|&length| length > 0).or_else(|| operator().map(str::len))
    else {
        scanner.advance(first.len_utf8());
        let shown = if first.is_control() { first.escape_debug().to_string() } else { first.into() };
        return Err(scanner.mistake(format!("Illegal character: '{shown}'")));
    };
    match scanner.advance(length) {
        name if follows_mark => scanner.push_word(name, Form::Plain),
        "__POS__" => scanner.push(Position::of(Some(&scanner.span())).to_value()),
        name => scanner.push_word(name, form_of(vocabulary, name)),
    }
    Ok(())
}

fn string(scanner: &mut Scanner, source: &Rc<Source>) -> Scanned {
    let mut text = Text::new();
    scanner.advance(1);
    let quote = scanner.span();
    loop {
        let rest = scanner.rest();
        let Some(plain) = rest.find(['"', '\\']).filter(|&plain| &rest[plain..] != "\\") else {
            let unclosed = Diagnostic::error("Missing end quote ('\"') in string");
            return Err(unclosed.at(quote).because(Cause::Incomplete));
        };
        text.push_str(scanner.advance(plain)).map_err(|_| scanner.stopped())?;
        if scanner.advance(1) == "\"" {
            scanner.push(text.into());
            return Ok(());
        }
        let Some((character, length)) = escape(scanner.rest()) else {
            let end = scanner.span().bytes().end;
            let unknown =
                Diagnostic::error("Illegal escape sequence in string").at(source.span(end - 1..end));
            return Err(
                unknown.note(r#"the escapes are \" \' \\ \n \r \t, and a character's code as \65 or \x41"#)
            );
        };
        text.push(character);
        scanner.advance(length);
    }
}

/// The character that the text after a backslash stands for, and the length of that text.
fn escape(text: &str) -> Option<(char, usize)> {
    let first = text.chars().next()?;
    if let Some((_, character)) = ESCAPES.into_iter().find(|&(letter, _)| letter == first) {
        return Some((character, 1));
    }
    let (start, radix) = if first == 'x' { (1, 16) } else { (0, 10) };
    let end = start + text[start..].chars().take_while(|digit| digit.is_digit(radix)).count();
    Some((char::from_u32(u32::from_str_radix(&text[start..end], radix).ok()?)?, end))
}
