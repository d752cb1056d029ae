//! Whether a text stops in the middle of a definition, as one does whose body is on the next line.

use super::naming::name_to_run;
use super::reader::SUGAR;
use super::types::{LISTY, WORDY};
use crate::value::{Form, Value};

/// Whether the last items are a `def` with its name and perhaps its types, or a prefix `def:` alone.
pub fn ends_in_definition(program: &[Value]) -> bool {
    let is_among =
        |item: &Value, names: &[&str]| name_to_run(item).is_some_and(|word| names.contains(&word.name()));
    let mut last: Vec<_> = program.iter().rev().filter(|item| !is_among(item, &SUGAR[..])).take(3).collect();
    last.reverse();
    let Some(at) = last.iter().rposition(|item| is_among(item, &["def", "def_immediate"])) else {
        return false;
    };
    let before = match last[at].form() {
        Form::Prefix => &[],
        Form::Plain if at > 0 => &last[at - 1..at],
        _ => return false,
    };
    before.iter().chain(&last[at + 1..]).zip([WORDY, LISTY]).all(|(item, kinds)| item.is(kinds))
}
