//! Pipelines: rows of words such as `1 range n filter {…} map {…} sum`, which compiled code *fuses* into one loop.
//!
//! A fused pipeline makes no List in between. The step tier would have one by then, so it cannot take over in the
//! middle. Instead the loop is a transaction: it changes only what can be changed back, and its side exits
//! roll back to the first word.

use std::mem;
use std::rc::Rc;

use super::assumptions::Assuming;
use crate::engine::code::bytecode::Place;
use crate::engine::{Builtin, Fast, FloatOp, Flow, Frame, IntOp, Machine, Overloads, Queue, Routine, Target};
use crate::value::{Kind, Kinds, Value, Word};

/// How many frames the words of a pipeline may take.
const MOST_FRAMES: usize = 48;
/// The step tier has a pipeline over so many items compiled at once.
const LONG: usize = 1 << 18;

/// Each pipeline has this much credit, and is no longer fused once that is spent.
const CREDIT: u8 = 100;
/// What it costs to compile one early, to roll back and learn of a new kind, and to roll back for any other reason.
const EARLY_COST: u8 = 1;
const LEARNING_COST: u8 = 3;
const FAILURE_COST: u8 = 40;

/// The part that a word can have in a pipeline. Each function gets the word and its literal arguments.
#[derive(Clone, Copy)]
pub enum Fusion {
    /// Passes items on. Gives the frames for one item, in which it puts those of the next word.
    Stage(fn(&Word, &[Value], Vec<Frame>) -> Vec<Frame>),
    /// Makes one result of all items.
    Sink(fn(&Word, &[Value]) -> Sink),
}

/// The frames that run before the first item, on each, and after the last. Their state lies under the item.
#[derive(Default)]
pub struct Sink {
    pub start: Vec<Frame>,
    pub step: Vec<Frame>,
    pub finish: Vec<Frame>,
}

/// The frames that only a fused pipeline has.
#[derive(Debug, Clone, Copy)]
pub enum Fused {
    /// Begins the code of the word at this address, which may see only so many items.
    Isolate {
        takes: u8,
        site: usize,
    },
    /// Ends that code, which must have left so many.
    Rejoin {
        gives: u8,
    },
    /// Rolls back if the top item is bad or deferred.
    Unmarked,
    /// Pushes the total of no numbers.
    Seed(Total),
    /// Pops a number into the total under it.
    Accumulate(Total),
    /// Rolls back if the total might be that of no numbers, and is of the wrong kind for that.
    CheckTotal(Total),
    RollBack,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Total {
    Sum,
    Product,
}

impl Total {
    pub(in crate::engine) fn operations(self) -> (IntOp, FloatOp) {
        match self {
            Self::Sum => (IntOp::Add, FloatOp::Add),
            Self::Product => (IntOp::Multiply, FloatOp::Multiply),
        }
    }

    pub(in crate::engine) fn seed(self, is_float: bool) -> Value {
        match (self, is_float) {
            (Self::Sum, false) => Value::int(0),
            // Numbers that cancel out leave +0.0, so this one stays recognisable.
            (Self::Sum, true) => Value::float(-0.0),
            (Self::Product, false) => Value::int(1),
            (Self::Product, true) => Value::float(1.0),
        }
    }
}

/// One word of a pipeline.
pub(in crate::engine) struct Link {
    pub fusion: Fusion,
    pub word: Word,
    /// All but the collection.
    pub arguments: Vec<Value>,
    walks: bool,
}

impl Link {
    /// `None` unless the word, given a List and these arguments, can be fused.
    pub fn new(overloads: &Overloads, word: &Word, arguments: Vec<Value>) -> Option<Self> {
        (overloads.arity == 1 + arguments.len() && !arguments.iter().any(Value::is_marked)).then_some(())?;
        let kinds: Vec<_> =
            [Kind::List].into_iter().chain(arguments.iter().map(Value::kind)).map(Kinds::of).collect();
        let Target::Builtin(builtin, _) = overloads.reachable(&kinds).next()?.target else { return None };
        Some(Self { fusion: builtin.fusion?, word: word.clone(), arguments, walks: builtin.walks })
    }
}

pub(in crate::engine) struct Pipeline {
    pub stages: Vec<Link>,
    pub sink: Link,
}

impl Pipeline {
    pub fn has_credit(&self) -> bool {
        self.sink.word.feedback().fusion_costs() < CREDIT
    }
}

/// What a side exit of a fused pipeline tells about it.
pub struct Failure {
    pub(in crate::engine) sink: Word,
    pub(in crate::engine) witness: Option<Witness>,
}

/// The values on which a guard may have failed. The step tier will not meet them until it is too late to fuse.
pub(in crate::engine) enum Witness {
    Arguments(Word, Vec<Place>),
    /// The next number for the total of this word.
    Addend(Word, Place),
}

impl Failure {
    /// Counts a failure against the pipeline, but only lightly if it shows how to do better.
    pub(in crate::engine) fn learn(&self, value_at: impl Fn(Place) -> Value) {
        let is_news = match &self.witness {
            Some(Witness::Arguments(word, places)) => {
                word.feedback().learns_from(&places.iter().copied().map(value_at).collect::<Vec<_>>())
            }
            Some(Witness::Addend(word, place)) => {
                value_at(*place).is_plain(Kind::Float) && word.feedback().learns_of_float_total()
            }
            None => false,
        };
        self.sink.feedback().add_fusion_cost(if is_news { LEARNING_COST } else { FAILURE_COST });
    }
}

impl Machine {
    /// Takes the rest of a pipeline from the queue. It has begun with this stage, or else with a range.
    pub(in crate::engine) fn take_pipeline(&mut self, first: Option<Link>) -> Option<Pipeline> {
        let (mut stages, mut arguments) = (Vec::from_iter(first), Vec::new());
        for _ in 0..MOST_FRAMES {
            match self.queue.take()? {
                Frame::Item(item) => self.language.expand(self, item).ok()?,
                Frame::Push(value) => arguments.push(value),
                Frame::Call(overloads, word) => {
                    let link = Link::new(&overloads, &word, mem::take(&mut arguments))?;
                    if let Fusion::Sink(_) = link.fusion {
                        // A range that is walked at once is not built anyway.
                        let saves_a_list = !stages.is_empty() || !link.walks;
                        return (saves_a_list && !self.queue.is_overrun)
                            .then_some(Pipeline { stages, sink: link });
                    }
                    stages.push(link);
                }
                _ => break,
            }
        }
        None
    }

    /// Runs the word as compiled code, if it begins a long pipeline. By the time that its loop grew hot, it would be too late.
    #[inline]
    pub(in crate::engine) fn fuse_if_long(
        &mut self,
        builtin: &Builtin,
        overloads: &Rc<Overloads>,
        word: &Word,
    ) -> Option<Flow> {
        let is_range = matches!(builtin.fast, Some(Fast::Range { .. }));
        (is_range || matches!(builtin.fusion, Some(Fusion::Stage(_)))).then_some(())?;
        let [first, second] = self.stack.items().last_chunk()?;
        let len = match is_range {
            true => first.as_int()?.abs_diff(second.as_int()?),
            false => first.as_list().filter(|list| list.progression().is_none())?.len() as u64,
        };
        let code = (!is_range).then(|| second.clone());
        (len >= LONG as u64 && self.may_compile()).then_some(())?;
        let routine = self.routine_for_pipeline(overloads, word, code)?;
        Some(self.enter_compiled(routine))
    }

    /// Takes the pipeline's frames from the queue, and its first `code` from the stack.
    #[cold]
    fn routine_for_pipeline(
        &mut self,
        overloads: &Rc<Overloads>,
        word: &Word,
        code: Option<Value>,
    ) -> Option<Rc<Routine>> {
        // As many frames as could be its words: the compiler finds where it really ends.
        let is_of_words = |frame: &&Frame| matches!(frame, Frame::Items { .. } | Frame::Item(_));
        let items = self.queue.iter().take_while(is_of_words).flat_map(Frame::as_items);
        let near: Vec<_> = items.take(MOST_FRAMES / 2).cloned().map(Frame::Item).collect();
        let (count, pipeline) = (1..=near.len()).find_map(|count| {
            let first = match &code {
                Some(code) => Some(Link::new(overloads, word, vec![code.clone()])?),
                None => None,
            };
            let queue = mem::replace(&mut self.queue, Queue::before_unknown(near[..count].iter().cloned()));
            self.assuming = Some(Assuming::default());
            let pipeline = self.take_pipeline(first);
            (self.queue, self.assuming) = (queue, None);
            Some((count, pipeline?))
        })?;
        let feedback = pipeline.sink.word.feedback();
        (feedback.fusion_costs() < FAILURE_COST).then(|| feedback.add_fusion_cost(EARLY_COST))?;
        self.stack.discard(code.iter().len());
        let start = code.map(Frame::Push).into_iter().chain([Frame::Call(overloads.clone(), word.clone())]);
        Some(Routine::new(start.chain((0..count).filter_map(|_| self.queue.pop_item())).collect()))
    }
}
