//! `format`: a template with a field for each value.

use super::library_word as word;
use super::template::{Layout, Piece, next_piece};
use crate::engine::{Builtin, Flow, direct};
use crate::lang::listack::faults::{excerpt, failed};
use crate::lang::listack::types::{COLL, STRING};
use crate::value::budget::Pace;
use crate::value::{List, Text};

pub static WORDS: &[Builtin] = &[
    word(
        "format",
        "Fills each `{}` of a String with the next item. `{:>12,.2}` gives an alignment, a width, commas and decimals.",
    )
    .example("\"{} is {:.2}\" format [\"pi\" 3.14159]", "\"pi is 3.14\"")
    .variants(&[direct!([STRING, COLL] -> [STRING], format)]),
    super::fill::FILL,
];

fn format(template: Text, values: List) -> Flow<Text> {
    let (mut out, mut rest, mut fields) =
        (Text::with_capacity(template.len() + 8 * values.len())?, template.as_str(), 0);
    let mut pace = Pace::default();
    while let Some(piece) = next_piece(&mut rest).map_err(failed)? {
        pace.advance(1 + out.len() / 1024)?;
        match piece {
            Piece::Plain(plain) => out.push_str(plain)?,
            Piece::Field(written) => {
                let layout = Layout::parse(written).ok_or_else(|| failed(no_field(written)))?;
                values.get(fields).map_or(Ok(()), |value| layout.write(&mut out, value))?;
                fields += 1;
            }
        }
    }
    if fields != values.len() {
        return Err(failed(format!(
            "the number of fields is {fields}, but that of values is {}",
            values.len()
        )));
    }
    Ok(out)
}

fn no_field(written: &str) -> String {
    let hint =
        if written.starts_with(char::is_alphabetic) { "; `fill` takes names in its fields" } else { "" };
    format!("{} is no field like {{}}, {{:.2}} or {{:>8}}{hint}", excerpt(&format!("{{{written}}}")))
}
