//! Running a file, standard input or `-e`.

use std::io;
use std::path::Path;
use std::ptr;
use std::rc::Rc;
use std::sync::atomic::{AtomicPtr, Ordering};

use clap::CommandFactory;

use super::options::Options;
use super::report::Status;
use super::{repl, system};
use crate::api::ErrorKind;
use crate::api::session::{Ending, Session};
use crate::cli::session::{conclude, name_option, real_host};
use crate::engine::trace;
use crate::source::{Diagnostic, Origin, Source, suggest};
use crate::tools::outcome::{self, ShowStack};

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
    let showing = match options.code {
        _ if options.stack => ShowStack::Always,
        Some(_) => ShowStack::Nonempty,
        None => ShowStack::File,
    };
    outcome::run(session, source, showing, &name_option).1
}
