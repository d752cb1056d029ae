//! Moves reads ahead of an update, so that the old value is dead by the time that it is changed.
//!
//! In `a >nth i (a nth j) >nth j (a nth i)` the first `>nth` cannot work in place, since `a` is read again. But reading
//! changes nothing, so `j` and `a nth i` are computed first and set aside, and both updates then follow.

use super::Compiler;
use crate::engine::code::bytecode::Place;
use crate::engine::{Access, Action, Aside, Fast, Frame, Overloads, Target};
use crate::value::{Kinds, Word};

/// How far to look for reads.
const MOST_FRAMES: usize = 64;

/// Whether every variant is a built-in that does not touch variables or the queue.
fn is_leaf(overloads: &Overloads) -> bool {
    let is_leaf =
        |target: &Target| matches!(target, Target::Builtin(_, it) if matches!(it.action, Action::Leaf(_)));
    overloads.candidates.iter().all(|candidate| is_leaf(&candidate.target))
}

fn is_update(overloads: &Overloads) -> bool {
    overloads.builtin().is_some_and(|builtin| builtin.updates) && is_leaf(overloads)
}

/// Whether it has met only numbers here. It may have other variants, but guards will keep those out.
fn is_arithmetic(overloads: &Overloads, word: &Word) -> bool {
    overloads.builtin().is_some_and(|builtin| builtin.fast.is_some_and(Fast::is_arithmetic))
        && (0..overloads.arity).all(|depth| Kinds::NUM.covers(word.feedback().kinds(depth)))
}

impl Compiler<'_> {
    /// The current frame calls this word, whose arguments have been pulled.
    pub(super) fn schedule_reads_first(&mut self, overloads: &Overloads) {
        // What a word means may depend on the item under it, in a language that has marks.
        if !is_update(overloads) || self.transaction.is_some() || self.machine.marks > 0 {
            return;
        }
        let subject = self.path.arguments(overloads.arity)[0];
        if self.path.may_be_changed(subject) {
            let holders: Vec<_> = [subject].into_iter().chain(self.path.containers_of(subject)).collect();
            _ = self.attempt(|compiler| compiler.read_ahead(&holders));
        }
    }

    /// Does the reads that follow, and leaves the updates among them on the queue. Fails if none is of these places.
    fn read_ahead(&mut self, holders: &[Place]) -> Option<()> {
        let (update, site, enclosures) =
            (self.path.frame.clone(), self.path.site.clone(), self.path.enclosures.len());
        self.begin_transaction(0, &[]);
        self.isolate(0, 0);
        // `floor` is the height at which the arguments of the next update start.
        let (bottom, mut floor, mut postponed, mut is_useful) =
            (self.path.top(), self.path.top(), Vec::new(), false);
        let restoring = |count: i32| (0..count).map(|_| Frame::Aside(Aside::Restore));
        for _ in 0..MOST_FRAMES {
            let Some(frame) = self.path.queue.raw().next().cloned() else { break };
            let own = (self.path.top() - floor) as usize;
            match &frame {
                Frame::Call(overloads, _) if is_update(overloads) && overloads.arity == own + 1 => {
                    postponed.extend(restoring(own as i32).chain(self.path.queue.take()));
                    floor = self.path.top();
                    continue;
                }
                Frame::Call(overloads, _)
                    if overloads.arity <= own && is_leaf(overloads) && !is_update(overloads) => {}
                Frame::Call(overloads, word) if overloads.arity <= own && is_arithmetic(overloads, word) => {}
                Frame::Items { .. } | Frame::Item(_) if self.expands_simply() => {}
                Frame::Push(_) | Frame::Variable(Access::Load, _) => {}
                _ => break,
            }
            self.next_frame().filter(|()| !self.findings.are_new)?;
            is_useful |= matches!(frame, Frame::Variable(..)) && holders.contains(self.path.items.last()?);
        }
        (is_useful && self.path.enclosures.len() == enclosures + 1).then_some(())?;
        self.path.enclosures.pop();
        postponed.extend(restoring(self.path.top() - floor));
        self.path.queue.push_all(postponed);
        let results = self.take_items((self.path.top() - bottom) as usize);
        self.path.aside.extend(results.into_iter().rev());
        (self.path.frame, self.path.site) = (update, site);
        Some(())
    }

    /// Whether the item at the front of the queue can be expanded without knowing more.
    fn expands_simply(&mut self) -> bool {
        let (is_expanded, queue, _) = self.with_queue(|machine| {
            matches!(machine.queue.take(), Some(Frame::Item(item)) if machine.language.expand(machine, item.clone()).is_ok())
        });
        is_expanded && !queue.is_overrun
    }
}
