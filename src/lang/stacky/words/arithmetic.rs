//! Arithmetic. Integers grow as they must, and an integer with a float gives a float.

use dashu_int::IBig;
use dashu_int::ops::Abs;

use crate::engine::{Builtin, Fast, Fault, FloatOp, Flow, IntOp, Machine, leaf, misfit, word};
use crate::lang::stacky::types::{FLOAT, INTEGER, NUMBER, STRING};
use crate::lang::stacky::{Stacky, errors, integer, reader, state};
use crate::value::integer::{combine, floor_quotient, reserve_product};
use crate::value::{Text, Value};

pub const WORDS: &[Builtin] = &[
    ADD,
    SUBTRACT,
    MULTIPLY,
    word("/", "Divides. Of two integers it rounds down.")
        .example("7 2 / -7 2 / 7 2.0 /", "[ 3 -4 3.5 <]")
        .fast(Fast::arithmetic(IntOp::FloorQuotient, FloatOp::Divide))
        .variants(&[leaf!([NUMBER, NUMBER] -> [NUMBER], divide)]),
    word("%", "The remainder, with the sign of the dividend. Floats are rounded down first.")
        .example("17 5 % -17 5 % 7.5 2 %", "[ 2 -2 1.0 <]")
        .fast(Fast::ints(IntOp::Remainder))
        .variants(&[leaf!([NUMBER, NUMBER] -> [NUMBER], remainder)]),
    word("pow", "Raises to a power. Of two integers it is exact, and any negative power is 0.")
        .example("2 70 pow 9 0.5 pow", "[ 1180591620717411303424 3.0 <]")
        .variants(&[
            leaf!([INTEGER, INTEGER] -> [INTEGER], integer::power),
            leaf!([NUMBER, NUMBER] -> [FLOAT], f64::powf),
        ]),
    word("abs", "The absolute value.")
        .example("-4 abs -4.5 abs", "[ 4 4.5 <]")
        .fast(Fast::Absolute)
        .variants(&[leaf!([FLOAT] -> [FLOAT], f64::abs), leaf!([INTEGER] -> [INTEGER], <IBig as Abs>::abs)]),
    word("sign", "-1, 0 or 1, of the same type.").example("-7 sign 2.5 sign", "[ -1 1.0 <]").variants(&[
        leaf!([FLOAT] -> [FLOAT], |number: f64| if number == 0.0 { number } else { number.signum() }),
        leaf!([INTEGER] -> [INTEGER], |number: IBig| number.signum()),
    ]),
    word("floor", "Rounds down to an integer.").example("2.7 floor -2.2 floor", "[ 2 -3 <]").variants(&[
        leaf!(machine [NUMBER] -> [INTEGER], |machine: &mut Machine, number: Value| {
            floor(machine, "floor", &number)
        }),
    ]),
    word("ceil", "Rounds up to an integer. In `stacky-0.3` it is `floor` plus 1.")
        .example("2.1 ceil -2.5 ceil", "[ 3 -2 <]")
        .library()
        .variants(&[leaf!(machine [NUMBER] -> [INTEGER], ceil)]),
    word("round", "Rounds to the nearest integer, and a half up.")
        .example("2.5 round -2.5 round", "[ 3 -2 <]")
        .library()
        .variants(&[leaf!(machine [NUMBER] -> [INTEGER], |machine: &mut Machine, number: Value| {
            floor(machine, "round", &number.as_float().map_or(number, |number| Value::float(number + 0.5)))
        })]),
    word("float", "A number as a float, or the number that a string spells; any other string gives 0.0.")
        .example("3 float \" -2.5 \" float \"ten\" float", "[ 3.0 -2.5 0.0 <]")
        .fast(Fast::ToFloat)
        .variants(&[
            leaf!([NUMBER] -> [FLOAT], |number: f64| number),
            leaf!([STRING] -> [FLOAT], parse_float),
        ]),
    word("!", "The factorial of a number, which is rounded down first.")
        .example("5 ! 21 !", "[ 120 51090942171709440000 <]")
        .variants(&[leaf!(machine [NUMBER] -> [INTEGER], factorial)]),
];

const ADD: Builtin = word("+", "Adds.")
    .example("2 3 + 1 0.5 +", "[ 5 1.5 <]")
    .fast(Fast::ADD)
    .variants(&[leaf!([NUMBER, NUMBER] -> [NUMBER], add)]);

pub const SUBTRACT: Builtin = word("-", "Subtracts.")
    .example("7 2 -", "[ 5 <]")
    .fast(Fast::SUBTRACT)
    .variants(&[leaf!([NUMBER, NUMBER] -> [NUMBER], |left: Value, right: Value| {
        calculate(left, right, IntOp::Subtract, |a, b| a - b, |a, b| a - b)
    })]);

pub const MULTIPLY: Builtin = word("*", "Multiplies.")
    .example("4294967296 dup *", "[ 18446744073709551616 <]")
    .fast(Fast::MULTIPLY)
    .variants(&[leaf!([NUMBER, NUMBER] -> [NUMBER], |left: Value, right: Value| {
        calculate(left, right, IntOp::Multiply, |a, b| a * b, |a, b| a * b)
    })]);

/// One operation, in the narrowest representation that holds its result.
#[inline]
fn calculate(
    left: Value,
    right: Value,
    small: IntOp,
    big: fn(IBig, IBig) -> IBig,
    float: fn(f64, f64) -> f64,
) -> Flow<Value> {
    if let Some(result) = left.as_int().zip(right.as_int()).and_then(|(left, right)| small.apply(left, right))
    {
        return Ok(Value::int(result));
    }
    if let Some((left, right)) = left.to_integer().zip(right.to_integer()) {
        if !matches!(small, IntOp::Add | IntOp::Subtract) {
            reserve_product(&left, &right)?;
        }
        return Ok(combine(left, right, big)?);
    }
    let (left, right) = left.to_float().zip(right.to_float()).ok_or_else(misfit)?;
    Ok(Value::float(float(left, right)))
}

pub fn add(left: Value, right: Value) -> Flow<Value> {
    calculate(left, right, IntOp::Add, |a, b| a + b, |a, b| a + b)
}

fn divide(left: Value, right: Value) -> Flow<Value> {
    if right.as_int() == Some(0) {
        return Err(Fault::new("Division by zero").into());
    }
    calculate(left, right, IntOp::FloorQuotient, floor_quotient, |a, b| a / b)
}

fn remainder(left: Value, right: Value) -> Flow<Value> {
    let has_float = left.is(FLOAT) || right.is(FLOAT);
    let [left, right] = [left, right].map(|number| integer::floor(&number).unwrap_or(number));
    if right.as_int() == Some(0) {
        // So it is spelled in the original, and programs compare it.
        return Err(Fault::new("Zero Reminder").into());
    }
    let rest = calculate(left, right, IntOp::Remainder, |a, b| a % b, |a, b| a % b)?;
    Ok(rest.to_float().filter(|_| has_float).map_or(rest, Value::float))
}

fn floor(machine: &Machine, word: &str, number: &Value) -> Flow<Value> {
    integer::floor(number).ok_or_else(|| {
        errors::wrong_type(machine, word, "a finite number", std::slice::from_ref(number)).into()
    })
}

fn ceil(machine: &mut Machine, number: Value) -> Flow<Value> {
    let below = floor(machine, "ceil", &number)?;
    let is_whole = number.as_float().is_none_or(|number| number.fract() == 0.0);
    if is_whole && state::dialect(machine) == Stacky::Manual { Ok(below) } else { add(below, Value::int(1)) }
}

fn factorial(machine: &mut Machine, number: Value) -> Flow<IBig> {
    let number = integer::saturate(&floor(machine, "!", &number)?).ok_or_else(misfit)?;
    Ok(integer::factorial(number)?)
}

fn parse_float(text: Text) -> f64 {
    let text = text.trim();
    let is_number =
        reader::number_length(text) == Some(text.len()) || matches!(text, "Infinity" | "-Infinity" | "NaN");
    text.parse().ok().filter(|_| is_number).unwrap_or(0.0)
}
