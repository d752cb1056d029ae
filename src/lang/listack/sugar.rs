//! The reader drops the built-in sugar. A program's own goes when the literal that holds it is pushed.

use super::dictionary::Dictionary;
use super::naming::name_to_run;
use super::types::COLL;
use crate::value::budget::Abort;
use crate::value::walk::{Event, Walk};
use crate::value::{List, Value};

pub fn is_sugar(dictionary: &Dictionary, item: &Value) -> bool {
    name_to_run(item).is_some_and(|word| dictionary.is_sugar(word.symbol()))
}

/// A literal without its sugar, at any depth.
pub fn unsweetened(dictionary: &Dictionary, literal: Value) -> Result<Value, Abort> {
    if !(dictionary.has_own_sugar() && literal.is(COLL) && holds_sugar(dictionary, &literal)?) {
        return Ok(literal);
    }
    let (mut walk, mut outer, mut items) = (Walk::new(&literal), Vec::new(), List::new());
    while let Some(event) = walk.step()? {
        match event {
            Event::Open(inner) if inner.is(COLL) => outer.push(std::mem::take(&mut items)),
            Event::Open(item) => {
                walk.skip();
                items.push(item.clone());
            }
            Event::Item(item) if !is_sugar(dictionary, item) => items.push(item.clone()),
            Event::Item(_) | Event::Between(_) => {}
            Event::Close(inner) => {
                let rebuilt = inner.with_items(items);
                items = outer.pop().unwrap_or_default();
                items.push(rebuilt);
            }
        }
    }
    Ok(items.pop().unwrap_or_default())
}

fn holds_sugar(dictionary: &Dictionary, literal: &Value) -> Result<bool, Abort> {
    let mut walk = Walk::new(literal);
    while let Some(event) = walk.step()? {
        match event {
            Event::Item(item) if is_sugar(dictionary, item) => return Ok(true),
            Event::Open(inner) if !inner.is(COLL) => walk.skip(),
            _ => {}
        }
    }
    Ok(false)
}
