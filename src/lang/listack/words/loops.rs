//! Loops, and the words that work through a collection.
//!
//! A loop is a [`Frame::Repeat`] of its round. `continue` goes on after the round's [`NEXT_ROUND`], and `break`
//! after the `Repeat`; what a loop has set aside is forgotten by the frames that follow it.

use super::conditionals::{ITEM_TEST, LOOP_CONDITION, PUT, RESTORE};
use super::fusion;
use super::parts::collect;
use crate::engine::{Aside, Builtin, End, Fault, Frame, Machine, Test, Variant, leaf, word};
use crate::lang::listack::expand::{checked_drop, checked_dup, evaluate};
use crate::lang::listack::types::{ANY, BLOCKY, BOOL, COLL, EXECUTABLE, INT, LIST, MAP};
use crate::value::{List, Map, Value, Word};

pub static WORDS: &[Builtin] = &[
    word("while", "Evaluates the body for as long as the condition is true.")
        .example("1 {dup < 100} while {* 3}", "243")
        .library()
        .variants(&[
            Variant::expand(&[BOOL, EXECUTABLE], &[0, 1], expand_while),
            Variant::expand(&[BLOCKY, EXECUTABLE], &[0, 1], expand_while),
        ]),
    word("until", "Evaluates the body, and again for as long as the condition is false.")
        .example("1 {* 3} until {dup > 20}", "27")
        .library()
        .variants(&[
            Variant::expand(&[EXECUTABLE, BOOL], &[0, 1], expand_until),
            Variant::expand(&[EXECUTABLE, BLOCKY], &[0, 1], expand_until),
        ]),
    word("times", "Evaluates the body so many times.").example("1 5 times {* 2}", "32").library().variants(
        &[
            Variant::expand(&[EXECUTABLE, INT], &[0], expand_times),
            Variant::expand(&[INT, EXECUTABLE], &[1], expand_times),
        ],
    ),
    word("times*", "As `times`, and pushes the count of rounds left, this one included, for each.")
        .example("3 times* {* 10}", "30 20 10")
        .library()
        .variants(&[
            Variant::expand(&[EXECUTABLE, INT], &[0], expand_counting),
            Variant::expand(&[INT, EXECUTABLE], &[1], expand_counting),
        ]),
    word("for", "Takes `[{start} {condition} {change}]` and a body.")
        .example("for: [{1} {dup < 4} {inc}] {dup print}", "4")
        .printing("123")
        .library()
        .variants(&[Variant::expand(&[COLL, EXECUTABLE], &[0, 1], expand_for)]),
    word("each", "Pushes each item in turn and evaluates the action. A Map gives its `[key value]` pairs.")
        .example("0 [1 2 3] each {.+}", "6")
        .fusing(fusion::EACH)
        .library()
        .walking()
        .variants(&[
            Variant::expand(&[COLL, EXECUTABLE], &[1], |_, site, code| {
                each_item(site, vec![evaluate(&code[0])])
            })
            .hidden(),
            Variant::expand(&[MAP, EXECUTABLE], &[1], |_, site, code| each_of(&PAIRS, site, &code[0]))
                .hidden(),
            Variant::expand(&[ANY, EXECUTABLE], &[1], |_, site, code| {
                each_of(&AS_COLLECTION, site, &code[0])
            }),
        ]),
    word("map", "As `each`, and collects all that the action leaves in a collection of the same kind.")
        .example("[1 2 3] map {dup .*}", "[1, 4, 9]")
        .fusing(fusion::MAP)
        .library()
        .walking()
        .variants(&[
            Variant::expand(&[COLL, EXECUTABLE], &[1], expand_map).hidden(),
            Variant::expand(&[ANY, EXECUTABLE], &[1], |machine, site, code| {
                [vec![Frame::Run(&AS_COLLECTION, site.clone())], expand_map(machine, site, code)].concat()
            }),
        ]),
    word("filter", "Gives a List of the items that the test finds true.")
        .example("[1 -2 3] filter {> 0}", "[1, 3]")
        .fusing(fusion::FILTER)
        .library()
        .walking()
        .variants(&[Variant::expand(&[COLL, EXECUTABLE], &[1], expand_filter)]),
    word("reduce", "Folds the items from the left. An empty collection stays as it is.")
        .example("[10 2 3] reduce {.-}", "5")
        .fusing(fusion::REDUCE)
        .library()
        .walking()
        .variants(&[Variant::expand(&[COLL, EXECUTABLE], &[1], expand_reduce)]),
    word("pairwise", "Collects what the action makes of each item and the next.")
        .example("[1 4 9] pairwise {swap .-}", "[3, 5]")
        .library()
        .variants(&[Variant::expand(&[COLL, EXECUTABLE], &[1], expand_pairwise)]),
    word("map_reduce", "As `reduce`, but collects the result of every step.")
        .example("[1 2 3 4] map_reduce {.+}", "[3, 6, 10]")
        .library()
        .variants(&[Variant::expand(&[COLL, EXECUTABLE], &[1], expand_map_reduce)]),
];

pub const NEXT_ROUND: Frame = Frame::End(End::Round);
const WALK: Frame = Frame::Aside(Aside::Walk);
const END_WALK: Frame = Frame::Aside(Aside::Forget(Aside::WALK));

/// Runs `body` if the test says yes, and otherwise leaves the loop.
fn or_leave(test: Test, site: &Word, body: Vec<Frame>) -> Frame {
    Frame::branch(test, site, body, vec![Frame::Leave])
}

fn expand_while(_: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    let body = vec![evaluate(&code[1]), NEXT_ROUND];
    vec![Frame::repeat(vec![evaluate(&code[0]), or_leave(Test::Truth(&LOOP_CONDITION), site, body)])]
}

fn expand_until(_: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    let leave_if_true = Frame::branch(Test::Truth(&LOOP_CONDITION), site, vec![Frame::Leave], vec![]);
    vec![Frame::repeat(vec![evaluate(&code[0]), NEXT_ROUND, evaluate(&code[1]), leave_if_true])]
}

fn counted(round: Vec<Frame>) -> Vec<Frame> {
    vec![PUT, Frame::repeat(round), Frame::Aside(Aside::Forget(1))]
}

fn expand_times(_: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    counted(vec![or_leave(Test::Count, site, vec![evaluate(&code[0]), NEXT_ROUND])])
}

fn expand_counting(_: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    let branch = Frame::branch(
        Test::Count,
        site,
        vec![evaluate(&code[0]), NEXT_ROUND],
        vec![Frame::DROP, Frame::Leave],
    );
    counted(vec![Frame::Aside(Aside::Recall(0)), branch])
}

fn expand_for(_: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    static MALFORMED: Variant =
        Variant::leaf(
            &[],
            |_| Err(Fault::new("expected three parts: [{start} {condition} {change}]").into()),
        );
    let Some([start, condition, change]) = code[0].as_list().map(|parts| &parts[..]) else {
        return vec![Frame::Run(&MALFORMED, site.clone())];
    };
    let body = vec![evaluate(&code[1]), NEXT_ROUND, evaluate(change)];
    vec![
        evaluate(start),
        Frame::repeat(vec![evaluate(condition), or_leave(Test::Truth(&LOOP_CONDITION), site, body)]),
    ]
}

/// Repeats `body` on each item that the walk has left.
fn remaining_items(site: &Word, mut body: Vec<Frame>) -> Frame {
    body.push(NEXT_ROUND);
    Frame::repeat(vec![or_leave(Test::Item, site, body)])
}

/// Pops a collection, and runs `body` on each item. The walk is on top of what is set aside meanwhile.
pub fn each_item(site: &Word, body: Vec<Frame>) -> Vec<Frame> {
    vec![WALK, remaining_items(site, body), END_WALK]
}

fn each_of(conversion: &'static Variant, site: &Word, action: &Value) -> Vec<Frame> {
    [vec![Frame::Run(conversion, site.clone())], each_item(site, vec![evaluate(action)])].concat()
}

/// What is no collection counts as a list of one.
pub fn as_collection(value: Value) -> Value {
    if value.is(COLL) { value } else { Value::list([value].into()) }
}

static AS_COLLECTION: Variant = leaf!(raw [ANY] -> [COLL], as_collection);

pub const PAIRS: Variant = leaf!([MAP] -> [LIST], |map: Map| {
    collect(map.iter().map(|(key, value)| List::from([key.clone(), value.clone()])))
});

/// Runs `frames` on a collection, and gathers what they leave in one of the same kind.
pub fn gathering(frames: Vec<Frame>) -> Vec<Frame> {
    let end = [Aside::Gather, Aside::Forget(Aside::MARK)].map(Frame::Aside);
    [&[Frame::Aside(Aside::Mark)], &frames[..], &end].concat()
}

fn expand_map(_: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    gathering(each_item(site, vec![evaluate(&code[0])]))
}

/// Pushes an empty List, which is bad if the collection under it is.
pub static NEW_LIST: Variant = leaf!([COLL] -> [COLL, LIST], |collection: Value| (collection, List::new()));

fn expand_filter(_: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    let collect = vec![Frame::Aside(Aside::Current), Frame::Aside(Aside::Collect(Aside::WALK))];
    let test = vec![evaluate(&code[0]), Frame::branch(Test::Truth(&ITEM_TEST), site, collect, vec![])];
    [vec![Frame::Run(&NEW_LIST, site.clone()), PUT], each_item(site, test), vec![RESTORE]].concat()
}

fn expand_reduce(_: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    let rest = remaining_items(site, vec![evaluate(&code[0])]);
    // The walk of a range has only its step.
    static EMPTY: Variant =
        leaf!(raw [ANY] -> [COLL], |source: Value| if source.is(COLL) { source } else { List::new().into() });
    let collection = vec![Frame::Aside(Aside::Recall(Aside::WALK - 1)), Frame::Run(&EMPTY, site.clone())];
    vec![WALK, Frame::branch(Test::Item, site, vec![rest], collection), END_WALK]
}

fn expand_pairwise(_: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    let with_next = Frame::branch(
        Test::Item,
        site,
        vec![evaluate(&code[0]), NEXT_ROUND],
        vec![Frame::DROP, Frame::Leave],
    );
    let pairs = Frame::repeat(vec![Frame::Aside(Aside::Current), with_next]);
    gathering(vec![WALK, Frame::branch(Test::Item, site, vec![Frame::DROP, pairs], vec![]), END_WALK])
}

fn expand_map_reduce(_: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    let next_or_leave = Frame::branch(Test::Item, site, vec![], vec![checked_drop(site), Frame::Leave]);
    let steps = Frame::repeat(vec![evaluate(&code[0]), NEXT_ROUND, checked_dup(site), next_or_leave]);
    let second = Frame::branch(Test::Item, site, vec![steps], vec![Frame::DROP]);
    gathering(vec![WALK, Frame::branch(Test::Item, site, vec![second], vec![]), END_WALK])
}
