//! What the words of a [pipeline](crate::engine::Fusion) do with one item, once they are fused into one loop.
//!
//! These frames need be right only where nothing is bad and nothing goes wrong. The words' own do all the rest.

use super::conditionals::{GOOD_BOOL, ITEM_TEST};
use crate::engine::{Frame, Fused, Fusion, Shuffle, Sink, Test, Total};
use crate::lang::listack::expand::evaluate;
use crate::value::{Value, Word};

pub const MAP: Fusion = Fusion::Stage(|site, code, next| {
    // A bad item would make the whole List bad.
    [isolated(site, &code[0], 1, 1), vec![Frame::Fused(Fused::Unmarked)], next].concat()
});

pub const FILTER: Fusion = Fusion::Stage(|site, code, next| {
    let choice = Frame::branch(Test::Truth(&ITEM_TEST), site, next, vec![Frame::DROP]);
    [vec![Frame::DUP], isolated(site, &code[0], 1, 1), vec![choice]].concat()
});

pub const SUM: Fusion = Fusion::Sink(|_, _| total(Total::Sum, vec![]));
pub const PRODUCT: Fusion = Fusion::Sink(|_, _| total(Total::Product, vec![]));
pub const LEN: Fusion = Fusion::Sink(|_, _| total(Total::Sum, vec![Frame::DROP, Frame::Push(Value::int(1))]));

pub const ANY: Fusion = Fusion::Sink(|site, code| seek(site, &code[0], true));
pub const ALL: Fusion = Fusion::Sink(|site, code| seek(site, &code[0], false));

pub const EACH: Fusion =
    Fusion::Sink(|site, code| Sink { step: isolated(site, &code[0], 1, 0), ..Sink::default() });

pub const FOLD: Fusion = Fusion::Sink(|site, arguments| Sink {
    start: vec![Frame::Push(arguments[0].clone())],
    step: isolated(site, &arguments[1], 2, 1),
    finish: vec![],
});

/// Its state is the result so far, and whether there is one yet.
pub const REDUCE: Fusion = Fusion::Sink(|site, code| {
    let first = vec![Frame::Shuffle(Shuffle::parse("ab-b"))];
    Sink {
        start: vec![Frame::Push(Value::NIL), push(false)],
        step: vec![Frame::SWAP, choose(site, isolated(site, &code[0], 2, 1), first), push(true)],
        finish: vec![choose(site, vec![], vec![Frame::Fused(Fused::RollBack)])],
    }
});

fn isolated(site: &Word, code: &Value, takes: u8, gives: u8) -> Vec<Frame> {
    let [begin, end] = [Fused::Isolate { takes, site: site.address() }, Fused::Rejoin { gives }];
    vec![Frame::Fused(begin), evaluate(code), Frame::Fused(end)]
}

fn push(truth: bool) -> Frame {
    Frame::Push(truth.into())
}

fn choose(site: &Word, yes: Vec<Frame>, no: Vec<Frame>) -> Frame {
    Frame::branch(Test::Truth(&GOOD_BOOL), site, yes, no)
}

/// `addend` turns an item into the number that it counts for.
fn total(total: Total, mut addend: Vec<Frame>) -> Sink {
    addend.push(Frame::Fused(Fused::Accumulate(total)));
    Sink {
        start: vec![Frame::Fused(Fused::Seed(total))],
        step: addend,
        finish: vec![Frame::Fused(Fused::CheckTotal(total))],
    }
}

/// Its state is the answer so far. The stages before it still get every item, as they do when they are not fused.
fn seek(site: &Word, test: &Value, sought: bool) -> Sink {
    let mut open = isolated(site, test, 1, 1);
    open.push(Frame::branch(Test::Truth(&ITEM_TEST), site, vec![push(true)], vec![push(false)]));
    let decided = vec![Frame::DROP, push(sought)];
    let (yes, no) = if sought { (decided, open) } else { (open, decided) };
    Sink { start: vec![push(!sought)], step: vec![Frame::SWAP, choose(site, yes, no)], finish: vec![] }
}
