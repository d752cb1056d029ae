//! What a word says of arguments that it cannot take.

use crate::engine::{Fault, Machine, Overloads, trace};
use crate::source::Diagnostic;
use crate::value::{Kinds, Value, Word};

/// Names a set of kinds by the first of `names` that cover it: `Int|List`.
pub fn describe(mut kinds: Kinds, names: impl IntoIterator<Item = (Kinds, &'static str)>) -> String {
    let mut parts = Vec::new();
    for (named, name) in names {
        if kinds.covers(named) {
            kinds = kinds.without(named);
            parts.push(name);
        }
    }
    parts.join("|")
}

/// A value as a message shows it.
pub fn show(machine: &Machine, value: &Value) -> String {
    const WIDTH: usize = 60;
    format!("`{}`", trace::abridge(machine.language, value, WIDTH))
}

pub fn underflow(machine: &Machine, word: &Word, needed: Option<usize>) -> Fault {
    let found = match machine.stack.depth() {
        0 => "is empty".to_owned(),
        depth => format!("has only {depth}"),
    };
    let needed = match needed {
        None => "more items".to_owned(),
        Some(1) => "an item".to_owned(),
        Some(count) => format!("{count} items"),
    };
    Fault::new(format!("`{}` needs {needed}, but the stack {found}", word.name()))
}

pub fn refuse(machine: &Machine, word: &Word, overloads: Option<&Overloads>) -> Fault {
    let Some(overloads) = overloads else { return underflow(machine, word, None) };
    let Some(first) = machine.stack.depth().checked_sub(overloads.arity) else {
        return underflow(machine, word, Some(overloads.arity));
    };
    let signature = |kinds: &[Kinds]| {
        let names: Vec<_> = kinds.iter().map(|&kinds| machine.language.describe(kinds)).collect();
        format!("[{}]", names.join(", "))
    };
    let arguments = &machine.stack.items()[first..];
    let found: Vec<_> = arguments.iter().map(|argument| Kinds::of(argument.kind())).collect();
    let values: Vec<_> = arguments.iter().map(|argument| show(machine, argument)).collect();
    let expected: Vec<_> = overloads.shown_signatures().map(signature).collect();
    let (name, expected, found) = (word.name(), expected.join(" or "), signature(&found));
    Diagnostic::error(format!("`{name}` takes {expected}, but found {found}"))
        .note(format!("it was given {}", values.join(" and ")))
        .into()
}
