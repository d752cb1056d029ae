//! Moves forwards and backwards through a program.
//!
//! A machine cannot be copied or run in reverse. So the latest moments are remembered, and an earlier one is
//! reached by running the program again from its start, against a recording of the outside world.

use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use super::breakpoints::Breakpoints;
use super::moment::{Landmarks, Moment};
use super::run::{Interrupted, Program, Run};
use crate::engine::host::Typing;
use crate::source::Diagnostic;
use crate::value::budget::Alarm;

/// How many steps of a move are remembered when its length is not known, in case it is short.
const SHORT_MOVE: u64 = 100;
const STEPS_PER_LOOK_AT_CLOCK: u64 = 8;

/// Where a move ends, unless the program does first.
#[derive(Clone, Copy)]
pub enum Goal {
    Step(u64),
    /// The next item and all that it runs are done. If it is a word that moves, that includes the items it passes.
    Over,
    /// The queue has been down to so many frames.
    Frames(usize),
    Breakpoint,
    Error,
    #[cfg(feature = "playground")]
    BreakpointOrError,
}

/// Why the stepper stands where it does.
#[derive(Clone, Copy)]
pub enum Halt {
    Arrived,
    Breakpoint,
    Paused,
    /// The next step reads input that has yet to be typed. The move goes on to this goal once it has been.
    Input(Typing, Goal),
}

struct Move {
    goal: Goal,
    taken: u64,
    /// It is running the program again, to get back to its goal.
    is_replay: bool,
    on_arrival: Halt,
}

pub struct Stepper {
    program: Program,
    run: Run,
    /// Consecutive moments, the last of which is the run's; or none.
    history: VecDeque<Rc<Moment>>,
    most_remembered: u64,
    /// How many steps the stepper is behind the run, and so back in `history`.
    lag: usize,
    moving: Option<Move>,
    pub shown: Rc<Moment>,
    pub halt: Halt,
    pub breakpoints: Breakpoints,
}

impl Stepper {
    pub fn new(program: Program, most_remembered: u64) -> Result<Self, Diagnostic> {
        let mut run = Run::start(&program)?;
        let shown = Rc::new(run.moment());
        let (history, breakpoints) = ([shown.clone()].into(), Breakpoints::default());
        Ok(Self {
            program,
            run,
            history,
            most_remembered,
            lag: 0,
            moving: None,
            shown,
            halt: Halt::Arrived,
            breakpoints,
        })
    }

    pub fn alarm(&self) -> Arc<Alarm> {
        self.run.alarm()
    }

    pub fn is_moving(&self) -> bool {
        self.moving.is_some()
    }

    /// How far a replay has got, in percent.
    pub fn replayed(&self) -> Option<u64> {
        match self.moving {
            Some(Move { goal: Goal::Step(step), is_replay: true, .. }) => {
                Some(100 * self.step() / step.max(1))
            }
            _ => None,
        }
    }

    pub fn step(&self) -> u64 {
        self.run.landmarks.step - self.lag as u64
    }

    /// How many steps have to be run to get to this one.
    #[cfg(feature = "playground")]
    pub fn distance_to(&self, step: u64) -> u64 {
        match self.run.landmarks.step.checked_sub(step) {
            None => step - self.run.landmarks.step,
            Some(lag) if lag < self.history.len() as u64 => 0,
            Some(_) => step,
        }
    }

    /// The bytes that the run may still allocate.
    #[cfg(feature = "playground")]
    pub fn memory_left(&mut self) -> usize {
        self.run.session.with(|_| crate::value::budget::left())
    }

    /// The remembered moment that is so many steps before the run's.
    fn remembered(&self, lag: usize) -> Option<&Rc<Moment>> {
        self.history.iter().nth_back(lag)
    }

    fn landmarks(&self) -> &Landmarks {
        self.remembered(self.lag).map_or(&self.run.landmarks, |moment| &moment.landmarks)
    }

    /// Begins a move, which [`work`](Self::work) carries out.
    pub fn go(&mut self, goal: Goal) {
        match goal {
            Goal::Step(step) if step <= self.step() => {
                match usize::try_from(self.run.landmarks.step - step) {
                    Ok(lag) if lag < self.history.len() => {
                        self.lag = lag;
                        self.stop(Halt::Arrived);
                    }
                    _ => self.replay(step, Halt::Arrived),
                }
            }
            _ => self.moving = Some(Move { goal, taken: 0, is_replay: false, on_arrival: Halt::Arrived }),
        }
    }

    fn replay(&mut self, step: u64, on_arrival: Halt) {
        // What the old run has yet to write must not become the new one's output.
        self.run.flush();
        // A source that could be read once can be read again.
        let Ok(run) = Run::start(&self.program) else { return self.stop(Halt::Paused) };
        self.run = run;
        (self.history, self.lag) = ([Rc::new(self.run.moment())].into(), 0);
        self.moving = Some(Move { goal: Goal::Step(step), taken: 0, is_replay: true, on_arrival });
    }

    /// A step that was cut short has to be undone first, and that halts anyway.
    pub fn pause(&mut self) {
        if self.moving.as_ref().is_none_or(|moving| matches!(moving.on_arrival, Halt::Arrived)) {
            self.stop(Halt::Paused);
        }
    }

    fn stop(&mut self, halt: Halt) {
        (self.moving, self.halt) = (None, halt);
        self.show();
    }

    fn show(&mut self) {
        if self.history.is_empty() {
            self.history.push_back(Rc::new(self.run.moment()));
        }
        self.shown = self.history[self.history.len() - 1 - self.lag].clone();
    }

    /// Gives the program the input that it has halted for, and goes on.
    pub fn answer(&mut self, text: &str) {
        if let Halt::Input(_, goal) = std::mem::replace(&mut self.halt, Halt::Arrived) {
            self.program.console.supply(text);
            self.go(goal);
        }
    }

    /// Goes on with the move until it ends, or the time is up.
    pub fn work(&mut self, is_time_up: impl Fn() -> bool) {
        while let Some(mut moving) = self.moving.take() {
            if self.lag == 0 && self.run.has_ended() || matches!(moving.goal, Goal::Step(0)) {
                return self.stop(moving.on_arrival);
            }
            if let Err(Interrupted) = self.advance(&moving) {
                let wanted = self.program.console.wanted();
                return self.replay(
                    self.step(),
                    wanted.map_or(Halt::Paused, |typing| Halt::Input(typing, moving.goal)),
                );
            }
            moving.taken += 1;
            if let Some(halt) = self.halt_of(&mut moving) {
                return self.stop(halt);
            }
            let (is_late, is_replay) =
                (moving.taken.is_multiple_of(STEPS_PER_LOOK_AT_CLOCK) && is_time_up(), moving.is_replay);
            self.moving = Some(moving);
            if is_late {
                if !is_replay {
                    self.show();
                }
                return;
            }
        }
    }

    fn advance(&mut self, moving: &Move) -> Result<(), Interrupted> {
        if self.lag > 0 {
            self.lag -= 1;
            return Ok(());
        }
        self.run.advance()?;
        let is_worth_remembering = match moving.goal {
            Goal::Step(step) => step - self.step() < self.most_remembered,
            _ => moving.taken < SHORT_MOVE,
        };
        if !is_worth_remembering {
            self.history.clear();
            return Ok(());
        }
        if self.history.len() as u64 == self.most_remembered {
            self.history.pop_front();
        }
        self.history.push_back(Rc::new(self.run.moment()));
        Ok(())
    }

    /// Whether the move ends with the step that it has just taken.
    fn halt_of(&self, moving: &mut Move) -> Option<Halt> {
        if let Goal::Over = moving.goal {
            let moved = self.remembered(self.lag).and_then(|moment| moment.frames_behind_moved);
            moving.goal = Goal::Frames(moved.unwrap_or(self.shown.frames_behind));
        }
        let landmarks = self.landmarks();
        match moving.goal {
            Goal::Step(step) => (landmarks.step == step).then_some(moving.on_arrival),
            Goal::Error => landmarks.has_erred.then_some(moving.on_arrival),
            #[cfg(feature = "playground")]
            Goal::BreakpointOrError if landmarks.has_erred => Some(moving.on_arrival),
            Goal::Frames(frames) if landmarks.shortest_queue <= frames => Some(moving.on_arrival),
            _ => self.breakpoints.stop_at(landmarks).then_some(Halt::Breakpoint),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::api::session::Session;
    use crate::api::{Language, Limits};
    use crate::engine::host::Input;
    use crate::source::{Origin, Source};

    const HISTORY: u64 = 1000;

    fn look(stepper: &mut Stepper, goal: Goal) -> String {
        stepper.go(goal);
        while stepper.is_moving() {
            stepper.work(|| true);
        }
        let Moment { landmarks, stack, queue, output, error_count, .. } = &*stepper.shown;
        let entries = [stack, queue].map(|row| row.iter().map(ToString::to_string).collect::<Vec<_>>());
        format!("{:?}", (landmarks.step, entries, output, error_count))
    }

    #[test]
    fn every_moment_is_the_same_backwards_as_forwards() {
        let source =
            Source::new("", Origin::Text, "each_line: {print 0 200 times {+ (9 random_int 99)} / 0}");
        let pipe = Input::from_bytes("one\ntwo\n".into());
        let new_session = |host| Session::new(Language::Listack, Limits::default(), host);
        let stepper = &mut Stepper::new(Program::new(source, Some(pipe), new_session), HISTORY).unwrap();
        let mut moments = Vec::new();
        while stepper.shown.ending.is_none() {
            moments.push(look(stepper, Goal::Step(moments.len() as u64)));
        }
        assert!(moments.len() as u64 > 2 * HISTORY);
        assert_eq!((&*stepper.shown.output, stepper.shown.error_count), ("onetwo", 2));
        for (step, moment) in moments.iter().enumerate().rev() {
            assert_eq!(look(stepper, Goal::Step(step as u64)), *moment);
        }
        assert_eq!(look(stepper, Goal::Breakpoint), moments[moments.len() - 1]);
    }
}
