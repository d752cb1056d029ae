//! The second stack, as every tier uses it.
//!
//! A walk over a collection is three items: the collection, the next index, and the index at which to look again.

use super::{Aside, Machine, Stack};
use crate::value::{List, Value};

/// A walk over more items than this gives back the memory of those that it has passed, if it alone holds them.
pub(crate) const LONG_WALK: usize = 1 << 16;

impl Stack {
    pub(super) fn begin_walk(&mut self, collection: Value) {
        let stop = collection.as_list().map_or(0, |list| list.len().min(LONG_WALK));
        [collection, Value::int(0), stop.into()].into_iter().for_each(|item| self.push(item));
    }

    pub(super) fn next_item(&mut self) -> Option<Value> {
        let [collection, next, stop] = self.top_mut(Aside::WALK.into())? else { return None };
        let mut index = next.as_int()? as usize;
        if next.is_same(stop) {
            let list = collection.as_list_mut().filter(|list| index < list.len())?;
            if list.is_unshared() && index >= list.len() / 3 {
                list.release_front(index - 1);
                index = 1;
            }
            *stop = list.len().min(index + LONG_WALK).into();
        }
        *next = (index + 1).into();
        self.current_item()
    }

    /// The next item, if the walk need not look again before it gives that.
    #[inline(always)]
    pub(super) fn next_item_nearby(&mut self) -> Option<Value> {
        let [collection, next, stop] = self.top_mut(Aside::WALK.into())? else { return None };
        let index = Some(next.payload()).filter(|&index| index != stop.payload())? as usize;
        let item = collection.as_list()?.get(index)?.clone().tainted(collection.is_bad());
        next.assign((index + 1).into());
        Some(item)
    }

    pub(super) fn current_item(&self) -> Option<Value> {
        let (collection, next) = (self.peek(2)?, self.peek(1)?.as_int()? as usize);
        Some(collection.as_list()?.get(next.checked_sub(1)?)?.clone().tainted(collection.is_bad()))
    }

    /// The count keeps its marks, since native code changes only the payload.
    #[inline(always)]
    pub(super) fn count_down(&mut self) -> bool {
        let Some([count]) = self.top_mut(1) else { return false };
        let Some(left) = count.as_int().filter(|&left| left > 0) else { return false };
        *count = Value::int(left - 1).tainted(count.is_bad()).with_deferred(count.is_deferred());
        true
    }

    pub(super) fn list_at(&mut self, depth: u8) -> Option<&mut List> {
        self.top_mut(usize::from(depth) + 1)?[0].as_list_mut()
    }
}

impl Machine {
    /// `None` if the stack is empty. A `nil` is then set aside instead, since later frames count on an item.
    pub(super) fn set_aside(&mut self, operation: Aside) -> Option<()> {
        let takes_one = matches!(operation, Aside::Put | Aside::Walk | Aside::Collect(_));
        let argument = if takes_one { self.stack.pop() } else { Some(Value::NIL) };
        let outcome = argument.as_ref().map(drop);
        let argument = argument.unwrap_or_default();
        match operation {
            Aside::Put => self.aside.push(argument),
            Aside::Walk => self.aside.begin_walk(argument),
            Aside::Collect(depth) => self.aside.list_at(depth).filter(|_| outcome.is_some())?.push(argument),
            Aside::Forget(count) => self.aside.discard(count.into()),
            Aside::Restore => self.stack.push(self.aside.pop()?),
            Aside::Recall(depth) => self.stack.push(self.aside.peek(depth.into())?.clone()),
            Aside::Current => self.stack.push(self.aside.current_item()?),
        }
        outcome
    }
}
