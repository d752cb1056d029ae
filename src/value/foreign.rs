//! The embedding program's own objects.
//!
//! One is an Object such as `($ Sprite [] <Sprite> $)`, whose value is a word that carries the Rust value. So all that
//! works on Objects works on it, at no cost to them, and no program can forge one or look inside.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use super::budget::Weight;
use super::{Form, List, Object, Reading, Value, Word};

pub struct Foreign {
    pub type_name: &'static str,
    /// Only taken to be dropped.
    content: Option<Rc<dyn Any>>,
    _weight: Weight,
}

impl Foreign {
    /// The budget is charged `bytes` for as long as the value lives.
    pub fn value(
        reading: &mut Reading,
        type_name: &'static str,
        content: Rc<dyn Any>,
        bytes: usize,
    ) -> Value {
        let foreign =
            Self { type_name, content: Some(content), _weight: Weight::new(size_of::<Self>() + bytes) };
        let carrier = Word::standing_for(reading.symbol(&["<", type_name, ">"].concat()), foreign);
        let type_word = reading.word(type_name, Form::Plain, None);
        Value::object(Object::new(type_word, List::new().into(), Value::word(carrier, Form::Plain)))
    }

    #[inline]
    pub fn of(value: &Value) -> Option<&Self> {
        value.as_object()?.value().as_word()?.foreign()
    }

    #[inline]
    pub fn content(&self) -> Option<&Rc<dyn Any>> {
        self.content.as_ref()
    }

    pub fn address(&self) -> usize {
        self.content().map_or(0, |content| Rc::as_ptr(content).addr())
    }
}

impl PartialEq for Foreign {
    fn eq(&self, other: &Self) -> bool {
        self.address() == other.address()
    }
}

/// Compiled code drops values, and a panic must not unwind through that.
impl Drop for Foreign {
    fn drop(&mut self) {
        let _ = panic::catch_unwind(AssertUnwindSafe(|| drop(self.content.take())));
    }
}
