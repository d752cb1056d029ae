//! Rounding, the elementary functions and the constants.

use std::convert::identity;
use std::f64::consts;

use super::arithmetic::{AFTER_BLOCK, change, finite, root, rounded, unary, whole};
use super::big;
use super::parts::constant;
use crate::engine::{Builtin, Fast, Flow, Variant, leaf, misfit, word};
use crate::lang::listack::types::{FLOAT, INT, NUM};
use crate::value::Value;

/// Rounds a Float to a Float, and leaves an Int.
macro_rules! rounding {
    ($name:literal, $round:expr, $doc:literal, $code:literal => $stack:literal) => {
        unary!($name, $doc, $code => $stack, leaf!([NUM] -> [NUM], |number: Value| change(&number, Some, $round, identity)))
    };
}

macro_rules! to_int {
    ($name:literal, $round:expr, $doc:literal, $code:literal => $stack:literal) => {
        unary!($name, $doc, $code => $stack, leaf!([NUM] -> [INT], |number: Value| rounded(&number, $round)))
    };
}

macro_rules! function {
    ($name:literal, $function:expr, $doc:literal, $code:literal => $stack:literal) => {
        unary!($name, $doc, $code => $stack, leaf!([NUM] -> [FLOAT], |number: f64| apply(number, $function)))
    };
}

macro_rules! number {
    ($name:literal, $number:expr, $doc:literal, $digits:literal) => {
        word($name, $doc).example($name, $digits).variants(&[constant!(FLOAT, Value::float($number))])
    };
}

#[inline(always)]
fn apply(number: f64, function: impl FnOnce(f64) -> f64) -> Flow<f64> {
    finite(function(number))
}

/// Only a Big can fail to have a Float.
#[inline(always)]
fn to_float(number: Value) -> Flow<f64> {
    number.as_float().map_or_else(|| finite(number.to_float().ok_or_else(misfit)?), Ok)
}

const TRUNCATE: Variant = leaf!([NUM] -> [INT], |number: Value| whole(&number));

pub static ROUNDING: &[Builtin] = &[
    rounding!("round", f64::round, "The nearest whole number; halves go away from zero.", "2.5 round" => "3.0"),
    rounding!("ceiling", f64::ceil, "Rounds up.", "2.1 ceiling" => "3.0"),
    rounding!("floor", f64::floor, "Rounds down.", "-2.1 floor" => "-3.0"),
    rounding!("trunc", f64::trunc, "Rounds toward zero.", "-2.9 trunc" => "-2.0"),
    to_int!(">round", f64::round, "As `round`, and gives an Int.", "2.5 >round" => "3"),
    to_int!(">ceiling", f64::ceil, "As `ceiling`, and gives an Int.", "2.1 >ceiling" => "3"),
    to_int!(">floor", f64::floor, "As `floor`, and gives an Int.", "-2.1 >floor" => "-3"),
    unary!(">trunc", "As `trunc`, and gives an Int.", "-2.9 >trunc" => "-2", TRUNCATE).fast(Fast::Truncate),
    unary!(">int", "A number as an Int, rounded toward zero.", "9.99 >int" => "9", TRUNCATE)
        .fast(Fast::Truncate),
    unary!(">float", "A number as a Float.", "3 >float" => "3.0", leaf!([NUM] -> [FLOAT], to_float))
        .fast(Fast::ToFloat),
];

pub static FUNCTIONS: &[Builtin] = &[
    function!("sqrt", f64::sqrt, "The square root.", "49 sqrt" => "7.0").fast(Fast::SquareRoot),
    function!("cbrt", |x| root(x, 3.0), "The cube root.", "-8 cbrt" => "-2.0"),
    unary!("ln", "The natural logarithm.", "euler ln" => "1.0",
        leaf!([NUM] -> [FLOAT], |number: Value| finite(big::logarithm(&number, f64::ln)?)),
    ),
    function!("exp", f64::exp, "Raises e to this power.", "1 exp ~= euler" => "true"),
    function!(">deg", f64::to_degrees, "Radians as degrees.", "pi >deg" => "180.0"),
    function!(">rad", f64::to_radians, "Degrees as radians.", "90 >rad ~= half_pi" => "true"),
    function!("sin", f64::sin, "The sine of an angle in radians.", "30 >rad sin ~= 0.5" => "true"),
    function!("cos", f64::cos, "The cosine.", "60 >rad cos ~= 0.5" => "true"),
    function!("tan", f64::tan, "The tangent.", "45 >rad tan ~= 1" => "true"),
    function!("sec", |x| x.cos().recip(), "The secant, 1 / cos.", "60 >rad sec ~= 2" => "true"),
    function!("csc", |x| x.sin().recip(), "The cosecant, 1 / sin.", "30 >rad csc ~= 2" => "true"),
    function!("asin", f64::asin, "The angle with this sine.", "0.5 asin >deg round" => "30.0"),
    function!("acos", f64::acos, "The angle with this cosine.", "0.5 acos >deg round" => "60.0"),
    function!("atan", f64::atan, "The angle with this tangent.", "1 atan >deg round" => "45.0"),
    function!("asec", |x| x.recip().acos(), "The angle with this secant.", "2 asec >deg round" => "60.0"),
    function!("acsc", |x| x.recip().asin(), "The angle with this cosecant.", "2 acsc >deg round" => "30.0"),
    function!("sinh", f64::sinh, "The hyperbolic sine.", "2 ln sinh ~= 0.75" => "true"),
    function!("cosh", f64::cosh, "The hyperbolic cosine.", "2 ln cosh ~= 1.25" => "true"),
    function!("tanh", f64::tanh, "The hyperbolic tangent.", "2 ln tanh ~= 0.6" => "true"),
    function!("sech", |x| x.cosh().recip(), "The hyperbolic secant, 1 / cosh.", "2 ln sech ~= 0.8" => "true"),
    function!("csch", |x| x.sinh().recip(), "The hyperbolic cosecant, 1 / sinh.", "3 ln csch ~= 0.75" => "true"),
    function!("asinh", f64::asinh, "The inverse of `sinh`.", "0.75 asinh exp ~= 2" => "true"),
    function!("acosh", f64::acosh, "The inverse of `cosh`.", "1.25 acosh exp ~= 2" => "true"),
    function!("atanh", f64::atanh, "The inverse of `tanh`.", "0.6 atanh exp ~= 2" => "true"),
    function!("asech", |x| x.recip().acosh(), "The inverse of `sech`.", "0.8 asech exp ~= 2" => "true"),
    function!("acsch", |x| x.recip().asinh(), "The inverse of `csch`.", "0.75 acsch exp ~= 3" => "true"),
    number!("euler", consts::E, "e, the base of `ln` and `exp`.", "2.718281828459045"),
    number!("Euler", consts::E, "The same as `euler`.", "2.718281828459045"),
    number!("pi", consts::PI, "Half a turn, in radians.", "3.141592653589793"),
    number!("half_pi", consts::FRAC_PI_2, "A right angle, in radians.", "1.5707963267948966"),
    number!("tau", consts::TAU, "A full turn, in radians.", "6.283185307179586"),
    number!("phi", consts::GOLDEN_RATIO, "The golden ratio.", "1.618033988749895"),
    number!("sqrt2", consts::SQRT_2, "The square root of 2.", "1.4142135623730951"),
    number!("half_sqrt2", consts::FRAC_1_SQRT_2, "Half the square root of 2.", "0.7071067811865476"),
];
