//! Modular arithmetic, other bases, and the way to integers of any size.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};

use super::library_word as word;
use crate::engine::{Builtin, Fast, Flow, IntOp, leaf, misfit};
use crate::lang::listack::faults::{excerpt, failed};
use crate::lang::listack::types::{BIG, INT, INTEGER, LIST, NUM, STRING};
use crate::lang::listack::words::arithmetic::{divisor, exact, finite};
use crate::lang::listack::words::big;
use crate::lang::listack::words::parts::collect;
use crate::value::budget::{self, Pace};
use crate::value::{List, Text, Value, integer};

pub static WORDS: &[Builtin] = &[
    word("mod", "The remainder that has the sign of the second number. Floats keep their fractions.")
        .example("-7 mod 3 62.5 mod 60", "2 2.5")
        .fast(Fast::ints(IntOp::Modulo))
        .variants(&[leaf!([NUM, NUM] -> [NUM], modulo)]),
    word("gcd", "The greatest common divisor, which is never negative.").example("12 gcd -18", "6").variants(&[
        leaf!([INT, INT] -> [INT], gcd),
        leaf!([INTEGER, INTEGER] -> [BIG], |left: IBig, right: IBig| {
            big::combine(left, right, |left, right| if left.is_zero() && right.is_zero() { left } else { left.gcd(right).into() })
        }),
    ]),
    word("wrapping_add", "The lowest 64 bits of a sum.")
        .example("9_223_372_036_854_775_807 wrapping_add 1", "-9223372036854775808")
        .variants(&[leaf!([INT, INT] -> [INT], i64::wrapping_add)]),
    word("wrapping_mul", "The lowest 64 bits of a product.")
        .example("4_294_967_297 wrapping_mul 4_294_967_296", "4294967296")
        .variants(&[leaf!([INT, INT] -> [INT], i64::wrapping_mul)]),
    word("pow_mod", "Takes a base, a power and a modulus, and gives `base ^ power mod modulus` without overflow.")
        .example("pow_mod(2, 100, 1_000)", "376")
        .variants(&[leaf!([INT, INT, INT] -> [INT], pow_mod), leaf!([INTEGER, INTEGER, INTEGER] -> [BIG], big_pow_mod)]),
    word("parse_int", "The Int that a String spells in a base from 2 to 36.")
        .example("\"ff\" parse_int 16", "255")
        .variants(&[leaf!([STRING, INT] -> [INT], parse_int)]),
    word(">big", "An Int, or a String of digits, as a Big: an integer of any size.")
        .example("2 >big ^ 64", ">big(\"18446744073709551616\")")
        .variants(&[
            leaf!([INTEGER] -> [BIG], Value::big),
            leaf!([STRING] -> [BIG], |digits: Text| -> Flow<_> {
                big::parse(&digits)?.ok_or_else(|| failed(format!("{} is no whole number", excerpt(&digits))))
            }),
        ]),
    word("range_by", "Takes a start, an end and a step, and gives the Ints from one up to and including the other.")
        .example("1 range_by 7 3 5 range_by 2 -2", "[1, 4, 7] [5, 3]")
        .variants(&[leaf!([INT, INT, INT] -> [LIST], range_by)]),
];

fn modulo(left: Value, right: Value) -> Flow<Value> {
    if let Some((left, right)) = left.as_int().zip(right.as_int()) {
        // The operation declines only the least Int and -1.
        return Ok(IntOp::Modulo.apply(left, divisor(right)?).unwrap_or(0).into());
    }
    if let Some((left, right)) = left.to_integer().zip(right.to_integer()) {
        return Ok(big::combine(left, divisor(right)?, integer::modulo)?);
    }
    let (left, right) = left.to_float().zip(right.to_float()).ok_or_else(misfit)?;
    let rest = left % divisor(right)?;
    let has_wrong_sign = rest != 0.0 && (rest < 0.0) != (right < 0.0);
    // Adding 0.0 turns -0.0 into 0.0.
    finite(rest + if has_wrong_sign { right } else { 0.0 }).map(Value::float)
}

fn gcd(left: i64, right: i64) -> Flow<i64> {
    let (left, right) = (left.unsigned_abs(), right.unsigned_abs());
    exact(if left | right == 0 { 0 } else { left.gcd(right) }.try_into().ok())
}

fn negative_power<T>() -> Flow<T> {
    Err(failed("the power is negative"))
}

fn pow_mod(base: i64, power: i64, modulus: i64) -> Flow<i64> {
    let Ok(power) = u64::try_from(power) else { return negative_power() };
    let size = u128::from(divisor(modulus)?.unsigned_abs());
    let base = i128::from(base).rem_euclid(size as i128) as u128;
    let square_and_multiply = |result: u128, bit| match result * result % size {
        square if power >> bit & 1 == 1 => square * base % size,
        square => square,
    };
    let result = (0..power.bit_len()).rev().fold(1 % size, square_and_multiply) as i64;
    Ok(if modulus < 0 && result != 0 { result + modulus } else { result })
}

fn big_pow_mod(base: IBig, power: IBig, modulus: IBig) -> Flow<Value> {
    if power < IBig::ZERO {
        return negative_power();
    }
    let (modulus, power) = (divisor(modulus)?, power.unsigned_abs());
    let reduce = |number| integer::compute(number, modulus.clone(), integer::modulo);
    let multiply = |left, right| integer::compute(left, right, std::ops::Mul::mul).and_then(reduce);
    let (base, mut result) = (reduce(base)?, reduce(IBig::ONE)?);
    for bit in (0..power.bit_len()).rev() {
        budget::poll()?;
        result = multiply(result.clone(), result)?;
        if power.bit(bit) {
            result = multiply(result, base.clone())?;
        }
    }
    Ok(Value::big(result))
}

/// As in most languages, `0x`, `0o` or `0b` may stand before the digits of its own base.
fn parse_int(text: Text, base: i64) -> Flow<i64> {
    if !(2..=36).contains(&base) {
        return Err(failed(format!("the base {base} is outside 2 to 36")));
    }
    let (is_negative, digits) = big::split_sign(text.trim());
    let digits = match (base, digits.as_bytes()) {
        (16, [b'0', b'x' | b'X', ..]) | (8, [b'0', b'o' | b'O', ..]) | (2, [b'0', b'b' | b'B', ..]) => {
            &digits[2..]
        }
        _ => digits,
    };
    let malformed = || failed(format!("{} is no whole number in base {base}", excerpt(&text)));
    let (mut number, mut pace) = (Some(0i64), Pace::default());
    for group in digits.split('_') {
        if group.is_empty() {
            return Err(malformed());
        }
        for digit in group.chars() {
            pace.tick()?;
            let digit = i64::from(digit.to_digit(base as u32).ok_or_else(malformed)?);
            number = number
                .and_then(|it| it.checked_mul(base)?.checked_add(if is_negative { -digit } else { digit }));
        }
    }
    number.ok_or_else(|| failed(format!("{} does not fit in an Int", excerpt(&text))))
}

fn range_by(from: i64, to: i64, step: i64) -> Flow<List> {
    if step == 0 {
        return Err(failed("the step is 0"));
    }
    let points_away = to != from && (to < from) != (step < 0);
    let count = if points_away { 0 } else { (from.abs_diff(to) / step.unsigned_abs()).saturating_add(1) };
    let indexes = 0..usize::try_from(count).unwrap_or(usize::MAX);
    // Only the product can overflow, since every item lies between the ends.
    Ok(collect(indexes.map(|index| from.wrapping_add(step.wrapping_mul(index as i64))))?)
}
