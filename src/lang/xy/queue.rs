//! The words that move items between the stack and the queue.
//!
//! Between two items the queue holds nothing but items, some of which may be *pieces* of a pattern's code.
//! Whatever reads the queue does so through this file, which turns pieces back into the items they stand for.

use super::{DATUM, VALUE, pattern};
use crate::engine::{Builtin, Fault, Flow, Frame, Machine, Variant, misfit, word};
use crate::value::{List, Value, Word};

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

/// What `/` does with a value.
pub fn run(value: &Value) -> Frame {
    value.as_list().map_or_else(|| Frame::Item(value.clone()), |items| Frame::items(items.clone()))
}

/// Takes the front item.
pub fn next_item(machine: &mut Machine) -> Flow<Option<Value>> {
    pattern::settle_front(machine)?;
    Ok(machine.queue.pop_item().and_then(|frame| frame.as_items().first().cloned()))
}

/// Takes the items before the first that `is_end` accepts, and drops that. `None` if there is no such item.
pub fn items_before(machine: &mut Machine, mut is_end: impl FnMut(&Value) -> bool) -> Flow<Option<List>> {
    let mut taken = List::new();
    loop {
        pattern::settle_front(machine)?;
        let Some(frame) = machine.queue.pop() else { return Ok(None) };
        let items = frame.as_items();
        let stop = items.iter().position(|item| pattern::is_piece(item) || is_end(item));
        taken.extend(&items[..stop.unwrap_or(items.len())])?;
        let Some(stop) = stop else { continue };
        let is_done = !pattern::is_piece(&items[stop]);
        machine.queue.push(without_first(frame, stop + usize::from(is_done)));
        if is_done {
            return Ok(Some(taken));
        }
    }
}

/// A frame of at least `count` items, less those.
pub fn without_first(frame: Frame, count: usize) -> Frame {
    match frame {
        Frame::Items { list, next, end } => Frame::Items { list, next: next + count as u32, end },
        item if count == 0 => item,
        _ => Frame::items(List::new()),
    }
}

/// A copy of the whole queue.
pub fn all_items(machine: &mut Machine) -> Flow<List> {
    pattern::settle_all(machine)?;
    let mut items = List::new();
    machine.queue.iter().try_for_each(|frame| items.extend(frame.as_items()))?;
    Ok(items)
}

static MENTION: Variant = Variant::control(&[], |machine| {
    let item = next_item(machine)?.ok_or_else(|| empty_queue("\\"))?;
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
