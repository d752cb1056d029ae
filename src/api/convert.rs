//! Between Rust values and the values of a language: the traits, and what their implementations share.

use std::any::{Any, TypeId};
use std::rc::Rc;

use super::kept::Shelf;
use crate::engine::{Fault, Flow, FrontEnd, Machine, Origins, Stack, Stop, trace};
use crate::source::Diagnostic;
use crate::value::budget::{self, Abort};
use crate::value::{Foreign, Kind, Kinds, List, Map, Reading, Value};

/// A Rust value that can go on the stack: an integer, a float, a `bool`, a `char`, a string, a [`Kept`](crate::Kept),
/// a [`Callback`](crate::Callback), an `Rc` of a [`HostObject`](crate::HostObject), or an `Option`, tuple, vector,
/// array, slice or map of those. With the feature `serde`, `Serde` wraps any other.
///
/// Where a language lacks a type, a `bool` becomes 1 or 0, a `char` a string, a map a list of pairs, and an `Option`
/// a list of one item or none.
///
/// ```
/// # use listack::*;
/// let mut listack = Interpreter::new(Language::Listack);
/// listack.push(std::collections::BTreeMap::from([("primes", [2, 3])]))?;
/// listack.push(("age", None::<u8>))?;
/// assert_eq!(listack.show_stack()?, r#">map([["primes", [2, 3]]]) ["age", nil]"#);
/// # Ok::<(), Error>(())
/// ```
pub trait ToStack: Encode {}

/// A Rust value that can come off the stack: the owned forms of what is [`ToStack`].
///
/// An integer must fit its type. A float may be taken from an integer, and a `String` from a character.
///
/// ```
/// # use listack::*;
/// let mut listack = Interpreter::new(Language::Listack);
/// listack.run("[[1 2.5] []] 300")?;
/// assert!(listack.pop::<u8>().is_err());
/// assert_eq!(listack.pop::<u16>()?, 300);
/// assert_eq!(listack.pop::<Vec<Vec<f64>>>()?, [vec![1.0, 2.5], vec![]]);
/// # Ok::<(), Error>(())
/// ```
pub trait FromStack: Decode {}

impl<T: Encode> ToStack for T {}
impl<T: Decode> FromStack for T {}

// These two cannot be named outside the crate, so that the values' representation is no part of the API.
pub trait Encode {
    #[doc(hidden)]
    fn encode(&self, to: &mut Converter) -> Flow<Value>;

    #[doc(hidden)]
    fn gives(language: &dyn FrontEnd) -> Type
    where
        Self: Sized;

    /// As the arguments or the results of a call, where a tuple stands for several.
    #[doc(hidden)]
    #[inline(always)]
    fn encode_each(&self, to: &mut Converter, mut sink: impl FnMut(Value)) -> Flow
    where
        Self: Sized,
    {
        self.encode(to).map(&mut sink)
    }

    #[doc(hidden)]
    fn gives_each(language: &dyn FrontEnd) -> Vec<Type>
    where
        Self: Sized,
    {
        vec![Self::gives(language)]
    }
}

pub trait Decode: Sized {
    /// How many results of a call it stands for.
    #[doc(hidden)]
    const COUNT: usize = 1;

    /// What dispatch lets through to `decode`.
    #[doc(hidden)]
    fn takes(language: &dyn FrontEnd) -> Type;

    #[doc(hidden)]
    fn decode(value: &Value, from: &mut Converter) -> Flow<Self>;

    /// Whether this bad value is nothing out of the way for the type.
    #[doc(hidden)]
    fn expects_bad(_value: &Value) -> bool {
        false
    }

    /// There are [`COUNT`](Self::COUNT) values.
    #[doc(hidden)]
    #[inline(always)]
    fn decode_each(values: &[Value], from: &mut Converter) -> Flow<Self> {
        from.decode_good(&values[0])
    }
}

/// The values that a Rust type stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Type {
    pub(crate) kinds: Kinds,
    /// The one type of host object that is meant by [`Kinds::OBJECT`], and its name.
    pub(super) object: Option<(TypeId, &'static str)>,
}

impl Type {
    /// Those of the kinds that the language has.
    pub(super) fn of(language: &dyn FrontEnd, kinds: Kinds) -> Self {
        Self { kinds: language.kinds().and(kinds), object: None }
    }

    /// `wanted` where the language has it, else what stands in for it.
    pub(super) fn or_else(language: &dyn FrontEnd, wanted: Kinds, substitute: Kinds) -> Self {
        Self::of(language, if language.kinds().covers(wanted) { wanted } else { substitute })
    }

    #[inline]
    pub(super) fn admits(&self, value: &Value) -> bool {
        let is_of_type = |(wanted, _)| {
            Foreign::of(value)
                .and_then(Foreign::content)
                .is_some_and(|it| <dyn Any>::type_id(&**it) == wanted)
        };
        value.is(self.kinds) && (!value.is(Kinds::OBJECT) || self.object.is_none_or(is_of_type))
    }

    pub(super) fn describe(&self, language: &dyn FrontEnd) -> String {
        match (self.object, self.kinds.without(Kinds::OBJECT)) {
            (None, _) => language.describe(self.kinds),
            (Some((_, name)), Kinds::NONE) => name.into(),
            (Some((_, name)), others) => format!("{name}|{}", language.describe(others)),
        }
    }
}

pub struct Converter<'a> {
    pub(super) language: &'static dyn FrontEnd,
    pub(super) reading: &'a mut Reading,
    pub(super) shelf: &'a Rc<Shelf>,
    origins: &'a Origins,
    /// How much more may be decoded. Shared parts can make a small value enormous in Rust.
    bytes_left: usize,
    /// Between runs an interrupt is for the next run, and is not heard.
    is_running: bool,
}

impl<'a> Converter<'a> {
    /// For a registered word, whose arguments must fit in what is left of the budget.
    #[inline(always)]
    pub(super) fn within_run(machine: &'a mut Machine, shelf: &'a Rc<Shelf>) -> (Self, &'a mut Stack) {
        let Machine { language, reading, origins, stack, .. } = machine;
        (
            Self {
                language: *language,
                reading,
                shelf,
                origins,
                bytes_left: budget::left(),
                is_running: true,
            },
            stack,
        )
    }

    /// For copies that leave the interpreter. They may take `bytes`, however much of the budget is left.
    #[inline(always)]
    pub(super) fn between_runs(
        machine: &'a mut Machine,
        shelf: &'a Rc<Shelf>,
        bytes: u64,
    ) -> (Self, &'a mut Stack) {
        let (converter, stack) = Self::within_run(machine, shelf);
        (Self { bytes_left: bytes.try_into().unwrap_or(usize::MAX), is_running: false, ..converter }, stack)
    }

    #[inline]
    pub(super) fn has(&self, kind: Kind) -> bool {
        self.language.kinds().contains(kind)
    }

    /// Asks for the room of so many `T`s on the Rust side.
    pub(super) fn spend<T>(&mut self, count: usize) -> Result<(), Abort> {
        let left = self.bytes_left.checked_sub(count.saturating_mul(size_of::<T>()));
        self.bytes_left = left.ok_or_else(budget::out_of_memory)?;
        if self.is_running { budget::poll() } else { Ok(()) }
    }

    #[cold]
    pub(super) fn mismatch(&self, expected: &str, found: &Value) -> Stop {
        let shown = trace::abridge(self.language, found, 60);
        let mut error = Diagnostic::error(format!("expected {expected}, found {shown}"));
        if found.taint().has_origin() && !self.is_running {
            error.notes.push(format!("it {}", self.origins.explain(found.taint())));
            self.origins.trace(found.taint(), &mut error);
        }
        Fault::from(error).given(found.taint()).into()
    }

    /// Refuses one of Listack's bad values, unless `T` expects it.
    #[inline(always)]
    pub(super) fn decode_good<T: Decode>(&mut self, value: &Value) -> Flow<T> {
        if value.is_bad() && !T::expects_bad(value) {
            return Err(self.mismatch("a good value", value));
        }
        T::decode(value, self)
    }

    /// `None`, or nothing.
    pub(super) fn absent(&self) -> Value {
        if self.has(Kind::Null) { Value::NIL } else { List::new().into() }
    }

    /// `Some`.
    pub(super) fn present(&self, value: Value) -> Value {
        if self.has(Kind::Null) { value } else { List::from([value]).into() }
    }

    /// What an `Option` holds.
    pub(super) fn optional(&self, value: &Value) -> Flow<Option<Value>> {
        if self.has(Kind::Null) {
            return Ok((!value.is(Kinds::NULL)).then(|| value.clone()));
        }
        let list = value.as_list().filter(|list| list.len() <= 1);
        Ok(list.ok_or_else(|| self.mismatch("a list of one item or none", value))?.item(0))
    }

    /// The keys and values of a map, or of a list of pairs.
    pub(super) fn entries(&mut self, map: &Value) -> Flow<Vec<(Value, Value)>> {
        let as_pair = |pair: Value| {
            pair.as_list().filter(|pair| pair.len() == 2).and_then(|it| it.item(0).zip(it.item(1)))
        };
        let count = map.as_map().map(Map::len).or(map.as_list().map(List::len));
        self.spend::<(Value, Value)>(count.unwrap_or(0))?;
        let pairs = match map.as_map() {
            Some(map) => Some(map.iter().map(|(key, value)| (key.clone(), value.clone())).collect()),
            None => map.as_list().and_then(|pairs| items_of(pairs).map(as_pair).collect()),
        };
        pairs.ok_or_else(|| self.mismatch("a map or a list of pairs", map))
    }
}

/// It leaves a range unmade, which the budget may have no room for.
pub(super) fn items_of(list: &List) -> impl ExactSizeIterator<Item = Value> {
    (0..list.len()).map(|index| match list.progression() {
        Some(numbers) => Value::int(numbers.first + index as i64 * numbers.step),
        None => list.item_in_passing(index).unwrap_or_default(),
    })
}

/// A map in the making, or a list of pairs in a language that has none.
pub enum Entries {
    Map(Map),
    Pairs(List),
}

impl Entries {
    pub fn new(to: &Converter) -> Self {
        if to.has(Kind::Map) { Self::Map(Map::new()) } else { Self::Pairs(List::new()) }
    }

    pub fn add(&mut self, key: Value, value: Value) -> Result<(), Abort> {
        budget::reserve::<Value>(2)?;
        match self {
            Self::Map(map) => map.put(&key, value)?,
            Self::Pairs(pairs) => pairs.push(List::from([key, value]).into()),
        }
        Ok(())
    }

    pub fn into_value(self) -> Value {
        match self {
            Self::Map(map) => map.into(),
            Self::Pairs(pairs) => pairs.into(),
        }
    }
}
