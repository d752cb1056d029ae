//! A routine, compiled.

use std::cell::{Cell, UnsafeCell};
use std::ops::Range;
use std::rc::Rc;

use super::bytecode::{Instruction, Label, Op};
use super::native::Speculation;
use super::side_exit::SideExit;
use crate::engine::vm::Encoded;
use crate::engine::{Frame, Routine, vm};
use crate::value::Value;
use crate::value::budget::Weight;

/// What an instruction costs with its exit, roughly.
const BYTES_PER_INSTRUCTION: usize = 400;
/// After so many mispredictions of one kind, native code is made again.
const MOST_MISPREDICTIONS: u32 = 100;

/// The constants and cells that instructions point to.
pub(in crate::engine) type Places = Vec<Rc<UnsafeCell<Value>>>;

pub struct Unit {
    pub(crate) routine: Rc<Routine>,
    pub(crate) instructions: Vec<Instruction>,
    /// The same, as the VM wants them.
    pub(crate) encoded: Vec<Encoded>,
    /// It has not been deoptimised. Otherwise only its side exits are of use.
    pub(in crate::engine) is_valid: Cell<bool>,
    /// How often each [`Speculation`] of its native code has proved wrong.
    mispredictions: [Cell<u32>; Speculation::COUNT],
    /// The routines whose [`Convention`](super::convention::Convention) it relies on.
    pub(in crate::engine) callees: Vec<Rc<Routine>>,
    /// Empty unless it has been asked for.
    pub(in crate::engine) frame_listing: String,
    _places: Places,
    _weight: Weight,
}

impl Unit {
    pub(in crate::engine) fn new(
        routine: Rc<Routine>,
        instructions: Vec<Instruction>,
        places: Places,
        callees: Vec<Rc<Routine>>,
        frame_listing: String,
    ) -> Self {
        Self {
            routine,
            encoded: vm::encode(&instructions),
            is_valid: Cell::new(true),
            mispredictions: Default::default(),
            callees,
            frame_listing,
            _places: places,
            _weight: Weight::new(instructions.len() * BYTES_PER_INSTRUCTION),
            instructions,
        }
    }

    pub(in crate::engine) fn bytes(&self) -> usize {
        self.instructions.len() * BYTES_PER_INSTRUCTION
    }

    pub(in crate::engine) fn relies_on(&self, routine: &Rc<Routine>) -> bool {
        self.callees.iter().any(|callee| Rc::ptr_eq(callee, routine))
    }

    pub(in crate::engine) fn index_of(&self, at: *const Encoded) -> usize {
        (at.addr() - self.encoded.as_ptr().addr()) / size_of::<Encoded>()
    }

    /// The instructions that native code covers if it starts at this safepoint: its loop, or all the unit.
    pub(crate) fn region(&self, safepoint: Label) -> Range<Label> {
        let Some(head) = self.instructions[safepoint].op.label() else { return 1..self.instructions.len() };
        let ends_round = |it: &Instruction| matches!(it.op, Op::Safepoint(_, Some(label)) if label == head);
        head..self.instructions.iter().rposition(ends_round).unwrap_or(safepoint) + 1
    }

    pub(in crate::engine) fn exit_at(&self, index: usize) -> &Rc<SideExit> {
        self.instructions[index].exit.as_ref().expect("whatever can fail has an exit")
    }

    /// What is still to run after the call or step at this index.
    pub(in crate::engine) fn frames_at(&self, index: u32) -> &[Frame] {
        &self.exit_at(index as usize).frames
    }

    pub(crate) fn may_speculate(&self, speculation: Speculation) -> bool {
        self.mispredictions[speculation as usize].get() < MOST_MISPREDICTIONS * speculation.tries()
    }

    pub(in crate::engine) fn note_misprediction(&self, speculation: Speculation) {
        let count = &self.mispredictions[speculation as usize];
        let is_last_straw =
            self.may_speculate(speculation) && (count.get() + 1).is_multiple_of(MOST_MISPREDICTIONS);
        count.update(|count| count.saturating_add(1));
        if is_last_straw {
            self.forget_native_code();
        }
    }

    /// Makes the VM run this unit itself again.
    pub(in crate::engine) fn forget_native_code(&self) {
        self.routine.native.set(None);
        for instruction in &self.instructions {
            if let Op::Safepoint(counter, _) = &instruction.op {
                counter.native.set(None);
                counter.periods.set(0);
            }
        }
    }
}
