//! The instructions that may move the VM anywhere, and the hand-over to native code.

use std::ptr;

use super::super::bytecode::{Callee, LeafCode, Op, Pulse};
use super::super::native::NativeCode;
use super::super::{End, Flow, Frame, Machine, Stop, Tier};
use super::{Encoded, Origin, Position};
use crate::value::Value;
use crate::value::budget::Weight;

/// A tick hears the limits once in so many runs.
const PERIOD: i32 = 200;
/// After so many periods a tick is worth native code.
const HOT_PERIODS: u32 = 40;
/// After so many disappointments native code is made again, with no hopes.
pub const MOST_DISAPPOINTMENTS: u32 = 100;
/// How much of the native stack compiled words may use. Beyond that their frames move to the heap.
const NATIVE_STACK_BYTES: usize = 256 << 10;

/// Where to go on; or the end of the run.
type Next = Result<Position, Flow>;

/// How the VM goes on where native code has stopped.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Resumption {
    /// By running the instruction.
    #[default]
    Run,
    /// The same, at the head of a loop whose values were not as hoped.
    Disappointed,
    /// The instruction has run, and the step tier takes over after it.
    After,
}

/// What the VM shares with native code.
#[derive(Default)]
#[repr(C)]
pub struct Registers {
    pub at: usize,
    pub origin: usize,
    pub resumption: Resumption,
    pub native_stack_limit: usize,
    /// The calls that are waiting for a return, the newest last.
    pub(super) returns: Vec<*const Encoded>,
    /// Why the last leaf did not finish.
    pub(super) stop: Option<Stop>,
    weight: Weight,
}

impl Registers {
    #[inline(always)]
    pub fn push_return(&mut self, call: *const Encoded) {
        if self.returns.len() == self.returns.capacity() {
            self.grow();
        }
        self.returns.push(call);
    }

    #[cold]
    fn grow(&mut self) {
        self.returns.reserve_exact(self.returns.len() + 64);
        // Each may come to be a frame.
        self.weight.set(self.returns.capacity() * size_of::<Frame>());
    }

    /// Gives the waiting calls, the oldest first.
    pub(super) fn take_returns(&mut self) -> Vec<*const Encoded> {
        self.weight.set(0);
        std::mem::take(&mut self.returns)
    }
}

impl Machine {
    pub(super) fn position_at_top(&mut self, at: *const Encoded) -> Position {
        let top = self.stack.top;
        Position {
            at,
            origin: if top > self.stack.limit { self.origin_with_room(top) } else { Origin::new(top) },
        }
    }

    /// Items may lie above the origin, so the stack grows as if all of its headroom were in use.
    #[cold]
    pub(super) fn origin_with_room(&mut self, origin: *mut Value) -> Origin {
        self.stack.top = origin;
        self.stack.make_room();
        Origin::new(self.stack.top)
    }

    /// Whether compiled code may go on after the leaf: it has finished, and left the top at `expected`.
    #[inline(always)]
    pub(crate) fn run_leaf(
        &mut self,
        leaf: impl FnOnce(&mut Self) -> Flow,
        top: *mut Value,
        expected: *mut Value,
    ) -> bool {
        self.stack.top = top;
        match leaf(self) {
            Ok(()) => {
                (self.stack.top == expected || expected.is_null())
                    && !self.variables.is_code_stale
                    && self.alarm.check().is_ok()
            }
            Err(stop) => {
                self.code.registers.stop = Some(stop);
                false
            }
        }
    }

    /// As [`run_leaf`](Self::run_leaf), for one that may leave any number of items. Gives the new top, or null.
    pub(crate) fn run_open_leaf(&mut self, code: &LeafCode, top: *mut Value) -> *mut Value {
        let leaf = |machine: &mut Self| match code {
            LeafCode::Native(native) => native(machine),
            LeafCode::Closure(closure) => closure(machine),
        };
        if self.run_leaf(leaf, top, ptr::null_mut()) {
            self.position_at_top(ptr::null()).origin.slot(0)
        } else {
            ptr::null_mut()
        }
    }

    #[inline(never)]
    pub(super) fn control(&mut self, op: &Op, Position { at, origin }: Position) -> Next {
        let slot = |top: i32| origin.slot(top as isize * size_of::<Value>() as isize);
        let (frames, is_tail) = match op {
            Op::Leaf { code, top, .. } => {
                let top = self.run_open_leaf(code, slot(*top));
                return if top.is_null() {
                    Err(self.leave_after(at))
                } else {
                    Ok(Position { at: at.wrapping_add(1), origin: Origin::new(top) })
                };
            }
            Op::Step { frame, top } => {
                self.stack.top = slot(*top);
                (vec![frame.clone()], false)
            }
            Op::Call { callee, top, is_tail } => {
                self.stack.top = slot(*top);
                let routine = match callee {
                    Callee::Known(routine) => Ok(routine.clone()),
                    Callee::Computed(call) => {
                        self.callee_of(call).inspect(|_| self.drop_code_of(call)).ok_or(call)
                    }
                };
                match routine {
                    Ok(routine) if !routine.entry.get().is_null() => {
                        if !is_tail {
                            self.code.registers.push_return(at);
                        }
                        return Ok(self.position_at_top(routine.entry.get()));
                    }
                    Ok(routine) => (vec![Frame::Enter(routine)], *is_tail),
                    Err(call) => {
                        let end = call.ends_word.then_some(Frame::End(End::Word));
                        (
                            [Frame::Run(call.variant, call.word.clone())].into_iter().chain(end).collect(),
                            *is_tail,
                        )
                    }
                }
            }
            _ => (Vec::new(), false),
        };
        self.suspend(Some(at).filter(|_| !is_tail));
        self.queue.push_all(frames);
        Err(Ok(()))
    }

    /// At a tick whose countdown has run out: hears the limits, and lets native code take over if there is any.
    #[inline(never)]
    pub(super) fn take_pulse(&mut self, pulse: &Pulse, position: Position) -> Next {
        let has_native = pulse.native.get().is_some();
        let is_new = pulse.periods.get() == 0;
        if let Err(abort) = self.spend(if has_native || is_new { 1 } else { PERIOD as u32 }) {
            self.fail(position);
            return Err(Err(abort.into()));
        }
        if !has_native {
            pulse.periods.update(|periods| periods.saturating_add(1));
            if pulse.periods.get() == if self.settings.is_eager { 1 } else { HOT_PERIODS } {
                self.translate(pulse, position.at);
            }
        }
        pulse.countdown.set(if pulse.native.get().is_some() { 0 } else { PERIOD });
        match pulse.native.get() {
            Some(code) => self.run_native(code, position.origin),
            None => Ok(position.after_tick()),
        }
    }

    #[cold]
    fn translate(&mut self, pulse: &Pulse, at: *const Encoded) {
        let Some(mut tier) = self.code.native.take_if(|_| self.settings.tier == Tier::Native) else { return };
        let unit = self.code.unit_at(at).clone();
        let entry = unit.index_of(at);
        if let Some((code, bytes)) = tier.translate(self, &unit, entry) {
            self.code.bytes += bytes;
            pulse.native.set(Some(code));
            if entry == 0 {
                unit.routine.native.set(Some(code));
            }
        }
        self.code.launcher = tier.launcher();
        self.code.native = Some(tier);
    }

    fn run_native(&mut self, code: NativeCode, origin: Origin) -> Next {
        let launch = self.code.launcher.expect("native code comes with its launcher");
        let waiting = self.code.registers.returns.len();
        self.code.registers.native_stack_limit =
            (&raw const waiting).addr().saturating_sub(NATIVE_STACK_BYTES);
        // The code knows the machine by its address.
        std::hint::black_box(ptr::from_mut(self).expose_provenance());
        // SAFETY: the code was translated for this machine from a unit that is still cached, and for this tick.
        let top = unsafe { launch(code, origin.slot(0)) };
        let registers = &mut self.code.registers;
        if !top.is_null() {
            self.stack.top = top;
            let call = registers.returns.pop().ok_or(Ok(()))?;
            return Ok(Position { at: call.wrapping_add(1), origin: Origin::new(top) });
        }
        // Native callers have added themselves as they unwound, the newest first.
        registers.returns[waiting..].reverse();
        let at = ptr::with_exposed_provenance(registers.at);
        let position =
            Position { at, origin: Origin::new(ptr::with_exposed_provenance_mut(registers.origin)) };
        match std::mem::take(&mut registers.resumption) {
            Resumption::After => return Err(self.leave_after(at)),
            Resumption::Run => {}
            Resumption::Disappointed => {
                let unit = self.code.unit_at(at);
                unit.disappointments.update(|count| count.saturating_add(1));
                if unit.disappointments.get() == MOST_DISAPPOINTMENTS {
                    unit.forget_native_code();
                }
            }
        }
        Ok(position)
    }
}

impl Position {
    fn after_tick(self) -> Self {
        // SAFETY: a position is in a live unit.
        Self { at: self.at.wrapping_byte_offset(unsafe { &*self.at }.distance as isize), ..self }
    }
}
