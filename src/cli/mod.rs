//! The `listack` command.

mod completions;
mod options;
mod repl;
mod report;
mod run;
mod split;
mod system;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use options::Options;
use report::Status;

/// The tools. Each has a file here, with its arguments and a `run`.
#[derive(Subcommand)]
enum Tool {
    /// Print a shell's completion script
    Completions(completions::Arguments),
}

impl Tool {
    fn run(self) -> Status {
        match self {
            Self::Completions(arguments) => completions::run(&arguments),
        }
    }
}

/// Does what the arguments of the process ask.
pub fn command_line() -> ExitCode {
    let (ours, program) = split::split(std::env::args_os().collect());
    let options = Options { program, ..Options::parse_from(ours) };
    let status = match options.tool {
        Some(tool) => tool.run(),
        None => run::run(&options),
    };
    ExitCode::from(status.0)
}
