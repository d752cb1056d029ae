//! Values as text.

use std::fmt::{self, Write};

use crate::lang::shared::print::write_atom;
use crate::value::budget::{self, Abort};
use crate::value::walk::{Event, Walk};
use crate::value::{Form, Text, Value};

/// The magnitudes of the floats that are written without an exponent.
const POSITIONAL: std::ops::Range<f64> = 0.1..1e7;

/// As `print` writes it: `[1 "a" b {+}]`.
pub fn write(out: &mut dyn Write, value: &Value) -> fmt::Result {
    let mut walk = Walk::new(value);
    while let Some(event) = walk.step()? {
        match event {
            Event::Item(item) => write_item(out, item),
            Event::Open(_) => out.write_char('['),
            Event::Between(_) => out.write_char(' '),
            Event::Close(_) => out.write_char(']'),
        }?;
    }
    Ok(())
}

/// `[ 1 2 <]`
pub fn write_stack(out: &mut dyn Write, items: &[Value]) -> fmt::Result {
    out.write_str(if items.is_empty() { "[  " } else { "[ " })?;
    for item in items {
        write(out, item)?;
        out.write_char(' ')?;
    }
    out.write_str("<]")
}

/// The text that `print` writes.
pub fn printed(value: &Value) -> Result<Text, Abort> {
    let mut text = Text::new();
    write(&mut text, value).map_err(|_| budget::poll().err().unwrap_or(Abort::Memory))?;
    Ok(text)
}

/// The text that `put` writes: a string has no quotes.
pub fn bare(value: &Value) -> Result<Text, Abort> {
    value.as_text().cloned().map_or_else(|| printed(value), Ok)
}

fn write_item(out: &mut dyn Write, item: &Value) -> fmt::Result {
    match (item.as_float(), item.as_word()) {
        (Some(number), _) => write_float(out, number),
        (_, Some(builtin)) if item.form() != Form::Plain => write!(out, "{{{}}}", builtin.name()),
        _ => write_atom(out, item),
    }
}

/// As Haskell's `show` does: `0.1`, `1.0e-2`, `1.0e7`, `Infinity`.
fn write_float(out: &mut dyn Write, number: f64) -> fmt::Result {
    if number.is_nan() {
        out.write_str("NaN")
    } else if number.is_infinite() {
        out.write_str(if number < 0.0 { "-Infinity" } else { "Infinity" })
    } else if number == 0.0 || POSITIONAL.contains(&number.abs()) {
        write!(out, "{number:?}")
    } else {
        let text = format!("{number:e}");
        out.write_str(&if text.contains('.') { text } else { text.replace('e', ".0e") })
    }
}
