//! The language's own words.
//!
//! They count as read-only bindings of the outermost scope, but lie in this table under all variables. So
//! starting costs nothing, and a name that no program has bound needs no check in compiled code.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::words::{applying, arithmetic, binding, conditionals, exceptions, io, logic, loops, maths};
use super::words::{reflection, sequences, slices, stack, strings};
use crate::engine::{Builtin, Topic};

pub static TOPICS: [Topic; 15] = [
    Topic { title: "The stack", words: stack::WORDS },
    Topic { title: "Arithmetic", words: arithmetic::WORDS },
    Topic { title: "Mathematical functions", words: maths::WORDS },
    Topic { title: "Constants", words: maths::CONSTANTS },
    Topic { title: "Comparison and logic", words: logic::WORDS },
    Topic { title: "Binding", words: binding::WORDS },
    Topic { title: "Applying", words: applying::WORDS },
    Topic { title: "Conditionals", words: conditionals::WORDS },
    Topic { title: "Loops", words: loops::WORDS },
    Topic { title: "Errors and exits", words: exceptions::WORDS },
    Topic { title: "Sequences", words: sequences::WORDS },
    Topic { title: "Parts of sequences", words: slices::WORDS },
    Topic { title: "Strings", words: strings::WORDS },
    Topic { title: "Input and output", words: io::WORDS },
    Topic { title: "Reflection", words: reflection::WORDS },
];

/// The words of the manual. In its dialect a program may take any other name for itself.
const IN_MANUAL: [&str; 24] = [
    "+", "-", "*", "/", "%", "=", "<>", "<", ">", "<=", ">=", "and", "or", "~", ";", "?", "@", "++", "clear",
    "depth", "drop", "over", "rot", "swap",
];

/// It works while nothing binds it, but is no binding itself.
const FALLBACK: &str = "not";

fn all() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().flat_map(|topic| topic.words)
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    static BY_NAME: LazyLock<FxHashMap<&str, &Builtin>> =
        LazyLock::new(|| all().map(|builtin| (builtin.name, builtin)).collect());
    BY_NAME.get(name).copied()
}

/// Whether the name counts as bound in the outermost scope from the start.
pub fn binds(name: &str) -> bool {
    name != FALLBACK && find(name).is_some()
}

/// All such names: the library words, then the built-ins.
pub fn bound_names() -> impl Iterator<Item = &'static str> {
    let group = |is_library: bool| all().filter(move |builtin| builtin.is_library == is_library);
    group(true).chain(group(false)).map(|builtin| builtin.name).filter(|&name| name != FALLBACK)
}

pub fn is_in_manual(name: &str) -> bool {
    IN_MANUAL.contains(&name)
}
