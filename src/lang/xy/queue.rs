//! The words that move items between the stack and the queue.

use super::pattern;
use crate::engine::{Builtin, Fault, Flow, Frame, Machine, Variant, misfit, word};
use crate::lang::xy::frames::run;
use crate::lang::xy::types::{DATUM, VALUE};
use crate::value::Word;

pub static WORDS: &[Builtin] = &[
    word("/", "Puts the items of a list or function, or any other value, at the front of the queue.")
        .example("10 [2 3 +] / 30", "10 5 30")
        .variants(&[
            Variant::shuffle("a-a").taking(&[DATUM]).hidden(),
            pattern::RUN_CLOSURE,
            Variant::expand(&[VALUE], &[0], |_, _, code| vec![run(&code[0])]),
        ]),
    word("\\", "Pushes the next item of the queue without running it.")
        .example("1 2 \\+", "1 2 +")
        .variants(std::slice::from_ref(&MENTION)),
    word("->", "Replaces the queue with the items of a list.")
        .example("10 [2 3 +] -> 30", "10 5")
        .variants(&[Variant::control(&[VALUE], replace_queue)]),
    word("<-", "Replaces the stack with the items of a list.")
        .example("10 [2 3 +] <-", "2 3 +")
        .variants(&[Variant::control(&[VALUE], replace_stack)]),
    word("=>", "Moves the top of the stack to the end of the queue.")
        .example("1 2 3 => 4 5", "1 2 4 5 3")
        .variants(&[Variant::control(&[VALUE], cache)]),
    word("<=", "Moves the last item of the queue to the stack.")
        .example("1 2 3 <= 4 5", "1 2 3 5 4")
        .variants(&[Variant::control(&[], uncache)]),
];

static MENTION: Variant = Variant::control(&[], |machine| {
    let item = pattern::next_item(machine)?.ok_or_else(|| empty_queue("\\"))?;
    machine.stack.push(item);
    Ok(())
});

/// What a `\` turns into. It is a plain push wherever the item after it is known.
pub fn mention_ahead(machine: &mut Machine, site: &Word) -> Frame {
    match machine.queue.front_item().filter(|item| !pattern::is_piece(item)).cloned() {
        Some(item) => {
            machine.queue.pop_item();
            Frame::Push(item)
        }
        None => Frame::Run(&MENTION, site.clone()),
    }
}

fn empty_queue(name: &str) -> Fault {
    Fault::new(format!("`{name}` needs an item, but the queue is empty"))
}

fn replace_queue(machine: &mut Machine) -> Flow {
    let items = machine.stack.pop().ok_or_else(misfit)?;
    machine.queue.clear();
    pattern::abandon(machine);
    machine.queue.push(run(&items));
    Ok(())
}

fn replace_stack(machine: &mut Machine) -> Flow {
    let value = machine.stack.pop().ok_or_else(misfit)?;
    machine.stack.discard(usize::MAX);
    match value.as_list() {
        Some(items) => machine.stack.extend(items.iter().cloned())?,
        None => machine.stack.push(value),
    }
    Ok(())
}

fn cache(machine: &mut Machine) -> Flow {
    let item = machine.stack.pop().ok_or_else(misfit)?;
    machine.queue.push_last(Frame::Item(item));
    Ok(())
}

fn uncache(machine: &mut Machine) -> Flow {
    loop {
        let frame = machine.queue.pop_last().ok_or_else(|| empty_queue("<="))?;
        let last = frame.as_items().last().ok_or_else(misfit)?.clone();
        if pattern::is_piece(&last) {
            machine.queue.push_last(frame);
            pattern::settle_all(machine)?;
            continue;
        }
        if let Frame::Items { list, next, end } = frame {
            machine.queue.push_last(Frame::Items { list, next, end: end - 1 });
        }
        machine.stack.push(last);
        return Ok(());
    }
}
