//! The line editor: history, completion, and more lines while a bracket or a definition is open.

use std::borrow::Cow;
use std::path::PathBuf;
use std::{env, fs};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Config, Context, Helper, Result};

use super::highlight;
use super::known_words::KnownWords;
use crate::cli::repl::entry::is_incomplete;
use crate::cli::system;
use crate::engine::{FrontEnd, Machine};

const HISTORY_ENTRIES: usize = 2000;
/// Turns bracketed paste off.
const UNDOING: &str = "\x1b[?2004l";

pub struct Editor {
    editor: rustyline::Editor<KnownWords, FileHistory>,
    history: Option<PathBuf>,
}

impl Editor {
    pub fn new(machine: &Machine) -> Result<Self> {
        system::remember_screen(UNDOING);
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
        self.editor.set_helper(Some(KnownWords::of(machine)));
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

fn history_file(language: &dyn FrontEnd) -> Option<PathBuf> {
    let chosen = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let folder = chosen.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("listack");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join(format!("{}.history", language.name())))
}

impl Completer for KnownWords {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> Result<(usize, Vec<String>)> {
        Ok(self.completions(&line[..cursor]))
    }
}

impl Highlighter for KnownWords {
    fn highlight<'a>(&self, line: &'a str, _: usize) -> Cow<'a, str> {
        highlight::paint(self, line).map_or(Cow::Borrowed(line), Cow::Owned)
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

impl Validator for KnownWords {
    fn validate(&self, context: &mut ValidationContext) -> Result<ValidationResult> {
        let goes_on = is_incomplete(self.language, context.input());
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl Hinter for KnownWords {
    type Hint = String;
}

impl Helper for KnownWords {}
