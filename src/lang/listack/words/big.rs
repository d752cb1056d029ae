//! Arithmetic on Bigs. A Big stays one however small it gets, so a computation that starts with one never overflows.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::parts::failed;
use crate::engine::{Flow, misfit};
use crate::value::budget::{self, Abort};
use crate::value::{Value, integer};

pub fn combine(left: IBig, right: IBig, operation: fn(IBig, IBig) -> IBig) -> Result<Value, Abort> {
    integer::compute(left, right, operation).map(Value::big)
}

/// Any number as an integer. A Float is truncated.
pub fn whole(number: &Value) -> Flow<IBig> {
    match number.as_float() {
        Some(float) => {
            IBig::try_from(float.trunc()).map_err(|_| failed(format!("{float} is no whole number")))
        }
        None => number.to_integer().ok_or_else(misfit),
    }
}

#[cold]
pub fn to_int(number: &Value) -> Flow<i64> {
    let number: &IBig = number.as_big().ok_or_else(misfit)?;
    i64::try_from(number).map_err(|_| failed("the Big does not fit in an Int"))
}

/// The exponent is not negative.
pub fn power(base: IBig, exponent: IBig) -> Result<Value, Abort> {
    if (-IBig::ONE..=IBig::ONE).contains(&base) {
        // These powers depend only on whether the exponent is 0, odd or even.
        let alike = if exponent.is_zero() { 0 } else { 2 - usize::from(exponent.bit(0)) };
        return Ok(Value::big(base.pow(alike)));
    }
    let exponent = usize::try_from(exponent).unwrap_or(usize::MAX);
    let bytes = base.bit_len().max(1).saturating_mul(exponent) / 8;
    budget::reserve::<[u8; 4]>(bytes)?;
    budget::abandonable(bytes, move || base.pow(exponent)).map(Value::big)
}

/// Whether a number is written as negative, and the text after its sign.
pub fn split_sign(number: &str) -> (bool, &str) {
    (number.starts_with('-'), number.strip_prefix(['-', '+']).unwrap_or(number))
}

/// Reads decimal digits as the reader does those of an Int, white space around them aside.
pub fn parse(text: &str) -> Result<Option<Value>, Abort> {
    let is_digits = |group: &str| !group.is_empty() && group.bytes().all(|byte| byte.is_ascii_digit());
    if !split_sign(text.trim()).1.split('_').all(is_digits) {
        return Ok(None);
    }
    budget::reserve::<[u8; 2]>(text.len())?;
    Ok(integer::parse(text.trim())?.and_then(|number| number.to_integer()).map(Value::big))
}
