//! Words that open and close scopes, and save and restore the stack.

use crate::engine::{Builtin, Fast, Fault, Flow, Machine, Variant, misfit, word};
use crate::lang::listack::types::{BOOL, NUM};
use crate::value::{Value, budget};

pub static WORDS: &[Builtin] = &[
    word("|>", "Opens a scope, with a new stack and new letters; the top n items become `a`, `b`, …, and move along unless n is negative.")
        .example("1 2 3 -2 |> b a <|", "1 3 2")
        .immediate()
        .fast(Fast::Enclose)
        .variants(&[Variant::scoped(&[NUM], open_with_count), Variant::scoped(&[BOOL], open_with_all)]),
    word("<|", "Closes a scope, and moves its items to the stack under it.")
        .example("7 @>a 0 |> 1 @>a a <| a", "1 7")
        .immediate()
        .fast(Fast::Disclose)
        .variants(&[Variant::scoped(&[], |machine| machine.disclose().ok_or_else(|| Fault::new("no scope is open").into()))]),
    word("_save_stack", "Starts a new, empty stack above the current one.")
        .example("1 2 _save_stack depth _merge_stack", "1 2 0")
        .immediate()
        .variants(&[Variant::scoped(&[], |machine| save(machine, 0))]),
    word("_copy_stack", "Starts a new stack that is a copy of the current one.")
        .example("1 2 _copy_stack .+ _merge_stack", "1 2 3")
        .immediate()
        .variants(&[Variant::scoped(&[], |machine| {
            let count = copy_all(machine)?;
            save(machine, count)
        })]),
    word("_restore_stack", "Drops the current stack, and goes back to the one under it.")
        .example("1 _save_stack 2 _restore_stack", "1")
        .immediate()
        .variants(&[Variant::scoped(&[], |machine| {
            machine.stack.discard(usize::MAX);
            merge(machine)
        })]),
    word("_merge_stack", "Moves the items of the current stack to the one under it, and goes back to that.")
        .example("1 _save_stack 2 _merge_stack", "1 2")
        .immediate()
        .variants(&[Variant::scoped(&[], merge)]),
];

fn save(machine: &mut Machine, carried: usize) -> Flow {
    machine.stack.hide_all_but(carried);
    Ok(())
}

fn merge(machine: &mut Machine) -> Flow {
    machine.stack.reveal();
    Ok(())
}

/// Pushes a copy of every item, and gives their number.
fn copy_all(machine: &mut Machine) -> Flow<usize> {
    let (bottom, count) = (machine.stack.bottom(), machine.stack.depth());
    budget::reserve::<Value>(count)?;
    (bottom..bottom + count).for_each(|index| machine.stack.push(machine.stack.all()[index].clone()));
    Ok(count)
}

fn open_with_count(machine: &mut Machine) -> Flow {
    let count = machine.stack.pop().ok_or_else(misfit)?;
    let count = count.as_int().or(count.to_float().map(|count| count as i64)).unwrap_or(0);
    let (wanted, depth) = (count.unsigned_abs(), machine.stack.depth() as u64);
    machine.enclose(wanted.min(depth) as usize, count > 0);
    if wanted <= depth {
        Ok(())
    } else {
        Err(Fault::new(format!("wanted {wanted} items, found {depth}")).into())
    }
}

fn open_with_all(machine: &mut Machine) -> Flow {
    let copies = machine.stack.pop().and_then(|copies| copies.as_bool()).ok_or_else(misfit)?;
    let count = if copies { copy_all(machine)? } else { machine.stack.depth() };
    machine.enclose(count, true);
    Ok(())
}
