//! An item of the stack or the queue, or the value of a variable, as a moment keeps it.

use std::fmt;

use crate::engine::trace::{self, Queued};
use crate::engine::{Frame, Machine};
use crate::source::Span;
use crate::value::{Kind, List, Reading, Value, Word};

// A terminal shows only the text and the origin.
#[cfg_attr(not(feature = "playground"), allow(dead_code))]
pub struct Entry {
    pub text: String,
    /// A word or a loop that is under way has none.
    pub kind: Option<Kind>,
    /// Where it was written. Of the values outside the queue, only words know that.
    pub place: Option<Span>,
    /// How many items lie below it on the stack, or how many frames behind it in the queue.
    pub height: usize,
    pub bad: Option<Badness>,
}

#[cfg_attr(not(feature = "playground"), allow(dead_code))]
pub struct Badness {
    /// What follows "the value" in a sentence about it.
    pub explanation: String,
    /// `FILE:LINE:COLUMN` alone, and with the word and the cause.
    pub origin: Option<(String, String)>,
}

impl Entry {
    pub fn of_value(machine: &Machine, value: &Value, height: usize, width: usize) -> Self {
        let taint = value.taint();
        let bad = value.is_bad().then(|| Badness {
            explanation: machine.origins.explain(taint),
            origin: machine.origins.site(taint).map(|site| (site.place().into(), site.describe(taint))),
        });
        Self {
            text: trace::abridge(machine.language, value, width),
            kind: Some(value.kind()),
            place: value.as_word().and_then(Word::span).cloned(),
            height,
            bad,
        }
    }

    /// Those of a frame that has so many others behind it.
    pub fn of_frame(
        machine: &Machine,
        frame: &Frame,
        height: usize,
        width: usize,
    ) -> impl Iterator<Item = Self> {
        trace::queued(frame).map(move |queued| match (&queued, frame) {
            (Queued::Item(item, index), Frame::Items { list, next, .. }) => Self {
                place: place_of(&machine.reading, list, *next as usize + index).cloned(),
                ..Self::of_value(machine, item, height, width)
            },
            (Queued::Item(item, _), _) => Self::of_value(machine, item, height, width),
            (Queued::Word(_) | Queued::Loop, _) => Self {
                text: queued.abridge(machine.language, width),
                kind: None,
                place: frame.site().and_then(Word::span).cloned(),
                height,
                bad: None,
            },
        })
    }
}

/// The text, and for a bad value where it went bad.
impl fmt::Display for Entry {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.bad {
            Some(Badness { origin: Some((_, origin)), .. }) => write!(out, "{} ← {origin}", self.text),
            _ => out.write_str(&self.text),
        }
    }
}

/// A word's own idea comes first: those of XY's prelude say that they are where the prelude was called.
pub fn place_of<'a>(reading: &'a Reading, list: &'a List, index: usize) -> Option<&'a Span> {
    list[index].as_word().and_then(Word::span).or_else(|| reading.span_of(list, index))
}
