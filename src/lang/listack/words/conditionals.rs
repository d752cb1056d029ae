//! Words that evaluate code once, or not at all.

use std::cmp::Ordering;

use crate::engine::{
    Aside, Branch, Builtin, Comparison, End, Fault, Flow, Frame, Machine, Shuffle, Test, TruthTest, Variant,
    word,
};
use crate::lang::listack::expand::{checked_drop, checked_dup, evaluate};
use crate::lang::listack::print::type_name;
use crate::lang::listack::types;
use crate::lang::listack::types::{ANY, BLOCKY, BOOL, EXECUTABLE, INERT, NUM, SEQ, WORD};
use crate::value::{Taint, Value, Word, compare_numbers};

pub static WORDS: &[Builtin] = &[
    word("eval", "Unpacks a Block or Seq onto the queue, runs a Word, and leaves anything else.")
        .example("1 {+} eval 2", "3")
        .variants(&[
            Variant::expand(&[EXECUTABLE], &[0], expand_eval).hidden(),
            Variant::shuffle("a-a"),
        ]),
    word("if", "Evaluates the first branch if the condition is true, else the second.")
        .example("3 < 5 if {\"yes\"} else {\"no\"}", "\"yes\"")
        .dropping_misfits()
        .variants(&[Variant::expand(&[BOOL, INERT, INERT], &[], select).hidden(), IF, IF_AFTER_CONDITION]),
    word("if*", "As `if`, but a condition that is a block works on a copy of the top item.")
        .example("10 {> 5} if* {inc} {dec}", "11")
        .dropping_misfits()
        .variants(&[
            IF,
            Variant::expand(&[BLOCKY, ANY, ANY], &[0, 1, 2], |_, site, code| {
                vec![checked_dup(site), evaluate(&code[0]), choose(site, &code[1..])]
            }),
        ]),
    word("iff", "Evaluates the branch if the condition is true.")
        .example("7 true iff {inc}", "8")
        .dropping_misfits()
        .variants(&[IFF, Variant::expand(&[BLOCKY, ANY], &[0, 1], after_condition)]),
    word("iff*", "As `iff`, but a condition that is a block works on a copy of the top item, which goes if it is false.")
        .example("10 {> 5} iff* {inc} 3 {> 5} iff* {inc}", "11")
        .dropping_misfits()
        .variants(&[
            IFF,
            Variant::expand(&[BLOCKY, ANY], &[0, 1], |_, site, code| {
                let (yes, no) = (vec![evaluate(&code[1])], vec![checked_drop(site)]);
                vec![checked_dup(site), evaluate(&code[0]), Frame::branch(Test::Truth(&CONDITION), site, yes, no)]
            }),
        ]),
    word("<=>", "Evaluates one of three branches, for a negative number, zero and a positive one.")
        .example("-4 <=> {\"below\"} {\"zero\"} {\"above\"}", "\"below\"")
        .dropping_misfits()
        .variants(&[
            Variant::expand(&[NUM, ANY, ANY, ANY], &[1, 2, 3], |_, site, code| vec![Frame::DUP, by_sign(site, code)]),
            Variant::expand(&[BLOCKY, ANY, ANY, ANY], &[0, 1, 2, 3], |_, site, code| {
                vec![evaluate(&code[0]), checked_dup(site), by_sign(site, &code[1..])]
            }),
        ]),
    word("when", "Evaluates the action if `>bool` finds the item true.")
        .example("\"text\" when {1} \"\" when {2}", "1")
        .library()
        .variants(&[Variant::expand(&[ANY, EXECUTABLE], &[1], |_, site, code| {
            vec![Frame::branch(Test::Truth(&ANYTHING), site, vec![evaluate(&code[0])], vec![])]
        })]),
    word("when*", "As `when`, but the action finds the item on the stack.")
        .example("21 when* {dup .+} 0 when* {inc}", "42")
        .library()
        .variants(&[Variant::expand(&[ANY, EXECUTABLE], &[1], |_, site, code| {
            vec![Frame::DUP, Frame::branch(Test::Truth(&ANYTHING), site, vec![evaluate(&code[0])], vec![Frame::DROP])]
        })]),
    word("dip", "Evaluates the action with the top item set aside.")
        .example("1 2 {inc} dip", "2 2")
        .library()
        .immediate()
        .variants(&[Variant::expand(&[ANY, EXECUTABLE], &[1], |_, _, code| vec![PUT, evaluate(&code[0]), RESTORE])]),
    word("keep", "Evaluates the action, and then pushes again what was the top item.")
        .example("3 {inc} keep", "4 3")
        .library()
        .immediate()
        .variants(&[Variant::expand(&[ANY, EXECUTABLE], &[1], |_, _, code| vec![Frame::DUP, PUT, evaluate(&code[0]), RESTORE])]),
    word("both", "Evaluates the action on each of two items, the deeper first.")
        .example("3 4 {dup .*} both", "9 16")
        .library()
        .immediate()
        .variants(&[Variant::expand(&[ANY, ANY, EXECUTABLE], &[2], |_, _, code| {
            vec![PUT, evaluate(&code[0]), RESTORE, evaluate(&code[0]), Frame::End(End::Wall)]
        })]),
    word("nop", "Does nothing, but counts as an item.").example("1 2 + nop 4", "3 4").variants(NOTHING),
    word("then", "Sugar: it is skipped, and counts as no item.").example("true if then 1 else 2", "1").variants(NOTHING),
    word("else", "Sugar: it is skipped, and counts as no item.").example("false if 1 else 2", "2").variants(NOTHING),
    word("do", "Sugar: it is skipped, and counts as no item.").example("2 times do {7}", "7 7").variants(NOTHING),
    word("of", "Sugar: it is skipped, and counts as no item.").example("negate: of 2", "-2").variants(NOTHING),
    word("\\", "Defers the next item: it is pushed, not run.").example("\\(1 + 2)", "(1 + 2)").variants(&[
        Variant::jump(|machine| {
            let next = machine.queue.pop_item().ok_or_else(|| Fault::new("there is no item to defer"))?;
            machine.queue.push_all(next.as_items().iter().cloned().map(Frame::Push));
            Ok(())
        }),
    ]),
];

pub const NOTHING: &[Variant] = &[Variant::shuffle("-")];
pub const PUT: Frame = Frame::Aside(Aside::Put);
pub const RESTORE: Frame = Frame::Aside(Aside::Restore);

const IF: Variant = Variant::expand(&[BOOL, ANY, ANY], &[1, 2], |_, site, code| vec![choose(site, code)]);
const IFF: Variant = Variant::expand(&[BOOL, ANY], &[1], |_, site, code| vec![choose(site, code)]);
const IF_AFTER_CONDITION: Variant = Variant::expand(&[BLOCKY, ANY, ANY], &[0, 1, 2], after_condition);

/// A deferred Word only loses its mark, as it would in a program.
fn expand_eval(_: &mut Machine, _: &Word, code: &[Value]) -> Vec<Frame> {
    vec![if code[0].is(WORD) { Frame::Item(code[0].clone()) } else { evaluate(&code[0]) }]
}

/// Between one branch and nothing, or between two.
fn choose(site: &Word, branches: &[Value]) -> Frame {
    let arm = |index: usize| branches.get(index).map(evaluate).into_iter().collect();
    Frame::branch(Test::Truth(&CONDITION), site, arm(0), arm(1))
}

fn after_condition(_: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    vec![evaluate(&code[0]), choose(site, &code[1..])]
}

/// An `if` between two values, which need not be literals to compile well.
fn select(_: &mut Machine, site: &Word, _: &[Value]) -> Vec<Frame> {
    static SELECTOR: TruthTest = TruthTest {
        refuse: |machine, _| {
            let [yes, no, condition] = machine.stack.pop_array().ok_or_else(crate::engine::misfit)?;
            machine
                .stack
                .push(if condition.as_bool() == Some(true) { yes } else { no }.tainted(condition.taint()));
            Ok(())
        },
        ..GOOD_BOOL
    };
    let shuffle = |effect| Frame::Shuffle(Shuffle::parse(effect));
    vec![
        shuffle("abc-bca"),
        Frame::branch(Test::Truth(&SELECTOR), site, vec![Frame::DROP], vec![shuffle("ab-b")]),
    ]
}

/// The number is on the stack twice.
fn by_sign(site: &Word, branches: &[Value]) -> Frame {
    let arm = |index: usize| vec![evaluate(&branches[index])];
    let zero_or_above = Frame::branch(Test::Truth(&IS_ZERO), site, arm(1), arm(2));
    Frame::branch(
        Test::Truth(&IS_NEGATIVE),
        site,
        vec![Frame::DROP, evaluate(&branches[0])],
        vec![zero_or_above],
    )
}

pub const GOOD_BOOL: TruthTest = TruthTest {
    truth: |value| value.as_bool().filter(|_| !value.is_bad()),
    takes_bools: true,
    takes_ints: None,
    refuse: |machine, branch| choose_badly(machine, branch, "a Bool"),
};

static CONDITION: TruthTest = GOOD_BOOL;

/// Any condition but a good Bool ends the loop; with an error, unless it is bad.
pub static LOOP_CONDITION: TruthTest = TruthTest {
    refuse: |machine, _| {
        machine.queue.push(Frame::Leave);
        match machine.stack.pop() {
            Some(condition) if condition.is_bad() => Ok(()),
            condition => Err(wrong_condition(condition.as_ref(), "a Bool").into()),
        }
    },
    ..GOOD_BOOL
};

/// The test of `filter` and its kin, to which a bad result is false. Any other that is no Bool is as for a loop.
pub static ITEM_TEST: TruthTest = TruthTest {
    truth: |result| if result.is_bad() { Some(false) } else { result.as_bool() },
    ..LOOP_CONDITION
};

static ANYTHING: TruthTest = TruthTest {
    truth: |value| Some(types::is_true(value)),
    takes_ints: Some(Comparison::NotEqual),
    ..GOOD_BOOL
};

static IS_NEGATIVE: TruthTest = TruthTest {
    truth: |value| Some(sign(value)?.is_lt()),
    takes_bools: false,
    takes_ints: Some(Comparison::Less),
    refuse: |machine, branch| {
        choose_badly(machine, branch, "a number").inspect_err(|_| machine.stack.discard(1))
    },
};

static IS_ZERO: TruthTest = TruthTest {
    truth: |value| Some(sign(value)?.is_eq()),
    takes_bools: false,
    takes_ints: Some(Comparison::Equal),
    refuse: |machine, branch| choose_badly(machine, branch, "a number"),
};

fn sign(value: &Value) -> Option<Ordering> {
    (value.is(NUM) && !value.is_bad())
        .then(|| compare_numbers(value, &Value::int(0)).unwrap_or(Ordering::Greater))
}

/// A bad condition still chooses its branch, whose literals come out bad. Any other is dropped.
fn choose_badly(machine: &mut Machine, branch: &Branch, expected: &str) -> Flow {
    let taint = Taint::of(machine.stack.peek(0));
    let condition = machine.stack.pop().map(|condition| condition.with_bad(false));
    let Test::Truth(truth_test) = branch.test else { return Ok(()) };
    let truth = condition
        .as_ref()
        .and_then(truth_test.truth)
        .ok_or_else(|| wrong_condition(condition.as_ref(), expected).given(taint))?;
    let spoil = |item: &Value| {
        let is_literal = item.is_deferred() || !item.is(WORD | SEQ);
        item.clone().tainted(if is_literal { taint } else { Taint::GOOD })
    };
    machine.queue.push_all(if truth { &branch.yes } else { &branch.no }.iter().map(|frame| match frame {
        Frame::Items { .. } => Frame::items(frame.as_items().iter().map(spoil).collect()),
        Frame::Push(value) => Frame::Push(value.clone().tainted(taint)),
        _ => frame.clone(),
    }));
    Ok(())
}

pub fn wrong_condition(found: Option<&Value>, expected: &str) -> Fault {
    let name = found.map_or("nothing", |value| type_name(value.kind()));
    Fault::new(format!("the condition gave {name}, not {expected}")).given(Taint::of(found))
}
