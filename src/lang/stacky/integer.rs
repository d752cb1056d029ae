//! What Stacky does with integers beyond the four operations. Large work asks the budget first.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign};

use crate::value::budget::{self, Abort};
use crate::value::{Value, integer};

/// Fails unless a result of so many bits fits, with the room that it takes to compute it. Gives its bytes.
fn reserve(bits: f64) -> Result<usize, Abort> {
    let bytes = (bits / 8.0) as usize;
    budget::reserve::<[u8; 4]>(bytes).map(|()| bytes)
}

/// Any negative power is 0.
pub fn power(base: IBig, exponent: IBig) -> Result<IBig, Abort> {
    if exponent.sign() == Sign::Negative {
        return Ok(IBig::ZERO);
    }
    let magnitude = (&base).unsigned_abs();
    if magnitude.bit_len() <= 1 && !exponent.is_zero() {
        return Ok(if exponent.bit(0) { base } else { magnitude.into() });
    }
    let exponent = usize::try_from(exponent).map_err(|_| budget::out_of_memory())?;
    let bits = magnitude.to_f64().value().log2().min(magnitude.bit_len() as f64);
    budget::abandonable(reserve(bits * exponent as f64)?, move || base.pow(exponent))
}

pub fn factorial(number: i64) -> Result<IBig, Abort> {
    let number = number.max(1);
    reserve(number as f64 * (number as f64).log2())?;
    product(1, number)
}

/// Halving the range keeps the factors alike in size, and the recursion under 64 levels.
fn product(first: i64, last: i64) -> Result<IBig, Abort> {
    if last - first < 16 {
        return Ok((first..=last).map(IBig::from).product());
    }
    budget::poll()?;
    let middle = first.midpoint(last);
    let (lower, upper) = (product(first, middle)?, product(middle + 1, last)?);
    budget::abandonable(integer::size(&lower) + integer::size(&upper), move || lower * upper)
}

/// `None` for an infinity or NaN.
pub fn floor(number: &Value) -> Option<Value> {
    match number.as_float().map(f64::floor) {
        None => Some(number.clone()),
        Some(whole) if whole.abs() < i64::MAX as f64 => Some(Value::int(whole as i64)),
        Some(whole) => IBig::try_from(whole).ok().map(Value::integer),
    }
}

/// An integer, or the nearest that has 64 bits.
pub fn saturate(number: &Value) -> Option<i64> {
    let extreme = |big: &IBig| if big.sign() == Sign::Negative { i64::MIN } else { i64::MAX };
    number.as_int().or_else(|| number.as_big().map(|big| extreme(big)))
}
