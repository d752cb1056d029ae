//! The embedding API's calls, conversions, callbacks, objects, errors and checker.

mod callbacks;
mod calls;
mod check;
mod errors;
mod objects;
mod released;
#[cfg(feature = "serde")]
mod serde;
mod small_stack;
mod values;

use listack::{Host, Interpreter, Language, Limits};

fn listack_within(limits: Limits, code: &str) -> Interpreter {
    let mut listack = Interpreter::with(Language::Listack, limits, Host::captured());
    listack.run(code).unwrap();
    listack
}

fn listack(code: &str) -> Interpreter {
    listack_within(Limits::default(), code)
}

/// Enough calls for native code.
const HOT: i64 = 12_000;
