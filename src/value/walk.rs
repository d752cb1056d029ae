//! Visits nested values in the order in which they are written, without recursion. Printers are built on it.
//!
//! ```text
//! let mut walk = Walk::new(value);
//! while let Some(event) = walk.step()? {
//!     match event { Event::Item(item) => …, Event::Open(list) => …, Event::Between(list) => …, Event::Close(list) => … }
//! }
//! ```

use std::fmt;

use super::Value;
use super::budget::{Abort, Pace};

/// The containers are Lists, Blocks and Seqs; an Object, of its three parts; and a Map, of key, value, key, value.
#[derive(Debug, Clone, Copy)]
pub enum Event<'a> {
    /// A value that is no container.
    Item(&'a Value),
    Open(&'a Value),
    /// Comes between two children of this container.
    Between(&'a Value),
    Close(&'a Value),
}

struct Level<'a> {
    container: &'a Value,
    visited: usize,
    /// In a Map, where to look for the next entry.
    slot: usize,
}

pub struct Walk<'a> {
    next: Option<&'a Value>,
    open: Vec<Level<'a>>,
    pace: Pace,
}

impl<'a> Walk<'a> {
    pub fn new(value: &'a Value) -> Self {
        Self { next: Some(value), open: Vec::new(), pace: Pace::default() }
    }

    /// The next event. It fails once the alarm has rung: shared parts can make a small value endless to visit.
    #[inline]
    pub fn step(&mut self) -> Result<Option<Event<'a>>, Abort> {
        self.pace.tick()?;
        if let Some(value) = self.next.take() {
            return Ok(Some(self.enter(value)));
        }
        let Some(level) = self.open.last_mut() else { return Ok(None) };
        let container = level.container;
        let Some(child) = level.next_child() else {
            self.open.pop();
            return Ok(Some(Event::Close(container)));
        };
        level.visited += 1;
        if level.visited == 1 {
            return Ok(Some(self.enter(child)));
        }
        self.next = Some(child);
        Ok(Some(Event::Between(container)))
    }

    fn enter(&mut self, value: &'a Value) -> Event<'a> {
        if value.as_list().is_none() && value.as_object().is_none() && value.as_map().is_none() {
            return Event::Item(value);
        }
        self.open.push(Level { container: value, visited: 0, slot: 0 });
        Event::Open(value)
    }

    /// Just after an `Open`: passes over that container's children and its `Close`.
    pub fn skip(&mut self) {
        self.open.pop();
    }

    /// Just after an `Open`: visits `value` in place of that container, which gets no `Close`.
    pub fn replace(&mut self, value: &'a Value) {
        self.skip();
        self.next = Some(value);
    }

    /// Just after a `Between`: the index of the child that comes next.
    pub fn next_index(&self) -> usize {
        self.open.last().map_or(0, |level| level.visited.saturating_sub(1))
    }
}

impl<'a> Level<'a> {
    #[inline]
    fn next_child(&mut self) -> Option<&'a Value> {
        if let Some(items) = self.container.as_list() {
            items.get(self.visited)
        } else if let Some(object) = self.container.as_object() {
            object.parts().get(self.visited)
        } else {
            let (slot, key, value) = self.container.as_map()?.entry_from(self.slot)?;
            self.slot = slot + self.visited % 2;
            Some(if self.visited.is_multiple_of(2) { key } else { value })
        }
    }
}

/// Lets a printer say `walk.step()?`. The alarm keeps the reason.
impl From<Abort> for fmt::Error {
    fn from(_: Abort) -> Self {
        Self
    }
}
