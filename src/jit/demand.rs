//! Looks a little ahead, so that a value can be checked once, as it is loaded.

use crate::engine::Unit;
use crate::engine::code::bytecode::{KindTest, Label, Op, Place, Relation};
use crate::value::Kind;

/// The kind that the instructions from `start` on are sure to ask of a place, if they are.
pub fn demanded_kind(unit: &Unit, start: Label, place: Place) -> Option<Kind> {
    for instruction in unit.instructions.iter().skip(start).take(12) {
        let (demands, result) = match instruction.op {
            Op::Check(_) | Op::NoMark(_) | Op::Unmarked(_) => continue,
            Op::Clear(other) if other != place => continue,
            Op::Copy { to, from } | Op::Move { to, from } if to != place && from != place => continue,
            Op::Expect(operand, KindTest::Plain(kind)) => ([(operand, kind); 2], None),
            Op::Int { kind, to, left, right, .. } => ([(left, kind), (right, kind)], Some(to)),
            Op::Float { to, left, right, .. } => ([(left, Kind::Float), (right, Kind::Float)], Some(to)),
            Op::Convert { conversion, to, from } => ([(from, conversion.kinds().0); 2], Some(to)),
            Op::Compare { relation: Relation { kind, left, right, .. }, to, .. } => {
                ([(left, kind), (right, kind)], Some(to))
            }
            Op::JumpIf(Relation { kind, left, right, .. }, _) => ([(left, kind), (right, kind)], Some(place)),
            Op::Length { kind, to, from } | Op::Item { kind, to, from, index: None } => {
                ([(from, kind); 2], Some(to))
            }
            Op::Item { kind, to, from, index: Some(index) } => ([(from, kind), (index, Kind::Int)], Some(to)),
            Op::Field { to, from, .. } => ([(from, Kind::Map); 2], Some(to)),
            Op::Replace { kind, subject, index, .. } => ([(subject, kind), (index, Kind::Int)], Some(place)),
            _ => return None,
        };
        let demand = demands.into_iter().find(|(operand, _)| *operand == place);
        if demand.is_some() || result == Some(place) {
            return demand.map(|(_, kind)| kind);
        }
    }
    None
}
