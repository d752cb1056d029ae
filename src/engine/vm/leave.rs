//! Side exits: hands the exact state of compiled code to the step tier.

use std::rc::Rc;

use super::{Encoded, Origin, Position, elements};
use crate::engine::code::bytecode::{Op, Place};
use crate::engine::code::side_exit::{Deopt, Purpose, Rollback, SideExit, VirtualState};
use crate::engine::{Flow, Frame, Machine, Unit};
use crate::value::Value;

/// One run of a unit, which is running or waits for a sealed call.
struct Activation {
    exit: Rc<SideExit>,
    /// The lowest height of the stack that is its concern, counted from its origin.
    bottom: i32,
    /// The index of its origin in the stack.
    origin: isize,
}

/// The slot of the first argument of a leaf or a sealed call, and that above the last.
fn arguments_of(op: &Op) -> Option<(i32, i32)> {
    match *op {
        Op::Leaf { top, takes, .. } => Some((top - takes, top)),
        Op::Call { top, effect: Some(effect), .. } => Some((top - effect.takes, top)),
        _ => None,
    }
}

/// # Safety
/// It belongs to an exit of a live unit, and `origin` is that unit's.
unsafe fn roll_back(origin: Origin, rollback: &Rollback, is_blameless: bool) {
    // SAFETY: the caller's promise.
    let at = |place| unsafe { origin.place(place) };
    if let Some(failure) = rollback.pipeline.as_ref().filter(|_| !is_blameless) {
        failure.learn(|place| at(place).copy());
    }
    rollback.restored.iter().for_each(|&(cell, saved)| at(cell).set(at(saved).copy()));
    rollback.abandoned.iter().for_each(|&slot| at(slot).set(Value::NIL));
}

impl Machine {
    /// Puts the waiting calls, which are all open, on the queue; with `newest` as one more.
    pub(super) fn suspend(&mut self, newest: Option<*const Encoded>) {
        let returns = if self.code.registers.returns.is_empty() {
            Vec::new()
        } else {
            self.code.registers.take_returns()
        };
        for call in returns.into_iter().chain(newest) {
            let unit = self.code.unit_at(call);
            self.queue.push(Frame::Resume(unit.clone(), unit.index_of(call) as u32));
        }
    }

    /// Leaves before the instruction, which has changed nothing.
    #[cold]
    pub(super) fn fail(&mut self, Position { at, origin }: Position) -> Flow {
        let unit = self.code.unit_at(at).clone();
        let index = unit.index_of(at);
        if let Some(Op::Unhook { item, elements }) =
            index.checked_sub(1).map(|last| &unit.instructions[last].op)
        {
            // SAFETY: they are places of the unit that has failed with this origin.
            unsafe { elements::rehook(origin, *item, elements) };
        }
        let exit = unit.exit_at(index);
        let is_at_limit = matches!(unit.instructions[index].op, Op::Safepoint(..));
        if let Some(rollback) = &exit.rollback {
            // SAFETY: the same.
            unsafe { roll_back(origin, rollback, is_at_limit) };
        }
        let is_in_pipeline = exit.rollback.as_ref().is_some_and(|it| it.pipeline.is_some());
        let flow = self.materialise(&unit, exit, self.stack.index_of_origin(origin.slot(0)), Vec::new());
        self.site = exit.site.clone().or(self.site.take());
        self.code.must_step = matches!(exit.frames.first(), Some(Frame::Repeat(_)));
        match exit.deopt {
            // The pipeline is blamed, and not the word.
            Deopt::None | Deopt::GuardFailed if is_in_pipeline && !is_at_limit => {}
            Deopt::None => return flow,
            Deopt::GuardFailed => exit.site.iter().for_each(|site| site.feedback().miss()),
            Deopt::HoistedTooFar => unit.routine.is_hoisting_off.set(true),
        }
        self.code.discard(&unit);
        flow
    }

    /// Leaves after a leaf that has failed, or that has not left things as the code after it expects.
    #[cold]
    pub(super) fn leave_after_leaf(&mut self, at: *const Encoded) -> Flow {
        let flow = self.leave_after(at, self.code.registers.height_before_leaf);
        self.code.registers.stop.take().map_or_else(|| flow.and(Ok(self.alarm.check()?)), Err)
    }

    /// Leaves after a leaf or a sealed call, whose arguments ended at this height. What is there now stays on top.
    pub(super) fn leave_after(&mut self, at: *const Encoded, height: usize) -> Flow {
        let unit = self.code.unit_at(at).clone();
        let index = unit.index_of(at);
        let exit = unit.exit_at(index);
        self.site = exit.site.clone().or(self.site.take());
        let Some((first, top)) = arguments_of(&unit.instructions[index].op).filter(|_| exit.state.is_some())
        else {
            self.suspend(None);
            self.queue.push_all(exit.frames.iter().cloned());
            return Ok(());
        };
        let origin = height as isize - top as isize;
        let results = (origin + first as isize..self.stack.height() as isize)
            .map(|index| self.stack.vacate(index))
            .collect();
        self.materialise(&unit, exit, origin, results)
    }

    /// The running unit, and then its sealed callers, which no longer wait.
    fn take_activations(&mut self, unit: &Unit, exit: &Rc<SideExit>, origin: isize) -> Vec<Activation> {
        let takes = |machine: &Self, unit: &Unit| machine.effect_of(&unit.routine).map_or(0, |it| it.takes);
        let mut activations = vec![Activation { exit: exit.clone(), bottom: -takes(self, unit), origin }];
        while let Some(&call) = self.code.registers.returns.last()
            && let caller = self.code.unit_at(call)
            && let Some((first, _)) = arguments_of(&caller.instructions[caller.index_of(call)].op)
            && let Some(callee) = activations.last()
        {
            let origin = callee.origin + (callee.bottom - first) as isize;
            let exit = caller.exit_at(caller.index_of(call)).clone();
            activations.push(Activation { exit, bottom: -takes(self, caller), origin });
            self.code.registers.returns.pop();
        }
        // The outermost may have moved its origin, or have been called openly.
        if let Some(Activation { exit, bottom, .. }) = activations.last_mut()
            && let Some(state) = &exit.state
        {
            *bottom =
                state.enclosures.first().map_or(state.base, |outermost| outermost.bottom.min(state.base));
        }
        activations
    }

    /// Makes real all that a unit and its sealed callers have kept to themselves, and pushes `results` on top.
    fn materialise(&mut self, unit: &Unit, exit: &Rc<SideExit>, origin: isize, results: Vec<Value>) -> Flow {
        let activations = self.take_activations(unit, exit, origin);
        let states = || activations.iter().rev().filter_map(|it| Some((it, it.exit.state.as_ref()?)));
        let mut values = Vec::new();
        for (activation, state) in states() {
            let origin = Origin::new(self.stack.base.wrapping_offset(activation.origin));
            let locals = state.locals.iter().map(|local| local.place);
            let places = || {
                state.aside.iter().copied().chain(locals.clone()).chain(state.items_from(activation.bottom))
            };
            // SAFETY: the exit belongs to the instruction that has this origin.
            values.extend(places().map(|place| unsafe { origin.place(place) }.copy()));
            places()
                .filter_map(Place::slot)
                .for_each(|slot| drop(self.stack.vacate(activation.origin + slot as isize)));
        }
        if let Some(outermost) = activations.last() {
            self.stack.top = self.stack.base.wrapping_offset(outermost.origin + outermost.bottom as isize);
        }
        self.suspend(None);
        let (mut values, mut flow) = (values.into_iter(), Ok(()));
        for (depth, (activation, state)) in states().enumerate() {
            // Once a limit is reached only the stack matters, and the rest of a deep recursion would take much memory.
            if depth > 0 {
                flow = flow.and_then(|()| self.spend(0));
            }
            self.rebuild(state, activation.bottom, &mut values, flow.is_ok());
            self.queue.push_all(activation.exit.frames.iter().filter(|_| flow.is_ok()).cloned());
        }
        results.into_iter().for_each(|result| self.stack.push(result));
        Ok(flow?)
    }

    /// `values` gives what is aside, then the locals, and then the items from the height `bottom` up.
    fn rebuild(
        &mut self,
        state: &VirtualState,
        bottom: i32,
        values: &mut impl Iterator<Item = Value>,
        goes_on: bool,
    ) {
        let mut aside: Vec<_> = values.take(state.aside.len()).collect();
        let mut locals: Vec<_> = state.locals.iter().zip(values.take(state.locals.len())).collect();
        let mut height = bottom;
        for (index, enclosure) in state.enclosures.iter().enumerate() {
            values.take((enclosure.bottom - height) as usize).for_each(|item| self.stack.push(item));
            height = enclosure.bottom;
            match enclosure.purpose {
                Purpose::Gathering { index, .. } => {
                    let gathered = std::mem::replace(&mut aside[index], self.stack.height().into());
                    gathered
                        .as_list()
                        .into_iter()
                        .for_each(|list| list.iter().for_each(|it| self.stack.push(it.clone())));
                }
                Purpose::Scope if goes_on => {
                    self.enclose(0, false);
                    for (local, value) in locals.extract_if(.., |(local, _)| local.scope == index) {
                        self.variables.bind(&local.name, value, false);
                    }
                }
                Purpose::Scope | Purpose::Isolation => {}
            }
        }
        for item in values.take((state.top() - height) as usize) {
            self.escapes.note_push(&item);
            self.stack.push(item);
        }
        if goes_on {
            aside.into_iter().for_each(|item| self.aside.push(item));
            (0..state.empty_scopes).for_each(|_| self.variables.open_scope());
        }
    }
}
