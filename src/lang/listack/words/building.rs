//! Words that make collections and Strings, or add to them.

use super::items::change_at;
use super::loops::as_collection;
use super::parts::collect;
use super::strings::{self, APPEND_CHAR, APPEND_STRING, APPEND_TEXT, TEXTUAL};
use crate::engine::{Builtin, Fast, Flow, Variant, leaf, misfit, word};
use crate::lang::listack::faults::spoiled;
use crate::lang::listack::print::type_name;
use crate::lang::listack::types::{ANY, BLOCK, CHAR, COLL, INT, ITEM, LIST, NULL, SEQ, STRING};
use crate::value::budget::{self, Abort};
use crate::value::walk::{Event, Walk};
use crate::value::{Kind, Kinds, List, Taint, Text, Value};

/// What `concat` takes for a list of one.
const SINGLE: Kinds = ITEM.or(NULL);

const RANGE: &[Variant] = &[
    leaf!([INT, INT] -> [LIST], |from: i64, to: i64| ints(from, to, 1)),
    leaf!([CHAR, CHAR] -> [LIST], chars),
];

const OPEN_RANGE: &[Variant] = &[
    leaf!([INT, INT] -> [LIST], |from: i64, to: i64| ints(from, to, 0)),
    leaf!([CHAR, CHAR] -> [LIST], |from: char, to: char| chars(from, to).map(|chars| chars.part(0..chars.len() - 1))),
];

pub static WORDS: &[Builtin] = &[
    word("append", "Adds an item to the end of a collection, or text to the end of a String.")
        .example("[1] append [2] \"ab\" append `c", "[1, [2]] \"abc\"")
        .fast(Fast::Append)
        .updating()
        .variants(&[
            leaf!([COLL, ANY] -> [COLL], |collection: Value, item: Value| with_items(collection, |items| items.push(item))),
            APPEND_CHAR,
        APPEND_STRING,
            APPEND_TEXT,
        ]),
    word("prepend", "As `append`, at the start.").example("[1] prepend 0 \"b\" prepend \"a\"", "[0, 1] \"ab\"").updating().variants(&[
        leaf!([COLL, ANY] -> [COLL], |collection: Value, item: Value| with_items(collection, |items| items.push_front(item))),
        leaf!([TEXTUAL, TEXTUAL] -> [STRING], |mut text: Text, start: Text| text.push_str_front(&start).map(|()| text)),
    ]),
    word("concat", "Joins two collections in one of the first's kind. Anything else counts as a list of one.")
        .example("[1] concat [2 3] 1 concat 2", "[1, 2, 3] [1, 2]")
        .updating()
        .variants(&[
            leaf!([COLL, COLL] -> [COLL], concat),
            leaf!([COLL, SINGLE] -> [COLL], concat),
            leaf!([SINGLE, COLL] -> [COLL], concat),
            leaf!([SINGLE, SINGLE] -> [LIST], |first: Value, second: Value| List::from([first, second])),
        ]),
    word("insert", "Puts an item, or text, before the one at an index, or at the length.")
        .example("[1 3] insert 2 1 \"ad\" insert \"bc\" -1", "[1, 2, 3] \"abcd\"")
        .updating()
        .variants(&[
            leaf!([COLL, ANY, INT] -> [COLL], |collection: Value, item: Value, index: i64| {
                change_at(collection, index, true, |collection, position| {
                    if let Some(items) = collection.as_list_mut() {
                        items.insert(position, item);
                    }
                    Ok(())
                })
            }),
            leaf!([STRING, TEXTUAL, INT] -> [STRING], |text: Value, new: Text, index: i64| {
                change_at(text, index, true, |text, position| splice(text, position..position, &new))
            }),
        ]),
    word(">nth", "Replaces the item at an index.")
        .example("[7 8 9] >nth 1 \"x\"", "[7, \"x\", 9]")
        .library()
        .fast(Fast::Replace)
        .updating()
        .variants(&[
            leaf!([COLL, INT, ANY] -> [COLL], |collection: Value, index: i64, item: Value| {
                change_at(collection, index, false, |collection, position| {
                    if let Some(items) = collection.as_list_mut() {
                        items.set(position, item);
                    }
                    Ok(())
                })
            }),
            leaf!([STRING, INT, TEXTUAL] -> [STRING], |text: Value, index: i64, new: Text| {
                change_at(text, index, false, |text, position| splice(text, position..position + 1, &new))
            }),
        ]),
    word("range", "The Ints or Chars from the first to the second, upward or downward.")
        .example("1 range 3 `c range `a", "[1, 2, 3] [`c, `b, `a]")
        .fast(Fast::Range { includes_end: true }).variants(RANGE),
    word("range<", "As `range`, without the last.").example("0 range< 3", "[0, 1, 2]").fast(Fast::Range { includes_end: false }).variants(OPEN_RANGE),
    word("...", "The same as `range`.").example("1 ... 3", "[1, 2, 3]").fast(Fast::Range { includes_end: true }).variants(RANGE),
    word("..<", "The same as `range<`.").example("0 ..< 3", "[0, 1, 2]").fast(Fast::Range { includes_end: false }).variants(OPEN_RANGE),
    word(">list", "A collection's items as a List; anything else as a List of one.")
        .example("{1 2} >list 5 >list", "[1, 2] [5]")
        .variants(&[leaf!([ANY] -> [LIST], |value: Value| convert(Kind::List, value))]),
    word(">block", "As `>list`, for a Block.")
        .example("[1 2 .+] >block", "{1 2 .+}")
        .variants(&[leaf!([ANY] -> [BLOCK], |value: Value| convert(Kind::Block, value))]),
    word(">seq", "As `>list`, for a Seq.")
        .example("[1 2] >seq", "(1 2)")
        .variants(&[leaf!([ANY] -> [SEQ], |value: Value| convert(Kind::Seq, value))]),
    word("zip", "Pairs the items of two collections, or interleaves two Strings, as far as the shorter goes.")
        .example("[1 2] zip [`a `b `c] \"ac\" zip \"bd\"", "[[1, `a], [2, `b]] \"abcd\"")
        .variants(&[
            leaf!([COLL, COLL] -> [LIST], |left: List, right: List| {
                collect(left.iter().zip(right.iter()).map(|(left, right)| List::from([left.clone(), right.clone()])))
            }),
            leaf!([STRING, STRING] -> [STRING], |left: Text, right: Text| {
                strings::of_chars(left.chars().zip(right.chars()).flat_map(<[char; 2]>::from))
            }),
        ]),
    word("unzip", "Undoes `zip`.").example("[[1 `a] [2 `b]] unzip", "[1, 2] [`a, `b]").variants(&[
        leaf!([COLL] -> [LIST, LIST], unzip),
        leaf!([STRING] -> [STRING, STRING], |text: Text| -> Flow<_> {
            let half = |start| strings::of_chars(text.chars().skip(start).step_by(2).take(text.char_count() / 2));
            Ok((half(0)?, half(1)?))
        }),
    ]),
    word("flatten", "Puts the items of each inner collection in its place.")
        .example("[1 [2 [3]]] flatten", "[1, 2, [3]]")
        .library()
        .variants(&[leaf!([COLL] -> [COLL], |collection: Value| unnest(&collection, 1))]),
    word("stomp", "As `flatten`, until no collection is left inside.")
        .example("[1 [2 [3]]] stomp", "[1, 2, 3]")
        .library()
        .variants(&[leaf!([COLL] -> [COLL], |collection: Value| unnest(&collection, usize::MAX))]),
];

#[inline(always)]
fn with_items(mut collection: Value, change: impl FnOnce(&mut List)) -> Value {
    if let Some(items) = collection.as_list_mut() {
        change(items);
    }
    collection
}

fn splice(text: &mut Value, range: std::ops::Range<usize>, new: &str) -> Result<(), Abort> {
    text.as_text_mut().map_or(Ok(()), |text| text.splice(range, new))
}

fn convert(kind: Kind, value: Value) -> Value {
    Value::collection(kind, as_collection(value).into_list().unwrap_or_default())
}

#[inline]
fn concat(first: Value, second: Value) -> Flow<Value> {
    Ok(match (first.is(COLL), second.is(COLL)) {
        (true, false) => with_items(first, |items| items.push(second)),
        (false, _) => with_items(second, |items| items.push_front(first)),
        (true, true) => {
            let kind = first.kind();
            let (first, second) = first.into_list().zip(second.into_list()).ok_or_else(misfit)?;
            Value::collection(kind, first.concat(second)?)
        }
    })
}

/// `extra` is 1 to include `to`.
fn ints(from: i64, to: i64, extra: u64) -> Result<List, Abort> {
    /// So many are made sooner than anyone could ask to stop.
    const QUICK: usize = 1 << 22;
    let count = usize::try_from(from.abs_diff(to).saturating_add(extra)).unwrap_or(usize::MAX);
    let step = if from <= to { 1 } else { -1 };
    let items = (0..count).map(|index| Value::int(from + index as i64 * step));
    if count <= QUICK { List::from_exact(items) } else { collect(items) }
}

fn chars(from: char, to: char) -> Result<List, Abort> {
    if from <= to { collect(from..=to) } else { collect((to..=from).rev()) }
}

fn unzip(pairs: List) -> Flow<(List, List)> {
    if let Some(wrong) = pairs.iter().find(|pair| as_pair(pair).is_none()) {
        return Err(spoiled(not_a_pair(wrong), List::new()).giving(Value::list(List::new()).with_bad(true)));
    }
    budget::reserve::<[Value; 2]>(pairs.len())?;
    let side = |side: usize| {
        collect(pairs.iter().filter_map(|pair| Some(as_pair(pair)?[side].clone().tainted(pair.taint()))))
    };
    Ok((side(0)?, side(1)?))
}

pub fn as_pair(value: &Value) -> Option<&[Value; 2]> {
    value.as_list().filter(|items| items.len() == 2)?[..].try_into().ok()
}

pub fn not_a_pair(value: &Value) -> String {
    let length = value.as_list().map_or(String::new(), |items| format!(" of length {}", items.len()));
    format!("expected pairs, found {}{length}", type_name(value.kind()))
}

/// Opens the collections inside, down to so many levels. What comes out of a bad one is bad.
fn unnest(collection: &Value, levels: usize) -> Result<Value, Abort> {
    let (mut walk, mut items) = (Walk::new(collection), List::new());
    // For each collection that is open, what its items get from it or from those around it.
    let mut open = Vec::new();
    let inherited = |open: &[Taint]| open.last().copied().unwrap_or_default();
    while let Some(event) = walk.step()? {
        match event {
            Event::Open(inner) if inner.is(COLL) && open.len() <= levels => {
                open.push(inner.taint().or(inherited(&open)))
            }
            Event::Close(_) => drop(open.pop()),
            Event::Open(item) => {
                walk.skip();
                items.push(item.clone().tainted(inherited(&open)));
            }
            Event::Item(item) => items.push(item.clone().tainted(inherited(&open))),
            Event::Between(_) => {}
        }
    }
    Ok(Value::collection(collection.kind(), items))
}
