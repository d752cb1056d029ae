//! `format`: a template with a field for each value.

use super::library_word as word;
use crate::engine::{Builtin, Flow, leaf};
use crate::lang::listack::types::{COLL, NUM, STRING};
use crate::lang::listack::words::parts::{excerpt, failed};
use crate::lang::listack::words::strings::{repeated, text_of};
use crate::value::budget::{self, Abort};
use crate::value::{List, Text, Value};

pub static WORDS: &[Builtin] = &[word(
    "format",
    "Fills each `{}` of a String with the next item. `{:>8.2}` gives an alignment, a width and decimals.",
)
.example("\"{} is {:.2}\" format [\"pi\" 3.14159]", "\"pi is 3.14\"")
.variants(&[leaf!([STRING, COLL] -> [STRING], format)])];

/// No Float has more decimals than this.
const MOST_DECIMALS: usize = 1074;

#[derive(Clone, Copy)]
enum Alignment {
    Left,
    Centre,
    Right,
}

/// What stands between the braces: nothing, or `:[[fill]align][0][width][.precision]`.
struct Field {
    fill: char,
    alignment: Option<Alignment>,
    has_leading_zeros: bool,
    width: usize,
    precision: Option<usize>,
}

impl Field {
    fn parse(written: &str) -> Option<Self> {
        let options = if written.is_empty() { written } else { written.strip_prefix(':')? };
        let alignment = |sign: Option<char>| match sign? {
            '<' => Some(Alignment::Left),
            '^' => Some(Alignment::Centre),
            '>' => Some(Alignment::Right),
            _ => None,
        };
        let mut characters = options.chars();
        let (fill, alignment, sizes) =
            match (characters.next(), alignment(characters.next()), alignment(options.chars().next())) {
                (Some(fill), second @ Some(_), _) => (fill, second, characters.as_str()),
                (_, _, first @ Some(_)) => (' ', first, &options[1..]),
                _ => (' ', None, options),
            };
        let number = |digits: &str| digits.parse().ok().filter(|_| !digits.starts_with('+'));
        let (width, precision) = match sizes.split_once('.') {
            Some((width, digits)) => (width, Some(number(digits).filter(|&digits| digits <= MOST_DECIMALS)?)),
            None => (sizes, None),
        };
        let has_leading_zeros = width.starts_with('0');
        Some(Self {
            fill,
            alignment,
            has_leading_zeros,
            width: if width.is_empty() { 0 } else { number(width)? },
            precision,
        })
    }

    fn text(&self, value: &Value) -> Result<Text, Abort> {
        Ok(match (self.precision, value.as_int(), value.as_float()) {
            (None, ..) => text_of(value)?,
            _ if value.is_bad() => text_of(value)?,
            (Some(0), Some(number), _) => number.to_string().into(),
            (Some(decimals), Some(number), _) => format!("{number}.{:0<decimals$}", "").into(),
            (Some(decimals), _, Some(number)) => format!("{number:.decimals$}").into(),
            (Some(characters), ..) => text_of(value)?.part(0..characters),
        })
    }

    fn write(&self, out: &mut Text, value: &Value) -> Result<(), Abort> {
        let text = self.text(value)?;
        let missing = self.width.saturating_sub(text.char_count());
        if self.has_leading_zeros && value.is(NUM) {
            let (sign, digits) = text.split_at(text.starts_with('-').into());
            return [sign, &repeated("0", missing)?, digits]
                .into_iter()
                .try_for_each(|part| out.push_str(part));
        }
        let before =
            match self.alignment.unwrap_or(if value.is(NUM) { Alignment::Right } else { Alignment::Left }) {
                _ if missing == 0 => return out.push_str(&text),
                Alignment::Left => 0,
                Alignment::Centre => missing / 2,
                Alignment::Right => missing,
            };
        let fill = Text::from(self.fill);
        [repeated(&fill, before)?, text, repeated(&fill, missing - before)?]
            .iter()
            .try_for_each(|part| out.push_str(part))
    }
}

fn format(template: Text, values: List) -> Flow<Text> {
    let (mut out, mut rest, mut fields) = (Text::with_capacity(template.len())?, template.as_str(), 0);
    while let Some(start) = rest.find(['{', '}']) {
        budget::poll()?;
        let (plain, brace) = rest.split_at(start);
        out.push_str(plain)?;
        if let Some(after) = brace.strip_prefix("{{").or(brace.strip_prefix("}}")) {
            out.push_str(&brace[..1])?;
            rest = after;
            continue;
        }
        let Some((written, after)) = brace.strip_prefix('{').and_then(|field| field.split_once('}')) else {
            return Err(failed(format!(
                "the brace at {} has no partner; write it twice to print it",
                excerpt(brace)
            )));
        };
        let field = Field::parse(written).ok_or_else(|| {
            failed(format!(
                "{} is no field like {{}}, {{:.2}} or {{:>8}}",
                excerpt(&brace[..written.len() + 2])
            ))
        })?;
        values.get(fields).map_or(Ok(()), |value| field.write(&mut out, value))?;
        (rest, fields) = (after, fields + 1);
    }
    if fields != values.len() {
        return Err(failed(format!(
            "the number of fields is {fields}, but that of values is {}",
            values.len()
        )));
    }
    out.push_str(rest)?;
    Ok(out)
}
