//! The faults that words share. Most give a result, since a program goes on after an error.

use crate::engine::{Fault, Stop};
use crate::value::Value;

/// An error whose result is `none`.
#[cold]
pub fn failed(message: impl Into<String>) -> Stop {
    Fault::none(message).into()
}

/// An error whose result is the best that could be done, marked bad.
#[cold]
pub fn spoiled(message: impl Into<String>, result: impl Into<Value>) -> Stop {
    Fault::new(message).giving(result.into().with_bad(true)).into()
}

/// Gives `none` for an error of the host.
pub fn or_none<T>(result: Result<T, impl Into<Stop>>) -> Result<T, Stop> {
    result.map_err(|error| error.into().giving(Value::NONE))
}

/// The start of a text, quoted for a message.
pub fn excerpt(text: &str) -> String {
    const MOST: usize = 40;
    match text.char_indices().nth(MOST) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
