//! Matches a template against the stack.

use crate::engine::{Fault, Flow, Machine};
use crate::lang::shared::refusal::show;
use crate::value::budget::{self, Abort, Pace};
use crate::value::walk::{Event, Walk};
use crate::value::{Kinds, Value, Word};

/// The names of a template, in the order in which they are written.
pub fn names(template: &Value) -> Result<Vec<&Word>, Abort> {
    let (mut walk, mut names) = (Walk::new(template), Vec::new());
    while let Some(event) = walk.step()? {
        if let Event::Item(item) = event {
            budget::reserve::<Value>(names.len())?;
            names.extend(item.as_word());
        }
    }
    Ok(names)
}

/// What each item of the stack is matched against, the top last.
pub fn parts(template: &Value) -> &[Value] {
    match template.as_list() {
        Some(parts) if template.is(Kinds::LIST) => parts,
        _ => std::slice::from_ref(template),
    }
}

pub fn underflow(machine: &Machine) -> Fault {
    Fault::new(match machine.stack.depth() {
        0 => "the template needs an item, but the stack is empty".to_owned(),
        depth => format!("the template needs more items than the {depth} on the stack"),
    })
}

/// Pops what a template matches, and gives a value for each of its [`names`].
pub fn pop_matches(machine: &mut Machine, template: &Value) -> Flow<Vec<Value>> {
    let parts = parts(template);
    if machine.stack.depth() < parts.len() {
        return Err(underflow(machine).into());
    }
    let mut pending: Vec<_> = parts.iter().rev().zip(std::iter::from_fn(|| machine.stack.pop())).collect();
    let (mut values, mut pace) = (Vec::with_capacity(parts.len()), Pace::default());
    while let Some((part, value)) = pending.pop() {
        pace.tick()?;
        budget::reserve::<Value>(values.len())?;
        if part.is(Kinds::WORD) {
            values.push(value);
            continue;
        }
        let Some(parts) = part.as_list().filter(|_| part.is(Kinds::LIST)) else {
            let found = show(machine, part);
            return Err(
                Fault::new(format!("expected a name or a list in the template, but found {found}")).into()
            );
        };
        let rest = parts.last().filter(|last| takes_rest(last));
        let count = parts.len() - usize::from(rest.is_some());
        let fits = |length: usize| length == count || length > count && rest.is_some();
        if !value.is(Kinds::LIST) || !value.as_list().is_some_and(|items| fits(items.len())) {
            let (part, found) = (show(machine, part), show(machine, &value));
            let more = if rest.is_some() { " or more" } else { "" };
            let message = format!("the template {part} needs a list of {count}{more}, but found {found}");
            return Err(Fault::new(message).into());
        }
        let (mut items, under) = (value.into_list().unwrap_or_default(), pending.len());
        pending.extend(parts[..count].iter().zip(items[..count].iter().cloned()).rev());
        if let Some(rest) = rest {
            items.narrow(count..items.len());
            pending.insert(under, (rest, items.into()));
        }
    }
    Ok(values)
}

fn takes_rest(part: &Value) -> bool {
    part.as_word().is_some_and(|name| name.name().starts_with(char::is_uppercase))
}
