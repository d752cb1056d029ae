//! All the built-in words: those of `words/`, and those of `system.ls`.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{types, words};
use crate::engine::{Builtin, Topic};
use crate::lang::annotated::{self, Declaration};

pub static TOPICS: LazyLock<Vec<Topic>> = LazyLock::new(|| {
    let written_in_listack = annotated::topics(include_str!("system.ls"), declaration);
    words::TOPICS.iter().copied().chain(written_in_listack).collect()
});

static BY_NAME: LazyLock<FxHashMap<&str, &Builtin>> = LazyLock::new(|| {
    TOPICS.iter().flat_map(|topic| topic.words).map(|builtin| (builtin.name, builtin)).collect()
});

pub fn find(name: &str) -> Option<&'static Builtin> {
    BY_NAME.get(name).copied()
}

pub fn is_immediate(name: &str) -> bool {
    find(name).is_some_and(|builtin| builtin.is_immediate)
}

pub fn namespace_of(builtin: &Builtin) -> &'static str {
    if builtin.is_library { "system" } else { "core" }
}

/// Splits `def: "name" [Types] {body}`. The body is read when the word is first used, so start-up does not pay.
fn declaration(text: &'static str) -> Option<Declaration> {
    let (definer, rest) = text.split_once(" \"")?;
    let (name, rest) = rest.split_once("\" [")?;
    let (signature, rest) = rest.split_once(']')?;
    let takes = signature
        .split([',', ' '])
        .filter(|name| !name.is_empty())
        .map(types::named)
        .collect::<Option<_>>()?;
    let body = rest.split_once('{')?.1.rsplit_once('}')?.0;
    Some(Declaration { name, takes, body, is_immediate: definer == "def_immediate:" })
}
