//! Words that rearrange the stack.

use crate::engine::{Builtin, Fast, Flow, Machine, Variant, misfit, word};
use crate::lang::listack::faults::spoiled;
use crate::lang::listack::types::{COLL, INT};
use crate::value::integer::to_count;
use crate::value::{Taint, Value};

macro_rules! shuffle {
    ($name:literal, $effect:literal, $doc:literal, $code:literal => $stack:literal) => {
        word($name, $doc).example($code, $stack).immediate().variants(&[Variant::shuffle($effect)])
    };
}

pub static WORDS: &[Builtin] = &[
    shuffle!("dup", "a-aa", "Copies the top item.", "1 dup" => "1 1"),
    shuffle!("dup2", "ab-abab", "Copies the top two items.", "1 2 dup2" => "1 2 1 2"),
    shuffle!("dupd", "ab-aab", "Copies the second item in its place.", "1 2 dupd" => "1 1 2").library(),
    shuffle!("drop", "a-", "Removes the top item.", "1 2 drop" => "1"),
    shuffle!("drop2", "ab-", "Removes the top two items.", "1 2 3 drop2" => "1"),
    shuffle!("swap", "ab-ba", "Exchanges the top two items.", "1 2 swap" => "2 1"),
    shuffle!("swapd", "abc-bac", "Exchanges the two items under the top.", "1 2 3 swapd" => "2 1 3")
        .library(),
    shuffle!("over", "ab-aba", "Copies the second item to the top.", "1 2 over" => "1 2 1"),
    shuffle!("over2", "abc-abcab", "Copies the third and second items to the top.", "1 2 3 over2" => "1 2 3 1 2"),
    shuffle!("nip", "ab-b", "Removes the second item.", "1 2 nip" => "2"),
    shuffle!("nip2", "abc-c", "Removes the two items under the top.", "1 2 3 nip2" => "3"),
    shuffle!("tuck", "ab-bab", "Copies the top item under the second.", "1 2 tuck" => "2 1 2"),
    shuffle!("pick", "abc-abca", "Copies the third item to the top.", "1 2 3 pick" => "1 2 3 1"),
    shuffle!("roll", "abc-bca", "Moves the third item to the top.", "1 2 3 roll" => "2 3 1"),
    word("depth", "Pushes the number of items on the stack.")
        .example("7 8 depth", "7 8 2")
        .immediate()
        .variants(&[Variant::leaf(&[], |machine| {
            machine.stack.push(machine.stack.depth().into());
            Ok(())
        })]),
    word("clear", "Empties the stack.").example("1 2 clear 3", "3").immediate().variants(&[Variant::leaf(
        &[],
        |machine| {
            machine.stack.discard(usize::MAX);
            Ok(())
        },
    )]),
    word("reverse_stack", "Turns the stack upside down.")
        .example("1 2 3 reverse_stack", "3 2 1")
        .immediate()
        .variants(&[Variant::leaf(&[], |machine| {
            machine.stack.items_mut().reverse();
            Ok(())
        })]),
    word("rotate_r", "Moves n items from the top of the stack to its bottom.")
        .example("1 2 3 4 1 rotate_r", "4 1 2 3")
        .immediate()
        .variants(&[Variant::leaf(&[INT], |machine| rotate(machine, <[_]>::rotate_right))]),
    word("rotate_l", "Moves n items from the bottom of the stack to its top.")
        .example("1 2 3 4 1 rotate_l", "2 3 4 1")
        .immediate()
        .variants(&[Variant::leaf(&[INT], |machine| rotate(machine, <[_]>::rotate_left))]),
    word("delist", "Pushes the items of a collection, and then their number.")
        .example("[7 8] delist", "7 8 2")
        .fast(Fast::Spread { counts: true })
        .variants(&[Variant::leaf(&[COLL], delist)]),
    word("enlist", "Gathers the top n items in a List.")
        .example("6 7 8 2 enlist", "6 [7, 8]")
        .fast(Fast::Enlist)
        .variants(&[Variant::leaf(&[INT], enlist)]),
    word("enlist_all", "Gathers the whole stack in a List.").example("7 8 enlist_all", "[7, 8]").variants(&[
        Variant::leaf(&[], |machine| {
            let list = pop_list(machine, usize::MAX)?;
            machine.stack.push(list);
            Ok(())
        }),
    ]),
];

fn rotate(machine: &mut Machine, rotate: fn(&mut [Value], usize)) -> Flow {
    let count = machine.stack.pop().and_then(|count| count.as_int()).ok_or_else(misfit)?;
    let items = machine.stack.items_mut();
    rotate(items, count.checked_rem_euclid(items.len() as i64).unwrap_or(0) as usize);
    Ok(())
}

fn delist(machine: &mut Machine) -> Flow {
    let collection = machine.stack.pop().ok_or_else(misfit)?;
    let (items, taint) = (collection.as_list().ok_or_else(misfit)?, collection.taint());
    machine.stack.extend(items.iter().map(|item| item.clone().tainted(taint)))?;
    machine.stack.push(Value::from(items.len()).tainted(taint));
    Ok(())
}

/// The List is bad if one of its items is.
#[inline]
fn pop_list(machine: &mut Machine, count: usize) -> Flow<Value> {
    let items = machine.stack.pop_list(count)?;
    let taint = Taint::of(items.iter());
    Ok(Value::list(items).tainted(taint))
}

fn enlist(machine: &mut Machine) -> Flow {
    let count = machine.stack.pop().ok_or_else(misfit)?;
    let (wanted, depth) = (count.as_int().ok_or_else(misfit)?, machine.stack.depth());
    let list = pop_list(machine, to_count(wanted).unwrap_or(0))?;
    if !(0..=depth as i64).contains(&wanted) {
        return Err(spoiled(format!("cannot gather {wanted} items from a stack of {depth}"), list)
            .given(count.taint()));
    }
    machine.stack.push(list.tainted(count.taint()));
    Ok(())
}
