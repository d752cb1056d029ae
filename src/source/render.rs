//! Diagnostics as a terminal shows them.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Diagnostic, Origin, Severity, Span};

/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 60;
/// How much of a message is shown. A program can put a huge value in one.
const MAX_MESSAGE_BYTES: usize = 10_000;

impl Diagnostic {
    /// The message, `FILE:LINE:COLUMN`, the marked line and the notes, with no final newline.
    pub fn render(&self, colour: bool) -> String {
        let title = Group::with_title(self.level().primary_title(abridge(&self.message)));
        let mut heading = renderer(colour).render(&[title]);
        // A snippet would count its column from the start of the excerpt, so the place is rendered apart.
        if let Some(span) = &self.span {
            let (line, column) = span.line_and_column();
            let place = annotate_snippets::Origin::path(&span.source.name).line(line).char_column(column);
            let arrow = renderer(colour).render(&[Group::with_level(self.level()).element(place)]);
            heading += &format!("\n{:gutter$}{arrow}", "", gutter = line.to_string().len());
        }
        self.render_under(heading, colour)
    }

    /// As [`render`](Self::render), but the first line is `FILE:LINE:COLUMN: ERROR: message`, with `-` for no file.
    pub fn render_place_first(&self, colour: bool) -> String {
        let severity = match self.severity {
            Severity::Error => "ERROR",
            Severity::Warning => "WARNING",
        };
        let place = self.span.as_ref().map(|span| {
            let (line, column) = span.line_and_column();
            let file = if span.source.origin == Origin::Text { "-" } else { &span.source.name };
            format!("{file}:{line}:{column}: ")
        });
        let place = self.blamed.as_ref().map(|blamed| format!("{blamed}: ")).or(place);
        self.render_under(
            format!("{}{severity}: {}", place.unwrap_or_default(), abridge(&self.message)),
            colour,
        )
    }

    fn level(&self) -> Level<'static> {
        match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        }
    }

    fn render_under(&self, heading: String, colour: bool) -> String {
        if self.span.is_none() && self.notes.is_empty() {
            return heading;
        }
        let snippet = self.span.as_ref().map(|span| {
            let (line, marked) = excerpt(span);
            let mark = AnnotationKind::Primary.span(marked);
            Snippet::source(line).line_start(span.line_and_column().0).annotation(mark)
        });
        let notes = self.notes.iter().map(|note| Level::NOTE.message(abridge(note)));
        let body = Group::with_level(self.level()).elements(snippet).elements(notes);
        format!("{heading}\n{}", renderer(colour).render(&[body]))
    }
}

fn abridge(message: &str) -> String {
    let shown = &message[..message.floor_char_boundary(MAX_MESSAGE_BYTES)];
    if shown.len() < message.len() { format!("{shown}...") } else { shown.to_owned() }
}

fn renderer(colour: bool) -> Renderer {
    if colour { Renderer::styled() } else { Renderer::plain() }.term_width(4 * CONTEXT)
}

/// The part of the span's first line that is worth showing, and the bytes of it to mark.
fn excerpt(span: &Span) -> (String, Range<usize>) {
    let text = &span.source.text;
    let start = text.floor_char_boundary(span.bytes().start);
    let (before, after) = text.split_at(start);
    let left = line_bytes(before.chars().rev(), CONTEXT);
    let right = line_bytes(after.chars(), 2 * CONTEXT - before[start - left..].chars().count());
    let cut = |neighbour: Option<char>| if matches!(neighbour, None | Some('\n')) { "" } else { "..." };
    let opening = cut(before[..start - left].chars().next_back());
    let closing = cut(after[right..].chars().next());
    let line = format!("{opening}{}{closing}", &text[start - left..start + right]);
    let marked = opening.len() + left;
    (line, marked..marked + after.floor_char_boundary(span.bytes().len().min(right)))
}

/// The size of at most `limit` characters, up to a line end.
fn line_bytes(characters: impl Iterator<Item = char>, limit: usize) -> usize {
    characters.take(limit).take_while(|&character| character != '\n').map(char::len_utf8).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Source;

    fn error_at(text: &str, bytes: Range<usize>) -> Diagnostic {
        Diagnostic::error("oops").at(Source::new("a.ls", Origin::Text, text).span(bytes))
    }

    #[test]
    fn shows_place_line_mark_and_notes() {
        let error = error_at("1\né foo 2\n3", 5..8).note("try bar");
        let body = "  |\n2 | é foo 2\n  |   ^^^\n  |\n  = note: try bar";
        assert_eq!(error.render(false), format!("error: oops\n --> a.ls:2:3\n{body}"));
        assert_eq!(error.render_place_first(false), format!("-:2:3: ERROR: oops\n{body}"));
        assert!(error.render(true).contains('\x1b'));
        assert_eq!(Diagnostic::warning("hm").render(false), "warning: hm");
        let far_down = error_at(&format!("{}x", "\n".repeat(99)), 99..100).render(false);
        assert_eq!(far_down, "error: oops\n   --> a.ls:100:1\n    |\n100 | x\n    | ^");
    }

    #[test]
    fn a_huge_line_is_cut_but_its_column_is_true() {
        let shown = error_at(&"é".repeat(1_000_000), 1_000_000..2_000_000).render(false);
        assert!(shown.contains("a.ls:1:500001") && shown.len() < 600, "{shown}");
    }

    #[test]
    fn a_huge_message_is_cut() {
        let shown = Diagnostic::error("é".repeat(MAX_MESSAGE_BYTES)).render(false);
        assert_eq!(shown, format!("error: {}...", "é".repeat(MAX_MESSAGE_BYTES / 2)));
    }

    #[test]
    fn every_span_of_awkward_text_gets_a_mark() {
        for text in ["", "\n", "\ta\t😀\u{301}\x1b\n\n  \nb", &format!("{}x", "\t".repeat(70))] {
            for start in 0..=text.len() + 1 {
                for length in [0, 1, 3, 100] {
                    let shown = error_at(text, start..start + length).render(false);
                    assert!(shown.contains('^') && !shown.contains('\x1b'), "{start}+{length}: {shown}");
                }
            }
        }
    }
}
