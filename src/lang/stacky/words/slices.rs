//! Parts of lists and strings. All of them are `slice`, and fail as it does. Indexes start at 0.

use dashu_int::IBig;
use dashu_int::ops::RemEuclid;

use crate::engine::{Builtin, Fast, Fault, Flow, Variant, leaf, misfit, word};
use crate::lang::stacky::expand::call;
use crate::lang::stacky::print::printed;
use crate::lang::stacky::types;
use crate::lang::stacky::types::{ANY, INT, INTEGER, LIST, SEQUENCE};
use crate::value::Value;

pub const WORDS: &[Builtin] = &[
    word("slice", "The items from one index up to another, which counts from the end if it is negative.")
        .example("\"abcdef\" 1 4 slice [1 2 3] 1 -1 slice", "[ \"bcd\" [2 3] <]")
        .variants(&[leaf!([SEQUENCE, INTEGER, INTEGER] -> [SEQUENCE], slice)]),
    word("index", "The item at an index.")
        .example("[5 6 7] 1 index \"xyz\" 2 index", "[ 6 \"z\" <]")
        .library()
        .variants(&[
            Variant::expand(&[LIST, INT], &[], |machine, site, _| vec![call(machine, &INDEX_LIST, site)])
                .hidden(),
            INDEX,
        ]),
    word("head", "The first item.")
        .example("[5 6 7] head", "[ 5 <]")
        .library()
        .variants(&[leaf!([SEQUENCE] -> [ANY], |sequence: Value| index(sequence, IBig::ZERO))]),
    word("last", "The last item.")
        .example("[5 6 7] last", "[ 7 <]")
        .library()
        .variants(&[leaf!([SEQUENCE] -> [ANY], last)]),
    word("tail", "All but the first item.")
        .example("[5 6 7] tail", "[ [6 7] <]")
        .library()
        .variants(&[leaf!([SEQUENCE] -> [SEQUENCE], |all: Value| slice(all, IBig::ONE, IBig::NEG_ONE))]),
    word("init", "All but the last item. An empty sequence stays.")
        .example("[5 6 7] init", "[ [5 6] <]")
        .library()
        .variants(&[leaf!([SEQUENCE] -> [SEQUENCE], |all: Value| left(all, IBig::from(-2)))]),
    word("left", "So many items from the start.")
        .example("\"concatenate\" 3 left", "[ \"con\" <]")
        .library()
        .variants(&[leaf!([SEQUENCE, INTEGER] -> [SEQUENCE], left)]),
    word("right", "So many items from the end.")
        .example("\"concatenate\" 4 right", "[ \"nate\" <]")
        .library()
        .variants(&[leaf!([SEQUENCE, INTEGER] -> [SEQUENCE], right)]),
    word("mid", "From an index, so many items.")
        .example("\"concatenate\" 3 3 mid", "[ \"cat\" <]")
        .library()
        .variants(&[leaf!([SEQUENCE, INTEGER, INTEGER] -> [SEQUENCE], mid)]),
];

const INDEX: Variant = leaf!([SEQUENCE, INTEGER] -> [ANY], index);

/// Apart from `index`, since the engine's own operation would take a character from a string.
static INDEX_LIST: Builtin = word("index", "").fast(Fast::Nth).variants(&[INDEX]);

fn slice(mut sequence: Value, from: IBig, mut to: IBig) -> Flow<Value> {
    let length = types::size_of(&sequence);
    if to < IBig::ZERO {
        to = to.rem_euclid(IBig::from(length + 1)).into();
    }
    let range = usize::try_from(&from).ok().zip(usize::try_from(&to).ok()).map(|(from, to)| from..to);
    let Some(range) = range.filter(|range| range.start <= range.end && range.end <= length) else {
        let (from, to) = (printed(&from.into())?, printed(&to.into())?);
        let found = format!("Got from = {from}, to = {to}, length = {length}");
        return Err(Fault::new(format!("'slice' expects '0 <= from <= to <= length': {found}")).into());
    };
    match sequence.as_list_mut() {
        Some(list) => list.narrow(range),
        None => sequence.as_text_mut().ok_or_else(misfit)?.narrow(range),
    }
    Ok(sequence)
}

fn index(sequence: Value, index: IBig) -> Flow<Value> {
    let item = usize::try_from(&index).ok().and_then(|index| match sequence.as_list() {
        Some(list) => list.item(index),
        None => sequence.as_text()?.char_at(index).map(Value::text),
    });
    // An index with no item is a slice out of range.
    item.map_or_else(|| mid(sequence, index, IBig::ONE), Ok)
}

fn last(sequence: Value) -> Flow<Value> {
    let length = IBig::from(types::size_of(&sequence));
    index(sequence, length - 1)
}

fn left(sequence: Value, count: IBig) -> Flow<Value> {
    slice(sequence, IBig::ZERO, count)
}

fn right(sequence: Value, count: IBig) -> Flow<Value> {
    let length = IBig::from(types::size_of(&sequence));
    slice(sequence, &length - count, length)
}

fn mid(sequence: Value, from: IBig, count: IBig) -> Flow<Value> {
    slice(sequence, from.clone(), from + count)
}
