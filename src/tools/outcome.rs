//! What is said when a program ends: its errors, its stack and its status.

use std::fmt;
use std::rc::Rc;

use indexmap::IndexMap;

use crate::api::ErrorKind;
use crate::api::session::{Ending, Session};
use crate::engine::host::{HostError, HostIo};
use crate::engine::{self, Flow, Machine};
use crate::source::{Cause, Diagnostic, Source};

/// How many different logged errors are shown in full.
const MOST_REPORTS: usize = 100;

/// How the process ends. The worse of two is the greater.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[must_use]
pub struct Status(pub u8);

impl Status {
    pub const SUCCESS: Self = Self(0);
    /// A run-time error, or the findings of a tool.
    pub const FAILURE: Self = Self(1);
    /// Wrong usage, an unreadable file, a syntax error.
    pub const BAD_INPUT: Self = Self(2);
    pub const LIMIT: Self = Self(3);
    /// The terminal has gone away.
    pub const HUNG_UP: Self = Self(129);
    pub const INTERRUPTED: Self = Self(130);

    /// For a file that could not be loaded or read as code.
    pub fn of_unreadable(diagnostic: &Diagnostic) -> Self {
        if diagnostic.cause == Cause::Limit { Self::LIMIT } else { Self::BAD_INPUT }
    }
}

/// When a run ends by printing its stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ShowStack {
    /// Only in a language that always does.
    File,
    /// Also if there is something on it, as with `-e`.
    Nonempty,
    Always,
}

/// Puts the failure that ended a run in the caller's terms, such as the option that sets a limit.
pub type Reword<'a> = &'a dyn Fn(ErrorKind, Diagnostic) -> Diagnostic;

/// Runs a program, and reports how that went.
pub fn run(
    session: &mut Session,
    source: &Rc<Source>,
    showing: ShowStack,
    reword: Reword,
) -> (Ending, Status) {
    let ending = session.run(source);
    if matches!(ending, Ending::OutputClosed) {
        return (ending, Status::SUCCESS);
    }
    let logged = session.with(report_log);
    let status = conclude(session, &ending, reword);

    let machine = session.machine();
    let shows_stack = match ending {
        Ending::Failed(ErrorKind::Runtime, _) => showing == ShowStack::Always && machine.settings.is_strict,
        Ending::Failed(..) => false,
        _ if showing == ShowStack::Always || machine.language.always_shows_stack() => true,
        _ => showing == ShowStack::Nonempty && machine.stack.depth() > 0,
    };
    if shows_stack && let shown @ Ending::Failed(..) = session.limited(show_stack) {
        let status = conclude(session, &shown, reword);
        return (shown, status);
    }
    (ending, if logged > 0 && status == Status::SUCCESS { Status::FAILURE } else { status })
}

/// Reports a failure, and gives the status of any ending.
pub fn conclude(session: &mut Session, ending: &Ending, reword: Reword) -> Status {
    let (kind, diagnostic) = match ending {
        Ending::Finished | Ending::OutputClosed => return Status::SUCCESS,
        Ending::Halted(status) | Ending::Quit(status) => return Status(*status),
        Ending::Failed(kind, diagnostic) => (*kind, reword(*kind, diagnostic.clone())),
    };
    session.with(|machine| {
        let host = &mut machine.host;
        // The terminal has shown `^C`.
        if kind == ErrorKind::Interrupted && host.stdout.at_line_start() && host.stderr.is_terminal() {
            let _ = host.write_err("\n");
        }
        complain(machine.language, host, &diagnostic);
    });
    match kind {
        ErrorKind::Runtime | ErrorKind::Output => Status::FAILURE,
        ErrorKind::Exit(status) => Status(status),
        ErrorKind::Syntax | ErrorKind::File | ErrorKind::Usage => Status::BAD_INPUT,
        ErrorKind::MemoryLimit | ErrorKind::StepLimit | ErrorKind::TimeLimit | ErrorKind::SourceLimit => {
            Status::LIMIT
        }
        ErrorKind::Interrupted => Status::INTERRUPTED,
    }
}

/// Shows a diagnostic in the manner of the language.
fn complain(language: &dyn engine::FrontEnd, host: &mut HostIo, diagnostic: &Diagnostic) {
    if host.stdout.is_terminal() && host.stderr.is_terminal() {
        let _ = host.fresh_line();
    }
    let _ = host.report_as(diagnostic, language.render(diagnostic, host.stderr.colour()));
}

/// Shows the errors left in the log, then their total, which it gives.
fn report_log(machine: &mut Machine) -> u64 {
    let (total, shown) = (machine.log.count(), show_new_errors(machine));
    if total > 0 {
        let plural = if total == 1 { "" } else { "s" };
        let unshown =
            if shown < total { format!(", {} of them not shown", total - shown) } else { String::new() };
        let _ = machine.host.write_err(&format!("{total} error{plural}{unshown}\n"));
    }
    total
}

/// Shows each different error that has been logged since the last call, with how often it came.
/// Gives how many errors that accounts for.
pub fn show_new_errors(machine: &mut Machine) -> u64 {
    let mut different = IndexMap::new();
    for error in machine.log.unseen() {
        let place = error.span.as_ref().map(ToString::to_string);
        different.entry((place, &error.message)).or_insert((error, 0)).1 += 1;
    }
    let show = |(error, times): (&Diagnostic, u64)| {
        let mut error = error.clone();
        error.notes.extend((times > 1).then(|| format!("this happened {times} times")));
        complain(machine.language, &mut machine.host, &error);
        times
    };
    different.into_values().take(MOST_REPORTS).map(show).sum()
}

/// Prints the whole stack on a line of its own.
pub fn show_stack(machine: &mut Machine) -> Flow {
    /// Keeps the reason, which a printer cannot pass on.
    struct Printing<'a>(&'a mut HostIo, Result<(), HostError>);

    impl fmt::Write for Printing<'_> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.1 = self.0.write_str(text);
            self.1.as_ref().copied().map_err(|_| fmt::Error)
        }
    }

    machine.host.fresh_line()?;
    let mut out = Printing(&mut machine.host, Ok(()));
    if machine.language.write_stack(&mut out, machine.stack.items()).is_err() {
        out.1?;
        machine.alarm.check()?;
    }
    Ok(machine.host.write_str("\n")?)
}
