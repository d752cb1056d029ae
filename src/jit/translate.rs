//! One pass over a unit's instructions, repeated until the heads of its loops have settled.

use std::collections::BTreeMap;
use std::ops::Range;
use std::ptr::{self, NonNull};

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{self, Block, FuncRef, Function, InstBuilder, MemFlagsData};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{FuncId, Module};
use rustc_hash::FxHashMap;

use super::arithmetic::Unchecked;
use super::entry::{Prototype, Results, TypedEntry};
use super::facts::{Fact, Facts};
use super::invariants::Preheader;
use super::labels::{Edge, Loops};
use super::{Backend, unit_signature};
use crate::engine::code::bytecode::{Instruction, KindTest, Label, Op, Place, Precondition, Unused};
use crate::engine::code::native::Speculation;
use crate::engine::vm::Resumption;
use crate::engine::{Binder, Machine, Unit};
use crate::value::{Kind, Kinds, Tag};

pub const TRUSTED: MemFlagsData = MemFlagsData::trusted();
/// Later passes take on no new predictions, so that the rest converge soon.
const PREDICTING_PASSES: usize = 12;
const MOST_PASSES: usize = 60;
/// Every check has code to write back all that is in registers, so knowing too many places is quadratic.
pub const MOST_FACTS: usize = 48;
/// Once a function's checks have so many facts in all, the rest of it makes do with a few.
const MOST_BAILOUT_FACTS: usize = 12_000;
const FEW_FACTS: usize = 3;

/// A way back to the VM, whose code is made last.
struct Bailout {
    block: Block,
    facts: Facts,
    at: Label,
    resumption: Resumption,
    mispredicted: Option<Speculation>,
}

pub struct Translator<'a> {
    pub builder: FunctionBuilder<'a>,
    pub machine: &'a Machine,
    pub unit: &'a Unit,
    /// The instructions that are translated. The VM takes over at any other.
    pub region: Range<Label>,
    /// This very function, if it is the one that starts the unit.
    pub itself: Option<FuncRef>,
    /// What this function takes and gives, if it is a typed entry.
    pub prototype: Option<&'a Prototype>,
    pub typed_entries: &'a FxHashMap<NonNull<u8>, TypedEntry>,
    pub results: Results,
    pub host_convention: CallConv,
    /// `None` where the code makes values, since its helpers are then seldom rare.
    pub preserver: Option<*const u8>,
    pub loops: &'a mut Loops,
    /// That of the last loop that has one.
    pub preheader: Option<Preheader>,
    /// The jumps to each label that has yet to be placed.
    pub edges: BTreeMap<Label, Vec<Edge>>,
    /// The instruction that is being translated.
    pub at: Label,
    pub facts: Facts,
    pub is_reachable: bool,
    pub unchecked: Unchecked,
    /// The variables that earlier code has bound, since it last opened a scope.
    pub bound: Vec<Place>,
    /// Where this instruction goes if it cannot be done.
    pub failure: Option<Block>,
    bailouts: Vec<Bailout>,
    bailout_facts: usize,
}

/// A function, and if it is a typed entry, the stub that is the ordinary one.
pub struct Translation {
    pub id: FuncId,
    pub function: Function,
    pub typed: Option<(Prototype, Function)>,
}

pub fn translate(backend: &mut Backend, machine: &Machine, unit: &Unit, entry: Label) -> Option<Translation> {
    let effect =
        machine.effect_of(&unit.routine).filter(|_| entry == 0 && unit.may_speculate(Speculation::Arguments));
    let mut loops = Loops::of(unit, effect.map_or(0, |effect| effect.takes));
    let (mut result, mut may_guess_result) = (None, effect.is_some_and(|effect| effect.gives > 0));
    for pass in 0..MOST_PASSES {
        loops.start_pass(pass < PREDICTING_PASSES && unit.may_speculate(Speculation::Kinds));
        let prototype = effect.map(|effect| Prototype { effect, arguments: loops.argument_kinds(), result });
        let prototype = prototype.filter(|it| !it.arguments.is_empty() || it.result.is_some());
        let signature = prototype.as_ref().map_or_else(unit_signature, Prototype::signature);
        let id = backend.module.declare_anonymous_function(&signature).ok()?;
        let task = Task { machine, unit, entry, id };
        let mut results = Results::default();
        let function = build(backend, task, prototype.as_ref(), &mut loops, |translator| {
            translator.pass(entry);
            results = std::mem::take(&mut translator.results);
        });
        if !loops.are_settled {
            continue;
        }
        if result.is_some() && results.returned.iter().any(|&kind| kind != result) {
            result = None;
        } else if let Some(kind) = results.likely_kind().filter(|_| std::mem::take(&mut may_guess_result)) {
            result = Some(kind);
        } else {
            let typed = prototype.map(|prototype| {
                let stub = build(backend, task, None, &mut loops, |translator| {
                    translator
                        .itself
                        .into_iter()
                        .for_each(|typed| translator.make_entry_stub(&prototype, typed))
                });
                (prototype, stub)
            });
            return Some(Translation { id, function, typed });
        }
        loops.forget_shapes();
    }
    None
}

#[derive(Clone, Copy)]
struct Task<'a> {
    machine: &'a Machine,
    unit: &'a Unit,
    entry: Label,
    /// The function that does the unit's work.
    id: FuncId,
}

/// Makes a function whose code is what `emit` emits. It is not complete unless the loops have settled.
fn build(
    Backend { module, preserver, typed_entries, .. }: &mut Backend,
    Task { machine, unit, entry, id }: Task,
    prototype: Option<&Prototype>,
    loops: &mut Loops,
    emit: impl FnOnce(&mut Translator),
) -> Function {
    let allocates = |it: &Instruction| {
        matches!(it.op, Op::Collection { .. } | Op::SetField { .. } | Op::Read { .. } | Op::Leaf { .. })
    };
    let signature = prototype.map_or_else(unit_signature, Prototype::signature);
    let mut function = Function::with_name_signature(Default::default(), signature);
    let itself = (entry == 0).then(|| module.declare_func_in_func(id, &mut function));
    let mut scratch = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut function, &mut scratch);
    let start = builder.create_block();
    builder.append_block_params_for_function_params(start);
    builder.switch_to_block(start);
    let parameters = builder.block_params(start).to_vec();
    let mut translator = Translator {
        facts: Facts::new(parameters[0]),
        builder,
        machine,
        unit,
        region: unit.region(entry),
        itself,
        prototype,
        typed_entries,
        results: Results::default(),
        host_convention: module.isa().default_call_conv(),
        preserver: Some(*preserver).filter(|_| !unit.instructions[unit.region(entry)].iter().any(allocates)),
        loops,
        preheader: None,
        edges: BTreeMap::new(),
        at: entry,
        is_reachable: true,
        unchecked: Unchecked::default(),
        bound: Vec::new(),
        failure: None,
        bailouts: Vec::new(),
        bailout_facts: 0,
    };
    prototype.into_iter().for_each(|prototype| translator.receive_arguments(prototype, &parameters[1..]));
    emit(&mut translator);
    if translator.loops.are_settled {
        translator.close_preheader();
        translator.make_bailouts();
        translator.builder.seal_all_blocks();
        translator.builder.finalize(module.target_config());
    }
    function
}

impl Translator<'_> {
    fn pass(&mut self, entry: Label) {
        let instructions = &self.unit.instructions;
        if entry == 0 {
            self.facts.round = Some((0, Vec::new()));
            self.check_native_stack();
            self.poll_limits();
        }
        self.jump(instructions[entry].op.label().unwrap_or(1), false);
        for (at, instruction) in self.region.clone().zip(&instructions[self.region.clone()]) {
            self.place_label(at);
            if self.is_reachable {
                self.start_instruction(at);
                self.hoist(&instruction.op).unwrap_or_else(|| self.instruction(&instruction.op));
            }
        }
    }

    pub fn start_instruction(&mut self, at: Label) {
        let most_facts = if self.bailout_facts > MOST_BAILOUT_FACTS { FEW_FACTS } else { MOST_FACTS };
        let (op, is_crowded) = (&self.unit.instructions[at].op, self.facts.places.len() > most_facts);
        if is_crowded || !self.is_pure(op) {
            self.check_floats();
        }
        if !matches!(
            op,
            Op::Int { .. }
                | Op::Float { .. }
                | Op::Convert { .. }
                | Op::Length { .. }
                | Op::Item { .. }
                | Op::Field { .. }
                | Op::Clear(_)
        ) {
            self.end_borrowing();
        }
        (self.at, self.failure) = (at, None);
        self.facts.forget_unused(self.unused());
        if is_crowded {
            self.write_back_all(|_| true);
            self.facts.places.clear();
        }
    }

    pub fn unused(&self) -> Unused {
        self.unit.instructions[self.at].unused
    }

    pub fn instruction(&mut self, op: &Op) {
        match *op {
            Op::Check(precondition) => self.check_precondition(precondition),
            Op::Expect(place, KindTest::Plain(kind)) => self.expect(place, kind),
            Op::Expect(place, test) => {
                let passes = self.passes(place, test);
                self.require(passes);
            }
            Op::Same(left, right) => {
                let is_same = self.are_same(left, right);
                self.require(is_same);
            }
            Op::NoMark(place) => {
                let is_word = self.passes(place, KindTest::Among(Kinds::WORD));
                self.rarely(is_word, |this| this.perform(op, &[place]));
            }
            Op::Unmarked(place) => _ = self.unmarked(place),
            Op::Copy { to, from } => self.copy(to, from),
            Op::Move { to, from } => self.transfer(to, from),
            Op::Swap(left, right) => self.swap(left, right),
            Op::Clear(place) => self.clear(place),
            Op::Unhook { item, ref elements } => self.unhook(op, item, elements),
            Op::Shift(slots) => self.shift(slots),

            Op::Int { op, kind, to, left, right } => self.int(op, kind, to, left, right),
            Op::Float { op, to, left, right } => self.float(op, to, left, right),
            Op::Convert { conversion, to, from } => self.convert(conversion, to, from),
            Op::Compare { relation, result, to } => {
                let truth = self.relation(relation);
                let truth = self.builder.ins().uextend(I64, truth);
                self.hold(to, result, truth);
            }

            Op::Length { kind, to, from } => self.length(kind, to, from),
            Op::Item { kind, to, from, index } => self.item(kind, to, from, index),
            Op::Append { kind, subject, item, takes_marked } => {
                self.append(kind, subject, item, takes_marked)
            }
            Op::Replace { kind, subject, index, item } => self.replace(kind, subject, index, item),
            Op::Shorten(subject) => self.shorten(subject),
            Op::Collection { kind, to, ref items } => self.collection(kind, to, items),
            Op::Gatherer { kind, to, walk } => {
                let places = walk.map_or(Vec::new(), |walk| vec![walk.next, walk.stop]);
                self.perform_always(op, &places, &[(to, Some(kind))]);
            }
            Op::Field { ref cache, to, from } => self.get_field(cache, to, from),
            Op::SetField { ref cache, subject, item } => self.put_field(cache, subject, item),
            Op::Read { reader, kind, to, operands } => self.read_directly(reader, kind, to, operands),
            Op::Update { updater, subject, operands } => self.update_directly(updater, subject, operands),

            Op::Walk { walk, is_range } => self.begin_walk(op, walk, is_range),
            Op::Range { walk, first, end, includes_end } => self.begin_range(walk, first, end, includes_end),
            Op::Current(walk, to) => self.current_item(walk, to),
            Op::PutAside(ref places) => self.put_aside(places),
            Op::TakeAside(ref slots) => self.take_aside(slots),
            Op::OpenScope => self.open_scope(),
            Op::CloseScope => self.close_scope(),
            Op::Hide(slot) => self.hide(slot),
            Op::Disclose => self.disclose(),
            Op::Bind(variable, binder) => self.bind(variable, binder),

            Op::Jump(label) => self.jump(label, false),
            Op::JumpIf(relation, label) => {
                let holds = self.relation(relation);
                self.check_floats();
                self.jump_if(holds, label);
            }
            Op::JumpUnless(place, test, label) => self.jump_unless(place, test, label),
            Op::JumpIfFalse(truth_test, place, label) => self.jump_if_false(op, truth_test, place, label),
            Op::JumpUnlessSame(left, right, label) => {
                let is_same = self.are_same(left, right);
                let differs = self.not(is_same);
                self.jump_if(differs, label);
            }
            Op::Count(count, label) => self.count(count, label),
            Op::NextItem(walk, to, label) => self.next_item(walk, to, label),
            Op::Safepoint(_, label) => {
                self.poll_limits();
                label.into_iter().for_each(|label| self.jump(label, true));
            }

            Op::Leaf { ref code, top, takes, gives, is_scoped } => {
                self.leaf(code, top, takes, gives, is_scoped)
            }
            Op::Call { ref callee, top, effect, is_tail } => self.call(callee, top, effect, is_tail),
            Op::Return { top } => self.finish(top),
            Op::Step { .. } | Op::Leave => self.give_up(),
        }
    }

    pub fn check_precondition(&mut self, precondition: Precondition) {
        let holds = match precondition {
            Precondition::Owned(variable) => return self.bind(variable, Binder::Freely),
            // Its callers have seen to that.
            Precondition::Reaches(slot) if self.prototype.is_some_and(|it| slot >= -it.effect.takes) => {
                return;
            }
            Precondition::Reaches(slot) => {
                let (slot, floor) = (self.slot_address(slot), self.load(&self.machine.stack.floor));
                self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, slot, floor)
            }
            Precondition::Bound(cell, is_bound) => {
                let tag = self.tag(Place::Cell(cell));
                let relation = if is_bound { IntCC::NotEqual } else { IntCC::Equal };
                self.builder.ins().icmp_imm_s(relation, tag, Kind::Unbound as i64)
            }
            Precondition::Writable(stamp) => {
                let (stamp, epoch) = (self.load(stamp.as_ptr()), self.load(&self.machine.variables.epoch));
                self.builder.ins().icmp(IntCC::Equal, stamp, epoch)
            }
        };
        self.require(holds);
    }

    pub fn passes(&mut self, place: Place, test: KindTest) -> ir::Value {
        let tag = self.tag(place);
        match test {
            KindTest::Plain(kind) => self.builder.ins().icmp_imm_s(IntCC::Equal, tag, kind as i64),
            KindTest::Among(kinds) => {
                let kind = self.builder.ins().band_imm_s(tag, Tag::KIND as i64);
                if let Some(only) = kinds.single() {
                    return self.builder.ins().icmp_imm_s(IntCC::Equal, kind, only as i64);
                }
                let kinds = self.number(kinds.bits().into());
                let bits = self.builder.ins().ushr(kinds, kind);
                let bit = self.builder.ins().band_imm_s(bits, 1);
                self.builder.ins().icmp_imm_s(IntCC::NotEqual, bit, 0)
            }
        }
    }

    fn jump_unless(&mut self, place: Place, test: KindTest, label: Label) {
        let kinds = match test {
            KindTest::Plain(kind) => Kinds::of(kind),
            KindTest::Among(kinds) => kinds,
        };
        match self.facts.kind(place) {
            Some(kind) if kinds.contains(kind) => {}
            Some(_) => self.jump(label, false),
            None => {
                let passes = self.passes(place, test);
                let fails = self.not(passes);
                self.jump_if(fails, label);
                if let KindTest::Plain(kind) = test {
                    self.facts.places.insert(place, Fact::Stored(kind));
                }
            }
        }
    }

    pub fn bailout(&mut self, at: Label, resumption: Resumption) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        let facts = Facts { places: self.facts.places.clone(), ..Facts::new(self.facts.origin) };
        self.bailout_facts += facts.places.len();
        self.bailouts.push(Bailout { block, facts, at, resumption, mispredicted: None });
        block
    }

    /// A bailout that counts against a speculation.
    pub fn misprediction(&mut self, at: Label, speculation: Speculation) -> Block {
        let block = self.bailout(at, Resumption::Mispredicted);
        self.bailouts.last_mut().into_iter().for_each(|last| last.mispredicted = Some(speculation));
        block
    }

    /// Valid until the instruction has changed something.
    pub fn failure(&mut self) -> Block {
        let block =
            self.unchecked.failure.or(self.failure).unwrap_or_else(|| self.bailout(self.at, Resumption::Run));
        if self.unchecked.failure.is_none() {
            self.failure = Some(block);
        }
        block
    }

    pub fn fail_if(&mut self, condition: ir::Value) {
        let failure = self.failure();
        self.branch_off(condition, failure);
    }

    pub fn require(&mut self, condition: ir::Value) {
        let (failure, next) = (self.failure(), self.builder.create_block());
        self.builder.ins().brif(condition, next, &[], failure, &[]);
        self.builder.switch_to_block(next);
    }

    fn give_up(&mut self) {
        let failure = self.failure();
        self.builder.ins().jump(failure, &[]);
        self.is_reachable = false;
    }

    fn make_bailouts(&mut self) {
        let registers = &self.machine.code.registers;
        let shared = self.builder.create_block();
        self.builder.set_cold_block(shared);
        for Bailout { block, facts, at, resumption, mispredicted } in std::mem::take(&mut self.bailouts) {
            self.builder.switch_to_block(block);
            self.facts = facts;
            self.write_back_all(|_| true);
            if resumption != Resumption::Run {
                let resumption = self.builder.ins().iconst(I8, resumption as i64);
                self.store(&registers.resumption, resumption);
            }
            if let Some(speculation) = mispredicted {
                let speculation = self.builder.ins().iconst(I8, speculation as i64);
                self.store(&registers.mispredicted, speculation);
            }
            let at = self.address(ptr::from_ref(&self.unit.encoded[at]));
            self.builder.ins().jump(shared, &[at.into(), self.facts.origin.into()]);
        }
        self.builder.switch_to_block(shared);
        let values = [(); 2].map(|()| self.builder.append_block_param(shared, I64));
        self.store(&registers.at, values[0]);
        self.store(&registers.origin, values[1]);
        self.return_null();
    }
}
