//! Jumps, and the facts that hold where they land.
//!
//! At the head of a loop those depend on the rest of the loop, so each pass improves on the last. A place that a
//! round checks before it changes it gets a *prediction*: it is checked on the way in, and then stays in a register.
//! The start of a sealed unit has predictions too, which become the kinds of its [typed entry](super::entry).

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use cranelift_codegen::ir::{self, Block, BlockArg, InstBuilder, TrapCode};

use super::entry::MOST_ARGUMENTS;
use super::facts::{Fact, Facts, Shape, Stale, meet};
use super::invariants::written_in;
use super::places::register_type;
use super::translate::{MOST_FACTS, Translator};
use crate::engine::Unit;
use crate::engine::code::bytecode::{Label, Place};
use crate::engine::code::native::Speculation;
use crate::engine::vm::Resumption;
use crate::value::Kind;

/// They leave room for the facts that a round finds.
const MOST_PREDICTIONS: usize = MOST_FACTS * 2 / 3;

/// A jump whose last steps wait for the shape of its label.
pub struct Edge {
    block: Block,
    facts: Facts,
}

#[derive(Default)]
struct Head {
    /// The last instruction that jumps back to it.
    end: Label,
    /// `None` for a prediction that some way in has been found to contradict.
    predictions: BTreeMap<Place, Option<Kind>>,
    shape: Option<Shape>,
    block: Option<Block>,
}

/// What passes learn about loops.
pub struct Loops {
    heads: BTreeMap<Label, Head>,
    /// How many arguments may be predicted, and those that are.
    takes: i32,
    arguments: BTreeMap<i32, Kind>,
    may_predict: bool,
    has_new_predictions: bool,
    /// This pass has found nothing that makes its code wrong, or worth making again.
    pub are_settled: bool,
}

impl Loops {
    pub fn of(unit: &Unit, takes: i32) -> Self {
        let mut heads = BTreeMap::<Label, Head>::new();
        for (at, instruction) in unit.instructions.iter().enumerate() {
            let restart = super::calls::is_restart(unit, &instruction.op).then_some(1);
            if let Some(head) = instruction.op.label().or(restart).filter(|&label| label <= at) {
                heads.entry(head).or_default().end = at;
            }
        }
        Self {
            heads,
            takes,
            arguments: BTreeMap::new(),
            may_predict: true,
            has_new_predictions: false,
            are_settled: true,
        }
    }

    pub fn argument_kinds(&self) -> Vec<(i32, Kind)> {
        self.arguments.iter().map(|(&slot, &kind)| (slot, kind)).collect()
    }

    /// The next pass knows more than those that found the shapes.
    pub fn forget_shapes(&mut self) {
        self.has_new_predictions = true;
    }

    pub fn start_pass(&mut self, may_predict: bool) {
        for head in self.heads.values_mut() {
            head.block = None;
            head.shape.take_if(|_| self.has_new_predictions);
        }
        (self.may_predict, self.has_new_predictions, self.are_settled) = (may_predict, false, true);
    }
}

impl Translator<'_> {
    /// Notes that the code is about to check a place of which nothing is known.
    pub fn predict(&mut self, place: Place, kind: Kind) {
        let Some((label, _)) = self.facts.round.as_ref().filter(|(_, changed)| !changed.contains(&place))
        else {
            return;
        };
        let (loops, is_at_start) = (&mut *self.loops, *label == 0);
        if let Some(slot) = place.slot().filter(|slot| is_at_start && (-loops.takes..0).contains(slot))
            && loops.may_predict
            && loops.arguments.len() < MOST_ARGUMENTS
            && !loops.arguments.contains_key(&slot)
        {
            loops.arguments.insert(slot, kind);
            (loops.has_new_predictions, loops.are_settled) = (true, false);
        }
        let Some(head) = self.loops.heads.get_mut(label).filter(|head| self.at <= head.end) else { return };
        if self.loops.may_predict
            && head.predictions.len() < MOST_PREDICTIONS
            && !head.predictions.contains_key(&place)
        {
            head.predictions.insert(place, Some(kind));
            (self.loops.has_new_predictions, self.loops.are_settled) = (true, false);
        }
    }

    /// Checks the predictions of the loop that starts at `label`, if one does.
    fn check_predictions(&mut self, label: Label) {
        let Some(head) = self.loops.heads.get_mut(&label) else { return };
        let mut predictions = Vec::new();
        for (&place, prediction) in &mut head.predictions {
            prediction.take_if(|&mut predicted| self.facts.kind(place).is_some_and(|kind| kind != predicted));
            predictions.extend(prediction.map(|kind| (place, kind)));
        }
        if predictions.iter().any(|&(place, _)| self.facts.kind(place).is_none()) {
            self.failure = Some(self.misprediction(label, Speculation::Kinds));
        }
        for (place, kind) in predictions {
            if kind.is_scalar() {
                self.scalar(place, kind);
            } else {
                self.expect(place, kind);
            }
        }
        self.failure = None;
    }

    pub fn jump(&mut self, label: Label, is_backward: bool) {
        self.facts.forget_unused(self.unit.instructions[label].unused);
        self.end_borrowing();
        if !self.region.contains(&label) {
            let bailout = self.bailout(label, Resumption::Run);
            self.builder.ins().jump(bailout, &[]);
            self.is_reachable = false;
            return;
        }
        self.check_predictions(label);
        self.is_reachable = false;
        if is_backward {
            return self.jump_back(label);
        }
        let block = self.builder.create_block();
        self.builder.ins().jump(block, &[]);
        self.edges.entry(label).or_default().push(Edge { block, facts: self.facts.clone() });
    }

    /// Only forward.
    pub fn jump_if(&mut self, condition: ir::Value, label: Label) {
        let (taken, next, facts) =
            (self.builder.create_block(), self.builder.create_block(), self.facts.clone());
        self.builder.ins().brif(condition, taken, &[], next, &[]);
        let failure = self.failure;
        self.builder.switch_to_block(taken);
        self.jump(label, false);
        self.builder.switch_to_block(next);
        (self.facts, self.is_reachable, self.failure) = (facts, true, failure);
    }

    fn jump_back(&mut self, label: Label) {
        let (shape, head) = (self.facts.shape(), self.loops.heads.entry(label).or_default());
        let shape = head.shape.as_ref().map_or_else(|| shape.clone(), |known| meet(known, &shape));
        match head.block.filter(|_| head.shape.as_ref() == Some(&shape)) {
            Some(block) => self.conform(&shape, block),
            None => {
                (head.shape, head.block, self.loops.are_settled) = (Some(shape), None, false);
                self.builder.ins().trap(TrapCode::unwrap_user(1));
            }
        }
    }

    /// Starts the code at `label`, if anything jumps there.
    pub fn place_label(&mut self, label: Label) {
        let is_head = self.loops.heads.contains_key(&label);
        if !is_head && !self.edges.contains_key(&label) {
            return;
        }
        if self.is_reachable {
            self.check_floats();
            self.jump(label, false);
        }
        let edges = self.edges.remove(&label).unwrap_or_default();
        let known = self.loops.heads.get(&label).and_then(|head| head.shape.clone());
        let shapes = edges.iter().map(|edge| edge.facts.shape()).chain(known);
        let Some(shape) = shapes.reduce(|this, other| meet(&this, &other)) else { return };
        self.is_reachable = true;
        if let ([only], false) = (&edges[..], is_head) {
            self.facts = only.facts.clone();
            return self.builder.switch_to_block(only.block);
        }

        let (block, mut facts) = self.block_for(&shape);
        let rounds = edges.iter().map(|edge| edge.facts.round.clone());
        facts.round = rounds.reduce(same_round).flatten();
        let innermost = self.innermost_loop_at(label);
        let preheader = innermost.and_then(|span| Some((written_in(self.unit, span.clone())?, span)));
        let preheader = preheader.map(|(written, span)| (self.block_for(&shape), written, span));
        for edge in edges {
            self.builder.switch_to_block(edge.block);
            self.facts = edge.facts;
            self.conform(&shape, preheader.as_ref().map_or(block, |((entry, _), ..)| *entry));
        }
        if let Some((entry, written, span)) = preheader {
            self.open_preheader(span, written, entry, (block, &mut facts));
        }
        if let Some(head) = self.loops.heads.get_mut(&label) {
            (head.shape, head.block, facts.round) = (Some(shape), Some(block), Some((label, Vec::new())));
        }
        self.builder.switch_to_block(block);
        self.facts = facts;
    }

    /// The instructions of the loop that starts at `label`, if one does and it has no other inside it.
    fn innermost_loop_at(&self, label: Label) -> Option<RangeInclusive<Label>> {
        let end = self.loops.heads.get(&label)?.end;
        (self.loops.heads.range(label..=end.max(label)).count() == 1).then_some(label..=end)
    }

    /// A block that has the origin and the registers of a shape as its parameters, and the facts at its start.
    fn block_for(&mut self, shape: &Shape) -> (Block, Facts) {
        let block = self.builder.create_block();
        let mut facts = Facts::new(self.builder.append_block_param(block, ir::types::I64));
        for (&place, &fact) in shape {
            facts.places.insert(
                place,
                match fact {
                    Fact::Scalar => Fact::Scalar,
                    Fact::Stored(kind) => Fact::Stored(kind),
                    Fact::Held(kind, (), stale) => {
                        Fact::Held(kind, self.builder.append_block_param(block, register_type(kind)), stale)
                    }
                },
            );
        }
        (block, facts)
    }

    /// Ends the current block with a jump that makes the facts those of `shape`.
    fn conform(&mut self, shape: &Shape, block: Block) {
        self.write_back_all(|place| {
            !matches!(shape.get(&place), Some(Fact::Held(_, (), Stale::Payload | Stale::Wholly)))
        });
        let mut arguments = vec![BlockArg::from(self.facts.origin)];
        for (&place, &fact) in shape {
            if let Fact::Held(kind, ..) = fact {
                arguments.push(self.scalar(place, kind).into());
            }
        }
        self.builder.ins().jump(block, &arguments);
    }
}

type Round = Option<(Label, Vec<Place>)>;

fn same_round(this: Round, other: Round) -> Round {
    let ((head, mut changed), (other_head, also_changed)) = this.zip(other)?;
    changed.extend(also_changed);
    changed.sort_unstable();
    changed.dedup();
    (head == other_head).then_some((head, changed))
}
