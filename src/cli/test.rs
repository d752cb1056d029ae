//! `listack test [PATH…]`

use std::path::{Path, PathBuf};

use clap::Args;
use indexmap::IndexSet;

use super::report::{self, Status};
use super::system;
use crate::api::session::{Ending, Session};
use crate::api::{ErrorKind, Language};
use crate::cli::running::Running;
use crate::cli::session::conclude;
use crate::engine::host::HostIo;
use crate::source::Diagnostic;
use crate::tools::outcome::show_new_errors;
use crate::tools::test::{self, Outcome};

const EXAMPLES: &str = "\
A test is a word named `test_…`. It fails if it leaves an error in the log, as a false `assert` does.
Limits apply to each test.

Examples:
  listack test                          runs every *_test.ls in this folder and below
  listack test lib --filter parse       runs the tests in lib whose names hold `parse`";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files, and folders to search for *_test.ls
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// Run only the tests whose names hold TEXT
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,

    #[command(flatten)]
    running: Running,
}

#[derive(Default)]
struct Counts {
    passed: usize,
    failed: usize,
}

pub fn run(arguments: &Arguments) -> Status {
    if let Some(other) = arguments.running.language.lang.filter(|&language| language != Language::Listack) {
        return report::complain(format!("`listack test` is for Listack, not {other}"));
    }
    let mut files = IndexSet::new();
    for path in &arguments.paths {
        match test::find_files(path) {
            Ok(found) => files.extend(found),
            Err(error) => return report::complain(error.message),
        }
    }
    system::limit_memory(arguments.running.limits().memory, system::Overrun::Ends);
    let mut counts = Counts::default();
    let Some(worst) = files.iter().map(|file| run_file(file, arguments, &mut counts)).max() else {
        return report::complain("found no file named *_test.ls");
    };
    worst.max(report::print(&format!("\n{} passed, {} failed\n", counts.passed, counts.failed)))
}

fn run_file(file: &Path, arguments: &Arguments, counts: &mut Counts) -> Status {
    let session = &mut arguments.running.session(Language::Listack, HostIo::default());
    let source = session.load(file).map_err(|error| {
        let ending = Ending::unreadable(ErrorKind::File, error);
        Box::new(Outcome { has_logged: false, ending, output: String::new() })
    });
    let tests = match source.and_then(|source| test::prepare(session, &source)) {
        Ok(tests) => tests,
        Err(outcome) => {
            counts.failed += 1;
            return show_failure(session, &file.display().to_string(), *outcome);
        }
    };
    if tests.is_empty() {
        report::show(&Diagnostic::warning(format!("{} defines no word named `test_…`", file.display())));
    }
    let chosen =
        tests.iter().filter(|test| test.name.contains(arguments.filter.as_deref().unwrap_or_default()));
    let statuses = chosen.map(|test| {
        let (outcome, title) = (test.run(session), format!("{}  {}", file.display(), test.name));
        if outcome.is_success() {
            counts.passed += 1;
            report::print(&format!("ok    {title}\n"))
        } else {
            counts.failed += 1;
            show_failure(session, &title, outcome).min(Status::FAILURE)
        }
    });
    statuses.max().unwrap_or(Status::SUCCESS)
}

fn show_failure(
    session: &mut Session,
    title: &str,
    Outcome { has_logged, ending, output }: Outcome,
) -> Status {
    let output: String = output.lines().map(|line| format!("      | {line}\n")).collect();
    let _ = report::print(&format!("FAIL  {title}\n{output}"));
    let ending = match ending {
        Ending::Halted(status) | Ending::Quit(status) if !has_logged => session.with(|machine| {
            let span = machine.culprit().and_then(|word| word.span()).cloned();
            let error = Diagnostic::error(format!("the program was ended, with status {status}"));
            Ending::Failed(ErrorKind::Runtime, Diagnostic { span, ..error })
        }),
        ending => ending,
    };
    let captured = session.with(|machine| {
        let captured = std::mem::replace(&mut machine.host.stderr, report::stderr());
        show_new_errors(machine);
        captured
    });
    let status = conclude(session, &ending);
    session.with(|machine| machine.host.stderr = captured);
    status.max(Status::FAILURE)
}
