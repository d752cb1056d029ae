//! Turns tokens into nested values. Open brackets wait on a stack of their own, not on the native one.

use std::ops::Range;
use std::rc::Rc;

use super::token::{Bracket, Spelling, Token, TokenKind};
use super::{Lexer, literal, mistake};
use crate::source::{Cause, Diagnostic, MAX_NESTING, Source, Span};
use crate::value::budget::{Pace, Weight};
use crate::value::{Form, Kind, List, Object, Reading, Value, Word};

/// A bracket that has not been closed yet.
struct Opening {
    bracket: Bracket,
    offset: usize,
    /// Where its items start in [`Parser::items`].
    first_item: usize,
    is_deferred: bool,
    /// Whether the item before it is the name in `name(…)`.
    is_call: bool,
}

struct Item {
    value: Value,
    bytes: Range<usize>,
}

pub struct Parser<'a> {
    reading: &'a mut Reading,
    source: &'a Rc<Source>,
    is_immediate: &'a dyn Fn(&str) -> bool,
    /// The items of every open bracket, the outermost's first.
    items: Vec<Item>,
    openings: Vec<Opening>,
    /// The offset of a `\` that waits for its item.
    backslash: Option<usize>,
}

impl<'a> Parser<'a> {
    pub fn new(
        reading: &'a mut Reading,
        source: &'a Rc<Source>,
        is_immediate: &'a dyn Fn(&str) -> bool,
    ) -> Self {
        Self { reading, source, is_immediate, items: Vec::new(), openings: Vec::new(), backslash: None }
    }

    pub fn parse(mut self) -> Result<List, Diagnostic> {
        let (mut pace, mut weight) = (Pace::default(), Weight::default());
        let mut previous = TokenKind::Space;
        for token in Lexer::new(&self.source.text) {
            self.take(token, previous)?;
            previous = token.kind;
            weight.set(size_of_val(&self.items[..]) + size_of_val(&self.openings[..]));
            pace.tick().map_err(|_| {
                let place = self.source.span(token.bytes());
                Diagnostic::error("reading stopped here, at a limit").because(Cause::Limit).at(place)
            })?;
        }
        if let Some(Opening { bracket, offset, .. }) = self.openings.last() {
            let opener = self.source.span(*offset..offset + bracket.opener().len());
            return Err(mistake::unclosed(&format!("`{}`", bracket.opener()), bracket.closer(), opener));
        }
        self.expect_no_backslash("the end of the text").map_err(|error| error.because(Cause::Incomplete))?;
        Ok(self.collect(0))
    }

    fn take(&mut self, token: Token, previous: TokenKind) -> Result<(), Diagnostic> {
        let source = self.source;
        let first = |length: usize| source.span(token.start..token.start + length);
        let value = match token.kind {
            TokenKind::Space | TokenKind::Comma | TokenKind::Comment(_) => return Ok(()),
            TokenKind::Sugar(_) if self.backslash.is_none() => return Ok(()),
            TokenKind::Defer => {
                self.backslash = Some(token.start);
                return Ok(());
            }
            TokenKind::Open(bracket) => return self.open(bracket, token, previous),
            TokenKind::Close(bracket) => return self.close(bracket, token),
            TokenKind::Word(word) | TokenKind::Sugar(word) => {
                occurrence(self.reading, word, Some(source.span(token.bytes())))
            }
            TokenKind::Number => literal::number(token.text)
                .map_err(|problem| Diagnostic::error(problem).at(source.span(token.bytes())))?,
            TokenKind::String => {
                let quote = token.text.ceil_char_boundary(1);
                Value::text(&*self.unescape(token.start + quote..token.end() - quote)?)
            }
            TokenKind::Char => {
                Value::char(self.unescape(token.start + 1..token.end())?.chars().next().unwrap_or_default())
            }
            TokenKind::Bool(truth) => Value::bool(truth),
            TokenKind::Nil => Value::NIL,
            TokenKind::TypeName => Value::text(token.text),
            TokenKind::UnclosedString => {
                let opener = &token.text[..token.text.ceil_char_boundary(1)];
                let closer = opener.replace('“', "”").replace('‘', "’");
                return Err(mistake::unclosed("string", &closer, first(opener.len())));
            }
            TokenKind::UnclosedComment => return Err(mistake::unclosed("comment", ".#", first(2))),
            TokenKind::Stray => return Err(mistake::stray(token.text, source.span(token.bytes()))),
        };
        self.push(value, token.bytes());
        Ok(())
    }

    fn push(&mut self, value: Value, bytes: Range<usize>) {
        self.items.push(Item { value: value.with_deferred(self.backslash.take().is_some()), bytes });
    }

    fn unescape(&self, bytes: Range<usize>) -> Result<std::borrow::Cow<'a, str>, Diagnostic> {
        let start = bytes.start;
        literal::unescape(&self.source.text[bytes]).map_err(|escape| {
            mistake::unknown_escape(self.source.span(start + escape.start..start + escape.end))
        })
    }

    fn expect_no_backslash(&self, found: &str) -> Result<(), Diagnostic> {
        let error = |offset| Err(mistake::nothing_deferred(found, self.source.span(offset..offset + 1)));
        self.backslash.map_or(Ok(()), error)
    }

    fn is_called(&self, word: Spelling) -> bool {
        let may_be_built_in = matches!(word.namespace, None | Some("core" | "system"));
        word.is_callable() && !(may_be_built_in && (self.is_immediate)(word.name))
    }

    fn push_scope_word(&mut self, token: Token) {
        let (name, form) =
            token.text.strip_prefix('.').map_or((token.text, Form::Plain), |name| (name, Form::Postfix));
        let word = self.reading.word(name, form, Some(self.source.span(token.bytes())));
        self.push(word, token.bytes());
    }

    fn open(&mut self, bracket: Bracket, token: Token, previous: TokenKind) -> Result<(), Diagnostic> {
        if self.openings.len() >= MAX_NESTING {
            return Err(Diagnostic::too_deep().at(self.source.span(token.bytes())));
        }
        if bracket == Bracket::Scope {
            self.push_scope_word(token);
        }
        self.openings.push(Opening {
            bracket,
            offset: token.end() - bracket.opener().len(),
            first_item: self.items.len(),
            is_deferred: self.backslash.take().is_some(),
            is_call: bracket == Bracket::Seq
                && matches!(previous, TokenKind::Word(word) if self.is_called(word)),
        });
        Ok(())
    }

    fn close(&mut self, found: Bracket, token: Token) -> Result<(), Diagnostic> {
        let closer = self.source.span(token.bytes());
        let Some(Opening { bracket, mut offset, mut first_item, mut is_deferred, is_call }) =
            self.openings.pop()
        else {
            return Err(mistake::unopened(found, closer));
        };
        if bracket != found {
            return Err(mistake::mismatched(found, closer, bracket, &self.source.span(offset..offset)));
        }
        if bracket == Bracket::Scope {
            self.push_scope_word(token);
            return Ok(());
        }
        if self.backslash.is_some() {
            self.expect_no_backslash(&format!("`{}`", token.text))?;
        }
        if is_call {
            first_item -= 1;
            let name = &mut self.items[first_item];
            (offset, is_deferred) = (name.bytes.start, name.value.is_deferred());
            name.value = name.value.take().with_deferred(false).with_form(Form::Postfix);
            self.items[first_item..].rotate_left(1);
        }
        let bytes = offset..token.end();
        let value = match bracket {
            Bracket::Object => self.object(first_item, bytes.clone())?,
            Bracket::Block => Value::collection(Kind::Block, self.collect(first_item)),
            Bracket::Seq => Value::collection(Kind::Seq, self.collect(first_item)),
            Bracket::List | Bracket::Scope => Value::list(self.collect(first_item)),
        };
        self.items.push(Item { value: value.with_deferred(is_deferred), bytes });
        Ok(())
    }

    fn collect(&mut self, first_item: usize) -> List {
        let recorded = if self.reading.records_spans() { &self.items[first_item..] } else { &[] };
        let spans: Vec<_> = recorded.iter().map(|item| self.source.span(item.bytes.clone())).collect();
        self.reading.list(self.items.drain(first_item..).map(|item| item.value), spans)
    }

    fn object(&mut self, first_item: usize, bytes: Range<usize>) -> Result<Value, Diagnostic> {
        let error = |problem: &str, bytes| mistake::malformed_object(problem, self.source.span(bytes));
        let [name, arguments, content] =
            <[Item; 3]>::try_from(self.items.split_off(first_item)).map_err(|parts| {
                error(&format!("expected 3 items in an object, found {}", parts.len()), bytes)
            })?;
        let type_word = match (name.value.as_text(), name.value.kind()) {
            (Some(text), _) => self.reading.word(text, Form::Plain, Some(self.source.span(name.bytes))),
            (_, Kind::Word) => name.value.with_form(Form::Plain).with_deferred(false),
            _ => return Err(error("expected the name of the object's type", name.bytes)),
        };
        let list = arguments.value.into_list();
        let list =
            list.ok_or_else(|| error("expected the list of the object's arguments", arguments.bytes))?;
        Ok(Value::object(Object::new(type_word, Value::list(list), content.value.with_deferred(false))))
    }
}

pub fn occurrence(reading: &mut Reading, word: Spelling, span: Option<Span>) -> Value {
    let namespace = word.namespace.map(|namespace| reading.symbol(namespace));
    Value::word(Word::new(reading.symbol(word.name), namespace, span), word.form)
}
