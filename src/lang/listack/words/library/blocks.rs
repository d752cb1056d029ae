//! Words that gather what code leaves, choose between a value and its alternative, and explain a bad one.

use super::library_word as word;
use crate::engine::{
    Builtin, End, Fast, Flow, Frame, Machine, Shuffle, Stop, Test, TruthTest, Variant, leaf, misfit,
};
use crate::lang::listack::expand::evaluate;
use crate::lang::listack::types::{ANY, BLOCK, BOOL, COLL, EXECUTABLE, STRING};
use crate::lang::listack::words::conditionals::{GOOD_BOOL, ITEM_TEST};
use crate::lang::listack::words::loops::gathering;
use crate::value::{List, Text, Value, Word};

pub static WORDS: &[Builtin] = &[
    word("collect", "Evaluates the action, and gives a List of all that it leaves.")
        .example("5 @>n collect: {n, n + 1}", "[5, 6]")
        .variants(&[Variant::expand(&[EXECUTABLE], &[0], expand_collect)]),
    word("unpack", "Pushes the items of a collection.")
        .example("[7 [8]] unpack", "7 [8]")
        .fast(Fast::Spread { counts: false })
        .variants(&[Variant::leaf(&[COLL], unpack)]),
    super::capture::CAPTURE,
    word("or_else", "The first value, or the second if the first is bad.")
        .example("[] >map at \"k\" or_else 0", "0")
        .variants(&[Variant::expand(&[ANY, ANY], &[], expand_or_else).giving(&[ANY])]),
    word("why", "Where and why a value went bad, as `FILE:LINE:COLUMN: cause`; \"\" for a good one.")
        .example("1 why [] >map at \"k\" why ends_with? 'no key \"k\"'", "\"\" true")
        .variants(&[leaf!(raw [ANY] -> [STRING], why)]),
];

/// The variant of `and` that evaluates its Block only after a true.
pub const AND_THEN: Variant = Variant::expand(&[BOOL, BLOCK], &[1], |_, site, code| {
    vec![Frame::branch(Test::Truth(&ITEM_TEST), site, right_side(&code[0]), vec![Frame::Push(false.into())])]
})
.beyond_manual();

/// The variant of `or` that evaluates its Block only after a false.
pub const OR_THEN: Variant = Variant::expand(&[BOOL, BLOCK], &[1], |_, site, code| {
    vec![Frame::branch(Test::Truth(&ITEM_TEST), site, vec![Frame::Push(true.into())], right_side(&code[0]))]
})
.beyond_manual();

fn right_side(block: &Value) -> Vec<Frame> {
    vec![evaluate(block), Frame::End(End::Wall)]
}

/// `gathering` learns what kind of collection to make from one that it is given.
fn expand_collect(_: &mut Machine, _: &Word, code: &[Value]) -> Vec<Frame> {
    [vec![Frame::Push(List::new().into())], gathering(vec![Frame::DROP, evaluate(&code[0])])].concat()
}

fn unpack(machine: &mut Machine) -> Flow {
    let collection = machine.stack.pop().ok_or_else(misfit)?;
    let items = collection.as_list().ok_or_else(misfit)?;
    Ok(machine.stack.extend(items.iter().map(|item| item.clone().tainted(collection.taint())))?)
}

fn why(value: Value) -> Flow<Text> {
    let taint = value.taint();
    if !taint.is_bad() {
        return Ok(Text::new());
    }
    Err(Stop::finishing(move |machine| {
        // No word made the `none` of a letter that was never set, so the place is that of the question.
        let here = machine.current_site();
        machine.stack.push(Value::text(machine.origins.site(taint).unwrap_or(&here).describe(taint)));
        Ok(())
    }))
}

fn expand_or_else(_: &mut Machine, site: &Word, _: &[Value]) -> Vec<Frame> {
    static IS_GOOD: TruthTest =
        TruthTest { truth: |value| Some(!value.is_bad()), takes_bools: false, ..GOOD_BOOL };
    let shuffle = |effect| Frame::Shuffle(Shuffle::parse(effect));
    vec![
        shuffle("ab-aba"),
        Frame::branch(Test::Truth(&IS_GOOD), site, vec![Frame::DROP], vec![shuffle("ab-b")]),
    ]
}
