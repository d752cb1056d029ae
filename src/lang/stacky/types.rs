//! Stacky's five types, and its truth.

use crate::engine::{Comparison, TruthTest};
use crate::lang::shared::refusal;
use crate::value::{Kind, Kinds, Value};

pub const ANY: Kinds = Kinds::ANY;
/// An integer that fits in 64 bits.
pub const INT: Kinds = Kinds::INT;
pub const INTEGER: Kinds = INT.or(Kinds::BIG);
pub const FLOAT: Kinds = Kinds::FLOAT;
pub const NUMBER: Kinds = INTEGER.or(FLOAT);
/// Built-ins are atoms too.
pub const ATOM: Kinds = Kinds::WORD;
pub const STRING: Kinds = Kinds::TEXT;
pub const LIST: Kinds = Kinds::LIST;
pub const SEQUENCE: Kinds = LIST.or(STRING);
/// What does something when it is applied.
pub const CODE: Kinds = LIST.or(ATOM);
/// What stays as it is when it is applied.
pub const INERT: Kinds = ANY.without(CODE);
/// All that a program can make.
pub const VALUE: Kinds = NUMBER.or(ATOM).or(SEQUENCE);

const NAMES: [(Kinds, &str); 8] = [
    (VALUE, "any"),
    (NUMBER, "number"),
    (SEQUENCE, "sequence"),
    (INTEGER, "integer"),
    (FLOAT, "float"),
    (ATOM, "atom"),
    (STRING, "string"),
    (LIST, "list"),
];

/// As `typeOf` gives it.
pub fn name_of(value: &Value) -> &'static str {
    NAMES.iter().rev().find(|(kinds, _)| value.is(*kinds)).map_or("nothing", |(_, name)| name)
}

pub fn describe(kinds: Kinds) -> String {
    refusal::describe(if kinds.meets(INTEGER) { kinds | INTEGER } else { kinds }, NAMES)
}

/// The length of a sequence, else 1.
pub fn size_of(value: &Value) -> usize {
    value.as_list().map(|list| list.len()).or(value.as_text().map(|text| text.char_count())).unwrap_or(1)
}

pub fn is_true(value: &Value) -> bool {
    match value.kind() {
        Kind::Int => value.as_int() != Some(0),
        Kind::Float => value.as_float() != Some(0.0),
        Kind::Word => value.as_word().is_some_and(|atom| atom.name() != "false"),
        _ => size_of(value) > 0,
    }
}

/// A condition that has left nothing on the stack is false.
pub static TRUTH: TruthTest = TruthTest {
    truth: |value| Some(is_true(value)),
    takes_bools: false,
    takes_ints: Some(Comparison::NotEqual),
    refuse: |machine, branch| {
        machine.queue.push_all(branch.no.iter().cloned());
        Ok(())
    },
};
