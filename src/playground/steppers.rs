//! The steppers of one program: the one that is shown, one that counts the steps, and spares that wait along the way.
//!
//! A machine cannot be copied, so going far back means running again. A spare that has been taken to an earlier
//! step while the page was idle leaves only a short way to run. Each stepper has its own files, the same seed and a
//! clock that only its own run moves, so all of them do the same.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use super::Browser;
use super::program::Program;
use crate::engine::host::{Clock, HostError, HostIo, SuppliedClock, Tape};
use crate::source::Diagnostic;
use crate::tools::debugger::{self, Goal, Stepper};
use crate::value::budget::Abort;
use crate::value::deadline::Polling;

/// How many moments a stepper remembers. Each takes far longer to make than a step does.
const HISTORY: u64 = 32;
/// The steps are counted no further than this, nor for longer.
const MOST_COUNTED: u64 = 1_000_000;
const LONGEST_COUNT: Duration = Duration::from_secs(5);
/// Nobody has asked for a step in the background, so a slow one is given up.
const LONGEST_IDLE_STEP: Duration = Duration::from_secs(1);
const MOST_SPARES: u64 = 12;
const FEWEST_STEPS_BETWEEN_SPARES: u64 = 5000;
/// A longer run gets its spares only after a first move, since the page starts sessions that nobody uses.
const MOST_STEPS_FOR_EARLY_SPARES: u64 = 200_000;
/// A run that takes more memory than this has no spares.
const MOST_BYTES_OF_SPARE: u64 = 8 << 20;
/// How far the clock goes on each time that it is read.
const TICK: Duration = Duration::from_millis(1);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    Counting,
    Exact,
    Capped,
}

pub struct Steppers {
    maker: Maker,
    pub shown: Stepper,
    counter: Option<Stepper>,
    time_counted: Duration,
    /// How many steps are known to be there.
    pub length: u64,
    pub count: Count,
    has_moved: bool,
    may_have_spares: bool,
    spares: Vec<Stepper>,
}

struct Maker {
    program: Rc<Program>,
    browser: Browser,
    seed: u64,
    started: Duration,
}

struct SteppedClock(Cell<Duration>);

impl SuppliedClock for SteppedClock {
    fn now(&self) -> Result<Duration, HostError> {
        Ok(self.0.replace(self.0.get().saturating_add(TICK)))
    }

    fn sleep(&self, duration: Duration) -> Result<Duration, HostError> {
        self.0.update(|now| now.saturating_add(duration));
        Ok(Duration::ZERO)
    }
}

impl Maker {
    fn stepper(&self) -> Result<Stepper, Diagnostic> {
        let (program, seed, started) = (self.program.clone(), self.seed, self.started);
        let (source, input) = (program.code.text.source.clone(), program.input());
        let new_session = move |mut host: HostIo| {
            (host.clock, host.seed) = (Clock::supplied(SteppedClock(started.into())), Some(seed));
            // There is no outside world to record.
            host.tape = Tape::default();
            let mut session = program.session(host);
            session.with(|machine| machine.limit_steps(program.limits.steps));
            session
        };
        Stepper::new(debugger::Program::new(source, Some(input), new_session), HISTORY)
    }

    /// Goes on with a move for about `slice`. It gives false if it had to end a step that took `longest_step`.
    fn work(&self, stepper: &mut Stepper, slice: Duration, longest_step: Duration) -> bool {
        let (browser, alarm) = (self.browser, stepper.alarm());
        let (start, is_in_time) = (browser.time(), Rc::new(Cell::new(true)));
        let has_passed = move |time| browser.time().saturating_sub(start) >= time;
        let noted = is_in_time.clone();
        let _polling = Polling::start(move || {
            if has_passed(slice.saturating_add(longest_step)) {
                noted.set(false);
                alarm.ring(Abort::Time);
            }
        });
        stepper.work(|| has_passed(slice));
        is_in_time.get()
    }
}

impl Steppers {
    pub fn new(program: Rc<Program>, browser: Browser) -> Result<Self, Diagnostic> {
        let maker = Maker { program, browser, seed: browser.seed(), started: browser.time() };
        let (shown, mut counter) = (maker.stepper()?, maker.stepper()?);
        counter.go(Goal::Step(MOST_COUNTED));
        Ok(Self {
            maker,
            shown,
            counter: Some(counter),
            time_counted: Duration::ZERO,
            length: 0,
            count: Count::Counting,
            has_moved: false,
            may_have_spares: true,
            spares: Vec::new(),
        })
    }

    /// Begins a move of the stepper that is shown, which is first exchanged for a spare if that is nearer.
    pub fn go(&mut self, goal: Goal) {
        if let Goal::Step(step) = goal
            && let Some(spare) = self.spares.iter_mut().min_by_key(|spare| spare.distance_to(step))
            && spare.distance_to(step) < self.shown.distance_to(step)
        {
            std::mem::swap(&mut spare.breakpoints, &mut self.shown.breakpoints);
            std::mem::swap(spare, &mut self.shown);
            spare.pause();
            // It may have used much memory on its way past the last step that was counted.
            self.spares.retain(|spare| spare.step() <= self.length);
        }
        self.has_moved = true;
        self.shown.go(goal);
    }

    pub fn work(&mut self, slice: Duration) {
        let longest_step = self.maker.program.limits.time.unwrap_or(Duration::MAX);
        self.maker.work(&mut self.shown, slice, longest_step);
    }

    /// Counts steps, and after that places the spares. It gives false once there is nothing left to do.
    pub fn work_ahead(&mut self, slice: Duration) -> bool {
        if let Some(counter) = self.counter.take() {
            self.count_on(counter, slice);
            return true;
        }
        let Some(index) = self.spare_on_its_way() else { return false };
        let spare = &mut self.spares[index];
        if !self.maker.work(spare, slice, LONGEST_IDLE_STEP) || spare.shown.ending.is_some() {
            (self.may_have_spares, self.spares) = (false, Vec::new());
        }
        true
    }

    fn count_on(&mut self, mut counter: Stepper, slice: Duration) {
        let start = self.maker.browser.time();
        let is_in_time = self.maker.work(&mut counter, slice, LONGEST_IDLE_STEP);
        self.time_counted += self.maker.browser.time().saturating_sub(start);
        self.length = counter.step();
        let bytes = self.maker.program.limits.memory.saturating_sub(counter.memory_left() as u64);
        self.may_have_spares &= is_in_time && bytes <= MOST_BYTES_OF_SPARE;
        if is_in_time && counter.shown.ending.is_some() {
            self.count = Count::Exact;
        } else if is_in_time && counter.is_moving() && self.time_counted < LONGEST_COUNT {
            self.counter = Some(counter);
        } else {
            self.count = Count::Capped;
        }
    }

    /// A spare that is moving, or that has now been sent to a post at which there is none.
    fn spare_on_its_way(&mut self) -> Option<usize> {
        if let Some(index) = self.spares.iter().position(Stepper::is_moving) {
            return Some(index);
        }
        if !self.may_have_spares || !self.has_moved && self.length > MOST_STEPS_FOR_EARLY_SPARES {
            return None;
        }
        let stride = (self.length / (MOST_SPARES + 1) + 1).max(FEWEST_STEPS_BETWEEN_SPARES);
        let posts = (1..).map(|index| index * stride).take_while(|&post| post < self.length);
        let posts: Vec<_> = posts.collect();
        let holder = |post: u64| self.spares.iter().position(|spare| spare.step() == post);
        let vacant = posts.iter().copied().filter(|&post| holder(post).is_none());
        let post = vacant.min_by_key(|post| post.abs_diff(self.shown.step()))?;
        let is_free = |&index: &usize| !posts.iter().any(|&post| holder(post) == Some(index));
        let index = (0..self.spares.len()).find(is_free).unwrap_or(self.spares.len());
        if index == self.spares.len() {
            self.spares.push(self.maker.stepper().ok()?);
        }
        self.spares[index].go(Goal::Step(post));
        Some(index)
    }
}
