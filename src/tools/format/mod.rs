//! The formatter. It changes only the white space within lines, so the reader sees the same tokens.

mod indent;
#[cfg(test)]
mod tests;

use indent::Indenter;

use crate::lang::listack::reader::{self, Bracket, Comment, Lexer, Token, TokenKind};
use crate::source::{Diagnostic, Origin, Source};
use crate::value::Reading;

const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// Formats the Listack text called `name`, or gives its syntax error.
pub fn format(name: &str, text: &str) -> Result<String, Diagnostic> {
    reader::read(&mut Reading::default(), &Source::new(name, Origin::Text, text), &|_| false)?;
    let mut out = String::with_capacity(text.len() + 2);
    let mut indenter = Indenter::default();
    // The token before this one on its line, and the white space since.
    let (mut previous, mut gap) = (None::<Token>, "");
    for token in Lexer::new(text) {
        if token.kind == TokenKind::Space {
            gap = token.text;
            out.extend(gap.matches(LINE_ENDS));
            previous = previous.filter(|_| !gap.contains(LINE_ENDS));
            continue;
        }
        let is_line_comment = token.kind == TokenKind::Comment(Comment::Line);
        let spaces = match previous {
            None => indenter.start_line(token.kind),
            // A comment that was set off from the code keeps its column, so that a column of them stays one.
            Some(_) if is_line_comment && gap.chars().count() > 1 => {
                last_line_width(&text[..token.start]).saturating_sub(last_line_width(&out)).max(1)
            }
            Some(previous) => usize::from(is_spaced(previous, token)),
        };
        out.extend(std::iter::repeat_n(' ', spaces));
        out.push_str(if is_line_comment { token.text.trim_end() } else { token.text });
        indenter.pass(token.kind, previous.filter(|_| spaces == 0).map(|previous| previous.kind));
        (previous, gap) = (Some(token), "");
    }
    if previous.is_some() && !out.ends_with(LINE_ENDS) {
        out.push_str(first_line_end(text));
    }
    Ok(out)
}

fn last_line_width(text: &str) -> usize {
    text.chars().rev().take_while(|character| !LINE_ENDS.contains(character)).count()
}

fn first_line_end(text: &str) -> &'static str {
    let rest = text.find(LINE_ENDS).map_or("", |offset| &text[offset..]);
    ["\r\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or("\n")
}

/// Whether a space stands between two tokens of one line.
fn is_spaced(left: Token, right: Token) -> bool {
    use Bracket::{Block, List, Seq};
    use TokenKind::{Close, Comma, Comment, Defer, Open, Word};
    match (left.kind, right.kind) {
        (_, Comma) => false,
        (Comment(_), _) | (_, Comment(_)) => true,
        // Here a space tells `f (x)` from the call `f(x)`.
        (Word(word), Open(Seq)) if word.is_callable() => left.end() < right.start,
        // These would join into the brackets of an object.
        (Open(Seq), _) if right.text.starts_with('$') => true,
        (Word(_), Close(Seq)) if left.text.ends_with('$') => true,
        (Open(List | Block | Seq) | Defer, _) | (_, Close(List | Block | Seq)) => false,
        _ => true,
    }
}
