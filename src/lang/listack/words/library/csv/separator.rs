//! Finds the separator of CSV text.

use std::cmp::Reverse;

use super::rows::{Rows, Shape};
use crate::engine::Flow;

/// Of two that fit equally well the later wins: fields often hold a comma, and seldom a tab.
const CANDIDATES: [u8; 3] = [b',', b';', b'\t'];

/// How much of the text is looked at.
const SAMPLE_BYTES: usize = 1 << 18;

/// The rows of a text and their separator. A `sep=` line is left as an empty one, so that the others keep their numbers.
pub fn detect(text: &str) -> Flow<(&str, u8)> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let first_line = text.split(['\r', '\n']).next().unwrap_or_default();
    if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, padding @ ..] = first_line.as_bytes()
        && (separator.is_ascii_punctuation() && *separator != b'"' || separator.is_ascii_whitespace())
        && padding.iter().all(|byte| byte == separator || *byte == b' ')
    {
        return Ok((&text[first_line.len()..], *separator));
    }
    let start = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let present: Vec<_> =
        CANDIDATES.into_iter().filter(|separator| start.as_bytes().contains(separator)).collect();
    let mut best = (None, b',');
    for &separator in present.iter().filter(|_| present != [b',']) {
        let fit = fit(&Rows::new(start, separator).sample()?).map(|fit| (fit, uses(start, separator)));
        if fit.is_some() && fit >= best.0 {
            best = (fit, separator);
        }
    }
    Ok((text, best.1))
}

/// How often a separator occurs, but for commas that may belong to a field, as in `1,5` or `Smith, J`.
fn uses(text: &str, separator: u8) -> usize {
    let is_in_field = |around: &[u8]| matches!(around, [b'0'..=b'9', b',', b'0'..=b'9'] | [_, b',', b' ']);
    text.as_bytes().windows(3).filter(|around| around[1] == separator && !is_in_field(around)).count()
}

/// How well rows make a table under the first of them that is split; `None` if they look like one column of text.
fn fit(rows: &[Shape]) -> Option<(isize, Reverse<usize>)> {
    let table = &rows[rows.iter().position(|row| row.fields > 1)?..];
    let fitting = table.iter().filter(|row| row.fields > 1 && row.width <= table[0].fields).count();
    let score = 2 * fitting as isize - table.len() as isize;
    let split = table.iter().filter(|row| row.fields > 1).count();
    let stray_quotes = rows.iter().map(|row| row.stray_quotes).sum();
    (score > 1 || 2 * split > rows.len()).then_some((score, Reverse(stray_quotes)))
}
