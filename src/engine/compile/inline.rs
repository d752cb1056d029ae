//! The instructions for a [`Fast`] operation on arguments of given kinds.

use std::rc::Rc;

use super::Compiler;
use super::aside::MOST_GATHERED;
use crate::engine::code::bytecode::{Conversion, KindTest, Op, Place, Relation};
use crate::engine::code::inline_cache::FieldCache;
use crate::engine::code::side_exit::Deopt;
use crate::engine::{Comparison, Fast, FloatOp, IntOp};
use crate::value::{Kind, Kinds, TaintSite, Value, Word};

#[derive(Clone, Copy)]
pub enum Plan {
    Int(IntOp, Operand),
    /// Ints are converted first.
    Float(FloatOp, Operand),
    /// With the kind of its result.
    Compare(Comparison, Kind),
    Convert(Conversion),
    /// The argument is the result.
    Keep,
    Length,
    Item(Index),
    Append,
    Replace,
    /// Compares a Char with the one Char of a constant String.
    CompareChar(Comparison, char),
    Field,
    SetField,
    /// With the length that the collection is expected to have.
    Spread {
        len: u8,
        counts: bool,
    },
}

/// The right operand. The left is the first argument.
#[derive(Clone, Copy)]
pub enum Operand {
    LastArgument,
    Literal(i64),
}

#[derive(Clone, Copy)]
pub enum Index {
    Argument,
    First,
    Last,
}

pub fn plan(fast: Fast, kinds: &[Kinds], arguments: &[Place], word: &Word) -> Option<Plan> {
    use Kind::{Bool, Char, Float, Int, Map, Text};
    use Operand::{LastArgument, Literal};
    let first = kinds.first()?.single()?;
    let second = kinds.get(1).and_then(|kinds| kinds.single());
    let are_numbers = kinds.iter().all(|&kinds| Kinds::NUM.covers(kinds));
    let is_list = Kinds::COLL.contains(first);
    let is_sequence = is_list || first == Text;
    let has_index =
        second == Some(Int) && arguments[1].constant().and_then(Value::as_int).is_none_or(|index| index >= 0);
    let numeric = |ints, floats, operand| match first {
        Int => Some(Plan::Int(ints, operand)),
        _ => are_numbers.then_some(Plan::Float(floats, operand)),
    };
    let is_comparable = |comparison: Comparison| {
        second == Some(first) && (are_numbers || first == Char || first == Bool && comparison.is_equality())
    };
    let literal_text = arguments.get(1).and_then(Place::constant).and_then(Value::as_text);
    Some(match (fast, first, second) {
        (Fast::AddOrAppend, Text, Some(Char)) => Plan::Append,
        (Fast::AddOrAppend, ..) => return plan(Fast::ADD, kinds, arguments, word),
        (Fast::CompareLoosely(how), Char, Some(Text)) => {
            Plan::CompareChar(how, literal_text.filter(|text| text.char_count() == 1)?.char_at(0)?)
        }
        (Fast::CompareLoosely(how), ..) => return plan(Fast::Compare(how), kinds, arguments, word),
        (Fast::Get, Map, _) if literal_text.is_some() => Plan::Field,
        (Fast::Put, Map, _) if literal_text.is_some() => Plan::SetField,
        (Fast::Spread { counts }, ..) if is_list => Plan::Spread {
            len: word.feedback().length().filter(|&len| usize::from(len) <= MOST_GATHERED)?,
            counts,
        },
        (Fast::Arithmetic { ints: Some(op), .. }, Int, Some(Int)) => Plan::Int(op, LastArgument),
        (Fast::Arithmetic { floats: Some(op), .. }, ..) if are_numbers => Plan::Float(op, LastArgument),
        (Fast::Increase(amount), ..) => numeric(IntOp::Add, FloatOp::Add, Literal(amount))?,
        (Fast::Square, ..) => numeric(IntOp::Multiply, FloatOp::Multiply, LastArgument)?,
        (Fast::Negate, ..) => numeric(IntOp::Multiply, FloatOp::Multiply, Literal(-1))?,
        (Fast::Absolute, Int, _) => Plan::Convert(Conversion::AbsoluteInt),
        (Fast::Absolute, Float, _) => Plan::Convert(Conversion::AbsoluteFloat),
        (Fast::SquareRoot, Int | Float, _) => Plan::Convert(Conversion::SquareRoot),
        (Fast::ToFloat, Int, _) => Plan::Convert(Conversion::IntToFloat),
        (Fast::Truncate, Float, _) => Plan::Convert(Conversion::FloatToInt),
        (Fast::ToFloat, Float, _) | (Fast::Truncate, Int, _) => Plan::Keep,
        (Fast::Ordinal, Char, _) => Plan::Convert(Conversion::CharToInt),
        (Fast::Compare(how), ..) if are_numbers || is_comparable(how) => Plan::Compare(how, Bool),
        (Fast::CompareToInt(how), ..) if are_numbers || is_comparable(how) => Plan::Compare(how, Int),
        (Fast::CompareAlike(how), ..) if is_comparable(how) => Plan::Compare(how, Bool),
        (Fast::Logic(op), Bool, Some(Bool)) => Plan::Int(op, LastArgument),
        (Fast::Not, Bool, _) => Plan::Int(IntOp::Xor, Literal(1)),
        (Fast::Length, ..) if is_sequence => Plan::Length,
        (Fast::Nth, ..) if is_sequence && has_index => Plan::Item(Index::Argument),
        (Fast::First, ..) if is_sequence => Plan::Item(Index::First),
        (Fast::Last, ..) if is_sequence => Plan::Item(Index::Last),
        (Fast::Append, ..) if is_list || first == Text && second == Some(Char) => Plan::Append,
        (Fast::Replace, ..) if is_list && has_index => Plan::Replace,
        _ => return None,
    })
}

fn field_cache(key: Place, site: Option<Rc<TaintSite>>) -> Box<FieldCache> {
    FieldCache::new(key.constant().cloned().unwrap_or_default(), site)
}

impl Compiler<'_> {
    pub(super) fn carry_out(&mut self, plan: Plan, kinds: &[Kinds]) {
        let (takes, kind) = (kinds.len(), kinds[0].single().unwrap_or(Kind::Null));
        let arguments = self.path.arguments(takes).to_vec();
        let (first, last) = (arguments[0], arguments[takes - 1]);
        if matches!(plan, Plan::Keep) && self.path.kind(first) != Some(kind) {
            self.emit_guard(Op::Expect(first, KindTest::Plain(kind)));
        }
        if matches!(plan, Plan::Append | Plan::Replace | Plan::SetField) {
            self.note_values(&arguments);
            return self.update_in_place(takes, Some(kind), |subject, operands| match plan {
                Plan::Append => Op::Append { kind, subject, item: operands[0], takes_marked: false },
                Plan::Replace => Op::Replace { kind, subject, index: operands[0], item: operands[1] },
                _ => Op::SetField { cache: field_cache(operands[0], None), subject, item: operands[1] },
            });
        }
        if matches!(plan, Plan::Item(_) | Plan::Field | Plan::Spread { .. }) && kind != Kind::Text {
            self.note_values(&[first]);
        }
        // The operation checks these kinds before anything can come to depend on them.
        for (&place, kinds) in arguments.iter().zip(kinds) {
            self.path.learn(place, kinds.single().or(self.path.kind(place)));
        }
        match plan {
            Plan::Keep | Plan::Append | Plan::Replace | Plan::SetField => {}
            Plan::CompareChar(comparison, character) => {
                let relation =
                    Relation { comparison, kind, left: first, right: self.constant(character.into()) };
                self.produce_guarded(takes, Some(Kind::Bool), |to| Op::Compare {
                    relation,
                    result: Kind::Bool,
                    to,
                });
            }
            Plan::Field => {
                let cache =
                    field_cache(last, self.path.site.as_ref().map(|it| self.machine.origins.site_of(it)));
                self.produce_guarded(takes, None, |to| Op::Field { cache, to, from: first })
            }
            Plan::Spread { len, counts } => self.spread(kind, len, counts),
            Plan::Int(IntOp::Xor, Operand::Literal(1)) if self.negate_comparison(first) => {}
            Plan::Int(op, operand) => {
                let right = match operand {
                    Operand::LastArgument => last,
                    Operand::Literal(bit) if kind == Kind::Bool => self.constant(Value::bool(bit != 0)),
                    Operand::Literal(number) => self.constant(Value::int(number)),
                };
                self.produce_guarded(takes, Some(kind), |to| Op::Int { op, kind, to, left: first, right });
            }
            Plan::Float(op, operand) => {
                let left = self.float_operand(first, kinds[0], Conversion::IntToFloat);
                let right = match operand {
                    Operand::LastArgument => {
                        self.float_operand(last, kinds[takes - 1], Conversion::IntToFloat)
                    }
                    Operand::Literal(number) => self.constant(Value::float(number as f64)),
                };
                self.produce_guarded(takes, Some(Kind::Float), |to| Op::Float { op, to, left, right });
            }
            Plan::Compare(comparison, result) => {
                let mut relation = Relation { comparison, kind, left: first, right: last };
                if kinds[0] != kinds[1] {
                    relation.kind = Kind::Float;
                    relation.left = self.float_operand(first, kinds[0], Conversion::IntToSameFloat);
                    relation.right = self.float_operand(last, kinds[1], Conversion::IntToSameFloat);
                }
                self.produce_guarded(takes, Some(result), |to| Op::Compare { relation, result, to });
            }
            Plan::Convert(conversion) => {
                let is_widened = conversion.kinds().0 != kind;
                let from = if is_widened {
                    self.float_operand(first, kinds[0], Conversion::IntToFloat)
                } else {
                    first
                };
                self.produce_guarded(takes, Some(conversion.kinds().1), |to| Op::Convert {
                    conversion,
                    to,
                    from,
                });
            }
            Plan::Length => {
                self.produce_guarded(takes, Some(Kind::Int), |to| Op::Length { kind, to, from: first })
            }
            Plan::Item(index) => {
                let index = match index {
                    Index::Argument => Some(last),
                    Index::First => Some(self.constant(Value::int(0))),
                    Index::Last => None,
                };
                let result = (kind == Kind::Text).then_some(Kind::Char);
                self.produce_guarded(takes, result, |to| Op::Item { kind, to, from: first, index });
            }
        }
        if matches!(plan, Plan::Item(_) | Plan::Field) {
            self.path.note_origin(first);
        }
    }

    fn spread(&mut self, kind: Kind, len: u8, counts: bool) {
        let (from, to) = (self.top_item(), self.path.free_slot(self.path.top()));
        let count = self.constant(Value::int(len.into()));
        self.emit_guard(Op::Length { kind, to, from });
        self.path.scratch.push(to);
        self.emit_guard(Op::Same(to, count));
        self.path.scratch.clear();
        // Once the length is right nothing can go wrong, so all share the exit that has only the collection.
        let exit = Rc::new(self.exit(Deopt::GuardFailed));
        for index in 0..len {
            let index = Some(self.constant(Value::int(index.into())));
            self.produce(0, None, |compiler, to| {
                compiler.append(Op::Item { kind, to, from, index }, Some(exit.clone()))
            });
        }
        let position = self.path.items.len() - 1 - usize::from(len);
        self.path.items.remove(position);
        self.path.items.extend(counts.then_some(count));
        self.release_unused(&[from]);
    }

    fn produce_guarded(&mut self, takes: usize, kind: Option<Kind>, op: impl FnOnce(Place) -> Op) {
        self.produce(takes, kind, |compiler, to| compiler.emit_guard(op(to)));
    }

    /// Turns the comparison that has just made `result` into its opposite, if there is one.
    fn negate_comparison(&mut self, result: Place) -> bool {
        let is_fresh = self.path.fresh_result == Some(result) && self.path.uses(result) == 1;
        match self.blocks[self.path.block].last_mut().map(|last| &mut last.op) {
            Some(Op::Compare { relation, .. }) if is_fresh => {
                relation.comparison = relation.comparison.opposite()
            }
            _ => return false,
        }
        true
    }

    /// An Int is converted into a slot of its own: the item stays as it is, in case the operation fails.
    fn float_operand(&mut self, from: Place, kinds: Kinds, conversion: Conversion) -> Place {
        if kinds == Kinds::FLOAT {
            return from;
        }
        if let Some(small) =
            from.constant().and_then(Value::as_int).and_then(|number| i32::try_from(number).ok())
        {
            return self.constant(Value::float(small.into()));
        }
        let to = self.path.free_slot(self.path.top());
        self.emit_guard(Op::Convert { conversion, to, from });
        self.path.scratch.push(to);
        self.path.learn(to, Some(Kind::Float));
        to
    }
}
