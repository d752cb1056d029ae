//! The words that make definitions, and show them.

use crate::engine::{Builtin, Fault, Flow, Machine, Variant, leaf, word};
use crate::lang::shared::lexicon::built_in;
use crate::lang::shared::print::is_symbol;
use crate::lang::shared::refusal::show;
use crate::lang::xy::pattern;
use crate::lang::xy::state::State;
use crate::lang::xy::types::{LIST, SYMBOL};
use crate::value::{Value, Word};

pub static WORDS: &[Builtin] = &[
    word(";", "`; name body ;` defines a word, and `; name ;` removes its definition.")
        .example("; twice 2 * ; 21 twice", "42")
        .variants(&[Variant::control(&[], define)]),
    word("source", "Gives the body of a defined symbol as a list.")
        .example("\\dup source", "[{ a \\a \\a }]")
        .variants(&[leaf!(machine [SYMBOL] -> [LIST], source)]),
];

fn define(machine: &mut Machine) -> Flow {
    let unclosed = || Fault::new("this definition is never closed: expected `;`, found the end of the queue");
    let name = pattern::next_item(machine)?.ok_or_else(unclosed)?;
    let Some(name) = name.as_word().map(Word::symbol) else {
        return Err(
            Fault::new(format!("expected a symbol to define, but found {}", show(machine, &name))).into()
        );
    };
    if machine.state::<State>().dictionary.builtins.find(name).is_some() {
        return Err(built_in(name.as_str()).into());
    }
    let items = pattern::items_before(machine, |item| is_symbol(item, ";"))?.ok_or_else(unclosed)?;
    machine.state_mut::<State>().dictionary.define(name, items);
    machine.variables.note_change(name);
    Ok(())
}

fn source(machine: &mut Machine, name: Word) -> Flow<Value> {
    let (state, reading) = machine.state_and_reading::<State>();
    let reason = match state.dictionary.builtins.find(name.symbol()) {
        Some(_) => "is built in",
        None => match state.dictionary.body(&name, reading)? {
            Some(body) => return Ok(body.items.clone().into()),
            None => "is not defined",
        },
    };
    Err(Fault::new(format!("`{}` {reason}, and so has no source", name.name())).into())
}
