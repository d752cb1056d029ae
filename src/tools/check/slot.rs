//! What is known of one value.

use std::rc::Rc;

use super::letters::{Letter, Letters};
use crate::source::Span;
use crate::value::{Kinds, List, Value, Word};

/// Its kinds and its value err only towards vagueness, so errors may rest on them. The rest is evidence for warnings.
#[derive(Clone)]
pub struct Slot {
    pub kinds: Kinds,
    /// The kinds of its items, if it is a collection.
    pub items: Kinds,
    /// The literal that it holds.
    pub value: Option<Value>,
    pub written: Option<Written>,
    pub identity: Identity,
    /// For a collection, that of its items.
    pub fraction: Fraction,
    /// A block that it is or holds, where `value` does not show that.
    pub closure: Option<Rc<Closure>>,
    /// The query that has left it on the stack.
    pub kept_by: Option<Word>,
    /// It came from a variable or a `dup`, so dropping it would lose nothing.
    pub is_copy: bool,
}

/// Where a literal stands in the text.
#[derive(Clone)]
pub struct Written {
    /// With its `\`, if it has one.
    pub span: Span,
    /// A word moves past it, so whatever replaces it must be one item too.
    pub is_counted: bool,
}

/// A value number: slots with the same one hold the same value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Identity {
    Unknown,
    /// What the definition at hand found this far below the top of the stack.
    Argument(usize),
    /// What it found in this letter.
    Input(Letter),
    /// What a loop has handed to its block, until it is copied.
    Item,
    Numbered(u64),
}

impl Identity {
    pub fn argument(self) -> Option<usize> {
        if let Self::Argument(depth) = self { Some(depth) } else { None }
    }
}

/// Whether a number has a fractional part.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fraction {
    /// Nothing says so.
    Unseen,
    /// As a quotient, which a program may know to be whole.
    Possible,
    Likely,
}

#[derive(Clone)]
pub struct Closure {
    pub code: List,
    pub written: Written,
    /// It is an item of the value, and not the value itself.
    pub is_wrapped: bool,
    /// The letters that the word which returned it had set for it.
    pub relies_on: Letters,
    /// Those of them that have been set again since.
    pub overwritten: Letters,
}

impl Slot {
    pub const ANY: Self = Self::of(Kinds::ANY);

    pub const fn of(kinds: Kinds) -> Self {
        Self {
            kinds,
            items: Kinds::ANY,
            value: None,
            written: None,
            identity: Identity::Unknown,
            fraction: Fraction::Unseen,
            closure: None,
            kept_by: None,
            is_copy: false,
        }
    }

    /// What a definition finds at this depth. A word that is declared to take a Float is meant for fractions.
    pub fn argument(kinds: Kinds, depth: usize) -> Self {
        let fraction = if kinds == Kinds::FLOAT { Fraction::Likely } else { Fraction::Unseen };
        Self { identity: Identity::Argument(depth), fraction, ..Self::of(kinds) }
    }

    pub fn literal(value: &Value) -> Self {
        let numbers = value.as_list().map_or(std::slice::from_ref(value), |items| items);
        let has_fraction = numbers.iter().filter_map(Value::as_float).any(|number| number.fract() != 0.0);
        let kinds_of = |list: &List| list.iter().map(|item| Kinds::of(item.kind())).reduce(Kinds::or);
        // A Word or a Seq among the items may be meant for its value. That gets a warning, and no errors after it.
        let items = value.as_list().and_then(kinds_of).filter(|kinds| !kinds.meets(Kinds::WORD | Kinds::SEQ));
        Self {
            items: items.unwrap_or(Kinds::ANY),
            value: Some(value.clone().with_deferred(false)),
            fraction: if has_fraction { Fraction::Likely } else { Fraction::Unseen },
            ..Self::of(Kinds::of(value.kind()))
        }
    }

    pub fn or(&self, other: &Self) -> Self {
        let is_same = self.has_literal_of(other);
        let items_of = |slot: &Self| if slot.kinds.meets(Kinds::COLL) { slot.items } else { Kinds::NONE };
        Self {
            kinds: self.kinds | other.kinds,
            items: Some(items_of(self) | items_of(other))
                .filter(|items| !items.is_empty())
                .unwrap_or(Kinds::ANY),
            value: self.value.clone().filter(|_| is_same),
            written: self.written.clone().filter(|_| is_same),
            identity: if self.identity == other.identity { self.identity } else { Identity::Unknown },
            fraction: self.fraction.max(other.fraction),
            closure: if is_same { self.closure.clone() } else { self.code().or_else(|| other.code()) },
            kept_by: self.kept_by.clone().filter(|_| other.kept_by.is_some()),
            is_copy: self.is_copy && other.is_copy,
        }
    }

    /// With nothing left that an error could rest on.
    pub fn blurred(&self) -> Self {
        let closure = self.code();
        Self { kinds: Kinds::ANY, items: Kinds::ANY, value: None, written: None, closure, ..self.clone() }
    }

    fn has_literal_of(&self, other: &Self) -> bool {
        self.value.as_ref().zip(other.value.as_ref()).is_some_and(|(ours, theirs)| ours.is_same(theirs))
    }

    pub fn is_same(&self, other: &Self) -> bool {
        !matches!(self.identity, Identity::Unknown | Identity::Item) && self.identity == other.identity
            || self.has_literal_of(other)
    }

    /// Whether it has one of these kinds, unless something has failed and left `none`.
    pub fn is_only(&self, kinds: Kinds) -> bool {
        self.kinds.meets(kinds) && kinds.covers(self.kinds.without(Kinds::NULL))
    }

    /// Any one of its items.
    pub fn item(&self) -> Self {
        Self {
            fraction: self.fraction,
            ..Self::of(if self.is_only(Kinds::COLL) { self.items } else { Kinds::ANY })
        }
    }

    /// The block that it is or holds.
    pub fn code(&self) -> Option<Rc<Closure>> {
        self.closure.clone().or_else(|| {
            let (code, written) = (self.as_list()?, self.written.clone()?);
            let is_wrapped = self.kinds == Kinds::LIST;
            let (relies_on, overwritten) = Default::default();
            (!is_wrapped || self.items != Kinds::ANY && self.items.meets(Kinds::BLOCK | Kinds::LIST))
                .then(|| Rc::new(Closure { code: code.clone(), written, is_wrapped, relies_on, overwritten }))
        })
    }

    /// A block that it is or holds, once it has been put into a collection.
    pub fn wrapped_code(&self) -> Option<Rc<Closure>> {
        self.code().map(|closure| Rc::new(Closure { is_wrapped: true, ..(*closure).clone() }))
    }

    pub fn as_list(&self) -> Option<&List> {
        self.value.as_ref()?.as_list()
    }

    pub fn as_text(&self) -> Option<&str> {
        Some(self.value.as_ref()?.as_text()?.as_str())
    }

    pub fn as_int(&self) -> Option<i64> {
        self.value.as_ref()?.as_int()
    }

    pub fn as_number(&self) -> Option<f64> {
        self.as_int().map(|number| number as f64).or_else(|| self.value.as_ref()?.as_float())
    }

    pub fn as_bool(&self) -> Option<bool> {
        self.value.as_ref()?.as_bool()
    }
}

pub fn list_of(items: &[Slot]) -> Slot {
    Slot {
        items: items.iter().map(|item| item.kinds).reduce(Kinds::or).unwrap_or(Kinds::ANY),
        fraction: items.iter().map(|item| item.fraction).max().unwrap_or(Fraction::Unseen),
        closure: items.iter().find_map(Slot::wrapped_code),
        ..Slot::of(Kinds::LIST)
    }
}
