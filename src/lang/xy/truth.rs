//! What counts as true, and the words that ask.

use crate::engine::{Builtin, Comparison, Fast, Fault, Frame, Test, TruthTest, Variant, leaf, word};
use crate::lang::xy::frames::run;
use crate::lang::xy::types::{DATUM, VALUE};
use crate::value::{Equality, Kind, Kinds, Value, Word, equal};

const BOOL: Kinds = Kinds::BOOL;

pub static WORDS: &[Builtin] = &[
    word("if", "Runs the first branch if the condition is true, and otherwise the second, as `/` does.")
        .example("1 2 < [10 20 +] [0] if", "30")
        .variants(&[
            leaf!([VALUE, DATUM, DATUM] -> [DATUM], |condition: Value, yes: Value, no: Value| {
                if is_true(&condition) { yes } else { no }
            })
            .hidden(),
            Variant::expand(&[VALUE, VALUE, VALUE], &[1, 2], |_, site, code| {
                vec![Frame::branch(CONDITION, site, vec![run(&code[0])], vec![run(&code[1])])]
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
pub const CONDITION: Test = Test::Truth(&TruthTest {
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
