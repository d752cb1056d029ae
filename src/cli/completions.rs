//! `listack completions SHELL`

use clap::{Args, Command};
use clap_complete::Shell;

use super::report::{self, Status};

const EXAMPLES: &str = "\
Examples:
  listack completions bash > ~/.local/share/bash-completion/completions/listack
  listack completions fish > ~/.config/fish/completions/listack.fish";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    shell: Shell,
}

pub fn run(arguments: &Arguments, mut command: Command) -> Status {
    // The generator panics if it cannot write, so it is not given standard output.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "listack", &mut script);
    report::print(&String::from_utf8_lossy(&script))
}
