//! Small pieces of code: constants, helpers, and control within one instruction.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, Block, InstBuilder, StackSlotData, StackSlotKind};

use super::facts::Fact;
use super::translate::{TRUSTED, Translator};
use super::{call_first, helpers, preserver_signature, signature};
use crate::engine::code::bytecode::{Op, Place};
use crate::engine::vm::Outcome;
use crate::value::Kind;

impl Translator<'_> {
    pub fn number(&mut self, number: i64) -> ir::Value {
        self.builder.ins().iconst(I64, number)
    }

    pub fn address<T>(&mut self, pointer: *const T) -> ir::Value {
        self.number(pointer.expose_provenance() as i64)
    }

    /// Reads a word of the machine's.
    pub fn load<T>(&mut self, word: *const T) -> ir::Value {
        const { assert!(size_of::<T>() == size_of::<u64>()) };
        let address = self.address(word);
        self.builder.ins().load(I64, TRUSTED, address, 0)
    }

    pub fn store<T>(&mut self, field: *const T, value: ir::Value) {
        let address = self.address(field);
        self.builder.ins().store(TRUSTED, value, address, 0);
    }

    pub fn add_to<T>(&mut self, word: *const T, amount: i64) {
        let old = self.load(word);
        let new = self.builder.ins().iadd_imm_s(old, amount);
        self.store(word, new);
    }

    pub fn not(&mut self, truth: ir::Value) -> ir::Value {
        self.builder.ins().icmp_imm_s(IntCC::Equal, truth, 0)
    }

    pub fn call_helper(&mut self, helper: *const (), arguments: &[ir::Value]) -> ir::Value {
        let values = [&[self.address(helper)], arguments].concat();
        call_first(&mut self.builder, signature(self.host_convention, arguments.len()), &values)
    }

    /// Calls a helper from code that is laid out of the way, at no cost to the floats of the code around it.
    pub fn call_rarely(&mut self, helper: *const (), arguments: &[ir::Value]) -> ir::Value {
        self.mark_cold();
        let holds_floats =
            !self.facts.places_where(|fact| matches!(fact, Fact::Held(Kind::Float, ..))).is_empty();
        let Some(preserver) = self.preserver.filter(|_| holds_floats) else {
            return self.call_helper(helper, arguments);
        };
        let mut all = [self.address(helper); 5];
        all[1..=arguments.len()].copy_from_slice(arguments);
        let result =
            self.builder.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, 8, 3));
        all[4] = self.builder.ins().stack_addr(I64, result, 0);
        let (callee, preserver) =
            (self.builder.import_signature(preserver_signature()), self.address(preserver));
        self.builder.ins().call_indirect(callee, preserver, &all);
        self.field(all[4], 0)
    }

    /// The address of a place, which is brought up to date.
    pub fn address_of(&mut self, place: Place) -> ir::Value {
        self.write_back(place);
        let location = self.locate(place);
        self.pointer_to(location)
    }

    /// Rarely calls a helper on the addresses of some places, and perhaps one more word. The facts stay as they are.
    pub fn call_on_places(
        &mut self,
        helper: *const (),
        places: &[Place],
        last: Option<ir::Value>,
    ) -> ir::Value {
        let facts = self.facts.clone();
        let arguments: Vec<_> = places.iter().map(|&place| self.address_of(place)).chain(last).collect();
        self.facts = facts;
        self.call_rarely(helper, &arguments)
    }

    /// Has the VM's own code do an operation on these places, and gives its [`Outcome`]. The facts must stay true.
    pub fn outcome_of(&mut self, op: &Op, places: &[Place]) -> ir::Value {
        let failure = self.failure();
        let facts = self.facts.clone();
        places.iter().for_each(|&place| self.write_back(place));
        self.facts = facts;
        let arguments = [self.address(self.machine), self.facts.origin, self.address(op)];
        let outcome = self.call_rarely(helpers::perform as _, &arguments);
        let has_failed = self.builder.ins().icmp_imm_s(IntCC::Equal, outcome, Outcome::Fail as i64);
        self.branch_off(has_failed, failure);
        outcome
    }

    pub fn perform(&mut self, op: &Op, places: &[Place]) {
        self.outcome_of(op, places);
    }

    /// For an operation that is always left to the VM's code, and writes to these places values of these kinds.
    pub fn perform_always(&mut self, op: &Op, reads: &[Place], writes: &[(Place, Option<Kind>)]) {
        reads.iter().chain(writes.iter().map(|(place, _)| place)).for_each(|&place| self.write_back(place));
        self.store_floats();
        self.failure = None;
        let arguments = [self.address(self.machine), self.facts.origin, self.address(op)];
        let outcome = self.call_helper(helpers::perform as _, &arguments);
        let has_failed = self.builder.ins().icmp_imm_s(IntCC::Equal, outcome, Outcome::Fail as i64);
        self.fail_if(has_failed);
        writes.iter().for_each(|&(place, kind)| self.facts.change(place, kind.map(Fact::Stored)));
    }

    // Control within one instruction. No arm may change the facts.

    pub fn branch_off(&mut self, condition: ir::Value, block: Block) {
        let next = self.builder.create_block();
        self.builder.ins().brif(condition, block, &[], next, &[]);
        self.builder.switch_to_block(next);
    }

    pub fn either(&mut self, condition: ir::Value, yes: impl FnOnce(&mut Self), no: impl FnOnce(&mut Self)) {
        let (other, after) = (self.builder.create_block(), self.builder.create_block());
        self.branch_off(condition, other);
        no(self);
        self.builder.ins().jump(after, &[]);
        self.builder.switch_to_block(other);
        yes(self);
        self.builder.ins().jump(after, &[]);
        self.builder.switch_to_block(after);
    }

    /// Marks the current block as one to lay out of the way.
    pub fn mark_cold(&mut self) {
        self.builder.current_block().into_iter().for_each(|block| self.builder.set_cold_block(block));
    }

    pub fn rarely(&mut self, condition: ir::Value, work: impl FnOnce(&mut Self)) {
        let cold = |this: &mut Self| {
            this.mark_cold();
            work(this);
            this.mark_cold();
        };
        self.either(condition, cold, |_| {});
    }
}
