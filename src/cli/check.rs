//! `listack check FILE…`

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use clap::Args;

use super::report::{self, Status};
use crate::api::Language;
use crate::cli::running::LanguageChoice;
use crate::source::{self, Diagnostic, MAX_SOURCE_BYTES, Origin, Severity};
use crate::tools::check::{self, Analysis, load_from_disk};

const EXAMPLES: &str = "\
Examples:
  listack check src/*.ls                       reports errors and warnings; only errors give status 1
  echo '1 + 2 * 3' | listack check --postfix - prints 1 2 .+ 3 .*";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The programs; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// Also print each Listack program in the order in which it will run
    #[arg(long)]
    postfix: bool,

    #[command(flatten)]
    language: LanguageChoice,
}

/// Shows each finding once, though several of the files may import the one that it is in.
#[derive(Default)]
struct Tally {
    shown: HashSet<(Option<String>, String)>,
    errors: usize,
    warnings: usize,
}

impl Tally {
    fn show(&mut self, finding: &Diagnostic) {
        if self.shown.insert((finding.span.as_ref().map(ToString::to_string), finding.message.clone())) {
            report::show(finding);
            match finding.severity {
                Severity::Error => self.errors += 1,
                Severity::Warning => self.warnings += 1,
            }
        }
    }

    /// `2 errors, 1 warning`, and a newline; nothing if there is none of either.
    fn summary(&self) -> String {
        let counts =
            [(self.errors, "error"), (self.warnings, "warning")].into_iter().filter(|(count, _)| *count > 0);
        let counts: Vec<_> = counts
            .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }))
            .collect();
        if counts.is_empty() { String::new() } else { counts.join(", ") + "\n" }
    }
}

pub fn run(arguments: &Arguments) -> Status {
    let mut tally = Tally::default();
    let worst = arguments.files.iter().map(|file| check_file(file, arguments, &mut tally)).max();
    let mut stderr = report::stderr();
    let _ = stderr.write_str(&tally.summary()).and_then(|()| stderr.flush());
    worst.unwrap_or(Status::SUCCESS).max(if tally.errors > 0 { Status::FAILURE } else { Status::SUCCESS })
}

fn check_file(file: &Path, arguments: &Arguments, tally: &mut Tally) -> Status {
    let language = arguments.language.of(file);
    if arguments.postfix && language != Language::Listack {
        return report::complain(format!("--postfix is for Listack, and {} is {language}", file.display()));
    }
    let loaded = if file == "-" {
        source::load_from(source::Source::STDIN, io::stdin(), Origin::Text, MAX_SOURCE_BYTES)
    } else {
        source::load(file, Origin::Main(file.to_owned()), MAX_SOURCE_BYTES)
    };
    let loaded = match loaded {
        Ok(loaded) => loaded,
        Err(error) => {
            tally.show(&error);
            return Status::of_unreadable(&error);
        }
    };
    let analysis = arguments.postfix.then(|| Analysis::of(&loaded.source, &load_from_disk).ok()).flatten();
    let (status, findings) = match analysis {
        Some(analysis) => (report::print(&analysis.postfix()), analysis.into_diagnostics()),
        None => (Status::SUCCESS, check::check(language, &loaded.source, &load_from_disk)),
    };
    loaded.warning.iter().chain(&findings).for_each(|finding| tally.show(finding));
    status
}
