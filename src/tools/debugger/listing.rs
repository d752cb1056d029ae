//! The source pane: a text with a cursor, breakpoints and marked items.

use std::ops::Range;
use std::rc::Rc;

use ratatui::layout::Size;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span as Run};

use super::breakpoints::{Breakpoints, line_ranges};
use super::moment::Moment;
use crate::source::{Source, Span};

/// How many lines, and columns, stay in view around the cursor and after the mark's start.
const MARGIN_LINES: usize = 3;
const MARGIN_COLUMNS: usize = 12;

pub const NEXT: Style = Style::new().yellow().reversed();
const ERROR: Style = Style::new().red().bold().underlined();

/// A text with nothing in it that would command the terminal.
pub fn printable(text: &str) -> String {
    text.replace('\t', "    ").replace('\n', "↵").replace(char::is_control, "□")
}

pub fn width_of(letter: char) -> usize {
    Run::raw(printable(letter.encode_utf8(&mut [0; 4]))).width()
}

pub struct Listing {
    pub source: Rc<Source>,
    lines: Vec<Range<usize>>,
    /// Lines count from 1.
    pub cursor: usize,
    top: usize,
}

impl Listing {
    pub fn new(source: Rc<Source>) -> Self {
        Self { lines: line_ranges(&source.text).collect(), source, cursor: 1, top: 1 }
    }

    /// Turns to the error that has just happened, or else to the next item.
    pub fn follow(&mut self, moment: &Moment) {
        let error = moment.fresh_error().and_then(|error| error.span.as_ref());
        let Some(place) = error.or(moment.landmarks.place.as_ref()) else { return };
        if !Rc::ptr_eq(&place.source, &self.source) {
            *self = Self::new(place.source.clone());
        }
        self.cursor = place.line_and_column().0;
    }

    pub fn move_cursor(&mut self, lines: isize) {
        self.cursor = self.cursor.saturating_add_signed(lines).min(self.lines.len()).max(1);
    }

    /// The lines that fit, scrolled so that the cursor is among them.
    pub fn lines(&mut self, size: Size, moment: &Moment, breakpoints: &Breakpoints) -> Vec<Line<'static>> {
        let height = usize::from(size.height).max(1);
        let margin = MARGIN_LINES.min((height - 1) / 2);
        self.top = self.top.max((self.cursor + margin + 1).saturating_sub(height));
        self.top = self.top.min(self.cursor.saturating_sub(margin));
        self.top = self.top.min((self.lines.len() + 1).saturating_sub(height)).max(1);

        let here = |place: Option<&Span>| {
            place.filter(|place| Rc::ptr_eq(&place.source, &self.source)).map(Span::bytes)
        };
        let next = here(moment.landmarks.place.as_ref());
        let error = here(moment.fresh_error().and_then(|error| error.span.as_ref()));
        let digits = self.lines.len().to_string().len();
        let columns = usize::from(size.width).saturating_sub(digits + 3);
        let shown = (1..).zip(&self.lines).skip(self.top - 1).take(height).map(|(number, bytes)| {
            let starts_here =
                |mark: &Option<Range<usize>>| mark.clone().filter(|mark| bytes.contains(&mark.start));
            let arrow = match (starts_here(&next), starts_here(&error)) {
                (Some(_), _) => "▶".yellow(),
                (None, Some(_)) => "✗".red(),
                (None, None) => " ".into(),
            };
            let label = Run::raw(format!("{number:digits$}"));
            let mut line = Line::from(vec![
                if breakpoints.has(&self.source, number) { "●".red() } else { " ".into() },
                if number == self.cursor { label.bold().underlined() } else { label.dim() },
                arrow,
                " ".into(),
            ]);
            let focus = starts_here(&error).or(starts_here(&next)).map_or(bytes.start, |mark| mark.start);
            let marks = [(&next, NEXT), (&error, ERROR)];
            let style_at = |offset| {
                let mark =
                    marks.iter().find(|(mark, _)| mark.as_ref().is_some_and(|mark| mark.contains(&offset)));
                mark.map_or(Style::new(), |(_, style)| *style)
            };
            line.extend(self.stretch(bytes, focus, columns, style_at));
            line
        });
        shown.collect()
    }

    /// As much of a line as fits, with `focus` in view. An ellipsis stands where it is cut.
    fn stretch(
        &self,
        line: &Range<usize>,
        focus: usize,
        columns: usize,
        style_at: impl Fn(usize) -> Style,
    ) -> Vec<Run<'static>> {
        let text = &self.source.text;
        let start =
            focus - fitting(text[line.start..focus].chars().rev(), columns - MARGIN_COLUMNS.min(columns / 2));
        let room = columns.saturating_sub((start > line.start).into());
        let end_within = |room| start + fitting(text[start..line.end].chars(), room);
        let end = if end_within(room) == line.end { line.end } else { end_within(room.saturating_sub(1)) };
        // A combining mark has to stay with its letter.
        let letters: Vec<_> =
            text[start..end].char_indices().map(|(at, letter)| (style_at(start + at), letter)).collect();
        let runs = letters.chunk_by(|left, right| left.0 == right.0).map(|run| {
            Run::styled(printable(&run.iter().map(|(_, letter)| letter).collect::<String>()), run[0].0)
        });
        let ellipsis = |is_cut: bool| is_cut.then(|| "…".dim());
        ellipsis(start > line.start).into_iter().chain(runs).chain(ellipsis(end < line.end)).collect()
    }
}

/// The bytes of as many letters as fit in so many columns.
fn fitting(letters: impl Iterator<Item = char>, columns: usize) -> usize {
    let mut used = 0;
    let fits = |letter: &char| {
        used += width_of(*letter);
        used <= columns
    };
    letters.take_while(fits).map(char::len_utf8).sum()
}
