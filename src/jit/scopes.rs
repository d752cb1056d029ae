//! Scopes and bindings.

use std::mem::offset_of;
use std::ptr::NonNull;

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;

use super::helpers;
use super::translate::Translator;
use crate::engine::bytecode::Place;
use crate::engine::{Binder, Variable};

impl Translator<'_> {
    pub fn close_scope(&mut self) {
        self.forget_cells();
        let variables = &self.machine.variables;
        let (depth, deepest) = (self.load(&variables.depth), self.load(&variables.deepest));
        let has_bindings = self.builder.ins().icmp(IntCC::Equal, depth, deepest);
        let unbind = |this: &mut Self| {
            let variables = this.address(variables);
            this.call_helper(helpers::close_scope as _, &[variables]);
        };
        self.either(has_bindings, unbind, |this| this.add_to(&variables.depth, -1));
    }

    pub fn enclose(&mut self, slot: i32) {
        self.forget_cells();
        let arguments = [self.address(self.machine), self.slot_address(slot)];
        self.call_helper(helpers::enclose as _, &arguments);
    }

    pub fn disclose(&mut self) {
        self.forget_cells();
        let machine = self.address(self.machine);
        let was_open = self.call_helper(helpers::disclose as _, &[machine]);
        self.require(was_open);
    }

    pub fn bind(&mut self, variable: NonNull<Variable>, binder: Binder) {
        let cell = Place::of(variable);
        self.write_back(cell);
        self.facts.change(cell, None);
        let arguments = [
            self.address(&self.machine.variables),
            self.address(variable.as_ptr()),
            self.number(binder as i64),
        ];
        if binder != Binder::Freely {
            let is_ready = self.call_helper(helpers::prepare as _, &arguments);
            return self.require(is_ready);
        }
        let bound_at = self.field(arguments[1], offset_of!(Variable, current.depth) as i32);
        let depth = self.load(&self.machine.variables.depth);
        let is_foreign = self.builder.ins().icmp(IntCC::NotEqual, bound_at, depth);
        let own = |this: &mut Self| {
            this.call_helper(helpers::own as _, &arguments[..2]);
        };
        self.either(is_foreign, own, |_| {});
    }
}
