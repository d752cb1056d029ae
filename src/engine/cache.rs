//! Decides when to run compiled code.

use std::rc::Rc;

use super::{Expander, Flow, Frame, Machine, Routine};
use crate::value::{Value, Word};

#[derive(Default)]
pub(crate) struct CodeCache {}

pub struct Unit {
    frames: Vec<Vec<Frame>>,
}

impl Unit {
    pub(super) fn frames_at(&self, at: u32) -> &[Frame] {
        &self.frames[at as usize]
    }
}

impl Machine {
    pub(super) fn enter(&mut self, routine: Rc<Routine>) -> Flow {
        self.spend(1)?;
        self.queue.push_all(routine.frames.iter().cloned());
        Ok(())
    }

    pub(super) fn repeat(&mut self, routine: Rc<Routine>) -> Flow {
        self.queue.push(Frame::Repeat(routine.clone()));
        self.enter(routine)
    }

    pub(super) fn resume(&mut self, unit: Rc<Unit>, at: u32) -> Flow {
        self.queue.push_all(unit.frames_at(at).iter().cloned());
        Ok(())
    }

    pub(super) fn unfold(&mut self, expander: Expander, word: &Word, code: Vec<Value>) -> Flow {
        let frames = expander(self, word, &code);
        self.queue.push_all(frames);
        Ok(())
    }
}
