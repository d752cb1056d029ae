//! The `listack` command.

mod check;
mod completions;
mod fmt;
mod lsp;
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
    /// Find mistakes without running anything
    Check(check::Arguments),
    /// Indent and space Listack files in place
    Fmt(fmt::Arguments),
    /// Serve an editor as a language server, on standard input and output
    Lsp(lsp::Arguments),
    /// Print a shell's completion script
    Completions(completions::Arguments),
}

impl Tool {
    fn run(self) -> Status {
        match self {
            Self::Check(arguments) => check::run(&arguments),
            Self::Fmt(arguments) => fmt::run(&arguments),
            Self::Lsp(_) => lsp::run(),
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
