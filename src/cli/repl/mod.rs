//! The REPL: with a line editor on a terminal, plain on a pipe.

mod command;
mod editor;
mod entry;
mod highlight;
mod known_words;

use std::collections::VecDeque;
use std::convert::Infallible;
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;

use command::Command;
use editor::Editor;
use entry::is_incomplete;

use super::report::{self, Status};
use super::system::{self, Deferral, Overrun};
use crate::api::ErrorKind;
use crate::api::session::{Ending, Session};
use crate::cli::session::conclude;
use crate::engine::host::Echo;
use crate::engine::{self, Flow, Machine, trace};
use crate::source::{Origin, Source};
use crate::tools::outcome::{show_new_errors, show_stack};
use crate::value::{Flaw, Taint, Value, budget};

/// How many entries can be undone.
const MOST_UNDOS: usize = 20;
/// How far down the stack bad values are looked for.
const EXPLAINED_ITEMS: usize = 20;
/// About how many bytes of the stack a terminal is shown after each entry.
const STACK_WIDTH: usize = 1000;
/// How many bytes an entry on a pipe may have and still be read again at every line.
const SHORT_ENTRY: usize = 4096;

pub fn run(session: &mut Session, memory_limit: u64) -> Status {
    session.with(|machine| machine.settings.is_interactive = true);
    let is_typed = io::stdin().is_terminal();
    let editor = (is_typed && io::stdout().is_terminal()).then(|| Editor::new(session.machine()));
    let editor = editor.and_then(Result::ok);
    if editor.is_some() {
        system::survive_interrupts();
    }
    system::limit_memory(memory_limit, if is_typed { Overrun::GoesOn } else { Overrun::Ends });
    let mut repl = Repl { session, editor, earlier_stacks: VecDeque::new(), has_failed: false };
    let ControlFlow::Break(status) = repl.converse();
    // Whoever types has seen each error. A script has only the status to go by.
    let has_failed = !is_typed && (repl.has_failed || session.machine().log.count() > 0);
    if has_failed { status.max(Status::FAILURE) } else { status }
}

struct Repl<'a> {
    session: &'a mut Session,
    /// On a terminal.
    editor: Option<Editor>,
    /// The stack before each of the last entries, the newest last.
    earlier_stacks: VecDeque<Vec<Value>>,
    /// Whether any entry has.
    has_failed: bool,
}

impl Repl<'_> {
    fn converse(&mut self) -> ControlFlow<Status, Infallible> {
        if self.editor.is_some() {
            self.act(command::greet)?;
        }
        loop {
            // The line editor does not hear the alarm, so a signal cannot wait for it.
            let deferral = self.editor.is_none().then(Deferral::begin);
            let entry = self.next_entry()?;
            let _deferral = deferral.unwrap_or_else(Deferral::begin);
            self.enter(&entry)?;
        }
    }

    fn next_entry(&mut self) -> ControlFlow<Status, String> {
        let Some(editor) = &mut self.editor else { return self.next_piped_entry() };
        match editor.next_entry(self.session.machine()) {
            Ok(Some(entry)) => ControlFlow::Continue(entry),
            Ok(None) => ControlFlow::Break(Status::SUCCESS),
            Err(error) => ControlFlow::Break(report::complain(format!("cannot read the terminal: {error}"))),
        }
    }

    /// Shares standard input with the programs, so that `get_line` gets the next line.
    fn next_piped_entry(&mut self) -> ControlFlow<Status, String> {
        let mut entry = String::new();
        loop {
            let goes_on = self.session.with(|machine| -> Flow<Option<bool>> {
                let Some(line) = machine.host.read_line(Echo::On)? else { return Ok(None) };
                // Reading it all again at every line would make a long list cost its length squared.
                let may_end =
                    entry.len() < SHORT_ENTRY || line.contains(|letter| ")]}|#;\\\"'”’".contains(letter));
                budget::reserve::<u8>(entry.len() + line.len())?;
                entry.push_str(&line);
                Ok(Some(!may_end || is_incomplete(machine.language, &entry)))
            });
            match goes_on {
                Ok(Some(true)) => entry.push('\n'),
                Ok(None) if entry.is_empty() => return ControlFlow::Break(Status::SUCCESS),
                Ok(_) => return ControlFlow::Continue(entry),
                Err(stop) => {
                    let ending = self.session.ending_of(stop);
                    return ControlFlow::Break(conclude(self.session, &ending));
                }
            }
        }
    }

    fn enter(&mut self, entry: &str) -> ControlFlow<Status> {
        let ending = match Command::parse(entry) {
            None => self.evaluate(entry),
            Some(Command::Quit) => Ending::Quit(0),
            Some(Command::Undo) => self.undo(),
            Some(Command::Clear) => self.undoably(|session| {
                session.with(|machine| machine.stack.discard(usize::MAX));
                Ending::Finished
            }),
            Some(Command::Stack) => return self.act(show_stack),
            Some(Command::Help(word)) => return self.act(|machine| command::help(machine, word)),
        };
        self.settle(&ending)?;
        self.act(if self.editor.is_some() { show_top_of_stack } else { show_stack })
    }

    fn evaluate(&mut self, code: &str) -> Ending {
        let source = Source::new("<repl>", Origin::Text, code);
        let known = self.session.with(|machine| top_items(machine).iter().map(Value::taint).collect());
        let ending = self.undoably(|session| session.run(&source));
        let has_errors = self.session.with(show_new_errors) > 0;
        self.session.with(|machine| show_new_origins(machine, known, has_errors));
        ending
    }

    /// Remembers the stack, and puts it back if `change` fails.
    fn undoably(&mut self, change: impl FnOnce(&mut Session) -> Ending) -> Ending {
        let before = self.session.with(|machine| machine.stack.items().to_vec());
        let ending = change(self.session);
        self.session.with(|machine| {
            let after = machine.stack.items();
            if let Ending::Failed(kind, _) = ending {
                if kind == ErrorKind::MemoryLimit {
                    self.earlier_stacks.clear();
                }
                restore(machine, before);
            } else if before.len() != after.len()
                || before.iter().zip(after).any(|(old, new)| !old.is_same(new))
            {
                self.earlier_stacks.push_back(before);
                self.earlier_stacks.drain(..self.earlier_stacks.len().saturating_sub(MOST_UNDOS));
            }
        });
        ending
    }

    fn undo(&mut self) -> Ending {
        self.session.limited(|machine| {
            let before = self
                .earlier_stacks
                .pop_back()
                .ok_or_else(|| engine::Fault::new("there is nothing to undo"))?;
            restore(machine, before);
            Ok(())
        })
    }

    fn act(&mut self, work: impl FnOnce(&mut Machine) -> Flow) -> ControlFlow<Status> {
        let ending = self.session.limited(work);
        self.settle(&ending)
    }

    /// Reports a failure, and says whether the REPL goes on.
    fn settle(&mut self, ending: &Ending) -> ControlFlow<Status> {
        let status = conclude(self.session, ending);
        self.has_failed |= status != Status::SUCCESS;
        match ending {
            Ending::Quit(_) | Ending::OutputClosed | Ending::Failed(ErrorKind::Output, _) => {
                ControlFlow::Break(status)
            }
            _ => ControlFlow::Continue(()),
        }
    }
}

fn restore(machine: &mut Machine, items: Vec<Value>) {
    machine.stack.discard(usize::MAX);
    items.into_iter().for_each(|item| machine.stack.push(item));
    machine.shrink();
}

fn top_items(machine: &Machine) -> &[Value] {
    &machine.stack.items()[machine.stack.depth().saturating_sub(EXPLAINED_ITEMS)..]
}

/// Explains the bad values that an entry has left, but not those that it asked for or that its errors explain.
fn show_new_origins(machine: &mut Machine, mut known: Vec<Taint>, has_errors: bool) {
    let mut notes = String::new();
    for item in top_items(machine) {
        let taint = item.taint();
        if (taint.is_surprise() || taint.flaw() == Flaw::Error && !has_errors) && !known.contains(&taint) {
            known.push(taint);
            let shown = trace::abridge(machine.language, item, STACK_WIDTH);
            notes += &format!("note: {shown} {}\n", machine.origins.explain(taint));
        }
    }
    if !notes.is_empty() {
        let _ = machine.host.write_err(&notes);
    }
}

fn show_top_of_stack(machine: &mut Machine) -> Flow {
    let shown = trace::abridge_stack(machine.language, machine.stack.items(), STACK_WIDTH);
    machine.host.fresh_line()?;
    Ok(machine.host.write_line(if shown.is_empty() { "(empty)" } else { &shown })?)
}
