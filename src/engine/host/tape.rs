//! What the outside world answered one run, so that a second run of the program can go exactly the same way.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::HostError;
use crate::value::budget;

/// What an answer costs besides its content, roughly.
const BYTES_PER_ANSWER: usize = 64;

/// The default is no tape: everything really happens, and nothing is kept.
#[derive(Clone, Default)]
pub struct Tape(Option<Rc<Reel>>);

#[derive(Default)]
struct Reel {
    answers: RefCell<Vec<Box<dyn Any>>>,
    played: Cell<usize>,
}

impl Tape {
    pub fn blank() -> Self {
        Self(Some(Rc::default()))
    }

    /// Prepares for a new run, which gets the recorded answers and records those that come after them.
    pub fn rewind(&self) {
        self.0.iter().for_each(|reel| reel.played.set(0));
    }

    /// Gives the next recorded answer, and only if there is none does what is asked.
    ///
    /// Every run is charged for what it has played, so a tape is bounded by the memory limit. An answer must
    /// hold nothing that charges a budget itself.
    #[inline]
    pub fn play<T: Clone + 'static>(
        &self,
        bytes_of: impl FnOnce(&T) -> usize,
        act: impl FnOnce() -> Result<T, HostError>,
    ) -> Result<T, HostError> {
        let Some(reel) = &self.0 else { return act() };
        let recorded =
            reel.answers.borrow().get(reel.played.get()).map(|answer| answer.downcast_ref().cloned());
        let answer: Result<T, HostError> = match recorded {
            Some(answer) => {
                answer.ok_or_else(|| HostError::failed("the run has strayed from its recording"))?
            }
            None => match act() {
                // The run was cut short, and the next will ask again.
                Err(abort @ HostError::Abort(_)) => return Err(abort),
                answer => {
                    reel.answers.borrow_mut().push(Box::new(answer.clone()));
                    answer
                }
            },
        };
        reel.played.update(|played| played + 1);
        budget::charge(BYTES_PER_ANSWER + answer.as_ref().map_or(0, bytes_of));
        answer
    }

    /// As [`play`](Self::play), for a small fact that is always to be had.
    pub fn observe<T: Copy + Default + 'static>(&self, look: impl FnOnce() -> T) -> T {
        self.play(|_| 0, || Ok(look())).unwrap_or_default()
    }
}
