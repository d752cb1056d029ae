//! Writes Lists or Maps as comma-separated text.

use std::io::{self, Write};

use csv::{QuoteStyle, Writer, WriterBuilder};

use super::rows::is_number;
use super::separator::detect;
use crate::engine::Flow;
use crate::lang::listack::faults::failed;
use crate::lang::listack::print::type_name;
use crate::lang::listack::types::{COLL, MAP, NULL, NUM};
use crate::lang::listack::words::strings::{text_of, why_stopped};
use crate::value::budget::{self, Abort, Pace, Weight};
use crate::value::{List, Map, Text, Value};

pub fn table(rows: List) -> Flow<Text> {
    let kinds = if rows.first().is_some_and(|first| first.is(MAP)) { MAP } else { COLL };
    if let Some((index, wrong)) = rows.iter().enumerate().find(|(_, row)| !row.is(kinds)) {
        let found = type_name(wrong.kind());
        return Err(failed(format!("expected only Lists or only Maps, found {found} at index {index}")));
    }
    let text = write(&rows, QuoteStyle::Necessary)?;
    // Semicolons or tabs in the fields need quotes only if a reader would take them for the separator.
    let reads_back = detect(&text)? == (text.as_str(), b',');
    Ok(if reads_back { text } else { write(&rows, QuoteStyle::NonNumeric)? })
}

fn write(rows: &[Value], quotes: QuoteStyle) -> Result<Text, Abort> {
    let mut writer = WriterBuilder::new().flexible(true).quote_style(quotes).from_writer(Output::default());
    let names = names_of(rows)?;
    if !names.is_empty() {
        write_row(&mut writer, names.iter().map(|(name, _)| Some(name)))?;
    }
    for row in rows {
        match (row.as_list(), row.as_map()) {
            (Some(items), _) => write_row(&mut writer, items.iter().map(Some))?,
            (_, record) => write_row(&mut writer, names.iter().map(|(name, _)| record?.get_in_row(name)))?,
        }
    }
    let output = writer.into_inner().map_err(|_| why_stopped())?;
    budget::reserve::<u8>(output.bytes.len())?;
    Ok(Text::from(&*String::from_utf8_lossy(&output.bytes)))
}

/// The keys of all the rows that are Maps, in the order in which they first come.
fn names_of(rows: &[Value]) -> Result<Map, Abort> {
    let (mut names, mut pace) = (Map::new(), Pace::default());
    for (name, _) in rows.iter().filter_map(Value::as_map).flat_map(Map::iter) {
        pace.tick()?;
        names.update(name.clone(), |_| {})?;
    }
    Ok(names)
}

/// A missing value and a Null are empty fields.
fn write_row<'a>(
    writer: &mut Writer<Output>,
    values: impl Iterator<Item = Option<&'a Value>>,
) -> Result<(), Abort> {
    for value in values {
        let text = value.filter(|value| !value.is(NULL)).map_or(Ok(Text::new()), field)?;
        writer.write_field(text.as_str()).map_err(|_| why_stopped())?;
    }
    writer.write_record(None::<&str>).map_err(|_| why_stopped())
}

/// A spreadsheet would run some text as a formula. An apostrophe before it stops that.
fn field(value: &Value) -> Result<Text, Abort> {
    let mut text = text_of(value)?;
    if !value.is(NUM) && text.starts_with(['=', '+', '-', '@', '\t', '\r']) && !is_number(&text) {
        text.push_str_front("'")?;
    }
    Ok(text)
}

/// Output that hears the alarm, and charges the budget.
#[derive(Default)]
struct Output {
    bytes: Vec<u8>,
    weight: Weight,
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.weight.add(bytes.len());
        budget::poll().map_err(|_| io::Error::other("stopped"))?;
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
