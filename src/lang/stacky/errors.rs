//! The error messages that several words share. Programs catch and compare them, so their wording is fixed.

use super::state::{State, dialect, vocabulary};
use super::types::{self, NUMBER, SEQUENCE};
use super::{Stacky, print, reserved};
use crate::engine::{Fault, Machine, Overloads, Variant};
use crate::source::{Diagnostic, suggest};
use crate::value::{Kinds, Value, Word};

pub const KEY: &str = "an atom as key for";
pub const COUNT: &str = "a non-negative integer";
pub const CHARACTER: &str = "a single-character string";
pub const DESCRIPTION: &str = "a type and size description";
pub const THROWABLE: &str = "an optional position, message and name";

pub fn underflow(word: &str) -> Fault {
    Fault::new(format!("Stack underflow in operation: '{word}'"))
}

pub fn redefinition(name: &str) -> Fault {
    Fault::new(format!("Redefining name: '{name}'"))
}

pub fn read_only(name: &str) -> Fault {
    Fault::new(format!("Read-only name: '{name}'"))
}

pub fn undefined(machine: &Machine, atom: &Word) -> Fault {
    let error = Diagnostic::error(format!("Undefined name: '{}'", atom.name()));
    // A handler gets the message alone, so a suggestion would be wasted on it.
    if !machine.state::<State>().attempts.is_empty() {
        return error.into();
    }
    let bound = machine.reading.symbols().filter(|name| machine.variables.value(name).is_some());
    let names = bound
        .map(|name| name.as_str().to_owned())
        .chain(reserved::bound_names(vocabulary(machine)).map(str::to_owned));
    match suggest(atom.name(), names) {
        Some(name) => error.note(format!("did you mean '{name}'?")).into(),
        None => error.into(),
    }
}

/// `operands` are given from the deepest on.
pub fn wrong_type(machine: &Machine, word: &str, expected: &str, operands: &[Value]) -> Fault {
    let describe = |value: &Value| {
        // If this fails the alarm has rung, and the run ends with that instead.
        let (text, name) = (print::printed(value).unwrap_or_default(), types::name_of(value));
        match dialect(machine) {
            Stacky::Manual => format!("'{text} : {name}'"),
            Stacky::Release03 => format!("'{text} : {name}({})'", types::size_of(value)),
        }
    };
    let found: Vec<_> = operands.iter().map(describe).collect();
    Fault::new(format!("Operation '{word}' expects {expected}, got {}", found.join(" and ")))
}

/// The fault of a word that has too few operands, or none that fit.
pub fn refuse(machine: &Machine, word: &Word, overloads: Option<&Overloads>) -> Fault {
    let items = machine.stack.items();
    let Some(overloads) = overloads.filter(|overloads| overloads.arity <= items.len()) else {
        return underflow(word.name());
    };
    let operands = &items[items.len() - overloads.arity..];
    match expectation(machine, word.name(), operands) {
        Some((expected, blamed)) => wrong_type(machine, word.name(), expected, blamed),
        None => wrong_type(machine, word.name(), &signature(overloads), operands),
    }
}

/// What a built-in says that it expects, and the operands that it shows.
fn expectation<'a>(
    machine: &Machine,
    name: &str,
    operands: &'a [Value],
) -> Option<(&'static str, &'a [Value])> {
    let builtin = vocabulary(machine).find(name).filter(|builtin| !builtin.is_library)?;
    let takes_one_number = |variant: &Variant| matches!(variant.takes, [kinds] if NUMBER.covers(*kinds));
    let expected = match name {
        ";" | ";=;" | "global" | "local" | "UPDATE" => return Some((KEY, &operands[1..])),
        "slice" if operands[0].is(SEQUENCE) => return Some(("two integers as indices", &operands[1..])),
        "slice" => return Some(("a string/list to operate on", &operands[..1])),
        "+" | "-" | "*" | "/" | "%" | "pow" => "numerical arguments",
        "float" => "numerical or string argument",
        "++" => "either two lists or strings",
        "length" | "reverse" => "either a list or string",
        "ndrop" | "ndup" | "nover" | "nrot" | "nlrot" | "nswap" | "toList" | "toString" => COUNT,
        "find" => "a string and a substring",
        "sort" | "fromList" => "a list",
        "chr" | "exit" => "an integer",
        "ord" => CHARACTER,
        "fromString" | "error" | "getEnv" => "a string",
        "getEnvSafe" | "setEnv" => "two strings",
        "eval" => "a string to be evaluated",
        "import" | "readFile" => "a string file path",
        "prompt" => "a string to use as a prompt",
        "throw" => THROWABLE,
        "expectType" | "expectDepth" => DESCRIPTION,
        _ if builtin.variants.iter().all(takes_one_number) => "numerical argument",
        _ => return None,
    };
    Some((expected, operands))
}

/// For the words whose wording is not fixed: `sequence and integer`.
fn signature(overloads: &Overloads) -> String {
    let describe = |position: usize| {
        let taken = overloads.candidates.iter().map(|candidate| candidate.takes[position]);
        types::describe(taken.fold(Kinds::NONE, Kinds::or))
    };
    (0..overloads.arity).map(describe).collect::<Vec<_>>().join(" and ")
}
