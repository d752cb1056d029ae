//! What a program can learn of its values, its bindings and its place.

use super::binding;
use crate::engine::{Builtin, Flow, Frame, Machine, MachineLeaf, Variant, leaf, misfit, word};
use crate::lang::stacky::expand::value_of_own_word;
use crate::lang::stacky::position::Position;
use crate::lang::stacky::state::{registered_names, vocabulary};
use crate::lang::stacky::types::{ANY, ATOM, INT, LIST, SEQUENCE, STRING};
use crate::lang::stacky::{errors, integer, print, reserved, types};
use crate::value::budget::{Abort, Pace};
use crate::value::{List, Symbol, Text, Value, Word};

pub const WORDS: &[Builtin] = &[
    word("typeOf", "\"integer\", \"float\", \"atom\", \"string\" or \"list\".")
        .example("1 typeOf 'a typeOf", "[ \"integer\" \"atom\" <]")
        .variants(&[leaf!([ANY] -> [STRING], |value: Value| types::name_of(&value))]),
    word("typeInfo", "The type and the size: the length of a sequence, else 1.")
        .example("\"abc\" typeInfo", "[ \"string\" 3 <]")
        .variants(&[
            leaf!([ANY] -> [STRING, INT], |value: Value| (types::name_of(&value), types::size_of(&value))),
        ]),
    word(
        "expectType",
        "Fails unless the value under `[type min max who]` has that type, and min ≤ size < max.",
    )
    .example("\"ab\" [\"sequence\" 1 -1 \"shout\"] expectType", "[ \"ab\" <]")
    .variants(&[Variant::leaf(&[LIST], expect_type)]),
    word("expectDepth", "Fails unless there are so many items under `[count who]`.")
        .example("1 2 [2 \"pair\"] expectDepth", "[ 1 2 <]")
        .variants(&[Variant::leaf(&[LIST], expect_depth)]),
    word("isDef", "Whether any scope binds an atom.")
        .example("'dup isDef 'nobody isDef", "[ 1 0 <]")
        .library()
        .variants(&[Variant::scoped(&[ATOM], |machine| {
            let is_defined =
                |machine: &mut Machine, atom: Word| i64::from(binding::is_defined(machine, atom.symbol()));
            MachineLeaf::call(is_defined, machine, false)
        })
        .giving(&[INT])]),
    word("listEnv", "All bindings as `[name value]`, hidden ones too, the innermost and newest first.")
        .example("1 'a; [2 'a; listEnv 2 left] @", "[ [[\"a\" 2] [\"a\" 1]] <]")
        .variants(&[
            Variant::scoped(&[], |machine| MachineLeaf::call(list_bindings, machine, false)).giving(&[LIST])
        ]),
    word("env", "Writes each pair of `listEnv` on a line.")
        .example("7 'days; env", "[  <]")
        .printing("days : 7\n…")
        .library()
        .variants(&[Variant::scoped(&[], write_bindings).giving(&[])]),
    word("__POS__", "Is read as its own position: `[file line column]`, counted from 0.")
        .example("1 __POS__ tail", "[ 1 [0 2] <]")
        .variants(&[Variant::expand(&[], &[], |_, site, _| {
            vec![Frame::Push(Position::of(site.span()).to_value())]
        })
        .giving(&[LIST])]),
    word("__CALLPOS__", "The position of the name that called the current word.")
        .example("[__CALLPOS__] 'here; here tail", "[ [0 21] <]")
        .variants(&[Variant::control(&[], call_position).giving(&[LIST])]),
    word("dbgPrint", "Writes its own position, and prints a value.")
        .example("5 dbgPrint", "[  <]")
        .printing("-:0:2: DEBUG: 5\n")
        .library()
        .variants(&[Variant::expand(&[ANY], &[], |_, site, _| debug_print(site).into()).giving(&[])]),
    word("dbgStack", "Writes its own position, and prints the stack as a list. The stack stays.")
        .example("1 2 dbgStack", "[ 1 2 <]")
        .printing("-:0:4: DEBUG: [1 2]\n")
        .library()
        .variants(&[Variant::expand(&[], &[], |_, site, _| {
            [Frame::Run(&COPY_STACK, site.clone())].into_iter().chain(debug_print(site)).collect()
        })
        .giving(&[])]),
    word("isInteractive", "1 in the REPL, else 0.")
        .example("isInteractive", "[ 0 <]")
        .library()
        .variants(&[IS_INTERACTIVE]),
];

pub const IS_INTERACTIVE: Variant =
    leaf!(machine [] -> [INT], |machine: &mut Machine| i64::from(machine.settings.is_interactive));

static COPY_STACK: Variant = Variant::leaf(&[], |machine| {
    let copy = List::from_exact(machine.stack.items().iter().cloned())?;
    machine.stack.push(copy.into());
    Ok(())
});

fn debug_print(site: &Word) -> [Frame; 2] {
    fn write(machine: &mut Machine, value: Value, place: Text) -> Flow {
        machine.host.write_str(&format!("{place}: DEBUG: "))?;
        Ok(machine.host.write_line(&print::printed(&value)?)?)
    }
    static WRITE: Variant = leaf!(machine [ANY, STRING] -> [], write);
    [Frame::Push(Position::of(site.span()).show(0).into()), Frame::Run(&WRITE, site.clone())]
}

fn call_position(machine: &mut Machine) -> Flow {
    let caller = machine
        .queue
        .iter()
        .find_map(|frame| if let Frame::Within(name) = frame { name.span() } else { None });
    machine.stack.push(Position::of(caller).to_value());
    Ok(())
}

/// The `N` parts of a description, and the word to blame, which may follow them.
fn parts<'a, const N: usize>(description: &'a Value, word: &'a str) -> Option<(&'a [Value; N], &'a str)> {
    match description.as_list()?.split_first_chunk()? {
        (parts, []) => Some((parts, word)),
        (parts, [who]) => Some((parts, who.as_text()?)),
        _ => None,
    }
}

fn malformed(machine: &Machine, word: &str, description: &Value) -> Flow {
    Err(errors::wrong_type(machine, word, errors::DESCRIPTION, std::slice::from_ref(description)).into())
}

fn expect_type(machine: &mut Machine) -> Flow {
    const WORD: &str = "expectType";
    let description = machine.stack.pop().ok_or_else(misfit)?;
    let parsed = parts(&description, WORD).and_then(|([name, min, max], who)| {
        Some((name.as_text()?.as_str(), integer::saturate(min)?, integer::saturate(max)?, who))
    });
    let Some((value, (name, min, max, who))) = machine.stack.peek(0).zip(parsed) else {
        return malformed(machine, WORD, &description);
    };
    let has_type = name == types::name_of(value) || name == "sequence" && value.is(SEQUENCE);
    let size = types::size_of(value) as i64;
    if has_type && min <= size && (size < max || max == -1) {
        return Ok(());
    }
    let expected = format!("a value of type '{name}({min},{max})'");
    Err(errors::wrong_type(machine, who, &expected, std::slice::from_ref(value)).into())
}

fn expect_depth(machine: &mut Machine) -> Flow {
    const WORD: &str = "expectDepth";
    let description = machine.stack.pop().ok_or_else(misfit)?;
    match parts(&description, WORD).and_then(|([count], who)| Some((integer::saturate(count)?, who))) {
        Some((count, _)) if count <= machine.stack.depth() as i64 => Ok(()),
        Some((_, who)) => Err(errors::underflow(who).into()),
        None => malformed(machine, WORD, &description),
    }
}

fn list_bindings(machine: &mut Machine) -> Result<List, Abort> {
    let mut own_words = registered_names(machine);
    own_words.extend(reserved::bound_names(vocabulary(machine)).map(|name| machine.reading.symbol(name)));
    // A word whose name the program has taken is no longer bound.
    own_words.retain(|name| machine.variables.binding_at(name, 0).is_none());

    let pair = |name: &Symbol, value: Value| Value::list([name.as_str().into(), value].into());
    let variables = machine.variables.bindings().map(|(name, binding)| pair(name, binding.value.clone()));
    let own_words = own_words
        .iter()
        .map(|name| pair(name, value_of_own_word(machine, &Word::new(name.clone(), None, None))));
    let mut pace = Pace::default();
    variables.chain(own_words).map(|pair| pace.tick().map(|()| pair)).collect()
}

fn write_bindings(machine: &mut Machine) -> Flow {
    for pair in list_bindings(machine)?.iter().filter_map(Value::as_list) {
        machine.host.write_line(&format!("{} : {}", print::bare(&pair[0])?, print::bare(&pair[1])?))?;
    }
    Ok(())
}
