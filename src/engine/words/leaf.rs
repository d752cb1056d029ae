//! Lets a word be a plain function with typed parameters. The unpacking is written once, here.

use crate::engine::{Fault, Flow, Machine, Stack, Stop};
use crate::value::{FromValue, Taint, Value};

/// Declares a [`Variant`](crate::engine::Variant) that pops its arguments, calls a function and pushes what that returns:
/// nothing, a value, a tuple, or a `Result` of those.
///
/// - `leaf!([INT, INT] -> [INT], |a: i64, b: i64| a & b)`: the results are bad if an argument is.
/// - `leaf!(raw [ANY] -> [BOOL], |value: Value| value.is_bad())`: they are pushed as they are.
/// - `leaf!(machine [TEXT] -> [], |machine: &mut Machine, text: Text| …)`: the function also gets the machine.
macro_rules! leaf {
    ([$($takes:expr),*] -> [$($gives:expr),*], $function:expr) => {
        $crate::engine::leaf!(@variant Leaf, true, [$($takes),*], [$($gives),*], $function)
    };
    (raw [$($takes:expr),*] -> [$($gives:expr),*], $function:expr) => {
        $crate::engine::leaf!(@variant Leaf, false, [$($takes),*], [$($gives),*], $function)
    };
    (machine [$($takes:expr),*] -> [$($gives:expr),*], $function:expr) => {
        $crate::engine::leaf!(@variant MachineLeaf, true, [$($takes),*], [$($gives),*], $function)
    };
    (@variant $adapter:ident, $spreads_bad:expr, $takes:tt, $gives:tt, $function:expr) => {
        $crate::engine::Variant::leaf(&$takes, |machine| {
            $crate::engine::$adapter::call($function, machine, $spreads_bad)
        })
        .giving(&$gives)
    };
}
pub(crate) use leaf;

pub trait Leaf<Parameters> {
    fn call(self, machine: &mut Machine, spreads_bad: bool) -> Flow;
}

pub trait MachineLeaf<Parameters> {
    fn call(self, machine: &mut Machine, spreads_bad: bool) -> Flow;
}

/// What a leaf may return.
pub trait Results {
    fn push(self, stack: &mut Stack, taint: Taint) -> Flow;
}

/// For an argument that dispatch has ruled out, unless a signature is wrong.
#[cold]
pub fn misfit() -> Stop {
    Fault::new("the arguments are not those that the word takes").into()
}

macro_rules! adapters {
    ($($name:ident: $Type:ident),*) => {
        impl<F: FnOnce($($Type),*) -> R, R: Results, $($Type: FromValue),*> Leaf<($($Type,)*)> for F {
            #[inline(always)]
            fn call(self, machine: &mut Machine, spreads_bad: bool) -> Flow {
                MachineLeaf::call(|_: &mut Machine, $($name),*| self($($name),*), machine, spreads_bad)
            }
        }

        impl<F, R: Results, $($Type: FromValue),*> MachineLeaf<($($Type,)*)> for F
        where
            F: FnOnce(&mut Machine, $($Type),*) -> R,
        {
            #[inline(always)]
            fn call(self, machine: &mut Machine, spreads_bad: bool) -> Flow {
                let [$($name),*] = machine.stack.pop_array().ok_or_else(misfit)?;
                let is_bad = false $(| $name.is_bad())*;
                let taint = if is_bad { Taint::GOOD$(.or($name.taint()))* } else { Taint::GOOD };
                let results = self(machine, $($Type::from_value($name).ok_or_else(misfit)?),*);
                let spread = if spreads_bad { taint } else { Taint::GOOD };
                results.push(&mut machine.stack, spread).map_err(|stop| stop.given(taint))
            }
        }

        impl<$($Type: Into<Value>),*> Results for ($($Type,)*) {
            #[inline(always)]
            fn push(self, _stack: &mut Stack, _taint: Taint) -> Flow {
                let ($($name,)*) = self;
                $(_stack.push($name.into().tainted(_taint));)*
                Ok(())
            }
        }
    };
}

adapters!();
adapters!(a: A);
adapters!(a: A, b: B);
adapters!(a: A, b: B, c: C);
adapters!(a: A, b: B, c: C, d: D);

impl<T: Into<Value>> Results for T {
    #[inline(always)]
    fn push(self, stack: &mut Stack, taint: Taint) -> Flow {
        (self,).push(stack, taint)
    }
}

impl<R: Results, E: Into<Stop>> Results for Result<R, E> {
    #[inline(always)]
    fn push(self, stack: &mut Stack, taint: Taint) -> Flow {
        self.map_err(Into::into)?.push(stack, taint)
    }
}
