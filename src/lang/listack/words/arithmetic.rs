//! Arithmetic, on numbers and on the text that shares its signs.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::big;
use super::conditionals::{PUT, RESTORE};
use super::parts::spoil_like;
use super::strings::{self, APPEND_CHAR, APPEND_STRING, APPEND_TEXT, TEXTUAL};
use crate::engine::{Builtin, End, Fast, Flow, Frame, IntOp, Machine, Stop, Variant, leaf, misfit, word};
use crate::lang::listack::expand::{call_builtin, evaluate};
use crate::lang::listack::faults::{failed, spoiled};
use crate::lang::listack::types::{BIG, BLOCKY, CHAR, FLOAT, INT, NUM, STRING};
use crate::value::integer::to_count;
use crate::value::{Text, Value, Word, integer};

/// A word on two numbers, either of which may be a block that computes it.
macro_rules! binary {
    ($name:literal, $doc:literal, $code:literal => $stack:literal, $($variant:expr),+ $(,)?) => {
        word($name, $doc).example($code, $stack).dropping_misfits().variants(&[
            $($variant,)+
            Variant::expand(&[NUM, BLOCKY], &[1], after_blocks),
            Variant::expand(&[BLOCKY, NUM], &[0], after_deeper_block),
            Variant::expand(&[BLOCKY, BLOCKY], &[0, 1], after_blocks),
        ])
    };
}

/// A word on a number, or on a block that computes it.
macro_rules! unary {
    ($name:literal, $doc:literal, $code:literal => $stack:literal, $variant:expr $(,)?) => {
        word($name, $doc).example($code, $stack).dropping_misfits().variants(&[$variant, AFTER_BLOCK])
    };
}
pub(super) use unary;

pub const AFTER_BLOCK: Variant = Variant::expand(&[BLOCKY], &[0], after_blocks);

pub static WORDS: &[Builtin] = &[
    binary!("+", "Adds numbers, joins text, or moves a Char on.", "1 + 2 \"a\" + `b `a + 1" => "3 \"ab\" `b",
        leaf!([NUM, NUM] -> [NUM], |left: Value, right: Value| combine(&left, &right, Operation::Add)),
        APPEND_CHAR,
        APPEND_STRING,
        APPEND_TEXT,
        leaf!([CHAR, INT] -> [CHAR], |start: char, count: i64| strings::character(code(start).saturating_add(count))),
        leaf!([INT, CHAR] -> [INT], |number: i64, other: char| exact(number.checked_add(code(other)))),
    )
    .fast(Fast::AddOrAppend)
    .updating(),
    binary!("-", "Subtracts numbers or the codes of Chars, or moves a Char back.", "5 - 7 `c - `a `c - 1" => "-2 2 `b",
        leaf!([NUM, NUM] -> [NUM], |left: Value, right: Value| combine(&left, &right, Operation::Subtract)),
        leaf!([CHAR, INT] -> [CHAR], |start: char, count: i64| strings::character(code(start).saturating_sub(count))),
        leaf!([INT, CHAR] -> [INT], |number: i64, other: char| exact(number.checked_sub(code(other)))),
        leaf!([CHAR, CHAR] -> [INT], |left: char, right: char| code(left) - code(right)),
    )
    .fast(Fast::SUBTRACT),
    binary!("*", "Multiplies numbers, or repeats text.", "6 * 7 \"ab\" * 2" => "42 \"abab\"",
        leaf!([NUM, NUM] -> [NUM], |left: Value, right: Value| combine(&left, &right, Operation::Multiply)),
        leaf!([TEXTUAL, INT] -> [STRING], repeat),
    )
    .fast(Fast::MULTIPLY),
    binary!("/", "Divides, and always gives a Float.", "7 / 2" => "3.5",
        leaf!([NUM, NUM] -> [FLOAT], divide),
    )
    .fast(Fast::DIVIDE),
    binary!("//", "Divides whole numbers, and rounds toward zero. Floats are truncated first.", "-7 // 2" => "-3",
        leaf!([BIG, NUM] -> [BIG], big_quotient).hidden(),
        leaf!([NUM, BIG] -> [BIG], big_quotient).hidden(),
        leaf!([NUM, NUM] -> [INT], |left: Value, right: Value| quotient(&left, &right)),
    )
    .fast(Fast::ints(IntOp::Quotient)),
    binary!("%", "The remainder of `//`, which has the sign of the first number.", "-7 % 3" => "-1",
        leaf!([BIG, NUM] -> [BIG], big_remainder).hidden(),
        leaf!([NUM, BIG] -> [BIG], big_remainder).hidden(),
        leaf!([NUM, NUM] -> [INT], |left: Value, right: Value| remainder(&left, &right)),
    )
    .fast(Fast::ints(IntOp::Remainder)),
    binary!("/%", "Both `//` and `%`.", "17 /% 5" => "3 2",
        leaf!([BIG, NUM] -> [BIG, BIG], big_division).hidden(),
        leaf!([NUM, BIG] -> [BIG, BIG], big_division).hidden(),
        leaf!([NUM, NUM] -> [INT, INT], |left: Value, right: Value| -> Flow<_> {
            Ok((quotient(&left, &right).map_err(|stop| stop.giving(Value::NONE))?, remainder(&left, &right)?))
        }),
    ),
    binary!("^", "Raises a whole number to a whole power. Floats are truncated first.", "2 ^ 10" => "1024",
        leaf!([BIG, NUM] -> [BIG], big_power).hidden(),
        leaf!([NUM, BIG] -> [BIG], big_power).hidden(),
        leaf!([NUM, NUM] -> [INT], |base: Value, exponent: Value| power(whole(&base)?, whole(&exponent)?)),
    ),
    binary!("pow", "Raises to a power, and always gives a Float.", "2 pow -1" => "0.5",
        leaf!([NUM, NUM] -> [FLOAT], |base: f64, exponent: f64| finite(base.powf(exponent))),
    ),
    binary!("root", "The root of the first number whose degree is the second.", "16 root 4" => "2.0",
        leaf!([NUM, NUM] -> [FLOAT], |number: f64, degree: f64| finite(root(number, divisor(degree)?))),
    ),
    binary!("log", "The logarithm of the first number whose base is the second.", "1000 log 10" => "3.0",
        leaf!([NUM, NUM] -> [FLOAT], |number: Value, base: f64| finite(big::logarithm(&number, |number| logarithm(number, base))?)),
    ),
    word("inc", "Adds 1 to a number, or gives the next Char.").example("4 inc `a inc", "5 `b").library().fast(Fast::Increase(1)).variants(&[
        leaf!([NUM] -> [NUM], |number: Value| combine(&number, &Value::int(1), Operation::Add)),
        leaf!([CHAR] -> [CHAR], |start: char| strings::character(code(start) + 1)),
    ]),
    word("dec", "Subtracts 1 from a number, or gives the Char before.").example("4 dec `b dec", "3 `a").library().fast(Fast::Increase(-1)).variants(&[
        leaf!([NUM] -> [NUM], |number: Value| combine(&number, &Value::int(1), Operation::Subtract)),
        leaf!([CHAR] -> [CHAR], |start: char| strings::character(code(start) - 1)),
    ]),
    unary!("sqr", "Multiplies a number by itself.", "12 sqr" => "144",
        leaf!([NUM] -> [NUM], |number: Value| combine(&number, &number, Operation::Multiply)),
    )
    .fast(Fast::Square),
    unary!("abs", "A number without its sign.", "-4 abs" => "4",
        leaf!([NUM] -> [NUM], |number: Value| change(&number, i64::checked_abs, f64::abs, IBig::abs)),
    )
    .fast(Fast::Absolute),
    unary!("negate", "A number with the other sign.", "2.5 negate" => "-2.5",
        leaf!([NUM] -> [NUM], |number: Value| change(&number, i64::checked_neg, f64::neg, IBig::neg)),
    )
    .fast(Fast::Negate),
];

/// Evaluates the blocks, and runs the word again on what they leave.
fn after_blocks(machine: &mut Machine, site: &Word, blocks: &[Value]) -> Vec<Frame> {
    let arguments = blocks.iter().flat_map(|block| argument(site, block));
    arguments.chain([call_builtin(machine, site.name(), site)]).collect()
}

fn after_deeper_block(machine: &mut Machine, site: &Word, blocks: &[Value]) -> Vec<Frame> {
    let again = [RESTORE, call_builtin(machine, site.name(), site)];
    [PUT].into_iter().chain(argument(site, &blocks[0])).chain(again).collect()
}

fn argument(site: &Word, block: &Value) -> Vec<Frame> {
    let mut frames = vec![evaluate(block), Frame::End(End::Wall)];
    if block.is_bad() {
        frames.extend(spoil_like(Value::NONE.tainted(block.taint()), site));
    }
    frames
}

fn code(character: char) -> i64 {
    u32::from(character).into()
}

#[inline(always)]
pub fn exact(result: Option<i64>) -> Flow<i64> {
    result.ok_or_else(|| failed("the result does not fit in an Int; start from a Big, which `>big` makes"))
}

#[inline(always)]
pub fn finite(result: f64) -> Flow<f64> {
    #[cold]
    fn refuse(result: f64) -> Stop {
        spoiled(if result.is_nan() { "the result is not a number" } else { "the result is infinite" }, result)
    }
    if result.is_finite() { Ok(result) } else { Err(refuse(result)) }
}

#[derive(Clone, Copy)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
}

impl Operation {
    #[inline(always)]
    fn on<N: Add<Output = N> + Sub<Output = N> + Mul<Output = N>>(self) -> fn(N, N) -> N {
        match self {
            Self::Add => N::add,
            Self::Subtract => N::sub,
            Self::Multiply => N::mul,
        }
    }

    #[inline(always)]
    fn on_ints(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
        }
    }
}

/// An Int from two Ints, a Float if either is one, and otherwise a Big.
#[inline(always)]
pub fn combine(left: &Value, right: &Value, operation: Operation) -> Flow<Value> {
    if let Some((left, right)) = left.as_int().zip(right.as_int()) {
        return exact(operation.on_ints(left, right)).map(Value::int);
    }
    if !left.is(FLOAT) && !right.is(FLOAT) {
        let (left, right) = (big::whole(left)?, big::whole(right)?);
        return Ok(match operation {
            Operation::Multiply => big::combine(left, right, operation.on())?,
            _ => Value::big(integer::compute(left, right, operation.on())?),
        });
    }
    let (left, right) = left.to_float().zip(right.to_float()).ok_or_else(misfit)?;
    finite(operation.on()(left, right)).map(Value::float)
}

/// Bigs may be too large for Floats, though their quotient is not.
#[inline(always)]
fn divide(left: Value, right: Value) -> Flow<f64> {
    if (left.is(BIG) || right.is(BIG))
        && let Some((left, right)) = left.to_integer().zip(right.to_integer())
    {
        return finite(integer::ratio(&left, &divisor(right)?));
    }
    let (left, right) = left.to_float().zip(right.to_float()).ok_or_else(misfit)?;
    finite(left / divisor(right)?)
}

/// Keeps the type of a number.
#[inline(always)]
pub fn change(
    number: &Value,
    int: impl FnOnce(i64) -> Option<i64>,
    float: impl FnOnce(f64) -> f64,
    big: impl FnOnce(IBig) -> IBig,
) -> Flow<Value> {
    match (number.as_int(), number.as_float()) {
        (Some(number), _) => exact(int(number)).map(Value::int),
        (_, Some(number)) => Ok(float(number).into()),
        _ => Ok(Value::big(big(big::whole(number)?))),
    }
}

/// A number as an Int, which a Float becomes after `round`.
#[inline(always)]
pub fn rounded(number: &Value, round: impl FnOnce(f64) -> f64) -> Flow<i64> {
    const INTS: std::ops::Range<f64> = i64::MIN as f64..-(i64::MIN as f64);
    let Some(float) = number.as_float().map(round) else {
        return number.as_int().map_or_else(|| big::to_int(number), Ok);
    };
    if INTS.contains(&float) {
        Ok(float as i64)
    } else {
        Err(failed(format!("{float:e} does not fit in an Int")))
    }
}

/// Truncates: `as` does that itself, and truncating first would change no answer of the range check.
#[inline(always)]
pub fn whole(number: &Value) -> Flow<i64> {
    rounded(number, |float| float)
}

#[inline(always)]
pub fn divisor<N: Default + PartialEq>(number: N) -> Flow<N> {
    if number == N::default() { Err(failed("division by zero")) } else { Ok(number) }
}

#[inline]
fn quotient(left: &Value, right: &Value) -> Flow<i64> {
    exact(whole(left)?.checked_div(divisor(whole(right)?)?))
}

#[inline]
fn remainder(left: &Value, right: &Value) -> Flow<i64> {
    Ok(whole(left)?.wrapping_rem(divisor(whole(right)?)?))
}

fn big_quotient(left: Value, right: Value) -> Flow<Value> {
    Ok(big::combine(big::whole(&left)?, divisor(big::whole(&right)?)?, IBig::div)?)
}

fn big_remainder(left: Value, right: Value) -> Flow<Value> {
    Ok(big::combine(big::whole(&left)?, divisor(big::whole(&right)?)?, IBig::rem)?)
}

fn big_division(left: Value, right: Value) -> Flow<(Value, Value)> {
    let quotient = big_quotient(left.clone(), right.clone()).map_err(|stop| stop.giving(Value::NONE))?;
    Ok((quotient, big_remainder(left, right)?))
}

fn negative_power(exponent: i64) -> Stop {
    failed(format!("the power {exponent} is negative; `pow` gives a Float"))
}

fn big_power(base: Value, exponent: Value) -> Flow<Value> {
    match big::whole(&exponent)? {
        below if below < IBig::ZERO => Err(negative_power(whole(&exponent)?)),
        exponent => Ok(big::power(big::whole(&base)?, exponent)?),
    }
}

fn power(base: i64, exponent: i64) -> Flow<i64> {
    if exponent < 0 {
        return Err(negative_power(exponent));
    }
    // From 64 on only 0, 1 and -1 have a power that fits, and they care only whether it is odd.
    exact(base.checked_pow(exponent.min(64 + exponent % 2) as u32))
}

/// An odd root of a negative number is negative. A whole root is exact, though `1 / degree` seldom is.
pub fn root(number: f64, degree: f64) -> f64 {
    if number < 0.0 && degree.abs() % 2.0 == 1.0 {
        return -root(-number, degree);
    }
    let near = if degree == 3.0 { number.cbrt() } else { number.powf(degree.recip()) };
    // One step of Newton's method, since a large root may be off by more than a half.
    let whole = (near + near * (number / near.powf(degree) - 1.0) / degree).round();
    if is_power(number, whole, degree) { whole } else { near }
}

/// A whole logarithm is exact.
fn logarithm(number: f64, base: f64) -> f64 {
    match base {
        2.0 => number.log2(),
        10.0 => number.log10(),
        _ => {
            let near = number.log(base);
            if is_power(number, base, near.round()) { near.round() } else { near }
        }
    }
}

/// An Int that is too large for a Float to hold may have been rounded the other way than its power is.
fn is_power(number: f64, base: f64, exponent: f64) -> bool {
    let (power, is_rounded) = (base.powf(exponent), number >= (1u64 << f64::MANTISSA_DIGITS) as f64);
    power == number || is_rounded && (power.next_up() == number || power.next_down() == number)
}

fn repeat(text: Text, count: i64) -> Flow<Text> {
    match to_count(count) {
        Some(count) => Ok(strings::repeated(&text, count)?),
        None => Err(spoiled(format!("cannot repeat {count} times"), "")),
    }
}
