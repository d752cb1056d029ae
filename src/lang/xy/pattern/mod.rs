//! `{ template code }`
//!
//! This file does what the language says: it matches the template, makes a copy of the code with the values in
//! it, and puts that on the queue. The step tier works so. The others [follow] a plan, which copies nothing.

mod ahead;
mod brace;
mod closure;
mod follow;
mod helpers;
mod names;
mod piece;
mod plan;
mod substitute;
mod template;
mod translate;

pub use ahead::{items_before, next_item};
pub use closure::{RUN_CLOSURE, reveal_stranded};
pub use follow::follow_plan;
pub use piece::{abandon, expand_piece, settle_all};
pub use plan::{Plans, is_piece};
pub use template::underflow;

use rustc_hash::FxHashMap;

use crate::engine::{Builtin, Fault, Flow, Frame, Machine, Variant, misfit, word};
use crate::value::{Form, List, Value};
use brace::closer;
use substitute::{Special, substitute};

pub static WORDS: &[Builtin] = &[word(
    "{",
    "`{ template code }` pops what the template matches, and runs the code with the names replaced.",
)
.example("1 [2 3 4] { [a [b C]] C a b + }", "[3 4] 3")
.variants(&[Variant::control(&[], apply)])];

fn apply(machine: &mut Machine) -> Flow {
    let brace = machine.site.clone().ok_or_else(misfit)?;
    if follow::spare_deep_stack(machine, &brace) {
        return Ok(());
    }
    let inside = items_before(machine, closer())?.ok_or_else(|| {
        Fault::new("this pattern is never closed: expected `}`, found the end of the queue")
    })?;
    let Some((template, code)) = inside.split_first() else { return Ok(()) };
    let values = template::pop_matches(machine, template)?;
    let names = template::names(template)?;
    let values: FxHashMap<_, _> = names.iter().map(|name| name.symbol().index()).zip(values).collect();

    let mut specials = [None, None, None];
    let code = substitute(code, |word| {
        if let Some(value) = values.get(&word.symbol().index()) {
            return closure::revealed(machine, value).map(Some);
        }
        let Some(special) = Special::named(word) else { return Ok(None) };
        let known = &mut specials[special as usize];
        if known.is_none() {
            *known = Some(Value::list(match special {
                Special::Stack => List::from_exact(machine.stack.items().iter().cloned())?,
                Special::Queue => ahead::all_items(machine)?,
                Special::Pattern => {
                    let mut whole = List::from([Value::word(brace.clone(), Form::Plain)]);
                    whole.extend(&inside)?;
                    whole.push(machine.reading.word("}", Form::Plain, None));
                    whole
                }
            }));
        }
        Ok(known.clone())
    })?;
    machine.queue.push(Frame::items(code));
    Ok(())
}
