//! Routines and code arguments: inlined where that pays, and called otherwise.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::flow::Position;
use super::path::Path;
use super::{Compiler, MOST_FRAMES, MOST_MISSES, MOST_NESTING, Onward};
use crate::engine::code::bytecode::{Callee, Computed, Op, Place};
use crate::engine::code::convention::{Convention, Effect, Signature};
use crate::engine::feedback::templates::{fits, last_hole};
use crate::engine::{End, Expander, Frame, Routine, Variant, reading};
use crate::value::{Kind, Kinds, Value, Word};

/// A routine with no more items than this is inlined.
const SMALL: usize = 60;
const TINY: usize = 32;

/// What a code argument may turn out to be.
enum Likely {
    Same(Value),
    /// One that fits the template of this routine.
    Closure(Rc<Routine>),
}

/// Whether there are at most `most` items, those in blocks too.
fn has_at_most<'a>(most: usize, items: impl Iterator<Item = &'a [Value]>) -> bool {
    let (mut pending, mut count): (Vec<_>, usize) = (items.collect(), 0);
    while let Some(items) = pending.pop() {
        count += items.len();
        if count > most {
            return false;
        }
        pending.extend(items.iter().filter_map(Value::as_list).map(|list| &list[..]));
    }
    true
}

impl Compiler<'_> {
    /// Whether nothing is left to do after the current frame; if so, whether a user's word ends here.
    pub(super) fn tail_position(&self) -> Option<bool> {
        let mut rest = self.path.queue.iter();
        match (rest.next()?, rest.next()) {
            (Frame::Unknown, _) => Some(false),
            (Frame::End(End::Word), Some(Frame::Unknown)) => Some(true),
            _ => None,
        }
    }

    pub(super) fn has_room_to_inline(&self) -> bool {
        self.frames_taken < MOST_FRAMES / 2 && self.nesting < MOST_NESTING / 2
    }

    /// `addresses` are of what must not be inlined again within `frames`.
    pub(super) fn inline(&mut self, frames: Vec<Frame>, addresses: impl Iterator<Item = usize>) -> Onward {
        if !self.may_nest() {
            // The current frame may have taken its code arguments already, so the step tier gets these in its place.
            self.path.frame = None;
            self.path.queue.push_all(frames);
            return self.leave();
        }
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
        let is_at_most =
            |most| self.has_room_to_inline() && has_at_most(most, routine.frames.iter().map(Frame::as_items));
        if !self.inlining.contains(&address) && is_at_most(SMALL) {
            return self.inline(routine.frames.clone(), [address].into_iter());
        }
        // A tiny word is inlined in itself once, which halves its calls.
        if Rc::ptr_eq(routine, self.root)
            && !self.is_unrolling
            && self.tail_position().is_none()
            && is_at_most(TINY)
        {
            let outer = std::mem::take(&mut self.inlining);
            self.is_unrolling = true;
            let onward = self.inline(routine.frames.clone(), [address].into_iter());
            (self.inlining, self.is_unrolling) = (outer, false);
            return onward;
        }
        let is_tail = self.tail_position().is_some_and(|ends_word| !ends_word || routine.ends_word());
        self.call(routine, is_tail)
    }

    fn rely_on(&mut self, routine: &Rc<Routine>) -> Convention {
        let convention = self.machine.convention_of(routine);
        let list = match convention {
            Convention::Unknown if !self.findings.may_search => return Convention::Open,
            Convention::Unknown => &mut self.footprint.unknown_callees,
            Convention::Pending | Convention::Sealed(_) => &mut self.footprint.callees,
            Convention::Open => return convention,
        };
        if !list.iter().any(|known| Rc::ptr_eq(known, routine)) {
            list.push(routine.clone());
        }
        convention
    }

    fn call(&mut self, routine: &Rc<Routine>, is_tail: bool) -> Onward {
        let callee = Callee::Known(routine.clone());
        match self.rely_on(routine) {
            Convention::Pending => self.leave(),
            Convention::Sealed(signature) if !is_tail || self.rely_on(self.root) != Convention::Open => {
                self.call_sealed(callee, &signature, is_tail)
            }
            _ => self.call_openly(callee, is_tail),
        }
    }

    fn call_openly(&mut self, callee: Callee, is_tail: bool) -> Onward {
        self.unless_cold()?;
        self.release_dead_holders(self.path.items.len());
        let top = self.settle();
        self.emit_settled(Op::Call { callee, top, effect: None, is_tail }, None);
        self.path.forget_all();
        (!is_tail).then_some(())
    }

    fn call_sealed(&mut self, callee: Callee, signature: &Signature, is_tail: bool) -> Onward {
        let effect @ Effect { takes, gives } = signature.effect;
        self.pull(takes as usize);
        let is_touched = |name| signature.cells.contains(&Place::Cell(name));
        let mut named = self.path.locals.iter().map(|local| &local.name);
        let variables = &mut self.machine.variables;
        if signature.uses_letters || named.any(|name| is_touched(variables.addresses(name).value)) {
            self.make_scopes_real();
        }
        signature.cells.iter().for_each(|&cell| self.footprint.touch(cell, signature.uses_letters));
        self.release_dead_holders(takes as usize);
        self.detach(|cell| signature.cells.contains(&cell));

        // The callee takes this unit's place only if its arguments start where this unit's did. So the place of a
        // waiting caller's slots follows from that of its callee's.
        let start = self.machine.effect_of(self.root).map(|own| -own.takes);
        let is_bare =
            self.path.enclosures.is_empty() && self.path.aside.is_empty() && self.path.empty_scopes == 0;
        let is_tail = is_tail && is_bare && start == Some(self.path.top() - takes);
        let first = if is_tail { self.settle() - takes } else { self.line_up(takes as usize) };
        self.emit_lined_up(
            Op::Call { callee, top: first + takes, effect: Some(effect), is_tail },
            None,
            first,
            effect,
        );
        self.path.known.retain(|(place, _)| !signature.cells.contains(place));
        if is_tail {
            self.footprint.note_return(first + gives);
        }
        (!is_tail).then_some(())
    }

    /// The code that an argument is likely to be: what its variable holds now, or what the word has been given.
    fn likely_code(
        &mut self,
        variant: &Variant,
        position: usize,
        expander: Expander,
        word: &Word,
    ) -> Vec<Likely> {
        let (place, kinds) = (self.path.arguments(variant.takes.len())[position], variant.takes[position]);
        let met = self.machine.code.expansions.code_met(word).to_vec();
        // SAFETY: variables live as long as the machine, and nothing is running.
        let held = if let Place::Cell(cell) = place { Some(unsafe { cell.as_ref() }) } else { None };
        if let Some(value) = held.filter(|value| value.is(kinds.and(Kinds::COLL | Kinds::WORD)))
            && self.misses() == 0
            && met.iter().all(|code| code.is_same(value))
        {
            return vec![Likely::Same(value.clone())];
        }
        // A word that takes anything for code may treat its literals in ways of its own.
        let takes_closure = position + 1 == variant.takes.len() && !kinds.contains(Kind::Int);
        let may_speculate = self.misses() < 2 * MOST_MISSES && self.has_room_to_inline();
        let likely = met.into_iter().filter(|_| may_speculate).map(|code| match last_hole(&code) {
            None => Some(Likely::Same(code)),
            Some(_) => takes_closure
                .then(|| self.machine.template_routine(expander, word, &code))?
                .map(Likely::Closure),
        });
        likely.collect::<Option<_>>().unwrap_or_default()
    }

    /// Makes the item at `index` a constant, once a guard has found it to be that.
    fn pin(&mut self, index: usize, constant: Place) {
        let place = std::mem::replace(&mut self.path.items[index], constant);
        self.release_unused(&[place]);
    }

    /// Goes on only if the item at `index` is that code. Otherwise it fails; or, if there is another case,
    /// gives the jump that it takes.
    fn test_code(&mut self, index: usize, likely: &Likely, has_another: bool) -> (Position, Path) {
        let mut place = self.path.items[index];
        let expected = match likely {
            Likely::Same(code) => self.constant(code.clone()),
            Likely::Closure(routine) => {
                let (template, to) =
                    (self.constant(routine.code[0].clone()), self.path.free_slot(self.path.top()));
                let reader = reading!(@function false, |template, closure, _| Some(fits(template, closure)));
                self.emit_guard(Op::Read {
                    reader,
                    kind: Some(Kind::Bool),
                    to,
                    operands: [template, place, self.dead],
                });
                place = to;
                self.constant(true.into())
            }
        };
        let otherwise = (self.next_position(), self.fork(0));
        self.path.scratch.push(place);
        match has_another {
            true => self.emit(Op::JumpUnlessSame(place, expected, 0)),
            false => self.emit_guard(Op::Same(place, expected)),
        }
        self.path.scratch.clear();
        if let Likely::Same(_) = likely {
            self.pin(index, expected);
        }
        otherwise
    }

    /// A polymorphic inline cache: goes on once for each piece of code that the item at `index` is likely to be.
    fn for_each_likely(
        &mut self,
        index: usize,
        likely: Vec<Likely>,
        unfold: impl Fn(&mut Self) -> Onward,
    ) -> Onward {
        self.joining(|compiler| {
            for (left, code) in (0..likely.len()).rev().zip(likely) {
                let (jump, otherwise) = compiler.test_code(index, &code, left > 0);
                let onward = match code {
                    Likely::Same(_) => unfold(compiler),
                    Likely::Closure(routine) => compiler.enter_template(&routine),
                };
                onward.into_iter().for_each(|()| compiler.follow_path());
                if left > 0 {
                    compiler.take_jump(jump, otherwise);
                }
            }
        })
    }

    fn enter_template(&mut self, routine: &Rc<Routine>) -> Onward {
        let address = Rc::as_ptr(routine).addr();
        if !self.inlining.contains(&address) {
            return self.inline(routine.frames.clone(), [address].into_iter());
        }
        // A call in tail position stays one only by way of the step tier, which ends the word.
        match self.tail_position() {
            Some(true) => self.leave(),
            tail => self.call(routine, tail.is_some()),
        }
    }

    pub(super) fn unfold(
        &mut self,
        variant: &'static Variant,
        positions: &[usize],
        expander: Expander,
        word: &Word,
    ) -> Onward {
        let first = self.path.items.len() - variant.takes.len();
        let tail = self.tail_position();
        if let Some(&position) = positions.iter().find(|&at| self.path.items[first + at].constant().is_none())
        {
            let likely = self.likely_code(variant, position, expander, word);
            if !likely.is_empty() {
                return self.for_each_likely(first + position, likely, |it| {
                    it.unfold(variant, positions, expander, word)
                });
            }
            let computed = Computed {
                variant,
                word: word.clone(),
                ends_word: tail == Some(true),
                last: RefCell::new(None),
                shortcut: [u64::MAX; 3].map(Cell::new),
            };
            return self.call_openly(Callee::Computed(Box::new(computed)), tail.is_some());
        }
        let code: Vec<_> =
            positions.iter().filter_map(|at| self.path.items[first + at].constant().cloned()).collect();
        let lists = || code.iter().filter_map(Value::as_list);
        let is_recursive = lists().any(|list| !list.is_empty() && self.inlining.contains(&list.address()));
        let is_called = is_recursive || !self.has_room_to_inline() && lists().next().is_some();
        let routine =
            is_called.then(|| self.machine.expansion(expander, word, code.clone(), tail == Some(true)));
        for position in positions.iter().rev() {
            self.path.items.remove(first + position);
        }
        if let Some(routine) = routine {
            self.path.frame = Some(Frame::Enter(routine.clone()));
            return self.call(&routine, tail.is_some());
        }
        let frames = expander(self.machine, word, &code);
        if lists().next().is_none() {
            self.path.queue.push_all(frames);
            return Some(());
        }
        self.inline(frames, lists().map(|list| list.address()))
    }
}
