//! One run of a program on the step tier, an item at a time.

use std::rc::Rc;
use std::sync::Arc;

use super::console::Console;
use super::entry::place_of;
use super::moment::{Landmarks, Moment};
use crate::api::ErrorKind;
use crate::api::session::{Ending, Session};
use crate::engine::host::{HostIo, Input, Tape};
use crate::engine::{Action, Flow, Frame, Machine, Target, Tier};
use crate::source::{Diagnostic, Origin, Source, Span};
use crate::value::budget::Alarm;
use crate::value::{Kind, Value, Word};

/// How many lists in a row are looked past for an earlier item on the same line.
const MOST_LISTS: usize = 16;
/// How many frames a word that has moved is looked for in.
const FARTHEST_MOVE: usize = 64;

/// All that it takes to run a program again, and have it do the same.
pub struct Program {
    pub(super) source: Rc<Source>,
    pub(super) console: Console,
    tape: Tape,
    new_session: Box<dyn Fn(HostIo) -> Session>,
}

impl Program {
    /// With no `pipe`, the user is asked for the program's input.
    pub fn new(
        source: Rc<Source>,
        pipe: Option<Input>,
        new_session: impl Fn(HostIo) -> Session + 'static,
    ) -> Self {
        Self { source, console: Console::new(pipe), tape: Tape::blank(), new_session: Box::new(new_session) }
    }
}

pub struct Run {
    pub(super) session: Session,
    console: Console,
    pub landmarks: Landmarks,
    /// The address of the word that the last step took.
    last_word: Option<usize>,
    ending: Option<Ending>,
}

/// A step was cut short, and has left its run unfit to go on.
pub struct Interrupted;

impl Run {
    /// Stands before the first item.
    pub fn start(program: &Program) -> Result<Self, Diagnostic> {
        let mut host = program.console.host();
        host.tape = program.tape.clone();
        host.tape.rewind();
        let mut session = (program.new_session)(host);
        program.console.begin(session.machine().alarm.clone());
        let place = session.with(|machine| {
            machine.settings.tier = Tier::Step;
            machine.reading.record_spans();
            let items = machine.language.read(&mut machine.reading, &program.source)?;
            machine.queue.push(Frame::items(items));
            Ok::<_, Diagnostic>(front_place(machine))
        })?;
        let ending = session.machine().queue.is_empty().then_some(Ending::Finished);
        let landmarks = Landmarks { leads_from: Some(0), place, ..Landmarks::default() };
        Ok(Self { session, console: program.console.clone(), landmarks, last_word: None, ending })
    }

    pub fn alarm(&self) -> Arc<Alarm> {
        self.session.machine().alarm.clone()
    }

    pub fn has_ended(&self) -> bool {
        self.ending.is_some()
    }

    /// Runs the front item, and whatever follows it up to the next item that is not the language's own.
    pub fn advance(&mut self) -> Result<(), Interrupted> {
        let Self { session, landmarks, last_word, .. } = self;
        let mut next =
            Landmarks { step: landmarks.step + 1, shortest_queue: usize::MAX, ..Landmarks::default() };
        let flow = session.with(|machine| {
            let item = machine.queue.front_item();
            *last_word = item.and_then(Value::as_word).map(Word::address);
            let bracket =
                landmarks.place.as_ref().filter(|_| item.is_some_and(|item| item.kind() == Kind::Seq));
            run_to_next_item(machine, &mut next)?;
            next.leads_from = leads_from(machine, bracket);
            Ok(machine.queue.is_empty())
        });
        self.ending = match flow {
            Ok(is_over) => is_over.then_some(Ending::Finished),
            Err(stop) => Some(self.session.ending_of(stop)),
        };
        match self.ending {
            Some(Ending::Failed(ErrorKind::Interrupted, _)) => return Err(Interrupted),
            Some(Ending::Failed(..)) => next.has_erred = true,
            _ => {}
        }
        self.landmarks = next;
        Ok(())
    }

    pub fn flush(&mut self) {
        // The console takes whatever it is given.
        let _ = self.session.with(|machine| machine.host.flush());
    }

    pub fn moment(&mut self) -> Moment {
        self.flush();
        self.session.with(|machine| {
            let mut moment =
                Moment::of(machine, self.landmarks.clone(), self.ending.as_ref(), self.console.output());
            let is_last_word = |frame: &Frame| match frame {
                Frame::Item(item) => {
                    item.as_word().is_some_and(|word| Some(word.address()) == self.last_word)
                }
                _ => false,
            };
            let moved = machine.queue.iter().take(FARTHEST_MOVE).position(is_last_word);
            moment.frames_behind_moved = moved.map(|before| machine.queue.len() - before - 1);
            moment
        })
    }
}

fn run_to_next_item(machine: &mut Machine, next: &mut Landmarks) -> Flow {
    for frames_run in 0_u64.. {
        // The item has just turned into this frame.
        if frames_run == 1 {
            next.consumed = consumed_by_front(machine).unwrap_or(0);
        }
        let errors = machine.log.count();
        let flow = machine.step();
        next.has_erred |= machine.log.count() > errors;
        flow?;
        next.shortest_queue = next.shortest_queue.min(machine.queue.len());
        if machine.queue.is_empty() {
            return Ok(machine.alarm.check()?);
        }
        if machine.queue.front_item().is_some() {
            let place = front_place(machine);
            if place.as_ref().is_none_or(|place| place.source.origin != Origin::System) {
                next.place = place;
                break;
            }
        }
    }
    Ok(())
}

/// See [`Landmarks::consumed`].
fn consumed_by_front(machine: &Machine) -> Option<usize> {
    let Frame::Call(overloads, _) = machine.queue.iter().next()? else { return None };
    let stack = machine.stack.all();
    let chosen = overloads.choose(&stack[stack.len().checked_sub(overloads.arity)?..])?;
    let Target::Builtin(_, variant) = chosen.target else { return None };
    matches!(variant.action, Action::Leaf(_)).then_some(overloads.arity)
}

fn front_place(machine: &mut Machine) -> Option<Span> {
    match machine.queue.front()? {
        Frame::Items { list, next, .. } => place_of(&machine.reading, list, *next as usize).cloned(),
        frame => frame.site()?.span().cloned(),
    }
}

fn is_written_elsewhere(word: &Word) -> bool {
    word.span()
        .and_then(|place| place.source.text.get(place.bytes()))
        .is_none_or(|text| !text.contains(word.name()))
}

/// See [`Landmarks::leads_from`]. `bracket` is the Seq that has just been unpacked, which is no block of its own.
fn leads_from(machine: &mut Machine, bracket: Option<&Span>) -> Option<usize> {
    // A block that is only being pushed has not begun to run.
    let is_pushed_list = |item: &Value| item.kind() != Kind::Seq && item.as_list().is_some();
    let Frame::Items { list, next, .. } = machine.queue.front()? else { return None };
    let next = *next as usize;
    if is_pushed_list(&list[next]) {
        return None;
    }
    let earlier = match (0..next).rev().take(MOST_LISTS).find(|&index| !is_pushed_list(&list[index])) {
        Some(index) => Some(place_of(&machine.reading, list, index)?),
        None if list[next].as_word().is_some_and(is_written_elsewhere) => return None,
        None => bracket,
    };
    Some(earlier.map_or(0, |earlier| earlier.bytes().start + 1))
}
