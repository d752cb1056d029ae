//! XY's notation: ``[{ a \a } `[1 +]]``.

use std::fmt;

use super::pattern;
use crate::lang::shared::print::{is_symbol, write_atom};
use crate::lang::xy::types::FUNCTION;
use crate::value::Value;
use crate::value::walk::{Event, Walk};

pub fn write(out: &mut dyn fmt::Write, value: &Value) -> fmt::Result {
    let mut walk = Walk::new(value);
    while let Some(event) = walk.step()? {
        match event {
            Event::Item(item) if pattern::is_piece(item) => out.write_char('…')?,
            Event::Item(item) => write_atom(out, item)?,
            Event::Open(list) => out.write_str(if list.is(FUNCTION) { "`[" } else { "[" })?,
            Event::Between(list) => {
                let previous = list.as_list().and_then(|items| items.get(walk.next_index() - 1));
                out.write_str(if previous.is_some_and(|item| is_symbol(item, "\\")) { "" } else { " " })?;
            }
            Event::Close(_) => out.write_char(']')?,
        }
    }
    Ok(())
}
