//! A language's built-in words, by topic and by name.
//!
//! The one instance stands above the word tables. What the words themselves rely on, such as a dictionary, is
//! handed a reference to it, and so need not import them.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use crate::engine::{Builtin, Topic};

pub struct Vocabulary {
    topics: LazyLock<Vec<Topic>>,
    by_name: OnceLock<FxHashMap<&'static str, &'static Builtin>>,
}

impl Vocabulary {
    /// `topics` is called when a word is first asked for.
    pub const fn new(topics: fn() -> Vec<Topic>) -> Self {
        Self { topics: LazyLock::new(topics), by_name: OnceLock::new() }
    }

    pub fn topics(&self) -> &[Topic] {
        &self.topics
    }

    /// In the order of the topics.
    pub fn words(&self) -> impl Iterator<Item = &'static Builtin> {
        self.topics.iter().flat_map(|topic| topic.words)
    }

    pub fn find(&self, name: &str) -> Option<&'static Builtin> {
        let by_name = self.by_name.get_or_init(|| self.words().map(|word| (word.name, word)).collect());
        by_name.get(name).copied()
    }

    pub fn is_immediate(&self, name: &str) -> bool {
        self.find(name).is_some_and(|word| word.is_immediate)
    }
}
