//! The table of XY's words: the built-ins, then those of `prelude.xy`.

use std::sync::LazyLock;

use crate::engine::Topic;
use crate::lang::annotated::{self, Declaration};
use crate::lang::xy::types::VALUE;
use crate::lang::xy::{arithmetic, definitions, lists, pattern, queue, truth};
use crate::value::Kinds;

pub static BUILT_IN: &[Topic] = &[
    Topic { title: "The stack and the queue", words: queue::WORDS },
    Topic { title: "Definitions", words: definitions::WORDS },
    Topic { title: "Patterns", words: pattern::WORDS },
    Topic { title: "Truth", words: truth::WORDS },
    Topic { title: "Lists and functions", words: lists::WORDS },
    Topic { title: "Arithmetic", words: arithmetic::WORDS },
];

pub static PRELUDE: LazyLock<Vec<Topic>> =
    LazyLock::new(|| annotated::topics(include_str!("prelude.xy"), declaration));

pub static TOPICS: LazyLock<Vec<Topic>> = LazyLock::new(|| [BUILT_IN, &PRELUDE].concat());

/// Splits `; name body ;`. The word takes what its first template does, or else one item.
fn declaration(text: &'static str) -> Option<Declaration> {
    let (name, body) = text.strip_prefix("; ")?.strip_suffix(" ;")?.split_once(' ')?;
    let takes = match body.strip_prefix("{ [").and_then(|rest| rest.split_once(']')) {
        Some((names, _)) if names.starts_with('[') => vec![Kinds::LIST],
        Some((names, _)) => vec![VALUE; names.split(' ').count()],
        None => vec![VALUE],
    };
    Some(Declaration { name, takes, body, is_immediate: false })
}
