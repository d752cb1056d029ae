//! Turns FORAY's text into a list.

use std::rc::Rc;

use super::{control, words};
use crate::lang::shared::lexicon::built_in;
use crate::lang::shared::scanner::{Scanned, Scanner, float, leading_number};
use crate::source::Source;
use crate::value::{Form, Kind, List, Reading, Value};

/// Besides white space, these end a symbol.
const DELIMITERS: &str = "():;\"'";

pub fn read(reading: &mut Reading, source: &Rc<Source>) -> Scanned<List> {
    let mut scanner = Scanner::new(reading, source);
    while let Some(first) = scanner.next_token()? {
        match first {
            '(' => scanner.open(Kind::List, 1)?,
            ')' => {
                scanner.last_in_list().into_iter().for_each(control::mark_last);
                scanner.close()?;
            }
            ';' => {
                let name = scanner.advance(1);
                scanner.push_word(name, Form::Plain);
            }
            ':' => definition(&mut scanner)?,
            '"' => {
                let text = scanner.quoted(first)?;
                scanner.push(text.into());
            }
            '\'' => character(&mut scanner)?,
            _ => number_or_symbol(&mut scanner)?,
        }
    }
    scanner.finish(')')
}

/// Whether a text is read as one symbol.
pub fn is_name(text: &str) -> bool {
    !matches!(text, "" | "true" | "false")
        && leading_number(text).is_empty()
        && !text.contains(|character: char| character.is_whitespace() || DELIMITERS.contains(character))
}

fn definition(scanner: &mut Scanner) -> Scanned {
    scanner.advance(1);
    let nameless = scanner.mistake("expected a name after `:`");
    scanner.skip_space();
    let name = scanner.advance_to(DELIMITERS);
    if !is_name(name) {
        return Err(nameless);
    }
    if words::TOPICS.iter().flat_map(|topic| topic.words).any(|operator| operator.name == name) {
        return Err(scanner.mistake(built_in(name).message));
    }
    scanner.push_word(name, Form::Set);
    Ok(())
}

fn character(scanner: &mut Scanner) -> Scanned {
    let text = scanner.quoted('\'')?;
    let character = text.parse().map_err(|_| {
        scanner
            .mistake(format!("expected one character between single quotes, found {}", text.chars().count()))
    })?;
    scanner.push(Value::char(character));
    Ok(())
}

fn number_or_symbol(scanner: &mut Scanner) -> Scanned {
    let number = scanner.advance(leading_number(scanner.rest()).len());
    if number.is_empty() {
        let name = scanner.advance_to(DELIMITERS);
        match name.parse() {
            Ok(truth) => scanner.push(Value::bool(truth)),
            Err(_) => scanner.push_word(name, Form::Plain),
        }
        return Ok(());
    }
    let value = float(number).or_else(|| number.parse().ok().map(Value::int));
    let value =
        value.ok_or_else(|| scanner.mistake("this number does not fit in an Int, which has 64 bits"))?;
    scanner.push(value);
    Ok(())
}
