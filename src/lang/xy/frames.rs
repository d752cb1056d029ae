//! Frames that hold items, which are all that a program sees of the queue.

use crate::engine::Frame;
use crate::value::{List, Value};

/// What `/` does with a value.
pub fn run(value: &Value) -> Frame {
    value.as_list().map_or_else(|| Frame::Item(value.clone()), |items| Frame::items(items.clone()))
}

/// A frame of at least `count` items, less those.
pub fn without_first(frame: Frame, count: usize) -> Frame {
    match frame {
        Frame::Items { list, next, end } => Frame::Items { list, next: next + count as u32, end },
        item if count == 0 => item,
        _ => Frame::items(List::new()),
    }
}
