//! The entries that speak to the REPL itself.

use crate::engine::{Flow, Machine, trace};
use crate::tools::doc;
use crate::value::Value;

pub const NAMES: [&str; 5] = [":clear", ":help", ":quit", ":stack", ":undo"];

/// About how many bytes of a value or a body `:help` shows.
const MEANING_WIDTH: usize = 1000;

const HELP: &str = "\
Type code to run it; the stack follows, with its top on the right.

  :help WORD   explain a word                Tab      complete a word
  :undo        put the stack back one entry  Up       recall an entry; Ctrl-R searches
  :clear       empty the stack               Ctrl-C   stop a run, or drop the line
  :stack       show all of a long stack      Ctrl-D   leave, as does :quit";

#[derive(Debug, PartialEq, Eq)]
pub enum Command<'a> {
    Clear,
    Help(Option<&'a str>),
    Quit,
    Stack,
    Undo,
}

impl<'a> Command<'a> {
    /// A command is a whole entry with no space before it, since `:name` is code in FORAY.
    pub fn parse(entry: &'a str) -> Option<Self> {
        let words: Vec<_> = entry.split_whitespace().take(3).collect();
        let command = match words[..] {
            [":clear"] => Self::Clear,
            [":help"] => Self::Help(None),
            [":help", word] => Self::Help(Some(word)),
            [":quit"] => Self::Quit,
            [":stack"] => Self::Stack,
            [":undo"] => Self::Undo,
            _ => return None,
        };
        entry.starts_with(':').then_some(command)
    }
}

pub fn greet(machine: &mut Machine) -> Flow {
    let (version, language) = (env!("CARGO_PKG_VERSION"), machine.language.name());
    Ok(machine
        .host
        .write_line(&format!("listack {version}, language {language}. :help for help, Ctrl-D to leave."))?)
}

pub fn help(machine: &mut Machine, word: Option<&str>) -> Flow {
    let Some(word) = word else { return Ok(machine.host.write_line(HELP)?) };
    let own = own_meanings(machine, word);
    own.iter().try_for_each(|line| machine.host.write_line(line))?;
    Ok(match doc::explain(machine.language, word) {
        Ok(text) => machine.host.write_str(&text),
        Err(unknown) if own.is_empty() => machine.host.report(&unknown),
        Err(_) => Ok(()),
    }?)
}

/// A line for the value that the entries have given a name, and for each of their definitions of it.
fn own_meanings(machine: &Machine, word: &str) -> Vec<String> {
    let Some(name) = machine.reading.find(word) else { return Vec::new() };
    let show = |value: &Value| trace::abridge(machine.language, value, MEANING_WIDTH);
    let value = trace::variable(machine, &name, MEANING_WIDTH);
    let definitions = machine.language.definitions(machine, &name).into_iter();
    let lines =
        definitions.map(|parts| format!("{word} {}", parts.iter().map(show).collect::<Vec<_>>().join(" ")));
    value.into_iter().chain(lines).collect()
}
