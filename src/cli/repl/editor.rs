//! The line editor: history, completion, and more lines while a bracket is open.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{env, fs};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Config, Context, Helper, Result};

use super::{command, highlight, is_incomplete};
use crate::engine::{Language, Machine};

const HISTORY_ENTRIES: usize = 2000;

pub struct Editor {
    editor: rustyline::Editor<Vocabulary, FileHistory>,
    history: Option<PathBuf>,
}

impl Editor {
    pub fn new(machine: &Machine) -> Result<Self> {
        let config = Config::builder()
            .max_history_size(HISTORY_ENTRIES)?
            .auto_add_history(true)
            .completion_type(CompletionType::List)
            .color_mode(if machine.host.colour() { ColorMode::Enabled } else { ColorMode::Disabled });
        let mut editor = rustyline::Editor::with_config(config.build())?;
        let history = history_file(machine.language);
        // There is none at first, and the REPL works without one.
        let _ = history.as_ref().map(|path| editor.load_history(path));
        Ok(Self { editor, history })
    }

    /// The next entry, or `None` after Ctrl-D.
    pub fn next_entry(&mut self, machine: &Machine) -> Result<Option<String>> {
        self.editor.set_helper(Some(Vocabulary::of(machine)));
        loop {
            match self.editor.readline(&("> ", "\x1b[1m> \x1b[0m")) {
                Ok(entry) => {
                    let _ = self.history.as_ref().map(|path| self.editor.append_history(path));
                    return Ok(Some(entry));
                }
                Err(ReadlineError::Eof) => return Ok(None),
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {}
                Err(error) => return Err(error),
            }
        }
    }
}

fn history_file(language: &dyn Language) -> Option<PathBuf> {
    let chosen = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let folder = chosen.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("listack");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join(format!("{}.history", language.name())))
}

/// The names that mean something now.
pub struct Vocabulary {
    pub language: &'static dyn Language,
    pub built_in: BTreeSet<&'static str>,
    /// The program's words and variables.
    pub defined: BTreeSet<String>,
}

impl Vocabulary {
    pub fn of(machine: &Machine) -> Self {
        let language = machine.language;
        let built_in = language.topics().iter().flat_map(|topic| topic.words).map(|word| word.name).collect();
        let variables = machine.reading.symbols().filter(|name| {
            machine
                .variables
                .find(name)
                .is_some_and(|found| found.is_bound() || found.global.as_list().is_some())
        });
        let defined =
            variables.chain(language.defined_names(machine)).map(|name| name.as_str().to_owned()).collect();
        Self { language, built_in, defined }
    }

    /// Where the name that `text` ends in starts, and the names that it could become.
    fn completions(&self, text: &str) -> (usize, Vec<String>) {
        let typed = text.rsplit(|letter: char| letter.is_whitespace() || "()[]{},\"".contains(letter)).next();
        let first = text.len() - typed.unwrap_or_default().len();
        // A name may have a sigil before it, such as `.`, `'` or `@>`, or may itself start with a symbol.
        let may_start = |&at: &usize| {
            at == first || !text[..at].ends_with(|last: char| last.is_alphanumeric() || last == '_')
        };
        let starts = text[first..].char_indices().map(|(at, _)| first + at).filter(may_start);
        let mut attempts = starts.map(|start| {
            let commands = command::NAMES.into_iter().filter(|_| start == 0);
            let names =
                self.built_in.iter().copied().chain(self.defined.iter().map(String::as_str)).chain(commands);
            let fitting: BTreeSet<_> = names.filter(|name| name.starts_with(&text[start..])).collect();
            (start, fitting.into_iter().map(String::from).collect::<Vec<_>>())
        });
        attempts.find(|(_, names)| !names.is_empty()).unwrap_or_default()
    }
}

impl Completer for Vocabulary {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> Result<(usize, Vec<String>)> {
        Ok(self.completions(&line[..cursor]))
    }
}

impl Highlighter for Vocabulary {
    fn highlight<'a>(&self, line: &'a str, _: usize) -> Cow<'a, str> {
        highlight::paint(self, line).map_or(Cow::Borrowed(line), Cow::Owned)
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

impl Validator for Vocabulary {
    fn validate(&self, context: &mut ValidationContext) -> Result<ValidationResult> {
        let goes_on = is_incomplete(self.language, context.input());
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl Hinter for Vocabulary {
    type Hint = String;
}

impl Helper for Vocabulary {}
