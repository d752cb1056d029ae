//! A stepping session. Its worker gives it time in slices, and hears the page between them.

use std::rc::Rc;
use std::time::Duration;

use serde_json::{Value as Json, json};

use super::Browser;
use super::identity::Numbered;
use super::items::{bad_value, item};
use super::program::{Program, parse};
use super::steppers::{Count, Steppers};
use crate::source::Diagnostic;
use crate::tools::debugger::{Breakpoints, Goal, Halt, MOST_ROWS};

/// A program that is being stepped through.
pub struct Stepping {
    program: Rc<Program>,
    steppers: Steppers,
    /// The last moment that the page has been given.
    given: Numbered,
}

impl Stepping {
    /// Stands before the first item of a `Program`. If it cannot, the browser gets the report of why.
    pub fn start(program: &str, browser: Browser) -> Result<Option<Self>, String> {
        let program = Rc::new(Program::read(program)?);
        let steppers = Steppers::new(program.clone(), browser);
        let steppers = steppers.map_err(|error| (browser.report)(&report(&program, &error).to_string())).ok();
        Ok(steppers.map(|steppers| Self {
            given: Numbered::first(steppers.shown.shown.clone()),
            program,
            steppers,
        }))
    }

    /// Begins a move to a `Goal`, in place of any that is under way.
    pub fn go(&mut self, goal: &str) -> Result<(), String> {
        let (goal, step) = (parse(goal)?, self.steppers.shown.step());
        self.steppers.go(match goal["kind"].as_str().unwrap_or_default() {
            "step" => Goal::Step(step + 1),
            "back" => Goal::Step(step.saturating_sub(1)),
            "goto" => Goal::Step(goal["step"].as_f64().unwrap_or_default() as u64),
            "over" => Goal::Over,
            "continue" => Goal::BreakpointOrError,
            "breakpoint" => Goal::Breakpoint,
            "error" => Goal::Error,
            unknown => return Err(format!("there is no goal `{unknown}`")),
        });
        Ok(())
    }

    /// Goes on with the move. Once it has ended, this gives the `halt` of its `Arrival`.
    pub fn work(&mut self, milliseconds: u32) -> Option<&'static str> {
        self.steppers.work(Duration::from_millis(milliseconds.into()));
        (!self.steppers.shown.is_moving()).then_some(match self.steppers.shown.halt {
            Halt::Arrived => "arrived",
            Halt::Breakpoint => "breakpoint",
            Halt::Paused | Halt::Input(..) => "paused",
        })
    }

    /// Ends the move where it is.
    pub fn pause(&mut self) {
        self.steppers.shown.pause();
    }

    /// Does what makes later moves quick, and counts the steps. It gives false once there is nothing left to do.
    pub fn work_ahead(&mut self, milliseconds: u32) -> bool {
        self.steppers.work_ahead(Duration::from_millis(milliseconds.into()))
    }

    /// Replaces the breakpoints with these lines of the program.
    pub fn set_breakpoints(&mut self, lines: &[u32]) {
        let mut breakpoints = Breakpoints::default();
        for &line in lines.iter().filter(|&&line| line > 0) {
            breakpoints.add(&self.program.code.text.source.name, line as usize);
        }
        self.steppers.shown.breakpoints = breakpoints;
    }

    /// Gives a `Length`.
    pub fn length(&self) -> String {
        let state = match self.steppers.count {
            Count::Counting => "counting",
            Count::Exact => "exact",
            Count::Capped => "capped",
        };
        json!({ "steps": self.steppers.length, "state": state }).to_string()
    }

    /// Gives the `Moment` at which the stepper stands.
    pub fn moment(&mut self) -> String {
        self.given = self.given.followed_by(self.steppers.shown.shown.clone());
        let (text, moment) = (&self.program.code.text, &self.given.moment);
        let item = |(entry, id)| item(text, entry, id);
        let variables = moment
            .variables
            .iter()
            .map(|(name, value)| json!({ "name": name, "text": value.text, "bad": bad_value(text, value) }));
        let moved = self.given.queue().find(|(entry, _)| Some(entry.height) == moment.frames_behind_moved);
        let answer = json!({
            "step": moment.landmarks.step,
            "stack": self.given.stack().rev().map(item).collect::<Json>(),
            "stackUnlisted": moment.unlisted,
            "stackOutOfReach": moment.stack.len().saturating_sub(moment.depth),
            "queue": self.given.queue().map(item).collect::<Json>(),
            "queueHasMore": moment.queue.len() == MOST_ROWS,
            "current": moment.landmarks.place.as_ref().and_then(|place| text.range(place)),
            "moved": moved.map(|(_, id)| id),
            "variables": variables.collect::<Json>(),
            "output": *moment.output,
            "errors": moment.errors.iter().map(|error| report(&self.program, error)).collect::<Json>(),
            "errorCount": moment.error_count,
            "hasErred": moment.landmarks.has_erred,
            "ending": moment.ending,
        });
        answer.to_string()
    }
}

fn report(program: &Program, diagnostic: &Diagnostic) -> Json {
    program.code.text.report(diagnostic, &program.code.language.front_end().render(diagnostic, false))
}
