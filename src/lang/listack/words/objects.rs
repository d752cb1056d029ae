//! Objects: a value, with a word that checks it and arguments for that word.

use std::slice;

use super::conditionals::GOOD_BOOL;
use super::definitions::find_type;
use super::loops::{each_item, gathering};
use super::parts::keeping;
use super::queries::query;
use crate::engine::{
    Aside, Builtin, Direct, Flow, Frame, Machine, Test, TruthTest, Variant, direct, going_bad, leaf, misfit,
    reading, updating, word,
};
use crate::lang::listack::dictionary::Meaning;
use crate::lang::listack::expand::{call_builtin, evaluate};
use crate::lang::listack::faults::failed;
use crate::lang::listack::reader::parse_word;
use crate::lang::listack::state::{meaning, search_for, state};
use crate::lang::listack::types;
use crate::lang::listack::types::{ANY, BOOL, COLL, INT, LIST, OBJECT, WORD};
use crate::value::{Flaw, Form, Kinds, List, Object, Value, Word};

pub static WORDS: &[Builtin] = &[
    word("make_obj", "Makes an Object of `[Type [arguments] value]`, and checks it.")
        .example("[Int_obj [] 5] make_obj", "($ Int_obj [] 5 $)")
        .variants(&[Variant::expand(&[COLL], &[], |_, site, _| checked(&ASSEMBLE, site))]),
    word("check_obj", "Runs an Object's type word, which marks it bad unless it is right.")
        .example("($ Int_obj [] \"text\" $) check_obj", "bad(Object)")
        .variants(&[Variant::expand(&[OBJECT], &[], |_, site, _| checking(site))]),
    word("set_obj", "Replaces an Object's value, and checks it.")
        .example("($ Int_obj [] 1 $) set_obj 2", "($ Int_obj [] 2 $)")
        .variants(&[Variant::expand(&[OBJECT, ANY], &[], |_, site, _| checked(&SET_VALUE, site))]),
    word("set_obj_args", "Replaces an Object's arguments, and checks it.")
        .example("($ Int_obj [] 1 $) set_obj_args [9]", "($ Int_obj [9] 1 $)")
        .variants(&[Variant::expand(&[OBJECT, COLL], &[], |_, site, _| checked(&SET_ARGUMENTS, site))]),
    word(
        "x_obj?",
        "Whether a word finds an Object's value true, or a type word the Object right. It stays as it is.",
    )
    .example("($ T [] [] $) x_obj? \\empty?", "($ T [] [] $) true")
    .library()
    .variants(&[Variant::control(&[OBJECT, WORD], examine)]),
    word("obj_val", "An Object's value.")
        .example("($ Point [] [3 4] $) obj_val", "[3, 4]")
        .variants(&[leaf!([OBJECT] -> [ANY], |object: Object| object.value().clone())
            .directly(reading!(|object, _, _| Some(object.as_object()?.value().clone())))]),
    word("obj_val*", "As `obj_val`, and keeps the Object.")
        .example("($ T [] 1 $) obj_val*", "($ T [] 1 $) 1")
        .variants(&[keeping!("obj_val", [OBJECT] -> [ANY])]),
    word("obj_args", "An Object's arguments.")
        .example("($ Below [10] 7 $) obj_args", "[10]")
        .variants(&[direct!([OBJECT] -> [LIST], |object: Object| object.arguments().clone())]),
    word("obj_args*", "As `obj_args`, and keeps the Object.")
        .example("($ T [2] 1 $) obj_args*", "($ T [2] 1 $) [2]")
        .variants(&[keeping!("obj_args", [OBJECT] -> [LIST])]),
    word("obj_type", "An Object's type word.").example("($ Point [] 0 $) obj_type", "Point").variants(&[
        direct!([OBJECT] -> [WORD], |object: Object| object.type_word().clone().with_form(Form::Plain)),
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
                .variants(&[direct!([OBJECT] -> [OBJECT], |object: Value| require(object, types::$kinds))]),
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

fn require(object: Value, kinds: Kinds) -> Flow<Value> {
    if object.is_bad() || holds(&object, kinds) {
        Ok(object)
    } else {
        Err(going_bad(object, Flaw::WrongType))
    }
}

/// Runs `change`, and then the type word of the Object that it gives.
fn checked(change: &'static Variant, site: &Word) -> Vec<Frame> {
    [vec![Frame::Run(change, site.clone())], checking(site)].concat()
}

/// Runs the type word of the top item, unless an error has left that no Object.
fn checking(site: &Word) -> Vec<Frame> {
    fn type_word(object: &Value) -> Value {
        object.as_object().map_or(Value::NIL, |object| object.type_word().clone())
    }
    static TYPE_WORD: Variant =
        leaf!(raw [ANY] -> [ANY, ANY], |object: Value| (object.clone(), type_word(&object)))
            .directly(Direct::Ask(reading!(@function false, |object, _, _| Some(type_word(object)))));
    static CHECK: Variant = Variant::expand(&[ANY, ANY], &[1], expand_check);
    vec![Frame::Run(&TYPE_WORD, site.clone()), Frame::Run(&CHECK, site.clone())]
}

/// A bad Object stays bad, whatever its type word does.
fn expand_check(machine: &mut Machine, site: &Word, type_word: &[Value]) -> Vec<Frame> {
    static REQUIRE: Variant = direct!([OBJECT, INT] -> [OBJECT], |object: Value, kinds: i64| {
        require(object, Kinds::from_bits(kinds as u16))
    });
    fn witness(object: &Value) -> Value {
        Value::bool(true).tainted(object.taint())
    }
    static WITNESS: Variant =
        leaf!(raw [ANY] -> [ANY, ANY], |object: Value| (object.clone(), witness(&object)))
            .directly(Direct::Ask(reading!(@function false, |object, _, _| Some(witness(object)))));
    static RESTORE_TAINT: TruthTest = TruthTest {
        refuse: |machine, _| {
            let witness = machine.stack.pop().ok_or_else(misfit)?;
            machine.require(1)?;
            let checked = machine.stack.pop().ok_or_else(misfit)?;
            machine.stack.push(checked.with_bad(false).tainted(witness.taint()));
            Ok(())
        },
        ..GOOD_BOOL
    };
    let Some(name) = type_word[0].as_word() else { return Vec::new() };
    machine.variables.watch(name.symbol());
    let is_own_word = types::is_beyond_manual(name.name())
        && !state(machine).dictionary.definitions(name.symbol()).is_empty();
    if let Some(kinds) = find_type(machine, name.name()).filter(|_| !is_own_word) {
        return vec![Frame::Push(Value::int(kinds.bits().into())), Frame::Run(&REQUIRE, site.clone())];
    }
    vec![
        Frame::Run(&WITNESS, site.clone()),
        Frame::Aside(Aside::Put),
        Frame::Item(type_word[0].clone().with_deferred(false).with_form(Form::Postfix)),
        Frame::Within(site.clone()),
        Frame::Aside(Aside::Recall(0)),
        Frame::Aside(Aside::Forget(1)),
        Frame::branch(Test::Truth(&RESTORE_TAINT), site, Vec::new(), Vec::new()),
    ]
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
    let run = gathering(each_item(&site, vec![evaluate(&test)]));
    machine.queue.push_all(run.into_iter().chain([Frame::Run(verdict, site)]));
    Ok(())
}

static ASSEMBLE: Variant = leaf!(machine [COLL] -> [OBJECT], |machine: &mut Machine, parts: List| {
    assemble(machine, &parts).ok_or_else(|| failed("expected three parts: [Type [arguments] value]"))
});

fn assemble(machine: &mut Machine, parts: &List) -> Option<Object> {
    let [name, arguments, value] = &parts[..] else { return None };
    let type_word = match name.as_word() {
        Some(word) => Value::word(word.clone(), Form::Plain),
        None => parse_word(&mut machine.reading, name.as_text()?)?.with_form(Form::Plain),
    };
    Some(Object::new(type_word, arguments.as_list()?.clone().into(), value.clone().with_deferred(false)))
}

static SET_VALUE: Variant = leaf!([OBJECT, ANY] -> [OBJECT], |mut object: Object, value: Value| {
    object.parts_mut()[2] = value;
    object
})
.directly(updating!(|object, value, _| object
    .as_object_mut()
    .map(|object| object.parts_mut()[2] = value.clone())));

static SET_ARGUMENTS: Variant = leaf!([OBJECT, COLL] -> [OBJECT], |mut object: Object, arguments: List| {
    object.parts_mut()[1] = arguments.into();
    object
});
