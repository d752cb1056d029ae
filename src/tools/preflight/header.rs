//! What a Listack interpreter has, as source text for the checker: its words, types, variables and stack.
//!
//! It is never run. A word's body only has the word's effect on the stack, where that is known.

use std::collections::BTreeSet;

use crate::api::Registry;
use crate::engine::{Machine, Target};
use crate::lang::listack::print::type_name;
use crate::lang::listack::{dictionary_of, types};
use crate::value::{Kinds, Symbol};

/// After this the checker knows nothing of the stack, and takes the code that follows to be reached.
const FORGET: &str = "_end_";

/// Code that the checker finds to give some value of these kinds.
fn some_value(kinds: Kinds) -> &'static str {
    match kinds {
        Kinds::INT => ".timer_check;core",
        Kinds::FLOAT => ".now;core",
        Kinds::BOOL => ".read_all;core .file_exists?;core",
        Kinds::TEXT => ".read_all;core",
        Kinds::LIST => ".args;core",
        Kinds::MAP => ".args;core .>map;core",
        Kinds::OBJECT => ".read_all;core .from_json;core .Null_obj;core",
        _ => ".read_all;core .from_json;core",
    }
}

fn union(name: &str, kinds: Kinds) -> String {
    let members: Vec<_> = kinds.iter().map(type_name).collect();
    format!("create_type: {name:?} [{}]\n", members.join(" "))
}

pub fn declarations(machine: &Machine, registry: &Registry) -> String {
    let (mut unions, mut others) = (BTreeSet::new(), String::new());
    let dictionary = dictionary_of(machine);
    for name in machine.reading.symbols() {
        unions.extend(dictionary.union(&name).map(|kinds| union(name.as_str(), kinds)));
        others += &variable(machine, &name);
        if dictionary.has_own_sugar() && dictionary.is_sugar(&name) {
            others += &format!("def_sugar: {:?}\n", name.as_str());
        }
        for definition in dictionary.definitions(&name) {
            let mut name_of = |&kinds: &Kinds| {
                let name = types::describe(kinds).replace('|', "_or_");
                unions.extend(types::named(&name).is_none().then(|| union(&name, kinds)));
                name
            };
            let takes = definition.takes.as_deref();
            let signature = takes.map_or("Otherwise".into(), |takes| {
                takes.iter().map(&mut name_of).collect::<Vec<_>>().join(", ")
            });
            let takes = takes.filter(|_| matches!(definition.target, Target::Closure(_)));
            let body =
                match takes.and_then(|takes| Some((takes.len(), registry.gives(name.as_str(), takes)?))) {
                    Some((count, gives)) => {
                        ".drop;core ".repeat(count)
                            + &gives.into_iter().map(some_value).collect::<Vec<_>>().join(" ")
                    }
                    None => FORGET.into(),
                };
            let namespace = dictionary.namespaces().name(definition.namespace).as_str();
            let def = if definition.is_immediate { "def_immediate" } else { "def" };
            others += &format!(
                "_set_namespace: {namespace:?} {def}: {:?} [{signature}] {{{body}}}\n",
                name.as_str()
            );
        }
    }
    let stack = if machine.stack.depth() > 0 { FORGET } else { "" };
    format!("{}{others}_reset_namespace {stack}\n", String::from_iter(unions))
}

fn variable(machine: &Machine, symbol: &Symbol) -> String {
    let Some(variable) = machine.variables.find(symbol) else { return String::new() };
    let (name, value) = (symbol.as_str(), some_value(Kinds::ANY));
    let mut text = match name.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() => String::new(),
        _ if variable.is_bound() => return format!("{value} init {name:?}\n"),
        _ if variable.global.is(Kinds::LIST) => format!("create_global: {name:?}\n"),
        _ => return String::new(),
    };
    if machine.language.variable(machine, symbol).is_some_and(|value| !value.is_none()) {
        text += &format!("{value} @>{name}\n");
    }
    text
}

/// A call of a word with any arguments.
pub fn call(name: &str) -> String {
    format!("{FORGET} .{name}\n")
}
