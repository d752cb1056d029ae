//! Loop-invariant code motion: what an innermost loop cannot change is loaded and checked once, in its *preheader*.
//!
//! A place is invariant if no instruction of the loop writes to it. So are the header and the items of a flat collection
//! that it holds, since what has a second holder is never changed in place.

use std::mem;
use std::ops::RangeInclusive;

use cranelift_codegen::ir::{self, Block, BlockArg, InstBuilder};
use rustc_hash::{FxHashMap, FxHashSet};

use super::demand::demanded_kind;
use super::facts::{Fact, Facts};
use super::translate::Translator;
use crate::engine::Unit;
use crate::engine::code::bytecode::{Label, Op, Place};
use crate::engine::code::native::Speculation;
use crate::value::{Kind, Kinds};

/// The code before the head of a loop, which stays open while the loop is translated.
pub struct Preheader {
    /// The loop's instructions.
    span: RangeInclusive<Label>,
    written: Vec<Place>,
    /// Where its code goes on, and what is known there.
    tail: Block,
    facts: Facts,
    failure: Option<Block>,
    /// The jump that is to end it.
    head: Block,
    arguments: Vec<BlockArg>,
    /// All that it has computed or been given.
    values: FxHashSet<ir::Value>,
    payloads: FxHashMap<Place, ir::Value>,
    fields: FxHashMap<(ir::Value, i32), ir::Value>,
}

/// The places that a loop may write to, unless those might be any.
pub fn written_in(unit: &Unit, span: RangeInclusive<Label>) -> Option<Vec<Place>> {
    let each: Option<Vec<_>> = unit.instructions[span].iter().map(|it| it.op.written()).collect();
    Some(each?.concat())
}

impl Translator<'_> {
    /// Puts a preheader between `entry` and `head`, whose parameters are alike and are described by these facts.
    pub fn open_preheader(
        &mut self,
        span: RangeInclusive<Label>,
        written: Vec<Place>,
        (entry, facts): (Block, Facts),
        (head, head_facts): (Block, &mut Facts),
    ) {
        self.close_preheader();
        let mut values = FxHashSet::default();
        for (&place, &fact) in facts.places.iter().filter(|(place, _)| !written.contains(place)) {
            if let Fact::Held(_, value, _) = fact {
                values.insert(value);
                head_facts.places.insert(place, fact);
            }
        }
        let arguments = self.builder.block_params(entry).iter().map(|&value| value.into()).collect();
        self.preheader = Some(Preheader {
            span,
            written,
            tail: entry,
            facts,
            failure: None,
            head,
            arguments,
            values,
            payloads: FxHashMap::default(),
            fields: FxHashMap::default(),
        });
    }

    /// The current block must have ended.
    pub fn close_preheader(&mut self) {
        if let Some(Preheader { tail, head, arguments, .. }) = self.preheader.take() {
            self.builder.switch_to_block(tail);
            self.builder.ins().jump(head, &arguments);
        }
    }

    fn open_loop(&self) -> Option<&Preheader> {
        self.preheader.as_ref().filter(|preheader| preheader.span.contains(&self.at))
    }

    /// Adds code to the preheader, in which the facts are these. It gives a value, which is then invariant.
    fn in_preheader(
        &mut self,
        facts: impl IntoIterator<Item = (Place, Fact)>,
        emit: impl FnOnce(&mut Self, &mut Preheader) -> Option<ir::Value>,
    ) -> Option<ir::Value> {
        let mut preheader = self.preheader.take()?;
        let is_cold = self.builder.current_block().is_some_and(|it| self.builder.func.layout.is_cold(it));
        let back = self.end_block();
        self.builder.switch_to_block(preheader.tail);
        let inner = Facts { places: facts.into_iter().collect(), ..Facts::new(preheader.facts.origin) };
        let outer =
            (mem::replace(&mut self.facts, inner), self.failure.take(), mem::take(&mut self.unchecked));
        let value = emit(self, &mut preheader);
        (self.facts, self.failure, self.unchecked) = outer;
        preheader.tail = self.end_block();
        preheader.values.extend(value);
        self.preheader = Some(preheader);
        self.builder.switch_to_block(back);
        if is_cold {
            self.mark_cold();
        }
        value
    }

    /// Jumps to a new block, in which the code can go on later.
    fn end_block(&mut self) -> Block {
        let next = self.builder.create_block();
        self.builder.ins().jump(next, &[]);
        next
    }

    /// The payload of a collection or String that stays in its place throughout the loop.
    pub fn invariant_payload(&mut self, place: Place, kind: Kind) -> Option<ir::Value> {
        let preheader = self.open_loop().filter(|it| !kind.is_scalar() && !it.written.contains(&place))?;
        (place.constant().is_some() || preheader.facts.kind(place) == Some(kind)).then_some(())?;
        preheader.payloads.get(&place).copied().or_else(|| {
            self.in_preheader([(place, Fact::Stored(kind))], |this, preheader| {
                Some(*preheader.payloads.entry(place).or_insert(this.read(place).payload))
            })
        })
    }

    /// A word of an array's header. Where a tree has since been flattened it may be out of date, but its length is then 0.
    pub fn header_field(&mut self, array: ir::Value, offset: i32) -> ir::Value {
        let Some(preheader) = self.open_loop().filter(|it| it.values.contains(&array)) else {
            return self.field(array, offset);
        };
        let hoisted = preheader.fields.get(&(array, offset)).copied().or_else(|| {
            self.in_preheader([], |this, preheader| {
                Some(*preheader.fields.entry((array, offset)).or_insert(this.field(array, offset)))
            })
        });
        hoisted.unwrap_or_else(|| self.field(array, offset))
    }

    /// What the preheader knows of the value that is now in a place, if that is invariant.
    fn invariant_fact(&mut self, place: Place, kind: Kind) -> Option<Fact> {
        let preheader = self.open_loop()?;
        match self.facts.places.get(&place) {
            Some(&fact @ Fact::Held(known, value, _)) if preheader.values.contains(&value) => {
                Some(fact).filter(|_| known == kind)
            }
            _ => {
                let is_steady =
                    !preheader.written.contains(&place) && preheader.facts.kind(place) == Some(kind);
                let is_constant = place.constant().is_some_and(|value| value.is_plain(kind));
                (is_steady || is_constant).then_some(Fact::Stored(kind))
            }
        }
    }

    /// Whether every round that goes round again does the current instruction. Else its guards might fail by design.
    fn is_in_every_round(&self, span: &RangeInclusive<Label>) -> bool {
        let skips = |label: Label| label == *span.start() || (self.at + 1..=*span.end()).contains(&label);
        !self.unit.instructions[*span.start()..self.at].iter().filter_map(|it| it.op.label()).any(skips)
    }

    /// Does the current instruction in the preheader, guards and all, if its operands are invariant.
    pub fn hoist(&mut self, op: &Op) -> Option<()> {
        self.open_loop().filter(|_| self.unit.may_speculate(Speculation::Invariants))?;
        // What is loaded needs no holder if it is a scalar, or a container that is only looked into.
        let loaded = |to| {
            demanded_kind(self.unit, self.at + 1, to)
                .filter(|&kind| kind.is_scalar() || (Kinds::COLL | Kinds::MAP).contains(kind))
        };
        let (to, kind, operands) = match *op {
            Op::Int { kind, to, left, right, .. } => (to, kind, vec![(left, kind), (right, kind)]),
            Op::Length { kind, to, from } => (to, Kind::Int, vec![(from, kind)]),
            Op::Item { kind, to, from, index } if kind != Kind::Text => {
                (to, loaded(to)?, [(from, kind)].into_iter().chain(index.map(|it| (it, Kind::Int))).collect())
            }
            Op::Field { ref cache, to, from } if cache.only_field().is_some() => {
                (to, loaded(to)?, vec![(from, Kind::Map)])
            }
            _ => return None,
        };
        let mut facts = vec![(to, Fact::Scalar)];
        for (place, kind) in operands {
            facts.push((place, self.invariant_fact(place, kind)?));
        }
        self.open_loop().filter(|preheader| self.is_in_every_round(&preheader.span))?;
        let value = self.in_preheader(facts, |this, preheader| {
            let inner = mem::replace(&mut this.facts, preheader.facts.clone());
            let head = *preheader.span.start();
            this.failure = Some(
                *preheader.failure.get_or_insert_with(|| this.misprediction(head, Speculation::Invariants)),
            );
            this.facts = inner;
            this.instruction(op);
            if let Some(&Fact::Held(_, value, _)) = this.facts.places.get(&to) { Some(value) } else { None }
        })?;
        let parts = self.plain_parts(kind, value);
        self.lend(to, parts);
        Some(())
    }
}
