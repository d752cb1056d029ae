//! The one way in which the VM touches a place.

use std::ptr::{self, NonNull};

use super::encode::{SLOT_BIAS, operand};
use crate::engine::code::bytecode::Place;
use crate::value::{Kind, Value};

/// The slot that an instruction's slots are counted from, less the bias of their operands.
#[derive(Clone, Copy)]
pub struct Origin(isize);

impl Origin {
    #[inline(always)]
    pub fn new(slot: *mut Value) -> Self {
        Self((slot.expose_provenance() as isize).wrapping_sub(SLOT_BIAS))
    }

    /// The slot so many bytes up.
    #[inline(always)]
    pub fn slot(self, bytes: isize) -> *mut Value {
        ptr::with_exposed_provenance_mut(self.0.wrapping_add(SLOT_BIAS).wrapping_add(bytes) as usize)
    }

    #[inline(always)]
    pub fn shifted(self, bytes: isize) -> Self {
        Self(self.0.wrapping_add(bytes))
    }

    /// # Safety
    /// The operand belongs to a live unit, and this is its origin there. The compiler keeps a unit's slots within
    /// the stack's headroom and above what a precondition has reached; its other places outlive it.
    #[inline(always)]
    pub unsafe fn at(self, operand: isize) -> Operand {
        let address = std::hint::select_unpredictable(operand < 0, operand.wrapping_add(self.0), operand);
        // SAFETY: the caller's promise.
        Operand(unsafe { NonNull::new_unchecked(ptr::with_exposed_provenance_mut(address as usize)) })
    }

    /// # Safety
    /// As for [`at`](Self::at).
    #[inline(always)]
    pub unsafe fn place(self, place: Place) -> Operand {
        // SAFETY: the caller's promise.
        unsafe { self.at(operand(place)) }
    }
}

/// Points to a valid value. Operands may be one and the same, so none lends its value across a write to another.
#[derive(Clone, Copy)]
pub struct Operand(NonNull<Value>);

impl Operand {
    #[inline(always)]
    pub fn get(&self) -> &Value {
        // SAFETY: the type's invariant.
        unsafe { self.0.as_ref() }
    }

    #[inline(always)]
    pub fn get_mut(&mut self) -> &mut Value {
        // SAFETY: the type's invariant. No instruction writes to a constant.
        unsafe { self.0.as_mut() }
    }

    #[inline(always)]
    pub fn plain(&self, kind: Kind) -> Option<&Value> {
        Some(self.get()).filter(|value| value.is_plain(kind))
    }

    /// The payload of a good scalar of this kind.
    #[inline(always)]
    pub fn scalar(self, kind: Kind) -> Option<i64> {
        self.get().is_plain(kind).then(|| self.get().payload() as i64)
    }

    #[inline(always)]
    pub fn int(self) -> Option<i64> {
        self.scalar(Kind::Int)
    }

    #[inline(always)]
    pub fn float(self) -> Option<f64> {
        self.scalar(Kind::Float).map(|bits| f64::from_bits(bits as u64))
    }

    #[inline(always)]
    pub fn copy(self) -> Value {
        self.get().clone()
    }

    #[inline(always)]
    pub fn take(mut self) -> Value {
        self.get_mut().take()
    }

    #[inline(always)]
    pub fn set(mut self, value: Value) {
        self.get_mut().assign(value);
    }
}
