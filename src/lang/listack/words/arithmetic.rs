//! Arithmetic, on numbers and on the text that shares its signs.

use std::ops::{Add, Mul, Sub};

use super::super::expand::{call_builtin, evaluate};
use super::super::types::{BLOCKY, CHAR, FLOAT, INT, NUM, STRING};
use super::conditionals::{PUT, RESTORE};
use super::parts::{SPOIL, failed, spoiled};
use super::strings::{self, APPEND_CHAR, APPEND_TEXT, TEXTUAL};
use crate::engine::{Builtin, End, Fast, Flow, Frame, IntOp, Machine, Stop, Variant, leaf, misfit, word};
use crate::value::{Text, Value, Word};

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
        leaf!([NUM, NUM] -> [NUM], |left: Value, right: Value| combine(&left, &right, i64::checked_add, f64::add)),
        APPEND_CHAR,
        APPEND_TEXT,
        leaf!([CHAR, INT] -> [CHAR], |start: char, count: i64| strings::character(code(start).saturating_add(count))),
        leaf!([INT, CHAR] -> [INT], |number: i64, other: char| exact(number.checked_add(code(other)))),
    )
    .fast(Fast::ADD)
    .updating(),
    binary!("-", "Subtracts numbers or the codes of Chars, or moves a Char back.", "5 - 7 `c - `a `c - 1" => "-2 2 `b",
        leaf!([NUM, NUM] -> [NUM], |left: Value, right: Value| combine(&left, &right, i64::checked_sub, f64::sub)),
        leaf!([CHAR, INT] -> [CHAR], |start: char, count: i64| strings::character(code(start).saturating_sub(count))),
        leaf!([INT, CHAR] -> [INT], |number: i64, other: char| exact(number.checked_sub(code(other)))),
        leaf!([CHAR, CHAR] -> [INT], |left: char, right: char| code(left) - code(right)),
    )
    .fast(Fast::SUBTRACT),
    binary!("*", "Multiplies numbers, or repeats text.", "6 * 7 \"ab\" * 2" => "42 \"abab\"",
        leaf!([NUM, NUM] -> [NUM], |left: Value, right: Value| combine(&left, &right, i64::checked_mul, f64::mul)),
        leaf!([TEXTUAL, INT] -> [STRING], repeat),
    )
    .fast(Fast::MULTIPLY),
    binary!("/", "Divides, and always gives a Float.", "7 / 2" => "3.5",
        leaf!([NUM, NUM] -> [FLOAT], |left: f64, right: f64| finite(left / divisor(right)?)),
    )
    .fast(Fast::DIVIDE),
    binary!("//", "Divides whole numbers, and rounds toward zero. Floats are truncated first.", "-7 // 2" => "-3",
        leaf!([NUM, NUM] -> [INT], |left: Value, right: Value| quotient(&left, &right)),
    )
    .fast(Fast::ints(IntOp::Quotient)),
    binary!("%", "The remainder of `//`, which has the sign of the first number.", "-7 % 3" => "-1",
        leaf!([NUM, NUM] -> [INT], |left: Value, right: Value| remainder(&left, &right)),
    )
    .fast(Fast::ints(IntOp::Remainder)),
    binary!("/%", "Both `//` and `%`.", "17 /% 5" => "3 2",
        leaf!([NUM, NUM] -> [INT, INT], |left: Value, right: Value| -> Flow<_> {
            Ok((quotient(&left, &right).map_err(|stop| stop.giving(Value::NONE))?, remainder(&left, &right)?))
        }),
    ),
    binary!("^", "Raises a whole number to a whole power. Floats are truncated first.", "2 ^ 10" => "1024",
        leaf!([NUM, NUM] -> [INT], |base: Value, exponent: Value| power(whole(&base)?, whole(&exponent)?)),
    ),
    binary!("pow", "Raises to a power, and always gives a Float.", "2 pow -1" => "0.5",
        leaf!([NUM, NUM] -> [FLOAT], |base: f64, exponent: f64| finite(base.powf(exponent))),
    ),
    binary!("root", "The root of the first number whose degree is the second.", "16 root 4" => "2.0",
        leaf!([NUM, NUM] -> [FLOAT], |number: f64, degree: f64| finite(root(number, divisor(degree)?))),
    ),
    binary!("log", "The logarithm of the first number whose base is the second.", "1000 log 10" => "3.0",
        leaf!([NUM, NUM] -> [FLOAT], |number: f64, base: f64| finite(logarithm(number, base))),
    ),
    word("inc", "Adds 1 to a number, or gives the next Char.").example("4 inc `a inc", "5 `b").library().fast(Fast::Increase(1)).variants(&[
        leaf!([NUM] -> [NUM], |number: Value| combine(&number, &Value::int(1), i64::checked_add, f64::add)),
        leaf!([CHAR] -> [CHAR], |start: char| strings::character(code(start) + 1)),
    ]),
    word("dec", "Subtracts 1 from a number, or gives the Char before.").example("4 dec `b dec", "3 `a").library().fast(Fast::Increase(-1)).variants(&[
        leaf!([NUM] -> [NUM], |number: Value| combine(&number, &Value::int(1), i64::checked_sub, f64::sub)),
        leaf!([CHAR] -> [CHAR], |start: char| strings::character(code(start) - 1)),
    ]),
    unary!("sqr", "Multiplies a number by itself.", "12 sqr" => "144",
        leaf!([NUM] -> [NUM], |number: Value| combine(&number, &number, i64::checked_mul, f64::mul)),
    )
    .fast(Fast::Square),
    unary!("abs", "A number without its sign.", "-4 abs" => "4",
        leaf!([NUM] -> [NUM], |number: Value| change(&number, i64::checked_abs, f64::abs)),
    )
    .fast(Fast::Absolute),
    unary!("negate", "A number with the other sign.", "2.5 negate" => "-2.5",
        leaf!([NUM] -> [NUM], |number: Value| change(&number, i64::checked_neg, |number| -number)),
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

fn argument(site: &Word, block: &Value) -> [Frame; 2] {
    [evaluate(block), if block.is_bad() { Frame::Run(&SPOIL, site.clone()) } else { Frame::End(End::Wall) }]
}

fn code(character: char) -> i64 {
    u32::from(character).into()
}

#[inline(always)]
fn exact(result: Option<i64>) -> Flow<i64> {
    result.ok_or_else(|| failed("the result does not fit in an Int"))
}

#[inline(always)]
pub fn finite(result: f64) -> Flow<f64> {
    #[cold]
    fn refuse(result: f64) -> Stop {
        spoiled(if result.is_nan() { "the result is not a number" } else { "the result is infinite" }, result)
    }
    if result.is_finite() { Ok(result) } else { Err(refuse(result)) }
}

/// An Int from two Ints, and otherwise a Float.
#[inline(always)]
pub fn combine(
    left: &Value,
    right: &Value,
    ints: impl FnOnce(i64, i64) -> Option<i64>,
    floats: impl FnOnce(f64, f64) -> f64,
) -> Flow<Value> {
    if let Some((left, right)) = left.as_int().zip(right.as_int()) {
        return exact(ints(left, right)).map(Value::int);
    }
    let (left, right) = left.to_float().zip(right.to_float()).ok_or_else(misfit)?;
    finite(floats(left, right)).map(Value::float)
}

/// Keeps the type of a number.
#[inline(always)]
pub fn change(
    number: &Value,
    int: impl FnOnce(i64) -> Option<i64>,
    float: impl FnOnce(f64) -> f64,
) -> Flow<Value> {
    match number.as_int() {
        Some(number) => exact(int(number)).map(Value::int),
        None => Ok(float(number.as_float().ok_or_else(misfit)?).into()),
    }
}

/// A number as an Int, which a Float becomes after `round`.
#[inline(always)]
pub fn rounded(number: &Value, round: impl FnOnce(f64) -> f64) -> Flow<i64> {
    const INTS: std::ops::Range<f64> = i64::MIN as f64..-(i64::MIN as f64);
    let Some(float) = number.as_float().map(round) else { return number.as_int().ok_or_else(misfit) };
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
fn divisor<N: Default + PartialEq>(number: N) -> Flow<N> {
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

fn power(base: i64, exponent: i64) -> Flow<i64> {
    if exponent < 0 {
        return Err(failed(format!("the power {exponent} is negative; `pow` gives a Float")));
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
    match usize::try_from(count) {
        Ok(count) => Ok(strings::repeated(&text, count)?),
        Err(_) => Err(spoiled(format!("cannot repeat {count} times"), "")),
    }
}
