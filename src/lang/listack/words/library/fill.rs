//! `fill`: a template whose fields name variables. It expands into a read and an append for each field.

use super::library_word as word;
use super::template::{Layout, Piece, next_piece};
use crate::engine::{Builtin, Flow, Frame, Machine, Variant, leaf, misfit};
use crate::lang::listack::expand::{is_unknown_variable, read_variable};
use crate::lang::listack::faults::{excerpt, failed};
use crate::lang::listack::reader::parse_spelling;
use crate::lang::listack::types::{ANY, NULL, STRING};
use crate::value::budget::{self, Abort, Weight};
use crate::value::{Taint, Text, Value, Word};

pub const FILL: Builtin = word("fill", "As `format`, with the name of a variable in each field.")
    .example("3 @>n 2.5 @>p \"{n} at {p:.2}\" fill", "\"3 at 2.50\"")
    .variants(&[Variant::expand(&[STRING], &[0], expand_fill).giving(&[STRING])]);

/// The name in a field, and its layout as written.
fn parts_of(field: &str) -> Result<(&str, &str), String> {
    let (name, layout) = field.split_at(field.find(':').unwrap_or(field.len()));
    let is_name = parse_spelling(name).is_some_and(|spelling| spelling.name == name);
    if is_name && Layout::parse(layout).is_some() {
        return Ok((name, layout));
    }
    Err(format!("{} is no field like {{n}}, {{total:.2}} or {{name:>8}}", excerpt(&format!("{{{field}}}"))))
}

/// The names in the fields of a template, each with its offset.
pub fn field_names(template: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = template;
    let pieces =
        std::iter::from_fn(move || Some((template.len() - rest.len(), next_piece(&mut rest).ok()??)));
    pieces.filter_map(|(start, piece)| match piece {
        Piece::Field(field) => Some((start + 1, parts_of(field).ok()?.0)),
        Piece::Plain(_) => None,
    })
}

fn expand_fill(machine: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    static FAIL: Variant = leaf!([STRING] -> [NULL], |message: Text| Err::<(), _>(failed(message.as_str())));
    frames_for(machine, site, &code[0])
        .unwrap_or_else(|message| vec![Frame::Push(message.into()), Frame::Run(&FAIL, site.clone())])
}

/// The text so far is on the stack, and each field adds its value and the plain text that follows it.
fn frames_for(machine: &mut Machine, site: &Word, template: &Value) -> Result<Vec<Frame>, String> {
    static APPEND: Variant = leaf!(raw [ANY, ANY, STRING, STRING] -> [STRING.or(NULL)], append_field);
    let mut rest = template.as_text().map_or("", Text::as_str);
    let (start, mut next) = plain_text(&mut rest)?;
    let (mut frames, mut weight) = (vec![Frame::Push(start.tainted(template.taint()))], Weight::default());
    while let Some(field) = next {
        let (name, layout) = parts_of(field)?;
        let following;
        (following, next) = plain_text(&mut rest)?;
        frames.extend([
            read_variable(machine, name, site),
            Frame::Push(layout.into()),
            Frame::Push(following),
            Frame::Run(&APPEND, site.clone()),
        ]);
        weight.set(frames.capacity() * size_of::<Frame>());
    }
    Ok(frames)
}

/// Takes the text up to the next field, and that field.
fn plain_text<'a>(rest: &mut &'a str) -> Result<(Value, Option<&'a str>), String> {
    let mut text = Text::new();
    loop {
        match next_piece(rest)? {
            // The engine hears the alarm before it reports the failure.
            _ if budget::poll().is_err() => return Err("stopped".into()),
            Some(Piece::Plain(plain)) => text.push_str(plain).map_err(|_| "stopped")?,
            Some(Piece::Field(field)) => return Ok((text.into(), Some(field))),
            None => return Ok((text.into(), None)),
        }
    }
}

/// Once a field has failed the text is `none`, and stays so.
fn append_field(mut text: Value, value: Value, layout: Text, following: Text) -> Flow<Value> {
    let taint = text.taint().or(value.taint());
    let Some(out) = text.as_text_mut().filter(|_| !is_unknown_variable(&value)) else {
        return Ok(Value::NONE.tainted(taint));
    };
    Layout::parse(&layout).ok_or_else(misfit)?.write(out, &value)?;
    out.push_str(&following)?;
    Ok(text.tainted(taint))
}

/// The template with those of its fields filled in for which `value_of` has a value. `None` if it is malformed.
pub fn partly_filled(
    mut rest: &str,
    value_of: impl Fn(&str) -> Option<Value>,
) -> Result<Option<Value>, Abort> {
    let (mut out, mut taint) = (Text::new(), Taint::GOOD);
    loop {
        budget::poll()?;
        match next_piece(&mut rest) {
            Err(_) => return Ok(None),
            Ok(None) => return Ok(Some(Value::text(out).tainted(taint))),
            Ok(Some(Piece::Plain(plain))) => push_escaped(&mut out, plain)?,
            Ok(Some(Piece::Field(field))) => {
                let filled = parts_of(field).ok().and_then(|(name, layout)| {
                    let (value, mut text) = (value_of(name)?, Text::new());
                    taint = taint.or(value.taint());
                    Layout::parse(layout)?.write(&mut text, &value).ok().map(|()| text)
                });
                match filled {
                    Some(text) => push_escaped(&mut out, &text)?,
                    None => ["{", field, "}"].iter().try_for_each(|part| out.push_str(part))?,
                }
            }
        }
    }
}

fn push_escaped(out: &mut Text, text: &str) -> Result<(), Abort> {
    text.split_inclusive(['{', '}']).try_for_each(|part| {
        budget::poll()?;
        out.push_str(part)?;
        out.push_str(if part.ends_with(['{', '}']) { &part[part.len() - 1..] } else { "" })
    })
}
