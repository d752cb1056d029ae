//! How Listack, FORAY and XY write a Float.

use std::fmt;

/// The magnitudes that are written without an exponent.
const POSITIONAL: std::ops::Range<f64> = 1e-7..1e17;

/// Writes the shortest digits that read back: `8.0`, `0.1`, `1.5e-8`, `1e+20`; and `inf`, `-inf`, `nan`.
pub fn write(out: &mut dyn fmt::Write, number: f64) -> fmt::Result {
    let magnitude = number.abs();
    if number.is_nan() {
        out.write_str("nan")
    } else if number.is_infinite() {
        write!(out, "{number}")
    } else if magnitude == 0.0 || POSITIONAL.contains(&magnitude) {
        write!(out, "{number}{}", if number.fract() == 0.0 { ".0" } else { "" })
    } else if magnitude < 1.0 {
        write!(out, "{number:e}")
    } else {
        out.write_str(&format!("{number:e}").replace('e', "e+"))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_exponent_appears_only_at_the_extremes() {
        let cases = [
            (8.0, "8.0"),
            (-0.0, "-0.0"),
            (0.1 + 0.2, "0.30000000000000004"),
            (1e-7, "0.0000001"),
            (-1.5e-8, "-1.5e-8"),
            (1e16, "10000000000000000.0"),
            (1e17, "1e+17"),
            (f64::NEG_INFINITY, "-inf"),
            (f64::NAN, "nan"),
        ];
        for (number, expected) in cases {
            let mut text = String::new();
            super::write(&mut text, number).unwrap();
            assert_eq!(text, expected);
        }
    }
}
