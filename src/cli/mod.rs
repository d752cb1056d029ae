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
mod running;
mod session;
mod split;
mod system;
mod test;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use options::{Options, Tool};
use report::Status;
pub use system::{ALLOCATOR, Allocator};

impl Tool {
    fn run(self) -> Status {
        match self {
            Self::Check(arguments) => check::run(&arguments),
            Self::Fmt(arguments) => fmt::run(&arguments),
            Self::Doc(arguments) => doc::run(&arguments),
            Self::Test(arguments) => test::run(&arguments),
            Self::Debug(arguments) => debug::run(arguments),
            Self::Lsp(arguments) => lsp::run(&arguments),
            Self::Completions(arguments) => completions::run(&arguments, Options::command()),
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
