//! What is sure to hold at one point of a program's future, whichever way it has come there.

use super::loose::Loose;
use crate::engine::Queue;
use crate::engine::code::bytecode::Place;
use crate::value::{Kinds, Value};

/// A variable: the index of its symbol, and the number of the scope that binds it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Name {
    pub symbol: usize,
    pub scope: usize,
}

impl Name {
    /// Stands for all scopes that are real.
    pub const OUTSIDE: usize = 0;
}

#[derive(Clone)]
pub struct Item {
    pub kinds: Kinds,
    pub literal: Option<Value>,
    /// Where the compiler has this very value now.
    pub place: Option<Place>,
}

impl Item {
    pub const UNKNOWN: Self = Self::of(Kinds::ANY);

    pub const fn of(kinds: Kinds) -> Self {
        Self { kinds, literal: None, place: None }
    }

    pub fn literal(value: Value) -> Self {
        Self { kinds: Kinds::of(value.kind()), literal: Some(value), place: None }
    }

    /// Whether both are known to be one value, or neither is known to be any.
    pub fn is_same(&self, other: &Self) -> bool {
        let literals = self.literal.as_ref().zip(other.literal.as_ref());
        self.place == other.place
            && literals.map_or(self.literal.is_none() && other.literal.is_none(), |(a, b)| a.is_same(b))
    }
}

#[derive(Clone)]
pub struct Scope {
    pub id: usize,
    /// The top of its stack: there are at least these.
    pub items: Vec<Item>,
    /// There are no others.
    pub is_exact: bool,
    /// The symbols that it binds, other than letters.
    pub names: Vec<usize>,
}

impl Scope {
    pub fn new(id: usize, is_exact: bool) -> Self {
        Self { id, items: Vec::new(), is_exact, names: Vec::new() }
    }

    /// Keeps what holds of both stacks, and adds to `lost` the items that it no longer keeps track of.
    pub fn merge(&mut self, mut other: Self, lost: &mut Vec<Item>) {
        self.is_exact &= other.is_exact && self.items.len() == other.items.len();
        let count = self.items.len().min(other.items.len());
        for items in [&mut self.items, &mut other.items] {
            lost.extend(items.drain(..items.len() - count));
        }
        self.items.iter_mut().zip(other.items).for_each(|(item, other)| merge_items(item, other, lost));
    }

    /// Puts the items of an inner stack on top.
    pub fn extend(&mut self, inner: Self, lost: &mut Vec<Item>) {
        if !inner.is_exact {
            lost.extend(self.items.iter_mut().map(|item| std::mem::replace(item, Item::UNKNOWN)));
            self.is_exact = false;
        }
        self.items.extend(inner.items);
    }

    /// After anything that may leave any items at all.
    pub fn forget(&mut self, lost: &mut Vec<Item>) {
        lost.append(&mut self.items);
        self.is_exact = false;
    }
}

fn merge_items(item: &mut Item, other: Item, lost: &mut Vec<Item>) {
    let kinds = item.kinds | other.kinds;
    if !item.is_same(&other) {
        lost.extend([std::mem::replace(item, Item::UNKNOWN), other]);
    }
    item.kinds = kinds;
}

#[derive(Clone)]
pub struct State {
    pub queue: Queue,
    /// The outermost first. There is always one.
    pub scopes: Vec<Scope>,
    /// Of any other variable nothing is known.
    pub values: Vec<(Name, Item)>,
    /// The variables in question that may still have the value that they have now.
    pub pending: Vec<Name>,
    /// The literal Blocks that may have become values.
    pub loose: Loose,
}

impl State {
    pub fn innermost(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("the outside is always there")
    }

    pub fn stacked(&self) -> impl Iterator<Item = &Item> {
        self.scopes.iter().flat_map(|scope| &scope.items)
    }

    /// Every value that it keeps track of.
    pub fn held(&self) -> impl Iterator<Item = &Item> {
        self.stacked().chain(self.values.iter().map(|(_, item)| item))
    }

    pub fn take_value(&mut self, name: Name) -> Option<Item> {
        let position = self.values.iter().position(|(known, _)| *known == name)?;
        Some(self.values.swap_remove(position).1)
    }

    pub fn is_in_scopes_of(&self, other: &Self) -> bool {
        self.scopes.iter().map(|it| (it.id, &it.names)).eq(other.scopes.iter().map(|it| (it.id, &it.names)))
    }

    /// Both are in the same scopes, and have the same queue.
    pub fn merge(&mut self, mut other: Self, lost: &mut Vec<Item>) {
        for (name, item) in &mut self.values {
            merge_items(item, other.take_value(*name).unwrap_or(Item::UNKNOWN), lost);
        }
        lost.extend(other.values.into_iter().map(|(_, item)| item));
        self.scopes.iter_mut().zip(other.scopes).for_each(|(scope, other)| scope.merge(other, lost));
        other.pending.retain(|name| !self.pending.contains(name));
        self.pending.extend(other.pending);
        self.loose.join(other.loose);
    }
}
