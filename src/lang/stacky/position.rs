//! Positions as programs see them: the list `["file" line column]`, counted from 0.

use crate::source::{Origin, Span};
use crate::value::Value;

pub struct Position<'a> {
    /// Empty for code that came from no file.
    file: &'a str,
    line: i64,
    column: i64,
}

impl<'a> Position<'a> {
    pub fn of(span: Option<&'a Span>) -> Self {
        let Some(span) = span else { return Self { file: "", line: -1, column: -1 } };
        let (line, column) = span.line_and_column();
        let file = if span.source.origin == Origin::Text { "" } else { &span.source.name };
        Self { file, line: line as i64 - 1, column: column as i64 - 1 }
    }

    /// Any list of a string and two integers is a position.
    pub fn parse(value: &'a Value) -> Option<Self> {
        let [file, line, column] = &value.as_list()?[..] else { return None };
        let number = |value| super::integer::saturate(value);
        Some(Self { file: file.as_text()?, line: number(line)?, column: number(column)? })
    }

    pub fn to_value(&self) -> Value {
        Value::list([self.file.into(), self.line.into(), self.column.into()].into())
    }

    /// `FILE:LINE:COLUMN`, counted from `first`.
    pub fn show(&self, first: i64) -> String {
        let file = if self.file.is_empty() { "-" } else { self.file };
        format!("{file}:{}:{}", self.line.saturating_add(first), self.column.saturating_add(first))
    }
}
