//! Integers of any size. What could be huge asks the budget first, and what could be slow hears the alarm.

use std::fmt;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::Value;
use super::budget::{self, Abort};

/// About how many bytes a number takes.
pub fn size(number: &IBig) -> usize {
    number.bit_len() / 8
}

/// Does arithmetic whose result is no longer than its operands together: a sum, product or quotient.
pub fn combine(left: IBig, right: IBig, operation: fn(IBig, IBig) -> IBig) -> Result<Value, Abort> {
    let bytes = size(&left) + size(&right);
    budget::reserve::<u8>(2 * bytes)?;
    budget::abandonable(bytes, move || operation(left, right)).map(Value::integer)
}

/// Has the sign of the divisor, which is not 0.
pub fn modulo(dividend: IBig, divisor: IBig) -> IBig {
    let rest = dividend % &divisor;
    if rest != IBig::ZERO && rest.sign() != divisor.sign() { rest + divisor } else { rest }
}

/// Rounds down. The divisor is not 0.
pub fn floor_quotient(dividend: IBig, divisor: IBig) -> IBig {
    let is_negative = dividend.sign() != divisor.sign();
    let (quotient, rest) = dashu_int::ops::DivRem::div_rem(dividend, divisor);
    if is_negative && rest != IBig::ZERO { quotient - IBig::ONE } else { quotient }
}

/// A quotient as a Float, also of numbers that are themselves too large for one.
pub fn ratio(dividend: &IBig, divisor: &IBig) -> f64 {
    let excess = dividend.bit_len().max(divisor.bit_len()).saturating_sub(f64::MAX_EXP as usize - 1);
    (dividend >> excess).to_f64().value() / (divisor >> excess).to_f64().value()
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
    let number = number.clone();
    out.write_str(&budget::abandonable(size(&number), move || number.to_string())?)
}
