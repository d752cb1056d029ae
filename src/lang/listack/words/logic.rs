//! Comparisons, and words on Bools.

use std::cmp::Ordering;

use super::library::blocks::{AND_THEN, OR_THEN};
use super::sorting::compare_leaves;
use crate::engine::{Builtin, Comparison, Fast, IntOp, direct, leaf, reading, word};
use crate::lang::listack::types::{ANY, BOOL, CHAR, NUM, STRING, WORD};
use crate::value::Equality::{Loose, Strict};
use crate::value::{Kind, Text, Value, compare_numbers, equal};

macro_rules! ordering {
    ($name:literal, $comparison:ident, $relation:literal, $code:literal => $stack:literal) => {
        word($name, concat!("Whether the first is ", $relation, " the second."))
            .example($code, $stack)
            .fast(Fast::Compare(Comparison::$comparison))
            .variants(&[
                leaf!([NUM, NUM] -> [BOOL], |left: Value, right: Value| {
                    compare_numbers(&left, &right).is_some_and(|order| Comparison::$comparison.accepts(order))
                }),
                direct!([STRING, STRING] -> [BOOL], |left: Text, right: Text| {
                    Comparison::$comparison.accepts(left.as_str().cmp(&right))
                }),
                leaf!([CHAR, CHAR] -> [BOOL], |left: char, right: char| {
                    Comparison::$comparison.accepts(left.cmp(&right))
                }),
            ])
    };
}

macro_rules! equality {
    ($equality:ident, $answer_if_equal:literal) => {
        leaf!([ANY, ANY] -> [BOOL], |left: Value, right: Value| equal(&left, &right, $equality) == $answer_if_equal)
            .directly(reading!(|left, right, _| Some(equal(left, right, $equality) == $answer_if_equal)))
    };
}

macro_rules! extreme {
    ($name:literal, $operation:ident, $order:ident, $doc:literal, $code:literal => $stack:literal) => {
        extreme!($name, $operation, $order, $doc, $code => $stack, NUM, STRING, CHAR, WORD)
    };
    ($name:literal, $operation:ident, $order:ident, $doc:literal, $code:literal => $stack:literal, $($kinds:ident),+) => {
        word($name, $doc).example($code, $stack).library().fast(Fast::ints(IntOp::$operation)).variants(&[$(
            direct!([$kinds, $kinds] -> [$kinds], |left: Value, right: Value| {
                if compare_leaves(&left, &right) == Some(Ordering::$order) { left } else { right }
            })
        ),+])
    };
}

pub static WORDS: &[Builtin] = &[
    word("=", "Whether two values are equivalent: numbers by value; Chars, Strings and Words by text.")
        .example("42 = 42.0 \"a\" = `a", "true true")
        .fast(Fast::CompareLoosely(Comparison::Equal))
        .variants(&[equality!(Loose, true)]),
    word("!=", "The opposite of `=`.")
        .example("1 != 2", "true")
        .fast(Fast::CompareLoosely(Comparison::NotEqual))
        .variants(&[equality!(Loose, false)]),
    word("==", "Whether two values are equal and of the same type, all the way down.")
        .example("42 == 42.0 [1] == [1]", "false true")
        .fast(Fast::CompareAlike(Comparison::Equal))
        .variants(&[equality!(Strict, true)]),
    word("!==", "The opposite of `==`.")
        .example("1 !== 1.0", "true")
        .fast(Fast::CompareAlike(Comparison::NotEqual))
        .variants(&[equality!(Strict, false)]),
    word("~=", "As `=`, but two Floats may differ by 1e-12, and a Float and an Int by 1e-6.")
        .example("0.1 + 0.2 ~= 0.3", "true")
        .variants(&[leaf!([ANY, ANY] -> [BOOL], is_close)]),
    ordering!("<", Less, "less than", "1 < 2" => "true"),
    ordering!("<=", LessOrEqual, "at most", "2 <= 2.0" => "true"),
    ordering!(">", Greater, "greater than", "\"b\" > \"abc\"" => "true"),
    ordering!(">=", GreaterOrEqual, "at least", "`a >= `b" => "false"),
    extreme!("max", Max, Greater, "The greater of two values; on a tie, the second.", "3 max 7" => "7"),
    extreme!("min", Min, Less, "The lesser of two values; on a tie, the second.", "`b min `a" => "`a"),
    word("not", "The opposite of a Bool.")
        .example("true not", "false")
        .fast(Fast::Not)
        .variants(&[leaf!([BOOL] -> [BOOL], |truth: bool| !truth)]),
    word("and", "Whether both are true. A Block on the right is evaluated only if the left is true.")
        .example("true and false false and {1 / 0}", "false false")
        .fast(Fast::Logic(IntOp::And))
        .variants(&[leaf!([BOOL, BOOL] -> [BOOL], |left: bool, right: bool| left & right), AND_THEN]),
    word("or", "Whether at least one is true. A Block on the right is evaluated only if the left is false.")
        .example("true or false false or {1 < 2}", "true true")
        .fast(Fast::Logic(IntOp::Or))
        .variants(&[leaf!([BOOL, BOOL] -> [BOOL], |left: bool, right: bool| left | right), OR_THEN]),
    word("xor", "Whether exactly one is true.")
        .example("true xor true", "false")
        .fast(Fast::Logic(IntOp::Xor))
        .variants(&[leaf!([BOOL, BOOL] -> [BOOL], |left: bool, right: bool| left ^ right)]),
    word("nand", "Whether at least one is false.")
        .example("true nand true", "false")
        .variants(&[leaf!([BOOL, BOOL] -> [BOOL], |left: bool, right: bool| !(left & right))]),
    word("nor", "Whether both are false.")
        .example("false nor false", "true")
        .variants(&[leaf!([BOOL, BOOL] -> [BOOL], |left: bool, right: bool| !(left | right))]),
];

fn is_close(left: Value, right: Value) -> bool {
    let tolerance = match (left.kind(), right.kind()) {
        (Kind::Float, Kind::Float) => 1e-12,
        (Kind::Float, Kind::Int) | (Kind::Int, Kind::Float) => 1e-6,
        _ => return equal(&left, &right, Loose),
    };
    left.to_float().zip(right.to_float()).is_some_and(|(left, right)| (left - right).abs() < tolerance)
}
