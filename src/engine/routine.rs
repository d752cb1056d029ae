//! Frames that run many times, and so may be worth compiling: a definition, a loop, a control word with its blocks.

use std::cell::Cell;
use std::rc::Rc;

use super::Frame;

pub struct Routine {
    /// In the order in which they run.
    pub frames: Vec<Frame>,
    pub(super) heat: Cell<u32>,
}

impl Routine {
    pub fn new(frames: Vec<Frame>) -> Rc<Self> {
        Rc::new(Self { frames, heat: Cell::new(0) })
    }
}
