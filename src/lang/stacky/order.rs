//! The order of values: numbers, then atoms, then strings, then lists.

use std::cmp::Ordering;

use super::types::{ATOM, LIST, NUMBER, STRING};
use crate::value::budget::{self, Abort};
use crate::value::{Value, compare_numbers, order_by, sort};

/// Values of one rank are of one type, if integers and floats count as one.
pub fn rank(value: &Value) -> usize {
    [NUMBER, ATOM, STRING, LIST].iter().take_while(|&&kinds| !value.is(kinds)).count()
}

fn compare_leaves(left: &Value, right: &Value) -> Option<Ordering> {
    fn spelling(value: &Value) -> Option<&str> {
        value.as_word().map(|atom| atom.name()).or(value.as_text().map(|text| text.as_str()))
    }
    if left.is(NUMBER) && right.is(NUMBER) {
        return compare_numbers(left, right);
    }
    Some(rank(left).cmp(&rank(right)).then_with(|| spelling(left).cmp(&spelling(right))))
}

/// `None` if a NaN decides it, or the alarm has rung.
pub fn compare(left: &Value, right: &Value) -> Option<Ordering> {
    order_by(left, right, compare_leaves)
}

/// The order of `sort`, in which NaN is the greatest number.
pub fn total(left: &Value, right: &Value) -> Result<Ordering, Abort> {
    let is_nan = |value: &Value| value.as_float().is_some_and(f64::is_nan);
    let leaves =
        |left: &Value, right: &Value| compare_leaves(left, right).or(Some(is_nan(left).cmp(&is_nan(right))));
    order_by(left, right, leaves).map_or_else(|| budget::poll().map(|()| Ordering::Equal), Ok)
}

/// The indexes of the items in rising order, stably.
pub fn sorted_indexes(items: &[Value]) -> Result<Vec<usize>, Abort> {
    let order = sort::sorted_indexes(items.len(), |left, right| total(&items[left], &items[right]).ok())?;
    Ok(order.unwrap_or_default())
}
