//! Maps. They keep the order in which their keys came, and compare keys with `==`.

use super::library_word as word;
use crate::engine::{Builtin, Direct, Fast, Flow, Stop, direct, leaf, misfit, reading, updating};
use crate::lang::listack::faults::failed;
use crate::lang::listack::types::{ANY, BOOL, COLL, LIST, MAP, SEQ};
use crate::lang::listack::words::big;
use crate::lang::listack::words::building::{as_pair, not_a_pair};
use crate::lang::listack::words::loops::PAIRS;
use crate::lang::listack::words::parts::collect;
use crate::value::budget::{self, Abort};
use crate::value::walk::{Event, Walk};
use crate::value::{Form, Kind, List, Map, Value};

pub static WORDS: &[Builtin] = &[
    word(">map", "A Map of `[key value]` pairs. Of equal keys the last has its way.")
        .example("[[\"a\" 1]] >map", ">map([[\"a\", 1]])")
        .variants(&[direct!([COLL] -> [MAP], read_back)]),
    word("at", "The value of a key; `none`, and no error, if the Map does not have it.")
        .example("[[\"a\" 1]] >map at \"a\"", "1")
        .fast(Fast::Get)
        .variants(&[leaf!([MAP, ANY] -> [ANY], at).directly(Direct::Find(
            reading!(@function true, |map, key, word| {
                let map = map.as_map()?;
                map.get(key).or_else(|| Some(word.as_word()?.taint_site().get()?.missing_key(map, key)))
            }),
        ))]),
    word("has?", "Whether a Map has a key.")
        .example("[[1 2]] >map has? 1.0", "false")
        .variants(&[direct!([MAP, ANY] -> [BOOL], |map: Map, key: Value| map.slot_of(&key).is_some())]),
    word("put", "Takes a Map, a key and a value, and gives the Map with that entry.")
        .example("[] >map put \"a\" 1", ">map([[\"a\", 1]])")
        .fast(Fast::Put)
        .updating()
        .variants(&[leaf!([MAP, ANY, ANY] -> [MAP], |mut map: Map, key: Value, value: Value| {
            map.put(&key, value).map(|()| map)
        })
        .directly(updating!(|map, key, value| map.as_map_mut()?.put(key, value.clone()).ok()))]),
    word("remove", "A Map without a key, which it need not have.")
        .example("[[1 2] [3 4]] >map remove 1", ">map([[3, 4]])")
        .updating()
        .variants(&[leaf!([MAP, ANY] -> [MAP], |mut map: Map, key: Value| {
            map.remove(&key);
            map
        })
        .directly(updating!(|map, key, _| map.as_map_mut().map(|map| map.remove(key))))]),
    word("keys", "The keys of a Map.")
        .example("[[1 2] [3 4]] >map keys", "[1, 3]")
        .variants(&[leaf!([MAP] -> [LIST], |map: Map| collect(map.iter().map(|(key, _)| key.clone())))]),
    word("values", "The values of a Map.")
        .example("[[1 2] [3 4]] >map values", "[2, 4]")
        .variants(&[leaf!([MAP] -> [LIST], |map: Map| collect(map.iter().map(|(_, value)| value.clone())))]),
    word("pairs", "The `[key value]` pairs of a Map.")
        .example("[[1 2] [3 4]] >map pairs", "[[1, 2], [3, 4]]")
        .variants(&[PAIRS]),
];

fn at(map: Value, key: Value) -> Flow<Value> {
    match map.as_map().ok_or_else(misfit)?.get(&key) {
        Some(value) => Ok(value),
        None if map.is_bad() || key.is_bad() => Ok(Value::NONE),
        None => Err(Stop::finishing(move |machine| {
            let site = machine.origins.site_of(machine.site.as_ref().ok_or_else(misfit)?);
            machine.stack.push(site.missing_key(map.as_map().ok_or_else(misfit)?, &key));
            Ok(())
        })),
    }
}

fn of_pairs(pairs: &[Value]) -> Flow<Map> {
    let mut map = Map::new();
    for pair in pairs {
        budget::poll()?;
        let [key, value] = as_pair(pair).ok_or_else(|| failed(not_a_pair(pair)))?;
        map.put(key, value.clone().tainted(pair.taint()))?;
    }
    Ok(map)
}

/// What `>map([…])` or `>big("…")` makes. That is how those print, and inside a List it is a Seq that never runs.
fn written_value(kind: Kind, items: &[Value]) -> Flow<Option<Value>> {
    let [argument, word] = items else { return Ok(None) };
    let name = word.as_word().filter(|_| kind == Kind::Seq && word.form() == Form::Postfix);
    Ok(match (name.map(|word| word.name()), argument.as_list(), argument.as_text()) {
        (Some(">map"), Some(pairs), _) if argument.is(LIST) => Some(of_pairs(pairs)?.into()),
        (Some(">big"), _, Some(digits)) => big::parse(digits)?,
        _ => None,
    })
}

/// Makes a Map of some pairs, and first one of each Map that is written among them.
fn read_back(pairs: Value) -> Flow<Map> {
    if !has_seq(&pairs)? {
        return of_pairs(pairs.as_list().map_or(&[], |pairs| pairs));
    }
    let (mut walk, mut outer, mut items) = (Walk::new(&pairs), Vec::new(), List::new());
    while let Some(event) = walk.step()? {
        match event {
            Event::Open(inner) if may_be_written(inner, outer.len()) => {
                outer.push(std::mem::take(&mut items))
            }
            Event::Open(item) => {
                walk.skip();
                items.push(item.clone());
            }
            Event::Item(item) => items.push(item.clone()),
            Event::Between(_) => {}
            Event::Close(_) if outer.len() == 1 => break,
            Event::Close(inner) => {
                let written = if inner.is_marked() { None } else { written_value(inner.kind(), &items)? };
                let rebuilt = written.unwrap_or_else(|| inner.with_items(items));
                items = outer.pop().unwrap_or_default();
                items.push(rebuilt);
            }
        }
    }
    of_pairs(&items)
}

/// Whether to look for written values in a collection at this depth. One that a program has built is searched only
/// if it is small and near the top, so that a Map is made in a time that does not depend on what its values hold.
fn may_be_written(collection: &Value, depth: usize) -> bool {
    const DEEPEST_BUILT: usize = 3;
    const LONGEST_BUILT: usize = 16;
    let is_near = |items: &List| depth <= DEEPEST_BUILT && items.len() <= LONGEST_BUILT;
    let is_searched = collection.as_list().is_some_and(|items| items.has_written_seq() || is_near(items));
    depth == 0 || collection.is(SEQ) || collection.is(LIST) && is_searched
}

/// Whether there is a Seq among the Lists that [`may_be_written`].
fn has_seq(collection: &Value) -> Result<bool, Abort> {
    let (mut walk, mut depth) = (Walk::new(collection), 0);
    while let Some(event) = walk.step()? {
        match event {
            Event::Open(inner) if inner.is(SEQ) && depth > 0 => return Ok(true),
            Event::Open(inner) if may_be_written(inner, depth) => depth += 1,
            Event::Open(_) => walk.skip(),
            Event::Close(_) => depth -= 1,
            _ => {}
        }
    }
    Ok(false)
}
