//! Frames that run many times, and so may be worth compiling: a definition, a loop, a control word with its blocks.

use std::cell::{Cell, RefCell};
use std::ptr;
use std::rc::Rc;

use super::code::convention::Convention;
use super::code::native::NativeCode;
use super::vm::Encoded;
use super::{End, Frame};
use crate::value::{Value, Word};

pub struct Routine {
    /// In the order in which they run.
    pub frames: Vec<Frame>,
    /// The code arguments that the frames were expanded from, if they were.
    pub(super) code: Vec<Value>,
    /// The word that they were given to.
    pub(super) site: Option<Word>,
    /// Runs in the step tier since it was last compiled.
    pub(super) heat: Cell<u32>,
    /// How many times it has been deoptimised.
    pub(super) deopts: Cell<u32>,
    /// Its preconditions are to be checked only where they are needed.
    pub(super) is_hoisting_off: Cell<bool>,
    /// How it is called, and the generation of the code cache in which that was found.
    pub(super) convention: RefCell<(Convention, u64)>,
    /// The start of its unit, or null. The code cache clears this before it lets go of the unit.
    pub(super) entry: Cell<*const Encoded>,
    pub(crate) native: Cell<Option<NativeCode>>,
}

impl Routine {
    pub fn new(frames: Vec<Frame>) -> Rc<Self> {
        Self::expanded(frames, Vec::new(), None)
    }

    pub(super) fn expanded(frames: Vec<Frame>, code: Vec<Value>, site: Option<Word>) -> Rc<Self> {
        let (heat, deopts, is_hoisting_off, convention, native) = Default::default();
        Rc::new(Self {
            frames,
            code,
            site,
            heat,
            deopts,
            is_hoisting_off,
            convention,
            entry: Cell::new(ptr::null()),
            native,
        })
    }

    pub(super) fn ends_word(&self) -> bool {
        matches!(self.frames.last(), Some(Frame::End(End::Word)))
    }
}
