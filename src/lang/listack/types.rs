//! Listack's types, and its notion of truth.

use crate::lang::shared::refusal;
use crate::value::{Kind, Kinds, Value};

pub const ANY: Kinds = Kinds::ANY;
pub const NULL: Kinds = Kinds::NULL;
pub const BOOL: Kinds = Kinds::BOOL;
pub const INT: Kinds = Kinds::INT;
pub const FLOAT: Kinds = Kinds::FLOAT;
pub const CHAR: Kinds = Kinds::CHAR;
pub const STRING: Kinds = Kinds::TEXT;
pub const WORD: Kinds = Kinds::WORD;
pub const LIST: Kinds = Kinds::LIST;
pub const BLOCK: Kinds = Kinds::BLOCK;
pub const SEQ: Kinds = Kinds::SEQ;
pub const OBJECT: Kinds = Kinds::OBJECT;
pub const MAP: Kinds = Kinds::MAP;
pub const BIG: Kinds = Kinds::BIG;
pub const INTEGER: Kinds = INT.or(BIG);
pub const NUM: Kinds = INTEGER.or(FLOAT);
pub const COLL: Kinds = Kinds::COLL;
pub const WORDY: Kinds = STRING.or(WORD);
pub const ALPHA: Kinds = WORDY.or(CHAR);
pub const ALPHANUM: Kinds = ALPHA.or(NUM);
pub const ITEM: Kinds = ALPHANUM.or(BOOL).or(OBJECT);
pub const BLOCKY: Kinds = BLOCK.or(SEQ);
pub const LISTY: Kinds = LIST.or(BLOCK);
pub const EXECUTABLE: Kinds = BLOCKY.or(WORD);
/// What evaluating leaves as it is.
pub const INERT: Kinds = ANY.without(EXECUTABLE);

/// Wider types come before those that they cover.
pub const NAMED: [(&str, Kinds); 23] = [
    ("Any", ANY),
    ("Item", ITEM),
    ("Alphanum", ALPHANUM),
    ("Coll", COLL),
    ("Executable", EXECUTABLE),
    ("Alpha", ALPHA),
    ("Num", NUM),
    ("Wordy", WORDY),
    ("Blocky", BLOCKY),
    ("Listy", LISTY),
    ("Bool", BOOL),
    ("Int", INT),
    ("Big", BIG),
    ("Float", FLOAT),
    ("Char", CHAR),
    ("String", STRING),
    ("Word", WORD),
    ("List", LIST),
    ("Block", BLOCK),
    ("Seq", SEQ),
    ("Object", OBJECT),
    ("Map", MAP),
    ("Null", NULL),
];

pub fn named(name: &str) -> Option<Kinds> {
    NAMED.iter().find(|(known, _)| *known == name).map(|(_, kinds)| *kinds)
}

/// Whether this is a type that the manual does not have, so that a program's own type or word of the name wins.
pub fn is_beyond_manual(name: &str) -> bool {
    matches!(name, "Map" | "Big")
}

/// `Num`, or `Char|String` for a set that has no name. A set with Int and Float is not told from one with Big too.
pub fn describe(kinds: Kinds) -> String {
    let kinds = if kinds.covers(INT | FLOAT) { kinds | BIG } else { kinds };
    refusal::describe(kinds, NAMED.map(|(name, kinds)| (kinds, name)))
}

/// `[Num, Num]`
pub fn signature(takes: &[Kinds]) -> String {
    format!("[{}]", takes.iter().map(|&kinds| describe(kinds)).collect::<Vec<_>>().join(", "))
}

/// What `>bool` gives.
pub fn is_true(mut value: &Value) -> bool {
    while let Some(object) = value.as_object().filter(|_| !value.is_bad()) {
        value = object.value();
    }
    !value.is_bad()
        && match value.kind() {
            Kind::Null => false,
            Kind::Bool | Kind::Int | Kind::Char => value.payload() != 0,
            Kind::Big => value.as_big().is_some_and(|number| !number.is_zero()),
            Kind::Float => value.as_float() != Some(0.0),
            Kind::Text => value.as_text().is_some_and(|text| !text.is_empty()),
            Kind::Map => value.as_map().is_some_and(|map| !map.is_empty()),
            _ => value.as_list().is_none_or(|list| !list.is_empty()),
        }
}
