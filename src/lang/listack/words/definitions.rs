//! Words that add to the dictionary, and look into it.

use std::borrow::Cow;
use std::rc::Rc;

use crate::engine::{
    Action, Builtin, End, Fault, Flow, Frame, Machine, Routine, Target, Variant, misfit, word,
};
use crate::lang::listack::dictionary::{Definition, read_body};
use crate::lang::listack::errors::unknown_type;
use crate::lang::listack::expand::evaluate;
use crate::lang::listack::namespaces::namespace_of;
use crate::lang::listack::print::type_name;
use crate::lang::listack::reader::{parse_spelling, parse_word};
use crate::lang::listack::state::{State, search_for, state, vocabulary};
use crate::lang::listack::types;
use crate::lang::listack::types::{BLOCKY, LIST, LISTY, WORD, WORDY};
use crate::source::Origin;
use crate::value::{Form, Kind, Kinds, List, Symbol, Value, Word};

pub static WORDS: &[Builtin] = &[
    word(
        "def",
        "Defines a word, or another variant of one, from a name, the types of its arguments and a body.",
    )
    .example("def: \"twice\" [Num] {* 2} 21 twice", "42")
    .variants(&[
        Variant::control(&[WORDY, LISTY, BLOCKY], |machine| define(machine, false)),
        Variant::control(&[WORDY, LISTY, WORD], |machine| define(machine, false)),
    ]),
    word("def_immediate", "As `def`, for a word that always runs where it stands.")
        .example("def_immediate: \"minus\" [Int, Int] {.-} 5 3 minus 1", "2 1")
        .variants(&[
            Variant::control(&[WORDY, LISTY, BLOCKY], |machine| define(machine, true)),
            Variant::control(&[WORDY, LISTY, WORD], |machine| define(machine, true)),
        ]),
    word("def_sugar", "Makes a name sugar: it is skipped wherever it stands, and counts as no item.")
        .example("def_sugar: \"by\" 6 * by 7", "42")
        .variants(&[Variant::control(&[WORDY], define_sugar)]),
    word("create_type", "Names the union of some types, for use in signatures.")
        .example("create_type: \"Key\" [Int, String] def: \"key?\" [Key] {drop true} \"k\" key?", "true")
        .variants(&[Variant::control(&[WORDY, LISTY], create_type)]),
    word("word_def", "Gives a List with `{\"name;namespace\" [types] body}` for each variant of a word.")
        .example("def: \"one\" [] {1} \"one\" word_def", "[{\"one;default\" [] {1}}]")
        .variants(&[Variant::control(&[WORDY], word_def).giving(&[LIST])]),
    word("words", "Prints the words of every namespace.")
        .example("def: \"one\" [] {1} words", "")
        .printing("default: one\nsystem: …")
        .immediate()
        .variants(&[Variant::leaf(&[], print_words).giving(&[])]),
];

/// The text of a Char, String or Word.
pub fn name_in(value: &Value) -> Cow<'_, str> {
    let text = value.as_text().map(|text| text.as_str()).or(value.as_word().map(|word| word.name()));
    text.map_or_else(|| value.as_char().into_iter().collect(), Cow::Borrowed)
}

/// The symbol of a name that a program can write as a word.
pub fn new_name(machine: &mut Machine, name: &str) -> Result<Symbol, Fault> {
    // Whatever is a variable has been checked before.
    let known = machine.reading.find(name).filter(|known| machine.variables.was_ever_bound(known));
    let is_name = || parse_spelling(name).is_some_and(|spelling| spelling.name == name);
    let symbol = known.or_else(|| is_name().then(|| machine.reading.symbol(name)));
    symbol.ok_or_else(|| Fault::new(format!("{name:?} is not a valid name")))
}

fn kinds_of(machine: &Machine, name: &Value) -> Result<Kinds, Fault> {
    if !name.is(WORDY) {
        return Err(Fault::new(format!("expected the name of a type, found {}", type_name(name.kind()))));
    }
    let name = name_in(name);
    find_type(machine, &name).ok_or_else(|| unknown_type(machine, &name))
}

pub fn find_type(machine: &Machine, name: &str) -> Option<Kinds> {
    let union = machine.reading.find(name).and_then(|name| machine.state::<State>().dictionary.union(&name));
    union.or_else(|| types::named(name))
}

fn define(machine: &mut Machine, is_immediate: bool) -> Flow {
    let [name, signature, body] = machine.stack.pop_array().ok_or_else(misfit)?;
    machine.note_taken_as_code(&body);
    let name = new_name(machine, &name_in(&name))?;
    let signature = signature.into_list().ok_or_else(misfit)?;
    let takes = match &signature[..] {
        [only] if name_in(only) == "Otherwise" => None,
        names => Some(names.iter().map(|name| kinds_of(machine, name)).collect::<Result<Rc<_>, _>>()?),
    };
    let body =
        Value::collection(Kind::Block, body.as_list().cloned().unwrap_or_else(|| [body.clone()].into()));
    let dictionary = &mut state(machine).dictionary;
    let definition = Definition {
        namespace: dictionary.current(),
        takes,
        is_immediate,
        target: Target::Routine(Routine::new(vec![evaluate(&body), Frame::End(End::Word)])),
        written: [Value::list(signature.iter().map(|name| Value::from(&*name_in(name))).collect()), body],
    };
    dictionary.define(&name, definition)?;
    machine.variables.note_change(&name);
    Ok(())
}

fn protect_core(machine: &Machine, name: &str, role: &str) -> Result<(), Fault> {
    match vocabulary(machine).find(name) {
        Some(builtin) if !builtin.is_library => {
            Err(Fault::new(format!("the core word `{name}` cannot become {role}")))
        }
        _ => Ok(()),
    }
}

fn define_sugar(machine: &mut Machine) -> Flow {
    let name = machine.stack.pop().ok_or_else(misfit)?;
    let name = new_name(machine, &name_in(&name))?;
    if !state(machine).dictionary.is_sugar(&name) {
        protect_core(machine, name.as_str(), "sugar")?;
        state(machine).dictionary.make_sugar(&name);
        machine.variables.note_change_of_all();
    }
    Ok(())
}

fn create_type(machine: &mut Machine) -> Flow {
    let [name, members] = machine.stack.pop_array().ok_or_else(misfit)?;
    let text = name_in(&name);
    let is_taken =
        find_type(machine, &text).is_some() && !types::is_beyond_manual(&text) || text == "Otherwise";
    if is_taken {
        return Err(Fault::new(format!("there already is a type `{text}`")).into());
    }
    protect_core(machine, &text, "a type")?;
    let name = new_name(machine, &text)?;
    let members = members.into_list().ok_or_else(misfit)?;
    let union = members
        .iter()
        .try_fold(Kinds::NONE, |union, member| kinds_of(machine, member).map(|kinds| union | kinds))?;
    state(machine).dictionary.make_union(&name, union);
    machine.variables.note_change(&name);
    Ok(())
}

fn word_def(machine: &mut Machine) -> Flow {
    let name = machine.stack.pop().ok_or_else(misfit)?;
    let word = name
        .as_word()
        .cloned()
        .or_else(|| parse_word(&mut machine.reading, &name_in(&name))?.as_word().cloned());
    let word = word.ok_or_else(|| Fault::none(format!("unknown word `{}`", name_in(&name))))?;
    let (name, search) = (word.symbol().clone(), search_for(machine, &word));
    // The program may run a body, and its errors then need a place.
    let place = machine.culprit().and_then(Word::span).cloned();
    let entry = |namespace: &str, [types, body]: [Value; 2]| {
        Value::collection(Kind::Block, [format!("{};{namespace}", name.as_str()).into(), types, body].into())
    };
    let dictionary = &machine.state::<State>().dictionary;
    let defined = dictionary.visible(&name, &search);
    let mut entries: List = defined
        .iter()
        .map(|each| entry(dictionary.namespaces().name(each.namespace).as_str(), each.written.clone()))
        .collect();
    if let Some(builtin) = dictionary.builtin(&name, &search) {
        for variant in builtin.shown_variants() {
            let body = match variant.action {
                Action::Source(body) => {
                    read_body(vocabulary(machine), body, Origin::Text, &mut machine.reading)
                }
                _ => [machine.reading.word(builtin.name, Form::Postfix, place.clone())].into(),
            };
            let types = variant.takes.iter().map(|&kinds| types::describe(kinds).into()).collect();
            entries.push(entry(
                namespace_of(builtin),
                [Value::list(types), Value::collection(Kind::Block, body)],
            ));
        }
    }
    if entries.is_empty() {
        return Err(Fault::none(format!("unknown word `{}`", name.as_str())).into());
    }
    machine.note_escape();
    machine.stack.push(entries.into());
    Ok(())
}

fn print_words(machine: &mut Machine) -> Flow {
    let dictionary = &machine.state::<State>().dictionary;
    let symbols: Vec<_> = machine.reading.symbols().collect();
    let defined = dictionary.namespaces().iter().rev().map(|namespace| {
        let is_here =
            |name: &&Symbol| dictionary.definitions(name).iter().any(|each| each.namespace == namespace);
        (
            dictionary.namespaces().name(namespace).as_str(),
            symbols.iter().filter(is_here).map(Symbol::as_str).collect::<Vec<_>>(),
        )
    });
    let built_in = ["system", "core"].map(|namespace| {
        let all = dictionary.vocabulary().words();
        (namespace, all.filter(|each| namespace_of(each) == namespace).map(|each| each.name).collect())
    });
    let mut listing = String::new();
    for (namespace, mut names) in defined.chain(built_in).filter(|(_, names)| !names.is_empty()) {
        names.sort_unstable();
        listing += &format!("{namespace}: {}\n", names.join(" "));
    }
    Ok(machine.host.write_str(&listing)?)
}
