//! Calls that pass arguments and a result in registers.
//!
//! A sealed unit whose code checks the kinds of its arguments gets a *typed entry*, which takes those for granted. Its
//! ordinary entry is then a stub that checks them, loads them and calls the typed one.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, AbiParam, FuncRef, InstBuilder, Signature};
use cranelift_codegen::isa::CallConv;

use super::facts::{Fact, Stale};
use super::places::{VALUE_BYTES, register_type};
use super::translate::Translator;
use crate::engine::Effect;
use crate::engine::code::bytecode::{Place, Precondition};
use crate::engine::code::native::Speculation;
use crate::value::Kind;

/// More would be passed on the native stack, which is no better than the machine's.
pub const MOST_ARGUMENTS: usize = 5;

/// What a typed entry takes and gives, besides the origin and the top.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Prototype {
    pub effect: Effect,
    /// By their slots. The scalars among them are in registers.
    pub arguments: Vec<(i32, Kind)>,
    /// The kind of the top result, if that is always one kind of scalar. It is then in a register.
    pub result: Option<Kind>,
}

/// The typed entry of a unit that has been translated.
#[derive(Clone)]
pub struct TypedEntry {
    pub prototype: Prototype,
    pub code: *const u8,
}

/// What a pass has found of the kind of a unit's top result.
#[derive(Default)]
pub struct Results {
    /// For each way out of it.
    pub returned: Vec<Option<Kind>>,
    /// What it asks of the results of its calls of itself.
    pub demanded: Vec<Option<Kind>>,
}

impl Results {
    pub fn likely_kind(&self) -> Option<Kind> {
        let likely = self.returned.iter().chain(&self.demanded).find_map(|&kind| kind);
        // What is not known may turn out to be, once the calls of itself are known to give that.
        let is_possible = !self.demanded.is_empty() || self.returned.iter().all(|&kind| kind == likely);
        likely.filter(|kind| kind.is_scalar() && is_possible)
    }
}

impl Prototype {
    fn in_registers(&self) -> impl Iterator<Item = (i32, Kind)> {
        self.arguments.iter().copied().filter(|(_, kind)| kind.is_scalar())
    }

    pub fn signature(&self) -> Signature {
        let with_address = |kinds: Vec<Kind>| {
            [I64].into_iter().chain(kinds.into_iter().map(register_type)).map(AbiParam::new).collect()
        };
        Signature {
            params: with_address(self.in_registers().map(|(_, kind)| kind).collect()),
            returns: with_address(self.result.into_iter().collect()),
            call_conv: CallConv::Tail,
        }
    }
}

impl Translator<'_> {
    /// At the start of a typed entry, whose parameters these are.
    pub fn receive_arguments(&mut self, prototype: &Prototype, registers: &[ir::Value]) {
        for &(slot, kind) in &prototype.arguments {
            self.facts.places.insert(Place::Slot(slot), Fact::Stored(kind));
        }
        for ((slot, kind), &register) in prototype.in_registers().zip(registers) {
            self.facts.places.insert(Place::Slot(slot), Fact::Held(kind, register, Stale::Wholly));
        }
    }

    /// Checks the arguments that end at `top`, or fails. Gives the registers, and writes all else back.
    pub fn pass_arguments(&mut self, prototype: &Prototype, top: i32) -> Vec<ir::Value> {
        prototype.arguments.iter().for_each(|&(slot, kind)| self.expect(Place::Slot(top + slot), kind));
        let places: Vec<_> =
            prototype.in_registers().map(|(slot, kind)| (Place::Slot(top + slot), kind)).collect();
        let registers = places.iter().map(|&(place, kind)| self.payload(place, kind)).collect();
        self.write_back_all(|place| places.iter().all(|&(passed, _)| passed != place));
        registers
    }

    /// Whether the arguments that end at `top` may be what a typed entry takes.
    pub fn may_fit(&self, prototype: &Prototype, top: i32) -> bool {
        let fits = |&(slot, kind): &(i32, Kind)| {
            self.facts.kind(Place::Slot(top + slot)).is_none_or(|it| it == kind)
        };
        prototype.arguments.iter().all(fits)
    }

    /// The whole of the ordinary entry of a unit that has a typed one.
    pub fn make_entry_stub(&mut self, prototype: &Prototype, typed: FuncRef) {
        self.failure = Some(self.misprediction(1, Speculation::Arguments));
        self.check_precondition(Precondition::Reaches(-prototype.effect.takes));
        let arguments = [vec![self.facts.origin], self.pass_arguments(prototype, 0)].concat();
        let Some(kind) = prototype.result else {
            self.builder.ins().return_call(typed, &arguments);
            return;
        };
        let call = self.builder.ins().call(typed, &arguments);
        let [top, result] = [0, 1].map(|index| self.builder.inst_results(call)[index]);
        let store = |this: &mut Self| {
            let parts = this.plain_parts(kind, result);
            this.store_parts((top, -VALUE_BYTES), parts);
        };
        self.either(top, store, |_| {});
        self.builder.ins().return_(&[top]);
    }

    /// Returns to the caller with the news that the VM is to take over.
    pub fn return_null(&mut self) {
        let mut results = vec![self.number(0)];
        if let Some(kind) = self.prototype.and_then(|prototype| prototype.result) {
            results.push(self.retype(results[0], register_type(kind)));
        }
        self.builder.ins().return_(&results);
    }
}
