//! The program's text, and places in it as the page counts them.

use std::ops::Range;
use std::rc::Rc;

use serde_json::{Value as Json, json};

use crate::source::{Diagnostic, Origin, Severity, Source, Span};
use crate::tools::debugger::line_ranges;
use crate::tools::editor::name_around;

const BYTE_ORDER_MARK: char = '\u{feff}';

pub struct Text {
    pub source: Rc<Source>,
    /// A byte of the source and the same place in UTF-16 units of the page's text: at the start, and after each
    /// character that is not one byte in the first and one unit in the second.
    landmarks: Vec<(usize, usize)>,
}

impl Text {
    pub fn new(name: &str, origin: Origin, given: &str) -> Self {
        let text = given.strip_prefix(BYTE_ORDER_MARK).unwrap_or(given);
        let (mut bytes, mut units) = (0, usize::from(text.len() < given.len()));
        let mut landmarks = vec![(bytes, units)];
        let mut characters = text.chars().peekable();
        while let Some(character) = characters.next() {
            // A source has one byte for any line end.
            let is_pair = character == '\r' && characters.next_if_eq(&'\n').is_some();
            bytes += character.len_utf8();
            units += character.len_utf16() + usize::from(is_pair);
            if is_pair || !character.is_ascii() {
                landmarks.push((bytes, units));
            }
        }
        Self { source: Source::new(name, origin, text), landmarks }
    }

    pub fn units_before(&self, byte: usize) -> usize {
        let (bytes, units) = self.landmarks[self.landmarks.partition_point(|&(bytes, _)| bytes <= byte) - 1];
        units + byte - bytes
    }

    /// An offset within a character, or past the end, is moved back.
    pub fn bytes_before(&self, unit: usize) -> usize {
        let later = self.landmarks.partition_point(|&(_, units)| units <= unit).max(1);
        let (bytes, units) = self.landmarks[later - 1];
        let most = self.landmarks.get(later).map_or(usize::MAX, |(bytes, _)| bytes - 1);
        self.source.text.floor_char_boundary(bytes.saturating_add(unit.saturating_sub(units)).min(most))
    }

    /// Adds `from` and `to` to an object.
    pub fn at(&self, bytes: Range<usize>, mut object: Json) -> Json {
        object["from"] = self.units_before(bytes.start).into();
        object["to"] = self.units_before(bytes.end).into();
        object
    }

    /// `None` for a span of another source.
    pub fn range(&self, span: &Span) -> Option<Json> {
        Rc::ptr_eq(&span.source, &self.source).then(|| self.at(span.bytes(), json!({})))
    }

    /// The `Place` of the word at `FILE:LINE:COLUMN`.
    pub fn place_labelled(&self, label: &str) -> Json {
        let find = || {
            let (line, column) = label.strip_prefix(&self.source.name)?.strip_prefix(':')?.split_once(':')?;
            let [line, column] = [line, column].map(|number| number.parse::<usize>().ok()?.checked_sub(1));
            let text = &self.source.text;
            let line = line_ranges(text).nth(line?)?;
            let start = line.start + text[line].char_indices().nth(column?)?.0;
            Some(self.at(start..name_around(text, start).end, json!({})))
        };
        json!({ "label": label, "range": find() })
    }

    pub fn report(&self, diagnostic: &Diagnostic, rendered: &str) -> Json {
        let place = match (&diagnostic.blamed, &diagnostic.span) {
            (Some(label), _) => Some(self.place_labelled(label)),
            (None, span) => {
                span.as_ref().map(|span| json!({ "label": span.to_string(), "range": self.range(span) }))
            }
        };
        json!({
            "severity": severity_name(diagnostic.severity),
            "message": diagnostic.message,
            "text": format!("{rendered}\n"),
            "place": place,
        })
    }
}

pub fn severity_name(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    }
}
