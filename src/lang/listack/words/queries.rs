//! Words that ask what a value is, or change its marks. Their answers are always good.

use super::parts::{constant, keeping};
use crate::engine::{Builtin, Flow, Frame, Machine, Variant, going_bad, leaf, misfit, reading, word};
use crate::lang::listack::print::type_name;
use crate::lang::listack::types;
use crate::lang::listack::types::{ANY, BOOL, MAP, NULL, STRING};
use crate::value::{Flaw, Value};

/// A variant that pushes a Bool, and leaves the item that it is about.
macro_rules! query {
    ($takes:expr, $test:expr) => {
        $crate::engine::Variant::leaf(&[$takes], |machine| {
            $crate::lang::listack::words::queries::answer(machine, $test)
        })
        .giving(&[$takes, $crate::value::Kinds::BOOL])
        .directly($crate::engine::asking!($takes, $test))
    };
}
pub(super) use query;

#[inline(always)]
pub fn answer(machine: &mut Machine, test: impl FnOnce(&Value) -> bool) -> Flow {
    let truth = test(machine.stack.peek(0).ok_or_else(misfit)?);
    machine.stack.push(truth.into());
    Ok(())
}

macro_rules! type_query {
    ($name:literal, $kinds:ident, $what:literal, $code:literal => $shown:literal) => {
        word(concat!($name, "?"), concat!("Whether the top item is ", $what, "."))
            .example(concat!($code, " ", $name, "?"), concat!($shown, " true"))
            .variants(&[query!(ANY, |value| value.is(types::$kinds))])
    };
}

pub static WORDS: &[Builtin] = &[
    word("type", "The name of a value's basic type.")
        .example("1.5 type", "\"Float\"")
        .variants(&[leaf!(raw [ANY] -> [STRING], |value: Value| type_name(value.kind()))
            .directly(reading!(|value, _, _| Some(type_name(value.kind()))))]),
    word("type*", "As `type`, and keeps the value.")
        .example("[] type*", "[] \"List\"")
        .variants(&[keeping!("type", [ANY] -> [STRING])]),
    type_query!("Null", NULL, "`nil` or `none`", "nil" => "nil"),
    type_query!("Bool", BOOL, "a Bool", "false" => "false"),
    type_query!("Int", INT, "an Int", "1" => "1"),
    type_query!("Float", FLOAT, "a Float", "1.5" => "1.5"),
    type_query!("Char", CHAR, "a Char", "`a" => "`a"),
    type_query!("String", STRING, "a String", "\"a\"" => "\"a\""),
    type_query!("Word", WORD, "a Word", "\\dup" => "dup"),
    type_query!("List", LIST, "a List", "[1]" => "[1]"),
    type_query!("Block", BLOCK, "a Block", "{1}" => "{1}"),
    type_query!("Seq", SEQ, "a Seq", "\\(1)" => "(1)"),
    type_query!("Object", OBJECT, "an Object", "($ T [] 1 $)" => "($ T [] 1 $)"),
    type_query!("Map", MAP, "a Map", "[] >map" => ">map([])").beyond_manual(),
    type_query!("Big", BIG, "a Big", "1 >big" => ">big(\"1\")").beyond_manual(),
    type_query!("Num", NUM, "an Int, a Big or a Float", "1" => "1"),
    type_query!("Alpha", ALPHA, "a Char, a String or a Word", "`a" => "`a"),
    type_query!("Alphanum", ALPHANUM, "a Char, a String, a Word or a number", "1" => "1"),
    type_query!("Item", ITEM, "anything but a collection, a Map or a Null", "1" => "1"),
    type_query!("Coll", COLL, "a List, a Block or a Seq", "[1]" => "[1]"),
    type_query!("Wordy", WORDY, "a String or a Word", "\\dup" => "dup"),
    type_query!("Blocky", BLOCKY, "a Block or a Seq", "{1}" => "{1}"),
    type_query!("Listy", LISTY, "a List or a Block", "{1}" => "{1}"),
    type_query!("Executable", EXECUTABLE, "a Word, a Block or a Seq", "{1}" => "{1}"),
    word("empty?", "Whether the top item is a collection, a String or a Map with nothing in it.")
        .example("\"\" empty? 0 empty?", "\"\" true 0 false")
        .variants(&[
            query!(ANY, |value| value.is(types::COLL | STRING | MAP) && super::items::length(value) == 0)
        ]),
    word("good?", "Whether the top item is good.")
        .example("1 good?", "1 true")
        .variants(&[query!(ANY, |value| !value.is_bad())]),
    word("bad?", "Whether the top item is bad.")
        .example("1 >bad bad?", "bad(Int) true")
        .variants(&[query!(ANY, Value::is_bad)]),
    word("none?", "Whether the top item is `none`.")
        .example("none none? nil none?", "none true nil false")
        .variants(&[query!(ANY, Value::is_none)]),
    word("deferred?", "Whether the top item is marked as deferred.")
        .example("[\\dup] first deferred?", "\\dup true")
        .variants(&[query!(ANY, Value::is_deferred)]),
    word(">bool", "False for zero, for what is empty, for Nulls and for all that is bad; otherwise true.")
        .example("0 >bool \"text\" >bool", "false true")
        .variants(&[leaf!(raw [ANY] -> [BOOL], |value: Value| types::is_true(&value))]),
    word(">good", "Marks a value good.")
        .example("1 >bad + 2 >good", "3")
        .variants(&[leaf!(raw [ANY] -> [ANY], |value: Value| value.with_bad(false))]),
    word(">bad", "Marks a value bad, and with it all that is computed from it.")
        .example("1 >bad + 2", "bad(Int)")
        .variants(&[leaf!(raw [ANY] -> [ANY], |value: Value| {
            if value.taint().has_origin() { Ok(value) } else { Err(going_bad(value, Flaw::Marked)) }
        })]),
    word("defer", "Marks a value as deferred: when it is run, it is pushed.")
        .example("\\dup defer >block eval", "dup")
        .immediate()
        .variants(&[leaf!(raw [ANY] -> [ANY], |value: Value| value.with_deferred(true))]),
    word("nil", "The one value of type Null.").example("nil", "nil").variants(&[constant!(NULL, Value::NIL)]),
    word("none", "A bad `nil`: no value.").example("none", "none").variants(&[Variant::expand(
        &[],
        &[],
        |machine, site, _| vec![Frame::Push(machine.origins.none(site, Flaw::WrittenNone))],
    )
    .giving(&[NULL])]),
    word("Map", "The name of the Map type.")
        .example("[] >map type = Map", "true")
        .beyond_manual()
        .variants(&[constant!(STRING, "Map".into())]),
    word("Big", "The name of the type of integers of any size.")
        .example("1 >big type = Big", "true")
        .beyond_manual()
        .variants(&[constant!(STRING, "Big".into())]),
];
