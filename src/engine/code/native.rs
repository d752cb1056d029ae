//! What the engine knows of the native tier.

use std::ptr::NonNull;

use crate::engine::{Machine, Unit};
use crate::value::Value;

/// The address of a function that runs a unit from one of its safepoints.
#[derive(Debug, Clone, Copy)]
#[repr(transparent)]
pub struct NativeCode(pub NonNull<u8>);

/// What native code takes for granted. Where that often proves wrong, the code is made again, in the end without it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Speculation {
    /// The values that a loop's rounds check have those kinds from the start.
    #[default]
    Kinds,
    /// The guards that have moved out of a loop pass.
    Invariants,
    /// The arguments of a unit have the kinds that its code checks.
    Arguments,
    /// Its callees have not been translated again since.
    Callees,
}

impl Speculation {
    pub const COUNT: usize = 4;

    /// How many translations of a unit may rely on it.
    pub(in crate::engine) fn tries(self) -> u32 {
        if self == Self::Callees { 4 } else { 1 }
    }
}

pub trait NativeTier {
    /// Translates a unit, to be entered at the safepoint with this index, and gives the code and its size.
    /// `None` if that cannot be done, which is no error.
    fn translate(&mut self, machine: &mut Machine, unit: &Unit, entry: usize) -> Option<(NativeCode, usize)>;

    /// Gives what runs code with the origin given. That in turn gives the top of the stack when the unit has
    /// returned; or null when the VM is to go on as its [`Registers`](crate::engine::vm::Registers) say.
    fn launcher(&self) -> Option<Launcher>;

    /// No code that has been translated will run again.
    fn free_all(&mut self);
}

pub type Launcher = unsafe extern "C" fn(NativeCode, *mut Value) -> *mut Value;
