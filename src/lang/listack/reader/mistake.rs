//! The wording of syntax errors.

use super::token::Bracket;
use crate::source::{Cause, Diagnostic, Span};

pub fn unclosed(what: &str, closer: &str, opener: Span) -> Diagnostic {
    Diagnostic::error(format!("this {what} is never closed: expected `{closer}` before the end of the text"))
        .because(Cause::Incomplete)
        .at(opener)
}

pub fn unopened(found: Bracket, closer: Span) -> Diagnostic {
    Diagnostic::error(format!("found `{}` with no `{}` before it", found.closer(), found.opener())).at(closer)
}

pub fn mismatched(found: Bracket, closer: Span, expected: Bracket, opener: &Span) -> Diagnostic {
    let (line, column) = opener.line_and_column();
    Diagnostic::error(format!("found `{}`, expected `{}`", found.closer(), expected.closer()))
        .at(closer)
        .note(format!("the `{}` at line {line}, column {column} is still open", expected.opener()))
}

pub fn nothing_deferred(found: &str, backslash: Span) -> Diagnostic {
    Diagnostic::error(format!("expected an item to defer after `\\`, found {found}")).at(backslash)
}

pub fn unknown_escape(escape: Span) -> Diagnostic {
    let letter = escape.source.text[escape.bytes()].chars().nth(1).filter(char::is_ascii_graphic);
    let shown = letter.map(|letter| format!(" `\\{letter}`")).unwrap_or_default();
    Diagnostic::error(format!("unknown escape{shown}"))
        .at(escape)
        .note(r#"expected one of \\ \" \' \n \l \r \c \f \t \v \a \b \e, or \ and up to three digits"#)
}

pub fn malformed_object(problem: &str, object: Span) -> Diagnostic {
    Diagnostic::error(problem).at(object).note("an object is written `($ Type [arguments] value $)`")
}

pub fn stray(character: &str, place: Span) -> Diagnostic {
    let message = match character {
        "." => "expected a name or a digit after `.`".into(),
        "@" => "expected one of `> < ! ? * /` and then a name after `@`".into(),
        "`" => "expected a character after the back tick, found the end of the text".into(),
        ":" => {
            "found `:`, which belongs directly after a plain name, as in `name:` or `name:;namespace`".into()
        }
        ";" => "found `;`, which belongs between a name and its namespace, as in `name;namespace`".into(),
        "|" => "found `|` alone, expected `|>` or `<|`".into(),
        "”" | "’" => format!("found the closing quote {character} with no string open"),
        _ => format!("found `{}`, expected a word, a literal or a bracket", character.escape_debug()),
    };
    Diagnostic::error(message).at(place)
}
