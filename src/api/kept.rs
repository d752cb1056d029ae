//! Values that the embedding program keeps.
//!
//! They stay on a shelf inside their interpreter, and Rust holds a ticket. So they go on counting against its budget,
//! and dropping the interpreter frees them, even if a host object among them holds its own ticket.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::rc::Rc;

use super::convert::{Converter, Decode, Encode, Type};
use crate::engine::{Fault, Flow, FrontEnd, Routine};
use crate::value::budget::{self, Budget, Weight};
use crate::value::{Kinds, Value};

/// What keeping a value costs besides the value, roughly.
const BYTES_PER_ENTRY: usize = 128;
const BYTES_PER_ROUTINE: usize = 256;

/// Any value of a program, as it is, to be pushed or passed later. Clones are cheap.
///
/// It counts against the memory limit until the last clone is dropped. Using it with another interpreter is an error,
/// and so is using it after its own is gone.
///
/// ```
/// # use listack::*;
/// let mut listack = Interpreter::new(Language::Listack);
/// listack.run("[1 {+ 2}]")?;
/// let kept: Kept = listack.pop()?;
/// listack.push([&kept, &kept])?;
/// assert_eq!(listack.show_stack()?, "[[1, {+ 2}], [1, {+ 2}]]");
/// assert!(Interpreter::new(Language::Listack).push(&kept).is_err());
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Kept(Rc<Ticket>);

/// A piece of a program's code, to be [run](crate::Interpreter::call_with) later: a Block or a Word in Listack, and a
/// list in the others. Otherwise it is as a [`Kept`].
///
/// Scope is dynamic, so it sees the variables that there are when it runs. Listack's `capture` fixes their values.
///
/// ```
/// # use listack::*;
/// let mut listack = Interpreter::new(Language::Listack);
/// listack.run("{* 2}")?;
/// let double: Callback = listack.pop()?;
/// assert_eq!(listack.call_with::<i64>(&double, 21)?, 42);
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Callback(Kept);

impl From<Callback> for Kept {
    fn from(callback: Callback) -> Self {
        callback.0
    }
}

struct Ticket {
    shelf: Rc<Shelf>,
    index: usize,
}

pub struct Shelf {
    entries: RefCell<Vec<Option<Entry>>>,
    /// The indexes of the entries that are `None`.
    vacant: RefCell<Vec<usize>>,
    budget: Budget,
    is_closed: Cell<bool>,
}

struct Entry {
    value: Value,
    /// Made when the value is first run, and kept so that it can grow hot.
    routine: Option<Rc<Routine>>,
    weight: Weight,
}

impl Shelf {
    pub(super) fn new(budget: Budget) -> Rc<Self> {
        let (entries, vacant, is_closed) = Default::default();
        Rc::new(Self { entries, vacant, budget, is_closed })
    }

    fn keep(self: &Rc<Self>, value: &Value) -> Kept {
        let mut entries = self.entries.borrow_mut();
        let index = self.vacant.borrow_mut().pop().unwrap_or_else(|| {
            entries.push(None);
            entries.len() - 1
        });
        entries[index] =
            Some(Entry { value: value.clone(), routine: None, weight: Weight::new(BYTES_PER_ENTRY) });
        Kept(Rc::new(Ticket { shelf: self.clone(), index }))
    }

    #[inline]
    fn with_entry<T>(self: &Rc<Self>, Kept(ticket): &Kept, look: impl FnOnce(&mut Entry) -> T) -> Flow<T> {
        let mut entries = self.entries.borrow_mut();
        let entry = entries.get_mut(ticket.index).filter(|_| Rc::ptr_eq(self, &ticket.shelf));
        let whose = || {
            if ticket.shelf.is_closed.get() { "an interpreter that is gone" } else { "another interpreter" }
        };
        let entry = entry.and_then(Option::as_mut);
        Ok(look(entry.ok_or_else(|| Fault::new(format!("the kept value belongs to {}", whose())))?))
    }

    #[inline]
    pub(super) fn routine(
        self: &Rc<Self>,
        callback: &Callback,
        language: &dyn FrontEnd,
    ) -> Flow<Rc<Routine>> {
        self.with_entry(&callback.0, |Entry { value, routine, weight }| {
            let make = || {
                weight.add(BYTES_PER_ROUTINE);
                Routine::new(language.application(value))
            };
            routine.get_or_insert_with(make).clone()
        })
    }

    /// Frees all the values. The budget is lent.
    pub(super) fn close(&self) {
        self.is_closed.set(true);
        drop((self.entries.take(), self.vacant.take()));
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        let _loan = self.shelf.budget.lend();
        // Dropping the value may drop a host object, and with that other tickets. So no borrow lasts until then.
        let entry = self.shelf.entries.borrow_mut().get_mut(self.index).and_then(Option::take);
        self.shelf.vacant.borrow_mut().extend(entry.is_some().then_some(self.index));
    }
}

impl fmt::Debug for Ticket {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.shelf.entries.borrow().get(self.index) {
            Some(Some(entry)) => entry.value.kind().fmt(out),
            _ => out.write_str("gone"),
        }
    }
}

impl Encode for Kept {
    fn encode(&self, to: &mut Converter) -> Flow<Value> {
        to.shelf.with_entry(self, |entry| entry.value.clone())
    }

    fn gives(language: &dyn FrontEnd) -> Type {
        Self::takes(language)
    }
}

impl Decode for Kept {
    fn takes(language: &dyn FrontEnd) -> Type {
        Type::of(language, Kinds::ANY)
    }

    fn decode(value: &Value, from: &mut Converter) -> Flow<Self> {
        budget::reserve::<u8>(BYTES_PER_ENTRY)?;
        Ok(from.shelf.keep(value))
    }

    fn expects_bad(_: &Value) -> bool {
        true
    }
}

impl Encode for Callback {
    fn encode(&self, to: &mut Converter) -> Flow<Value> {
        self.0.encode(to)
    }

    fn gives(language: &dyn FrontEnd) -> Type {
        Self::takes(language)
    }
}

impl Decode for Callback {
    fn takes(language: &dyn FrontEnd) -> Type {
        Type::of(language, language.code())
    }

    fn decode(value: &Value, from: &mut Converter) -> Flow<Self> {
        match value.is(from.language.code()) {
            true => Kept::decode(value, from).map(Self),
            false => Err(from.mismatch("code", value)),
        }
    }
}
