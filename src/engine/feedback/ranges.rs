//! A range that is about to be walked is never built: it is a lazy List, which the walk turns into a counter.

use std::mem;

use super::assumptions::Assuming;
use crate::engine::{Access, Frame, Machine, Queue, Reader, Target, reading};
use crate::value::{Kind, Kinds, List, Progression, Value};

/// How far to look for the word that takes the range.
const FRAMES_SEEN: usize = 12;

#[inline(always)]
pub(in crate::engine) fn numbers(first: i64, end: i64, includes_end: bool) -> Option<Progression> {
    let len = isize::try_from(first.abs_diff(end)).ok()?.checked_add(includes_end.into())? as usize;
    Some(Progression { first, step: if first <= end { 1 } else { -1 }, len })
}

#[inline(always)]
fn lazy_range(first: &Value, end: &Value, includes_end: bool) -> Option<List> {
    numbers(first.as_int()?, end.as_int()?, includes_end).map(List::lazy)
}

pub(in crate::engine) fn range_maker(includes_end: bool) -> Reader {
    match includes_end {
        true => reading!(@function true, |first, end, _| lazy_range(first, end, true)),
        false => reading!(@function true, |first, end, _| lazy_range(first, end, false)),
    }
}

impl Machine {
    /// Replaces the two ends of a range with a lazy List, if that is to be walked next.
    pub(in crate::engine) fn push_lazy_range(&mut self, includes_end: bool) -> Option<()> {
        let [first, end] = self.stack.items().last_chunk().filter(|_| !self.settings.is_tracing)?;
        let range =
            lazy_range(first, end, includes_end).filter(|_| first.is_plain(Kind::Int) && !end.is_marked())?;
        let near: Vec<_> = self.queue.iter().take(FRAMES_SEEN).cloned().collect();
        let queue = mem::replace(&mut self.queue, Queue::before_unknown(near.into_iter()));
        self.assuming = Some(Assuming::default());
        let is_walked = self.walks_next();
        (self.queue, self.assuming) = (queue, None);
        is_walked.then(|| {
            self.stack.discard(2);
            self.stack.push(range.into());
        })
    }

    /// Whether a List that is pushed now is about to be walked. It uses the queue up. A wrong answer would only cost time
    /// or memory, since a lazy List is as good as any.
    pub(in crate::engine) fn walks_next(&mut self) -> bool {
        let mut arguments = vec![Kinds::LIST];
        for _ in 0..2 * FRAMES_SEEN {
            match self.queue.take() {
                Some(Frame::Item(item)) if self.language.expand(self, item.clone()).is_ok() => {}
                Some(Frame::Push(value)) => arguments.push(Kinds::of(value.kind())),
                Some(Frame::Variable(Access::Load, _)) => arguments.push(Kinds::ANY),
                Some(Frame::Call(overloads, _)) if overloads.arity < arguments.len() => {
                    arguments.truncate(arguments.len() - overloads.arity);
                    arguments.push(Kinds::ANY);
                }
                Some(Frame::Call(overloads, _)) if overloads.arity == arguments.len() => {
                    let walks =
                        |target: &Target| matches!(target, Target::Builtin(builtin, _) if builtin.walks);
                    return overloads.reachable(&arguments).next().is_some_and(|first| walks(&first.target));
                }
                _ => break,
            }
        }
        false
    }
}
