//! FORAY's types.

use crate::value::Kinds;

/// What can be on the stack. Symbols are only ever inside lists.
pub const VALUE: Kinds = Kinds::NUM.or(Kinds::BOOL).or(Kinds::CHAR).or(Kinds::TEXT).or(Kinds::LIST);

pub const TYPE_NAMES: &[(Kinds, &str)] = &[
    (VALUE, "Any"),
    (Kinds::NUM, "Num"),
    (Kinds::INT, "Int"),
    (Kinds::FLOAT, "Float"),
    (Kinds::BOOL, "Bool"),
    (Kinds::CHAR, "Char"),
    (Kinds::TEXT, "String"),
    (Kinds::LIST, "List"),
];
