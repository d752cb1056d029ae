//! What the instructions that stay within a unit do. The VM's loop and native code inline the common ones.

use std::cmp::Ordering;

use super::elements;
use super::operand::{Operand, Origin};
use crate::engine::Machine;
use crate::engine::code::bytecode::{Conversion, Op, Precondition, Relation};
use crate::engine::code::inline_cache::FieldCache;
use crate::engine::feedback::ranges;
use crate::engine::state::aside;
use crate::value::{Kind, List, Value};

/// A collection that rounds are gathered in starts with room for no more than this, since the loop may end early.
const MOST_FORESEEN: u64 = 1 << 12;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Outcome {
    Next,
    Jump,
    Fail,
}

/// # Safety
/// The operation belongs to a live unit of this machine, and `origin` is its origin there.
#[inline(never)]
pub unsafe extern "C" fn perform(machine: &mut Machine, origin: *mut Value, op: &Op) -> Outcome {
    let origin = Origin::new(origin);
    // SAFETY: the caller's promise.
    let at = |place| unsafe { origin.place(place) };
    let holds = |condition: bool| condition.then_some(false);
    let mut jumps = || {
        match *op {
            Op::Check(Precondition::Reaches(slot)) => {
                return holds(
                    machine.stack.reach_slot(origin.slot(slot as isize * size_of::<Value>() as isize)),
                );
            }
            // SAFETY: variables live as long as the machine.
            Op::Check(Precondition::Bound(cell, is_bound)) => {
                return holds(unsafe { cell.as_ref() }.is_plain(Kind::Unbound) != is_bound);
            }
            // SAFETY: the compiler took the variable from this machine's table, and saw that it had been bound.
            Op::Bind(variable, binder) => unsafe { machine.variables.prepare(variable, binder)? },
            Op::NoMark(place) => {
                return holds(
                    at(place).get().as_word().is_none_or(|word| word.symbol().index() >= machine.marks),
                );
            }
            Op::Unmarked(place) => return holds(!at(place).get().is_marked()),
            // SAFETY: the caller's promise.
            Op::Unhook { item, ref elements } => unsafe { elements::unhook(origin, item, elements) },
            Op::Int { op, kind, to, left, right } => {
                let result = op.apply(at(left).scalar(kind)?, at(right).scalar(kind)?)?;
                at(to).set(if kind == Kind::Bool { Value::bool(result != 0) } else { Value::int(result) });
            }
            Op::Convert { conversion, to, from } => at(to).set(convert(conversion, at(from))?),
            Op::Compare { relation: Relation { comparison, kind, left, right }, result, to } => {
                let truth = comparison.accepts(order(kind, at(left), at(right))?);
                at(to).set(if result == Kind::Bool { Value::bool(truth) } else { Value::int(truth.into()) });
            }
            Op::Length { kind, to, from } => at(to).set(length(at(from).plain(kind)?)?.into()),
            Op::Item { kind, to, from, index } => {
                let from = at(from);
                let sequence = from.plain(kind)?;
                let index = index.map_or_else(
                    || length(sequence)?.checked_sub(1),
                    |index| at(index).int()?.try_into().ok(),
                )?;
                at(to).set(match sequence.as_text() {
                    Some(text) => text.char_at(index)?.into(),
                    None => sequence.as_list()?.item(index)?,
                });
            }
            Op::Append { kind: Kind::Text, subject, item, .. } => {
                let (mut subject, character) = (at(subject), at(item).plain(Kind::Char)?.as_char()?);
                let text =
                    Some(subject.get_mut()).filter(|value| value.is_plain(Kind::Text))?.as_text_mut()?;
                text.push(character);
            }
            Op::Append { kind, subject, item, takes_marked } => {
                append(kind, at(subject), at(item), takes_marked)?
            }
            Op::Replace { kind, subject, index, item } => replace(kind, at(subject), at(index), at(item))?,
            Op::Shorten(subject) => drop(at(subject).get_mut().as_list_mut().map(List::pop)),
            Op::Collection { kind, to, ref items } => {
                let mut list = List::with_room(items.len());
                items.iter().try_for_each(|&item| unmarked(at(item)).map(|item| list.push(item)))?;
                at(to).set(Value::collection(kind, list));
            }
            Op::Gatherer { kind, to, walk } => {
                let position = |place| at(place).get().payload() as i64;
                let rounds = walk.map_or(0, |walk| position(walk.stop).abs_diff(position(walk.next)));
                at(to).set(Value::collection(kind, List::with_room(rounds.min(MOST_FORESEEN) as usize)));
            }
            Op::Field { ref cache, to, from } => at(to).set(field(cache, at(from))?),
            Op::SetField { ref cache, subject, item } => set_field(cache, at(subject), at(item))?,
            Op::Read { reader, to, operands: [first, second, third], .. } => {
                return holds(reader(at(to).get_mut(), at(first).get(), at(second).get(), at(third).get()));
            }
            Op::Walk { walk, is_range } => {
                let mut source = at(walk.source);
                let list = source.get().as_list()?;
                let (next, stop) = match is_range {
                    true => list
                        .progression()
                        .and(source.plain(Kind::List))
                        .is_some()
                        .then(|| aside::begin_walk(source.get_mut()))?,
                    false => (0, list.len() as i64),
                };
                at(walk.next).set(next.into());
                at(walk.stop).set(stop.into());
            }
            Op::Range { walk, first, end, includes_end } => {
                let numbers = ranges::numbers(at(first).int()?, at(end).int()?, includes_end)?;
                at(walk.source).set(numbers.step.into());
                at(walk.next).set(numbers.first.into());
                at(walk.stop).set(numbers.stop().into());
            }
            Op::Current(walk, to) => {
                let source = at(walk.source);
                let position =
                    (at(walk.next).get().payload() as i64).wrapping_sub(aside::stride(source.get()));
                at(to).set(aside::walked_item(source.get(), position).unwrap_or_default());
            }
            Op::PutAside(ref places) => places.iter().for_each(|&place| machine.aside.push(at(place).copy())),
            Op::TakeAside(ref slots) => {
                slots.iter().rev().for_each(|&slot| at(slot).set(machine.aside.pop().unwrap_or_default()));
            }
            Op::CloseScope => machine.variables.close_scope(),
            Op::JumpIfFalse(truth_test, place, _) => {
                return (truth_test.truth)(at(place).get()).map(|truth| !truth);
            }
            _ => return None,
        }
        Some(false)
    };
    jumps().map_or(Outcome::Fail, |jumps| if jumps { Outcome::Jump } else { Outcome::Next })
}

/// # Safety
/// As for [`perform`], of which this is the part for an [`Op::Unhook`].
#[cfg(feature = "jit")]
pub unsafe extern "C" fn unhook(origin: *mut Value, op: &Op) -> usize {
    if let Op::Unhook { item, ref elements } = *op {
        // SAFETY: the caller's promise.
        unsafe { elements::unhook(Origin::new(origin), item, elements) };
    }
    0
}

#[inline(always)]
pub fn order(kind: Kind, left: Operand, right: Operand) -> Option<Ordering> {
    if kind == Kind::Float {
        left.float()?.partial_cmp(&right.float()?)
    } else {
        Some(left.scalar(kind)?.cmp(&right.scalar(kind)?))
    }
}

#[inline]
fn length(sequence: &Value) -> Option<usize> {
    sequence.as_list().map(|list| list.len()).or_else(|| Some(sequence.as_text()?.char_count()))
}

fn convert(conversion: Conversion, from: Operand) -> Option<Value> {
    const INT_RANGE: f64 = (1u64 << 63) as f64;
    Some(match conversion {
        Conversion::IntToFloat => Value::float(from.int()? as f64),
        Conversion::IntToSameFloat => {
            Value::float(from.int().filter(|number| number.unsigned_abs() < 1 << 53)? as f64)
        }
        Conversion::FloatToInt => Value::int(from.float().filter(|number| number.abs() < INT_RANGE)? as i64),
        Conversion::CharToInt => Value::int(from.scalar(Kind::Char)?),
        Conversion::AbsoluteInt => Value::int(from.int()?.checked_abs()?),
        Conversion::AbsoluteFloat => {
            Value::float(from.float().map(f64::abs).filter(|result| result.is_finite())?)
        }
        Conversion::SquareRoot => {
            Value::float(from.float().map(f64::sqrt).filter(|result| result.is_finite())?)
        }
    })
}

#[inline(always)]
fn changeable(kind: Kind, subject: &mut Operand) -> Option<&mut Value> {
    Some(subject.get_mut()).filter(|value| value.is_plain(kind))
}

/// An item for a collection. A marked one would mark the collection.
#[inline(always)]
fn unmarked(item: Operand) -> Option<Value> {
    (!item.get().is_marked()).then(|| item.copy())
}

#[inline(always)]
pub fn append(kind: Kind, mut subject: Operand, item: Operand, takes_marked: bool) -> Option<()> {
    let item = if takes_marked { item.copy() } else { unmarked(item)? };
    changeable(kind, &mut subject)?.as_list_mut().map(|list| list.push(item))
}

#[inline(always)]
pub fn replace(kind: Kind, mut subject: Operand, index: Operand, item: Operand) -> Option<()> {
    let (index, item) = (usize::try_from(index.int()?).ok()?, unmarked(item)?);
    changeable(kind, &mut subject)?
        .as_list_mut()
        .filter(|list| index < list.len())
        .map(|list| list.set(index, item))
}

#[inline(always)]
pub fn field(cache: &FieldCache, map: Operand) -> Option<Value> {
    cache.get(map.plain(Kind::Map)?.as_map()?)
}

#[inline(always)]
pub fn set_field(cache: &FieldCache, mut subject: Operand, item: Operand) -> Option<()> {
    let item = unmarked(item)?;
    cache.put(changeable(Kind::Map, &mut subject)?.as_map_mut()?, item)
}
