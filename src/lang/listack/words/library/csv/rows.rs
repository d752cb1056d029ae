//! Reads the rows of CSV text whose separator is known, within the limits.

use std::io::{self, Chain, Read};

use csv::{Reader, ReaderBuilder, StringRecord};

use crate::engine::Flow;
use crate::lang::listack::faults::failed;
use crate::lang::listack::words::strings::why_stopped;
use crate::value::budget::{self, Weight};

/// The crate takes a quote that is never closed to end with the text. So a blank row is added: the quote swallows it.
const SENTINEL: &[u8] = b"\n \n";

/// How many rows are looked at to find the separator and the header.
const SAMPLE_ROWS: usize = 100;

pub struct Rows<'a> {
    text: &'a str,
    reader: Reader<Metered<'a>>,
    /// The row that was read last.
    pub fields: StringRecord,
    /// An empty row came before it.
    pub follows_gap: bool,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, separator: u8) -> Self {
        let input =
            Metered { bytes: text.as_bytes().chain(SENTINEL), in_row: 0, most: 0, weight: Weight::default() };
        let reader =
            ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(input);
        Self { text, reader, fields: StringRecord::new(), follows_gap: false }
    }

    /// Reads the next row that is not empty, if there is one.
    pub fn advance(&mut self) -> Flow<bool> {
        self.follows_gap = false;
        loop {
            self.reader.get_mut().in_row = 0;
            if !self.reader.read_record(&mut self.fields).map_err(|_| why_stopped())? {
                return Ok(false);
            }
            if self.fields.iter().all(is_blank) {
                self.follows_gap = true;
                continue;
            }
            if self.reader.position().byte() >= (self.text.len() + SENTINEL.len()) as u64 {
                return Err(failed(format!("a quote in the row at line {} is never closed", self.line())));
            }
            return Ok(true);
        }
    }

    /// The text before the current row. The crate counts the empty lines that it skips as part of the row.
    fn before(&self) -> &'a [u8] {
        let (bytes, start) =
            (self.text.as_bytes(), self.fields.position().map_or(0, |at| at.byte() as usize));
        let breaks = bytes.iter().skip(start).take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        &bytes[..bytes.len().min(start + breaks)]
    }

    /// The line on which the current row starts.
    pub fn line(&self) -> usize {
        let before = self.before();
        let ends_line = |(index, &byte): (usize, &u8)| {
            byte == b'\n' || byte == b'\r' && before.get(index + 1) != Some(&b'\n')
        };
        1 + before.iter().enumerate().filter(|&pair| ends_line(pair)).count()
    }

    /// The number of fields up to the last that is not blank.
    pub fn width(&self) -> usize {
        self.fields.len() - self.fields.iter().rev().take_while(|field| is_blank(field)).count()
    }

    /// The shapes of the first rows. A malformed row ends the sample; reading it later reports it.
    pub fn sample(mut self) -> Flow<Vec<Shape>> {
        let mut shapes = Vec::new();
        while shapes.len() < SAMPLE_ROWS && self.advance().unwrap_or(false) {
            let before = self.before().iter().rev().take_while(|byte| matches!(byte, b'\r' | b'\n'));
            let filled = || self.fields.iter().filter(|field| !is_blank(field));
            shapes.push(Shape {
                fields: self.fields.len(),
                width: self.width(),
                filled: filled().count(),
                numbers: filled().filter(|field| is_number(field.trim())).count(),
                stray_quotes: filled().filter(|field| field.contains('"')).count(),
                follows_gap: self.follows_gap || before.filter(|&&byte| byte == b'\n').nth(1).is_some(),
            });
        }
        budget::poll()?;
        Ok(shapes)
    }
}

/// What a row looks like. All but the last count fields.
pub struct Shape {
    pub fields: usize,
    /// Up to the last that is not blank.
    pub width: usize,
    pub filled: usize,
    pub numbers: usize,
    /// Those that hold a quote, as they do when the wrong separator cuts a quoted field.
    pub stray_quotes: usize,
    pub follows_gap: bool,
}

fn is_blank(field: &str) -> bool {
    field.trim_start().is_empty()
}

/// Whether a field is a decimal number. Rust would also read `inf` and `NaN`.
pub fn is_number(field: &str) -> bool {
    field.ends_with(|last: char| last.is_ascii_digit() || last == '.') && field.parse::<f64>().is_ok()
}

/// Input that hears the alarm, and charges the budget for the crate's copy of the longest row so far.
struct Metered<'a> {
    bytes: Chain<&'a [u8], &'a [u8]>,
    in_row: usize,
    most: usize,
    weight: Weight,
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // At worst each byte ends a field, whose end the crate notes in a buffer that grows by doubling.
        const COST_OF_BYTE: usize = 2 * size_of::<usize>();
        let count = self.bytes.read(buffer)?;
        self.in_row += count;
        self.most = self.most.max(self.in_row);
        self.weight.set(self.most.saturating_mul(COST_OF_BYTE));
        budget::poll().map_err(|_| io::Error::other("stopped"))?;
        Ok(count)
    }
}
