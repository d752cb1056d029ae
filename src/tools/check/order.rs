//! The order in which the items of a piece of code will run. It follows the queue, and needs only arities.

use super::names::{Meaning, Names};
use super::slot::{Slot, Written};
use crate::source::Span;
use crate::value::{Kind, List, Reading, Value, Word};

/// How a word came to the place where it runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Journey {
    Stayed,
    Moved,
    /// It moved past the end of the Seq that it was written in.
    LeftSeq,
    /// It would have moved further, but the code ended.
    MetTheEnd,
}

#[derive(Clone)]
pub struct Item {
    list: List,
    index: usize,
    /// How many Seqs it is in.
    level: usize,
    pub journey: Journey,
    /// A word has moved past it.
    is_counted: bool,
}

impl Item {
    pub fn all(list: &List) -> impl DoubleEndedIterator<Item = Self> {
        (0..list.len()).map(|index| Self::at(list, index))
    }

    pub fn at(list: &List, index: usize) -> Self {
        Self { list: list.clone(), index, level: 0, journey: Journey::Stayed, is_counted: false }
    }

    /// What pushing it puts on the stack.
    pub fn slot(&self, reading: &Reading) -> Slot {
        let written = self.span(reading).map(|span| {
            let before =
                self.value().is_deferred().then(|| span.source.text[..span.bytes().start].trim_end());
            let start =
                before.and_then(|before| before.strip_suffix('\\')).map_or(span.bytes().start, str::len);
            Written { span: span.source.span(start..span.bytes().end), is_counted: self.is_counted }
        });
        Slot { written, ..Slot::literal(self.value()) }
    }

    pub fn value(&self) -> &Value {
        &self.list[self.index]
    }

    /// The word that it runs; `None` if it is only pushed.
    pub fn word(&self) -> Option<&Word> {
        self.value().as_word().filter(|_| !self.value().is_deferred())
    }

    pub fn span<'a>(&'a self, reading: &'a Reading) -> Option<&'a Span> {
        reading.span_of(&self.list, self.index)
    }

    /// How many items it is still going to move past.
    pub fn moves_past(&self, names: &Names) -> usize {
        let waiting = self.word().filter(|_| self.journey == Journey::Stayed);
        waiting.map_or(0, |word| names.meaning(word).moves_past(self.value().form()))
    }

    pub fn is_sugar(&self, names: &Names) -> bool {
        self.word().is_some_and(|word| names.meaning(word) == Meaning::Sugar)
    }
}

pub struct Queue {
    /// The front last.
    items: Vec<Item>,
    /// How many words have moved back and have yet to run.
    waiting: usize,
}

impl Queue {
    pub fn new(code: &List) -> Self {
        Self { items: Item::all(code).rev().collect(), waiting: 0 }
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// The front item, just as it stands.
    pub fn pop(&mut self) -> Option<Item> {
        self.items.pop().inspect(|item| self.waiting -= usize::from(item.journey != Journey::Stayed))
    }

    /// The word that has moved, if it is the next to run.
    pub fn moved_front(&self) -> Option<&Word> {
        self.items.last().filter(|front| front.journey == Journey::Moved)?.word()
    }

    pub fn has_waiting_word(&self) -> bool {
        self.waiting > 0
    }

    /// Whether the front item is a word that wants more items than there are.
    pub fn front_overshoots(&self, names: &Names) -> bool {
        let mut items = self.items.iter().rev();
        let wanted = items.next().map_or(0, |front| front.moves_past(names));
        items.filter(|item| !item.is_sugar(names)).take(wanted).count() < wanted
    }

    /// The next item to be pushed or run.
    pub fn next(&mut self, names: &Names) -> Option<Item> {
        loop {
            let front = self.pop()?;
            if let Some(item) = self.settle(front, names) {
                return Some(item);
            }
        }
    }

    /// Gives back an item that has left the front if its turn has come. If not, unpacks, moves or skips it.
    pub fn settle(&mut self, item: Item, names: &Names) -> Option<Item> {
        let distance = item.moves_past(names);
        if distance > 0 {
            self.move_back(item, distance, names);
        } else if let Some(seq) = item.value().as_list().filter(|_| item.value().is_plain(Kind::Seq)) {
            self.items.extend(Item::all(seq).rev().map(|inner| Item { level: item.level + 1, ..inner }));
        } else if !item.is_sugar(names) {
            return Some(item);
        }
        None
    }

    fn move_back(&mut self, word: Item, distance: usize, names: &Names) {
        let is_passable =
            |item: &mut Item| !matches!(item.word().map(Word::name), Some("_end_" | "_end_proc_"));
        let passed = std::iter::from_fn(|| self.items.pop_if(is_passable));
        let passed: Vec<_> = passed.filter(|item| !item.is_sugar(names)).take(distance).collect();
        let level = passed.last().map_or(word.level, |last| last.level);
        let journey = if passed.len() < distance && self.items.is_empty() {
            Journey::MetTheEnd
        } else if level < word.level {
            Journey::LeftSeq
        } else {
            Journey::Moved
        };
        self.items.push(Item { level, journey, ..word });
        self.items.extend(passed.into_iter().rev().map(|item| Item { is_counted: true, ..item }));
        self.waiting += 1;
    }
}
