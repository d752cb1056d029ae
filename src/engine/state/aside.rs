//! The second stack, and the loops that keep their state there.
//!
//! A walk is three items: the collection, the next index, and the length. For a range they are the step, the next
//! number, and the number after the last.

use crate::engine::{Aside, Flow, HolePath, Machine, Stack, Variant, misfit};
use crate::value::{Kind, Kinds, List, Taint, Value};

/// What a walk over a collection starts with. The source of a lazy range becomes its step.
#[inline]
pub(in crate::engine) fn begin_walk(source: &mut Value) -> (i64, i64) {
    match source.as_list().and_then(List::progression).filter(|_| !source.is_bad()) {
        Some(numbers) => {
            *source = Value::int(numbers.step);
            (numbers.first, numbers.stop())
        }
        None => (0, source.as_list().map_or(0, List::len) as i64),
    }
}

/// The distance from one position of a walk to the next.
#[inline(always)]
pub(in crate::engine) fn stride(source: &Value) -> i64 {
    source.as_int().unwrap_or(1)
}

/// The item of a walk at a position. It is bad if its collection is.
#[inline(always)]
pub(in crate::engine) fn walked_item(source: &Value, position: i64) -> Option<Value> {
    match source.as_list() {
        Some(list) => Some(list.item_in_passing(position as usize)?.tainted(source.taint())),
        None => Some(Value::int(position)),
    }
}

/// Whether a count is above 0. If so, it goes down by 1.
#[inline(always)]
pub(in crate::engine) fn count_down(count: &mut Value) -> bool {
    count.as_int().filter(|&left| left > 0).map(|left| count.set_int(left - 1)).is_some()
}

/// What a mark keeps of a collection.
pub(in crate::engine) fn mark_of(kind: Kind) -> Value {
    Value::int(kind as i64)
}

impl Stack {
    pub(in crate::engine) fn next_item(&mut self) -> Option<Value> {
        let [source, next, stop] = self.top_mut(Aside::WALK.into())? else { return None };
        let position = next.as_int().filter(|_| !next.is_same(stop))?;
        next.set_int(position.wrapping_add(stride(source)));
        walked_item(source, position)
    }

    fn current_item(&self) -> Option<Value> {
        let (source, next) = (self.peek(2)?, self.peek(1)?.as_int()?);
        walked_item(source, next.wrapping_sub(stride(source)))
    }

    pub(in crate::engine) fn count_down(&mut self) -> bool {
        self.top_mut(1).is_some_and(|count| count_down(&mut count[0]))
    }
}

impl Machine {
    /// `None` if the stack is empty. A `nil` is then set aside instead, since later frames count on an item.
    pub(in crate::engine) fn set_aside(&mut self, operation: Aside) -> Option<()> {
        let takes_one = matches!(
            operation,
            Aside::Put | Aside::Walk | Aside::Collect(_) | Aside::Mark | Aside::MarkItem | Aside::Capture
        );
        let argument = if takes_one { self.stack.pop() } else { Some(Value::NIL) };
        let outcome = argument.as_ref().map(drop);
        let mut argument = argument.unwrap_or_default();
        match operation {
            Aside::Put => self.aside.push(argument),
            Aside::Walk => {
                let (next, stop) = begin_walk(&mut argument);
                [argument, next.into(), stop.into()].into_iter().for_each(|item| self.aside.push(item));
            }
            Aside::Collect(depth) => {
                outcome.and(self.aside.top_mut(usize::from(depth) + 1)?[0].as_list_mut())?.push(argument);
            }
            Aside::Mark | Aside::MarkItem => {
                let like = Some(&argument).filter(|_| operation == Aside::Mark);
                self.aside.push(
                    like.map_or(mark_of(Kind::List), |like| mark_of(like.kind()).tainted(like.taint())),
                );
                self.aside.push(self.stack.height().into());
                self.stack.push(argument);
            }
            Aside::Capture => [argument, Value::UNBOUND].into_iter().for_each(|item| self.aside.push(item)),
            Aside::Captured(path) => self.stack.push(self.captured(path)?),
            Aside::Release => self.aside.discard(2),
            Aside::Gather => self.gather().ok()?,
            Aside::Forget(count) => self.aside.discard(count.into()),
            Aside::Restore => self.stack.push(self.aside.pop()?),
            Aside::Recall(depth) => self.stack.push(self.aside.peek(depth.into())?.clone()),
            Aside::Current => self.stack.push(self.aside.current_item()?),
        }
        outcome
    }

    pub(in crate::engine) fn gather(&mut self) -> Flow {
        let [mark, height] = self.aside.items().last_chunk().ok_or_else(misfit)?;
        let items = self.stack.pop_list(self.stack.height().saturating_sub(height.payload() as usize))?;
        let kind =
            [Kind::Block, Kind::Seq].into_iter().find(|&kind| mark_of(kind).payload() == mark.payload());
        let taint = mark.taint().or(Taint::of(items.iter()));
        self.stack.push(Value::collection(kind.unwrap_or(Kind::List), items).tainted(taint));
        Ok(())
    }
}

/// For compiled code that cannot keep a gathering to itself.
pub(in crate::engine) static MARK: Variant =
    Variant::scoped(&[Kinds::ANY], |machine| machine.set_aside(Aside::Mark).ok_or_else(misfit))
        .giving(&[Kinds::ANY]);
pub(in crate::engine) static MARK_ITEM: Variant =
    Variant::scoped(&[Kinds::ANY], |machine| machine.set_aside(Aside::MarkItem).ok_or_else(misfit))
        .giving(&[Kinds::ANY]);
pub(in crate::engine) static CAPTURED: Variant = Variant::scoped(&[Kinds::INT], |machine| {
    let path = machine.stack.pop().map(|path| HolePath(path.payload() as u32));
    path.and_then(|path| machine.set_aside(Aside::Captured(path))).ok_or_else(misfit)
})
.giving(&[Kinds::ANY]);
pub(in crate::engine) static GATHER: Variant = Variant::scoped(&[], Machine::gather);
