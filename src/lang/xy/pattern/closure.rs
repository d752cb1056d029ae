//! Saves building a list that mentions names, when it is only handed to a combinator of the prelude.
//!
//! In `{ k [k +] map }` the list would be new each time, and so never be compiled. `map` gets a *closure* instead:
//! the list's translated code, which is always the same, and the values that it needs. A combinator does nothing
//! with its code but hold it and run it. Wherever a program could come to see a closure, it is [`revealed`].

use std::rc::Rc;

use super::names::{PATTERN, depth, each};
use super::substitute::substitute;
use crate::engine::{Flow, Frame, Machine, Shuffle, Variant, misfit};
use crate::lang::xy::frames::run;
use crate::lang::xy::pattern::plan::{Lambda, is_piece};
use crate::lang::xy::state::State;
use crate::lang::xy::types::LIST;
use crate::value::{Kind, Kinds, List, Value, Word};

/// A kind that XY has no other use for. The items are the captured values, then the number of a [`Lambda`].
const CLOSURE: Kind = Kind::Seq;

/// How many of its last arguments a word of the prelude only runs.
pub fn code_arguments(word: &Word) -> usize {
    match word.name() {
        "dip" | "times" | "map" | "fold" | "filter" => 1,
        "ifte" => 3,
        _ => 0,
    }
}

fn find(state: &State, number: Option<&Value>) -> Flow<Rc<Lambda>> {
    number
        .and_then(|number| state.plans.parts.lambdas.get(number.payload() as usize))
        .cloned()
        .ok_or_else(misfit)
}

/// Takes a lambda's number, and pushes a closure.
pub static CAPTURE: Variant = Variant::scoped(&[Kinds::INT], |machine| {
    let number = machine.stack.pop().ok_or_else(misfit)?;
    let lambda = find(machine.state(), Some(&number))?;
    let mut items = List::with_capacity(lambda.captured.count_ones() as usize + 1)?;
    for name in each(lambda.captured) {
        items.push(machine.aside.peek(depth(name, lambda.live).into()).ok_or_else(misfit)?.clone());
    }
    items.push(number);
    machine.stack.push(Value::collection(CLOSURE, items));
    Ok(())
})
.giving(&[Kinds::of(CLOSURE)]);

/// What `/` does with a closure.
pub const RUN_CLOSURE: Variant = Variant::expand(&[Kinds::of(CLOSURE)], &[], |_, site, _| {
    vec![Frame::Run(&OPEN, site.clone()), Frame::Run(&RUN_CODE, site.clone())]
})
.hidden();

/// Sets a closure's values aside, and leaves its code.
static OPEN: Variant = Variant::scoped(&[Kinds::of(CLOSURE)], |machine| {
    let closure = machine.stack.pop().and_then(Value::into_list).ok_or_else(misfit)?;
    let code = find(machine.state(), closure.last())?.code.clone();
    closure[..closure.len() - 1].iter().for_each(|value| machine.aside.push(value.clone()));
    machine.stack.push(code.into());
    Ok(())
})
.giving(&[LIST]);

static RUN_CODE: Variant = Variant::expand(&[LIST], &[0], |_, _, code| vec![run(&code[0])]);

/// The list that a closure stands for; any other value as it is.
pub fn revealed(machine: &Machine, value: &Value) -> Flow<Value> {
    let Some(items) = value.as_list().filter(|_| value.kind() == CLOSURE) else { return Ok(value.clone()) };
    let lambda = find(machine.state(), items.last())?;
    let list = substitute(&lambda.text, |word| {
        Ok(match lambda.scope.name_of(word) {
            PATTERN => Some(lambda.scope.pattern.clone().into()),
            name => each(lambda.captured)
                .zip(items.iter())
                .find(|&(each, _)| each == name)
                .map(|(_, value)| value.clone()),
        })
    })?;
    Ok(list.into())
}

/// For a run that has stopped, perhaps while closures or the code of one were crossing the top of the stack.
pub fn reveal_stranded(machine: &mut Machine) {
    let is_code = |item: &Value| item.as_list().is_some_and(|items| items.iter().any(is_piece));
    if machine.state::<State>().plans.parts.lambdas.is_empty() {
        return;
    }
    let top: Vec<_> = std::iter::from_fn(|| machine.stack.pop()).take(Shuffle::MOST).collect();
    for item in top.iter().rev().filter(|item| !is_code(item)) {
        let item = revealed(machine, item).unwrap_or_else(|_| List::new().into());
        machine.stack.push(item);
    }
}
