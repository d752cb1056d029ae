//! `listack fmt FILE…`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::report::{self, Status};
use super::system;
use crate::api::Language;
use crate::engine::host::is_closed;
use crate::source::{self, Diagnostic, MAX_SOURCE_BYTES, describe_io_error};
use crate::tools::format::format;

const EXAMPLES: &str = "\
Examples:
  listack fmt src/*.ls           rewrites the files that need it
  listack fmt --check src/*.ls   lists them, and gives status 1 if there are any
  listack fmt - < old.ls         prints the formatted text";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The files; `-` filters standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// Change nothing, and list the files that are not formatted
    #[arg(long)]
    check: bool,
}

pub fn run(arguments: &Arguments) -> Status {
    let statuses = arguments.files.iter().map(|file| {
        format_file(file, arguments.check).unwrap_or_else(|error| {
            report::show(&error);
            Status::of_unreadable(&error)
        })
    });
    statuses.max().unwrap_or(Status::SUCCESS)
}

fn format_file(file: &Path, only_checks: bool) -> Result<Status, Diagnostic> {
    let is_filter = file == "-";
    let name = if is_filter { "<stdin>".into() } else { file.to_string_lossy() };
    if let Some(language) = Language::of_path(file).filter(|language| *language != Language::Listack) {
        return Err(Diagnostic::error(format!(
            "cannot format {name}: it is {language}, and fmt is for Listack"
        )));
    }
    let original = if is_filter {
        source::read_bytes(&name, io::stdin(), MAX_SOURCE_BYTES)?
    } else {
        source::read_bytes(&name, source::open(file, MAX_SOURCE_BYTES)?, MAX_SOURCE_BYTES)?
    };
    let saved = source::read_from(&name, &original[..], MAX_SOURCE_BYTES)?;
    saved.warning.iter().for_each(report::show);
    let formatted = source::encode_like(&original, &format(&name, &saved.text)?)
        .ok_or_else(|| Diagnostic::error(format!("cannot format {name}: it is damaged UTF-16")))?;
    let written = match (formatted == original, only_checks) {
        (false, true) => return Ok(report::print(&format!("{name} is not formatted\n")).max(Status::FAILURE)),
        (_, false) if is_filter => {
            let mut stdout = system::stdout();
            stdout.write_all(&formatted).and_then(|()| stdout.flush())
        }
        (false, false) => {
            let _deferral = system::Deferral::begin();
            source::replace_file(file, &formatted)
        }
        (true, _) => Ok(()),
    };
    match written {
        Err(error) if !is_closed(&error) => {
            let target = if is_filter { "standard output" } else { &name };
            report::show(&Diagnostic::error(format!("cannot write {target}: {}", describe_io_error(&error))));
            Ok(Status::FAILURE)
        }
        _ => Ok(Status::SUCCESS),
    }
}
