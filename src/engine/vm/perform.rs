//! What the instructions that stay within a unit do. The VM's loop and native code inline the common ones.

use std::cmp::Ordering;

use super::super::bytecode::{Conversion, Op, Premise, Relation};
use super::super::{Aside, Machine};
use super::operand::{Operand, Origin};
use crate::value::{Kind, List, Value, budget};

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
            Op::Assume(Premise::Reaches(slot)) => {
                return holds(
                    machine.stack.reach_slot(origin.slot(slot as isize * size_of::<Value>() as isize)),
                );
            }
            // SAFETY: variables live as long as the machine.
            Op::Assume(Premise::Bound(cell, is_bound)) => {
                return holds(unsafe { cell.as_ref() }.is_plain(Kind::Unbound) != is_bound);
            }
            // SAFETY: the compiler took the variable from this machine's table, and saw that it had been bound.
            Op::Bind(variable, binder) => unsafe { machine.variables.prepare(variable, binder)? },
            Op::NoMark(place) => {
                return holds(
                    at(place).get().as_word().is_none_or(|word| word.symbol().index() >= machine.marks),
                );
            }
            Op::Release { cell, other } if at(cell).get().is_same(at(other).get()) => {
                at(cell).set(Value::NIL)
            }
            Op::Release { .. } => {}
            Op::Unhook { outer, index, item } => unhook(at(outer), at(index), at(item)).unwrap_or_default(),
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
                    None => sequence.as_list()?.get(index)?.clone(),
                });
            }
            Op::Append { kind: Kind::Text, subject, item } => {
                let (mut subject, character) = (at(subject), at(item).plain(Kind::Char)?.as_char()?);
                let text =
                    Some(subject.get_mut()).filter(|value| value.is_plain(Kind::Text))?.as_text_mut()?;
                (text.is_unshared() || budget::reserve::<u8>(text.len()).is_ok())
                    .then(|| text.push(character))?;
            }
            Op::Append { kind, subject, item } => append(kind, at(subject), at(item))?,
            Op::Replace { kind, subject, index, item } => replace(kind, at(subject), at(index), at(item))?,
            Op::Shorten(subject) => drop(at(subject).get_mut().as_list_mut().map(List::pop)),
            Op::Aside(operation, place) => aside(machine, operation, at(place)),
            Op::CloseScope => machine.variables.close_scope(),
            Op::JumpIfFalse(judge, place, _) => return (judge.truth)(at(place).get()).map(|truth| !truth),
            Op::NextItem(to, _) => {
                return Some(machine.next_item().map(|item| at(to).set(item)).is_none());
            }
            _ => return None,
        }
        Some(false)
    };
    jumps().map_or(Outcome::Fail, |jumps| if jumps { Outcome::Jump } else { Outcome::Next })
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

/// The list of a good collection, unless copying it for a change would pass the memory limit.
#[inline(always)]
fn changeable(kind: Kind, subject: &mut Operand) -> Option<&mut List> {
    let list = Some(subject.get_mut()).filter(|value| value.is_plain(kind))?.as_list_mut()?;
    Some(list).filter(|list| list.is_unshared() || budget::reserve::<Value>(list.len()).is_ok())
}

#[inline(always)]
pub fn append(kind: Kind, mut subject: Operand, item: Operand) -> Option<()> {
    let item = Some(item.copy()).filter(|item| !item.is_marked())?;
    changeable(kind, &mut subject).map(|list| list.push(item))
}

#[inline(always)]
pub fn replace(kind: Kind, mut subject: Operand, index: Operand, item: Operand) -> Option<()> {
    let (index, item) =
        (usize::try_from(index.int()?).ok()?, Some(item.copy()).filter(|item| !item.is_marked())?);
    changeable(kind, &mut subject)
        .filter(|list| index < list.len())
        .map(|list| list.items_mut()[index].assign(item))
}

fn unhook(mut outer: Operand, index: Operand, item: Operand) -> Option<()> {
    let (index, item) = (usize::try_from(index.int()?).ok()?, item.copy());
    let outer = Some(outer.get_mut()).filter(|outer| outer.is_plain(Kind::List))?.as_list_mut()?;
    let slot = Some(outer).filter(|outer| outer.is_unshared())?.items_mut().get_mut(index)?;
    slot.is_same(&item).then(|| slot.assign(Value::NIL))
}

#[inline(always)]
fn aside(machine: &mut Machine, operation: Aside, place: Operand) {
    let aside = &mut machine.aside;
    match operation {
        Aside::Put => aside.push(place.copy()),
        Aside::Walk => aside.begin_walk(place.copy()),
        Aside::Collect(depth) => aside.list_at(depth).into_iter().for_each(|list| list.push(place.copy())),
        Aside::Forget(count) => aside.discard(count.into()),
        Aside::Restore => place.set(aside.pop().unwrap_or_default()),
        Aside::Recall(depth) => place.set(aside.peek(depth.into()).cloned().unwrap_or_default()),
        Aside::Current => place.set(aside.current_item().unwrap_or_default()),
    }
}
