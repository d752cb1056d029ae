//! Arithmetic on Bigs. A Big stays one however small it gets, so a computation that starts with one never overflows.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use crate::engine::{Flow, misfit};
use crate::lang::listack::faults::failed;
use crate::value::budget::{self, Abort};
use crate::value::{Value, integer};

pub fn combine(left: IBig, right: IBig, operation: fn(IBig, IBig) -> IBig) -> Result<Value, Abort> {
    integer::reserve_product(&left, &right)?;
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

/// A logarithm of any number. That of a Big fits in a Float even if the Big does not.
#[inline(always)]
pub fn logarithm(number: &Value, of_float: impl Fn(f64) -> f64) -> Flow<f64> {
    const KEPT_BITS: usize = 1000;
    Ok(match number.as_big().filter(|big| big.bit_len() > KEPT_BITS) {
        Some(big) => {
            let shift = big.bit_len() - KEPT_BITS;
            of_float((&**big >> shift).to_f64().value()) + shift as f64 * of_float(2.0)
        }
        None => of_float(number.to_float().ok_or_else(misfit)?),
    })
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

/// Whether a text is written as an Int is, whatever its size and the white space around it.
pub fn is_whole_number(text: &str) -> bool {
    let is_digits = |group: &str| !group.is_empty() && group.bytes().all(|byte| byte.is_ascii_digit());
    split_sign(text.trim()).1.split('_').all(is_digits)
}

pub fn parse(text: &str) -> Result<Option<Value>, Abort> {
    if !is_whole_number(text) {
        return Ok(None);
    }
    budget::reserve::<[u8; 2]>(text.len())?;
    Ok(integer::parse(text.trim())?.and_then(|number| number.to_integer()).map(Value::big))
}
