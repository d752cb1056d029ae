//! What there is to see between two steps. It is text of bounded size, and holds none of the machine's values.

use std::rc::Rc;

use super::entry::Entry;
use crate::api::session::Ending;
use crate::engine::{Machine, trace};
use crate::source::{Diagnostic, Span};
use crate::value::Symbol;

/// Of the stack, the queue and the log.
pub const MOST_ROWS: usize = 100;
/// How far into the queue it looks for that many.
const MOST_FRAMES: usize = 1000;
/// In bytes, for a value that has a row to itself, and for one of many on a row.
const WIDE: usize = 300;
const NARROW: usize = 32;

/// What is known of every step, however fast the run goes: enough to tell whether to stop there.
#[derive(Clone, Default)]
pub struct Landmarks {
    /// How many items have been taken.
    pub step: u64,
    /// Where the next one was written.
    pub place: Option<Span>,
    /// No other item of its block starts between this offset and it. `None` if it is no place for a breakpoint.
    pub leads_from: Option<usize>,
    /// The fewest frames that the queue had during the last step.
    pub shortest_queue: usize,
    /// How many items of the stack the last step used up, if it was a built-in word that computes its results.
    pub consumed: usize,
    /// Whether the last step logged an error, or ended the run with one.
    pub has_erred: bool,
}

pub struct Moment {
    pub landmarks: Landmarks,
    /// How many frames of the queue are left once the next item has been taken.
    pub frames_behind: usize,
    /// If the last step moved a word back in the queue, how many frames are behind that.
    pub frames_behind_moved: Option<usize>,
    /// The top first. Those past `depth` are out of the program's reach for now.
    pub stack: Vec<Entry>,
    pub depth: usize,
    /// How many more items the stack has than are listed.
    pub unlisted: usize,
    /// The top of the stack in the language's notation.
    pub stack_line: String,
    pub queue: Vec<Entry>,
    pub variables: Vec<(String, Entry)>,
    /// The newest errors of the log, then the one that ended the run.
    pub errors: Vec<Diagnostic>,
    pub error_count: u64,
    pub output: Rc<str>,
    /// How the run has ended, if it has.
    pub ending: Option<String>,
}

impl Moment {
    pub fn of(machine: &mut Machine, landmarks: Landmarks, ending: Option<&Ending>, output: Rc<str>) -> Self {
        let front_empties = machine.queue.front().is_some_and(|frame| frame.as_items().len() == 1);
        let (language, stack) = (machine.language, machine.stack.all());
        let fatal = if let Some(Ending::Failed(_, error)) = ending { Some(error) } else { None };
        let mut errors: Vec<_> =
            machine.log.iter().chain(fatal).rev().take(MOST_ROWS).map(abridged).collect();
        errors.reverse();
        let top = stack.iter().enumerate().rev().take(MOST_ROWS);
        let frames = machine.queue.iter().zip((0..machine.queue.len()).rev()).take(MOST_FRAMES);
        let queue = frames.flat_map(|(frame, behind)| Entry::of_frame(machine, frame, behind, NARROW));
        let variable = |name: Symbol| {
            let value = Entry::of_value(machine, trace::value_of(machine, &name)?, 0, WIDE);
            Some((name.as_str().to_owned(), value))
        };
        let last_step = if landmarks.has_erred { " with an error" } else { "" };
        Self {
            landmarks,
            frames_behind: machine.queue.len() - usize::from(front_empties),
            frames_behind_moved: None,
            stack: top.map(|(height, item)| Entry::of_value(machine, item, height, WIDE)).collect(),
            depth: machine.stack.depth(),
            unlisted: stack.len().saturating_sub(MOST_ROWS),
            stack_line: trace::abridge_stack(language, machine.stack.items(), NARROW),
            queue: queue.take(MOST_ROWS).collect(),
            variables: machine.reading.symbols().filter_map(variable).collect(),
            errors,
            error_count: machine.log.count() + u64::from(fatal.is_some()),
            output,
            ending: ending.map(|ending| match ending {
                Ending::Finished | Ending::OutputClosed => format!("finished{last_step}"),
                Ending::Halted(status) | Ending::Quit(status) => format!("ended with status {status}"),
                Ending::Failed(..) => "ended by an error".into(),
            }),
        }
    }

    /// The error of the last step, if it had one.
    pub fn fresh_error(&self) -> Option<&Diagnostic> {
        self.errors.last().filter(|_| self.landmarks.has_erred)
    }
}

fn abridged(error: &Diagnostic) -> Diagnostic {
    let start = |text: &String| text[..text.floor_char_boundary(WIDE)].to_owned();
    let (span, notes) = (error.span.clone(), error.notes.iter().map(start).collect());
    Diagnostic { span, notes, blamed: error.blamed.clone(), ..Diagnostic::error(start(&error.message)) }
}
