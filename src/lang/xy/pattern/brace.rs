//! Finds the end of a pattern.

use crate::value::Value;

/// Tells, of the items after a `{` in turn, whether each is the `}` that closes it.
pub fn closer() -> impl FnMut(&Value) -> bool {
    let mut depth = 1_usize;
    move |item| {
        match item.as_word().map(|word| word.name()) {
            Some("{") => depth += 1,
            Some("}") => depth -= 1,
            _ => {}
        }
        depth == 0
    }
}
