//! The language's own words.

use super::words::{applying, arithmetic, binding, conditionals, exceptions, io, logic, loops, maths};
use super::words::{reflection, sequences, slices, stack, strings};
use crate::engine::Topic;
use crate::lang::shared::vocabulary::Vocabulary;

pub static VOCABULARY: Vocabulary = Vocabulary::new(|| TOPICS.to_vec());

static TOPICS: [Topic; 15] = [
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
