//! The functions that native code calls. Each takes and gives whole words.
//!
//! # Safety
//! Native code passes its own machine, addresses of valid values, and parts of the unit that it was made from.

use std::ptr::{self, NonNull};

use crate::engine::code::bytecode::{Computed, LeafCode, Op};
use crate::engine::code::inline_cache::FieldCache;
use crate::engine::vm::{self, Encoded};
use crate::engine::{Binder, Machine, Primitive, Variable, Variables};
use crate::value::{List, Value};

/// Gives a [`vm::Outcome`].
pub unsafe extern "C" fn perform(machine: &mut Machine, origin: *mut Value, op: &Op) -> usize {
    // SAFETY: see above.
    unsafe { vm::perform(machine, origin, op) as usize }
}

pub extern "C" fn release(value: &mut Value) -> usize {
    drop(value.take());
    0
}

/// Gives an empty List with room for so many items.
pub extern "C" fn new_list(capacity: usize) -> List {
    List::with_room(capacity)
}

/// Adds an item to a collection, or a Char to a String. Like the next three, it gives 1 if it has done its work.
pub unsafe extern "C" fn append(subject: *mut Value, item: *const Value) -> usize {
    // SAFETY: see above. They may be one place, so the item is copied first.
    let (item, subject) = unsafe { ((*item).clone(), &mut *subject) };
    match subject.as_list_mut() {
        Some(list) => list.push(item),
        None => {
            subject.as_text_mut().zip(item.as_char()).into_iter().for_each(|(text, last)| text.push(last))
        }
    }
    1
}

pub unsafe extern "C" fn replace(subject: *mut Value, item: *const Value, index: usize) -> usize {
    // SAFETY: as for `append`.
    let (item, subject) = unsafe { ((*item).clone(), &mut *subject) };
    subject.as_list_mut().filter(|list| index < list.len()).map(|list| list.set(index, item)).is_some().into()
}

pub extern "C" fn shorten(subject: &mut Value) -> usize {
    subject.as_list_mut().map(List::pop).is_some().into()
}

pub unsafe extern "C" fn put_field(subject: *mut Value, item: *const Value, cache: &FieldCache) -> usize {
    // SAFETY: as for `append`.
    let (item, subject) = unsafe { ((*item).clone(), &mut *subject) };
    subject.as_map_mut().filter(|_| !item.is_marked()).and_then(|map| cache.put(map, item)).is_some().into()
}

pub unsafe extern "C" fn get_field(to: *mut Value, map: *const Value, cache: &FieldCache) -> usize {
    // SAFETY: see above. They may be one place, so the Map is done with first.
    unsafe {
        (*map).as_map().and_then(|map| cache.get(map)).map(|value| (*to).assign(value)).is_some().into()
    }
}

/// Gives the character's code, or -1.
pub extern "C" fn character_at(text: &Value, index: usize) -> isize {
    text.as_text().and_then(|text| text.char_at(index)).map_or(-1, |character| character as isize)
}

/// Gives 1 if the variable is ready for its value.
pub unsafe extern "C" fn prepare(
    variables: &mut Variables,
    variable: NonNull<Variable>,
    binder: Binder,
) -> usize {
    // SAFETY: see above.
    unsafe { variables.prepare(variable, binder) }.is_some().into()
}

/// Gives 1 if native code may go on.
pub unsafe extern "C" fn leaf(
    machine: &mut Machine,
    code: *const (),
    top: *mut Value,
    expected: *mut Value,
) -> usize {
    // SAFETY: the address is that of a `Primitive`.
    machine.run_leaf(unsafe { std::mem::transmute::<*const (), Primitive>(code) }, top, expected).into()
}

pub extern "C" fn open_leaf(machine: &mut Machine, code: &LeafCode, top: *mut Value) -> *mut Value {
    machine.run_open_leaf(code, top)
}

/// Pops the code arguments and gives the callee's native code. If it has none yet, this does nothing and gives null.
pub extern "C" fn resolve(machine: &mut Machine, call: &Computed, top: *mut Value) -> *const u8 {
    machine.stack.top = top;
    let Some(code) = machine.callee_of(call).and_then(|routine| routine.native.get()) else {
        return ptr::null();
    };
    machine.drop_code_of(call);
    code.0.as_ptr()
}

/// A callee has gone back to the VM, so the VM will also have to return to this call.
pub extern "C" fn unwind(machine: &mut Machine, call: *const Encoded) -> usize {
    machine.code.registers.push_return(call);
    0
}
