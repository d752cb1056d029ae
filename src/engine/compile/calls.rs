//! Variants and routines: inlined where that pays, and called otherwise.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::super::bytecode::{Callee, Computed, LeafCode, Op, Place};
use super::super::{Action, End, Expander, Frame, Native, Routine, Target, Variant};
use super::{Compiler, MOST_FRAMES, MOST_NESTING, Onward};
use crate::value::{Kinds, Value, Word};

/// A routine with no more items than this is inlined.
const SMALL: usize = 60;

/// Whether there are at most [`SMALL`] items, those in blocks too.
fn is_small<'a>(items: impl Iterator<Item = &'a [Value]>) -> bool {
    let (mut pending, mut count): (Vec<_>, usize) = (items.collect(), 0);
    while let Some(items) = pending.pop() {
        count += items.len();
        if count > SMALL {
            return false;
        }
        pending.extend(items.iter().filter_map(Value::as_list).map(|list| &list[..]));
    }
    true
}

impl Compiler<'_> {
    /// The arguments have been pulled, and fit.
    pub(super) fn run_target(&mut self, target: &Target, word: &Word) -> Onward {
        match target {
            Target::Builtin(builtin, variant) => self.perform(variant, word, builtin.updates),
            Target::Routine(routine) => self.enter(routine),
            Target::Library(routine) => {
                self.path.queue.push_all([Frame::Enter(routine.clone()), Frame::Within(word.clone())]);
                Some(())
            }
            Target::Closure(closure) => {
                let (code, top) = (LeafCode::Closure(closure.clone()), self.settle_all());
                self.emit_before(Op::Leaf { code, top, takes: 0, gives: None, is_scoped: false }, Some(word));
                self.path.forget_stack(0);
                Some(())
            }
        }
    }

    pub(super) fn perform(&mut self, variant: &'static Variant, word: &Word, updates: bool) -> Onward {
        match variant.action {
            Action::Shuffle(shuffle) => self.shuffle(shuffle),
            Action::Leaf(native) | Action::Scoped(native) => self.call_leaf(variant, native, word, updates),
            Action::Expand { code, expander } => return self.unfold(variant, code, expander, word),
            Action::Jump(native) => return self.rewrite_queue(native),
            Action::Control(_) | Action::Source(_) => return self.step(),
        }
        Some(())
    }

    fn call_leaf(&mut self, variant: &Variant, native: Native, word: &Word, updates: bool) {
        let (takes, is_scoped) = (variant.takes.len(), matches!(variant.action, Action::Scoped(_)));
        let subject = self.path.items.len() - takes;
        if updates && takes > 0 && !self.path.is_scalar(self.path.items[subject]) {
            self.claim_subject(variant, false);
        }
        let top = if is_scoped || variant.gives.is_none() { self.settle_all() } else { self.settle() };
        let (gives, first) = (variant.gives.map(|gives| gives.len() as i32), top - takes as i32);
        let op = Op::Leaf { code: LeafCode::Native(native), top, takes: takes as i32, gives, is_scoped };
        self.around_leaf(|compiler| {
            compiler.emit_before(op, Some(word));
            let path = &mut compiler.path;
            if is_scoped {
                path.forget_variables();
            }
            let Some(gives) = gives else { return path.forget_stack(0) };
            path.known.retain(|(place, _)| !matches!(place, Place::Slot(slot) if *slot >= first));
            path.items.truncate(subject);
            path.items.extend((first..first + gives).map(Place::Slot));
        });
    }

    /// Whether nothing is left to do after the current frame; if so, whether a user's word ends here.
    pub(super) fn tail_position(&self) -> Option<bool> {
        let mut rest = self.path.queue.iter();
        match (rest.next()?, rest.next()) {
            (Frame::Unknown, _) => Some(false),
            (Frame::End(End::Word), Some(Frame::Unknown)) => Some(true),
            _ => None,
        }
    }

    fn has_room_to_inline(&self) -> bool {
        self.frames_taken < MOST_FRAMES / 2 && self.nesting < MOST_NESTING / 2
    }

    /// `addresses` are of what must not be inlined again within `frames`.
    fn inline(&mut self, frames: Vec<Frame>, addresses: impl Iterator<Item = usize>) -> Onward {
        let outer = self.inlining.len();
        self.inlining.extend(addresses);
        let onward = self.joining(|compiler| {
            compiler.path.queue.push_all(frames);
            compiler.follow_path();
        });
        self.inlining.truncate(outer);
        onward
    }

    pub(super) fn enter(&mut self, routine: &Rc<Routine>) -> Onward {
        let address = Rc::as_ptr(routine).addr();
        let may_inline = !self.inlining.contains(&address) && self.has_room_to_inline();
        if may_inline && is_small(routine.frames.iter().map(Frame::as_items)) {
            return self.inline(routine.frames.clone(), [address].into_iter());
        }
        let is_tail = self.tail_position().is_some_and(|ends_word| !ends_word || routine.ends_word());
        self.call(Callee::Known(routine.clone()), is_tail)
    }

    fn call(&mut self, callee: Callee, is_tail: bool) -> Onward {
        let top = self.settle_all();
        self.emit_before(Op::Call { callee, top, is_tail }, None);
        self.path.forget_all();
        (!is_tail).then_some(())
    }

    /// Bets that the variables among a word's code arguments keep the code that they hold now.
    pub(super) fn pin_code(&mut self, variant: &Variant) {
        let Action::Expand { code, .. } = variant.action else { return };
        for &position in code {
            let index = self.path.items.len() - variant.takes.len() + position;
            let place @ Place::Cell(cell) = self.path.items[index] else { continue };
            // SAFETY: variables live as long as the machine, and nothing is running.
            let value = unsafe { cell.as_ref() }.clone();
            if self.misses() == 0 && value.is(variant.takes[position].and(Kinds::COLL | Kinds::WORD)) {
                let constant = self.constant(value);
                self.emit_bet(Op::Same(place, constant));
                self.path.items[index] = constant;
            }
        }
    }

    fn unfold(
        &mut self,
        variant: &'static Variant,
        positions: &[usize],
        expander: Expander,
        word: &Word,
    ) -> Onward {
        let first = self.path.items.len() - variant.takes.len();
        let code: Option<Vec<_>> =
            positions.iter().map(|at| self.path.items[first + at].constant().cloned()).collect();
        let tail = self.tail_position();
        let Some(code) = code else {
            let computed = Computed {
                variant,
                word: word.clone(),
                ends_word: tail == Some(true),
                last: RefCell::new(None),
                shortcut: [u64::MAX; 3].map(Cell::new),
            };
            return self.call(Callee::Computed(Box::new(computed)), tail.is_some());
        };
        for position in positions.iter().rev() {
            self.path.items.remove(first + position);
        }

        let lists = || code.iter().filter_map(Value::as_list);
        let is_recursive = lists().any(|list| !list.is_empty() && self.inlining.contains(&list.address()));
        if is_recursive || !self.has_room_to_inline() && lists().next().is_some() {
            let routine = self.machine.expansion(expander, word, code, tail == Some(true));
            return self.call(Callee::Known(routine), tail.is_some());
        }
        let frames = expander(self.machine, word, &code);
        if lists().next().is_none() {
            self.path.queue.push_all(frames);
            return Some(());
        }
        self.inline(frames, lists().map(|list| list.address()))
    }
}
