//! Lists, texts, and the stack of what is set aside.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, Block, InstBuilder};

use super::facts::{Fact, Stale};
use super::helpers;
use super::places::{Location, Parts, VALUE_BYTES};
use super::translate::{TRUSTED, Translator};
use crate::engine::bytecode::{KindTest, Label, Op, Place};
use crate::engine::{Aside, LONG_WALK};
use crate::value::layout::{FIRST, HOLDERS, LEN, PAYLOAD, ROOM, WIDE_BYTES};
use crate::value::{Kind, Kinds, Tag};

/// From the top of what is set aside: the parts of a walk.
const COLLECTION: i32 = -3 * VALUE_BYTES;
const NEXT: i32 = -2 * VALUE_BYTES + PAYLOAD;
const STOP: i32 = -VALUE_BYTES + PAYLOAD;

impl Translator<'_> {
    fn count_of(&mut self, kind: Kind, strip: ir::Value) -> ir::Value {
        let len = self.field(strip, LEN);
        if kind != Kind::Text {
            return len;
        }
        let wide_bytes = self.field(strip, WIDE_BYTES);
        self.builder.ins().isub(len, wide_bytes)
    }

    fn element(&mut self, list: ir::Value, index: ir::Value) -> Location {
        let (first, bytes) =
            (self.field(list, FIRST), self.builder.ins().imul_imm_s(index, i64::from(VALUE_BYTES)));
        (self.builder.ins().iadd(first, bytes), 0)
    }

    fn require_below(&mut self, index: ir::Value, count: ir::Value) {
        let is_within = self.builder.ins().icmp(IntCC::UnsignedLessThan, index, count);
        self.require(is_within);
    }

    pub fn length(&mut self, kind: Kind, to: Place, from: Place) {
        let strip = self.payload(from, kind);
        let count = self.count_of(kind, strip);
        self.hold(to, Kind::Int, count);
    }

    pub fn item(&mut self, kind: Kind, to: Place, from: Place, index: Option<Place>) {
        let strip = self.payload(from, kind);
        let count = self.count_of(kind, strip);
        let index = match index {
            Some(index) => self.scalar(index, Kind::Int),
            None => self.builder.ins().iadd_imm_s(count, -1),
        };
        self.require_below(index, count);
        if kind == Kind::Text {
            let character = self.character(from, strip, index);
            return self.hold(to, Kind::Char, character);
        }
        let element = self.element(strip, index);
        let parts = self.load_parts(element);
        let parts = self.as_demanded(to, parts);
        // An inner list that is only being looked into needs no holder, as long as the outer one is not let go.
        let frees_nothing =
            self.is_scalar(to) || self.facts.places.get(&to).is_some_and(|fact| fact.is_borrowed());
        match parts.fact.and_then(Fact::kind).filter(|&kind| Kinds::COLL.contains(kind) && frees_nothing) {
            Some(kind) => self.facts.change(to, Some(Fact::Held(kind, parts.payload, Stale::Wholly))),
            None => self.copy_out(to, parts),
        }
    }

    /// Gives a place a copy of a value from a collection; or fails.
    fn copy_out(&mut self, to: Place, parts: Parts) {
        let parts = self.as_demanded(to, parts);
        self.retain(parts);
        self.write(to, parts);
    }

    fn character(&mut self, place: Place, text: ir::Value, index: ir::Value) -> ir::Value {
        let result = self.builder.declare_var(I64);
        let is_wide = self.field(text, WIDE_BYTES);
        let wide = |this: &mut Self| {
            let location = this.locate(place);
            let text = this.pointer_to(location);
            let character = this.call_rarely(helpers::character_at as _, &[text, index]);
            this.builder.def_var(result, character);
        };
        self.either(is_wide, wide, |this| {
            let first = this.field(text, FIRST);
            let byte = this.builder.ins().iadd(first, index);
            let character = this.builder.ins().uload8(I64, TRUSTED, byte, 0);
            this.builder.def_var(result, character);
        });
        self.builder.use_var(result)
    }

    /// An item for a collection. A marked one would mark the collection, so it fails.
    fn unmarked(&mut self, item: Place) -> Parts {
        let parts = self.read(item);
        if parts.fact.and_then(|fact| fact.kind()).is_none() {
            let marks = self.builder.ins().band_imm_s(parts.tag, (Tag::BAD | Tag::DEFERRED) as i64);
            self.fail_if(marks);
        }
        parts
    }

    /// Goes on only if the strip has no other holder, and `index` is within its own storage.
    fn branch_unless_changeable(&mut self, strip: ir::Value, index: ir::Value, slow: Block) {
        let holders = self.field(strip, HOLDERS);
        let is_shared = self.builder.ins().icmp_imm_s(IntCC::NotEqual, holders, 1);
        self.branch_off(is_shared, slow);
        let room = self.field(strip, ROOM);
        let is_outside = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, index, room);
        self.branch_off(is_outside, slow);
    }

    /// Runs `quick` if the strip can be changed at `index`; else the VM's code.
    fn change(
        &mut self,
        op: &Op,
        places: &[Place],
        strip: ir::Value,
        index: ir::Value,
        quick: impl FnOnce(&mut Self),
    ) {
        let [slow, after] = [(); 2].map(|()| self.builder.create_block());
        self.branch_unless_changeable(strip, index, slow);
        quick(self);
        self.builder.ins().jump(after, &[]);
        self.builder.switch_to_block(slow);
        self.chill();
        self.perform(op, places);
        self.chill();
        self.builder.ins().jump(after, &[]);
        self.builder.switch_to_block(after);
    }

    fn set_len(&mut self, strip: ir::Value, old: ir::Value, change: i64) {
        let len = self.builder.ins().iadd_imm_s(old, change);
        self.set_field(strip, LEN, len);
    }

    fn push_item(&mut self, op: &Op, places: &[Place], list: ir::Value, item: Parts) {
        let len = self.field(list, LEN);
        self.change(op, places, list, len, |this| {
            this.retain(item);
            let element = this.element(list, len);
            this.store_parts(element, item);
            this.set_len(list, len, 1);
        });
    }

    pub fn append(&mut self, op: &Op, kind: Kind, subject: Place, item: Place) {
        let strip = self.payload(subject, kind);
        if kind != Kind::Text {
            let parts = self.unmarked(item);
            return self.push_item(op, &[item], strip, parts);
        }
        let (character, len) = (self.scalar(item, Kind::Char), self.field(strip, LEN));
        // A wide character is sent the slow way, as if there were no room.
        let is_ascii = self.builder.ins().icmp_imm_s(IntCC::UnsignedLessThan, character, 0x80);
        let nowhere = self.number(-1);
        let index = self.builder.ins().select(is_ascii, len, nowhere);
        self.change(op, &[item], strip, index, |this| {
            let first = this.field(strip, FIRST);
            let byte = this.builder.ins().iadd(first, len);
            this.builder.ins().istore8(TRUSTED, character, byte, 0);
            this.set_len(strip, len, 1);
        });
    }

    pub fn replace(&mut self, op: &Op, kind: Kind, subject: Place, index: Place, item: Place) {
        let (list, position, parts) =
            (self.payload(subject, kind), self.scalar(index, Kind::Int), self.unmarked(item));
        let len = self.field(list, LEN);
        self.require_below(position, len);
        self.change(op, &[index, item], list, position, |this| {
            this.retain(parts);
            let element = this.element(list, position);
            this.release_at(element, None);
            this.store_parts(element, parts);
        });
    }

    /// Where the VM would find nothing to do, this fails, or does nothing either.
    pub fn unhook(&mut self, outer: Place, index: Place, item: Place) {
        let (list, index, item) =
            (self.payload(outer, Kind::List), self.scalar(index, Kind::Int), self.read(item));
        let (len, done) = (self.field(list, LEN), self.builder.create_block());
        self.require_below(index, len);
        self.branch_unless_changeable(list, index, done);
        let element = self.element(list, index);
        let old = self.load_parts(element);
        let is_same = self.are_same_parts(old, item);
        self.either(is_same, |this| this.release_at(element, item.fact), |_| {});
        self.builder.ins().jump(done, &[]);
        self.builder.switch_to_block(done);
    }

    pub fn shorten(&mut self, op: &Op, subject: Place) {
        let list = self.payload(subject, Kind::List);
        let len = self.field(list, LEN);
        let last = self.builder.ins().iadd_imm_s(len, -1);
        self.change(op, &[], list, last, |this| {
            let element = this.element(list, last);
            this.release_at(element, None);
            this.set_len(list, len, -1);
        });
    }

    fn aside_top(&mut self) -> ir::Value {
        self.load(&self.machine.aside.top)
    }

    fn put_aside(&mut self, items: &[Parts]) {
        let (top, limit) = (self.aside_top(), self.load(&self.machine.aside.limit));
        self.require_below(top, limit);
        for (offset, &item) in (0..).map(|index| index * VALUE_BYTES).zip(items) {
            self.retain(item);
            self.store_parts((top, offset), item);
        }
        self.move_aside_top(top, items.len() as i32);
    }

    fn move_aside_top(&mut self, top: ir::Value, items: i32) {
        let top = self.pointer_to((top, items * VALUE_BYTES));
        self.store(&self.machine.aside.top, top);
    }

    /// The item at `index` of the walk on top, which is bad if its collection is.
    fn walked_item(&mut self, top: ir::Value, index: ir::Value) -> Parts {
        let collection = self.load_parts((top, COLLECTION));
        let element = self.element(collection.payload, index);
        let (item, badness) =
            (self.load_parts(element), self.builder.ins().band_imm_s(collection.tag, Tag::BAD as i64));
        Parts { tag: self.builder.ins().bor(item.tag, badness), ..item }
    }

    /// The frames of a language are balanced, so what an operation expects is there.
    pub fn aside(&mut self, op: &Op, operation: Aside, place: Place) {
        let below = |depth: u8| -(i32::from(depth) + 1) * VALUE_BYTES;
        let top = self.aside_top();
        match operation {
            Aside::Put => {
                let parts = self.read(place);
                self.put_aside(&[parts]);
            }
            Aside::Walk => {
                let is_collection = self.passes(place, KindTest::Among(Kinds::COLL));
                self.require(is_collection);
                let (collection, zero, long) =
                    (self.read(place), self.number(0), self.number(LONG_WALK as i64));
                let list = self.retype(collection.payload, I64);
                let len = self.field(list, LEN);
                let stop = self.builder.ins().umin(len, long);
                let indexes = [zero, stop].map(|index| self.plain_parts(Kind::Int, index));
                self.put_aside(&[collection, indexes[0], indexes[1]]);
            }
            Aside::Recall(depth) => {
                let parts = self.load_parts((top, below(depth)));
                self.copy_out(place, parts);
            }
            Aside::Current => {
                let next = self.field(top, NEXT);
                let index = self.builder.ins().iadd_imm_s(next, -1);
                let item = self.walked_item(top, index);
                self.copy_out(place, item);
            }
            Aside::Restore => {
                let parts = self.load_parts((top, below(0)));
                let parts = self.as_demanded(place, parts);
                self.abandon((top, below(0)));
                self.move_aside_top(top, -1);
                self.write(place, parts);
            }
            Aside::Collect(depth) => {
                let (list, item) = (self.field(top, below(depth) + PAYLOAD), self.read(place));
                self.push_item(op, &[place], list, item);
            }
            Aside::Forget(count) => {
                for location in (0..count).map(|depth| (top, below(depth))) {
                    self.release_at(location, None);
                }
                self.move_aside_top(top, -i32::from(count));
            }
        }
    }

    pub fn count(&mut self, label: Label) {
        let top = self.aside_top();
        let left = self.field(top, STOP);
        let is_done = self.builder.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, left, 0);
        self.jump_if(is_done, label);
        let left = self.builder.ins().iadd_imm_s(left, -1);
        self.set_field(top, STOP, left);
    }

    pub fn next_item(&mut self, to: Place, label: Label) {
        let top = self.aside_top();
        let (index, stop) = (self.field(top, NEXT), self.field(top, STOP));
        let (is_at_stop, end) =
            (self.builder.ins().icmp(IntCC::Equal, index, stop), self.builder.create_block());
        let (onward, facts, failure) = (self.builder.create_block(), self.facts.clone(), self.failure());
        self.builder.ins().brif(is_at_stop, end, &[], onward, &[]);

        // Only a long walk has a stop before its end.
        self.builder.switch_to_block(end);
        let long = self.number(LONG_WALK as i64);
        self.require_below(stop, long);
        self.jump(label, false);

        self.builder.switch_to_block(onward);
        (self.facts, self.is_reachable, self.failure) = (facts, true, Some(failure));
        let item = self.walked_item(top, index);
        let item = self.as_demanded(to, item);
        let next = self.builder.ins().iadd_imm_s(index, 1);
        self.set_field(top, NEXT, next);
        self.copy_out(to, item);
    }
}
