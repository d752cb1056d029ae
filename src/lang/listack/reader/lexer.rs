//! Cuts any text into tokens. Nothing is lost and nothing fails, so tools can use it on half-typed code.

use super::token::{Bracket, Comment, SIGILS, SUGAR, Spelling, Token, TokenKind};
use crate::lang::listack::types;
use crate::value::Form;

/// The only names with dots in them.
const RANGES: [&str; 2] = ["...", "..<"];

/// An iterator over tokens whose texts, joined, are the text that it was given.
#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    offset: usize,
    first_line_end: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, first_line_end: line_length(text) }
    }

    /// The kind and length of the token that `rest` starts with.
    fn cut(&self, rest: &'a str, first: char) -> (TokenKind<'a>, usize) {
        match rest.as_bytes() {
            [b',', ..] => (TokenKind::Comma, 1),
            [b'\\', ..] => (TokenKind::Defer, 1),
            [b'[', ..] => (TokenKind::Open(Bracket::List), 1),
            [b']', ..] => (TokenKind::Close(Bracket::List), 1),
            [b'{', ..] => (TokenKind::Open(Bracket::Block), 1),
            [b'}', ..] => (TokenKind::Close(Bracket::Block), 1),
            [b'(', b'$', ..] => (TokenKind::Open(Bracket::Object), 2),
            [b'$', b')', ..] => (TokenKind::Close(Bracket::Object), 2),
            [b'(', ..] => (TokenKind::Open(Bracket::Seq), 1),
            [b')', ..] => (TokenKind::Close(Bracket::Seq), 1),
            [b'|', b'>', ..] => (TokenKind::Open(Bracket::Scope), 2),
            [b'<', b'|', ..] => (TokenKind::Close(Bracket::Scope), 2),
            [b'.', b'|', b'>', ..] => (TokenKind::Open(Bracket::Scope), 3),
            [b'.', b'<', b'|', ..] => (TokenKind::Close(Bracket::Scope), 3),
            [b'#', ..] => self.comment(rest),
            [b'`', _, ..] => (TokenKind::Char, 1 + character_length(&rest[1..])),
            _ if is_space(first) => (TokenKind::Space, length_while(rest, is_space)),
            _ => string(rest, first)
                .or_else(|| self.number(rest))
                .or_else(|| spelling(rest).map(|(word, length)| (classify(word), length)))
                .unwrap_or((TokenKind::Stray, first.len_utf8())),
        }
    }

    fn comment(&self, rest: &str) -> (TokenKind<'a>, usize) {
        if let Some(inside) = rest.strip_prefix("#:") {
            return match inside.find(".#") {
                Some(length) => (TokenKind::Comment(Comment::Block), length + 4),
                None => (TokenKind::UnclosedComment, rest.len()),
            };
        }
        let is_shebang = rest.starts_with("#!") && self.offset < self.first_line_end;
        if is_shebang || rest.trim_start_matches('#').chars().next().is_none_or(is_space) {
            (TokenKind::Comment(Comment::Line), line_length(rest))
        } else {
            (TokenKind::Comment(Comment::Word), length_while(rest, |next| !is_space(next) && next != ','))
        }
    }

    fn number(&self, rest: &str) -> Option<(TokenKind<'a>, usize)> {
        let subtracts = rest.strip_prefix('-').is_some_and(starts_with_digit)
            && self.text[..self.offset].ends_with(|last: char| last.is_ascii_digit());
        number_length(rest).filter(|_| !subtracts).map(|length| (TokenKind::Number, length))
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let (start, rest) = (self.offset, &self.text[self.offset..]);
        let (kind, length) = self.cut(rest, rest.chars().next()?);
        self.offset += length;
        Some(Token { kind, text: &rest[..length], start })
    }
}

/// Joining files leaves byte-order marks in the middle of a text, so they count too.
fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

/// Combining accents count, so that a name works however an editor composed it.
fn is_letter(character: char) -> bool {
    character.is_alphabetic() || matches!(character, '_' | '\u{300}'..='\u{36f}')
}

fn is_symbol(character: char) -> bool {
    matches!(character, '!' | '~' | '$' | '%' | '^' | '&' | '*' | '-' | '+' | '=' | '<' | '>' | '?' | '/')
}

fn starts_with_digit(text: &str) -> bool {
    text.as_bytes().first().is_some_and(u8::is_ascii_digit)
}

fn length_while(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|next| !belongs(next)).unwrap_or(text.len())
}

fn line_length(text: &str) -> usize {
    text.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(text.len())
}

/// The length of the first character of a literal, which may be an escape.
pub(super) fn character_length(text: &str) -> usize {
    let first = |text: &str| text.chars().next().map_or(0, char::len_utf8);
    match text.strip_prefix('\\') {
        Some(escape) => 1 + escape.bytes().take(3).take_while(u8::is_ascii_digit).count().max(first(escape)),
        None => first(text),
    }
}

fn string(text: &str, opener: char) -> Option<(TokenKind<'static>, usize)> {
    let closer = match opener {
        '"' | '\'' => opener,
        '“' => '”',
        '‘' => '’',
        _ => return None,
    };
    let mut characters = text.char_indices().skip(1);
    while let Some((offset, character)) = characters.next() {
        if character == closer {
            return Some((TokenKind::String, offset + closer.len_utf8()));
        } else if character == '\\' {
            characters.next();
        }
    }
    Some((TokenKind::UnclosedString, text.len()))
}

pub(super) fn number_length(text: &str) -> Option<usize> {
    let digits_end = |start: usize| {
        let digits = length_while(&text[start..], |next| next.is_ascii_digit() || next == '_');
        start + digits
    };
    let start = usize::from(text.starts_with('-'));
    let mut end = if starts_with_digit(&text[start..]) { digits_end(start) } else { start };
    match text[end..].strip_prefix('.') {
        Some(fraction) if starts_with_digit(fraction) => end = digits_end(end + 1),
        _ if end == start => return None,
        // `2.` is a Float unless the dot starts a word, as in `2.+` and `1...5`.
        Some(after) if !after.starts_with('.') && name_length(after, false) == 0 => return Some(end + 1),
        _ => {}
    }
    if let Some(exponent) = text[end..].strip_prefix(['e', 'E']) {
        let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        if starts_with_digit(unsigned) {
            end = digits_end(text.len() - unsigned.len());
        }
    }
    Some(end)
}

/// Digits belong to a name once it has a letter, and to a namespace from the start: that may be a file's name.
fn name_length(text: &str, mut takes_digits: bool) -> usize {
    for (offset, character) in text.char_indices() {
        if is_letter(character) {
            takes_digits = true;
        } else if matches!(text.as_bytes()[offset..], [b'<', b'|', ..] | [b'$', b')', ..])
            || !(is_symbol(character) || takes_digits && character.is_ascii_digit())
        {
            return offset;
        }
    }
    text.len()
}

/// The word that `text` starts with, and its length.
pub(super) fn spelling(text: &str) -> Option<(Spelling<'_>, usize)> {
    let named = |(sigil, form): (&str, Form)| {
        let rest = text.strip_prefix(sigil)?;
        let is_range = RANGES.iter().any(|range| rest.starts_with(range));
        let length = if is_range { 3 } else { name_length(rest, false) };
        (length > 0).then(|| (form, rest.split_at(length)))
    };
    let with_sigil = if text.starts_with(['.', '@']) { SIGILS.into_iter().find_map(named) } else { None };
    let (mut form, (name, mut rest)) = with_sigil.or_else(|| named(("", Form::Plain)))?;
    if let (Form::Plain, Some(after)) = (form, rest.strip_prefix(':')) {
        (form, rest) = (Form::Prefix, after);
    }
    let namespace = rest.strip_prefix(';').map(|after| &after[..name_length(after, true)]);
    let namespace = namespace.filter(|namespace| !namespace.is_empty());
    let length = text.len() - rest.len() + namespace.map_or(0, |namespace| 1 + namespace.len());
    Some((Spelling { name, form, namespace }, length))
}

/// `Map` and `Big` are left words, since a program's own word of such a name must win.
fn is_type_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
        && !types::is_beyond_manual(name)
        && (name == "Otherwise" || types::named(name).is_some())
}

/// Tells the names that the reader itself knows from all others.
fn classify(word: Spelling) -> TokenKind {
    let Spelling { name, form, namespace: None } = word else { return TokenKind::Word(word) };
    match form {
        Form::Plain if name.eq_ignore_ascii_case("true") => TokenKind::Bool(true),
        Form::Plain if name.eq_ignore_ascii_case("false") => TokenKind::Bool(false),
        Form::Plain if name == "nil" => TokenKind::Nil,
        Form::Plain if is_type_name(name) => TokenKind::TypeName,
        Form::Plain | Form::Prefix | Form::Postfix if SUGAR.contains(&name) => TokenKind::Sugar(word),
        _ => TokenKind::Word(word),
    }
}
