//! The names that the language's own words take.
//!
//! They count as read-only bindings of the outermost scope, but lie in the vocabulary, under all variables. So
//! starting costs nothing, and a name that no program has bound needs no check in compiled code.

use crate::lang::shared::vocabulary::Vocabulary;

/// The words of the manual. In its dialect a program may take any other name for itself.
const IN_MANUAL: [&str; 24] = [
    "+", "-", "*", "/", "%", "=", "<>", "<", ">", "<=", ">=", "and", "or", "~", ";", "?", "@", "++", "clear",
    "depth", "drop", "over", "rot", "swap",
];

/// It works while nothing binds it, but is no binding itself.
const FALLBACK: &str = "not";

/// Whether the name counts as bound in the outermost scope from the start.
pub fn binds(vocabulary: &Vocabulary, name: &str) -> bool {
    name != FALLBACK && vocabulary.find(name).is_some()
}

/// All such names: the library words, then the built-ins.
pub fn bound_names(vocabulary: &Vocabulary) -> impl Iterator<Item = &'static str> {
    let group = |is_library: bool| vocabulary.words().filter(move |builtin| builtin.is_library == is_library);
    group(true).chain(group(false)).map(|builtin| builtin.name).filter(|&name| name != FALLBACK)
}

pub fn is_in_manual(name: &str) -> bool {
    IN_MANUAL.contains(&name)
}
