//! `listack debug FILE`

mod terminal;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::report::{self, Status};
use super::system;
use crate::api::ErrorKind;
use crate::api::session::Ending;
use crate::cli::running::{LanguageChoice, Running, parse_size};
use crate::cli::session::{conclude, real_host};
use crate::engine::host::text_of_name;
use crate::source::describe_io_error;
use crate::tools::debugger::{Debugger, Program};
use terminal::Screen;

const EXAMPLES: &str = "\
Examples:
  listack debug primes.ls                 starts before the first item; the keys are on the screen
  listack debug -b 12 report.ls a.json    has a breakpoint on line 12, and gives the program an argument
  listack debug count.ls < book.txt       gives the program its input";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The program, and the arguments that go to it
    #[arg(value_name = "FILE", required = true, trailing_var_arg = true, value_hint = ValueHint::FilePath)]
    program: Vec<PathBuf>,

    /// Set a breakpoint, in the program or in a file that it imports
    #[arg(short, long = "break", value_name = "[FILE:]LINE", value_parser = parse_breakpoint)]
    breakpoints: Vec<(Option<String>, usize)>,

    #[command(flatten)]
    language: LanguageChoice,

    /// Listack: end at the first logged error
    #[arg(long)]
    strict: bool,

    /// End at SIZE of memory, as 64M or 2G
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_memory: Option<u64>,

    /// No files, imports or environment
    #[arg(long)]
    sandbox: bool,
}

fn parse_breakpoint(text: &str) -> Result<(Option<String>, usize), &'static str> {
    let (file, line) = text.rsplit_once(':').map_or((None, text), |(file, line)| (Some(file.into()), line));
    let line = line.parse().ok().filter(|&line| line > 0);
    line.map(|line| (file, line)).ok_or("expected a line, such as 12 or tools.ls:12")
}

pub fn run(arguments: Arguments) -> Status {
    let mut debugger = match prepare(arguments) {
        Ok(debugger) => debugger,
        Err(status) => return status,
    };
    if !io::stdout().is_terminal() {
        return report::complain("the debugger needs a terminal; `listack --debug FILE` traces without one");
    }
    let _deferral = system::Deferral::begin();
    let ended = Screen::open().and_then(|mut screen| screen.show(&mut debugger));
    ended.unwrap_or_else(|error| {
        if !io::stdout().is_terminal() {
            return Status::HUNG_UP;
        }
        report::complain(format!("cannot use the terminal: {}", describe_io_error(&error)))
    })
}

fn prepare(arguments: Arguments) -> Result<Debugger, Status> {
    let Arguments { program, breakpoints, language, strict, max_memory, sandbox } = arguments;
    let file: &Path = &program[0];
    let args: Vec<_> = program[1..].iter().map(|argument| text_of_name(argument.as_os_str())).collect();
    let running = Running {
        list: None,
        language,
        strict,
        max_memory,
        sandbox,
        engine: None,
        eager: false,
        max_steps: None,
        timeout: None,
    };
    let language = running.language.of(file);

    let session = &mut running.session(language, real_host(&[]));
    let source =
        session.load(file).map_err(|error| conclude(session, &Ending::unreadable(ErrorKind::File, error)))?;
    let pipe = (!io::stdin().is_terminal()).then(system::stdin);
    let program = Program::new(source.clone(), pipe, move |mut host| {
        host.args = args.clone();
        running.session(language, host)
    });
    let mut debugger = Debugger::new(program)
        .map_err(|error| conclude(session, &Ending::unreadable(ErrorKind::Syntax, error)))?;
    for (file, line) in breakpoints {
        debugger.add_breakpoint(file.as_deref().unwrap_or(&source.name), line);
    }
    Ok(debugger)
}
