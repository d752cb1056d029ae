//! Owns what has been compiled.
//!
//! Units are only ever let go between runs of the VM, when no return address points into one.

use std::collections::BTreeMap;
use std::ptr;
use std::rc::Rc;

use super::bytecode::Op;
use super::native::{Launcher, NativeTier};
use crate::engine::feedback::expansions::Expansions;
use crate::engine::vm::{Encoded, Registers};
use crate::engine::{Routine, Unit};
use crate::value::budget;

/// After so many deoptimisations a routine keeps its code, whatever guards fail.
pub(in crate::engine) const MOST_DEOPTS: u32 = 60;
/// Memory may always grow by this much before the cache is suspected of it.
const HARMLESS_GROWTH: usize = 16 << 20;

/// Code keeps its literals alive, and a program that builds blocks can put data of any size in them. So all code
/// is thrown away whenever the memory in use has doubled, or has taken half of what was left.
#[derive(Default)]
struct Watermark {
    /// Of the budget: the most that has been seen to be left, and how little may be.
    most_left: usize,
    least_left: usize,
}

impl Watermark {
    fn is_passed(&mut self) -> bool {
        if self.most_left == 0 {
            self.reset();
        }
        budget::left() < self.least_left
    }

    fn reset(&mut self) {
        let left = budget::left();
        self.most_left = self.most_left.max(left);
        self.least_left = left - (self.most_left - left).max(HARMLESS_GROWTH).min(left / 2);
    }
}

#[derive(Default)]
pub(crate) struct CodeCache {
    pub registers: Registers,
    pub native: Option<Box<dyn NativeTier>>,
    pub(in crate::engine) launcher: Option<Launcher>,
    pub(in crate::engine) expansions: Expansions,
    /// How often all code has been thrown away.
    pub(in crate::engine) generation: u64,
    /// By the address of their first instruction.
    units: BTreeMap<usize, Rc<Unit>>,
    /// Of all that has been compiled since the last flush.
    pub(in crate::engine) bytes: usize,
    /// How many safepoints the units have.
    pub(in crate::engine) safepoints: usize,
    watermark: Watermark,
    /// A unit has failed at the head of a loop, perhaps its own, so the step tier has to make some progress.
    pub(in crate::engine) must_step: bool,
}

fn safepoints_of(unit: &Unit) -> usize {
    unit.instructions.iter().filter(|it| matches!(it.op, Op::Safepoint(..))).count()
}

impl CodeCache {
    pub(in crate::engine) fn unit_at(&self, at: *const Encoded) -> &Rc<Unit> {
        self.units.range(..=at.addr()).next_back().expect("running code is in the cache").1
    }

    pub(in crate::engine) fn add(&mut self, unit: Unit) {
        unit.routine.entry.set(unit.encoded.as_ptr());
        self.bytes += unit.bytes();
        self.safepoints += safepoints_of(&unit);
        self.units.insert(unit.encoded.as_ptr().addr(), Rc::new(unit));
    }

    /// Whether memory has grown so much that the literals of old code may be to blame.
    pub(in crate::engine) fn may_be_hoarding(&mut self) -> bool {
        self.watermark.is_passed()
    }

    pub(in crate::engine) fn discard(&mut self, unit: &Unit) {
        unit.is_valid.set(false);
        unit.forget_native_code();
        unit.routine.entry.set(ptr::null());
        unit.routine.heat.set(0);
        unit.routine.deopts.update(|deopts| deopts.saturating_add(1));
        self.safepoints -=
            self.units.remove(&unit.encoded.as_ptr().addr()).map_or(0, |unit| safepoints_of(&unit));
    }

    pub(in crate::engine) fn discard_callers_of(&mut self, routine: &Rc<Routine>) {
        let callers: Vec<_> = self.units.values().filter(|unit| unit.relies_on(routine)).cloned().collect();
        callers.iter().for_each(|unit| self.discard(unit));
    }

    pub(in crate::engine) fn flush(&mut self) {
        self.generation += 1;
        std::mem::take(&mut self.units).values().for_each(|unit| self.discard(unit));
        self.native.iter_mut().for_each(|tier| tier.free_all());
        (self.expansions, self.bytes, self.safepoints) = Default::default();
        self.watermark.reset();
    }
}
