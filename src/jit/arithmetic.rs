//! Numbers, comparisons and conditions.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I8, I64};
use cranelift_codegen::ir::{self, Block, InstBuilder};
use rustc_hash::FxHashSet;

use super::translate::Translator;
use crate::engine::code::bytecode::{Conversion, Label, Op, Place, Relation};
use crate::engine::vm::Outcome;
use crate::engine::{Comparison, FloatOp, IntOp, TruthTest};
use crate::value::{Kind, Value};

/// Float results that have yet to be found finite.
///
/// An infinity or a NaN stays one through further arithmetic, so only the last results of a run of pure
/// instructions are checked. If they fail, the VM does the whole run again, and stops at the right one.
#[derive(Default)]
pub struct Unchecked {
    /// That of the run's first Float operation.
    pub failure: Option<Block>,
    results: Vec<ir::Value>,
    /// Every result, checked or not: none is a NaN by the time that anything depends on it.
    all: FxHashSet<ir::Value>,
}

fn int_condition(comparison: Comparison) -> IntCC {
    match comparison {
        Comparison::Less => IntCC::SignedLessThan,
        Comparison::Equal => IntCC::Equal,
        Comparison::LessOrEqual => IntCC::SignedLessThanOrEqual,
        Comparison::Greater => IntCC::SignedGreaterThan,
        Comparison::NotEqual => IntCC::NotEqual,
        Comparison::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
    }
}

fn float_condition(comparison: Comparison) -> FloatCC {
    match comparison {
        Comparison::Less => FloatCC::LessThan,
        Comparison::Equal => FloatCC::Equal,
        Comparison::LessOrEqual => FloatCC::LessThanOrEqual,
        Comparison::Greater => FloatCC::GreaterThan,
        Comparison::NotEqual => FloatCC::NotEqual,
        Comparison::GreaterOrEqual => FloatCC::GreaterThanOrEqual,
    }
}

impl Translator<'_> {
    /// Whether an operation leaves memory alone, other than to release what its result replaces.
    pub fn is_pure(&self, op: &Op) -> bool {
        let is_in_register = |place: Place| {
            place
                .constant()
                .map_or(self.facts.kind(place), |it| Some(it.kind()).filter(|_| !it.is_marked()))
                .is_some_and(Kind::is_scalar)
        };
        match *op {
            Op::Int { .. } | Op::Float { .. } | Op::Convert { .. } | Op::Compare { .. } | Op::JumpIf(..) => {
                true
            }
            // They check the floats themselves if they have to count a holder.
            Op::Item { .. } | Op::Length { .. } => true,
            Op::Field { ref cache, .. } => cache.only_field().is_some(),
            Op::Copy { from, .. } | Op::Move { from, .. } => is_in_register(from),
            Op::Swap(left, right) => is_in_register(left) && is_in_register(right),
            _ => false,
        }
    }

    pub fn check_floats(&mut self) {
        let results = std::mem::take(&mut self.unchecked.results);
        // A sum that overflows by itself only sends the VM to look.
        if let Some(sum) = results.into_iter().reduce(|sum, result| self.builder.ins().fadd(sum, result)) {
            let zero_or_nan = self.builder.ins().fsub(sum, sum);
            let is_nan = self.builder.ins().fcmp(FloatCC::Unordered, zero_or_nan, zero_or_nan);
            self.fail_if(is_nan);
        }
        self.unchecked.failure = None;
    }

    /// `operands` are those that cannot be infinite or NaN unless the result is.
    fn float_result(&mut self, to: Place, result: ir::Value, operands: &[ir::Value]) {
        self.unchecked.failure = Some(self.failure());
        self.unchecked.results.retain(|unchecked| !operands.contains(unchecked));
        self.unchecked.results.push(result);
        self.unchecked.all.insert(result);
        self.hold(to, Kind::Float, result);
    }

    pub fn float(&mut self, op: FloatOp, to: Place, left: Place, right: Place) {
        let operands = [left, right].map(|place| self.scalar(place, Kind::Float));
        let ([left, right], code) = (operands, self.builder.ins());
        let result = match op {
            FloatOp::Add => code.fadd(left, right),
            FloatOp::Subtract => code.fsub(left, right),
            FloatOp::Multiply => code.fmul(left, right),
            FloatOp::Divide => code.fdiv(left, right),
        };
        self.float_result(to, result, &operands[..if op == FloatOp::Divide { 1 } else { 2 }]);
    }

    fn unless_overflow(&mut self, (result, overflows): (ir::Value, ir::Value)) -> ir::Value {
        self.fail_if(overflows);
        result
    }

    fn fail_if_above(&mut self, value: ir::Value, offset: i64, most: i64) {
        let moved = self.builder.ins().iadd_imm_s(value, offset);
        let is_above = self.builder.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, moved, most);
        self.fail_if(is_above);
    }

    pub fn int(&mut self, op: IntOp, kind: Kind, to: Place, left: Place, right: Place) {
        let literal = right.constant().and_then(Value::as_int);
        let [left, right] = [left, right].map(|place| self.scalar(place, kind));
        let code = self.builder.ins();
        let result = match op {
            IntOp::And => code.band(left, right),
            IntOp::Or => code.bor(left, right),
            IntOp::Xor => code.bxor(left, right),
            IntOp::Min => code.smin(left, right),
            IntOp::Max => code.smax(left, right),
            IntOp::Add | IntOp::Subtract | IntOp::Multiply => {
                let checked = match op {
                    IntOp::Add => code.sadd_overflow(left, right),
                    IntOp::Subtract => code.ssub_overflow(left, right),
                    _ => code.smul_overflow(left, right),
                };
                self.unless_overflow(checked)
            }
            IntOp::ShiftLeft | IntOp::ShiftRight => self.shifted(op, left, right),
            IntOp::Quotient | IntOp::Remainder | IntOp::FloorQuotient | IntOp::Modulo => {
                self.divided(op, left, right, literal)
            }
        };
        self.hold(to, kind, result);
    }

    fn shifted(&mut self, op: IntOp, value: ir::Value, count: ir::Value) -> ir::Value {
        self.fail_if_above(count, 0, 63);
        if op == IntOp::ShiftRight {
            return self.builder.ins().sshr(value, count);
        }
        let result = self.builder.ins().ishl(value, count);
        let undone = self.builder.ins().sshr(result, count);
        let loses_bits = self.builder.ins().icmp(IntCC::NotEqual, undone, value);
        self.unless_overflow((result, loses_bits))
    }

    fn divided(&mut self, op: IntOp, left: ir::Value, right: ir::Value, literal: Option<i64>) -> ir::Value {
        if literal.is_none_or(|divisor| divisor <= 0) {
            // The VM sees to 0 and -1.
            self.fail_if_above(right, -1, -3);
        }
        let power = literal.filter(|&divisor| divisor > 0 && divisor.count_ones() == 1);
        match (op, power) {
            (IntOp::Quotient, _) => return self.builder.ins().sdiv(left, right),
            (IntOp::Remainder, _) => return self.builder.ins().srem(left, right),
            (IntOp::Modulo, Some(power)) => return self.builder.ins().band_imm_s(left, power - 1),
            (_, Some(power)) => {
                return self.builder.ins().sshr_imm_s(left, i64::from(power.trailing_zeros()));
            }
            _ => {}
        }
        let quotient = self.builder.ins().sdiv(left, right);
        let product = self.builder.ins().imul(quotient, right);
        let remainder = self.builder.ins().isub(left, product);
        let signs = self.builder.ins().bxor(remainder, right);
        let differ = self.builder.ins().sshr_imm_s(signs, 63);
        // -1 if the quotient was rounded up, else 0.
        let correction = self.builder.ins().select(remainder, differ, remainder);
        if op == IntOp::FloorQuotient {
            return self.builder.ins().iadd(quotient, correction);
        }
        let correction = self.builder.ins().band(correction, right);
        self.builder.ins().iadd(remainder, correction)
    }

    pub fn convert(&mut self, conversion: Conversion, to: Place, from: Place) {
        let (takes, gives) = conversion.kinds();
        let value = self.scalar(from, takes);
        let result = match conversion {
            Conversion::CharToInt => value,
            Conversion::IntToFloat | Conversion::IntToSameFloat => {
                if conversion == Conversion::IntToSameFloat {
                    self.fail_if_above(value, (1 << 53) - 1, (1 << 54) - 2);
                }
                let result = self.builder.ins().fcvt_from_sint(F64, value);
                self.unchecked.all.insert(result);
                result
            }
            Conversion::FloatToInt => {
                let (size, limit) =
                    (self.builder.ins().fabs(value), self.builder.ins().f64const((1u64 << 63) as f64));
                let fits = self.builder.ins().fcmp(FloatCC::LessThan, size, limit);
                self.require(fits);
                self.builder.ins().fcvt_to_sint(I64, value)
            }
            Conversion::AbsoluteInt => {
                let result = self.builder.ins().iabs(value);
                let overflows = self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, result, 0);
                self.unless_overflow((result, overflows))
            }
            Conversion::AbsoluteFloat | Conversion::SquareRoot => {
                let code = self.builder.ins();
                let result =
                    if conversion == Conversion::SquareRoot { code.sqrt(value) } else { code.fabs(value) };
                return self.float_result(to, result, &[value]);
            }
        };
        self.hold(to, gives, result);
    }

    pub fn relation(&mut self, Relation { comparison, kind, left, right }: Relation) -> ir::Value {
        let values = [left, right].map(|place| self.scalar(place, kind));
        if kind != Kind::Float {
            return self.builder.ins().icmp(int_condition(comparison), values[0], values[1]);
        }
        let is_number = |(place, value): (Place, ir::Value)| {
            self.unchecked.all.contains(&value)
                || place.constant().and_then(Value::as_float).is_some_and(|it| !it.is_nan())
        };
        if ![left, right].into_iter().zip(values).all(is_number) {
            let is_unordered = self.builder.ins().fcmp(FloatCC::Unordered, values[0], values[1]);
            self.fail_if(is_unordered);
        }
        self.builder.ins().fcmp(float_condition(comparison), values[0], values[1])
    }

    pub fn jump_if_false(&mut self, op: &Op, truth_test: &TruthTest, place: Place, label: Label) {
        let parts = self.read(place);
        let after = self.builder.create_block();
        let is_false = self.builder.append_block_param(after, I8);
        let simple = [
            (Kind::Bool, truth_test.takes_bools.then_some(Comparison::NotEqual)),
            (Kind::Int, truth_test.takes_ints),
        ];
        for (kind, truth) in
            simple.into_iter().filter(|_| self.facts.kind(place) != Some(Kind::Float)).collect::<Vec<_>>()
        {
            let (Some(truth), other) = (truth, self.builder.create_block()) else { continue };
            let is_kind = self.builder.ins().icmp_imm_s(IntCC::Equal, parts.tag, kind as i64);
            let answer = self.builder.ins().icmp_imm_s(int_condition(truth.opposite()), parts.payload, 0);
            self.builder.ins().brif(is_kind, after, &[answer.into()], other, &[]);
            self.builder.switch_to_block(other);
        }
        let outcome = self.outcome_of(op, &[place]);
        let answer = self.builder.ins().icmp_imm_s(IntCC::Equal, outcome, Outcome::Jump as i64);
        self.builder.ins().jump(after, &[answer.into()]);
        self.builder.switch_to_block(after);
        self.jump_if(is_false, label);
    }
}
