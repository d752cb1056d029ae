//! The bytecode VM.
//!
//! Calls between units push only a return address. When code leaves to the step tier, those become
//! [`Frame::Resume`](super::Frame::Resume)s on the queue, so outside a run the queue is again the whole truth.

mod control;
mod elements;
mod encode;
mod leave;
mod operand;
mod perform;

use std::ptr::{self, NonNull};

use super::code::bytecode::{HotCounter, Op};
use super::code::inline_cache::FieldCache;
use super::state::aside;
use super::{FloatOp, Flow, Machine, Primitive, Reader, Routine, Updater};
use crate::value::{Kind, Value};
pub use control::{Registers, Resumption};
use encode::Code;
pub use encode::{Encoded, encode};
use operand::Origin;
#[cfg(feature = "jit")]
pub use perform::unhook;
pub use perform::{Outcome, perform};
use perform::{append, field, order, replace, set_field};

/// Where the VM is.
#[derive(Clone, Copy)]
struct Position {
    at: *const Encoded,
    origin: Origin,
}

/// The target of an address that [`encode`] has put in an instruction.
///
/// # Safety
/// It was that of a `T`, and the instruction's unit is alive.
#[inline(always)]
unsafe fn pointee<'a, T>(address: isize) -> &'a T {
    // SAFETY: the caller's promise.
    unsafe { &*ptr::with_exposed_provenance(address as usize) }
}

/// The same for a function.
///
/// # Safety
/// It was that of a function, and `F` is that function's type.
#[inline(always)]
unsafe fn function<F>(address: isize) -> F {
    // SAFETY: the caller's promise.
    unsafe { std::mem::transmute_copy::<*const (), F>(&ptr::with_exposed_provenance(address as usize)) }
}

impl Machine {
    /// Runs a cached unit from its start, or from after a call, until it returns or leaves.
    pub(super) fn run_compiled(&mut self, entry: *const Encoded) -> Flow {
        let position = self.position_at_top(entry);
        // SAFETY: the cache lets go of no unit during a run, and at either kind of entry the origin is the top.
        unsafe { self.interpret(position) }
    }

    /// # Safety
    /// The position is in a cached unit, with the origin that its compiler meant.
    unsafe fn interpret(&mut self, Position { mut at, mut origin }: Position) -> Flow {
        // SAFETY: the caller's promise, which each instruction keeps up for the next. Every unit ends in one that
        // does not go on to the next, and its operands are as `encode` has made them for its code.
        unsafe {
            loop {
                let this = &*at;
                let a = move || origin.at(this.a);
                let b = move || origin.at(this.b);
                let c = move || origin.at(this.c);
                let distance = || this.distance as isize;

                macro_rules! go_to {
                    ($position:expr) => {{
                        match $position {
                            Ok(position) => Position { at, origin } = position,
                            Err(flow) => return flow,
                        }
                        continue;
                    }};
                }
                macro_rules! or_fail {
                    ($option:expr) => {
                        match $option {
                            Some(value) => value,
                            None => break,
                        }
                    };
                }
                macro_rules! require {
                    ($condition:expr) => {
                        or_fail!($condition.then_some(()))
                    };
                }
                macro_rules! jump_if {
                    ($condition:expr) => {
                        if $condition {
                            at = at.byte_offset(distance());
                            // Keeps this a branch: as a conditional move it would stall every later instruction.
                            std::hint::black_box(());
                            continue;
                        }
                    };
                }
                macro_rules! ints {
                    ($method:ident, $right:expr) => {
                        a().set(Value::int(or_fail!(or_fail!(b().int()).$method($right))))
                    };
                }
                macro_rules! floats {
                    ($op:expr) => {
                        a().set(Value::float(or_fail!(
                            $op.apply(or_fail!(b().float()), or_fail!(c().float()))
                        )))
                    };
                }
                macro_rules! fall_back {
                    () => {
                        match perform(self, origin.slot(0), pointee::<Op>(this.a)) {
                            Outcome::Fail => break,
                            outcome => jump_if!(outcome == Outcome::Jump),
                        }
                    };
                }
                macro_rules! make_room {
                    () => {
                        if origin.slot(0) > self.stack.limit {
                            origin = self.origin_with_room(origin.slot(0));
                        }
                    };
                }

                match this.code {
                    Code::Reaches if origin.slot(distance()) >= self.stack.floor => {}
                    Code::NoMark if !b().get().is(crate::value::Kinds::WORD) => {}
                    Code::Reaches | Code::NoMark | Code::Other => fall_back!(),
                    Code::Bound => require!(!a().get().is_plain(Kind::Unbound)),
                    Code::Writable => require!(*pointee::<u64>(this.a) == self.variables.epoch),
                    Code::ExpectPlain => require!(a().get().is_plain(this.kind)),
                    Code::ExpectAmong => require!(this.b >> a().get().kind_bits() & 1 == 1),
                    Code::Same => require!(a().get().is_same(b().get())),
                    Code::Copy => a().set(b().copy()),
                    Code::Move => a().set(b().take()),
                    Code::Swap => {
                        let (left, right) = (a().take(), b().take());
                        a().set(right);
                        b().set(left);
                    }
                    Code::Clear => drop(a().take()),
                    Code::Shift => {
                        origin = origin.shifted(distance());
                        make_room!();
                    }

                    Code::Add => ints!(checked_add, or_fail!(c().int())),
                    Code::Subtract => ints!(checked_sub, or_fail!(c().int())),
                    Code::Multiply => ints!(checked_mul, or_fail!(c().int())),
                    Code::Quotient => ints!(checked_div, or_fail!(c().int())),
                    Code::Remainder => ints!(checked_rem, or_fail!(c().int())),
                    Code::AddNumber => ints!(checked_add, this.c as i64),
                    Code::MultiplyNumber => ints!(checked_mul, this.c as i64),
                    Code::QuotientNumber | Code::RemainderNumber if this.c <= 0 => {
                        std::hint::unreachable_unchecked()
                    }
                    Code::QuotientNumber => ints!(checked_div, this.c as i64),
                    Code::RemainderNumber => ints!(checked_rem, this.c as i64),
                    Code::BothTrue => {
                        a().set(Value::bool(
                            or_fail!(b().scalar(Kind::Bool)) & or_fail!(c().scalar(Kind::Bool)) != 0,
                        ));
                    }
                    Code::AddFloats => floats!(FloatOp::Add),
                    Code::SubtractFloats => floats!(FloatOp::Subtract),
                    Code::MultiplyFloats => floats!(FloatOp::Multiply),
                    Code::DivideFloats => floats!(FloatOp::Divide),
                    Code::IntToFloat => a().set(Value::float(or_fail!(b().int()) as f64)),
                    Code::CompareInts => {
                        let order = or_fail!(b().scalar(this.kind)).cmp(&or_fail!(c().scalar(this.kind)));
                        a().set(Value::bool(this.comparison.accepts(order)));
                    }
                    Code::CompareFloats => {
                        a().set(Value::bool(this.comparison.accepts(or_fail!(order(Kind::Float, b(), c())))));
                    }

                    Code::ListLength => {
                        a().set(or_fail!(b().plain(this.kind).and_then(Value::as_list)).len().into())
                    }
                    Code::ListItem => {
                        let (list, index) = (b(), or_fail!(c().int()) as usize);
                        a().set(or_fail!(
                            or_fail!(list.plain(this.kind).and_then(Value::as_list)).item(index)
                        ));
                    }
                    Code::TextItem => {
                        let (text, index) = (b(), or_fail!(c().int()) as usize);
                        a().set(
                            or_fail!(
                                or_fail!(text.plain(Kind::Text).and_then(Value::as_text)).char_at(index)
                            )
                            .into(),
                        );
                    }
                    Code::Field => a().set(or_fail!(field(pointee::<FieldCache>(this.d), b()))),
                    Code::SetField => or_fail!(set_field(pointee::<FieldCache>(this.d), a(), b())),
                    Code::Read => {
                        require!(function::<Reader>(this.d)(a().get_mut(), b().get(), c().get(), &Value::NIL))
                    }
                    Code::Update => {
                        require!(function::<Updater>(this.d)(a().get_mut(), b().get(), c().get()))
                    }
                    Code::ListAppend => or_fail!(append(this.kind, a(), b(), false)),
                    Code::ListReplace => or_fail!(replace(this.kind, a(), b(), c())),
                    Code::OpenScope => self.variables.open_scope(),
                    Code::CloseScope => self.variables.close_scope(),

                    Code::Own => self
                        .variables
                        .own(NonNull::new_unchecked(ptr::with_exposed_provenance_mut(this.a as usize))),
                    Code::Hide => self.stack.hide_under(origin.slot(distance())),
                    Code::Disclose => or_fail!(self.disclose()),

                    Code::Jump => jump_if!(true),
                    Code::JumpIfLess => jump_if!(or_fail!(a().int()) < or_fail!(b().int())),
                    Code::JumpIfLessOrEqual => jump_if!(or_fail!(a().int()) <= or_fail!(b().int())),
                    Code::JumpIfScalars => {
                        let order = or_fail!(a().scalar(this.kind)).cmp(&or_fail!(b().scalar(this.kind)));
                        jump_if!(this.comparison.accepts(order));
                    }
                    Code::JumpIfWithin => {
                        jump_if!(
                            or_fail!(a().scalar(this.kind)).wrapping_sub(this.b as i64) as u64
                                <= this.c as u64
                        );
                    }
                    Code::JumpIfFloats => {
                        jump_if!(this.comparison.accepts(or_fail!(order(Kind::Float, a(), b()))))
                    }
                    Code::JumpUnlessPlain => jump_if!(!a().get().is_plain(this.kind)),
                    Code::JumpUnlessAmong => jump_if!(this.b >> a().get().kind_bits() & 1 == 0),
                    Code::JumpUnlessSame => jump_if!(!a().get().is_same(b().get())),
                    Code::Count => jump_if!(!aside::count_down(a().get_mut())),
                    Code::NextItem => {
                        let position = b().get().payload() as i64;
                        jump_if!(position == c().get().payload() as i64);
                        b().get_mut().set_int(position.wrapping_add(aside::stride(a().get())));
                        origin.at(this.d).set(aside::walked_item(a().get(), position).unwrap_or_default());
                    }
                    Code::Safepoint => {
                        let counter = pointee::<HotCounter>(this.a);
                        counter.countdown.set(counter.countdown.get() - 1);
                        jump_if!(counter.countdown.get() >= 0);
                        go_to!(self.on_counter_expired(counter, Position { at, origin }));
                    }

                    Code::Leaf => {
                        let primitive = function::<Primitive>(this.a);
                        if !self.run_leaf(primitive, origin.slot(distance()), origin.slot(this.b)) {
                            return self.leave_after_leaf(at);
                        }
                    }
                    Code::Call | Code::TailCall if pointee::<Routine>(this.b).entry.get().is_null() => {
                        go_to!(self.control(pointee(this.a), Position { at, origin }));
                    }
                    Code::Call | Code::TailCall => {
                        if matches!(this.code, Code::Call) {
                            self.code.registers.push_return(at);
                        }
                        (at, origin) = (pointee::<Routine>(this.b).entry.get(), origin.shifted(distance()));
                        make_room!();
                        continue;
                    }
                    Code::Return => {
                        origin = origin.shifted(distance());
                        make_room!();
                        let Some(call) = self.code.registers.returns.pop() else {
                            self.stack.top = origin.slot(0);
                            return Ok(());
                        };
                        go_to!(Ok(Position::after_call(call, origin)));
                    }
                    Code::Control => go_to!(self.control(pointee(this.a), Position { at, origin })),
                }
                at = at.add(1);
            }
            self.fail(Position { at, origin })
        }
    }
}
