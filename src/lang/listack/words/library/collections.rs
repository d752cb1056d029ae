//! Words that sum up a collection, take part of it, or arrange it by a key.

use super::library_word as word;
use crate::engine::{Aside, Builtin, Flow, Frame, Machine, Test, TruthTest, Variant, direct, leaf, misfit};
use crate::lang::listack::expand::evaluate;
use crate::lang::listack::faults::failed;
use crate::lang::listack::print::type_name;
use crate::lang::listack::types::{ANY, BIG, BOOL, COLL, EXECUTABLE, INT, LIST, MAP, NULL, NUM, STRING};
use crate::lang::listack::words::arithmetic::{Operation, combine};
use crate::lang::listack::words::conditionals::{ITEM_TEST, PUT, wrong_condition};
use crate::lang::listack::words::fusion;
use crate::lang::listack::words::items::{length, part};
use crate::lang::listack::words::loops::{NEW_LIST, each_item, gathering};
use crate::lang::listack::words::parts::collect;
use crate::lang::listack::words::sorting::sorted_by;
use crate::value::budget::{self, Abort, Pace};
use crate::value::integer::to_count;
use crate::value::{Flaw, Kind, List, Map, Row, Taint, Value, Word};

pub static WORDS: &[Builtin] = &[
    word("sum", "The sum of some numbers.")
        .example("[1 2 3.5] sum", "6.5")
        .fusing(fusion::SUM)
        .variants(&[direct!([COLL] -> [NUM], |Row(items)| total(&items, 0, Operation::Add))]),
    word("product", "The product of some numbers.")
        .example("[2 3 4] product", "24")
        .fusing(fusion::PRODUCT)
        .variants(&[direct!([COLL] -> [NUM], |Row(items)| total(&items, 1, Operation::Multiply))]),
    word("unique", "The items that are not `==` to an earlier one.")
        .example("[3 1 3 2 1] unique", "[3, 1, 2]")
        .variants(&[leaf!([COLL] -> [COLL], |collection: Value| -> Flow<_> {
            let counts = tally(collection.as_list().ok_or_else(misfit)?)?;
            Ok(Value::collection(collection.kind(), collect(counts.iter().map(|(item, _)| item.clone()))?))
        })]),
    word("tally", "A Map from each item to how often it occurs.")
        .example("[`a `b `a] tally", ">map([[`a, 2], [`b, 1]])")
        .variants(&[leaf!([COLL] -> [MAP], |items: List| tally(&items))]),
    word("take", "The first n items or Chars, or all if there are fewer.")
        .example("[7 8 9] take 2", "[7, 8]")
        .updating()
        .variants(&[leaf!([COLL, INT] -> [COLL], take), leaf!([STRING, INT] -> [STRING], take)]),
    word("skip", "What `take` leaves out.")
        .example("\"hello\" skip 3", "\"lo\"")
        .updating()
        .variants(&[leaf!([COLL, INT] -> [COLL], skip), leaf!([STRING, INT] -> [STRING], skip)]),
    word(
        "fold",
        "Takes a collection, a seed and an action, which combines the result so far with each item.",
    )
    .example("[1 2 3] fold 10 {.-}", "4")
    .fusing(fusion::FOLD)
    .walking()
    .variants(&[Variant::expand(&[COLL, ANY, EXECUTABLE], &[2], |_, site, code| {
        [vec![Frame::SWAP], each_item(site, vec![evaluate(&code[0])])].concat()
    })]),
    word("any?", "Whether the test is true of some item. It stops at the first.")
        .example("[1 -2 3] any? {< 0}", "true")
        .fusing(fusion::ANY)
        .walking()
        .variants(&[Variant::expand(&[COLL, EXECUTABLE], &[1], |_, site, code| seek(site, &code[0], true))]),
    word("all?", "Whether the test is true of every item. It stops at the first of which it is not.")
        .example("[1 -2 3] all? {> 0}", "false")
        .fusing(fusion::ALL)
        .walking()
        .variants(&[Variant::expand(&[COLL, EXECUTABLE], &[1], |_, site, code| seek(site, &code[0], false))]),
    word("sort_by", "Sorts, stably, by the key that the action makes of each item.")
        .example("[\"ccc\" \"a\" \"bb\"] sort_by {len}", "[\"a\", \"bb\", \"ccc\"]")
        .variants(&[Variant::expand(&[COLL, EXECUTABLE], &[1], |_, site, code| {
            with_keys(site, &code[0], &SORT)
        })]),
    word("group_by", "A Map from each key that the action makes to a List of the items with that key.")
        .example("[1 2 3] group_by {% 2}", ">map([[1, [1, 3]], [0, [2]]])")
        .variants(&[Variant::expand(&[COLL, EXECUTABLE], &[1], |_, site, code| {
            with_keys(site, &code[0], &GROUP)
        })]),
];

/// A Big anywhere makes the total exact, though the Ints before it may overflow.
#[inline(always)]
fn total(items: &[Value], start: i64, operation: Operation) -> Flow<Value> {
    accumulate(items, Value::int(start), operation).or_else(|stop| {
        match items.iter().any(|item| item.is(BIG)) {
            true => accumulate(items, Value::big(start.into()), operation),
            false => Err(stop),
        }
    })
}

#[inline(always)]
fn accumulate_alike(items: &[Value], start: &Value, operation: Operation) -> Option<Value> {
    let is_sum = matches!(operation, Operation::Add);
    if items.first()?.is_plain(Kind::Int) {
        let combine = if is_sum { i64::checked_add } else { i64::checked_mul };
        let next = |total, item: &Value| combine(total, item.as_int().filter(|_| !item.is_marked())?);
        return items.iter().try_fold(start.as_int()?, next).map(Value::int);
    }
    let combine = |total: f64, number: f64| if is_sum { total + number } else { total * number };
    let next = |total, item: &Value| Some(combine(total, item.as_float().filter(|_| !item.is_marked())?));
    items.iter().try_fold(start.to_float()?, next).filter(|total| total.is_finite()).map(Value::float)
}

#[inline(always)]
fn accumulate(items: &[Value], mut total: Value, operation: Operation) -> Flow<Value> {
    let (mut taint, mut pace, mut items) = (Taint::GOOD, Pace::default(), items);
    // As a rule they are all good Ints or all good Floats, and nothing goes wrong.
    while let Some((head, rest)) =
        items.split_at_checked(items.len().min(1 << 12)).filter(|(head, _)| !head.is_empty())
        && let Some(further) = accumulate_alike(head, &total, operation)
    {
        (total, items) = (further, rest);
        pace.advance(head.len())?;
    }
    for item in items {
        pace.tick()?;
        if !item.is(NUM) {
            return Err(
                failed(format!("expected numbers, found {}", type_name(item.kind()))).given(item.taint())
            );
        }
        total = combine(&total, item, operation)?;
        taint = taint.or(item.taint());
    }
    Ok(total.tainted(taint))
}

fn tally(items: &[Value]) -> Result<Map, Abort> {
    let mut counts = Map::new();
    for item in items {
        budget::poll()?;
        counts.update(item.clone(), |count| *count = Value::int(count.as_int().unwrap_or(0) + 1))?;
    }
    Ok(counts)
}

fn boundary(sequence: &Value, count: i64) -> Flow<usize> {
    let count = to_count(count).ok_or_else(|| failed(format!("the count {count} is negative")))?;
    Ok(count.min(length(sequence)))
}

fn take(sequence: Value, count: i64) -> Flow<Value> {
    let range = 0..boundary(&sequence, count)?;
    Ok(part(sequence, range))
}

fn skip(sequence: Value, count: i64) -> Flow<Value> {
    let range = boundary(&sequence, count)?..length(&sequence);
    Ok(part(sequence, range))
}

/// Pushes what was set aside, which a jump out of the word only forgets.
const TAKE_BACK: [Frame; 2] = [Frame::Aside(Aside::Recall(0)), Frame::Aside(Aside::Forget(1))];

fn seek(site: &Word, test: &Value, sought: bool) -> Vec<Frame> {
    static IS_FOUND: Variant = leaf!([LIST.or(NULL)] -> [BOOL], |found: Value| verdict(&found, true));
    static IS_MISSING: Variant = leaf!([LIST.or(NULL)] -> [BOOL], |found: Value| verdict(&found, false));
    fn verdict(found: &Value, sought: bool) -> Value {
        found.as_list().map_or(Value::NONE, |found| (found.is_empty() != sought).into())
    }
    first_where(site, test, sought, &[Frame::Run(if sought { &IS_FOUND } else { &IS_MISSING }, site.clone())])
}

/// Collects the first item of which the test gives `sought` in a List, and runs `answer` on that, or on `none`.
pub fn first_where(site: &Word, test: &Value, sought: bool, answer: &[Frame]) -> Vec<Frame> {
    let stop = vec![Frame::Aside(Aside::Current), Frame::Aside(Aside::Collect(Aside::WALK)), Frame::Leave];
    let (yes, no) = if sought { (stop, vec![]) } else { (vec![], stop) };
    let walk = each_item(site, vec![evaluate(test), Frame::branch(Test::Truth(&SEEKING), site, yes, no)]);
    [&[Frame::Run(&NEW_LIST, site.clone()), PUT], &walk[..], &TAKE_BACK, answer].concat()
}

/// A good result that is no Bool is an error, and makes the answer `none`.
static SEEKING: TruthTest = TruthTest { refuse: |machine, _| give_up(machine), ..ITEM_TEST };

fn give_up(machine: &mut Machine) -> Flow {
    machine.queue.push(Frame::Leave);
    let fault = wrong_condition(machine.stack.pop().as_ref(), "a Bool");
    let none = Value::NONE.tainted(machine.current_site().detailed(Flaw::Error, &fault.diagnostic.message));
    machine.aside.top_mut(usize::from(Aside::WALK) + 1).ok_or_else(misfit)?[0] = none;
    Err(fault.into())
}

/// Maps a collection to its keys, and runs `finish` on those and the collection.
pub fn with_keys(site: &Word, key: &Value, finish: &'static Variant) -> Vec<Frame> {
    let keys = gathering(each_item(site, vec![evaluate(key)]));
    [&[Frame::DUP, PUT], &keys[..], &TAKE_BACK, &[Frame::Run(finish, site.clone())]].concat()
}

pub fn items_for<'a>(keys: &List, collection: &'a Value) -> Flow<&'a List> {
    match collection.as_list().ok_or_else(misfit)? {
        items if items.len() == keys.len() => Ok(items),
        items => {
            Err(failed(format!("expected one key for each item: {} in all, not {}", items.len(), keys.len())))
        }
    }
}

static SORT: Variant = leaf!([COLL, COLL] -> [COLL], |keys: List, collection: Value| -> Flow<_> {
    let sorted = sorted_by(items_for(&keys, &collection)?, &keys)?.map_err(failed)?;
    Ok(Value::collection(collection.kind(), sorted))
});

static GROUP: Variant = leaf!([COLL, COLL] -> [MAP], |keys: List, collection: Value| -> Flow<_> {
    let mut groups = Map::new();
    for (key, item) in keys.iter().zip(items_for(&keys, &collection)?.iter().cloned()) {
        budget::poll()?;
        groups.update(key.clone(), |group| match group.as_list_mut() {
            Some(group) => group.push(item),
            None => *group = List::from([item]).into(),
        })?;
    }
    Ok(groups)
});
