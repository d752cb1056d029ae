//! Decides when to compile, and owns what has been compiled.
//!
//! Units are only ever let go between runs of the VM, when no return address points into one.

use std::collections::BTreeMap;
use std::ptr;
use std::rc::Rc;

use super::bytecode::Op;
use super::compile::{Summaries, compile};
use super::expansions::{Expansions, is_familiar};
use super::native::{Launcher, NativeTier};
use super::vm::{Encoded, Registers};
use super::{Expander, Flow, Frame, Machine, Routine, Stage, Tier, Unit};
use crate::value::{Value, Word, budget};

/// How often a definition or a loop's round runs before it is compiled. By then its words have met their types.
const HOT: u32 = 16;
/// The blocks of a control word wait longer, since whatever holds them will mostly take them in.
const HOT_EXPANSION: u32 = 64;
/// After so many setbacks a routine keeps its code, whatever bets it loses.
pub(super) const MOST_SETBACKS: u32 = 60;
/// All code is thrown away when there is more than this, since most of it is then unreachable.
const MOST_BYTES: usize = 64 << 20;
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
    pub(super) launcher: Option<Launcher>,
    pub(super) expansions: Expansions,
    pub(super) summaries: Summaries,
    /// How often all code has been thrown away.
    pub(super) generation: u64,
    /// By the address of their first instruction.
    units: BTreeMap<usize, Rc<Unit>>,
    /// Of all that has been compiled since the last flush.
    pub(super) bytes: usize,
    /// How many ticks the units have.
    pub(super) ticks: usize,
    watermark: Watermark,
    /// A unit has failed at the head of a loop, perhaps its own, so the step tier has to make some progress.
    pub(super) must_step: bool,
}

fn ticks_of(unit: &Unit) -> usize {
    unit.instructions.iter().filter(|it| matches!(it.op, Op::Tick(..))).count()
}

impl CodeCache {
    pub(super) fn unit_at(&self, at: *const Encoded) -> &Rc<Unit> {
        self.units.range(..=at.addr()).next_back().expect("running code is in the cache").1
    }

    pub(super) fn discard(&mut self, unit: &Unit) {
        unit.is_valid.set(false);
        unit.forget_native_code();
        unit.routine.entry.set(ptr::null());
        unit.routine.heat.set(0);
        unit.routine.setbacks.update(|setbacks| setbacks.saturating_add(1));
        self.ticks -= self.units.remove(&unit.encoded.as_ptr().addr()).map_or(0, |unit| ticks_of(&unit));
    }

    pub(super) fn discard_callers_of(&mut self, routine: &Rc<Routine>) {
        let callers: Vec<_> = self.units.values().filter(|unit| unit.relies_on(routine)).cloned().collect();
        callers.iter().for_each(|unit| self.discard(unit));
    }

    pub(super) fn flush(&mut self) {
        self.generation += 1;
        std::mem::take(&mut self.units).values().for_each(|unit| self.discard(unit));
        self.native.iter_mut().for_each(|tier| tier.free_all());
        (self.expansions, self.summaries, self.bytes, self.ticks) = Default::default();
        self.watermark.reset();
    }
}

impl Machine {
    #[inline]
    pub(super) fn may_compile(&mut self) -> bool {
        if self.variables.is_code_stale {
            self.variables.is_code_stale = false;
            self.code.flush();
        }
        self.settings.tier > Tier::Step && !self.settings.is_tracing
    }

    /// The compiled code that stands for `frame`, which enters or repeats `routine`; if it is hot.
    #[inline]
    fn hot_code(&mut self, routine: &Rc<Routine>, frame: fn(Rc<Routine>) -> Frame) -> Option<*const Encoded> {
        if !self.may_compile() || std::mem::take(&mut self.code.must_step) {
            return None;
        }
        if routine.entry.get().is_null() {
            if self.code.watermark.is_passed() {
                self.code.flush();
            }
            let setbacks = routine.setbacks.get();
            let threshold = match (self.settings.is_eager && setbacks < 8, routine.code.is_empty()) {
                (true, _) => 0,
                (false, true) => HOT << (setbacks / 4).min(16),
                (false, false) => HOT_EXPANSION << (setbacks / 4).min(16),
            };
            if routine.heat.replace(routine.heat.get() + 1) < threshold {
                return None;
            }
            self.install(routine, frame(routine.clone()));
        }
        Some(routine.entry.get()).filter(|entry| !entry.is_null())
    }

    fn install(&mut self, routine: &Rc<Routine>, frame: Frame) {
        if self.code.bytes > MOST_BYTES.min(budget::left() / 2) {
            self.code.flush();
        }
        let units = compile(self, routine, frame);
        // A Block that they use as a value may have come too late for the first of them.
        if self.variables.is_code_stale {
            return;
        }
        for unit in units {
            self.list(Stage::Frames, |_| unit.frame_listing.clone());
            self.list(Stage::Bytecode, |machine| machine.bytecode_listing(&unit));
            unit.routine.entry.set(unit.encoded.as_ptr());
            self.code.bytes += unit.bytes();
            self.code.ticks += ticks_of(&unit);
            self.code.units.insert(unit.encoded.as_ptr().addr(), Rc::new(unit));
        }
    }

    pub(super) fn enter(&mut self, routine: Rc<Routine>) -> Flow {
        self.spend(1)?;
        match self.hot_code(&routine, Frame::Enter) {
            Some(entry) => return self.run_compiled(entry),
            None => self.queue.push_all(routine.frames.iter().cloned()),
        }
        Ok(())
    }

    /// As [`enter`](Self::enter), without waiting for the routine to grow hot.
    pub(super) fn enter_compiled(&mut self, routine: Rc<Routine>) -> Flow {
        routine.heat.set(HOT);
        self.enter(routine)
    }

    pub(super) fn repeat(&mut self, routine: Rc<Routine>) -> Flow {
        self.spend(1)?;
        if let Some(entry) = self.hot_code(&routine, Frame::Repeat) {
            return self.run_compiled(entry);
        }
        self.queue.push(Frame::Repeat(routine.clone()));
        self.queue.push_all(routine.frames.iter().cloned());
        Ok(())
    }

    pub(super) fn resume(&mut self, unit: Rc<Unit>, index: u32) -> Flow {
        if self.may_compile() && unit.is_valid.get() {
            return self.run_compiled(unit.encoded.as_ptr().wrapping_add(index as usize + 1));
        }
        self.queue.push_all(unit.frames_at(index).iter().cloned());
        Ok(())
    }

    /// Runs a control word on its code arguments.
    pub(super) fn unfold(&mut self, expander: Expander, word: &Word, code: Vec<Value>) -> Flow {
        if self.may_compile() {
            self.code.expansions.note_code(word, &code);
        }
        let has_blocks = self.may_compile() && code.iter().any(|value| value.as_list().is_some());
        if has_blocks && (is_familiar(&code) || self.settings.is_eager) {
            let routine = self.expansion(expander, word, code, false);
            return self.enter(routine);
        }
        let frames = expander(self, word, &code);
        self.queue.push_all(frames);
        Ok(())
    }
}
