//! Scopes and bindings: the common paths of the engine's `variables.rs` and `enclosure.rs`, inline.

use std::mem::offset_of;
use std::ptr::NonNull;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{self, Block, InstBuilder};

use super::helpers;
use super::places::{Parts, VALUE_BYTES};
use super::translate::{TRUSTED, Translator};
use crate::engine::code::bytecode::Place;
use crate::engine::{Binder, Binding, NativeVec, Trailed, Variable};
use crate::value::{Kind, Value};

const DEPTH: i32 = offset_of!(Binding, depth) as i32;
const READ_ONLY: i32 = offset_of!(Binding, read_only) as i32;
const WRITABLE_IN: i32 = offset_of!(Variable, writable_in) as i32;
const HIDDEN: i32 = offset_of!(Variable, hidden) as i32;
const TRAILED_VARIABLE: i32 = offset_of!(Trailed, variable) as i32;
const TRAILED_DEPTH: i32 = offset_of!(Trailed, depth) as i32;
const LEN: i32 = offset_of!(NativeVec<u8>, len) as i32;

impl Translator<'_> {
    /// The address of the item at `index` of a [`NativeVec`] of `T`.
    fn vec_item<T>(&mut self, vec: ir::Value, index: ir::Value) -> ir::Value {
        let first = self.field(vec, offset_of!(NativeVec<T>, first) as i32);
        let bytes = self.builder.ins().imul_imm_s(index, size_of::<T>() as i64);
        self.builder.ins().iadd(first, bytes)
    }

    fn branch_if_full(&mut self, vec: ir::Value, block: Block) {
        let (len, capacity) =
            (self.field(vec, LEN), self.field(vec, offset_of!(NativeVec<u8>, capacity) as i32));
        let is_full = self.builder.ins().icmp(IntCC::Equal, len, capacity);
        self.branch_off(is_full, block);
    }

    /// Gives the address of the new item, for which there is room.
    fn vec_push<T>(&mut self, vec: ir::Value) -> ir::Value {
        let len = self.field(vec, LEN);
        let longer = self.builder.ins().iadd_imm_s(len, 1);
        self.set_field(vec, LEN, longer);
        self.vec_item::<T>(vec, len)
    }

    /// Gives the address of the item that has gone, and how many are left.
    fn vec_pop<T>(&mut self, vec: ir::Value, len: ir::Value) -> (ir::Value, ir::Value) {
        let shorter = self.builder.ins().iadd_imm_s(len, -1);
        self.set_field(vec, LEN, shorter);
        (self.vec_item::<T>(vec, shorter), shorter)
    }

    fn move_binding(&mut self, to: ir::Value, from: ir::Value) {
        let (value, depth) = (self.load_parts((from, 0)), self.field(from, DEPTH));
        let read_only = self.builder.ins().load(I8, TRUSTED, from, READ_ONLY);
        self.store_parts((to, 0), value);
        self.set_field(to, DEPTH, depth);
        self.set_field(to, READ_ONLY, read_only);
    }

    fn set_binding(&mut self, to: ir::Value, value: &Value, depth: ir::Value, read_only: bool) {
        let (tag, read_only) =
            (self.number(value.tag().0 as i64), self.builder.ins().iconst(I8, i64::from(read_only)));
        let payload = self.number(0);
        self.store_parts((to, 0), Parts { tag, payload, fact: None });
        self.set_field(to, DEPTH, depth);
        self.set_field(to, READ_ONLY, read_only);
    }

    pub fn open_scope(&mut self) {
        self.bound.clear();
        self.facts.round = None;
        self.add_to(&self.machine.variables.depth, 1);
    }

    /// With no scope open, this fails.
    pub fn close_scope(&mut self) {
        self.forget_cells();
        let variables = &self.machine.variables;
        let (depth, deepest) = (self.load(&variables.depth), self.load(&variables.deepest));
        self.require(depth);
        let [test, unbind, done] = [(); 3].map(|()| self.builder.create_block());
        self.builder.ins().jump(test, &[deepest.into()]);

        self.builder.switch_to_block(test);
        let deepest = self.builder.append_block_param(test, I64);
        let has_binding = self.builder.ins().icmp(IntCC::Equal, depth, deepest);
        self.builder.ins().brif(has_binding, unbind, &[], done, &[]);

        self.builder.switch_to_block(unbind);
        let trail = self.address(&variables.trail);
        let len = self.field(trail, LEN);
        let (last, left) = self.vec_pop::<Trailed>(trail, len);
        let variable = self.field(last, TRAILED_VARIABLE);
        self.unbind(variable, depth);
        let (more, zero) = (self.builder.create_block(), self.number(0));
        self.builder.ins().brif(left, more, &[], test, &[zero.into()]);
        self.builder.switch_to_block(more);
        let next = self.field(last, TRAILED_DEPTH - size_of::<Trailed>() as i32);
        self.builder.ins().jump(test, &[next.into()]);

        self.builder.switch_to_block(done);
        let outer = self.builder.ins().iadd_imm_s(depth, -1);
        self.store(&variables.deepest, deepest);
        self.store(&variables.depth, outer);
    }

    /// Removes a variable's current binding, if the scope at `depth` made it.
    fn unbind(&mut self, variable: ir::Value, depth: ir::Value) {
        let bound_at = self.field(variable, DEPTH);
        let is_gone = self.builder.ins().icmp(IntCC::NotEqual, bound_at, depth);
        let unbind = |this: &mut Self| {
            this.release_at((variable, 0), None);
            let (hidden, zero) = (this.pointer_to((variable, HIDDEN)), this.number(0));
            this.set_field(variable, WRITABLE_IN, zero);
            let len = this.field(hidden, LEN);
            let is_last = this.not(len);
            this.either(
                is_last,
                |this| this.set_binding(variable, &Value::UNBOUND, zero, false),
                |this| {
                    let (uncovered, _) = this.vec_pop::<Binding>(hidden, len);
                    this.move_binding(variable, uncovered);
                },
            );
        };
        self.either(is_gone, |_| {}, unbind);
    }

    pub fn hide(&mut self, slot: i32) {
        let stack = &self.machine.stack;
        let (bottoms, failure) = (self.address(&stack.bottoms), self.failure());
        self.branch_if_full(bottoms, failure);
        let (saved, old) = (self.vec_push::<usize>(bottoms), self.load(&stack.bottom));
        self.set_field(saved, 0, old);
        let (floor, base) = (self.slot_address(slot), self.load(&stack.base));
        let bytes = self.builder.ins().isub(floor, base);
        let bottom = self.builder.ins().ushr_imm_s(bytes, i64::from(VALUE_BYTES.ilog2()));
        self.store(&stack.bottom, bottom);
        self.store(&stack.floor, floor);
    }

    pub fn disclose(&mut self) {
        let hidden_stacks = self.load(&self.machine.stack.bottoms.len);
        self.require(hidden_stacks);
        self.close_scope();
        self.reveal();
    }

    /// There is a hidden stack.
    fn reveal(&mut self) {
        let stack = &self.machine.stack;
        let (bottoms, hidden_stacks) = (self.address(&stack.bottoms), self.load(&stack.bottoms.len));
        let (saved, _) = self.vec_pop::<usize>(bottoms, hidden_stacks);
        let (bottom, base) = (self.field(saved, 0), self.load(&stack.base));
        let bytes = self.builder.ins().imul_imm_s(bottom, i64::from(VALUE_BYTES));
        let floor = self.builder.ins().iadd(base, bytes);
        self.store(&stack.bottom, bottom);
        self.store(&stack.floor, floor);
    }

    pub fn bind(&mut self, address: NonNull<Variable>, binder: Binder) {
        let (cell, variables) = (Place::of(address), &self.machine.variables);
        self.write_back(cell);
        self.facts.change(cell, None);
        let (variable, depth) = (self.address(address.as_ptr()), self.load(&variables.depth));
        let [slow, done] = [(); 2].map(|()| self.builder.create_block());
        let bound_at = self.field(variable, DEPTH);
        let is_own = self.builder.ins().icmp(IntCC::Equal, bound_at, depth);
        self.branch_off(is_own, if binder == Binder::Freely { done } else { slow });
        if self.bound.contains(&cell) && binder == Binder::Freely {
            // It is most likely the scope's own by now, so the code is kept short.
            self.builder.ins().jump(slow, &[]);
        } else {
            self.bound.push(cell);
            self.own(variable, depth, binder, slow);
            self.builder.ins().jump(done, &[]);
        }

        self.builder.switch_to_block(slow);
        let arguments = [self.address(variables), variable, self.number(binder as i64)];
        let is_ready = self.call_rarely(helpers::prepare as _, &arguments);
        if binder != Binder::Freely {
            self.require(is_ready);
        }
        self.builder.ins().jump(done, &[]);
        self.builder.switch_to_block(done);
    }

    /// Gives the innermost scope a binding of a variable that it has none of; or goes to `slow` with nothing done.
    fn own(&mut self, variable: ir::Value, depth: ir::Value, binder: Binder, slow: Block) {
        let variables = &self.machine.variables;
        if binder != Binder::Freely {
            let recorded = self.load(&variables.journal.deepest_recorded);
            let is_recorded = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, depth, recorded);
            self.branch_off(is_recorded, slow);
        }
        let (trail, hidden) = (self.address(&variables.trail), self.pointer_to((variable, HIDDEN)));
        self.branch_if_full(trail, slow);
        let tag = self.field(variable, 0);
        let is_unbound = self.builder.ins().icmp_imm_s(IntCC::Equal, tag, Kind::Unbound as i64);
        let hide = |this: &mut Self| {
            this.branch_if_full(hidden, slow);
            let saved = this.vec_push::<Binding>(hidden);
            this.move_binding(saved, variable);
        };
        self.either(is_unbound, |_| {}, hide);
        self.set_binding(variable, &Value::NONE, depth, binder == Binder::Once);
        let stamp = if binder == Binder::Updatable { self.load(&variables.epoch) } else { self.number(0) };
        self.set_field(variable, WRITABLE_IN, stamp);
        let entry = self.vec_push::<Trailed>(trail);
        self.set_field(entry, TRAILED_VARIABLE, variable);
        self.set_field(entry, TRAILED_DEPTH, depth);
        self.store(&variables.deepest, depth);
    }
}
