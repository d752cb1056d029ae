//! The options of the command, and its help.

use std::ffi::OsString;

use clap::{Parser, Subcommand, ValueHint};

use crate::cli::running::Running;
use crate::cli::{check, completions, debug, doc, fmt, lsp, test};

const USAGE: &str = "\
listack [OPTIONS] FILE [ARGS]...     run a program; `-` reads it from standard input
       listack [OPTIONS] -e CODE [ARGS]...  run code, then print the stack
       listack [OPTIONS]                    start the REPL
       listack COMMAND ...";

const EXAMPLES: &str = "\
Examples:
  listack -e '1 + 2 * 3'                     prints 9
  listack report.ls data.json                runs a script with an argument
  listack --lang xy                          starts a REPL for XY
  listack --sandbox --timeout 2 unknown.sy   runs a program that you do not trust
  listack doc map                            explains a word

Exit status:
  0 success, 1 run-time error or findings, 2 wrong usage or unreadable source,
  3 limit reached, 130 interrupted";

/// Runs Listack, Stacky, FORAY and XY: four stack languages on one engine
#[derive(Parser)]
#[command(name = "listack", version, override_usage = USAGE, after_help = EXAMPLES)]
#[command(args_override_self = true, disable_help_subcommand = true)]
pub struct Options {
    #[command(subcommand)]
    pub tool: Option<Tool>,

    /// The program, and the arguments that go to it
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub program: Vec<OsString>,

    /// Run CODE, then print the stack if it is not empty
    #[arg(short = 'e', long = "eval", value_name = "CODE", allow_hyphen_values = true)]
    pub code: Option<String>,

    /// End by printing the stack
    #[arg(long)]
    pub stack: bool,

    /// Trace each step's stack and queue on standard error
    #[arg(long)]
    pub debug: bool,

    /// As --debug, with the variables and the chosen variant too
    #[arg(long)]
    pub verbose: bool,

    #[command(flatten)]
    pub running: Running,
}

/// The tools. Each has a file beside this one, with its arguments and a `run`.
#[derive(Subcommand)]
pub enum Tool {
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
