//! A piece stands on the queue for a stretch of a pattern's code whose names have not been replaced.
//!
//! At the front it turns into frames, which fetch the values from where they were set aside. Those frames all run
//! before any item does. So a word that reads the queue meets only whole pieces, and can *settle* them: turn them
//! into the very items that it would have met had the code been copied.

use std::rc::Rc;

use super::closure::revealed;
use super::names::{PATTERN, STACK, depth, each};
use super::substitute::substitute;
use crate::engine::{Flow, Frame, Machine, Variant, misfit};
use crate::lang::xy::pattern::plan::{Piece, is_piece};
use crate::lang::xy::state::{State, is_of_prelude};
use crate::lang::xy::types::LIST;
use crate::value::{Kinds, List, Value};

/// `number` may have the mark or not.
fn find(machine: &Machine, number: &Value) -> Flow<Rc<Piece>> {
    machine.state::<State>().plans.parts.pieces.get(number.payload() as usize).cloned().ok_or_else(misfit)
}

pub fn expand_piece(machine: &mut Machine, item: &Value) -> Flow {
    let piece = find(machine, item)?;
    match &piece.combinator {
        Some(word) if !is_of_prelude(machine, word) => {
            let number = Frame::Push(item.clone().with_deferred(false));
            machine.queue.push_all([number, Frame::Run(&SETTLE, word.clone())]);
        }
        _ => machine.queue.push_all(piece.frames.iter().cloned()),
    }
    Ok(())
}

/// The text of a piece that is next to run, with the values in it.
fn fill(machine: &Machine, piece: &Piece, stack: Option<List>) -> Flow<List> {
    substitute(&piece.text, |word| {
        Ok(match piece.scope.name_of(word) {
            0 => None,
            STACK => stack.clone().map(Value::list),
            PATTERN => Some(piece.scope.pattern.clone().into()),
            name => {
                let value = machine.aside.peek(depth(name, piece.before).into()).ok_or_else(misfit)?;
                Some(revealed(machine, value)?)
            }
        })
    })
}

/// Gives the items for a piece that is next to run, and lets go of what only that needed.
fn settle(machine: &mut Machine, number: &Value) -> Flow<List> {
    let piece = find(machine, number)?;
    let stack = (piece.before & !piece.after & STACK != 0).then(|| take_saved_stack(machine)).transpose()?;
    let items = fill(machine, &piece, stack)?;
    let values = machine.aside.pop_list(each(piece.before).count())?;
    let needed = each(piece.before).zip(values.iter()).filter(|(name, _)| piece.after & name != 0);
    needed.for_each(|(_, value)| machine.aside.push(value.clone()));
    Ok(items)
}

/// Sees to it that the front of the queue is no piece.
pub fn settle_front(machine: &mut Machine) -> Flow {
    while let Some(piece) = machine.queue.front_item().filter(|item| is_piece(item)).cloned() {
        machine.queue.pop_item();
        let items = settle(machine, &piece)?;
        machine.queue.push(Frame::items(items));
    }
    Ok(())
}

pub fn settle_all(machine: &mut Machine) -> Flow {
    let mut unsettled = machine.queue.iter().flat_map(Frame::as_items).filter(|item| is_piece(item)).count();
    let mut settled = List::new();
    while unsettled > 0 {
        let frame = machine.queue.pop().ok_or_else(misfit)?;
        for item in frame.as_items() {
            if is_piece(item) {
                settled.extend(&settle(machine, item)?)?;
                unsettled -= 1;
            } else {
                settled.push(item.clone());
            }
        }
        machine.alarm.check()?;
    }
    machine.queue.push(Frame::items(settled));
    Ok(())
}

/// For when the queue is gone: lets go of all that its pieces needed.
pub fn abandon(machine: &mut Machine) {
    machine.aside.discard(usize::MAX);
    machine.stack.reset();
    machine.state_mut::<State>().plans.checkpoints.clear();
}

/// Takes a piece's number, and settles it onto the queue.
pub static SETTLE: Variant = Variant::control(&[Kinds::INT], |machine| {
    let number = machine.stack.pop().ok_or_else(misfit)?;
    let items = settle(machine, &number)?;
    machine.queue.push(Frame::items(items));
    Ok(())
});

/// Takes the number of a piece whose text ends in a list or function, and pushes that with the values in it.
pub static BUILD: Variant = Variant::scoped(&[Kinds::INT], |machine| {
    let number = machine.stack.pop().ok_or_else(misfit)?;
    let built = fill(machine, &*find(machine, &number)?, None)?.pop().ok_or_else(misfit)?;
    machine.stack.push(built);
    Ok(())
})
.giving(&[LIST.or(Kinds::BLOCK)]);

/// Stands for the value of an `_x` that only `<-` will get. It costs what is changed meanwhile, not the whole stack.
pub static SAVE_STACK: Variant = Variant::scoped(&[], |machine| {
    /// So many items are copied at once, since compiled code must stop to have any other copied.
    const LIKELY_TO_CHANGE: usize = 3;
    let checkpoint = machine.stack.checkpoint();
    machine.stack.reach(machine.stack.depth().min(LIKELY_TO_CHANGE));
    machine.state_mut::<State>().plans.checkpoints.push(checkpoint);
    Ok(())
});

/// `_x <-`
pub static RESTORE_STACK: Variant = Variant::scoped(&[], restore_stack);

fn restore_stack(machine: &mut Machine) -> Flow {
    let checkpoint = machine.state_mut::<State>().plans.checkpoints.pop().ok_or_else(misfit)?;
    machine.stack.roll_back(checkpoint);
    Ok(())
}

/// Ends the newest checkpoint, and gives the stack as it was then.
fn take_saved_stack(machine: &mut Machine) -> Flow<List> {
    let present = List::from_exact(machine.stack.items().iter().cloned())?;
    restore_stack(machine)?;
    let saved = machine.stack.pop_list(usize::MAX)?;
    machine.stack.extend(present.iter().cloned())?;
    Ok(saved)
}
