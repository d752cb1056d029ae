//! FORAY's operators.

use crate::engine::Comparison::{self, Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
use crate::engine::{Builtin, Fast, Fault, FloatOp, IntOp, Topic, Variant, leaf, word};
use crate::lang::foray::types::VALUE;
use crate::lang::foray::{control, map};
use crate::value::{Equality, Kinds, Text, Value, compare_numbers, equal};

const BOOL: Kinds = Kinds::BOOL;
const CHAR: Kinds = Kinds::CHAR;
const FLOAT: Kinds = Kinds::FLOAT;
const INT: Kinds = Kinds::INT;
const NUM: Kinds = Kinds::NUM;
const TEXT: Kinds = Kinds::TEXT;

pub static TOPICS: &[Topic] = &[
    Topic { title: "Evaluation", words: EVALUATION },
    Topic { title: "Stack", words: STACK },
    Topic { title: "Arithmetic", words: ARITHMETIC },
    Topic { title: "Comparison", words: COMPARISON },
    Topic { title: "Logic", words: LOGIC },
];

static EVALUATION: &[Builtin] = &[control::EVALUATE, control::IF, map::MAP];

static STACK: &[Builtin] = &[
    word("drop", "Removes the top item.").example("1 2 drop", "=> 1").variants(&[Variant::shuffle("a-")]),
    word("dup", "Copies the top item.").example("1 dup", "=> 1 1").variants(&[Variant::shuffle("a-aa")]),
    word("swap", "Exchanges the top two items.")
        .example("1 2 swap", "=> 2 1")
        .variants(&[Variant::shuffle("ab-ba")]),
    word("rot", "Moves the top item under the next two.")
        .example("1 2 3 rot", "=> 3 1 2")
        .variants(&[Variant::shuffle("abc-cab")]),
];

macro_rules! arithmetic {
    ($row:expr, $ints:ident, $floats:ident, $operator:tt) => {
        $row.fast(Fast::arithmetic(IntOp::$ints, FloatOp::$floats)).variants(&[
            leaf!([INT, INT] -> [INT], |left: i64, right: i64| {
                IntOp::$ints.apply(left, right).ok_or_else(|| no_int(left, stringify!($operator), right))
            }),
            leaf!([NUM, NUM] -> [FLOAT], |left: f64, right: f64| left $operator right),
        ])
    };
}

static ARITHMETIC: &[Builtin] = &[
    arithmetic!(word("+", "Adds two numbers.").example("2 3 + 2 0.5 +", "=> 5 2.5"), Add, Add, +),
    arithmetic!(word("-", "Subtracts the top number.").example("2 7 -", "=> -5"), Subtract, Subtract, -),
    arithmetic!(word("*", "Multiplies two numbers.").example("6 7 *", "=> 42"), Multiply, Multiply, *),
    arithmetic!(
        word("/", "Divides by the top number. Two Ints give an Int, rounded toward zero.")
            .example("-7 2 / 7 2.0 /", "=> -3 3.5"),
        Quotient,
        Divide,
        /
    ),
];

#[cold]
fn no_int(left: i64, operator: &str, right: i64) -> Fault {
    let reason = if right == 0 { "is a division by zero" } else { "overflows: an Int has 64 bits" };
    Fault::new(format!("`{left} {right} {operator}` {reason}"))
}

macro_rules! ordering {
    ($row:expr, $comparison:expr) => {
        $row.fast(Fast::Compare($comparison)).variants(&[
            leaf!([NUM, NUM] -> [BOOL], |left: Value, right: Value| {
                compare_numbers(&left, &right).is_some_and(|order| $comparison.accepts(order))
            }),
            leaf!([CHAR, CHAR] -> [BOOL], |left: char, right: char| $comparison.accepts(left.cmp(&right))),
            leaf!([TEXT, TEXT] -> [BOOL], |left: Text, right: Text| compare_texts(&left, &right, $comparison)),
        ])
    };
}

fn compare_texts(left: &Text, right: &Text, comparison: Comparison) -> bool {
    comparison.accepts(left.as_str().cmp(right.as_str()))
}

fn are_equal(left: Value, right: Value) -> bool {
    equal(&left, &right, Equality::Numeric)
}

static COMPARISON: &[Builtin] = &[
    word("=", "Whether two values are equal, lists item by item.")
        .example("(1 (2)) (1.0 (2)) =", "=> true")
        .fast(Fast::Compare(Equal))
        .variants(&[leaf!([VALUE, VALUE] -> [BOOL], are_equal)]),
    word("!=", "Whether two values differ.")
        .example("'a' \"a\" !=", "=> true")
        .fast(Fast::Compare(NotEqual))
        .variants(&[leaf!([VALUE, VALUE] -> [BOOL], |left: Value, right: Value| !are_equal(left, right))]),
    ordering!(word("<", "Whether the first is less than the second.").example("1 2 <", "=> true"), Less),
    ordering!(
        word("<=", "Whether the first is at most the second.").example("2 2.0 <=", "=> true"),
        LessOrEqual
    ),
    ordering!(
        word(">", "Whether the first is greater than the second.").example("'a' 'b' >", "=> false"),
        Greater
    ),
    ordering!(
        word(">=", "Whether the first is at least the second.").example("\"b\" \"ab\" >=", "=> true"),
        GreaterOrEqual
    ),
];

static LOGIC: &[Builtin] = &[
    word("&&", "Whether both are true.")
        .example("true false &&", "=> false")
        .fast(Fast::Logic(IntOp::And))
        .variants(&[leaf!([BOOL, BOOL] -> [BOOL], |left: bool, right: bool| left && right)]),
    word("||", "Whether either is true.")
        .example("true false ||", "=> true")
        .fast(Fast::Logic(IntOp::Or))
        .variants(&[leaf!([BOOL, BOOL] -> [BOOL], |left: bool, right: bool| left || right)]),
    word("!", "The opposite of a Bool.")
        .example("true !", "=> false")
        .fast(Fast::Not)
        .variants(&[leaf!([BOOL] -> [BOOL], |truth: bool| !truth)]),
];
