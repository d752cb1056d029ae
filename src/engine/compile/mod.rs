//! From frames to bytecode, by running the queue ahead of time.
//!
//! The compiler takes frames just as the step tier does, but over a stack of [`Place`]s. So infix words move,
//! blocks unfold and jumps skip here, once, by the same code that does it there. Where a word's types are not
//! known it speculates on those that the word has met, behind a guard. Where it cannot go on, the code leaves to the step tier.

mod aside;
mod calls;
mod conventions;
mod dispatch;
mod enclosures;
mod flow;
mod fusion;
mod inline;
mod layout;
mod leaves;
mod liveness;
mod loops;
mod path;
mod preconditions;
mod scheduling;
mod scopes;
mod slots;
mod transaction;
mod updates;
mod variables;

use std::cell::UnsafeCell;
use std::mem;
use std::ptr::NonNull;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::code::bytecode::{Instruction, Label, Op, Place};
use super::code::cache::MOST_DEOPTS;
use super::code::convention::Effect;
use super::code::side_exit::{Deopt, SideExit};
use super::code::unit::Places;
use super::feedback::assumptions::Assuming;
use super::{Flow, Frame, Machine, Queue, Routine, Stage, Unit};
use crate::value::{Value, Word};
use conventions::Footprint;
pub(super) use conventions::compile;
use enclosures::Findings;
use fusion::OpenPipeline;
pub(super) use liveness::Summaries;
use loops::OpenLoop;
use path::Path;
use preconditions::Region;
use transaction::Transaction;

/// How many frames a unit may take in. After half of them nothing more is inlined.
const MOST_FRAMES: usize = 20_000;
/// It may take in so many more for each item of its own blocks, so that mere length is no obstacle.
const FRAMES_PER_ITEM: usize = 4;
const MOST_COUNTED_ITEMS: usize = 50_000;
/// Each frame may copy the path's queue and items, so it counts once more for every so many of those.
const BULK_PER_FRAME: usize = 64;
/// The compiler recurses once for each branch, loop and inlined word that it is in.
const MOST_NESTING: usize = 40;
/// It goes no deeper with less of the native stack than this.
const STACK_BYTES_TO_NEST: usize = 32 << 10;
/// After so many failed guards at a word, it gets code that needs none.
const MOST_MISSES: u8 = 3;

/// The last try makes every scope real, and so finds nothing new.
const MOST_TRIES: u32 = 8;

/// `None` once the path has ended.
type Onward = Option<()>;

struct Compiler<'a> {
    machine: &'a mut Machine,
    root: &'a Rc<Routine>,
    path: Path,
    /// Each is entered at its start only, and ends in a jump, a return or an exit.
    blocks: Vec<Vec<Instruction>>,
    places: Places,
    /// The constants that stand for a letter which has not been set, and for a local which will not be read again.
    none: Place,
    dead: Place,
    findings: &'a mut Findings,
    footprint: Footprint,
    /// The words that have begun enclosures, by their addresses.
    enclosure_sites: FxHashMap<usize, Word>,
    /// How many more frames liveness may look at.
    fuel: usize,
    regions: Vec<Region>,
    /// The paths that have come to each [`Frame::Join`].
    arrivals: Vec<Vec<Path>>,
    loops: Vec<OpenLoop>,
    pipelines: Vec<OpenPipeline>,
    transaction: Option<Transaction>,
    /// The addresses of the routines and blocks that are being inlined.
    inlining: Vec<usize>,
    /// The root is being inlined in itself.
    is_unrolling: bool,
    nesting: usize,
    frames_taken: usize,
    most_frames: usize,
    /// The frames that it has taken, if those are to be listed.
    listing: String,
}

/// `frame` enters or repeats `routine`.
fn compile_routine(
    machine: &mut Machine,
    routine: &Rc<Routine>,
    frame: Frame,
    may_search: bool,
) -> (Unit, Footprint) {
    let (mut findings, mut tries) = (Findings::default(), 0);
    findings.may_search = may_search;
    loop {
        tries += 1;
        findings.has_given_up = tries == MOST_TRIES;
        let (unit, footprint) = try_compile(machine, routine, frame.clone(), &mut findings);
        if !mem::take(&mut findings.are_new) || !footprint.unknown_callees.is_empty() {
            return (unit, footprint);
        }
    }
}

fn try_compile(
    machine: &mut Machine,
    routine: &Rc<Routine>,
    frame: Frame,
    findings: &mut Findings,
) -> (Unit, Footprint) {
    let frames = if matches!(frame, Frame::Repeat(_)) { vec![frame] } else { routine.frames.clone() };
    let blocks = routine.code.iter().filter_map(Value::as_list).map(|list| list.address());
    let items: usize = (routine
        .frames
        .iter()
        .map(|frame| if let Frame::Items { list, .. } = frame { list.len() } else { 0 }))
    .chain(routine.code.iter().filter_map(Value::as_list).map(|list| list.len()))
    .sum();
    let mut places = Places::new();
    let [none, dead] = [Value::NONE, Value::NIL].map(|value| keep(&mut places, value));
    let mut compiler = Compiler {
        machine,
        root: routine,
        path: Path {
            queue: Queue::before_unknown(std::iter::empty()),
            site: routine.site.clone(),
            ..Path::default()
        },
        blocks: vec![Vec::new()],
        places,
        none,
        dead,
        findings,
        footprint: Footprint::default(),
        enclosure_sites: FxHashMap::default(),
        fuel: MOST_FRAMES,
        regions: Vec::new(),
        arrivals: Vec::new(),
        loops: Vec::new(),
        pipelines: Vec::new(),
        transaction: None,
        inlining: blocks.chain([Rc::as_ptr(routine).addr()]).collect(),
        is_unrolling: false,
        nesting: 0,
        frames_taken: 0,
        listing: String::new(),
        most_frames: MOST_FRAMES + FRAMES_PER_ITEM * items.min(MOST_COUNTED_ITEMS),
    };
    compiler.path.queue.push_all(frames);
    compiler.emit_with_exit(Op::Safepoint(Box::default(), None), Deopt::None);
    compiler.follow_path();
    let (instructions, mut footprint) =
        (layout::lay_out(compiler.blocks, &compiler.regions), compiler.footprint);
    let callees = mem::take(&mut footprint.callees);
    (Unit::new(routine.clone(), instructions, compiler.places, callees, compiler.listing), footprint)
}

/// Gives a constant an address for as long as the unit lives.
fn keep(places: &mut Places, value: Value) -> Place {
    let cell = Rc::new(UnsafeCell::new(value));
    let address = NonNull::from(&*cell).cast();
    places.push(cell);
    Place::Constant(address)
}

impl Compiler<'_> {
    fn follow_path(&mut self) {
        while self.next_frame().is_some() {}
    }

    fn next_frame(&mut self) -> Onward {
        self.path.frame = None;
        self.keep_within_headroom();
        let frame = self.path.queue.take()?;
        self.frames_taken += 1 + (self.path.queue.len() + self.path.items.len()) / BULK_PER_FRAME;
        self.path.site = frame.site().cloned().or(self.path.site.take());
        self.path.frame = Some(frame.clone());
        self.list(|machine| machine.describe_frame(&frame));
        match frame {
            Frame::Unknown => return self.finish(),
            Frame::Join(join) => return self.arrive(join),
            Frame::End(_) | Frame::Within(_) | Frame::Caller(_) => {}
            _ if self.frames_taken > self.most_frames => return self.leave(),
            Frame::Item(item) => return self.expand(item),
            Frame::Push(value) => {
                let place = self.constant(value);
                self.path.items.push(place);
            }
            Frame::Shuffle(shuffle) => self.shuffle(shuffle),
            Frame::Call(overloads, word) => return self.dispatch(&overloads, &word),
            Frame::Run(variant, word) => {
                self.pull(variant.takes.len());
                return self.perform(variant, &word);
            }
            Frame::Enter(routine) => return self.enter(&routine),
            Frame::Repeat(routine) => return self.repeat(routine),
            Frame::Leave => {
                return self.rewrite_queue(|machine| {
                    machine.queue.leave_loop();
                    Ok(())
                });
            }
            Frame::Branch(branch) => return self.branch(&branch),
            Frame::Variable(access, word) => return self.access(access, &word),
            Frame::OpenScope => self.path.empty_scopes += 1,
            Frame::CloseScope => self.close_scope(),
            Frame::Aside(operation) => return self.set_aside(operation),
            Frame::Fused(frame) => return self.follow_fused(frame),
            Frame::Items { .. } | Frame::Resume(..) => return self.leave(),
        }
        Some(())
    }

    /// Adds a line to the listing of frames, if that has been asked for.
    fn list(&mut self, line: impl FnOnce(&Machine) -> Option<String>) {
        if self.machine.settings.listing == Some(Stage::Frames) {
            self.listing.extend(line(self.machine).map(|line| "  ".repeat(self.nesting) + &line + "\n"));
        }
    }

    fn expand(&mut self, item: Value) -> Onward {
        self.rewrite_queue(|machine| machine.language.expand(machine, item))
    }

    /// Lends the path's queue to a language. If that needs more than is known, the step tier gets the frame.
    fn rewrite_queue(&mut self, rewrite: impl FnOnce(&mut Machine) -> Flow) -> Onward {
        let (flow, queue, assumptions) = self.with_queue(rewrite);
        if queue.is_overrun {
            return self.leave();
        }
        if flow.is_err() || !self.check_all(assumptions) {
            return self.step();
        }
        self.path.queue = queue;
        Some(())
    }

    /// Runs `work` on a copy of the path's queue. Gives its result, that queue, and what it assumed.
    fn with_queue<T>(&mut self, work: impl FnOnce(&mut Machine) -> T) -> (T, Queue, Assuming) {
        let top = self.path.items.last().and_then(Place::constant).cloned();
        let real = mem::replace(&mut self.machine.queue, self.path.queue.clone());
        self.machine.assuming = Some(Assuming { top, made: Vec::new() });
        let result = work(self.machine);
        (
            result,
            mem::replace(&mut self.machine.queue, real),
            self.machine.assuming.take().unwrap_or_default(),
        )
    }

    fn finish(&mut self) -> Onward {
        let top = self.settle();
        self.footprint.note_return(top);
        self.emit(Op::Return { top });
        None
    }

    /// Hands the current frame, and all after it, to the step tier.
    fn leave(&mut self) -> Onward {
        self.emit_with_exit(Op::Leave, Deopt::None);
        None
    }

    /// Ends the path at a word that has never run, in place of code that would make all around it slower.
    fn unless_cold(&mut self) -> Onward {
        let is_cold = matches!(&self.path.frame, Some(Frame::Call(_, word)) if !word.feedback().has_run());
        if is_cold && self.misses() == 0 {
            self.emit_guard(Op::Leave);
            return None;
        }
        Some(())
    }

    /// Hands only the current frame to the step tier.
    fn step(&mut self) -> Onward {
        self.unless_cold()?;
        // In tail position nothing may be left waiting.
        if self.tail_position().is_some() {
            self.footprint.is_open = true;
            return self.leave();
        }
        let top = self.settle();
        let frame = self.path.frame.take()?;
        self.emit_settled(Op::Step { frame, top }, None);
        self.path.forget_all();
        Some(())
    }

    fn constant(&mut self, value: Value) -> Place {
        keep(&mut self.places, value)
    }

    fn new_block(&mut self) -> Label {
        self.blocks.push(Vec::new());
        self.blocks.len() - 1
    }

    fn misses(&self) -> u8 {
        self.path.site.as_ref().map_or(0, |site| site.feedback().misses())
    }

    /// The state before the current frame.
    fn exit(&self, deopt: Deopt) -> SideExit {
        let deopt = if self.root.deopts.get() < MOST_DEOPTS { deopt } else { Deopt::None };
        if let Some(exit) = self.rollback_exit(deopt) {
            return exit;
        }
        let Path { frame, queue, state, .. } = &self.path;
        let frames = frame.iter().chain(queue.iter()).filter(|frame| !matches!(frame, Frame::Unknown));
        SideExit {
            frames: frames.cloned().collect(),
            state: Some(state.clone()),
            site: self.path.site.clone(),
            deopt,
            rollback: None,
        }
    }

    fn append(&mut self, op: Op, exit: Option<Rc<SideExit>>) {
        self.footprint.note(&op);
        self.check_reversible(&op);
        let instruction = Instruction { op, exit, unused: self.path.unused() };
        self.blocks[self.path.block].push(instruction);
        self.path.fresh_result = None;
    }

    /// For an operation that cannot fail.
    fn emit(&mut self, op: Op) {
        self.append(op, None);
    }

    fn emit_with_exit(&mut self, op: Op, deopt: Deopt) {
        self.append(op, Some(Rc::new(self.exit(deopt))));
    }

    /// For an operation that guards a speculation about the current frame.
    fn emit_guard(&mut self, op: Op) {
        self.emit_with_exit(op, Deopt::GuardFailed);
    }

    /// For an operation that does all of the current frame, on a settled stack. Its exit is what follows.
    fn emit_settled(&mut self, op: Op, site: Option<&Word>) {
        self.path.frame = None;
        let exit = SideExit { site: site.cloned(), state: None, ..self.exit(Deopt::None) };
        self.append(op, Some(Rc::new(exit)));
    }

    /// For one that does so on arguments that are lined up from the slot `first`, and leaves `gives` results there.
    fn emit_lined_up(&mut self, op: Op, site: Option<&Word>, first: i32, effect: Effect) {
        self.path.frame = None;
        self.path.scratch = self.take_items(effect.takes as usize);
        let exit = SideExit { site: site.cloned(), ..self.exit(Deopt::None) };
        self.append(op, Some(Rc::new(exit)));
        self.path.scratch.clear();
        self.path.known.retain(|(place, _)| place.slot().is_none_or(|slot| slot < first));
        self.path.items.extend((first..first + effect.gives).map(Place::Slot));
    }
}
