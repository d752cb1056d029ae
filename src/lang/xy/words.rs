//! The table of XY's words: the built-ins, then those of `prelude.xy`.

use std::sync::LazyLock;

use super::{DATUM, VALUE, arithmetic, dictionary, lists, pattern, queue};
use crate::engine::{Builtin, Comparison, Fast, Fault, Frame, Judge, Test, Topic, Variant, leaf, word};
use crate::lang::annotated::{self, Declaration};
use crate::value::{Equality, Kind, Kinds, Value, Word, equal};

pub static BUILT_IN: &[Topic] = &[
    Topic { title: "The stack and the queue", words: queue::WORDS },
    Topic { title: "Definitions", words: dictionary::WORDS },
    Topic { title: "Patterns", words: pattern::WORDS },
    Topic { title: "Truth", words: TRUTH },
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

const BOOL: Kinds = Kinds::BOOL;

static TRUTH: &[Builtin] = &[
    word("if", "Runs the first branch if the condition is true, and otherwise the second, as `/` does.")
        .example("1 2 < [10 20 +] [0] if", "30")
        .variants(&[
            leaf!([VALUE, DATUM, DATUM] -> [DATUM], |condition: Value, yes: Value, no: Value| {
                if is_true(&condition) { yes } else { no }
            })
            .hidden(),
            Variant::expand(&[VALUE, VALUE, VALUE], &[1, 2], |_, site, code| {
                vec![Frame::branch(CONDITION, site, vec![queue::run(&code[0])], vec![queue::run(&code[1])])]
            }),
        ]),
    word("true", "The true Bool.").example("true", "true").variants(&[leaf!([] -> [BOOL], || true)]),
    word("false", "The false Bool.").example("false", "false").variants(&[leaf!([] -> [BOOL], || false)]),
    word("true?", "Whether a value is true: anything but `false`, 0 and `[]`.")
        .example("7 true? [] true?", "true false")
        .variants(&[Variant::expand(&[VALUE], &[], |_, site, _| vec![as_bool(site, true)]).giving(&[BOOL])]),
    word("false?", "Whether a value is `false`, 0 or `[]`.")
        .example("7 false? [] false?", "false true")
        .variants(&[Variant::expand(&[VALUE], &[], |_, site, _| vec![as_bool(site, false)]).giving(&[BOOL])]),
    word("=", "Whether two values are equal, lists item by item.")
        .example("[1 [2]] [1 [2]] =", "true")
        .fast(Fast::Compare(Comparison::Equal))
        .variants(&[leaf!([VALUE, VALUE] -> [BOOL], |left: Value, right: Value| {
            equal(&left, &right, Equality::Numeric)
        })]),
];

fn is_true(value: &Value) -> bool {
    match value.kind() {
        Kind::Bool => value.as_bool() == Some(true),
        Kind::Int | Kind::Float => value.to_float() != Some(0.0),
        Kind::List => value.as_list().is_some_and(|items| !items.is_empty()),
        _ => true,
    }
}

/// Any value is a condition, so only an empty stack is refused.
pub const CONDITION: Test = Test::Judge(&Judge {
    truth: |value| Some(is_true(value)),
    takes_bools: true,
    takes_ints: Some(Comparison::NotEqual),
    refuse: |_, branch| {
        Err(Fault::new(format!("`{}` needs a condition, but the stack has none", branch.site.name())).into())
    },
});

fn as_bool(site: &Word, if_true: bool) -> Frame {
    Frame::branch(CONDITION, site, vec![Frame::Push(if_true.into())], vec![Frame::Push((!if_true).into())])
}
