//! Leaves that compiled code calls on values where they are, with no stack in between.
//!
//! Such a function either does all that its variant does, or declines and changes nothing; the variant's own code then
//! runs. It must decline arguments of kinds that the variant does not take. Spare parameters get `nil`.

use crate::engine::Stop;
use crate::value::{FromValue, Value};

/// Writes its result over the scalar that it is given first.
pub type Reader = extern "C" fn(&mut Value, &Value, &Value, &Value) -> bool;
/// Changes its first argument into its result.
pub type Updater = extern "C" fn(&mut Value, &Value, &Value) -> bool;

#[derive(Clone, Copy)]
pub enum Direct {
    /// The result takes the place of the arguments, none of which may be marked.
    Read(Reader),
    /// As `Read`, with two arguments. The third is the word, whose [site](crate::engine::state::origins) has been looked up.
    Find(Reader),
    /// The result goes above the arguments.
    Ask(Reader),
    /// No argument may be marked.
    Update(Updater),
}

/// `reading!(|map, key, _| map.as_map()?.get(key))`
macro_rules! reading {
    (@function $declines_marks:expr, $function:expr) => {{
        use $crate::value::Value;
        extern "C" fn read(result: &mut Value, first: &Value, second: &Value, third: &Value) -> bool {
            #[inline(always)]
            fn typed<R, F: Fn(&Value, &Value, &Value) -> Option<R>>(function: F) -> F {
                function
            }
            if $declines_marks && (first.is_marked() | second.is_marked() | third.is_marked()) {
                return false;
            }
            typed($function)(first, second, third).map(|found| result.overwrite_scalar(found.into())).is_some()
        }
        read
    }};
    ($function:expr) => {
        $crate::engine::Direct::Read($crate::engine::reading!(@function true, $function))
    };
}
pub(crate) use reading;

/// `asking!(ANY, Value::is_bad)`
macro_rules! asking {
    ($takes:expr, $test:expr) => {
        $crate::engine::Direct::Ask($crate::engine::reading!(@function false, |value, _, _| {
            let test: fn(&$crate::value::Value) -> bool = $test;
            value.is($takes).then(|| test(value))
        }))
    };
}
pub(crate) use asking;

/// `updating!(|map, key, _| map.as_map_mut().map(|map| map.remove(key)))`
macro_rules! updating {
    ($function:expr) => {{
        use $crate::value::Value;
        extern "C" fn update(subject: &mut Value, second: &Value, third: &Value) -> bool {
            let function: fn(&mut Value, &Value, &Value) -> Option<()> = $function;
            !(subject.is_marked() | second.is_marked() | third.is_marked())
                && function(subject, second, third).is_some()
        }
        $crate::engine::Direct::Update(update)
    }};
}
pub(crate) use updating;

/// As `leaf!`, for a function of one result and no other effect, which compiled code then calls directly.
macro_rules! direct {
    ([$($takes:expr),*] -> [$gives:expr], $function:expr) => {
        $crate::engine::leaf!([$($takes),*] -> [$gives], $function).directly($crate::engine::reading!(
            |first, second, third| {
                let arguments = [first, second, third];
                let fits = [$($takes),*].into_iter().zip(arguments).all(|(kinds, argument)| argument.is(kinds));
                fits.then(|| $crate::engine::DirectLeaf::call($function, arguments))?
            }
        ))
    };
}
pub(crate) use direct;

pub trait DirectLeaf<Parameters> {
    fn call(self, arguments: [&Value; 3]) -> Option<Value>;
}

/// What a direct leaf may return.
pub trait OneResult {
    fn into_value(self) -> Option<Value>;
}

impl<T: Into<Value>> OneResult for T {
    #[inline(always)]
    fn into_value(self) -> Option<Value> {
        Some(self.into())
    }
}

impl<T: Into<Value>, E: Into<Stop>> OneResult for Result<T, E> {
    #[inline(always)]
    fn into_value(self) -> Option<Value> {
        self.ok().map(T::into)
    }
}

macro_rules! adapter {
    ($($index:literal: $Type:ident),*) => {
        impl<F: FnOnce($($Type),*) -> R, R: OneResult, $($Type: FromValue),*> DirectLeaf<($($Type,)*)> for F {
            #[inline(always)]
            fn call(self, arguments: [&Value; 3]) -> Option<Value> {
                self($($Type::from_value(arguments[$index].clone())?),*).into_value()
            }
        }
    };
}

adapter!(0: A);
adapter!(0: A, 1: B);
adapter!(0: A, 1: B, 2: C);
