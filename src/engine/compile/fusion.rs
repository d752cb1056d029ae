//! Compiles a [pipeline](crate::engine::feedback::pipeline) as one loop, or finds that it cannot and takes the attempt back.

use super::loops::names_stored_in;
use super::{Compiler, Onward};
use crate::engine::code::bytecode::{KindTest, Op};
use crate::engine::feedback::pipeline::{Failure, Link, Pipeline, Witness};
use crate::engine::{Aside, Builtin, End, Fast, Frame, Fused, Fusion, Queue, Test, Total};
use crate::value::{Kind, Symbol, Value, Word};

/// A pipeline that is being compiled.
pub struct OpenPipeline {
    /// The index of its enclosure. That of the stage which is being compiled comes next.
    enclosure: usize,
    sink: Word,
    /// How its stages use the variables outside it.
    uses: Vec<Use>,
}

struct Use {
    name: Symbol,
    stage: usize,
    is_store: bool,
}

fn frames_of(Pipeline { stages, sink }: &Pipeline) -> Option<Vec<Frame>> {
    let Fusion::Sink(make_sink) = sink.fusion else { return None };
    let parts = make_sink(&sink.word, &sink.arguments);
    let mut round = stages.iter().try_rfold(parts.step, |next, link| match link.fusion {
        Fusion::Stage(make_stage) => Some(make_stage(&link.word, &link.arguments, next)),
        Fusion::Sink(_) => None,
    })?;
    round.push(Frame::End(End::Round));
    let rounds = Frame::repeat(vec![Frame::branch(Test::Item, &sink.word, round, vec![Frame::Leave])]);
    let [walk, end_walk] = [Aside::Walk, Aside::Forget(Aside::WALK)].map(Frame::Aside);
    Some([vec![walk], parts.start, vec![rounds, end_walk], parts.finish].concat())
}

impl Compiler<'_> {
    /// Compiles the current word and those after it as one loop. `None` if they are no pipeline, or cannot be fused.
    pub(super) fn fuse(&mut self, builtin: &Builtin, word: &Word) -> Option<()> {
        let Some(Frame::Call(overloads, _)) = &self.path.frame else { return None };
        let range =
            if let Some(Fast::Range { includes_end }) = builtin.fast { Some(includes_end) } else { None };
        let first = match (range, builtin.fusion) {
            (Some(_), _) => None,
            (_, Some(Fusion::Stage(_))) if self.path.range.is_none() => {
                Some(Link::new(overloads, word, vec![self.path.arguments(1)[0].constant()?.clone()])?)
            }
            _ => return None,
        };
        (self.may_decline(word) && self.has_room_to_inline() && !self.findings.has_given_up).then_some(())?;
        let (pipeline, rest, assumptions) = self.with_queue(|machine| machine.take_pipeline(first));
        let pipeline = pipeline.filter(Pipeline::has_credit)?;
        let sink = pipeline.sink.word.address();
        (!self.findings.unfused.contains(&sink)).then_some(())?;

        let fused = self.attempt(|compiler| {
            compiler.check_all(assumptions).then_some(())?;
            compiler.compile_pipeline(&pipeline, range)
        });
        match fused {
            Ok(()) => {
                self.path.queue = rest;
                return Some(());
            }
            // The next try knows more.
            Err(found) if found.are_new && found.is_as_virtual_as(self.findings) => {
                (self.findings.changed_in_loops, self.findings.are_new) = (found.changed_in_loops, true);
            }
            Err(_) => self.findings.unfused.push(sink),
        }
        None
    }

    /// The top two items are a collection and the first stage's code, or the ends of a `range`.
    fn compile_pipeline(&mut self, pipeline: &Pipeline, range: Option<bool>) -> Onward {
        let frames = frames_of(pipeline)?;
        let (aside, enclosure, sink) =
            (self.path.aside.len(), self.path.enclosures.len(), &pipeline.sink.word);
        if self.transaction.is_none() {
            let changed = [names_stored_in(&frames), self.findings.changed_in_loops.clone()].concat();
            self.begin_transaction(2, &changed);
        }
        self.pipelines.push(OpenPipeline { enclosure, sink: sink.clone(), uses: Vec::new() });
        self.isolate(2, sink.address());
        // Whatever reaches for the words after the pipeline rolls it back.
        (self.path.queue, self.path.frame) = (Queue::before_unknown(std::iter::empty()), None);
        match range {
            Some(includes_end) => self.make_lazy_range(includes_end),
            None => {
                self.drop_items(1);
                let source = self.top_item();
                if self.path.kind(source) != Some(Kind::List) {
                    self.emit_guard(Op::Expect(source, KindTest::Plain(Kind::List)));
                    self.path.learn(source, Some(Kind::List));
                }
            }
        }
        let blocks = pipeline.stages.iter().chain([&pipeline.sink]).flat_map(|link| &link.arguments);
        let onward = self.inline(frames, blocks.filter_map(Value::as_list).map(|list| list.address()));
        self.pipelines.pop();
        onward.filter(|()| self.path.enclosures.len() == enclosure + 1)?;
        self.path.enclosures.pop();
        let saved = self.path.aside.split_off(aside);
        self.release_unused(&saved);
        Some(())
    }

    /// What a side exit from here would tell about the outermost pipeline, if there is one.
    pub(super) fn pipeline_failure(&self) -> Option<Failure> {
        Some(Failure { sink: self.pipelines.first()?.sink.clone(), witness: self.witness() })
    }

    fn witness(&self) -> Option<Witness> {
        let items = &self.path.items;
        Some(match self.path.frame.as_ref()? {
            Frame::Call(overloads, word) => {
                Witness::Arguments(word.clone(), items[items.len().checked_sub(overloads.arity)?..].into())
            }
            Frame::Fused(Fused::Accumulate(_)) => {
                Witness::Addend(self.pipelines.last()?.sink.clone(), *items.last()?)
            }
            _ => return None,
        })
    }

    /// Notes a use of a variable, which is a local of this scope or has a cell.
    ///
    /// Stages take turns once they are fused, so what one of them changes no other may use.
    pub(super) fn note_use(&mut self, name: &Symbol, scope: Option<usize>, is_store: bool) {
        let mut is_shared = false;
        for pipeline in self.pipelines.iter_mut().filter(|it| scope.is_none_or(|scope| scope < it.enclosure))
        {
            let Some(stage) = self.path.enclosures.get(pipeline.enclosure + 1).map(|it| it.site) else {
                continue;
            };
            let clashes =
                |other: &Use| other.name == *name && other.stage != stage && (is_store || other.is_store);
            is_shared |= pipeline.uses.iter().any(clashes);
            pipeline.uses.push(Use { name: name.clone(), stage, is_store });
        }
        if is_store && self.transaction.as_ref().is_some_and(|it| it.would_lose(name, scope)) {
            self.findings.changed_in_loops.push(name.clone());
            self.findings.are_new = true;
        }
        if is_shared {
            self.abandon_attempt();
        }
    }

    pub(super) fn follow_fused(&mut self, frame: Fused) -> Onward {
        let open = self.pipelines.last().filter(|open| open.enclosure < self.path.enclosures.len())?;
        let (stage, is_float) = (open.enclosure + 1, open.sink.feedback().has_float_total());
        if self.path.enclosures.len() != stage + usize::from(matches!(frame, Fused::Rejoin { .. })) {
            // A jump has left a stage, or its code has left a scope open.
            self.abandon_attempt();
            return None;
        }
        match frame {
            Fused::Isolate { takes, site } => self.isolate(takes.into(), site),
            Fused::Rejoin { gives } => {
                if self.path.enclosures.pop()?.bottom + i32::from(gives) != self.path.top() {
                    self.abandon_attempt();
                }
            }
            Fused::Unmarked => {
                let item = self.top_item();
                if self.path.kind(item).is_none() {
                    self.emit_guard(Op::Unmarked(item));
                }
            }
            Fused::Seed(total) => {
                let seed = self.constant(total.seed(is_float));
                self.path.items.push(seed);
            }
            Fused::Accumulate(total) => self.accumulate(total, is_float),
            Fused::CheckTotal(total) if is_float => {
                let (result, seed) = (self.top_item(), self.constant(total.seed(true)));
                let (jump, otherwise) = (self.next_position(), self.fork(0));
                self.emit(Op::JumpUnlessSame(result, seed, 0));
                self.leave();
                self.take_jump(jump, otherwise);
                self.path.learn(result, Some(Kind::Float));
            }
            Fused::CheckTotal(_) => {
                let result = self.top_item();
                self.path.learn(result, Some(Kind::Int));
            }
            Fused::RollBack => return self.leave(),
        }
        Some(())
    }

    fn accumulate(&mut self, total: Total, is_float: bool) {
        self.pull(2);
        let ([left, right], (int_op, float_op)) = (self.operands(2), total.operations());
        let kind = if is_float { Kind::Float } else { Kind::Int };
        match self.path.kind(right).filter(|&known| known != kind) {
            Some(Kind::Float) => {
                self.findings.are_new |=
                    self.pipelines.last().is_some_and(|open| open.sink.feedback().learns_of_float_total());
            }
            Some(_) => self.abandon_attempt(),
            None => {}
        }
        self.path.learn(left, Some(kind));
        self.produce(2, Some(kind), |compiler, to| {
            compiler.emit_guard(match is_float {
                true => Op::Float { op: float_op, to, left, right },
                false => Op::Int { op: int_op, kind, to, left, right },
            })
        });
    }
}
