//! `update` reads an item, runs an action on it, and stores the result with `put` or `>nth`.
//!
//! Meanwhile the collection, the key and the height of the stack are set aside. A jump out of the action forgets them.

use super::library_word as word;
use crate::engine::{
    Aside, Builtin, Fault, Flow, Frame, Machine, Shuffle, Test, TruthTest, Variant, leaf, misfit,
};
use crate::lang::listack::expand::{call_builtin, evaluate};
use crate::lang::listack::types::{ANY, BOOL, COLL, EXECUTABLE, INT, MAP, NULL};
use crate::lang::listack::words::conditionals::{GOOD_BOOL, PUT, RESTORE};
use crate::lang::listack::words::items::{outside, position};
use crate::value::{Flaw, List, Taint, Value, Word};

pub const UPDATE: Builtin = word(
    "update",
    "Takes a Map or a List, a key and an action, and replaces the item with what the action makes of it.",
)
.example("[] >map update \"k\" {or_else 0 + 1} [1 2] update -1 {* 5}", ">map([[\"k\", 1]]) [1, 10]")
.updating()
.variants(&[
    Variant::expand(&[MAP, ANY, EXECUTABLE], &[2], expand_on_map),
    Variant::expand(&[COLL, INT, EXECUTABLE], &[2], expand_on_list),
]);

fn expand_on_map(machine: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    static OPEN: Variant = Variant::leaf(&[MAP, ANY, NULL], open_map).giving(&[ANY, MAP]);
    let none = Frame::Push(machine.origins.none(site, Flaw::MissingKey));
    // A key that goes aside as it is stays a constant for the compiler, which can then store to a record's field.
    let open = vec![Frame::DUP, PUT, none, Frame::Run(&OPEN, site.clone())];
    [open, change_and_store(machine, site, &code[0], "put")].concat()
}

fn expand_on_list(machine: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    static OPEN: Variant = Variant::leaf(&[COLL, INT], open_list).giving(&[ANY, COLL, INT, BOOL]);
    static IS_OPEN: TruthTest = GOOD_BOOL;
    let change = [vec![PUT], change_and_store(machine, site, &code[0], ">nth")].concat();
    let keep_none = Shuffle::parse("abc-a");
    vec![
        Frame::Run(&OPEN, site.clone()),
        Frame::branch(Test::Truth(&IS_OPEN), site, change, vec![Frame::Shuffle(keep_none)]),
    ]
}

/// On the stack are the item and the collection, and the key is aside.
fn change_and_store(machine: &mut Machine, site: &Word, action: &Value, store: &str) -> Vec<Frame> {
    // Without this, an action that fails and drops its argument would have an unrelated item stored.
    static NO_RESULT: Variant = leaf!([] -> [NULL], || {
        Err::<(), _>(Fault::none("the action left no result; a missing key gives it `none`, so try `or_else`"))
    });
    vec![
        PUT,
        Frame::Aside(Aside::MarkItem),
        evaluate(action),
        Frame::branch(Test::AtMark, site, vec![Frame::Run(&NO_RESULT, site.clone())], Vec::new()),
        Frame::Aside(Aside::Forget(Aside::MARK)),
        PUT,
        Frame::Aside(Aside::Recall(1)),
        Frame::Aside(Aside::Recall(2)),
        RESTORE,
        Frame::Aside(Aside::Forget(2)),
        call_builtin(machine, store, site),
    ]
}

fn push_opened(machine: &mut Machine, item: Value, key: &Value, collection: Value) {
    machine.stack.push(item.tainted(Taint::of([&collection, key])));
    machine.stack.push(collection);
}

/// Here and in a List, the item moves out of a collection that nothing else holds, so that it too can change in place.
fn open_map(machine: &mut Machine) -> Flow {
    let [mut collection, key, none] = machine.stack.pop_array().ok_or_else(misfit)?;
    let is_good = !collection.is_bad() && !key.is_bad();
    let map = collection.as_map_mut().ok_or_else(misfit)?;
    let item = map.slot_of(&key).and_then(|slot| match map.unshared_values() {
        Some(values) => Some(values[slot].take()),
        None => map.value_at(slot),
    });
    let missing = || Some(machine.origins.site(none.taint()).filter(|_| is_good)?.missing_key(map, &key));
    let item = item.or_else(missing).unwrap_or(Value::NONE);
    push_opened(machine, item, &key, collection);
    Ok(())
}

fn open_list(machine: &mut Machine) -> Flow {
    let [mut collection, index] = machine.stack.pop_array().ok_or_else(misfit)?;
    let (kind, number) = (collection.kind(), index.as_int().ok_or_else(misfit)?);
    let items = collection.as_list_mut().ok_or_else(misfit)?;
    let Ok(position) = position(number, items.len(), items.len()) else {
        let fault = Fault::none(outside(number, kind, items.len())).given(Taint::of([&collection, &index]));
        return Err(fault.giving(collection).giving(index).giving(false).into());
    };
    let item = borrow_item(items, position);
    push_opened(machine, item, &index, collection);
    machine.stack.push(Value::from(position).tainted(index.taint()));
    machine.stack.push(true.into());
    Ok(())
}

fn borrow_item(items: &mut List, position: usize) -> Value {
    if items.is_unshared() {
        items.items_mut()[position].take()
    } else {
        items.item(position).unwrap_or_default()
    }
}
