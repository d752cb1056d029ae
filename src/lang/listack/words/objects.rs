//! Objects: a value, with a word that checks it and arguments for that word.

use std::slice;

use super::super::dictionary::Meaning;
use super::super::expand::{call_builtin, evaluate};
use super::super::reader::parse_word;
use super::super::state::{meaning, search_for, state};
use super::super::types::{self, ANY, BOOL, COLL, LIST, OBJECT, WORD};
use super::definitions::find_type;
use super::loops::{each_item, gathering};
use super::parts::{SPOIL, failed, keeping};
use super::queries::query;
use crate::engine::{Builtin, Flow, Frame, Machine, Variant, leaf, misfit, word};
use crate::value::{Form, Kinds, List, Object, Value};

pub static WORDS: &[Builtin] = &[
    word("make_obj", "Makes an Object of `[Type [arguments] value]`, and checks it.")
        .example("[Int_obj [] 5] make_obj", "($ Int_obj [] 5 $)")
        .variants(&[Variant::control(&[COLL], make)]),
    word("check_obj", "Runs an Object's type word, which marks it bad unless it is right.")
        .example("($ Int_obj [] \"text\" $) check_obj", "bad(Object)")
        .variants(&[Variant::control(&[OBJECT], |machine| {
            let object = machine.stack.pop().ok_or_else(misfit)?;
            check(machine, object)
        })]),
    word("set_obj", "Replaces an Object's value, and checks it.")
        .example("($ Int_obj [] 1 $) set_obj 2", "($ Int_obj [] 2 $)")
        .variants(&[Variant::control(&[OBJECT, ANY], |machine| {
            replace(machine, |[_, _, value], new| *value = new)
        })]),
    word("set_obj_args", "Replaces an Object's arguments, and checks it.")
        .example("($ Int_obj [] 1 $) set_obj_args [9]", "($ Int_obj [9] 1 $)")
        .variants(&[Variant::control(&[OBJECT, COLL], |machine| {
            replace(machine, |[_, arguments, _], new| *arguments = new.into_list().unwrap_or_default().into())
        })]),
    word(
        "x_obj?",
        "Whether a word finds an Object's value true, or a type word the Object right. It stays as it is.",
    )
    .example("($ T [] [] $) x_obj? \\empty?", "($ T [] [] $) true")
    .library()
    .variants(&[Variant::control(&[OBJECT, WORD], examine)]),
    word("obj_val", "An Object's value.")
        .example("($ Point [] [3 4] $) obj_val", "[3, 4]")
        .variants(&[leaf!([OBJECT] -> [ANY], |object: Object| object.value().clone())]),
    word("obj_val*", "As `obj_val`, and keeps the Object.")
        .example("($ T [] 1 $) obj_val*", "($ T [] 1 $) 1")
        .variants(&[keeping!("obj_val", [OBJECT] -> [ANY])]),
    word("obj_args", "An Object's arguments.")
        .example("($ Below [10] 7 $) obj_args", "[10]")
        .variants(&[leaf!([OBJECT] -> [LIST], |object: Object| object.arguments().clone())]),
    word("obj_args*", "As `obj_args`, and keeps the Object.")
        .example("($ T [2] 1 $) obj_args*", "($ T [2] 1 $) [2]")
        .variants(&[keeping!("obj_args", [OBJECT] -> [LIST])]),
    word("obj_type", "An Object's type word.").example("($ Point [] 0 $) obj_type", "Point").variants(&[
        leaf!([OBJECT] -> [WORD], |object: Object| object.type_word().clone().with_form(Form::Plain)),
    ]),
    word("obj_type*", "As `obj_type`, and keeps the Object.")
        .example("($ T [] 1 $) obj_type*", "($ T [] 1 $) T")
        .variants(&[keeping!("obj_type", [OBJECT] -> [WORD])]),
    word("do_obj", "Evaluates an Object's value.").example("3 ($ T [] {* 2} $) do_obj", "6").variants(&[
        Variant::expand(&[OBJECT], &[], |machine, site, _| {
            vec![call_builtin(machine, "obj_val", site), call_builtin(machine, "eval", site)]
        }),
    ]),
    word("do_obj*", "As `do_obj`, with the Object still on the stack.")
        .example("($ T [] {1 + 2} $) do_obj*", "($ T [] {1 + 2} $) 3")
        .variants(&[Variant::expand(&[OBJECT], &[], |machine, site, _| {
            vec![Frame::DUP, call_builtin(machine, "do_obj", site)]
        })]),
];

/// For each type, the word that checks an Object's value and the word that only asks.
macro_rules! type_words {
    ($($name:literal $kinds:ident $sample:literal,)*) => {
        &[$(
            word(concat!($name, "_obj"), concat!("Marks an Object bad unless its value is of type ", $name, "."))
                .example(concat!("($ T [] ", $sample, " $) ", $name, "_obj good? nip"), "true")
                .library()
                .variants(&[leaf!([OBJECT] -> [OBJECT], |object: Value| require(object, types::$kinds))]),
            word(concat!($name, "_obj?"), concat!("Whether an Object's value is of type ", $name, "."))
                .example(concat!("($ T [] ", $sample, " $) ", $name, "_obj? nip"), "true")
                .library()
                .variants(&[query!(OBJECT, |object| holds(object, types::$kinds))]),
        )*]
    };
}

pub static TYPE_WORDS: &[Builtin] = type_words! {
    "Null" NULL "nil",
    "Bool" BOOL "true",
    "Int" INT "1",
    "Float" FLOAT "1.5",
    "Char" CHAR "`a",
    "String" STRING "\"a\"",
    "Word" WORD "dup",
    "List" LIST "[1]",
    "Block" BLOCK "{1}",
    "Seq" SEQ "(1)",
    "Object" OBJECT "($ U [] 1 $)",
    "Coll" COLL "{1}",
    "Item" ITEM "true",
    "Num" NUM "1.5",
    "Alpha" ALPHA "`a",
    "Alphanum" ALPHANUM "1",
    "Wordy" WORDY "dup",
    "Blocky" BLOCKY "(1)",
    "Listy" LISTY "{1}",
};

fn holds(object: &Value, kinds: Kinds) -> bool {
    object.as_object().is_some_and(|object| object.value().is(kinds))
}

fn require(object: Value, kinds: Kinds) -> Value {
    let is_wrong = !holds(&object, kinds);
    object.tainted(is_wrong)
}

/// Pushes an Object and runs its type word. A bad Object stays bad, whatever that does.
fn check(machine: &mut Machine, object: Value) -> Flow {
    let type_word = object.as_object().ok_or_else(misfit)?.type_word().clone();
    let name = type_word.as_word().ok_or_else(misfit)?;
    let is_own_word = types::is_beyond_manual(name.name())
        && !state(machine).dictionary.definitions(name.symbol()).is_empty();
    if let Some(kinds) = find_type(machine, name.name()).filter(|_| !is_own_word) {
        machine.stack.push(require(object, kinds));
        return Ok(());
    }
    let site = machine.site.clone().ok_or_else(misfit)?;
    let spoil = object.is_bad().then(|| Frame::Run(&SPOIL, site.clone()));
    machine.stack.push(object);
    let run = Frame::Item(type_word.with_deferred(false).with_form(Form::Postfix));
    machine.queue.push_all([run].into_iter().chain(spoil).chain([Frame::Within(site)]));
    Ok(())
}

/// Runs a word on the Object's value; or on the Object, if it takes only that. All that it leaves is gathered, so
/// it may keep its argument or not.
fn examine(machine: &mut Machine) -> Flow {
    static OF_VALUE: Variant =
        leaf!(raw [COLL] -> [BOOL], |left: List| left.last().is_some_and(types::is_true));
    static OF_OBJECT: Variant = leaf!(raw [COLL] -> [BOOL], |left: List| {
        left.last().is_some_and(|last| if last.is(OBJECT) { !last.is_bad() } else { types::is_true(last) })
    });
    let (test, site) = machine.stack.pop().zip(machine.site.clone()).ok_or_else(misfit)?;
    let object = machine.stack.peek(0).ok_or_else(misfit)?.clone().with_bad(false);
    let value = object.as_object().ok_or_else(misfit)?.value().clone();
    let word = test.as_word().ok_or_else(misfit)?;
    let search = search_for(machine, word);
    let meaning = meaning(machine, word.symbol(), search);
    let takes = |argument: &Value| match &meaning {
        Some(Meaning::Word { overloads, .. }) => overloads.choose(slice::from_ref(argument)).is_some(),
        _ => false,
    };
    let (subject, verdict) =
        if takes(&object) && !takes(&value) { (object, &OF_OBJECT) } else { (value, &OF_VALUE) };
    machine.stack.push(List::from([subject]).into());
    let run = gathering(&site, each_item(&site, vec![evaluate(&test)]));
    machine.queue.push_all(run.into_iter().chain([Frame::Run(verdict, site)]));
    Ok(())
}

fn make(machine: &mut Machine) -> Flow {
    let parts = machine.stack.pop().ok_or_else(misfit)?;
    let object = assemble(machine, parts.as_list().ok_or_else(misfit)?)
        .ok_or_else(|| failed("expected three parts: [Type [arguments] value]"))?;
    check(machine, Value::object(object).tainted(parts.is_bad()))
}

fn assemble(machine: &mut Machine, parts: &List) -> Option<Object> {
    let [name, arguments, value] = &parts[..] else { return None };
    let type_word = match name.as_word() {
        Some(word) => Value::word(word.clone(), Form::Plain),
        None => parse_word(&mut machine.reading, name.as_text()?)?.with_form(Form::Plain),
    };
    Some(Object::new(type_word, arguments.as_list()?.clone().into(), value.clone().with_deferred(false)))
}

fn replace(machine: &mut Machine, change: fn(&mut [Value; 3], Value)) -> Flow {
    let [object, new] = machine.stack.pop_array().ok_or_else(misfit)?;
    let is_bad = object.is_bad() || new.is_bad();
    let mut parts = object.as_object().ok_or_else(misfit)?.parts().clone();
    change(&mut parts, new);
    let [type_word, arguments, value] = parts;
    check(machine, Value::object(Object::new(type_word, arguments, value)).tainted(is_bad))
}
