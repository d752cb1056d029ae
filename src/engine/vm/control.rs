//! The instructions that may move the VM anywhere, and the hand-over to native code.

use std::ptr;

use super::{Encoded, Origin, Position};
use crate::engine::code::bytecode::{Callee, HotCounter, LeafCode, Op};
use crate::engine::code::native::{NativeCode, Speculation};
use crate::engine::{End, Flow, Frame, Machine, Stop, Tier, thread_stack};

use crate::value::Value;
use crate::value::budget::Weight;

/// A safepoint polls the limits once in so many runs.
const PERIOD: i32 = 200;
/// After so many periods a safepoint is worth native code.
const HOT_PERIODS: u32 = 40;
/// It waits that long again for every so many instructions that would be translated.
const INSTRUCTIONS_PER_DELAY: usize = 250;
/// How much of the native stack compiled words may use. Beyond that their frames move to the heap.
const NATIVE_STACK_BYTES: usize = 256 << 10;
/// How much of it they leave for the built-in words that they call.
const STACK_BYTES_FOR_LEAVES: usize = 96 << 10;
/// With less of it than this, Cranelift is not called.
const STACK_BYTES_TO_TRANSLATE: usize = 160 << 10;

/// Where to go on; or the end of the run.
type Next = Result<Position, Flow>;

/// How the VM goes on where native code has stopped.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Resumption {
    /// By running the instruction.
    #[default]
    Run,
    /// The same, where a [`Speculation`] has proved wrong.
    Mispredicted,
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
    pub mispredicted: Speculation,
    pub native_stack_limit: usize,
    /// The calls that are waiting for a return, the newest last.
    pub(super) returns: Vec<*const Encoded>,
    /// Why the last leaf did not finish.
    pub(super) stop: Option<Stop>,
    /// The height of the stack when that was called. The stack may have moved since.
    pub(super) height_before_leaf: usize,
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
        let base = self.stack.base;
        self.stack.top = top;
        let flow = leaf(self);
        let is_as_expected = self.stack.top == expected && self.stack.base == base || expected.is_null();
        if flow.is_ok() && is_as_expected && !self.variables.is_code_stale && self.alarm.check().is_ok() {
            return true;
        }
        self.code.registers.stop = flow.err();
        self.code.registers.height_before_leaf = (top.addr() - base.addr()) / size_of::<Value>();
        false
    }

    /// As [`run_leaf`](Self::run_leaf), for one that may leave any number of items. Gives the new top, or null.
    pub(crate) fn run_open_leaf(&mut self, code: &LeafCode, top: *mut Value) -> *mut Value {
        let leaf = |machine: &mut Self| match code {
            LeafCode::Primitive(primitive) => primitive(machine),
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
                    Err(self.leave_after_leaf(at))
                } else {
                    Ok(Position { at: at.wrapping_add(1), origin: Origin::new(top) })
                };
            }
            Op::Step { frame, top } => {
                self.stack.top = slot(*top);
                (vec![frame.clone()], false)
            }
            Op::Call { callee: Callee::Known(routine), top, effect: Some(_), .. } => {
                self.stack.top = slot(*top);
                let routine = routine.clone();
                return Err(self
                    .leave_after(at, self.stack.height())
                    .map(|()| self.queue.push(Frame::Enter(routine))));
            }
            Op::Call { callee, top, is_tail, .. } => {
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

    /// At a safepoint whose countdown has run out: polls the limits, and lets native code take over if there is any.
    #[inline(never)]
    pub(super) fn on_counter_expired(&mut self, counter: &HotCounter, position: Position) -> Next {
        let has_native = counter.native.get().is_some();
        let is_new = counter.periods.get() == 0;
        if let Err(abort) = self.spend(if has_native || is_new { 1 } else { PERIOD as u32 }) {
            return Err(self.fail(position).and(Err(abort.into())));
        }
        if !has_native {
            counter.periods.update(|periods| periods.saturating_add(1));
            if counter.periods.get() == 1 && self.settings.is_eager
                || self.has_earned_native_code(counter, position.at)
            {
                self.translate(counter, position.at);
            }
        }
        counter.countdown.set(if counter.native.get().is_some() { 0 } else { PERIOD });
        match counter.native.get() {
            Some(code) => self.run_native(code, position.origin),
            None => Ok(position.after_safepoint()),
        }
    }

    /// Whether the VM has now spent about as long on the safepoint's code as translating that would take. Both grow with its
    /// length, but translating grows faster.
    fn has_earned_native_code(&self, counter: &HotCounter, at: *const Encoded) -> bool {
        counter.periods.get().is_multiple_of(HOT_PERIODS) && {
            let unit = self.code.unit_at(at);
            counter.periods.get() / HOT_PERIODS
                == 1 + (unit.region(unit.index_of(at)).len() / INSTRUCTIONS_PER_DELAY) as u32
        }
    }

    #[cold]
    fn translate(&mut self, counter: &HotCounter, at: *const Encoded) {
        let may_translate =
            self.settings.tier == Tier::Native && thread_stack::has_room(STACK_BYTES_TO_TRANSLATE);
        let Some(mut tier) = self.code.native.take_if(|_| may_translate) else { return };
        let unit = self.code.unit_at(at).clone();
        let entry = unit.index_of(at);
        if let Some((code, bytes)) = tier.translate(self, &unit, entry) {
            self.code.bytes += bytes;
            counter.native.set(Some(code));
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
        let allowance = thread_stack::room().saturating_sub(STACK_BYTES_FOR_LEAVES).min(NATIVE_STACK_BYTES);
        self.code.registers.native_stack_limit = thread_stack::here().saturating_sub(allowance);
        // The code knows the machine by its address.
        std::hint::black_box(ptr::from_mut(self).expose_provenance());
        // SAFETY: the code was translated for this machine from a unit that is still cached, and for this safepoint.
        let top = unsafe { launch(code, origin.slot(0)) };
        let registers = &mut self.code.registers;
        if !top.is_null() {
            self.stack.top = top;
            let call = registers.returns.pop().ok_or(Ok(()))?;
            return Ok(Position::after_call(call, Origin::new(top)));
        }
        // Native callers have added themselves as they unwound, the newest first.
        registers.returns[waiting..].reverse();
        let at = ptr::with_exposed_provenance(registers.at);
        let position =
            Position { at, origin: Origin::new(ptr::with_exposed_provenance_mut(registers.origin)) };
        match std::mem::take(&mut registers.resumption) {
            Resumption::After => return Err(self.leave_after_leaf(at)),
            Resumption::Run => {}
            Resumption::Mispredicted => {
                self.code.unit_at(at).note_misprediction(self.code.registers.mispredicted)
            }
        }
        Ok(position)
    }
}

impl Position {
    /// `top` is the top of the stack that the callee has left.
    #[inline(always)]
    pub(super) fn after_call(call: *const Encoded, top: Origin) -> Self {
        // SAFETY: a waiting call is in a live unit.
        Self { at: call.wrapping_add(1), origin: top.shifted(unsafe { &*call }.c) }
    }

    fn after_safepoint(self) -> Self {
        // SAFETY: a position is in a live unit.
        Self { at: self.at.wrapping_byte_offset(unsafe { &*self.at }.distance as isize), ..self }
    }
}
