//! Turns XY's text into a list. Only `[ ]` and strings are syntax: `{`, `}`, `;` and `\` are symbols.

use std::rc::Rc;

use crate::lang::shared::scanner::{Scanned, Scanner, float, leading_number};
use crate::source::{Source, Span};
use crate::value::{Form, Kind, List, Reading, Value, integer};

/// Besides white space, these end a symbol or a number.
const DELIMITERS: &str = "[]{}\"";

/// Words say that they were written at `disguise`, if there is one.
pub fn read(reading: &mut Reading, source: &Rc<Source>, disguise: Option<Span>) -> Scanned<List> {
    let mut scanner = Scanner::new(reading, source);
    scanner.disguise = disguise;
    while let Some(first) = scanner.next_token()? {
        match first {
            '[' => scanner.open(Kind::List, 1)?,
            '`' if scanner.rest().starts_with("`[") => scanner.open(Kind::Block, 2)?,
            ']' => scanner.close()?,
            '{' | '}' | '\\' => {
                let name = scanner.advance(1);
                scanner.push_word(name, Form::Plain);
            }
            '"' => {
                let text = scanner.quoted(first)?;
                scanner.push(text.into());
            }
            _ => literal_or_symbol(&mut scanner)?,
        }
    }
    scanner.finish(']')
}

/// Whether a `;` or a `{` that would run has yet to be closed.
pub fn is_unfinished(program: &[Value]) -> bool {
    let mut names = program.iter().map(|item| item.as_word().map(|word| word.name()));
    let mut open_patterns = 0_usize;
    while let Some(name) = names.next() {
        match name {
            Some("\\") => drop(names.next()),
            Some("{") => open_patterns += 1,
            Some("}") => open_patterns = open_patterns.saturating_sub(1),
            // The first item of a definition is its name, whatever that is.
            Some(";") if open_patterns == 0 && !names.by_ref().skip(1).any(|name| name == Some(";")) => {
                return true;
            }
            _ => {}
        }
    }
    open_patterns > 0
}

/// Whether a text is read as one symbol, and not as one of the characters that stand alone.
pub fn is_name(text: &str) -> bool {
    !matches!(text, "true" | "false")
        && leading_number(text) != text
        && !text.starts_with('\\')
        && !text.contains(|character: char| character.is_whitespace() || DELIMITERS.contains(character))
}

fn literal_or_symbol(scanner: &mut Scanner) -> Scanned {
    let token = scanner.advance_to(DELIMITERS);
    let literal = if leading_number(token) != token {
        token.parse().ok().map(Value::bool)
    } else if let Some(number) = float(token) {
        Some(number)
    } else {
        integer::parse(token).map_err(|_| scanner.stopped())?
    };
    match literal {
        Some(literal) => scanner.push(literal),
        None => scanner.push_word(token, Form::Plain),
    }
    Ok(())
}
