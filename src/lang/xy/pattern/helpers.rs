//! The words without a name that plans call.

use std::rc::Rc;

use crate::engine::{Builtin, Flow, Frame, Overloads, Variant, leaf, word};
use crate::lang::xy::types::{DATUM, INERT, VALUE};
use crate::value::walk::{Event, Walk};
use crate::value::{Kinds, Value};

/// Makes a value act as it would at the front of the queue.
static ACT: Builtin = word("{", "").variants(&[
    Variant::shuffle("a-a").taking(&[INERT]),
    Variant::expand(&[VALUE], &[0], |_, _, code| vec![Frame::Item(code[0].clone())]),
]);

/// Whether a value has no symbol in it, which an inner pattern might replace.
static IS_SEALED: Builtin = word("{", "").variants(&[
    Variant::expand(&[DATUM], &[], |_, _, _| vec![Frame::DROP, Frame::Push(true.into())]),
    leaf!([VALUE] -> [Kinds::BOOL], |value: Value| -> Flow<bool> {
        let mut walk = Walk::new(&value);
        while let Some(event) = walk.step()? {
            if matches!(event, Event::Item(item) if item.is(Kinds::WORD)) {
                return Ok(false);
            }
        }
        Ok(true)
    }),
]);

pub struct Helpers {
    pub act: Rc<Overloads>,
    pub is_sealed: Rc<Overloads>,
}

impl Helpers {
    pub fn new() -> Self {
        Self { act: Overloads::of(&ACT), is_sealed: Overloads::of(&IS_SEALED) }
    }
}
