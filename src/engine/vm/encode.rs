//! Instructions as the VM's loop wants them: one size, with a code for each common case.

use std::ptr;

use crate::engine::code::bytecode::{
    Callee, Conversion, Instruction, KindTest, LeafCode, Op, Place, Precondition, Relation,
};
use crate::engine::{Binder, Comparison, FloatOp, IntOp};
use crate::value::{Kind, Kinds, Value};

/// A slot's operand is its offset from the origin, plus this. So it is negative, and no address is.
pub const SLOT_BIAS: isize = isize::MIN / 2;

#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Code {
    Reaches,
    Bound,
    Writable,
    ExpectPlain,
    ExpectAmong,
    Same,
    NoMark,
    Copy,
    Move,
    Swap,
    Clear,
    Shift,
    Add,
    Subtract,
    Multiply,
    Quotient,
    Remainder,
    /// These take a number in place of their right operand.
    AddNumber,
    MultiplyNumber,
    QuotientNumber,
    RemainderNumber,
    BothTrue,
    AddFloats,
    SubtractFloats,
    MultiplyFloats,
    DivideFloats,
    IntToFloat,
    CompareInts,
    CompareFloats,
    ListLength,
    ListItem,
    ListAppend,
    ListReplace,
    TextItem,
    /// `d` is the cache.
    Field,
    SetField,
    /// `d` is the function. This is for one with no more than two operands.
    Read,
    Update,
    OpenScope,
    CloseScope,
    Own,
    Hide,
    Disclose,
    Jump,
    JumpIfLess,
    JumpIfLessOrEqual,
    /// Compares the payloads of any one scalar kind, other than Float.
    JumpIfScalars,
    /// Jumps if the payload, less `b`, is no more than `c` as an unsigned number: any comparison with a constant.
    JumpIfWithin,
    JumpIfFloats,
    JumpUnlessPlain,
    JumpUnlessAmong,
    JumpUnlessSame,
    Count,
    NextItem,
    Safepoint,
    Leaf,
    /// `c` is the distance from the top that the callee leaves to the origin.
    Call,
    TailCall,
    Return,
    /// `a` is the [`Op`], for [`perform`](super::perform).
    Other,
    /// `a` is the [`Op`], which leaves the loop or may do so.
    Control,
}

#[repr(C)]
pub struct Encoded {
    pub(super) code: Code,
    pub(super) kind: Kind,
    pub(super) comparison: Comparison,
    /// In bytes: the distance to the target of a jump, or from the origin to the top.
    pub(super) distance: i32,
    pub(super) a: isize,
    pub(super) b: isize,
    pub(super) c: isize,
    pub(super) d: isize,
}

const SLOT: isize = size_of::<Value>() as isize;

pub fn operand(place: Place) -> isize {
    match place {
        Place::Slot(slot) => slot as isize * SLOT + SLOT_BIAS,
        Place::Cell(value) | Place::Constant(value) => address(value.as_ptr()),
    }
}

fn address<T>(pointer: *const T) -> isize {
    pointer.expose_provenance() as isize
}

fn number(place: Place) -> Option<isize> {
    place.constant().filter(|value| value.kind().is_scalar())?.payload().cast_signed().try_into().ok()
}

/// The result points into `instructions`, which therefore must stay where they are.
pub fn encode(instructions: &[Instruction]) -> Vec<Encoded> {
    (0..).zip(instructions).map(|(index, instruction)| encode_one(&instruction.op, index)).collect()
}

fn encode_one(op: &Op, index: i32) -> Encoded {
    let raw = |code, [a, b, c]: [isize; 3]| Encoded {
        code,
        kind: Kind::Int,
        comparison: Comparison::Equal,
        distance: 0,
        a,
        b,
        c,
        d: 0,
    };
    let on = |code, places: &[Place]| {
        raw(code, [0, 1, 2].map(|each| places.get(each).copied().map_or(0, operand)))
    };
    let of_kind = |kind, encoded| Encoded { kind, ..encoded };
    let at_top = |top: i32, encoded| Encoded { distance: top * SLOT as i32, ..encoded };
    let test = |plain, among, place, test| match test {
        KindTest::Plain(kind) => of_kind(kind, on(plain, &[place])),
        KindTest::Among(kinds) => raw(among, [operand(place), kinds.bits() as isize, 0]),
    };
    let other = raw(Code::Other, [address(ptr::from_ref(op)), 0, 0]);
    let is_list = |kind| Kinds::COLL.contains(kind);
    let encoded = match *op {
        Op::Check(Precondition::Reaches(slot)) => at_top(slot, Encoded { code: Code::Reaches, ..other }),
        Op::Check(Precondition::Bound(cell, true)) => on(Code::Bound, &[Place::Cell(cell)]),
        Op::Expect(place, expected) => test(Code::ExpectPlain, Code::ExpectAmong, place, expected),
        Op::Same(left, right) => on(Code::Same, &[left, right]),
        Op::NoMark(place) => Encoded { code: Code::NoMark, b: operand(place), ..other },
        Op::Copy { to, from } => on(Code::Copy, &[to, from]),
        Op::Move { to, from } => on(Code::Move, &[to, from]),
        Op::Swap(left, right) => on(Code::Swap, &[left, right]),
        Op::Clear(place) => on(Code::Clear, &[place]),
        Op::Shift(slots) => at_top(slots, on(Code::Shift, &[])),
        Op::Int { op: IntOp::And, kind: Kind::Bool, to, left, right } => {
            on(Code::BothTrue, &[to, left, right])
        }
        Op::Int { op, kind: Kind::Int, to, left, right } => {
            arithmetic(op, [to, left, right]).map_or(other, |(code, operands)| raw(code, operands))
        }
        Op::Float { op, to, left, right } => match op {
            FloatOp::Add => on(Code::AddFloats, &[to, left, right]),
            FloatOp::Subtract => on(Code::SubtractFloats, &[to, left, right]),
            FloatOp::Multiply => on(Code::MultiplyFloats, &[to, left, right]),
            FloatOp::Divide => on(Code::DivideFloats, &[to, left, right]),
        },
        Op::Convert { conversion: Conversion::IntToFloat, to, from } => on(Code::IntToFloat, &[to, from]),
        Op::Compare { relation: Relation { comparison, kind, left, right }, result: Kind::Bool, to } => {
            let code = if kind == Kind::Float { Code::CompareFloats } else { Code::CompareInts };
            Encoded { comparison, kind, ..on(code, &[to, left, right]) }
        }
        Op::Length { kind, to, from } if is_list(kind) => of_kind(kind, on(Code::ListLength, &[to, from])),
        Op::Item { kind, to, from, index: Some(at) } if is_list(kind) => {
            of_kind(kind, on(Code::ListItem, &[to, from, at]))
        }
        Op::Item { kind: Kind::Text, to, from, index: Some(at) } => on(Code::TextItem, &[to, from, at]),
        Op::Field { ref cache, to, from } => {
            Encoded { d: address(&raw const **cache), ..on(Code::Field, &[to, from]) }
        }
        Op::SetField { ref cache, subject, item } => {
            Encoded { d: address(&raw const **cache), ..on(Code::SetField, &[subject, item]) }
        }
        Op::Read { reader, to, operands: [first, second, third], .. }
            if third.constant().is_some_and(|it| it.is_plain(Kind::Null)) =>
        {
            Encoded { d: address(reader as *const ()), ..on(Code::Read, &[to, first, second]) }
        }
        Op::Update { updater, subject, operands: [second, third] } => {
            Encoded { d: address(updater as *const ()), ..on(Code::Update, &[subject, second, third]) }
        }
        Op::Append { kind, subject, item, takes_marked: false } if is_list(kind) => {
            of_kind(kind, on(Code::ListAppend, &[subject, item]))
        }
        Op::Replace { kind, subject, index, item } => {
            of_kind(kind, on(Code::ListReplace, &[subject, index, item]))
        }
        Op::OpenScope => on(Code::OpenScope, &[]),
        Op::CloseScope => on(Code::CloseScope, &[]),
        Op::Check(Precondition::Writable(stamp)) => raw(Code::Writable, [address(stamp.as_ptr()), 0, 0]),
        Op::Check(Precondition::Owned(variable)) | Op::Bind(variable, Binder::Freely) => {
            raw(Code::Own, [address(variable.as_ptr()), 0, 0])
        }
        Op::Hide(slot) => at_top(slot, on(Code::Hide, &[])),
        Op::Disclose => on(Code::Disclose, &[]),
        Op::Jump(_) => on(Code::Jump, &[]),
        Op::JumpIf(relation, _) => {
            let (code, operands) = conditional_jump(relation);
            Encoded { comparison: relation.comparison, kind: relation.kind, ..raw(code, operands) }
        }
        Op::JumpUnless(place, expected, _) => {
            test(Code::JumpUnlessPlain, Code::JumpUnlessAmong, place, expected)
        }
        Op::JumpUnlessSame(left, right, _) => on(Code::JumpUnlessSame, &[left, right]),
        Op::Count(count, _) => on(Code::Count, &[count]),
        Op::NextItem(walk, to, _) => {
            Encoded { d: operand(to), ..on(Code::NextItem, &[walk.source, walk.next, walk.stop]) }
        }
        Op::Safepoint(ref counter, _) => Encoded {
            distance: size_of::<Encoded>() as i32,
            ..raw(Code::Safepoint, [address(&raw const **counter), 0, 0])
        },
        Op::Leaf { code: LeafCode::Primitive(primitive), top, takes, gives: Some(gives), .. } => at_top(
            top,
            raw(Code::Leaf, [address(primitive as *const ()), (top - takes + gives) as isize * SLOT, 0]),
        ),
        Op::Call { callee: Callee::Known(ref routine), top, effect, is_tail } => at_top(
            top,
            Encoded {
                code: if is_tail { Code::TailCall } else { Code::Call },
                b: address(&raw const **routine),
                c: effect.map_or(0, |effect| (effect.takes - effect.gives - top) as isize * SLOT),
                ..other
            },
        ),
        Op::Return { top } => at_top(top, on(Code::Return, &[])),
        Op::Leaf { .. } | Op::Call { .. } | Op::Step { .. } => Encoded { code: Code::Control, ..other },
        _ => other,
    };
    match op.label() {
        Some(target) => {
            Encoded { distance: (target as i32 - index) * size_of::<Encoded>() as i32, ..encoded }
        }
        None => encoded,
    }
}

fn arithmetic(op: IntOp, [to, mut left, mut right]: [Place; 3]) -> Option<(Code, [isize; 3])> {
    if matches!(op, IntOp::Add | IntOp::Multiply) && number(left).is_some() {
        (left, right) = (right, left);
    }
    let (code, right) = match (op, number(right)) {
        (IntOp::Add, Some(number)) => (Code::AddNumber, number),
        (IntOp::Subtract, Some(number)) if number != isize::MIN => (Code::AddNumber, -number),
        (IntOp::Multiply, Some(number)) => (Code::MultiplyNumber, number),
        (IntOp::Quotient, Some(number)) if number > 0 => (Code::QuotientNumber, number),
        (IntOp::Remainder, Some(number)) if number > 0 => (Code::RemainderNumber, number),
        (IntOp::Add, _) => (Code::Add, operand(right)),
        (IntOp::Subtract, _) => (Code::Subtract, operand(right)),
        (IntOp::Multiply, _) => (Code::Multiply, operand(right)),
        (IntOp::Quotient, _) => (Code::Quotient, operand(right)),
        (IntOp::Remainder, _) => (Code::Remainder, operand(right)),
        _ => return None,
    };
    Some((code, [operand(to), operand(left), right]))
}

fn conditional_jump(Relation { comparison, kind, left, right }: Relation) -> (Code, [isize; 3]) {
    let (operands, swapped) = ([operand(left), operand(right), 0], [operand(right), operand(left), 0]);
    let is_wide = isize::BITS == i64::BITS;
    if let Some(bound) =
        number(right).filter(|&bound| is_wide && kind != Kind::Float && bound.unsigned_abs() < 1 << 30)
    {
        let (low, high) = match comparison {
            Comparison::Less => (isize::MIN, bound - 1),
            Comparison::LessOrEqual => (isize::MIN, bound),
            Comparison::Equal => (bound, bound),
            Comparison::NotEqual => (bound + 1, bound - 1),
            Comparison::GreaterOrEqual => (bound, isize::MAX),
            Comparison::Greater => (bound + 1, isize::MAX),
        };
        return (Code::JumpIfWithin, [operand(left), low, high.wrapping_sub(low)]);
    }
    match (kind, comparison) {
        (Kind::Float, _) => (Code::JumpIfFloats, operands),
        (Kind::Int, Comparison::Less) => (Code::JumpIfLess, operands),
        (Kind::Int, Comparison::Greater) => (Code::JumpIfLess, swapped),
        (Kind::Int, Comparison::LessOrEqual) => (Code::JumpIfLessOrEqual, operands),
        (Kind::Int, Comparison::GreaterOrEqual) => (Code::JumpIfLessOrEqual, swapped),
        _ => (Code::JumpIfScalars, operands),
    }
}
