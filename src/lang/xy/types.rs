//! XY's types.

use crate::value::Kinds;

pub const INTEGER: Kinds = Kinds::INT.or(Kinds::BIG);
pub const NUMBER: Kinds = INTEGER.or(Kinds::FLOAT);
pub const LIST: Kinds = Kinds::LIST;
pub const FUNCTION: Kinds = Kinds::BLOCK;
pub const SYMBOL: Kinds = Kinds::WORD;
/// What is neither code nor a container of code.
pub const DATUM: Kinds = NUMBER.or(Kinds::BOOL).or(Kinds::TEXT);
/// What is pushed when it comes to the front of the queue, whatever is defined.
pub const INERT: Kinds = DATUM.or(LIST);
pub const VALUE: Kinds = INERT.or(FUNCTION).or(SYMBOL);

pub const TYPE_NAMES: &[(Kinds, &str)] = &[
    (VALUE, "Any"),
    (NUMBER, "Number"),
    (INTEGER, "Integer"),
    (Kinds::INT, "Integer"),
    (Kinds::BIG, "Integer"),
    (Kinds::FLOAT, "Float"),
    (Kinds::BOOL, "Bool"),
    (Kinds::TEXT, "String"),
    (SYMBOL, "Symbol"),
    (LIST, "List"),
    (FUNCTION, "Function"),
];
