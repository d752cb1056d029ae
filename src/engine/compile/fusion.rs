//! Compiles a [pipeline](crate::engine::pipeline) as one loop, or finds that it cannot and takes the attempt back.

use std::mem;

use super::loops::names_stored_in;
use super::{Compiler, Onward};
use crate::engine::bytecode::{KindTest, Op, Place, Premise};
use crate::engine::exit::{Enclosure, Exit, Lesson, Purpose, VirtualState};
use crate::engine::pipeline::{Link, Pipeline, Rollback, Witness};
use crate::engine::{Aside, Builtin, End, Fast, Frame, Fused, Fusion, Queue, Test, Total};
use crate::value::{Kind, Symbol, Value, Word};

/// A pipeline that is being compiled.
pub struct OpenPipeline {
    /// The index of its enclosure. That of the stage which is being compiled comes next.
    enclosure: usize,
    sink: Word,
    /// How its stages use the variables outside it.
    uses: Vec<Use>,
    /// Only the outermost has one.
    checkpoint: Option<Checkpoint>,
}

struct Use {
    name: Symbol,
    stage: usize,
    is_store: bool,
}

/// The state before a pipeline, as far as the pipeline may change it.
struct Checkpoint {
    frames: Vec<Frame>,
    arguments: Vec<Saved>,
    /// Each with its cell, unless it is a local.
    variables: Vec<(Symbol, Option<Place>, Saved)>,
    /// How many items were aside.
    aside: usize,
}

#[derive(Clone, Copy)]
enum Saved {
    Constant(Place),
    /// By its index.
    Aside(usize),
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
    pub(super) fn is_fusing(&self) -> bool {
        !self.pipelines.is_empty()
    }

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
        let (pipeline, rest, suppositions) = self.with_queue(|machine| machine.take_pipeline(first));
        let pipeline = pipeline.filter(Pipeline::has_credit)?;
        let sink = pipeline.sink.word.address();
        (!self.findings.unfused.contains(&sink)).then_some(())?;

        let (path, findings, is_open) = (self.path.clone(), self.findings.clone(), self.footprint.is_open);
        let (blocks, regions, (block, length)) =
            (self.blocks.len(), self.regions.len(), self.next_position());
        self.findings.are_new = false;
        let is_done = self.check_all(suppositions) && self.compile_pipeline(&pipeline, range).is_some();
        if is_done && !self.findings.are_new {
            (self.path.queue, self.findings.are_new) = (rest, findings.are_new);
            return Some(());
        }

        let found = mem::replace(self.findings, findings);
        if found.are_new && found.is_as_virtual_as(self.findings) {
            // The next try knows more.
            (self.findings.changed_in_loops, self.findings.are_new) = (found.changed_in_loops, true);
        } else {
            self.findings.unfused.push(sink);
        }
        self.blocks.truncate(blocks);
        self.blocks[block].truncate(length);
        self.regions.truncate(regions);
        (self.path, self.footprint.is_open) = (path, is_open);
        None
    }

    /// The top two items are a collection and the first stage's code, or the ends of a `range`.
    fn compile_pipeline(&mut self, pipeline: &Pipeline, range: Option<bool>) -> Onward {
        let frames = frames_of(pipeline)?;
        self.path.fresh_result = None;
        let (aside, enclosure, sink) =
            (self.path.aside.len(), self.path.enclosures.len(), &pipeline.sink.word);
        let checkpoint = (!self.is_fusing()).then(|| self.save_checkpoint(&frames));
        self.pipelines.push(OpenPipeline { enclosure, sink: sink.clone(), uses: Vec::new(), checkpoint });
        self.isolate(2, sink.address());
        // Whatever reaches for the words after the pipeline rolls it back.
        (self.path.queue, self.path.frame) = (Queue::before_unknown(std::iter::empty()), None);
        match range {
            Some(includes_end) => self.make_lazy_range(includes_end),
            None => {
                self.drop_items(1);
                let source = self.top_item();
                if self.path.kind(source) != Some(Kind::List) {
                    self.emit_bet(Op::Expect(source, KindTest::Plain(Kind::List)));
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

    fn save(&mut self, place: Place) -> Saved {
        if place.constant().is_some() {
            return Saved::Constant(place);
        }
        self.path.aside.push(place);
        Saved::Aside(self.path.aside.len() - 1)
    }

    fn save_checkpoint(&mut self, pipeline: &[Frame]) -> Checkpoint {
        let (frames, aside) = (self.exit(Lesson::Nothing).frames, self.path.aside.len());
        let mut variables = Vec::<(Symbol, _, _)>::new();
        for name in names_stored_in(pipeline).into_iter().chain(self.findings.changed_in_loops.clone()) {
            if variables.iter().any(|(known, ..)| *known == name) {
                continue;
            }
            let (cell, place) = match self.find_local(&name) {
                Some(local) => (None, self.path.locals[local].place),
                None => {
                    // Else it might be an outer scope's value that is saved.
                    if self.is_letter(&name) && self.machine.variables.has_enclosed {
                        let variable = self.machine.variables.addresses(&name).variable;
                        self.assume(Premise::Owned(variable));
                    }
                    let cell = Place::Cell(self.cell(&name));
                    (Some(cell), self.copy_to_free_slot(cell))
                }
            };
            variables.push((name, cell, self.save(place)));
        }
        let arguments = self.operands::<2>(2).map(|place| self.save(place)).into();
        Checkpoint { frames, arguments, variables, aside }
    }

    /// Makes the attempt fail, as it does whenever its enclosure has to be real.
    fn abandon_fusion(&mut self) {
        if let Some(outermost) = self.pipelines.first() {
            self.make_real_beyond(outermost.enclosure);
        }
    }

    /// The exit that any instruction has, if it is in a pipeline.
    pub(super) fn rollback_exit(&self, lesson: Lesson) -> Option<Exit> {
        let OpenPipeline { enclosure, sink, checkpoint: Some(checkpoint), .. } = self.pipelines.first()?
        else {
            return None;
        };
        let (path, bottom) = (&self.path, self.path.enclosures.get(*enclosure)?.bottom);
        let place_of = |saved: Saved| match saved {
            Saved::Constant(place) => Some(place),
            Saved::Aside(index) => path.aside.get(index).copied(),
        };
        let mut state = VirtualState {
            items: path.items.iter().take((bottom - path.base).max(0) as usize).copied().collect(),
            base: path.base.min(bottom),
            aside: path.aside.get(..checkpoint.aside)?.into(),
            enclosures: path.enclosures[..*enclosure].into(),
            locals: path.locals.iter().filter(|local| local.scope < *enclosure).cloned().collect(),
            empty_scopes: path.empty_scopes,
        };
        for &argument in &checkpoint.arguments {
            state.items.push(place_of(argument)?);
        }
        let mut restored = Vec::new();
        for (name, cell, saved) in &checkpoint.variables {
            let locals = state.locals.iter_mut().filter(|local| local.name == *name);
            match (cell, locals.max_by_key(|local| local.scope)) {
                (Some(cell), _) => restored.push((*cell, place_of(*saved)?)),
                (None, local) => local?.place = place_of(*saved)?,
            }
        }
        let is_abandoned =
            |place: &Place| place.slot().is_some() && !state.holders().any(|kept| kept == *place);
        let abandoned = path.holders().chain(path.items_from(bottom)).filter(is_abandoned).collect();
        let rollback = Rollback { restored, abandoned, witness: self.witness(), sink: sink.clone() };
        Some(Exit {
            frames: checkpoint.frames.clone(),
            state: Some(state),
            site: path.site.clone(),
            lesson,
            rollback: Some(Box::new(rollback)),
        })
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

    /// Abandons any attempt to fuse, unless a rollback can undo the operation.
    pub(super) fn check_reversible(&mut self, op: &Op) {
        if self.is_fusing() && !matches!(op, Op::Assume(_)) {
            match op.written() {
                Some(places) => places.into_iter().for_each(|place| self.check_saved(place)),
                None => self.abandon_fusion(),
            }
        }
    }

    /// The same for a write to this place.
    pub(super) fn check_saved(&mut self, place: Place) {
        let Some(checkpoint) = self.pipelines.first().and_then(|it| it.checkpoint.as_ref()) else { return };
        let is_saved = checkpoint.variables.iter().any(|(_, cell, _)| *cell == Some(place));
        // A variable that has just been found to change is saved in the next try.
        if place.slot().is_none() && !is_saved && !self.findings.are_new {
            self.abandon_fusion();
        }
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
            if let Some(checkpoint) = pipeline.checkpoint.as_ref().filter(|_| is_store)
                && !checkpoint.variables.iter().any(|(saved, ..)| saved == name)
            {
                self.findings.changed_in_loops.push(name.clone());
                self.findings.are_new = true;
            }
        }
        if is_shared {
            self.abandon_fusion();
        }
    }

    fn isolate(&mut self, takes: usize, site: usize) {
        self.pull(takes);
        let bottom = self.path.top() - takes as i32;
        self.path.enclosures.push(Enclosure { site, bottom, purpose: Purpose::Isolation });
    }

    pub(super) fn follow_fused(&mut self, frame: Fused) -> Onward {
        let open = self.pipelines.last().filter(|open| open.enclosure < self.path.enclosures.len())?;
        let (stage, is_float) = (open.enclosure + 1, open.sink.feedback().has_float_total());
        if self.path.enclosures.len() != stage + usize::from(matches!(frame, Fused::Rejoin { .. })) {
            // A jump has left a stage, or its code has left a scope open.
            self.abandon_fusion();
            return None;
        }
        match frame {
            Fused::Isolate { takes, site } => self.isolate(takes.into(), site),
            Fused::Rejoin { gives } => {
                if self.path.enclosures.pop()?.bottom + i32::from(gives) != self.path.top() {
                    self.abandon_fusion();
                }
            }
            Fused::Unmarked => {
                let item = self.top_item();
                if self.path.kind(item).is_none() {
                    self.emit_bet(Op::Unmarked(item));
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
            Some(_) => self.abandon_fusion(),
            None => {}
        }
        self.path.learn(left, Some(kind));
        self.produce(2, Some(kind), |compiler, to| {
            compiler.emit_bet(match is_float {
                true => Op::Float { op: float_op, to, left, right },
                false => Op::Int { op: int_op, kind, to, left, right },
            })
        });
    }
}
