//! Rust closures as words.

use std::cell::RefCell;
use std::fmt::Display;
use std::rc::Rc;

use super::convert::{Converter, Decode, Encode, Type};
use super::guard::guarded;
use super::kept::Shelf;
use super::registry::Variant;
use crate::engine::{Fault, Flow, FrontEnd, Machine, Stack, misfit};
use crate::value::{Taint, Value};

/// A closure or function that can be [registered](crate::Interpreter::register) as a word.
///
/// It has up to six parameters, each [`FromStack`](crate::FromStack), the top of the stack last. It returns
/// nothing, one [`ToStack`](crate::ToStack) value, a tuple for several, or a `Result` of any of those. An `Err`,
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
    fn signature(language: &dyn FrontEnd) -> (Vec<Type>, Vec<Type>);

    /// If it fails, the stack is as it was.
    #[doc(hidden)]
    fn apply(&mut self, converter: &mut Converter, stack: &mut Stack) -> Flow;
}

pub trait Returned {
    fn gives(language: &dyn FrontEnd) -> Vec<Type>;

    fn deliver(self, to: &mut Converter, sink: impl FnMut(Value)) -> Flow;
}

pub(super) fn variant_of<P, F: Callable<P>>(
    function: F,
    doc: &str,
    language: &dyn FrontEnd,
    shelf: Rc<Shelf>,
) -> Variant {
    let (takes, gives) = F::signature(language);
    // The function cannot reach the interpreter, so it is never borrowed twice.
    let function = RefCell::new(function);
    let closure = Rc::new(move |machine: &mut Machine| {
        let (mut converter, stack) = Converter::within_run(machine, &shelf);
        function.borrow_mut().apply(&mut converter, stack)
    });
    Variant { takes, gives, doc: doc.to_owned(), closure }
}

/// As with a built-in word, the results are bad if an argument is: `taint` is that of the first.
#[inline(always)]
fn replace_arguments<const N: usize, R: Returned>(
    converter: &mut Converter,
    stack: &mut Stack,
    taint: impl FnOnce(&[Value; N]) -> Taint,
    call: impl FnOnce(&[Value; N], &mut Converter) -> Flow<R>,
) -> Flow {
    let arguments = stack.pop_array().ok_or_else(misfit)?;
    let (taint, height) = (taint(&arguments), stack.height());
    let flow = guarded(|| {
        call(&arguments, converter)?.deliver(converter, |result| stack.push(result.tainted(taint)))
    });
    flow.unwrap_or_else(|| Err(Fault::new("the Rust function of this word panicked").into())).map_err(
        |stop| {
            stack.discard(stack.height() - height);
            arguments.into_iter().for_each(|argument| stack.push(argument));
            stop.given(taint)
        },
    )
}

#[inline(always)]
fn taint_for<T: Decode>(argument: &Value) -> Taint {
    if argument.is_bad() && !T::expects_bad(argument) { argument.taint() } else { Taint::GOOD }
}

macro_rules! arities {
    ($(($($name:ident: $Type:ident),*))*) => {$(
        impl<Func, R: Returned, $($Type: Decode),*> Callable<($($Type,)*)> for Func
        where
            Func: FnMut($($Type),*) -> R + 'static,
        {
            fn signature(language: &dyn FrontEnd) -> (Vec<Type>, Vec<Type>) {
                (vec![$($Type::takes(language)),*], R::gives(language))
            }

            #[inline]
            fn apply(&mut self, converter: &mut Converter, stack: &mut Stack) -> Flow {
                replace_arguments(
                    converter,
                    stack,
                    |[$($name),*]| Taint::GOOD$(.or(taint_for::<$Type>($name)))*,
                    |[$($name),*], _from| Ok(self($($Type::decode($name, _from)?),*)),
                )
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
    fn gives(language: &dyn FrontEnd) -> Vec<Type> {
        T::gives_each(language)
    }

    #[inline(always)]
    fn deliver(self, to: &mut Converter, sink: impl FnMut(Value)) -> Flow {
        self.encode_each(to, sink)
    }
}

impl<R: Returned, E: Display> Returned for Result<R, E> {
    fn gives(language: &dyn FrontEnd) -> Vec<Type> {
        R::gives(language)
    }

    #[inline(always)]
    fn deliver(self, to: &mut Converter, sink: impl FnMut(Value)) -> Flow {
        self.map_err(|error| Fault::new(error.to_string()))?.deliver(to, sink)
    }
}
