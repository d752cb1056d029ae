//! Arithmetic as in K: on integers of any size, and reaching into lists.

use std::cmp::Ordering;

use dashu_int::IBig;

use crate::engine::{Builtin, Comparison, Fast, Fault, Flow, IntOp, Machine, leaf, misfit, word};
use crate::lang::shared::refusal::show;
use crate::lang::xy::types::{INTEGER, LIST, NUMBER};
use crate::value::budget::Pace;
use crate::value::{Kinds, List, Value, compare_numbers, integer};

/// A number, or a list of such at any depth.
const NUMBERS: Kinds = NUMBER.or(LIST);

/// The variants of a word that does `$operation` on two numbers, and gives `$result`.
macro_rules! reaching {
    ($result:expr, $operation:expr) => {
        &[
            leaf!([NUMBER, NUMBER] -> [$result], |left: Value, right: Value| {
                ($operation as Operation)(&left, &right)
            }),
            leaf!(machine [NUMBERS, NUMBERS] -> [LIST], |machine: &mut Machine, left: Value, right: Value| {
                reach(machine, &left, &right, $operation)
            }),
        ]
    };
}

macro_rules! exactly {
    ($ints:ident, $operator:tt) => {
        |left, right| match left.as_float().or(right.as_float()) {
            Some(_) => Ok(Value::float(to_float(left)? $operator to_float(right)?)),
            None => on_integers(left, right, IntOp::$ints, |left, right| left $operator right),
        }
    };
}

pub static WORDS: &[Builtin] = &[
    word("+", "Adds numbers, or lists of them item by item.")
        .example("1 2 + [1 2] [3 4] +", "3 [4 6]")
        .fast(Fast::ADD)
        .variants(reaching!(NUMBER, exactly!(Add, +))),
    word("-", "Subtracts numbers, or lists of them item by item.")
        .example("10 [1 [2 3]] -", "[9 [8 7]]")
        .fast(Fast::SUBTRACT)
        .variants(reaching!(NUMBER, exactly!(Subtract, -))),
    word("*", "Multiplies numbers, or lists of them item by item.")
        .example("[1 2] 10 *", "[10 20]")
        .fast(Fast::MULTIPLY)
        .variants(reaching!(NUMBER, multiply)),
    word("%", "Divides numbers, or lists of them item by item, giving floats.")
        .example("[1 6] 2 %", "[0.5 3.0]")
        .fast(Fast::DIVIDE)
        .variants(reaching!(Kinds::FLOAT, divide)),
    word("<", "Whether the first number is less than the second; for lists, item by item.")
        .example("[1 5] 3 <", "[true false]")
        .fast(Fast::Compare(Comparison::Less))
        .variants(reaching!(Kinds::BOOL, |left, right| is_ordered(left, right, Ordering::Less))),
    word(">", "Whether the first number is greater than the second; for lists, item by item.")
        .example("2 1 >", "true")
        .fast(Fast::Compare(Comparison::Greater))
        .variants(reaching!(Kinds::BOOL, |left, right| is_ordered(left, right, Ordering::Greater))),
    word("negate", "Changes the sign of a number, or of each in a list.")
        .example("[1 [-2]] negate", "[-1 [2]]")
        .fast(Fast::Negate)
        .variants(&[
            leaf!([NUMBER] -> [NUMBER], |number: Value| negate(&number)),
            leaf!(machine [LIST] -> [LIST], |machine: &mut Machine, list: Value| {
                reach(machine, &list, &Value::int(0), |number, _| negate(number))
            }),
        ]),
    word("div", "Divides two integers, rounding down.")
        .example("7 2 div -7 2 div", "3 -4")
        .fast(Fast::ints(IntOp::FloorQuotient))
        .variants(&[leaf!([INTEGER, INTEGER] -> [INTEGER], |left: Value, right: Value| {
            on_integers(&left, divisor(&right)?, IntOp::FloorQuotient, integer::floor_quotient)
        })]),
    word("mod", "Gives what `div` leaves over, which has the sign of the divisor.")
        .example("7 2 mod -7 2 mod", "1 1")
        .fast(Fast::ints(IntOp::Modulo))
        .variants(&[leaf!([INTEGER, INTEGER] -> [INTEGER], |left: Value, right: Value| {
            on_integers(&left, divisor(&right)?, IntOp::Modulo, integer::modulo)
        })]),
];

/// Works on two numbers.
type Operation = fn(&Value, &Value) -> Flow<Value>;

fn to_float(number: &Value) -> Flow<f64> {
    number.to_float().ok_or_else(misfit)
}

fn on_integers(left: &Value, right: &Value, small: IntOp, large: fn(IBig, IBig) -> IBig) -> Flow<Value> {
    if let Some(result) = left.as_int().zip(right.as_int()).and_then(|(left, right)| small.apply(left, right))
    {
        return Ok(Value::int(result));
    }
    let (left, right) = left.to_integer().zip(right.to_integer()).ok_or_else(misfit)?;
    if !matches!(small, IntOp::Add | IntOp::Subtract) {
        integer::reserve_product(&left, &right)?;
    }
    Ok(integer::combine(left, right, large)?)
}

fn divisor(number: &Value) -> Result<&Value, Fault> {
    if number.as_int() == Some(0) { Err(Fault::new("division by zero")) } else { Ok(number) }
}

fn multiply(left: &Value, right: &Value) -> Flow<Value> {
    let has_float = left.is(Kinds::FLOAT) || right.is(Kinds::FLOAT);
    match has_float.then(|| fractions(left, right)).flatten() {
        Some([(a, b), (c, d)]) => Ok(Value::float(integer::ratio(&(a * c), &(b * d)))),
        None => (exactly!(Multiply, *) as Operation)(left, right),
    }
}

fn divide(left: &Value, right: &Value) -> Flow<Value> {
    Ok(Value::float(match fractions(left, right) {
        Some([(a, b), (c, d)]) => integer::ratio(&(a * d), &(b * c)),
        None => to_float(left)? / to_float(right)?,
    }))
}

/// Two numbers as numerators and denominators, if one is a big integer: a float may hold their product or quotient
/// though it cannot hold that. An infinity and NaN are left to the arithmetic of floats.
fn fractions(left: &Value, right: &Value) -> Option<[(IBig, IBig); 2]> {
    left.as_big().or(right.as_big())?;
    let fraction = |number: &Value| {
        let Some(float) = number.as_float() else { return Some((number.to_integer()?, IBig::ONE)) };
        let (mut whole, mut doublings) = (Some(float).filter(|float| float.is_finite())?, 0);
        while whole.fract() != 0.0 {
            (whole, doublings) = (whole * 2.0, doublings + 1);
        }
        Some((IBig::try_from(whole).ok()?, IBig::ONE << doublings))
    };
    Some([fraction(left)?, fraction(right)?])
}

fn is_ordered(left: &Value, right: &Value, order: Ordering) -> Flow<Value> {
    Ok(Value::bool(compare_numbers(left, right) == Some(order)))
}

fn negate(number: &Value) -> Flow<Value> {
    match number.as_float() {
        Some(number) => Ok(Value::float(-number)),
        None => on_integers(&Value::int(0), number, IntOp::Subtract, |zero, number| zero - number),
    }
}

/// Two operands of which one at least is a list, and the results for their first few items.
struct Level<'a> {
    operands: [&'a Value; 2],
    length: usize,
    results: List,
}

fn items(value: &Value) -> Option<&List> {
    value.as_list().filter(|_| value.is(LIST))
}

impl<'a> Level<'a> {
    fn new(operands: [&'a Value; 2]) -> Flow<Self> {
        let length = match operands.map(|operand| items(operand).map(|list| list.len())) {
            [Some(left), Some(right)] if left != right => {
                let message = format!("expected lists of one length, but found lengths {left} and {right}");
                return Err(Fault::new(message).into());
            }
            [left, right] => left.or(right).unwrap_or(0),
        };
        Ok(Self { operands, length, results: List::with_capacity(length)? })
    }
}

/// Pairs the items of two lists, or each item of a list with a number, at every depth.
fn reach(machine: &Machine, left: &Value, right: &Value, operation: Operation) -> Flow<List> {
    let (mut level, mut outer_levels, mut pace) = (Level::new([left, right])?, Vec::new(), Pace::default());
    loop {
        pace.tick()?;
        let index = level.results.len();
        if index == level.length {
            let Some(outer) = outer_levels.pop() else { return Ok(level.results) };
            let finished = std::mem::replace(&mut level, outer);
            level.results.push(finished.results.into());
            continue;
        }
        let pair = level.operands.map(|operand| items(operand).map_or(operand, |list| &list[index]));
        if pair.iter().all(|operand| operand.is(NUMBER)) {
            level.results.push(operation(pair[0], pair[1])?);
        } else if let Some(other) = pair.iter().find(|operand| !operand.is(NUMBERS)) {
            let message = format!("expected only numbers in the list, but found {}", show(machine, other));
            return Err(Fault::new(message).into());
        } else {
            outer_levels.push(std::mem::replace(&mut level, Level::new(pair)?));
        }
    }
}
