//! Calls of leaves and of other units, and the limits that are polled on the way.

use std::mem::offset_of;
use std::ptr;
use std::rc::Rc;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{self, Inst, InstBuilder};

use super::demand::demanded_kind;
use super::entry::{Prototype, TypedEntry};
use super::facts::{Fact, Facts, Stale};
use super::places::VALUE_BYTES;
use super::translate::{TRUSTED, Translator};
use super::{helpers, unit_signature};
use crate::engine::code::bytecode::{Callee, LeafCode, Op, Place};
use crate::engine::code::native::Speculation;
use crate::engine::vm::Resumption;
use crate::engine::{Effect, Reader, Routine, Unit, Updater};
use crate::value::Kind;

fn is_itself(unit: &Unit, callee: &Callee) -> bool {
    matches!(callee, Callee::Known(routine) if Rc::ptr_eq(routine, &unit.routine))
}

/// A unit's tail call of itself is a jump.
pub fn is_restart(unit: &Unit, op: &Op) -> bool {
    matches!(op, Op::Call { callee, is_tail: true, .. } if is_itself(unit, callee))
}

impl Translator<'_> {
    pub fn check_native_stack(&mut self) {
        let pointer = self.builder.ins().get_stack_pointer(I64);
        let limit = self.load(&self.machine.code.registers.native_stack_limit);
        let is_full = self.builder.ins().icmp(IntCC::UnsignedLessThan, pointer, limit);
        self.fail_if(is_full);
    }

    pub fn poll_limits(&mut self) {
        let alarm = self.address(&raw const *self.machine.alarm);
        let has_rung = self.builder.ins().atomic_load(I8, TRUSTED, alarm);
        self.fail_if(has_rung);
        if self.machine.counts_steps() {
            self.add_to(&self.machine.steps_left, -1);
            let left = self.load(&self.machine.steps_left);
            let is_spent = self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, left, 0);
            self.fail_if(is_spent);
        }
    }

    pub fn leaf(&mut self, code: &LeafCode, top: i32, takes: i32, gives: Option<i32>, is_scoped: bool) {
        self.write_back_all(|place| matches!(place, Place::Slot(_)));
        self.store_floats();
        if is_scoped {
            self.forget_cells();
        }
        let (machine, top_slot) = (self.address(self.machine), self.slot_address(top));
        let may_go_on = if let (LeafCode::Primitive(primitive), Some(gives)) = (code, gives) {
            let (primitive, expected) =
                (self.address(*primitive as *const ()), self.slot_address(top - takes + gives));
            (top - takes..top.max(top - takes + gives))
                .for_each(|slot| self.facts.change(Place::Slot(slot), None));
            self.call_helper(helpers::leaf as _, &[machine, primitive, top_slot, expected])
        } else {
            let code = self.address(code);
            self.facts.forget_slots_from(i32::MIN);
            self.facts.round = None;
            self.facts.origin = self.call_helper(helpers::open_leaf as _, &[machine, code, top_slot]);
            self.facts.origin
        };
        self.failure = Some(self.bailout(self.at, Resumption::After));
        self.require(may_go_on);
    }

    /// Calls a function on the addresses of some places and perhaps one more word, and fails if it declines.
    pub fn call_directly(&mut self, function: *const (), places: &[Place], last: Option<ir::Value>) {
        let arguments: Vec<_> = places.iter().map(|&place| self.address_of(place)).chain(last).collect();
        self.store_floats();
        self.failure = None;
        let answer = self.call_helper(function, &arguments);
        let has_accepted = self.builder.ins().ireduce(I8, answer);
        self.require(has_accepted);
    }

    pub fn read_directly(
        &mut self,
        reader: Reader,
        kind: Option<Kind>,
        to: Place,
        [first, second, third]: [Place; 3],
    ) {
        self.call_directly(reader as _, &[to, first, second, third], None);
        self.facts.change(to, kind.map(Fact::Stored));
    }

    pub fn update_directly(&mut self, updater: Updater, subject: Place, [second, third]: [Place; 2]) {
        self.call_directly(updater as _, &[subject, second, third], None);
    }

    pub fn call(&mut self, callee: &Callee, top: i32, effect: Option<Effect>, is_tail: bool) {
        if is_tail && is_itself(self.unit, callee) && self.region.start == 1 {
            self.poll_limits();
            self.shift(top);
            return self.jump(1, true);
        }
        let origin = self.slot_address(top);
        if top > 0 {
            self.require_room(origin);
        }
        let typed = if is_tail { None } else { self.call_typed(callee, top, effect) };
        let Some((call, result)) = typed.or_else(|| Some((self.call_untyped(callee, top, is_tail)?, None)))
        else {
            self.results.returned.push(None);
            self.is_reachable = false;
            return;
        };
        let returned_top = self.builder.inst_results(call)[0];
        self.unwind_unless_returned(returned_top);
        let Some(Effect { takes, gives }) = effect else { return self.facts = Facts::new(returned_top) };
        // The slots under the arguments are as they were, but not the registers.
        let is_kept = |place: &Place| place.slot().is_some_and(|slot| slot < top - takes);
        let stored = |fact: Fact| fact.kind().map_or(fact, Fact::Stored);
        self.facts.places =
            self.facts.places.iter().filter(|it| is_kept(it.0)).map(|it| (*it.0, stored(*it.1))).collect();
        (top - takes..top - takes + takes.max(gives))
            .for_each(|slot| self.facts.change(Place::Slot(slot), None));
        self.facts.round = None;
        let last = Place::Slot(top - takes + gives - 1);
        if is_itself(self.unit, callee) {
            self.results.demanded.push(demanded_kind(self.unit, self.at + 1, last));
        }
        if let Some(kind) = result {
            self.facts
                .change(last, Some(Fact::Held(kind, self.builder.inst_results(call)[1], Stale::Wholly)));
        }
    }

    /// Calls the callee's typed entry, if it has one that fits; or fails. Also gives the kind of a result in a register.
    fn call_typed(
        &mut self,
        callee: &Callee,
        top: i32,
        effect: Option<Effect>,
    ) -> Option<(Inst, Option<Kind>)> {
        let Callee::Known(routine) = callee else { return None };
        let fits = |prototype: &Prototype| effect == Some(prototype.effect) && self.may_fit(prototype, top);
        if let Some(itself) = self.itself.filter(|_| is_itself(self.unit, callee)) {
            let prototype = self.prototype.filter(|prototype| fits(prototype))?;
            let arguments = [vec![self.slot_address(top)], self.pass_arguments(prototype, top)].concat();
            return Some((self.builder.ins().call(itself, &arguments), prototype.result));
        }
        let known = routine.native.get().filter(|_| self.unit.may_speculate(Speculation::Callees))?;
        let TypedEntry { prototype, code } =
            self.typed_entries.get(&known.0).filter(|it| fits(&it.prototype))?;
        let (current, stale) =
            (self.load(routine.native.as_ptr()), self.misprediction(self.at, Speculation::Callees));
        let has_changed =
            self.builder.ins().icmp_imm_s(IntCC::NotEqual, current, known.0.addr().get() as i64);
        self.branch_off(has_changed, stale);
        let arguments = [vec![self.slot_address(top)], self.pass_arguments(prototype, top)].concat();
        let (signature, code) = (self.builder.import_signature(prototype.signature()), self.address(*code));
        Some((self.builder.ins().call_indirect(signature, code, &arguments), prototype.result))
    }

    /// Calls the callee's ordinary entry; or fails. A tail call does not come back.
    fn call_untyped(&mut self, callee: &Callee, top: i32, is_tail: bool) -> Option<Inst> {
        self.write_back_all(|_| true);
        self.failure = None;
        if let Some(itself) = self.itself.filter(|_| is_itself(self.unit, callee) && self.prototype.is_none())
        {
            let origin = self.slot_address(top);
            return Some(self.builder.ins().call(itself, &[origin]));
        }
        let [code, origin] = self.code_of(callee, top);
        let signature = self.builder.import_signature(unit_signature());
        if is_tail {
            self.builder.ins().return_call_indirect(signature, code, &[origin]);
            return None;
        }
        Some(self.builder.ins().call_indirect(signature, code, &[origin]))
    }

    /// Gives the callee's native code and its origin; or fails.
    fn code_of(&mut self, callee: &Callee, top: i32) -> [ir::Value; 2] {
        let (origin, failure) = (self.slot_address(top), self.failure());
        let call = match callee {
            Callee::Computed(call) => call,
            Callee::Known(routine) => {
                let code = self.load(routine.native.as_ptr());
                self.require(code);
                return [code, origin];
            }
        };
        let [other, found] = [(); 2].map(|()| self.builder.create_block());
        if call.takes_top() {
            let argument = self.load_parts((origin, -VALUE_BYTES));
            for (part, last) in [argument.tag, argument.payload].into_iter().zip(&call.shortcut) {
                let last = self.load(last.as_ptr());
                let differs = self.builder.ins().icmp(IntCC::NotEqual, part, last);
                self.branch_off(differs, other);
            }
            let routine = self.load(call.shortcut[2].as_ptr());
            let code = self.field(routine, offset_of!(Routine, native) as i32);
            self.require(code);
            self.release_at((origin, -VALUE_BYTES), None);
            let origin = self.slot_address(top - 1);
            self.builder.ins().jump(found, &[code.into(), origin.into()]);
        } else {
            self.builder.ins().jump(other, &[]);
        }
        self.builder.switch_to_block(other);
        let arguments = [self.address(self.machine), self.address(&raw const **call), origin];
        let code = self.call_helper(helpers::resolve as _, &arguments);
        let origin = self.load(&self.machine.stack.top);
        self.builder.ins().brif(code, found, &[code.into(), origin.into()], failure, &[]);
        self.builder.switch_to_block(found);
        [(); 2].map(|()| self.builder.append_block_param(found, I64))
    }

    fn unwind_unless_returned(&mut self, top: ir::Value) {
        let [unwind, next] = [(); 2].map(|()| self.builder.create_block());
        self.builder.ins().brif(top, next, &[], unwind, &[]);
        self.builder.switch_to_block(unwind);
        self.mark_cold();
        let arguments =
            [self.address(self.machine), self.address(ptr::from_ref(&self.unit.encoded[self.at]))];
        self.call_helper(helpers::unwind as _, &arguments);
        self.return_null();
        self.builder.switch_to_block(next);
    }

    pub fn finish(&mut self, top: i32) {
        let (last, rises, top) = (Place::Slot(top - 1), top > 0, self.slot_address(top));
        if rises {
            // An open caller counts on room above the top.
            self.require_room(top);
        }
        self.results.returned.push(self.facts.kind(last));
        let kind = self.prototype.and_then(|prototype| prototype.result);
        let results: Vec<_> = [top].into_iter().chain(kind.map(|kind| self.payload(last, kind))).collect();
        self.write_back_all(|place| kind.is_none() || place != last);
        self.builder.ins().return_(&results);
        self.is_reachable = false;
    }
}
