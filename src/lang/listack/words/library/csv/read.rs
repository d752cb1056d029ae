//! Turns the rows of CSV text into Lists or Maps.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::header::title_rows;
use super::rows::Rows;
use super::separator::detect;
use crate::engine::Flow;
use crate::lang::listack::faults::{excerpt, failed};
use crate::lang::listack::words::parts::collect;
use crate::value::budget::Pace;
use crate::value::{List, Map, Text, Value};

pub fn lists(text: Text) -> Flow<List> {
    let (text, separator) = detect(&text)?;
    let (mut rows, mut strings, mut lists) =
        (Rows::new(text, separator), Interner::for_text(text), List::new());
    while rows.advance()? {
        let fields = (0..rows.fields.len()).map(|column| strings.get(&rows.fields[column]));
        lists.push(collect(fields)?.into());
    }
    Ok(lists)
}

pub fn records(text: Text) -> Flow<List> {
    let (text, separator) = detect(&text)?;
    let (mut rows, mut strings, mut records) =
        (Rows::new(text, separator), Interner::for_text(text), List::new());
    for _ in 0..=title_rows(&Rows::new(text, separator).sample()?) {
        if !rows.advance()? {
            return Ok(records);
        }
    }
    let empty = empty_record(&rows)?;
    let (names, mut pace) = (collect(empty.iter().map(|(name, _)| name.clone()))?, Pace::default());
    while rows.advance()? {
        if rows.fields.len() > names.len() && rows.width() > names.len() {
            let (line, found, named) = (rows.line(), rows.width(), names.len());
            return Err(failed(format!(
                "the row at line {line} has {found} fields, but the header names {named}"
            )));
        }
        let mut record = empty.clone();
        for (name, field) in names.iter().zip(&rows.fields) {
            pace.tick()?;
            record.update(name.clone(), |value| *value = strings.get(field))?;
        }
        records.push(record.into());
    }
    Ok(records)
}

/// A Map from each name of the current row to `""`.
fn empty_record(header: &Rows) -> Flow<Map> {
    let (mut record, nothing, mut pace) = (Map::new(), Value::from(""), Pace::default());
    for (column, name) in header.fields.iter().take(header.width()).map(str::trim).enumerate() {
        pace.tick()?;
        record.update(name.into(), |value| *value = nothing.clone())?;
        if record.len() == column {
            let (line, name) = (header.line(), excerpt(name));
            return Err(failed(format!(
                "the header at line {line} has the name {name} twice; `csv_rows` needs no names"
            )));
        }
    }
    Ok(record)
}

/// Most columns repeat a few short values. Sharing those saves much of a table's memory, and the time to allocate it.
struct Interner(Vec<Value>);

impl Interner {
    const LONGEST: usize = 32;

    fn for_text(text: &str) -> Self {
        Self(vec![Value::NIL; (text.len() / 64).clamp(1, 1 << 12).next_power_of_two()])
    }

    #[inline]
    fn get(&mut self, field: &str) -> Value {
        if field.len() > Self::LONGEST {
            return field.into();
        }
        let index = FxBuildHasher.hash_one(field) as usize & (self.0.len() - 1);
        let recent = &mut self.0[index];
        if recent.as_text().is_none_or(|text| text.as_str() != field) {
            *recent = field.into();
        }
        recent.clone()
    }
}
