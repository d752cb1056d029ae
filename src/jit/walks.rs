//! The state of loops: counts, walks, and the second stack.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder};

use super::places::{Parts, VALUE_BYTES};
use super::translate::Translator;
use crate::engine::code::bytecode::{KindTest, Label, Op, Place, Walk};
use crate::value::layout::LEN;
use crate::value::{Kind, Kinds, Tag};

impl Translator<'_> {
    pub fn put_aside(&mut self, places: &[Place]) {
        let (top, limit) = (self.load(&self.machine.aside.top), self.load(&self.machine.aside.limit));
        let new_top = self.pointer_to((top, places.len() as i32 * VALUE_BYTES));
        let is_full = self.builder.ins().icmp(IntCC::UnsignedGreaterThan, new_top, limit);
        self.fail_if(is_full);
        for (offset, &place) in (0..).step_by(VALUE_BYTES as usize).zip(places) {
            let item = self.read(place);
            self.retain(item);
            self.store_parts((top, offset), item);
        }
        self.store(&self.machine.aside.top, new_top);
    }

    /// The frames of a language are balanced, so the items are there.
    pub fn take_aside(&mut self, slots: &[Place]) {
        let top = self.load(&self.machine.aside.top);
        let new_top = self.pointer_to((top, -(slots.len() as i32) * VALUE_BYTES));
        for (offset, &slot) in (0..).step_by(VALUE_BYTES as usize).zip(slots) {
            let item = self.load_parts((new_top, offset));
            self.abandon((new_top, offset));
            self.write(slot, item);
        }
        self.store(&self.machine.aside.top, new_top);
    }

    pub fn count(&mut self, count: Place, label: Label) {
        let left = self.scalar(count, Kind::Int);
        let is_done = self.builder.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, left, 0);
        self.jump_if(is_done, label);
        let left = self.builder.ins().iadd_imm_s(left, -1);
        self.hold(count, Kind::Int, left);
    }

    pub fn begin_walk(&mut self, op: &Op, Walk { source, next, stop, .. }: Walk, is_range: bool) {
        if is_range {
            return self.perform_always(op, &[], &[source, next, stop].map(|place| (place, Some(Kind::Int))));
        }
        let is_collection = self.passes(source, KindTest::Among(Kinds::COLL));
        self.require(is_collection);
        let collection = self.read(source).payload;
        let collection = self.retype(collection, I64);
        let (zero, len) = (self.number(0), self.len_of(collection));
        self.hold(next, Kind::Int, zero);
        self.hold(stop, Kind::Int, len);
    }

    pub fn begin_range(&mut self, walk: Walk, first: Place, end: Place, includes_end: bool) {
        let [first, end] = [first, end].map(|place| self.scalar(place, Kind::Int));
        let (distance, is_huge) = self.builder.ins().ssub_overflow(end, first);
        self.fail_if(is_huge);
        let sign = self.builder.ins().sshr_imm_s(distance, 63);
        let step = self.builder.ins().bor_imm_s(sign, 1);
        let stop = if includes_end { self.builder.ins().iadd(end, step) } else { end };
        for (place, number) in [(walk.source, step), (walk.next, first), (walk.stop, stop)] {
            self.hold(place, Kind::Int, number);
        }
    }

    /// The distance from one position of a walk to the next.
    fn stride(&mut self, source: Parts) -> ir::Value {
        let (is_range, one) =
            (self.builder.ins().icmp_imm_s(IntCC::Equal, source.tag, Kind::Int as i64), self.number(1));
        match source.fact.and_then(|fact| fact.kind()) {
            Some(Kind::Int) => source.payload,
            Some(_) => one,
            None => self.builder.ins().select(is_range, source.payload, one),
        }
    }

    /// The item of a collection, or it fails. The VM sees to a bad collection, whose items get its origin.
    fn collection_item(&mut self, collection: Parts, position: ir::Value) -> Parts {
        let len = self.header_field(collection.payload, LEN);
        self.require_below(position, len);
        let is_bad = self.builder.ins().band_imm_s(collection.tag, Tag::BAD as i64);
        self.fail_if(is_bad);
        let element = self.element(collection.payload, position);
        self.load_parts(element)
    }

    fn walked_item(&mut self, source: Parts, position: ir::Value) -> Parts {
        let number = self.plain_parts(Kind::Int, position);
        match source.fact.and_then(|fact| fact.kind()) {
            Some(Kind::Int) => number,
            Some(_) => self.collection_item(source, position),
            None => {
                let (is_range, found) = (
                    self.builder.ins().icmp(IntCC::Equal, source.tag, number.tag),
                    self.builder.create_block(),
                );
                let (otherwise, parts) = (self.builder.create_block(), [number.tag.into(), position.into()]);
                self.builder.ins().brif(is_range, found, &parts, otherwise, &[]);
                self.builder.switch_to_block(otherwise);
                let item = self.collection_item(source, position);
                self.builder.ins().jump(found, &[item.tag.into(), item.payload.into()]);
                self.builder.switch_to_block(found);
                let [tag, payload] = [(); 2].map(|()| self.builder.append_block_param(found, I64));
                Parts { tag, payload, fact: None }
            }
        }
    }

    fn source_of(&mut self, walk: Walk) -> Parts {
        if let Some(kind) = walk.kind {
            self.expect(walk.source, kind);
        }
        if self.facts.kind(walk.source) == Some(Kind::Int) {
            self.scalar(walk.source, Kind::Int);
        }
        let source = self.read(walk.source);
        Parts { payload: self.retype(source.payload, I64), ..source }
    }

    pub fn current_item(&mut self, walk: Walk, to: Place) {
        let (source, next) = (self.source_of(walk), self.scalar(walk.next, Kind::Int));
        let stride = self.stride(source);
        let position = self.builder.ins().isub(next, stride);
        let item = self.walked_item(source, position);
        self.copy_out(to, item);
    }

    pub fn next_item(&mut self, walk: Walk, to: Place, label: Label) {
        let source = self.source_of(walk);
        let [position, stop] = [walk.next, walk.stop].map(|place| self.scalar(place, Kind::Int));
        let is_done = self.builder.ins().icmp(IntCC::Equal, position, stop);
        self.jump_if(is_done, label);
        let item = self.walked_item(source, position);
        let (item, stride) = (self.as_demanded(to, item), self.stride(source));
        let next = self.builder.ins().iadd(position, stride);
        self.hold(walk.next, Kind::Int, next);
        self.retain(item);
        self.write(to, item);
    }
}
