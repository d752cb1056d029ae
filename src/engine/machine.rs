//! The state of an interpreter.

use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;

use super::code::cache::CodeCache;
use super::compile::Summaries;
use super::feedback::assumptions::Assuming;
use super::feedback::escapes::Escapes;
use super::host::HostIo;
use super::state::origins::Origins;
use super::{Candidate, ErrorLog, Flow, Frame, FrontEnd, Queue, Routine, Stack, Variables};
use crate::source::{Origin, Source};
use crate::value::budget::{Abort, Alarm};
use crate::value::{List, Reading, Word};

/// The highest tier that may be used.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    Step,
    Vm,
    Native,
}

/// A form that hot code takes on its way to the processor.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Frames,
    Bytecode,
    /// The bytecode, with each instruction's side exit.
    Exits,
    /// Cranelift's intermediate representation.
    Ir,
    Assembly,
}

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    pub tier: Tier,
    /// Compile everything when it first runs.
    pub is_eager: bool,
    /// Write this form of each unit to standard error when it is made.
    pub listing: Option<Stage>,
    /// Stop at an error that would otherwise be logged.
    pub is_strict: bool,
    /// Tell the [`Tracer`] of every step. Nothing is compiled meanwhile.
    pub is_tracing: bool,
    /// A person is typing the program.
    pub is_interactive: bool,
    /// Nothing will look at the variables once the run has ended, however it ends, nor at the stack if a limit
    /// ends it. Compiled code may then take a value out of a variable long before the next is stored there.
    pub is_last_run: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            tier: Tier::Native,
            is_eager: false,
            listing: None,
            is_strict: false,
            is_tracing: false,
            is_interactive: false,
            is_last_run: false,
        }
    }
}

/// What the step tier is about to do.
pub enum Event<'a> {
    /// Take the item at the front of the queue.
    Item,
    /// Run this variant of [`Machine::site`].
    Variant(&'a Candidate),
}

pub type Tracer = fn(&mut Machine, Event) -> Flow;

/// Whoever works with a machine, or drops it, lends its [`Budget`](crate::value::budget::Budget) first.
#[repr(C)]
pub struct Machine {
    pub stack: Stack,
    /// The state of running loops, and what words such as `dip` have set aside.
    pub aside: Stack,
    pub variables: Variables,
    /// How many more steps may be taken. Compiled code counts calls and rounds, a few hundred at a time.
    pub(crate) steps_left: i64,
    /// Each safepoint may have counted toward its first batch in earlier runs, for which this run is not to pay.
    free_batches: usize,
    pub alarm: Arc<Alarm>,
    pub queue: Queue,
    pub log: ErrorLog,
    pub origins: Origins,
    pub host: HostIo,
    pub reading: Reading,
    pub settings: Settings,
    pub tracer: Option<Tracer>,
    pub language: &'static dyn FrontEnd,
    /// The word that the step tier ran last, or that has failed. Compiled code does not keep it up to date.
    pub site: Option<Word>,
    /// Words with the first so many symbols are *marks*; see [`Machine::assume_mark`].
    pub marks: usize,
    pub(crate) code: CodeCache,
    pub(super) summaries: Summaries,
    pub(super) assuming: Option<Assuming>,
    pub(super) escapes: Escapes,
    state: Box<dyn Any>,
}

impl Machine {
    pub fn new(language: &'static dyn FrontEnd, host: HostIo, alarm: Arc<Alarm>) -> Box<Self> {
        let mut machine = Box::new(Self {
            stack: Stack::default(),
            aside: Stack::default(),
            variables: Variables::default(),
            steps_left: i64::MAX,
            free_batches: 0,
            alarm,
            queue: Queue::default(),
            log: ErrorLog::default(),
            origins: Origins::default(),
            host,
            reading: Reading::default(),
            settings: Settings::default(),
            tracer: None,
            language,
            site: None,
            marks: 0,
            code: CodeCache::default(),
            summaries: Summaries::default(),
            assuming: None,
            escapes: Escapes::default(),
            state: Box::new(()),
        });
        machine.state = language.start(&mut machine);
        machine
    }

    /// What the machine's own language keeps here.
    #[inline]
    pub fn state<T: Any>(&self) -> &T {
        self.state.downcast_ref().expect("a language asks only for its own state")
    }

    #[inline]
    pub fn state_mut<T: Any>(&mut self) -> &mut T {
        self.state_and_reading().0
    }

    /// The language's state, and with it what reading needs.
    #[inline]
    pub fn state_and_reading<T: Any>(&mut self) -> (&mut T, &mut Reading) {
        (self.state.downcast_mut().expect("a language asks only for its own state"), &mut self.reading)
    }

    /// Allows so many steps from now on, or any number.
    #[inline]
    pub fn limit_steps(&mut self, steps: Option<u64>) {
        self.free_batches = self.code.safepoints;
        let was_limited = self.counts_steps();
        self.steps_left = steps.and_then(|steps| steps.try_into().ok()).unwrap_or(i64::MAX);
        if self.counts_steps() && !was_limited {
            self.variables.note_change_of_all();
        }
    }

    /// Native code counts its steps only if so.
    pub(crate) fn counts_steps(&self) -> bool {
        self.steps_left < i64::MAX / 2
    }

    /// Counts steps, and fails if a limit is reached or the run is interrupted.
    #[inline]
    pub(crate) fn spend(&mut self, steps: u32) -> Result<(), Abort> {
        if steps > 1 && self.free_batches > 0 {
            self.free_batches -= 1;
        } else {
            self.steps_left -= i64::from(steps);
        }
        if self.steps_left < 0 { Err(Abort::Steps) } else { self.alarm.check() }
    }

    /// Shows the language's warning about a source, if it has one.
    pub fn warn_of(&mut self, source: &Rc<Source>) -> Flow {
        let Some(warning) = self.language.warning(source) else { return Ok(()) };
        let report = self.language.render(&warning, self.host.stderr.colour());
        Ok(self.host.report_as(&warning, report)?)
    }

    /// Runs a program to its end. Errors that it went on from are in the log.
    pub fn run(&mut self, program: List) -> Flow {
        self.queue.push(Frame::items(program));
        self.run_rest(Ok(()))
    }

    /// As [`run`](Self::run). A routine that is run again and again gets compiled, as a definition does.
    pub fn run_routine(&mut self, routine: Rc<Routine>) -> Flow {
        self.let_loose_blocks_escape();
        let flow = self.enter(routine).or_else(|stop| self.recover(stop));
        self.run_rest(flow)
    }

    #[inline]
    fn run_rest(&mut self, mut flow: Flow) -> Flow {
        while flow.is_ok() && !self.queue.is_empty() {
            flow = self.step();
        }
        self.finish();
        flow.and_then(|()| Ok(self.alarm.check()?))
    }

    /// Abandons whatever is still to run, and closes its scopes. The stack stays.
    pub fn finish(&mut self) {
        self.queue.clear();
        self.language.finish(self);
        if self.settings.is_interactive {
            self.origins.forget_warnings();
        }
        while self.variables.depth() > 0 {
            self.variables.close_scope();
        }
        if self.aside.height() > 0 {
            self.aside.discard(usize::MAX);
        }
    }

    /// Between runs: gives back the room that a deep stack or a deep recursion has left unused.
    #[inline]
    pub fn shrink(&mut self) {
        self.stack.shrink();
        self.aside.shrink();
        self.variables.shrink();
    }

    /// Between runs: drops all that is kept only for speed, since it keeps the code of earlier runs alive.
    pub fn forget(&mut self) {
        self.code.flush();
        self.language.forget(self);
    }

    /// The word to blame for what has just happened: [`site`](Self::site), or its caller if that is the language's own.
    pub fn culprit(&self) -> Option<&Word> {
        let is_users = |word: &&Word| word.span().is_some_and(|span| span.source.origin != Origin::System);
        self.site.as_ref().filter(is_users).or_else(|| {
            let mut near = self.queue.iter().take(200);
            near.find_map(
                |frame| if let Frame::Within(word) = frame { Some(word).filter(is_users) } else { None },
            )
        })
    }
}
