//! The `listack` command.

mod check;
mod completions;
mod debug;
mod doc;
mod fmt;
mod lsp;
mod options;
mod repl;
mod report;
mod run;
mod split;
mod system;
mod test;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use options::Options;
use report::Status;
pub use system::Counted;

/// The tools. Each has a file here, with its arguments and a `run`.
#[derive(Subcommand)]
enum Tool {
    /// Find mistakes without running anything
    Check(check::Arguments),
    /// Indent and space Listack files in place
    Fmt(fmt::Arguments),
    /// Explain a built-in word, or list them all
    Doc(doc::Arguments),
    /// Run the `test_…` words of `*_test.ls` files
    Test(test::Arguments),
    /// Step through a program, forwards and backwards, on the full screen
    Debug(debug::Arguments),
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
            Self::Doc(arguments) => doc::run(&arguments),
            Self::Test(arguments) => test::run(&arguments),
            Self::Debug(arguments) => debug::run(arguments),
            Self::Lsp(arguments) => lsp::run(&arguments),
            Self::Completions(arguments) => completions::run(&arguments),
        }
    }
}

/// Does what the arguments of the process ask.
pub fn command_line() -> ExitCode {
    system::prepare();
    let (ours, program) = split::split(std::env::args_os().collect());
    let options = Options { program, ..Options::parse_from(ours) };
    let status = match options.tool {
        Some(tool) => tool.run(),
        None => run::run(&options),
    };
    ExitCode::from(status.0)
}
