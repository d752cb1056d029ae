//! Rust closures as words.

use std::cell::RefCell;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use super::convert::{Converter, Decode, Encode};
use crate::engine::{Closure, Fault, Flow, Machine, misfit};
use crate::value::{Kinds, Taint, Value};

/// A closure or function that can be [registered](crate::Interpreter::register) as a word.
///
/// It has up to six parameters, each [`FromStack`](crate::FromStack), the top of the stack last. It returns
/// nothing, one [`ToStack`](crate::ToStack) value, a tuple of up to six, or a `Result` of any of those. An `Err`,
/// or a panic, is an error of the program at the word's place.
///
/// ```
/// # use listack::*;
/// let mut listack = Interpreter::new(Language::Listack);
/// listack.register("hex", |digits: String| i64::from_str_radix(&digits, 16))?;
/// listack.register("halves", |number: i64| (number / 2, number - number / 2))?;
/// listack.run(r#""ff" hex halves"#)?;
/// assert_eq!(listack.show_stack()?, "127 128");
/// assert_eq!(listack.run(r#""xyz" hex"#).unwrap_err().message(), "`hex`: invalid digit found in string");
/// # Ok::<(), Error>(())
/// ```
pub trait Function<Parameters>: Callable<Parameters> {}

impl<F: Callable<P>, P> Function<P> for F {}

// These two cannot be named outside the crate.
pub trait Callable<Parameters>: 'static {
    #[doc(hidden)]
    fn takes(available: Kinds) -> Vec<Kinds>;

    #[doc(hidden)]
    fn apply(&mut self, arguments: &[Value], converter: &mut Converter) -> Flow<Vec<Value>>;
}

pub trait Returned {
    fn values(self, converter: &Converter) -> Flow<Vec<Value>>;
}

/// As with a built-in word, the results are bad if an argument is.
pub(super) fn into_closure<P>(function: impl Callable<P>, arity: usize) -> Closure {
    // The function cannot reach the interpreter, so it is never borrowed twice.
    let function = RefCell::new(function);
    Rc::new(move |machine: &mut Machine| {
        let mut converter = Converter::new(machine.language);
        let arguments = machine.stack.top_mut(arity).ok_or_else(misfit)?;
        let taint = Taint::of(&*arguments);
        // A panic must not unwind through compiled code.
        let call = AssertUnwindSafe(|| function.borrow_mut().apply(arguments, &mut converter));
        let results = panic::catch_unwind(call)
            .map_err(|_| Fault::new("the Rust function of this word panicked"))?
            .map_err(|stop| stop.given(taint))?;
        machine.stack.discard(arity);
        results.into_iter().for_each(|result| machine.stack.push(result.tainted(taint)));
        Ok(())
    })
}

macro_rules! arities {
    ($(($($name:ident: $Type:ident),*))*) => {$(
        impl<Func, R: Returned, $($Type: Decode),*> Callable<($($Type,)*)> for Func
        where
            Func: FnMut($($Type),*) -> R + 'static,
        {
            fn takes(_available: Kinds) -> Vec<Kinds> {
                vec![$($Type::kinds(_available)),*]
            }

            fn apply(&mut self, arguments: &[Value], converter: &mut Converter) -> Flow<Vec<Value>> {
                let [$($name),*] = arguments else { return Err(misfit()) };
                self($($Type::decode($name, converter)?),*).values(converter)
            }
        }

        impl<$($Type: Encode),*> Returned for ($($Type,)*) {
            fn values(self, _converter: &Converter) -> Flow<Vec<Value>> {
                let ($($name,)*) = self;
                Ok(vec![$($name.encode(_converter)?),*])
            }
        }
    )*};
}

arities! {
    ()
    (a: A)
    (a: A, b: B)
    (a: A, b: B, c: C)
    (a: A, b: B, c: C, d: D)
    (a: A, b: B, c: C, d: D, e: E)
    (a: A, b: B, c: C, d: D, e: E, f: F)
}

impl<T: Encode> Returned for T {
    fn values(self, converter: &Converter) -> Flow<Vec<Value>> {
        (self,).values(converter)
    }
}

impl<R: Returned, E: Display> Returned for Result<R, E> {
    fn values(self, converter: &Converter) -> Flow<Vec<Value>> {
        self.map_err(|error| Fault::new(error.to_string()))?.values(converter)
    }
}
