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

/// The most bytes that [`fixed`] writes.
pub const FIXED_BYTES: usize = 24;

/// As `{:.N}` writes it, but several times sooner; `None` for a huge number, a tiny one, or very many decimals.
pub fn fixed(number: f64, decimals: usize, buffer: &mut [u8; FIXED_BYTES]) -> Option<&str> {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    // The magnitude is `mantissa >> shift`, exactly.
    let bits = number.abs().to_bits();
    let shift = (1023 + FRACTION_BITS)
        .checked_sub((bits >> FRACTION_BITS) as u32)
        .filter(|it| (1..128).contains(it))?;
    let mantissa = bits & ((1 << FRACTION_BITS) - 1) | 1 << FRACTION_BITS;
    let scaled = u128::from(mantissa) * u128::from(10u64.checked_pow(decimals.try_into().ok()?)?);
    let (whole, rest, half) = (scaled >> shift, scaled & ((1 << shift) - 1), 1 << (shift - 1));
    let mut digits = u64::try_from(whole + u128::from(rest > half || rest == half && whole % 2 == 1)).ok()?;

    let mut start = FIXED_BYTES;
    let mut prepend = |byte| {
        start -= 1;
        buffer[start] = byte;
    };
    for place in 0.. {
        if place == decimals && decimals > 0 {
            prepend(b'.');
        }
        prepend(b'0' + (digits % 10) as u8);
        digits /= 10;
        if digits == 0 && place >= decimals {
            break;
        }
    }
    if number < 0.0 {
        prepend(b'-');
    }
    std::str::from_utf8(&buffer[start..]).ok()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_fixed_number_of_decimals_rounds_as_the_standard_library_does() {
        let (mut random, mut compared) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..20_000 {
            let number = match random.u8(..3) {
                0 => random.i32(-9999..9999) as f64 / 32.0,
                1 => random.i32(..) as f64 / 1000.0,
                _ => (random.f64() - 0.5) * 10f64.powi(random.i32(-25..20)),
            };
            let decimals = random.usize(..22);
            if let Some(text) = super::fixed(number, decimals, &mut [0; _]) {
                assert_eq!(text, format!("{number:.decimals$}"));
                compared += 1;
            }
        }
        assert!(compared > 10_000);
    }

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
