//! Finds the `test_…` words of `*_test.ls` files, and runs them.

use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::api::session::{Ending, Session};
use crate::engine::{End, Frame, Machine};
use crate::source::{Diagnostic, Source, Span, describe_io_error};
use crate::value::{Form, Value, Word};

const FILE_SUFFIX: &str = "_test.ls";
const WORD_PREFIX: &str = "test_";

/// The test files in a folder and below it, sorted; or a file itself, whatever its name.
///
/// Hidden folders are left out, and so are links to folders, which may form a cycle.
pub fn find_files(path: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let (mut files, mut folders) = (Vec::new(), vec![path.to_owned()]);
    while let Some(folder) = folders.pop() {
        let unreadable = |error| {
            Diagnostic::error(format!("cannot list {}: {}", folder.display(), describe_io_error(&error)))
        };
        for entry in fs::read_dir(&folder).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy().to_lowercase());
            if name.starts_with('.') {
                continue;
            } else if entry.file_type().map_err(unreadable)?.is_dir() {
                folders.push(path);
            } else if name.ends_with(FILE_SUFFIX) {
                files.push(path.strip_prefix(".").unwrap_or(&path).to_owned());
            }
        }
    }
    files.sort();
    Ok(files)
}

pub struct Test {
    pub name: String,
    /// Where the name is written, unless the program put it together.
    place: Option<Span>,
}

/// How a test, or the top level of its file, went.
pub struct Outcome {
    /// Whether it left errors in the log. They are there until the next test runs.
    pub has_logged: bool,
    pub ending: Ending,
    /// Standard output, then standard error.
    pub output: String,
}

impl Outcome {
    fn of(session: &mut Session, ending: Ending) -> Self {
        session.with(|machine| {
            let output = machine.host.stdout.take() + &machine.host.stderr.take();
            Self { has_logged: machine.log.count() > 0, ending, output }
        })
    }

    pub fn is_success(&self) -> bool {
        !self.has_logged && matches!(self.ending, Ending::Finished | Ending::Halted(0) | Ending::Quit(0))
    }
}

/// Runs the top level of a file, in a session that captures its output. Gives its tests in the order written.
pub fn prepare(session: &mut Session, source: &Rc<Source>) -> Result<Vec<Test>, Box<Outcome>> {
    let ending = session.run(source);
    let outcome = Outcome::of(session, ending);
    // A file that ends early has not defined all its tests.
    if !outcome.is_success() || !matches!(outcome.ending, Ending::Finished) {
        return Err(outcome.into());
    }
    let mut tests = session.with(|machine| tests_of(machine, source));
    tests.sort_by_key(|test| test.place.as_ref().map_or(usize::MAX, |place| place.bytes().start));
    Ok(tests)
}

/// Those of imported files are left to these files.
fn tests_of(machine: &mut Machine, source: &Rc<Source>) -> Vec<Test> {
    let names = machine.language.defined_names(machine);
    let names = names.iter().map(|name| name.as_str()).filter(|name| name.starts_with(WORD_PREFIX));
    let own = names.filter_map(|name| {
        let place = source
            .text
            .find(&format!("\"{name}\""))
            .map(|quote| source.span(quote + 1..quote + 1 + name.len()));
        let is_own =
            place.is_some() || machine.language.invocation(machine, &format!("{name};default")).is_some();
        is_own.then(|| Test { name: name.to_owned(), place })
    });
    own.collect()
}

impl Test {
    /// Runs it with an empty stack and an empty log.
    pub fn run(&self, session: &mut Session) -> Outcome {
        let ending = session.limited(|machine| {
            machine.log.clear();
            machine.stack.discard(usize::MAX);
            let word = Word::new(machine.reading.symbol(&self.name), None, self.place.clone());
            // As a tail call it is not named among the callers: no program has written it.
            machine.queue.push(Frame::End(End::Word));
            machine.run([Value::word(word, Form::Postfix)].into())
        });
        Outcome::of(session, ending)
    }
}
