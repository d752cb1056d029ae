//! Integers of any size. What could be huge asks the budget first, and what could be slow hears the alarm.

use std::fmt;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};

use super::Value;
use super::budget::{self, Abort};

/// A count or an index, unless it is negative. Where a `usize` has 32 bits, a larger one is still too large.
#[inline(always)]
pub fn to_count(number: i64) -> Option<usize> {
    (number >= 0).then_some(to_index(number))
}

/// The same, where a negative number is as far out of range as a large one. With 64 bits this costs nothing.
#[inline(always)]
pub fn to_index(number: i64) -> usize {
    usize::try_from(number.cast_unsigned()).unwrap_or(usize::MAX)
}

/// About how many bytes a number takes.
pub fn size(number: &IBig) -> usize {
    number.bit_len() / 8
}

/// Does arithmetic whose result is no longer than its operands together: a sum, product or quotient.
pub fn compute(left: IBig, right: IBig, operation: fn(IBig, IBig) -> IBig) -> Result<IBig, Abort> {
    let bytes = size(&left) + size(&right);
    budget::reserve::<u8>(2 * bytes)?;
    budget::abandonable(bytes, move || operation(left, right))
}

/// As [`compute`], and gives an Int if the result fits in one.
pub fn combine(left: IBig, right: IBig, operation: fn(IBig, IBig) -> IBig) -> Result<Value, Abort> {
    compute(left, right, operation).map(Value::integer)
}

/// Asks for the room of a product, quotient or remainder, whose transforms take several times that of the operands.
pub fn reserve_product(left: &IBig, right: &IBig) -> Result<(), Abort> {
    let (bytes, shorter) = (size(left) + size(right), size(left).min(size(right)));
    budget::reserve::<u8>(2 * bytes + (2 * bytes).min(8 * shorter))
}

/// Has the sign of the divisor, which is not 0.
pub fn modulo(dividend: IBig, divisor: IBig) -> IBig {
    let rest = dividend % &divisor;
    if rest != IBig::ZERO && rest.sign() != divisor.sign() { rest + divisor } else { rest }
}

/// Rounds down. The divisor is not 0.
pub fn floor_quotient(dividend: IBig, divisor: IBig) -> IBig {
    let is_negative = dividend.sign() != divisor.sign();
    let (quotient, rest) = dividend.div_rem(divisor);
    if is_negative && rest != IBig::ZERO { quotient - IBig::ONE } else { quotient }
}

/// A quotient as the nearest Float, also of numbers that are themselves too large for one.
pub fn ratio(dividend: &IBig, divisor: &IBig) -> f64 {
    // The quotient is scaled to have a few more bits than a Float, of which the last tells whether any were cut off.
    let scale = (divisor.bit_len() as i64 - dividend.bit_len() as i64 + 64).clamp(-1200, 1200);
    if dividend.is_zero() || divisor.is_zero() || scale.abs() == 1200 {
        let magnitude = if divisor.is_zero() || scale < 0 { f64::INFINITY } else { 0.0 };
        return dividend.signum().to_f64().value() * magnitude * (divisor.sign() * 1.0);
    }
    let (above, below) = (dividend.unsigned_abs() << scale.max(0) as usize, divisor.unsigned_abs());
    let (quotient, rest) = above.div_rem(below << (-scale).max(0) as usize);
    let scaled = (quotient | u8::from(!rest.is_zero())).to_f64().value();
    let half = -scale as i32 / 2;
    dividend.sign() * divisor.sign() * (scaled * 2f64.powi(half) * 2f64.powi(-scale as i32 - half))
}

/// Reads decimal digits after an optional sign.
pub fn parse(digits: &str) -> Result<Option<Value>, Abort> {
    if let Ok(small) = digits.parse() {
        return Ok(Some(Value::int(small)));
    }
    let digits = digits.to_owned();
    Ok(budget::abandonable(digits.len(), move || digits.parse().ok())?.map(Value::integer))
}

/// Writes in decimal.
pub fn write(out: &mut dyn fmt::Write, number: &IBig) -> fmt::Result {
    budget::reserve::<[u8; 5]>(size(number))?;
    let number = number.clone();
    out.write_str(&budget::abandonable(size(&number), move || number.to_string())?)
}
