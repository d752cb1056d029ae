//! All the built-in words: those of `words/`, and those of `system.ls`.

use super::{types, words};
use crate::lang::annotated::{self, Declaration};
use crate::lang::shared::vocabulary::Vocabulary;

pub static VOCABULARY: Vocabulary = Vocabulary::new(|| {
    let written_in_listack = annotated::topics(include_str!("system.ls"), declaration);
    words::TOPICS.iter().copied().chain(written_in_listack).collect()
});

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
