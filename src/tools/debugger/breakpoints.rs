//! Lines at which a run stops.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::Path;

use super::moment::Landmarks;
use crate::source::Source;

#[derive(Default)]
pub struct Breakpoints(Vec<Breakpoint>);

struct Breakpoint {
    /// The name of a source, or the end of its path.
    file: String,
    /// From 1.
    line: usize,
    /// Known once the file has been met.
    bytes: OnceCell<Range<usize>>,
}

impl Breakpoint {
    fn is_in(&self, source: &Source) -> bool {
        source.name == self.file || Path::new(&source.name).ends_with(&self.file)
    }
}

impl Breakpoints {
    pub fn add(&mut self, file: &str, line: usize) {
        self.0.push(Breakpoint { file: file.into(), line, bytes: OnceCell::new() });
    }

    pub fn has(&self, source: &Source, line: usize) -> bool {
        self.0.iter().any(|each| each.line == line && each.is_in(source))
    }

    pub fn toggle(&mut self, source: &Source, line: usize) {
        if self.has(source, line) {
            self.0.retain(|each| each.line != line || !each.is_in(source));
        } else {
            self.add(&source.name, line);
        }
    }

    /// Whether the next item is the first that its block has on a line with a breakpoint.
    pub fn stop_at(&self, landmarks: &Landmarks) -> bool {
        let (Some(place), Some(leads_from)) = (&landmarks.place, landmarks.leads_from) else { return false };
        let leads = |line: &Range<usize>| line.contains(&place.bytes().start) && leads_from <= line.start;
        self.0.iter().any(|each| {
            let find = || line_ranges(&place.source.text).nth(each.line - 1).unwrap_or_default();
            each.bytes.get().is_none_or(leads)
                && each.is_in(&place.source)
                && leads(each.bytes.get_or_init(find))
        })
    }
}

/// The bytes of each line, without its end.
pub fn line_ranges(text: &str) -> impl Iterator<Item = Range<usize>> {
    text.lines().scan(0, |start, line| {
        let bytes = *start..*start + line.len();
        *start = bytes.end + 1;
        Some(bytes)
    })
}
