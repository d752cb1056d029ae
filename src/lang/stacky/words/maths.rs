//! Functions and constants. Outside its domain a function gives NaN or an infinity, never an error.

use std::f64::consts::{E, LN_2, LN_10, PI};

#[cfg(target_family = "wasm")]
use libm::{acosh, asinh, atanh};

use crate::engine::{Builtin, Fast, Frame, Machine, Variant, leaf, word};
use crate::lang::stacky::types::{FLOAT, INT, NUMBER};
use crate::value::{Value, Word};

// SAFETY: these are the C library's pure functions. Rust's own may differ from them in the last digit.
#[cfg(not(target_family = "wasm"))]
unsafe extern "C" {
    safe fn asinh(number: f64) -> f64;
    safe fn acosh(number: f64) -> f64;
    safe fn atanh(number: f64) -> f64;
}

macro_rules! function {
    ($name:literal, $doc:literal, $example:literal, $stack:literal, $function:expr) => {
        word($name, $doc).example($example, $stack).variants(&[leaf!([NUMBER] -> [FLOAT], $function)])
    };
}

pub const WORDS: &[Builtin] = &[
    function!("sqrt", "The square root.", "16 sqrt -1 sqrt", "[ 4.0 NaN <]", f64::sqrt)
        .fast(Fast::SquareRoot),
    function!("exp", "Euler's number to this power.", "0 exp", "[ 1.0 <]", f64::exp),
    function!("log", "The natural logarithm.", "euler log 0 log", "[ 1.0 -Infinity <]", f64::ln),
    function!("log2", "`log` divided by that of 2.", "8 log2", "[ 3.0 <]", |x: f64| x.ln() / LN_2),
    function!("log10", "`log` divided by that of 10.", "100 log10", "[ 2.0 <]", |x: f64| x.ln() / LN_10),
    function!("sin", "The sine of an angle in radians.", "pi 2 / sin", "[ 1.0 <]", f64::sin),
    function!("cos", "The cosine of an angle in radians.", "pi cos", "[ -1.0 <]", f64::cos),
    function!("tan", "The tangent of an angle in radians.", "1 tan 1000 * round", "[ 1557 <]", f64::tan),
    function!("asin", "The inverse of `sin`.", "1 asin", "[ 1.5707963267948966 <]", f64::asin),
    function!("acos", "The inverse of `cos`.", "-1 acos", "[ 3.141592653589793 <]", f64::acos),
    function!("atan", "The inverse of `tan`.", "1 atan 4 *", "[ 3.141592653589793 <]", f64::atan),
    function!("sinh", "The hyperbolic sine.", "1 sinh 1000 * round", "[ 1175 <]", f64::sinh),
    function!("cosh", "The hyperbolic cosine.", "1 cosh 1000 * round", "[ 1543 <]", f64::cosh),
    function!("tanh", "The hyperbolic tangent.", "1 tanh 1000 * round", "[ 762 <]", f64::tanh),
    function!("asinh", "The inverse of `sinh`.", "1 asinh 1000 * round", "[ 881 <]", |x: f64| asinh(x)),
    function!("acosh", "The inverse of `cosh`.", "2 acosh 1000 * round", "[ 1317 <]", |x: f64| acosh(x)),
    function!("atanh", "The inverse of `tanh`.", "0.5 atanh 1000 * round", "[ 549 <]", |x: f64| atanh(x)),
];

/// Declares the rows of the constants, and a function that gives their values.
macro_rules! constants {
    ($($name:literal: $kinds:ident = $value:expr, $doc:literal, $stack:literal;)*) => {
        pub const CONSTANTS: &[Builtin] = &[$(
            word($name, $doc)
                .example($name, $stack)
                .library()
                .variants(&[Variant::expand(&[], &[], push_constant).giving(&[$kinds])])
        ),*];

        pub fn constant(name: &str) -> Option<Value> {
            match name {
                $($name => Some($value.into()),)*
                _ => None,
            }
        }
    };
}

constants! {
    "true": INT = 1_i64, "The integer 1.", "[ 1 <]";
    "false": INT = 0_i64, "The integer 0.", "[ 0 <]";
    "pi": FLOAT = PI, "Half a turn, in radians.", "[ 3.141592653589793 <]";
    "euler": FLOAT = E, "The base of the natural logarithm.", "[ 2.718281828459045 <]";
    "Infinity": FLOAT = f64::INFINITY, "The float above all others.", "[ Infinity <]";
    "PosInf": FLOAT = f64::INFINITY, "Another name for `Infinity`.", "[ Infinity <]";
    "NegInf": FLOAT = f64::NEG_INFINITY, "The float below all others.", "[ -Infinity <]";
}

fn push_constant(_: &mut Machine, name: &Word, _: &[Value]) -> Vec<Frame> {
    constant(name.name()).map(Frame::Push).into_iter().collect()
}
