//! Words that skip part of the queue, or all of it.

use super::conditionals::NOTHING;
use crate::engine::{Aside, Builtin, End, Fault, Flow, Frame, Machine, Reason, Variant, word};
use crate::lang::listack::naming::name_to_run;

pub static WORDS: &[Builtin] = &[
    word("break", "Leaves the innermost loop, or the word that is running if that comes first.")
        .example("5 times* {dup = 3 iff {break}}", "5 4 3")
        .variants(&[Variant::jump(|machine| jump(machine, Marker::EndOfLoop))]),
    word("continue", "Skips the rest of this round of the innermost loop.")
        .example("3 times* {dup = 2 iff {continue} * 10}", "30 2 10")
        .variants(&[Variant::jump(|machine| jump(machine, Marker::NextRound))]),
    word("exit", "Leaves the word, or the file, that is running.")
        .example("def: \"early\" [] {1 exit 2} early 3", "1 3")
        .variants(&[Variant::jump(|machine| jump(machine, Marker::End))]),
    word("_begin_loop_", "Marks where `continue` goes on.")
        .example("1 continue 2 _begin_loop_ 3", "1 3")
        .variants(NOTHING),
    word("_end_loop_", "Marks where `break` goes on.")
        .example("1 break 2 _end_loop_ 3", "1 3")
        .variants(NOTHING),
    word("_end_", "Marks where any jump goes on; no word moves past it.")
        .example("1 exit 2 _end_ 3", "1 3")
        .variants(NOTHING),
    word("_end_proc_", "As `_end_`. Every definition ends with one.")
        .example("1 exit 2 _end_proc_ 3", "1 3")
        .variants(NOTHING),
    word("halt", "Ends the program. A REPL goes on.")
        .example("1 halt 2", "1")
        .variants(&[Variant::control(&[], |_| Err(Reason::Halt { status: 0 }.into()))]),
    word("fail", "Ends the program with an error. A REPL goes on.")
        .example("1 false iff {fail}", "1")
        .variants(&[Variant::control(&[], |machine| {
            machine.queue.clear();
            Err(Fault::new("the program ran `fail`").into())
        })]),
    word("quit", "Ends the program, and a REPL too.")
        .example("1 quit 2", "1")
        .variants(&[Variant::control(&[], |_| Err(Reason::Quit { status: 0 }.into()))]),
];

/// A jump stops at the marker that it aims for, or at any later in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Marker {
    NextRound,
    EndOfLoop,
    End,
}

/// What a jump may not skip, because its other half has already run.
#[derive(Default)]
struct Unfinished {
    frames: Vec<Frame>,
    skipped_scopes: usize,
    skipped_aside: u8,
}

impl Unfinished {
    /// Skips a frame, or one item, and says whether it is a marker.
    fn skip(&mut self, frame: Frame) -> Option<Marker> {
        match frame {
            Frame::End(End::Round) => return Some(Marker::NextRound),
            Frame::Repeat(_) => return Some(Marker::EndOfLoop),
            Frame::End(End::Word | End::File) => return Some(Marker::End),
            Frame::Aside(Aside::Put) => self.skipped_aside += 1,
            Frame::Aside(Aside::Walk) => self.skipped_aside += Aside::WALK,
            Frame::Aside(Aside::Restore) if self.skipped_aside > 0 => self.skipped_aside -= 1,
            Frame::Aside(Aside::Forget(count)) if self.skipped_aside >= count => self.skipped_aside -= count,
            Frame::Aside(Aside::Restore | Aside::Forget(_) | Aside::Release) => self.frames.push(frame),
            _ => match name_to_run(frame.as_items().first()?)?.name() {
                "_begin_loop_" => return Some(Marker::NextRound),
                "_end_loop_" => return Some(Marker::EndOfLoop),
                "_end_" | "_end_proc_" => return Some(Marker::End),
                "|>" => self.skipped_scopes += 1,
                "<|" if self.skipped_scopes > 0 => self.skipped_scopes -= 1,
                "<|" => self.frames.push(frame),
                _ => {}
            },
        }
        None
    }
}

fn jump(machine: &mut Machine, aim: Marker) -> Flow {
    let (queue, mut unfinished) = (&mut machine.queue, Unfinished::default());
    let mut frames = std::iter::from_fn(|| queue.pop_item().or_else(|| queue.pop()));
    let is_found = frames.any(|frame| unfinished.skip(frame).is_some_and(|marker| marker >= aim));
    queue.push_all(unfinished.frames);
    if is_found || aim == Marker::End { Ok(()) } else { Err(Fault::new("there is no loop to leave").into()) }
}
