//! `case` and `match`, which try a table of `[test action]` pairs.

use super::conditionals::{GOOD_BOOL, wrong_condition};
use super::parts::spoil_like;
use crate::engine::{Builtin, End, Fault, Frame, Machine, Test, TruthTest, Variant, leaf, word};
use crate::lang::listack::expand::{call_builtin, checked_drop, checked_dup, evaluate};
use crate::lang::listack::types::{ANY, COLL};
use crate::value::{Flaw, Value, Word};

pub static WORDS: &[Builtin] = &[
    word("case", "Evaluates the action of the first pair whose test finds the item true. With none, the item turns bad.")
        .example("7 case [[{< 0} {\"negative\"}] [{> 5} {\"big\"}]]", "\"big\"")
        .library()
        .variants(&[Table::<false, false>::VARIANT]),
    word("case*", "As `case`, but the action finds the item on the stack.")
        .example("-7 case* [[{> 0} {inc}] [{< 0} {abs}]]", "7")
        .library()
        .variants(&[Table::<false, true>::VARIANT]),
    word("match", "Evaluates the action of the first pair whose key is `==` the item. With none, the item turns bad.")
        .example("2 match [[1 {\"one\"}] [2 {\"two\"}]]", "\"two\"")
        .library()
        .variants(&[Table::<true, false>::VARIANT]),
    word("match*", "As `match`, but the action finds the item on the stack.")
        .example("3 match* [[2 {dec}] [3 {sqr}]]", "9")
        .library()
        .variants(&[Table::<true, true>::VARIANT]),
];

/// Each pair nests one branch deeper, so a long table is unfolded a part at a time.
const PAIRS_AT_ONCE: usize = 16;

struct Table<const HAS_KEYS: bool, const KEEPS_ITEM: bool>;

impl<const HAS_KEYS: bool, const KEEPS_ITEM: bool> Table<HAS_KEYS, KEEPS_ITEM> {
    const VARIANT: Variant = Variant::expand(&[ANY, COLL], &[1], Self::expand);

    fn expand(machine: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
        let pairs = code[0].as_list().cloned().unwrap_or_default();
        let count = pairs.len().min(PAIRS_AT_ONCE);
        let mut frames = if count < pairs.len() {
            vec![
                Frame::Push(Value::list(pairs.part(count..pairs.len()))),
                Frame::Run(&Self::VARIANT, site.clone()),
            ]
        } else {
            spoil_like(machine.origins.none(site, Flaw::NoRow), site)
        };
        for pair in pairs[..count].iter().rev() {
            let Some([test, action]) = pair.as_list().map(|pair| &pair[..]) else {
                frames = vec![Frame::Run(&MALFORMED, site.clone())];
                continue;
            };
            let drop = (!KEEPS_ITEM).then(|| checked_drop(site));
            let chosen = drop.into_iter().chain([evaluate(action), Frame::End(End::Wall)]);
            let dup = checked_dup(site);
            let branch = Frame::branch(Test::Truth(&VERDICT), site, chosen.collect(), frames);
            frames = match HAS_KEYS {
                true => vec![dup, Frame::Push(test.clone()), call_builtin(machine, "==", site), branch],
                false => vec![dup, evaluate(test), branch],
            };
        }
        frames
    }
}

static MALFORMED: Variant = leaf!([ANY] -> [ANY], |item: Value| {
    Err::<(), _>(Fault::new("each entry of the table must be a pair: [test action]").giving(item.with_bad(true)))
});

/// A test that gives no Bool has failed.
static VERDICT: TruthTest = TruthTest {
    truth: Value::as_bool,
    refuse: |machine, branch| {
        machine.queue.push_all(branch.no.iter().cloned());
        Err(wrong_condition(machine.stack.pop().as_ref(), "a Bool").into())
    },
    ..GOOD_BOOL
};
