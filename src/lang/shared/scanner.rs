//! The part of a reader that does not depend on the language: a position, quoted text, and open lists.

use std::ops::Range;
use std::rc::Rc;

use crate::source::{Cause, Diagnostic, MAX_NESTING, Source, Span};
use crate::value::budget::{Pace, Weight};
use crate::value::{Form, Kind, List, Reading, Value};

/// What may follow a backslash in quotes, and the character that it stands for.
pub const ESCAPES: [(char, char); 6] =
    [('n', '\n'), ('t', '\t'), ('r', '\r'), ('\\', '\\'), ('"', '"'), ('\'', '\'')];

pub type Scanned<T = ()> = Result<T, Diagnostic>;

struct Opening {
    kind: Kind,
    bracket: Range<usize>,
    /// Where its items start among those of all open lists.
    first_item: usize,
}

pub struct Scanner<'a> {
    reading: &'a mut Reading,
    source: &'a Rc<Source>,
    /// The current token runs from `start` to `end`.
    start: usize,
    end: usize,
    /// If set, every word says that it was written here.
    pub disguise: Option<Span>,
    items: Vec<Value>,
    /// One for each of `items`, if the reading records them.
    spans: Vec<Span>,
    openings: Vec<Opening>,
    pace: Pace,
    weight: Weight,
}

impl<'a> Scanner<'a> {
    /// Starts after a `#!` line.
    pub fn new(reading: &'a mut Reading, source: &'a Rc<Source>) -> Self {
        let text = &source.text;
        let start = if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
        let (items, spans, openings, pace, weight) = Default::default();
        Self { reading, source, start, end: start, disguise: None, items, spans, openings, pace, weight }
    }

    /// The text after the current token.
    pub fn rest(&self) -> &'a str {
        &self.source.text[self.end..]
    }

    /// Lengthens the current token, and gives what was added.
    pub fn advance(&mut self, bytes: usize) -> &'a str {
        let added = &self.rest()[..bytes];
        self.end += bytes;
        added
    }

    /// Lengthens the current token up to white space or one of the `delimiters`.
    pub fn advance_to(&mut self, delimiters: &str) -> &'a str {
        let rest = self.rest();
        let ends = |character: char| character.is_whitespace() || delimiters.contains(character);
        self.advance(rest.find(ends).unwrap_or(rest.len()))
    }

    pub fn skip_space(&mut self) {
        self.end = self.source.text.len() - self.rest().trim_start().len();
    }

    /// Begins an empty token at the next character that is not white space, and gives that.
    pub fn next_token(&mut self) -> Scanned<Option<char>> {
        self.weight.set(
            self.items.capacity() * size_of::<Value>() + self.openings.capacity() * size_of::<Opening>(),
        );
        self.pace.tick().map_err(|_| self.stopped())?;
        self.skip_space();
        self.start = self.end;
        Ok(self.rest().chars().next())
    }

    /// Where the current token is.
    pub fn span(&self) -> Span {
        self.source.span(self.start..self.end)
    }

    /// An error in the current token.
    pub fn mistake(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span())
    }

    /// For when the alarm has rung, which has the reason.
    pub fn stopped(&self) -> Diagnostic {
        self.mistake("reading was stopped").because(Cause::Limit)
    }

    /// Reads text between two of the `quote` that comes next.
    pub fn quoted(&mut self, quote: char) -> Scanned<String> {
        let (mut text, mut characters) = (String::new(), self.rest()[1..].chars());
        while let Some(character) = characters.next() {
            let end = self.source.text.len() - characters.as_str().len();
            if character == quote {
                self.end = end;
                return Ok(text);
            } else if character != '\\' {
                text.push(character);
            } else if let Some(letter) = characters.next() {
                let Some((_, meaning)) = ESCAPES.iter().find(|(known, _)| *known == letter) else {
                    (self.start, self.end) = (end - 1, end + letter.len_utf8());
                    let found = letter.escape_debug();
                    return Err(self.mistake(format!(
                        r#"unknown escape `\{found}`: expected one of \n \t \r \\ \" \'"#
                    )));
                };
                text.push(*meaning);
            }
        }
        self.advance(1);
        Err(self.mistake(format!("this `{quote}` is never closed")).because(Cause::Incomplete))
    }

    /// Adds the current token's value to the innermost open list.
    pub fn push(&mut self, item: Value) {
        self.items.push(item);
        if self.reading.records_spans() {
            self.spans.push(self.span());
        }
    }

    pub fn push_word(&mut self, name: &str, form: Form) {
        let span = self.disguise.clone().unwrap_or_else(|| self.span());
        let word = self.reading.word(name, form, Some(span));
        self.push(word);
    }

    /// The last item so far of the innermost open list, unless that is the program itself.
    pub fn last_in_list(&mut self) -> Option<&mut Value> {
        self.items[self.openings.last()?.first_item..].last_mut()
    }

    /// Opens a list at the bracket of so many `bytes` that comes next.
    pub fn open(&mut self, kind: Kind, bytes: usize) -> Scanned {
        self.advance(bytes);
        if self.openings.len() >= MAX_NESTING {
            return Err(Diagnostic::too_deep().at(self.span()));
        }
        self.openings.push(Opening { kind, bracket: self.start..self.end, first_item: self.items.len() });
        Ok(())
    }

    /// Closes a list at the bracket that comes next.
    pub fn close(&mut self) -> Scanned {
        let bracket = self.advance(1);
        let Some(opening) = self.openings.pop() else {
            return Err(self.mistake(format!("found `{bracket}`, but no list is open")));
        };
        let list = self.gather(opening.first_item);
        self.start = opening.bracket.start;
        self.push(Value::collection(opening.kind, list));
        Ok(())
    }

    fn gather(&mut self, first_item: usize) -> List {
        let spans = self.spans.drain(first_item.min(self.spans.len())..);
        self.reading.list(self.items.drain(first_item..), spans)
    }

    /// The whole program. `closer` is the bracket that an open list lacks.
    pub fn finish(mut self, closer: char) -> Scanned<List> {
        let Some(Opening { bracket, .. }) = self.openings.pop() else { return Ok(self.gather(0)) };
        (self.start, self.end) = (bracket.start, bracket.end);
        let message = format!("this list is never closed: expected `{closer}`, found the end of the text");
        Err(self.mistake(message).because(Cause::Incomplete))
    }
}

/// The number that a text starts with, as in `-12` or `1.5`; or the empty string.
pub fn leading_number(text: &str) -> &str {
    let digits_from = |at: usize| text[at..].bytes().take_while(u8::is_ascii_digit).count();
    let sign = usize::from(text.starts_with('-'));
    let whole = match digits_from(sign) {
        0 => return "",
        digits => sign + digits,
    };
    let fraction = if text[whole..].starts_with('.') { digits_from(whole + 1) } else { 0 };
    &text[..if fraction == 0 { whole } else { whole + 1 + fraction }]
}

/// The value of a [`leading_number`] that has a point.
pub fn float(number: &str) -> Option<Value> {
    number.contains('.').then(|| number.parse().ok().map(Value::float))?
}
