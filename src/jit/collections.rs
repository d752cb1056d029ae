//! Lists and texts.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, Block, InstBuilder};

use super::facts::{Fact, Stale};
use super::helpers;
use super::places::{Location, Parts, VALUE_BYTES};
use super::translate::{TRUSTED, Translator};
use crate::engine::code::bytecode::{Element, Op, Place};
use crate::engine::vm;
use crate::value::layout::{FIRST, HOLDERS, IS_TREE, LEN, ROOM, WIDE_BYTES};
use crate::value::{Kind, Kinds, List, Tag};

impl Translator<'_> {
    /// How many items or characters there are, given how many items or bytes.
    fn count_of(&mut self, kind: Kind, array: ir::Value, len: ir::Value) -> ir::Value {
        if kind != Kind::Text {
            return len;
        }
        let wide_bytes = self.header_field(array, WIDE_BYTES);
        self.builder.ins().isub(len, wide_bytes)
    }

    /// The number of items or bytes, also of a tree.
    pub fn len_of(&mut self, array: ir::Value) -> ir::Value {
        let is_tree = self.builder.ins().uload8(I64, TRUSTED, array, IS_TREE);
        let (len, first) = (self.field(array, LEN), self.field(array, FIRST));
        self.builder.ins().select(is_tree, first, len)
    }

    pub fn element(&mut self, list: ir::Value, index: ir::Value) -> Location {
        let (first, bytes) =
            (self.header_field(list, FIRST), self.builder.ins().imul_imm_s(index, i64::from(VALUE_BYTES)));
        (self.builder.ins().iadd(first, bytes), 0)
    }

    pub fn require_below(&mut self, index: ir::Value, count: ir::Value) {
        let is_within = self.builder.ins().icmp(IntCC::UnsignedLessThan, index, count);
        self.require(is_within);
    }

    pub fn length(&mut self, kind: Kind, to: Place, from: Place) {
        let array = self.payload(from, kind);
        let len = self.len_of(array);
        let count = self.count_of(kind, array, len);
        self.hold(to, Kind::Int, count);
    }

    pub fn item(&mut self, kind: Kind, to: Place, from: Place, index: Option<Place>) {
        let array = self.payload(from, kind);
        // That of a tree is 0, which leaves it to the VM.
        let len = self.header_field(array, LEN);
        let index = match index {
            Some(index) => self.scalar(index, Kind::Int),
            None => {
                let count = self.count_of(kind, array, len);
                self.builder.ins().iadd_imm_s(count, -1)
            }
        };
        self.require_below(index, len);
        if kind == Kind::Text {
            let character = self.character(from, array, index);
            return self.hold(to, Kind::Char, character);
        }
        let element = self.element(array, index);
        self.look_at(to, element);
    }

    /// Gives a place the value of an element; or fails.
    pub fn look_at(&mut self, to: Place, element: Location) {
        let parts = self.load_parts(element);
        let parts = self.as_demanded(to, parts);
        self.lend(to, parts);
    }

    /// Gives a place a value that a collection holds; or fails.
    pub fn lend(&mut self, to: Place, parts: Parts) {
        // A container that is only being looked into needs no holder, as long as the outer one is not let go.
        let frees_nothing =
            self.is_scalar(to) || self.facts.places.get(&to).is_some_and(|fact| fact.is_borrowed());
        match parts
            .fact
            .and_then(Fact::kind)
            .filter(|&kind| (Kinds::COLL | Kinds::MAP).contains(kind) && frees_nothing)
        {
            Some(kind) => self.facts.change(to, Some(Fact::Held(kind, parts.payload, Stale::Wholly))),
            None => self.copy_out(to, parts),
        }
    }

    /// Gives a place a copy of a value from a collection; or fails.
    pub fn copy_out(&mut self, to: Place, parts: Parts) {
        let parts = self.as_demanded(to, parts);
        if !parts.fact.is_some_and(Fact::is_scalar) {
            self.check_floats();
        }
        self.retain(parts);
        self.write(to, parts);
    }

    fn character(&mut self, place: Place, text: ir::Value, index: ir::Value) -> ir::Value {
        let result = self.builder.declare_var(I64);
        let (is_wide, first) = (self.header_field(text, WIDE_BYTES), self.header_field(text, FIRST));
        let wide = |this: &mut Self| {
            let location = this.locate(place);
            let text = this.pointer_to(location);
            let character = this.call_rarely(helpers::character_at as _, &[text, index]);
            let is_missing = this.builder.ins().icmp_imm_s(IntCC::SignedLessThan, character, 0);
            this.fail_if(is_missing);
            this.mark_cold();
            this.builder.def_var(result, character);
        };
        self.either(is_wide, wide, |this| {
            let byte = this.builder.ins().iadd(first, index);
            let character = this.builder.ins().uload8(I64, TRUSTED, byte, 0);
            this.builder.def_var(result, character);
        });
        self.builder.use_var(result)
    }

    /// An item for a collection. A marked one would mark the collection, so it fails.
    pub fn unmarked(&mut self, item: Place) -> Parts {
        let parts = self.read(item);
        if parts.fact.and_then(|fact| fact.kind()).is_none() {
            let marks = self.builder.ins().band_imm_s(parts.tag, (Tag::BAD | Tag::DEFERRED) as i64);
            self.fail_if(marks);
        }
        parts
    }

    /// Goes on only if the array has no other holder, and `index` is within its own storage.
    fn branch_unless_changeable(&mut self, array: ir::Value, index: ir::Value, slow: Block) {
        let holders = self.field(array, HOLDERS);
        let is_shared = self.builder.ins().icmp_imm_s(IntCC::NotEqual, holders, 1);
        self.branch_off(is_shared, slow);
        let room = self.field(array, ROOM);
        let is_outside = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, index, room);
        self.branch_off(is_outside, slow);
    }

    /// Runs `quick` if the array can be changed at `index`; else `slow`, which gives 0 if the instruction is to fail.
    pub fn change(
        &mut self,
        array: ir::Value,
        index: ir::Value,
        quick: impl FnOnce(&mut Self),
        slow: impl FnOnce(&mut Self) -> ir::Value,
    ) {
        let ([otherwise, after], failure) = ([(); 2].map(|()| self.builder.create_block()), self.failure());
        self.branch_unless_changeable(array, index, otherwise);
        quick(self);
        self.builder.ins().jump(after, &[]);
        self.builder.switch_to_block(otherwise);
        self.mark_cold();
        let is_done = slow(self);
        self.builder.ins().brif(is_done, after, &[], failure, &[]);
        self.builder.switch_to_block(after);
    }

    fn set_len(&mut self, array: ir::Value, old: ir::Value, change: i64) {
        let len = self.builder.ins().iadd_imm_s(old, change);
        self.set_field(array, LEN, len);
    }

    fn push_item(&mut self, subject: Place, list: ir::Value, item: Place, parts: Parts) {
        let len = self.field(list, LEN);
        let push = |this: &mut Self| {
            this.retain(parts);
            let element = this.element(list, len);
            this.store_parts(element, parts);
            this.set_len(list, len, 1);
        };
        self.change(list, len, push, |this| {
            this.call_on_places(helpers::append as _, &[subject, item], None)
        });
    }

    pub fn append(&mut self, kind: Kind, subject: Place, item: Place, takes_marked: bool) {
        let array = self.payload(subject, kind);
        if kind != Kind::Text {
            let parts = if takes_marked { self.read(item) } else { self.unmarked(item) };
            return self.push_item(subject, array, item, parts);
        }
        let (character, len) = (self.scalar(item, Kind::Char), self.field(array, LEN));
        // A wide character is sent the slow way, as if there were no room.
        let is_ascii = self.builder.ins().icmp_imm_s(IntCC::UnsignedLessThan, character, 0x80);
        let nowhere = self.number(-1);
        let index = self.builder.ins().select(is_ascii, len, nowhere);
        let push = |this: &mut Self| {
            let first = this.field(array, FIRST);
            let byte = this.builder.ins().iadd(first, len);
            this.builder.ins().istore8(TRUSTED, character, byte, 0);
            this.set_len(array, len, 1);
        };
        self.change(array, index, push, |this| {
            this.call_on_places(helpers::append as _, &[subject, item], None)
        });
    }

    pub fn replace(&mut self, kind: Kind, subject: Place, index: Place, item: Place) {
        let (list, position, parts) =
            (self.payload(subject, kind), self.scalar(index, Kind::Int), self.unmarked(item));
        let len = self.field(list, LEN);
        // An index that is outside is sent the slow way, as if there were no room. So is any into a tree.
        let (is_within, nowhere) =
            (self.builder.ins().icmp(IntCC::UnsignedLessThan, position, len), self.number(-1));
        let checked = self.builder.ins().select(is_within, position, nowhere);
        let store = |this: &mut Self| {
            this.retain(parts);
            let element = this.element(list, position);
            this.release_at(element, None);
            this.store_parts(element, parts);
        };
        self.change(list, checked, store, |this| {
            this.call_on_places(helpers::replace as _, &[subject, item], Some(position))
        });
    }

    pub fn collection(&mut self, kind: Kind, to: Place, items: &[Place]) {
        let parts: Vec<_> = items.iter().map(|&item| self.unmarked(item)).collect();
        let count = self.number(items.len() as i64);
        let list = self.call_helper(helpers::new_list as _, &[count]);
        for (offset, item) in (List::HEADER_BYTES as i32..).step_by(VALUE_BYTES as usize).zip(parts) {
            self.retain(item);
            self.store_parts((list, offset), item);
        }
        self.set_field(list, LEN, count);
        let list = self.plain_parts(kind, list);
        self.write(to, list);
    }

    pub fn unhook(&mut self, op: &Op, item: Place, elements: &[Element]) {
        let is_known =
            |place, kind| self.facts.kind(place).or(place.constant().map(|it| it.kind())) == Some(kind);
        let (outer, index) = match *elements {
            [Element { kind: Kind::List, container, key }]
                if is_known(container, Kind::List) && is_known(key, Kind::Int) =>
            {
                (container, key)
            }
            _ => {
                let places: Vec<_> =
                    elements.iter().flat_map(|it| [it.container, it.key]).chain([item]).collect();
                places.into_iter().for_each(|place| self.write_back(place));
                let arguments = [self.facts.origin, self.address(op)];
                self.call_helper(vm::unhook as _, &arguments);
                return;
            }
        };
        let (list, index, item) = (self.read(outer).payload, self.read(index).payload, self.read(item));
        let (len, done) = (self.field(list, LEN), self.builder.create_block());
        let is_outside = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, index, len);
        self.branch_off(is_outside, done);
        self.branch_unless_changeable(list, index, done);
        let element = self.element(list, index);
        let old = self.load_parts(element);
        let is_same = self.are_same_parts(old, item);
        let take_out = |this: &mut Self| {
            this.release_at(element, item.fact);
            let hole = this.number(Kind::Unbound as i64);
            this.set_field(element.0, element.1, hole);
        };
        self.either(is_same, take_out, |_| {});
        self.builder.ins().jump(done, &[]);
        self.builder.switch_to_block(done);
    }

    pub fn shorten(&mut self, subject: Place) {
        let list = self.payload(subject, Kind::List);
        let len = self.field(list, LEN);
        let last = self.builder.ins().iadd_imm_s(len, -1);
        let pop = |this: &mut Self| {
            let element = this.element(list, last);
            this.release_at(element, None);
            this.set_len(list, len, -1);
        };
        self.change(list, last, pop, |this| this.call_on_places(helpers::shorten as _, &[subject], None));
    }
}
