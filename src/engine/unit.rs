//! A routine, compiled.

use std::cell::{Cell, UnsafeCell};
use std::ops::Range;
use std::rc::Rc;

use super::bytecode::{Instruction, Label, Op};
use super::exit::Exit;
use super::native::Speculation;
use super::vm::{self, Encoded};
use super::{Frame, Routine};
use crate::value::Value;
use crate::value::budget::Weight;

/// What an instruction costs with its exit, roughly.
const BYTES_PER_INSTRUCTION: usize = 400;
/// After so many disappointments of one kind, native code is made again.
const MOST_DISAPPOINTMENTS: u32 = 100;

/// The constants and cells that instructions point to.
pub(super) type Places = Vec<Rc<UnsafeCell<Value>>>;

pub struct Unit {
    pub(crate) routine: Rc<Routine>,
    pub(crate) instructions: Vec<Instruction>,
    /// The same, as the VM wants them.
    pub(crate) encoded: Vec<Encoded>,
    /// Its bets still stand. Otherwise only its exits are of use.
    pub(super) is_valid: Cell<bool>,
    /// How often each [`Speculation`] of its native code has proved wrong.
    disappointments: [Cell<u32>; Speculation::COUNT],
    /// The routines whose [`Convention`](super::convention::Convention) it relies on.
    pub(super) callees: Vec<Rc<Routine>>,
    /// Empty unless it has been asked for.
    pub(super) frame_listing: String,
    _places: Places,
    _weight: Weight,
}

impl Unit {
    pub(super) fn new(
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
            disappointments: Default::default(),
            callees,
            frame_listing,
            _places: places,
            _weight: Weight::new(instructions.len() * BYTES_PER_INSTRUCTION),
            instructions,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.instructions.len() * BYTES_PER_INSTRUCTION
    }

    pub(super) fn relies_on(&self, routine: &Rc<Routine>) -> bool {
        self.callees.iter().any(|callee| Rc::ptr_eq(callee, routine))
    }

    pub(super) fn index_of(&self, at: *const Encoded) -> usize {
        (at.addr() - self.encoded.as_ptr().addr()) / size_of::<Encoded>()
    }

    /// The instructions that native code covers if it starts at this tick: its loop, or all the unit.
    pub(crate) fn region(&self, tick: Label) -> Range<Label> {
        let Some(head) = self.instructions[tick].op.label() else { return 1..self.instructions.len() };
        let ends_round = |it: &Instruction| matches!(it.op, Op::Tick(_, Some(label)) if label == head);
        head..self.instructions.iter().rposition(ends_round).unwrap_or(tick) + 1
    }

    pub(super) fn exit_at(&self, index: usize) -> &Rc<Exit> {
        self.instructions[index].exit.as_ref().expect("whatever can fail has an exit")
    }

    /// What is still to run after the call or step at this index.
    pub(super) fn frames_at(&self, index: u32) -> &[Frame] {
        &self.exit_at(index as usize).frames
    }

    pub(crate) fn may_speculate(&self, speculation: Speculation) -> bool {
        self.disappointments[speculation as usize].get() < MOST_DISAPPOINTMENTS * speculation.tries()
    }

    pub(super) fn note_disappointment(&self, speculation: Speculation) {
        let count = &self.disappointments[speculation as usize];
        let is_last_straw =
            self.may_speculate(speculation) && (count.get() + 1).is_multiple_of(MOST_DISAPPOINTMENTS);
        count.update(|count| count.saturating_add(1));
        if is_last_straw {
            self.forget_native_code();
        }
    }

    /// Makes the VM run this unit itself again.
    pub(super) fn forget_native_code(&self) {
        self.routine.native.set(None);
        for instruction in &self.instructions {
            if let Op::Tick(pulse, _) = &instruction.op {
                pulse.native.set(None);
                pulse.periods.set(0);
            }
        }
    }
}
