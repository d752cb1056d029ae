//! FORAY's notation: `(dup * :x x;)`.

use std::fmt;

use crate::lang::shared::print::{is_symbol, write_atom};
use crate::value::walk::{Event, Walk};
use crate::value::{Form, Value};

pub fn write(out: &mut dyn fmt::Write, value: &Value) -> fmt::Result {
    let mut walk = Walk::new(value);
    while let Some(event) = walk.step()? {
        match event {
            Event::Item(item) => {
                out.write_str(if item.form() == Form::Set { ":" } else { "" })?;
                write_atom(out, item)?;
            }
            Event::Open(_) => out.write_char('(')?,
            Event::Between(list) => {
                let next = list.as_list().and_then(|items| items.get(walk.next_index()));
                out.write_str(if next.is_some_and(|next| is_symbol(next, ";")) { "" } else { " " })?;
            }
            Event::Close(_) => out.write_char(')')?,
        }
    }
    Ok(())
}
