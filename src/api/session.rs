//! A machine with its budget and its limits. The API, the tools and the command all run code through it.

use std::io::Read;
use std::mem::ManuallyDrop;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use super::limits::describe_size;
use super::timer::Timer;
use super::{ErrorKind, Language, Limits};
use crate::engine::host::{HostError, HostIo};
use crate::engine::{Flow, Machine, Reason, Stop, trace};
use crate::source::{self, Cause, Diagnostic, Loaded, MAX_SOURCE_BYTES, Origin, Source};
use crate::value;
use crate::value::budget::{self, Abort, Alarm, Budget, Weight};

/// How much an interpreter may grow over its runs before its caches are suspected.
const MOST_GROWTH: usize = 32 << 20;

/// How a run ended. Errors that it went on from are in the machine's log.
#[derive(Debug)]
pub enum Ending {
    Finished,
    /// The program is over, with this status. A REPL goes on.
    Halted(u8),
    /// The program is over, with this status, and so is a REPL.
    Quit(u8),
    /// Nobody reads standard output any more.
    OutputClosed,
    Failed(ErrorKind, Diagnostic),
}

pub struct Session {
    machine: ManuallyDrop<Box<Machine>>,
    budget: Budget,
    limits: Limits,
    timer: Option<Timer>,
    /// The most memory that has been left between runs, since the machine last forgot its caches.
    most_left: usize,
}

impl Session {
    pub fn new(language: Language, limits: Limits, host: HostIo) -> Self {
        let alarm = Arc::new(Alarm::default());
        let budget = Budget::new(limits.memory, alarm.clone());
        let timer = limits.time.map(|time| Timer::new(time, &alarm, &host.clock));
        let mut machine = {
            let _loan = budget.lend();
            Machine::new(language.front_end(), host, alarm)
        };
        machine.tracer = Some(trace::brief);
        #[cfg(feature = "jit")]
        machine.code.native.replace(Box::new(crate::jit::Cranelift::default()));
        Self { machine: ManuallyDrop::new(machine), budget, limits, timer, most_left: 0 }
    }

    #[inline]
    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    pub(super) fn budget(&self) -> &Budget {
        &self.budget
    }

    pub(super) fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Works on the machine with the budget lent. Values must be made and dropped in here.
    #[inline]
    pub fn with<T>(&mut self, work: impl FnOnce(&mut Machine) -> T) -> T {
        let _loan = self.budget.lend();
        work(&mut self.machine)
    }

    /// Loads a main file, whatever the sandbox says. A guessed encoding is warned of.
    pub fn load(&mut self, path: &Path) -> Result<Rc<Source>, Diagnostic> {
        let (origin, limit) = (Origin::Main(path.to_owned()), self.source_limit());
        let file = match self.machine.host.file_in_memory(path) {
            Some(content) => source::load_from(&path.to_string_lossy(), content, origin, limit),
            None => source::load(path, origin, limit),
        };
        file.map(|file| self.admit(file))
    }

    pub fn load_from(
        &mut self,
        name: &str,
        origin: Origin,
        stream: impl Read,
    ) -> Result<Rc<Source>, Diagnostic> {
        source::load_from(name, stream, origin, self.source_limit()).map(|text| self.admit(text))
    }

    fn admit(&mut self, Loaded { source, warning }: Loaded) -> Rc<Source> {
        if let Some(warning) = warning {
            let _ = self.with(|machine| machine.host.report(&warning));
        }
        source
    }

    fn source_limit(&self) -> usize {
        self.limits.memory.min(MAX_SOURCE_BYTES as u64) as usize
    }

    /// Reads a source and, unless that fails, runs it.
    pub fn run(&mut self, source: &Rc<Source>) -> Ending {
        let mut unreadable = None;
        let ending = self.limited(|machine| {
            let _text = Weight::new(source.text.len());
            machine.warn_of(source)?;
            match machine.language.read(&mut machine.reading, source) {
                Ok(program) => machine.run(program),
                Err(mistake) => {
                    // A reader that the alarm cut short has found no mistake.
                    machine.alarm.check()?;
                    unreadable = Some(mistake);
                    Ok(())
                }
            }
        });
        unreadable.map_or(ending, |mistake| Ending::unreadable(ErrorKind::Syntax, mistake))
    }

    /// Gives `work` the full allowance of steps and time, and flushes the output after it.
    pub fn limited(&mut self, work: impl FnOnce(&mut Machine) -> Flow) -> Ending {
        let _loan = self.budget.lend();
        self.limited_while_lent(work).map_or_else(|stop| self.ending_of(stop), |()| Ending::Finished)
    }

    /// As [`limited`](Self::limited), for a caller who has lent the budget.
    #[inline]
    pub(super) fn limited_while_lent(&mut self, work: impl FnOnce(&mut Machine) -> Flow) -> Flow {
        self.forget_if_grown();
        let machine = &mut **self.machine;
        machine.limit_steps(self.limits.steps);
        let running = self.timer.as_ref().map(Timer::start);
        machine.site = None;
        let flow = work(machine);
        machine.shrink();
        let flushed = machine.host.flush().map_err(Stop::from);
        drop(running);
        machine.alarm.silence();
        match &flow {
            Err(stop) if matches!(stop.reason(), Reason::Fault(_) | Reason::Abort(_)) => flow,
            _ => flushed.and(flow),
        }
    }

    #[inline]
    fn forget_if_grown(&mut self) {
        self.most_left = self.most_left.max(budget::left());
        if self.most_left - budget::left() > MOST_GROWTH.min(self.most_left / 8) {
            self.machine.forget();
            self.most_left = budget::left();
        }
    }

    /// For work that runs no program, by a caller who has lent the budget. It leaves an interrupt for the next run.
    #[inline(always)]
    pub(super) fn between_runs<T>(&mut self, work: impl FnOnce(&mut Machine) -> Flow<T>) -> Flow<T> {
        let flow = work(&mut self.machine);
        if self.machine.alarm.check() == Err(Abort::Memory) {
            self.machine.alarm.silence();
        }
        flow
    }

    /// For copies that leave the interpreter: as large as its own budget, however much of that is left.
    pub(super) fn spare_budget(&self) -> Budget {
        Budget::new(self.limits.memory, Arc::default())
    }

    pub fn ending_of(&mut self, stop: Stop) -> Ending {
        let _loan = self.budget.lend();
        match stop.into_reason() {
            Reason::Fault(fault) if fault.diagnostic.cause == Cause::Limit => {
                Ending::Failed(ErrorKind::SourceLimit, fault.diagnostic)
            }
            Reason::Fault(fault) => Ending::Failed(ErrorKind::Runtime, fault.diagnostic),
            Reason::Unfinished(_) => unreachable!("the step that ran a leaf finishes it"),
            Reason::Abort(abort) => self.aborted(abort),
            Reason::Halt { status } => Ending::Halted(status),
            Reason::Quit { status } => Ending::Quit(status),
            Reason::Output(HostError::Closed) => Ending::OutputClosed,
            Reason::Output(error) => Ending::Failed(ErrorKind::Output, Diagnostic::error(error.to_string())),
        }
    }

    fn aborted(&self, abort: Abort) -> Ending {
        let Limits { memory, steps, time } = self.limits;
        let reached = |limit: &str, amount: String| format!("the {limit} limit of {amount} was reached");
        let (kind, message) = match abort {
            Abort::Memory => (ErrorKind::MemoryLimit, reached("memory", describe_size(memory))),
            Abort::Steps => (ErrorKind::StepLimit, reached("step", format!("{} steps", steps.unwrap_or(0)))),
            Abort::Time => (
                ErrorKind::TimeLimit,
                reached("time", format!("{} s", time.unwrap_or_default().as_secs_f64())),
            ),
            Abort::Interrupt => (ErrorKind::Interrupted, "interrupted".into()),
        };
        let span = self.machine.culprit().and_then(|word| word.span()).cloned();
        Ending::Failed(kind, Diagnostic { span, ..Diagnostic::error(message) })
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _loan = self.budget.lend();
        // SAFETY: the machine is not used again.
        unsafe { ManuallyDrop::drop(&mut self.machine) };
        value::empty_free_lists();
    }
}

impl Ending {
    /// For a source that could not be loaded or read: of `kind`, unless it was too large or too deep.
    pub fn unreadable(kind: ErrorKind, diagnostic: Diagnostic) -> Self {
        Self::Failed(if diagnostic.cause == Cause::Limit { ErrorKind::SourceLimit } else { kind }, diagnostic)
    }
}
