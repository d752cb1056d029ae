//! Decides when to compile, and hands hot routines from the step tier to compiled code.

use std::rc::Rc;

use super::compile::{Summaries, compile};
use super::feedback::expansions::is_familiar;
use super::vm::Encoded;
use super::{Expander, Flow, Frame, Machine, Routine, Stage, Tier, Unit};
use crate::value::{Value, Word, budget};

/// How often a definition or a loop's round runs before it is compiled. By then its words have met their types.
const HOT: u32 = 16;
/// The blocks of a control word wait longer, since whatever holds them will mostly take them in.
const HOT_EXPANSION: u32 = 64;
/// All code is thrown away when there is more than this, since most of it is then unreachable.
const MOST_BYTES: usize = 64 << 20;

impl Machine {
    #[inline]
    pub(super) fn may_compile(&mut self) -> bool {
        if self.variables.is_code_stale {
            self.variables.is_code_stale = false;
            self.discard_all_code();
        }
        self.settings.tier > Tier::Step && !self.settings.is_tracing
    }

    fn discard_all_code(&mut self) {
        self.code.flush();
        self.summaries = Summaries::default();
    }

    /// The compiled code that stands for `frame`, which enters or repeats `routine`; if it is hot.
    #[inline]
    fn hot_code(&mut self, routine: &Rc<Routine>, frame: fn(Rc<Routine>) -> Frame) -> Option<*const Encoded> {
        if !self.may_compile() || std::mem::take(&mut self.code.must_step) {
            return None;
        }
        if routine.entry.get().is_null() {
            if self.code.may_be_hoarding() {
                self.discard_all_code();
            }
            let deopts = routine.deopts.get();
            let threshold = match (self.settings.is_eager && deopts < 8, routine.code.is_empty()) {
                (true, _) => 0,
                (false, true) => HOT << (deopts / 4).min(16),
                (false, false) => HOT_EXPANSION << (deopts / 4).min(16),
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
            self.discard_all_code();
        }
        let units = compile(self, routine, frame);
        // A Block that they use as a value may have come too late for the first of them.
        if self.variables.is_code_stale {
            return;
        }
        for unit in units {
            self.list(Stage::Frames, |_| unit.frame_listing.clone());
            self.list(Stage::Bytecode, |machine| machine.bytecode_listing(&unit, Stage::Bytecode));
            self.list(Stage::Exits, |machine| machine.bytecode_listing(&unit, Stage::Exits));
            self.code.add(unit);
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
