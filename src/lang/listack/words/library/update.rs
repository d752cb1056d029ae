//! `update` reads an item, runs an action on it, and stores the result with `put` or `>nth`.
//!
//! Meanwhile the collection, the key and the height of the stack are set aside. A jump out of the action forgets them.

use super::library_word as word;
use crate::engine::{Aside, Builtin, Fault, Flow, Frame, Judge, Machine, Shuffle, Test, Variant, misfit};
use crate::lang::listack::expand::{call_builtin, evaluate};
use crate::lang::listack::types::{ANY, BOOL, COLL, EXECUTABLE, INT, MAP};
use crate::lang::listack::words::conditionals::{GOOD_BOOL, PUT};
use crate::lang::listack::words::items::{outside, position};
use crate::value::{List, Value, Word};

pub const UPDATE: Builtin = word(
    "update",
    "Takes a Map or a List, a key and an action, and replaces the item with what the action makes of it.",
)
.example("[] >map update \"k\" {or_else 0 + 1} [1 2] update -1 {* 5}", ">map([[\"k\", 1]]) [1, 10]")
.variants(&[
    Variant::expand(&[MAP, ANY, EXECUTABLE], &[2], expand_on_map),
    Variant::expand(&[COLL, INT, EXECUTABLE], &[2], expand_on_list),
]);

fn expand_on_map(machine: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    static OPEN: Variant = Variant::leaf(&[MAP, ANY], open_map).giving(&[ANY, INT, ANY, MAP]);
    [vec![Frame::Run(&OPEN, site.clone())], change_and_store(machine, site, &code[0], "put")].concat()
}

fn expand_on_list(machine: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    static OPEN: Variant = Variant::leaf(&[COLL, INT], open_list).giving(&[ANY, INT, INT, COLL, BOOL]);
    static IS_OPEN: Judge = GOOD_BOOL;
    let (change, keep_none) = (change_and_store(machine, site, &code[0], ">nth"), Shuffle::parse("abcd-a"));
    vec![
        Frame::Run(&OPEN, site.clone()),
        Frame::branch(Test::Judge(&IS_OPEN), site, change, vec![Frame::Shuffle(keep_none)]),
    ]
}

/// On the stack are the item, the height that the stack has with the item on top, the key and the collection.
fn change_and_store(machine: &mut Machine, site: &Word, action: &Value, store: &str) -> Vec<Frame> {
    static REQUIRE_RESULT: Variant = Variant::leaf(&[INT], require_result).giving(&[]);
    let recall = |depth| Frame::Aside(Aside::Recall(depth));
    vec![
        PUT,
        PUT,
        PUT,
        evaluate(action),
        recall(0),
        Frame::Run(&REQUIRE_RESULT, site.clone()),
        recall(2),
        recall(1),
        Frame::Aside(Aside::Forget(3)),
        Frame::Shuffle(Shuffle::parse("abc-bca")),
        call_builtin(machine, store, site),
    ]
}

fn push_opened(machine: &mut Machine, item: Value, key: Value, collection: Value) {
    machine.stack.push(item.tainted(collection.is_bad() || key.is_bad()));
    let height = machine.stack.height().into();
    [height, key, collection].into_iter().for_each(|value| machine.stack.push(value));
}

/// Here and in a List, the item moves out of a collection that nothing else holds, so that it too can change in place.
fn open_map(machine: &mut Machine) -> Flow {
    let [mut collection, key] = machine.stack.pop_array().ok_or_else(misfit)?;
    let is_shared = collection.is_shared();
    let map = collection.as_map_mut().ok_or_else(misfit)?;
    let item = map.get(&key).cloned().unwrap_or(Value::NONE);
    if !is_shared && !item.kind().is_scalar() {
        map.update(key.clone(), |old| *old = Value::NIL)?;
    }
    push_opened(machine, item, key, collection);
    Ok(())
}

fn open_list(machine: &mut Machine) -> Flow {
    let [mut collection, index] = machine.stack.pop_array().ok_or_else(misfit)?;
    let (kind, number) = (collection.kind(), index.as_int().ok_or_else(misfit)?);
    let items = collection.as_list_mut().ok_or_else(misfit)?;
    let Ok(position) = position(number, items.len(), items.len()) else {
        let fault = Fault::none(outside(number, kind, items.len()));
        return Err(fault.giving(0i64).giving(index).giving(collection).giving(false).into());
    };
    let item = borrow_item(items, position);
    push_opened(machine, item, Value::from(position).tainted(index.is_bad()), collection);
    machine.stack.push(true.into());
    Ok(())
}

fn borrow_item(items: &mut List, position: usize) -> Value {
    if items.is_unshared() { items.items_mut()[position].take() } else { items[position].clone() }
}

/// Without this, an action that fails and drops its argument would have an unrelated item stored.
fn require_result(machine: &mut Machine) -> Flow {
    let height = machine.stack.pop().and_then(|height| height.as_int()).ok_or_else(misfit)?;
    if machine.stack.height() + 1 == height as usize {
        return Err(Fault::none(
            "the action left no result; a missing key gives it `none`, so try `or_else`",
        )
        .into());
    }
    Ok(())
}
