//! What the languages have in common: literals, tables of built-ins, and errors.

pub mod lexicon;
pub mod print;
pub mod refusal;
pub mod scanner;
pub mod sources;
pub mod vocabulary;

use crate::engine::{Frame, Shuffle, Variant};
use crate::value::Word;

/// Fails at `site` unless the stack has `count` items, which is at most [`Shuffle::MOST`].
pub fn require(count: usize, site: &Word) -> Frame {
    static UNCHANGED: [Variant; Shuffle::MOST + 1] = [
        Variant::shuffle("-"),
        Variant::shuffle("a-a"),
        Variant::shuffle("ab-ab"),
        Variant::shuffle("abc-abc"),
        Variant::shuffle("abcd-abcd"),
        Variant::shuffle("abcde-abcde"),
        Variant::shuffle("abcdef-abcdef"),
        Variant::shuffle("abcdefg-abcdefg"),
        Variant::shuffle("abcdefgh-abcdefgh"),
        Variant::shuffle("abcdefghi-abcdefghi"),
        Variant::shuffle("abcdefghij-abcdefghij"),
        Variant::shuffle("abcdefghijk-abcdefghijk"),
        Variant::shuffle("abcdefghijkl-abcdefghijkl"),
    ];
    Frame::Run(&UNCHANGED[count], site.clone())
}

/// The same name and place, with type feedback of its own.
pub fn another_occurrence(word: &Word) -> Word {
    Word::new(word.symbol().clone(), None, word.span().cloned())
}
