//! Words that rearrange the stack.

use crate::engine::{Builtin, Flow, Machine, Variant, misfit, word};
use crate::lang::stacky::types::{INT, INTEGER};
use crate::lang::stacky::{errors, integer};
use crate::value::integer::to_count;
use crate::value::{Value, budget};

pub const WORDS: &[Builtin] = &[
    word("dup", "Copies the top item.").example("1 dup", "[ 1 1 <]").variants(&[Variant::shuffle("a-aa")]),
    word("drop", "Removes the top item.").example("1 2 drop", "[ 1 <]").variants(&[Variant::shuffle("a-")]),
    word("swap", "Exchanges the top two items.")
        .example("1 2 swap", "[ 2 1 <]")
        .variants(&[Variant::shuffle("ab-ba")]),
    word("over", "Copies the second item to the top.")
        .example("1 2 over", "[ 1 2 1 <]")
        .variants(&[Variant::shuffle("ab-aba")]),
    word("rot", "Moves the third item to the top.")
        .example("1 2 3 rot", "[ 2 3 1 <]")
        .variants(&[Variant::shuffle("abc-bca")]),
    word("lrot", "Moves the top item under the next two.")
        .example("1 2 3 lrot", "[ 3 1 2 <]")
        .variants(&[Variant::shuffle("abc-cab")]),
    word("clear", "Empties the stack.").example("1 2 clear 3", "[ 3 <]").variants(&[Variant::leaf(
        &[],
        |machine| {
            machine.stack.discard(usize::MAX);
            Ok(())
        },
    )]),
    word("depth", "The number of items on the stack.").example("7 8 depth", "[ 7 8 2 <]").variants(&[DEPTH]),
    word("ndrop", "Removes so many items.")
        .example("1 2 3 2 ndrop", "[ 1 <]")
        .variants(&[Variant::leaf(&[INTEGER], |machine| {
            pop_count(machine, "ndrop").map(|count| machine.stack.discard(count))
        })]),
    word("ndup", "Copies so many items.")
        .example("1 2 3 2 ndup", "[ 1 2 3 2 3 <]")
        .variants(&[Variant::leaf(&[INTEGER], |machine| copy(machine, "ndup", usize::MAX))]),
    word("nover", "Copies the item at this depth, counted from 1, to the top.")
        .example("7 8 9 3 nover", "[ 7 8 9 7 <]")
        .variants(&[Variant::leaf(&[INTEGER], |machine| copy(machine, "nover", 1))]),
    word("nrot", "Moves the deepest of so many items to the top.")
        .example("5 6 7 8 4 nrot", "[ 6 7 8 5 <]")
        .variants(&[Variant::leaf(&[INTEGER], |machine| {
            rearrange(machine, "nrot", |items| items.rotate_left(1))
        })]),
    word("nlrot", "Moves the top item to the bottom of so many.")
        .example("5 6 7 8 4 nlrot", "[ 8 5 6 7 <]")
        .variants(&[Variant::leaf(&[INTEGER], |machine| {
            rearrange(machine, "nlrot", |items| items.rotate_right(1))
        })]),
    word("nswap", "Reverses the order of so many items.")
        .example("5 6 7 8 4 nswap", "[ 8 7 6 5 <]")
        .variants(&[Variant::leaf(&[INTEGER], |machine| rearrange(machine, "nswap", <[Value]>::reverse))]),
];

pub const DEPTH: Variant = Variant::scoped(&[], |machine| {
    machine.stack.push(machine.stack.depth().into());
    Ok(())
})
.giving(&[INT]);

/// Pops a number of items that the stack has under it.
pub fn pop_count(machine: &mut Machine, word: &str) -> Flow<usize> {
    let top = machine.stack.pop().ok_or_else(|| errors::underflow(word))?;
    match integer::saturate(&top).and_then(to_count) {
        Some(count) if count <= machine.stack.depth() => Ok(count),
        Some(_) => Err(errors::underflow(word).into()),
        None => Err(errors::wrong_type(machine, word, errors::COUNT, &[top]).into()),
    }
}

/// Of the counted items, pushes copies of the deepest, but no more than `most`.
fn copy(machine: &mut Machine, word: &str, most: usize) -> Flow {
    let count = pop_count(machine, word)?;
    budget::reserve::<Value>(count.min(most))?;
    for _ in 0..count.min(most) {
        machine.stack.push(machine.stack.peek(count - 1).ok_or_else(misfit)?.clone());
    }
    Ok(())
}

fn rearrange(machine: &mut Machine, word: &str, change: fn(&mut [Value])) -> Flow {
    let count = pop_count(machine, word)?;
    machine.stack.top_mut(count).filter(|items| !items.is_empty()).into_iter().for_each(change);
    Ok(())
}
