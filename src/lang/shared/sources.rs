//! Charges the budget for the texts that a running program has had read as code.

use std::rc::{Rc, Weak};

use crate::source::Source;
use crate::value::budget::Weight;

/// About what a source takes besides its text.
const BYTES_PER_SOURCE: usize = 256;

/// A text lives for as long as one of its words does, and is charged for about as long.
#[derive(Default)]
pub struct ChargedSources {
    sources: Vec<(Weak<Source>, Weight)>,
    /// How many more bytes may be added before those that have gone are forgotten.
    bytes_until_sweep: usize,
}

impl ChargedSources {
    pub fn add(&mut self, source: &Rc<Source>) {
        let bytes = source.text.len() + BYTES_PER_SOURCE;
        self.bytes_until_sweep = self.bytes_until_sweep.checked_sub(bytes).unwrap_or_else(|| {
            self.sources.retain(|(source, _)| source.strong_count() > 0);
            self.sources.len() * BYTES_PER_SOURCE
        });
        self.sources.push((Rc::downgrade(source), Weight::new(bytes)));
    }
}
