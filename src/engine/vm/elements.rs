//! Takes a value out of the containers that it is in, for the moment in which it is changed.

use super::Origin;
use crate::engine::code::bytecode::{Element, Place};
use crate::value::{Kind, Value};

/// What is left in its place. No program has such a value.
const HOLE: Value = Value::UNBOUND;

/// The position of an element that is there.
fn position(kind: Kind, container: &Value, key: &Value) -> Option<usize> {
    match Some(container).filter(|container| container.is_plain(kind) && !key.is_marked())?.as_list() {
        Some(list) => usize::try_from(key.as_int()?).ok().filter(|&index| index < list.len()),
        None => container.as_map()?.slot_of(key),
    }
}

/// The items of a List or the values of a Map, if it has them to itself.
fn own_elements(container: &Value) -> Option<&[Value]> {
    container.as_list().map_or_else(|| container.as_map()?.own_values(), |list| list.own_items())
}

fn elements_mut(container: &mut Value) -> Option<&mut [Value]> {
    if container.as_list().is_some() {
        return container.as_list_mut().filter(|list| list.is_unshared()).map(|list| list.items_mut());
    }
    container.as_map_mut()?.unshared_values()
}

/// # Safety
/// The places belong to a live unit, and `origin` is its origin there.
pub unsafe fn unhook(origin: Origin, item: Place, elements: &[Element]) {
    // SAFETY: the caller's promise.
    let at = |place| unsafe { origin.place(place) };
    // Each container must be held only by its place and by the next, and the last only by its place. If any were not
    // emptied, the one inside it could not be changed in place either.
    let (mut inner, mut positions) = (at(item), [0; Element::MOST_NESTED]);
    for (depth, element) in elements.iter().enumerate().take(Element::MOST_NESTED) {
        let (container, key) = (at(element.container), at(element.key));
        let Some(position) = position(element.kind, container.get(), key.get()) else { return };
        if !own_elements(container.get()).is_some_and(|all| all[position].is_same(inner.get())) {
            return;
        }
        (inner, positions[depth]) = (container, position);
        match container.get().holders() {
            1 => {
                for (element, &position) in elements[..=depth].iter().zip(&positions).rev() {
                    elements_mut(at(element.container).get_mut())
                        .into_iter()
                        .for_each(|all| all[position] = HOLE);
                }
                return;
            }
            2 => {}
            _ => return,
        }
    }
}

/// Undoes [`unhook`], whatever that did.
///
/// # Safety
/// As for that.
#[cold]
pub unsafe fn rehook(origin: Origin, item: Place, elements: &[Element]) {
    // SAFETY: the caller's promise.
    let at = |place| unsafe { origin.place(place) };
    let inners = std::iter::once(item).chain(elements.iter().map(|element| element.container));
    for (element, inner) in elements.iter().zip(inners) {
        let (mut container, inner) = (at(element.container), at(inner).copy());
        let position = position(element.kind, container.get(), at(element.key).get());
        let slot = position.and_then(|position| elements_mut(container.get_mut())?.get_mut(position));
        slot.filter(|slot| slot.is_plain(Kind::Unbound)).into_iter().for_each(|slot| *slot = inner.clone());
    }
}
