//! Running a file, standard input or `-e`, and saying how it ended.

use std::ffi::OsString;
use std::fmt;
use std::io;
use std::path::Path;
use std::ptr;
use std::rc::Rc;
use std::sync::atomic::{AtomicPtr, Ordering};

use clap::CommandFactory;
use indexmap::IndexMap;

use super::options::{Options, Running};
use super::report::{self, Status};
use super::{repl, system};
use crate::api::session::{Ending, Session};
use crate::api::{ErrorKind, Language, Limits};
use crate::engine::host::{Host, HostError, text_of_name};
use crate::engine::{self, Flow, Machine, Tier, trace};
use crate::source::{Diagnostic, Origin, Source, suggest};

/// The memory limit when none is given, unless the machine has less than four times as much.
const DEFAULT_MEMORY: u64 = 2 << 30;
/// How many different logged errors are shown in full.
const MOST_REPORTS: usize = 100;

impl Running {
    pub fn limits(&self) -> Limits {
        let default =
            || system::machine_memory().map_or(DEFAULT_MEMORY, |all| DEFAULT_MEMORY.min(all >> 22 << 20));
        Limits { memory: self.max_memory.unwrap_or_else(default), steps: self.max_steps, time: self.timeout }
    }

    /// A session that obeys these options. `host` brings the streams and the arguments.
    pub fn session(&self, language: Language, mut host: Host) -> Session {
        host.sandboxed = self.sandbox;
        let mut session = Session::new(language, self.limits(), host);
        session.with(|machine| {
            machine.settings.tier = self.engine.unwrap_or(Tier::Native);
            machine.settings.is_eager = self.eager;
            machine.settings.is_listing = self.list_bytecode;
            machine.settings.is_strict = self.strict;
        });
        session
    }
}

/// A host with the streams of the process.
pub fn real_host(args: &[OsString]) -> Host {
    let mut host = Host::default();
    (host.stdin, host.stdout, host.stderr) = (system::stdin(), report::stdout(), report::stderr());
    host.args = args.iter().map(|argument| text_of_name(argument)).collect();
    host
}

pub fn run(options: &Options) -> Status {
    let (file, args) = match options.program.split_first() {
        Some((file, args)) if options.code.is_none() => (Some(Path::new(file)), args),
        _ => (None, &options.program[..]),
    };
    let language = options.running.language.of(file.unwrap_or(Path::new("")));
    let mut session = options.running.session(language, real_host(args));
    session.with(|machine| {
        machine.settings.is_tracing = options.debug || options.verbose;
        if options.verbose {
            machine.tracer = Some(trace::verbose);
        }
    });
    system::ring_on_signals(session.machine().alarm.clone());
    system::rescue_at_end(session.machine().host.stdout.rescue());
    let memory = options.running.limits().memory;
    let status = match (&options.code, file) {
        (None, None) => repl::run(&mut session, memory),
        (code, file) => {
            session.with(|machine| machine.settings.is_last_run = true);
            system::limit_memory(memory, system::Overrun::Ends);
            let _backstop = options.running.timeout.map(system::Backstop::arm);
            let source = match file {
                Some(file) => load(&mut session, file),
                None => Ok(Source::new("-e", Origin::Text, code.clone().unwrap_or_default())),
            };
            match source {
                Ok(source) => run_program(&mut session, &source, options),
                Err(error) => conclude(&mut session, &Ending::unreadable(ErrorKind::File, error)),
            }
        }
    };
    // All output has been flushed, and the system frees the memory sooner than dropping would. A leak checker can
    // still reach it, and so reports only real leaks.
    static KEPT: AtomicPtr<Session> = AtomicPtr::new(ptr::null_mut());
    std::hint::black_box(&KEPT).store(Box::into_raw(Box::new(session)), Ordering::Relaxed);
    status
}

fn load(session: &mut Session, file: &Path) -> Result<Rc<Source>, Diagnostic> {
    if file == "-" {
        return session.load_from(Source::STDIN, Origin::Text, io::stdin());
    }
    session.load(file).map_err(|mut error| {
        if let Some(meant) = file.to_str().filter(|_| !file.exists()).and_then(command_like) {
            error.message += &format!("; did you mean `listack {meant}`?");
        }
        error
    })
}

/// The tool, or `--help`, that a bare name may have been meant for.
fn command_like(name: &str) -> Option<String> {
    if name == "help" {
        return Some("--help".into());
    }
    let command = Options::command();
    let tools = command.get_subcommands().map(clap::Command::get_name);
    suggest(name, tools).filter(|_| !name.contains(['.', '/'])).map(String::from)
}

fn run_program(session: &mut Session, source: &Rc<Source>, options: &Options) -> Status {
    let _deferral = system::Deferral::begin();
    let ending = session.run(source);
    if matches!(ending, Ending::OutputClosed) {
        return Status::SUCCESS;
    }
    let logged = session.with(report_log);
    let status = conclude(session, &ending);

    let machine = session.machine();
    let shows_stack = match ending {
        Ending::Failed(ErrorKind::Runtime, _) => options.stack && options.running.strict,
        Ending::Failed(..) => false,
        _ if options.stack || machine.language.always_shows_stack() => true,
        _ => options.code.is_some() && machine.stack.depth() > 0,
    };
    if shows_stack && let shown @ Ending::Failed(..) = session.limited(show_stack) {
        return conclude(session, &shown);
    }
    if logged > 0 && status == Status::SUCCESS { Status::FAILURE } else { status }
}

/// Reports a failure, and gives the status of any ending.
pub fn conclude(session: &mut Session, ending: &Ending) -> Status {
    let (kind, diagnostic) = match ending {
        Ending::Finished | Ending::OutputClosed => return Status::SUCCESS,
        Ending::Halted(status) | Ending::Quit(status) => return Status(*status),
        Ending::Failed(kind, diagnostic) => (*kind, diagnostic.clone()),
    };
    let set_by = |option: &str| diagnostic.clone().note(format!("`{option}` sets this limit"));
    let (status, diagnostic) = match kind {
        ErrorKind::Runtime | ErrorKind::Output => (Status::FAILURE, diagnostic),
        ErrorKind::Exit(status) => (Status(status), diagnostic),
        ErrorKind::Syntax | ErrorKind::File | ErrorKind::Usage => (Status::BAD_INPUT, diagnostic),
        ErrorKind::MemoryLimit => (Status::LIMIT, set_by("--max-memory")),
        ErrorKind::StepLimit => (Status::LIMIT, set_by("--max-steps")),
        ErrorKind::TimeLimit => (Status::LIMIT, set_by("--timeout")),
        ErrorKind::SourceLimit => (Status::LIMIT, diagnostic),
        ErrorKind::Interrupted => (Status::INTERRUPTED, diagnostic),
    };
    session.with(|machine| {
        let host = &mut machine.host;
        // The terminal has shown `^C`.
        if kind == ErrorKind::Interrupted && host.stdout.at_line_start() && host.stderr.is_terminal() {
            let _ = host.write_err("\n");
        }
        complain(machine.language, host, &diagnostic);
    });
    status
}

/// Shows a diagnostic in the manner of the language.
fn complain(language: &dyn engine::Language, host: &mut Host, diagnostic: &Diagnostic) {
    if host.stdout.is_terminal() && host.stderr.is_terminal() {
        let _ = host.fresh_line();
    }
    let _ = host.write_err(&(language.render(diagnostic, host.stderr.colour()) + "\n"));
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
    struct Printing<'a>(&'a mut Host, Result<(), HostError>);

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
