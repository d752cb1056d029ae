//! The errors that a program has gone on from.

use std::collections::VecDeque;

use crate::source::Diagnostic;
use crate::value::budget::Weight;

/// How many of the oldest errors are always kept: they tend to be the cause of the rest.
const OLDEST_KEPT: usize = 100;
/// How many are kept in all. The others are only counted.
const MOST_KEPT: usize = 10_000;

#[derive(Default)]
pub struct ErrorLog {
    oldest: Vec<Diagnostic>,
    /// How many came between `oldest` and `newest`.
    forgotten: u64,
    newest: VecDeque<Diagnostic>,
    /// How many of the oldest have been given by `unseen`.
    seen: u64,
    bytes: usize,
    weight: Weight,
}

fn bytes_of(error: &Diagnostic) -> usize {
    let notes: usize = error.notes.iter().map(String::len).sum();
    size_of::<Diagnostic>()
        + error.message.len()
        + notes
        + error.trace.as_ref().map_or(0, |trace| trace.bytes())
}

impl ErrorLog {
    pub fn push(&mut self, error: Diagnostic) {
        self.bytes += bytes_of(&error);
        if self.count() < OLDEST_KEPT as u64 {
            self.oldest.push(error);
        } else {
            self.newest.push_back(error);
        }
        if self.newest.len() > MOST_KEPT - OLDEST_KEPT {
            self.bytes -= self.newest.pop_front().as_ref().map_or(0, bytes_of);
            self.forgotten += 1;
        }
        self.weight.set(self.bytes);
    }

    /// The message of the newest error.
    pub fn latest(&self) -> Option<&str> {
        match self.newest.back() {
            None if self.forgotten > 0 => Some("an error whose message is no longer kept"),
            newest => newest.or(self.oldest.last()).map(|error| error.message.as_str()),
        }
    }

    pub fn drop_latest(&mut self) {
        if self.newest.is_empty() && self.forgotten > 0 {
            self.forgotten -= 1;
        } else if let Some(error) = self.newest.pop_back().or_else(|| self.oldest.pop()) {
            self.bytes -= bytes_of(&error);
            self.weight.set(self.bytes);
        }
        self.seen = self.seen.min(self.count());
    }

    /// The kept errors that have come since the last call, the oldest first.
    pub fn unseen(&mut self) -> impl Iterator<Item = &Diagnostic> {
        let count = self.count();
        let seen = std::mem::replace(&mut self.seen, count);
        let oldest = self.oldest.len() as u64;
        let kept_and_seen = seen.min(oldest) + seen.saturating_sub(oldest + self.forgotten);
        self.iter().skip(kept_and_seen as usize)
    }

    /// The errors that are kept, the oldest first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Diagnostic> {
        self.oldest.iter().chain(&self.newest)
    }

    /// How many errors are in the log, kept or not.
    #[inline]
    pub fn count(&self) -> u64 {
        (self.oldest.len() + self.newest.len()) as u64 + self.forgotten
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_both_ends_and_counts_the_middle() {
        let mut log = ErrorLog::default();
        (0..50_000).for_each(|number| log.push(Diagnostic::error(number.to_string())));
        assert_eq!((log.count(), log.iter().count(), log.latest()), (50_000, MOST_KEPT, Some("49999")));
        (1..50_000).for_each(|_| log.drop_latest());
        assert_eq!((log.count(), log.latest()), (1, Some("0")));
    }
}
