//! Loops. They keep their state aside, where the code that they run can neither see nor disturb it.

use super::logic::branch;
use super::{arithmetic, sequences, strings};
use crate::engine::{Aside, Builtin, Frame, Machine, Test, Variant, leaf, word};
use crate::lang::shared::another_occurrence;
use crate::lang::stacky::expand::{APPLY_TOP, apply, call};
use crate::lang::stacky::types::{ANY, INT, LIST, NUMBER, SEQUENCE, STRING};
use crate::value::{List, Value, Word, compare_numbers};

pub const WORDS: &[Builtin] = &[
    word("while", "Applies a test and, for as long as that is true, a body.")
        .example("1 [dup 100 <] [3 *] while", "[ 243 <]")
        .library()
        .variants(&[Variant::expand(&[ANY, ANY], &[0, 1], |_, site, code| {
            let body = branch(site, apply(&code[1]), vec![Frame::Leave]);
            vec![Frame::repeat([apply(&code[0]), vec![body]].concat())]
        })]),
    word("forever", "Applies a body until an error or an exit.")
        .example("[[\"loop\" \"enough\" throw] forever] [swap drop] catch", "[ \"In 'loop': enough\" <]")
        .library()
        .variants(&[Variant::expand(&[ANY], &[0], |_, _, code| vec![Frame::repeat(apply(&code[0]))])]),
    word("for", "Takes `from to step body`, and applies the body to each number; `to` is included.")
        .example("1 3 1 [dup *] for 1 0 -0.5 [] for", "[ 1 4 9 1 0.5 0.0 <]")
        .library()
        .variants(&[
            Variant::expand(&[INT, INT, INT, ANY], &[3], expand_counted_for).hidden(),
            Variant::expand(&[NUMBER, NUMBER, NUMBER, ANY], &[3], expand_for),
        ]),
    word("foreach", "Pushes each item of a sequence, unevaluated, and applies a body.")
        .example("0 [1 2 3] [+] foreach", "[ 6 <]")
        .library()
        .variants(&[
            Variant::expand(&[LIST, ANY], &[1], |_, site, code| each_item(site, apply(&code[0]))),
            Variant::expand(&[STRING, ANY], &[1], |_, site, code| each_of_sequence(site, apply(&code[0]))),
        ]),
    word("map", "As `foreach`, and then makes a list of as many items as the sequence had.")
        .example("[1 2 3] [dup *] map \"AB\" 'ord map", "[ [1 4 9] [65 66] <]")
        .library()
        .variants(&[Variant::expand(&[SEQUENCE, ANY], &[1], |_, site, code| {
            static GATHER: Variant = Variant::leaf(&[INT], |machine| sequences::gather(machine, "map"));
            mapping(site, apply(&code[0]), &GATHER)
        })]),
    word("filter", "The list of the items that a test finds true.")
        .example("[1 2 3 4 5] [2 %] filter", "[ [1 3 5] <]")
        .library()
        .variants(&[Variant::expand(&[SEQUENCE, ANY], &[1], expand_filter)]),
    word("fold", "Takes `sequence seed f`, and combines the items with the seed from the left.")
        .example("[1 2 3] 10 [-] fold", "[ 4 <]")
        .library()
        .variants(&[Variant::expand(&[SEQUENCE, ANY, ANY], &[2], |_, site, code| {
            [vec![Frame::SWAP], each_of_sequence(site, apply(&code[0]))].concat()
        })]),
];

const PUT: Frame = Frame::Aside(Aside::Put);
const RESTORE: Frame = Frame::Aside(Aside::Restore);

const fn recall(depth: u8) -> Frame {
    Frame::Aside(Aside::Recall(depth))
}

/// Pops three items, and repeats a round while they are aside, with the deepest of them on top.
fn repeat_with_three(round: Vec<Frame>) -> [Frame; 5] {
    [PUT, PUT, PUT, Frame::repeat(round), Frame::Aside(Aside::Forget(3))]
}

/// A loop over small integers counts its rounds down, and finds each number as `last - rounds_left * step`.
fn expand_counted_for(machine: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    static PLAN: Variant = leaf!([INT, INT, INT] -> [INT, INT, INT], plan_rounds);
    static MULTIPLY: Builtin = arithmetic::MULTIPLY;
    static SUBTRACT: Builtin = arithmetic::SUBTRACT;
    // What `site` has met says nothing of this arithmetic, so that gets an occurrence of its own.
    let on_ints = another_occurrence(site);
    on_ints.feedback().record(&[Value::int(0), Value::int(0)]);
    let number = vec![
        recall(2),
        recall(0),
        recall(1),
        call(machine, &MULTIPLY, &on_ints),
        call(machine, &SUBTRACT, &on_ints),
    ];
    let round = Frame::branch(Test::Count, site, [number, apply(&code[0])].concat(), vec![Frame::Leave]);
    [Frame::Run(&PLAN, site.clone())].into_iter().chain(repeat_with_three(vec![round])).collect()
}

/// The number of rounds, the step, and the last number. 2^63 rounds are as good as endless.
fn plan_rounds(from: i64, to: i64, step: i64) -> (i64, i64, i64) {
    let (distance, stride) = (i128::from(to) - i128::from(from), i128::from(step));
    if distance.signum() * stride.signum() < 0 {
        return (0, step, from);
    }
    let strides = distance.checked_div(stride).unwrap_or(i128::MAX).min(i128::from(i64::MAX - 1));
    (strides as i64 + 1, step, (i128::from(from) + strides * stride) as i64)
}

fn expand_for(_: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    fn goes_on(number: Value, to: Value, step: Value) -> i64 {
        let signs = compare_numbers(&to, &number).zip(compare_numbers(&step, &Value::int(0)));
        signs.is_some_and(|(distance, step)| distance as i8 * step as i8 >= 0).into()
    }
    static GOES_ON: Variant = leaf!([NUMBER, NUMBER, NUMBER] -> [INT], goes_on);
    static ADD: Variant = leaf!([NUMBER, NUMBER] -> [NUMBER], arithmetic::add);
    let advance = vec![RESTORE, recall(1), Frame::Run(&ADD, site.clone()), PUT];
    let body = branch(site, [vec![recall(0)], apply(&code[0]), advance].concat(), vec![Frame::Leave]);
    repeat_with_three(vec![recall(0), recall(1), recall(2), Frame::Run(&GOES_ON, site.clone()), body]).into()
}

/// Pops a list, and runs `body` on each item. The walk is on top of what is set aside meanwhile.
fn each_item(site: &Word, body: Vec<Frame>) -> Vec<Frame> {
    let round = Frame::branch(Test::Item, site, body, vec![Frame::Leave]);
    vec![Frame::Aside(Aside::Walk), Frame::repeat(vec![round]), Frame::Aside(Aside::Forget(Aside::WALK))]
}

/// The same for a list or a string.
fn each_of_sequence(site: &Word, body: Vec<Frame>) -> Vec<Frame> {
    static AS_LIST: Variant = leaf!([SEQUENCE] -> [LIST], strings::items_of);
    [vec![Frame::Run(&AS_LIST, site.clone())], each_item(site, body)].concat()
}

/// Runs `body` on each item, and then `gather` on their number.
fn mapping(site: &Word, body: Vec<Frame>, gather: &'static Variant) -> Vec<Frame> {
    static WITH_LENGTH: Variant = leaf!([SEQUENCE] -> [LIST, INT], |sequence: Value| {
        strings::items_of(sequence).map(|items| (items.clone(), items.len()))
    });
    let before = vec![Frame::Run(&WITH_LENGTH, site.clone()), PUT];
    [before, each_item(site, body), vec![RESTORE, Frame::Run(gather, site.clone())]].concat()
}

/// `$`, which is `'@ map`.
pub fn expand_apply_each(machine: &mut Machine, site: &Word, _: &[Value]) -> Vec<Frame> {
    static GATHER: Variant = Variant::leaf(&[INT], |machine| sequences::gather(machine, "$"));
    mapping(site, vec![call(machine, &APPLY_TOP, site)], &GATHER)
}

fn expand_filter(_: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    static NEW_LIST: Variant = leaf!([] -> [LIST], List::new);
    let keep = vec![Frame::Aside(Aside::Current), Frame::Aside(Aside::Collect(Aside::WALK))];
    let test = [apply(&code[0]), vec![branch(site, keep, Vec::new())]].concat();
    [vec![Frame::Run(&NEW_LIST, site.clone()), PUT], each_of_sequence(site, test), vec![RESTORE]].concat()
}
