//! Comparisons and truth. Every test gives 1 or 0.

use std::cmp::Ordering;

use crate::engine::{Builtin, Comparison, Fast, Flow, Frame, IntOp, Machine, Test, Variant, leaf, word};
use crate::lang::stacky::types::{ANY, INT, TRUTH};
use crate::lang::stacky::{Stacky, order, state};
use crate::value::{Value, Word};

macro_rules! comparison {
    ($name:literal, $comparison:ident, $doc:literal, $example:literal, $stack:literal) => {
        word($name, $doc)
            .example($example, $stack)
            .fast(Fast::CompareToInt(Comparison::$comparison))
            .variants(&[leaf!(machine [ANY, ANY] -> [INT], |machine: &mut Machine, a: Value, b: Value| {
                i64::from(holds(machine, Comparison::$comparison, &a, &b))
            })])
    };
}

pub const WORDS: &[Builtin] = &[
    comparison!("=", Equal, "Whether two values are equal.", "1 1.0 = 1 \"1\" =", "[ 1 0 <]"),
    comparison!("<>", NotEqual, "The opposite of `=`.", "1 2 <> [1] [1] <>", "[ 1 0 <]"),
    comparison!("<", Less, "Whether the first is less.", "1 2 < \"b\" \"ab\" <", "[ 1 0 <]"),
    comparison!(">", Greater, "Whether the first is greater.", "2.5 2 > [1] [1 0] >", "[ 1 0 <]"),
    comparison!("<=", LessOrEqual, "Whether the first is less or equal.", "2 2 <= 3 2 <=", "[ 1 0 <]"),
    comparison!(">=", GreaterOrEqual, "Whether the first is greater or equal.", "2 2 >= 1 2 >=", "[ 1 0 <]"),
    word("max", "The greater of two values in the order of `sort`; the second if they are equal.")
        .example("3 8 max \"b\" \"a\" max", "[ 8 \"b\" <]")
        .library()
        .fast(Fast::ints(IntOp::Max))
        .variants(&[leaf!([ANY, ANY] -> [ANY], |a: Value, b: Value| first_if(Ordering::Greater, a, b))]),
    word("min", "The lesser of two values in the order of `sort`; the second if they are equal.")
        .example("3 8 min 1 1.0 min", "[ 3 1.0 <]")
        .library()
        .fast(Fast::ints(IntOp::Min))
        .variants(&[leaf!([ANY, ANY] -> [ANY], |a: Value, b: Value| first_if(Ordering::Less, a, b))]),
    word("and", "Whether both are true. False are 0, 0.0, \"\", [] and the atom `false`.")
        .example("1 \"a\" and 1 [] and", "[ 1 0 <]")
        .variants(&[Variant::expand(&[ANY, ANY], &[], |_, site, _| {
            vec![branch(site, flag(site, 1, 0), vec![Frame::DROP, Frame::Push(Value::int(0))])]
        })
        .giving(&[INT])]),
    word("or", "Whether either is true.").example("0 5 or 0 \"\" or", "[ 1 0 <]").variants(&[
        Variant::expand(&[ANY, ANY], &[], |_, site, _| {
            vec![branch(site, vec![Frame::DROP, Frame::Push(Value::int(1))], flag(site, 1, 0))]
        })
        .giving(&[INT]),
    ]),
    word("~", "Whether a value is false.").example("0 ~ 7 ~", "[ 1 0 <]").variants(NOT),
    word("not", "Another name for `~`, while nothing binds it.")
        .example("[] not", "[ 1 <]")
        .library()
        .variants(NOT),
];

const NOT: &[Variant] = &[Variant::expand(&[ANY], &[], |_, site, _| flag(site, 0, 1)).giving(&[INT])];

/// Pops a condition, which is false if there is none.
pub fn branch(site: &Word, yes: Vec<Frame>, no: Vec<Frame>) -> Frame {
    Frame::branch(Test::Truth(&TRUTH), site, yes, no)
}

/// Replaces a condition by one of two integers.
fn flag(site: &Word, yes: i64, no: i64) -> Vec<Frame> {
    vec![branch(site, vec![Frame::Push(yes.into())], vec![Frame::Push(no.into())])]
}

fn holds(machine: &Machine, comparison: Comparison, left: &Value, right: &Value) -> bool {
    let are_comparable =
        order::rank(left) == order::rank(right) || state::dialect(machine) == Stacky::Release03;
    match order::compare(left, right) {
        Some(order) if are_comparable => comparison.accepts(order),
        _ => comparison == Comparison::NotEqual,
    }
}

fn first_if(wanted: Ordering, first: Value, second: Value) -> Flow<Value> {
    Ok(if order::total(&first, &second)? == wanted { first } else { second })
}
