//! Between Rust values and the values of a language.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

use dashu_int::IBig;

use crate::engine::{Fault, Flow, Language, Stop, trace};
use crate::value::budget::{self, Weight};
use crate::value::{Kind, Kinds, List, Map, Value};

/// A Rust value that can go on the stack: an integer, a float, a `bool`, a `char`, a string, or a vector, array,
/// slice or map of those.
///
/// Where a language lacks a type, a `bool` becomes 1 or 0, a `char` a string, and a map a list of pairs.
///
/// ```
/// # use listack::*;
/// let mut listack = Interpreter::new(Language::Listack);
/// listack.push(std::collections::BTreeMap::from([("primes", [2, 3])]))?;
/// assert_eq!(listack.show_stack()?, r#">map([["primes", [2, 3]]])"#);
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
    fn encode(&self, converter: &Converter) -> Flow<Value>;
}

pub trait Decode: Sized {
    /// What dispatch lets through to `decode`, in a language that has these kinds.
    #[doc(hidden)]
    fn kinds(available: Kinds) -> Kinds;

    #[doc(hidden)]
    fn decode(value: &Value, converter: &mut Converter) -> Flow<Self>;
}

pub struct Converter {
    language: &'static dyn Language,
    /// What has been decoded so far. Shared parts can make a small value enormous in Rust.
    weight: Weight,
}

impl Converter {
    pub(super) fn new(language: &'static dyn Language) -> Self {
        Self { language, weight: Weight::default() }
    }

    fn has(&self, kind: Kind) -> bool {
        self.language.kinds().contains(kind)
    }

    fn spend<T>(&mut self, count: usize) -> Flow {
        budget::reserve::<T>(count)?;
        self.weight.add(count * size_of::<T>());
        Ok(budget::poll()?)
    }

    pub(super) fn mismatch(&self, expected: &str, found: &Value) -> Stop {
        Fault::new(format!("expected {expected}, found {}", trace::abridge(self.language, found, 60))).into()
    }

    fn list<'a, T: Encode + 'a>(&self, items: impl ExactSizeIterator<Item = &'a T>) -> Flow<Value> {
        let mut list = List::with_capacity(items.len())?;
        for item in items {
            list.push(item.encode(self)?);
        }
        Ok(list.into())
    }

    fn map<'a, K: Encode + 'a, V: Encode + 'a>(
        &self,
        entries: impl Iterator<Item = (&'a K, &'a V)>,
    ) -> Flow<Value> {
        let (mut map, mut pairs) = (Map::new(), List::new());
        for (key, value) in entries {
            budget::reserve::<Value>(2)?;
            let (key, value) = (key.encode(self)?, value.encode(self)?);
            if self.has(Kind::Map) {
                map.update(key, |old| *old = value)?;
            } else {
                pairs.push(List::from([key, value]).into());
            }
        }
        Ok(if self.has(Kind::Map) { map.into() } else { pairs.into() })
    }

    fn entries<K: Decode, V: Decode, M: FromIterator<(K, V)>>(&mut self, map: &Value) -> Flow<M> {
        let pairs: Option<Vec<_>> = match map.as_map() {
            Some(map) => Some(map.iter().collect()),
            None => map.as_list().and_then(|pairs| pairs.iter().map(as_pair).collect()),
        };
        let pairs = pairs.ok_or_else(|| self.mismatch("a map or a list of pairs", map))?;
        self.spend::<(K, V)>(2 * pairs.len())?;
        pairs.into_iter().map(|(key, value)| Ok((K::decode(key, self)?, V::decode(value, self)?))).collect()
    }
}

fn as_pair(pair: &Value) -> Option<(&Value, &Value)> {
    let [key, value] = &pair.as_list()?[..] else { return None };
    Some((key, value))
}

/// `wanted` where the language has it, else what stands in for it.
fn or_else(available: Kinds, wanted: Kinds, substitute: Kinds) -> Kinds {
    if available.covers(wanted) { wanted } else { substitute }
}

macro_rules! encode {
    ($([$($generics:tt)*] $type:ty => |$this:ident, $converter:pat_param| $body:expr;)*) => {$(
        impl<$($generics)*> Encode for $type {
            fn encode(&self, $converter: &Converter) -> Flow<Value> {
                let $this = self;
                $body
            }
        }
    )*};
}

encode! {
    [] f64 => |number, _| Ok(Value::float(*number));
    [] f32 => |number, _| Ok(Value::float((*number).into()));
    [] bool => |truth, to| Ok(if to.has(Kind::Bool) { Value::bool(*truth) } else { Value::int((*truth).into()) });
    [] char => |letter, to| Ok(if to.has(Kind::Char) { Value::char(*letter) } else { Value::text(*letter) });
    [] str => |text, _| Ok(budget::reserve::<u8>(text.len()).map(|()| Value::text(text))?);
    [] String => |text, to| text.as_str().encode(to);
    [T: Encode + ?Sized] &T => |value, to| T::encode(value, to);
    [T: Encode] [T] => |items, to| to.list(items.iter());
    [T: Encode] Vec<T> => |items, to| to.list(items.iter());
    [T: Encode, const N: usize] [T; N] => |items, to| to.list(items.iter());
    [K: Encode, V: Encode, S] HashMap<K, V, S> => |map, to| to.map(map.iter());
    [K: Encode, V: Encode] BTreeMap<K, V> => |map, to| to.map(map.iter());
}

macro_rules! decode {
    ($([$($generics:tt)*] $type:ty, $kinds:expr => |$value:ident, $converter:ident| $body:expr;)*) => {$(
        impl<$($generics)*> Decode for $type {
            fn kinds(available: Kinds) -> Kinds {
                available.and($kinds(available))
            }

            fn decode($value: &Value, $converter: &mut Converter) -> Flow<Self> {
                $body
            }
        }
    )*};
}

decode! {
    [] f64, |_| Kinds::NUM | Kinds::BIG => |value, from| value.to_float().ok_or_else(|| from.mismatch("a number", value));
    [] f32, f64::kinds => |value, from| Ok(f64::decode(value, from)? as f32);
    [] bool, |available| or_else(available, Kinds::BOOL, Kinds::INT) => |value, from| {
        let number = value.as_int().filter(|_| !from.has(Kind::Bool));
        value.as_bool().or(number.map(|number| number != 0)).ok_or_else(|| from.mismatch("true or false", value))
    };
    [] char, |available| or_else(available, Kinds::CHAR, Kinds::TEXT) => |value, from| {
        let only = value.as_text().filter(|text| text.char_count() == 1).and_then(|text| text.char_at(0));
        value.as_char().or(only).ok_or_else(|| from.mismatch("a character", value))
    };
    [] String, |_| Kinds::TEXT => |value, from| match value.as_text() {
        Some(text) => from.spend::<u8>(text.len()).map(|()| text.as_str().to_owned()),
        None => value.as_char().map(String::from).ok_or_else(|| from.mismatch("a string", value)),
    };
    [T: Decode] Vec<T>, |_| Kinds::LIST => |value, from| {
        let items = value.as_list().ok_or_else(|| from.mismatch("a list", value))?;
        from.spend::<T>(items.len())?;
        items.iter().map(|item| T::decode(item, from)).collect()
    };
    [K: Decode + Eq + Hash, V: Decode, S: BuildHasher + Default] HashMap<K, V, S>,
        |available| or_else(available, Kinds::MAP, Kinds::LIST) => |value, from| from.entries(value);
    [K: Decode + Ord, V: Decode] BTreeMap<K, V>,
        |available| or_else(available, Kinds::MAP, Kinds::LIST) => |value, from| from.entries(value);
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        encode! {
            [] $type => |number, to| match Value::integer(IBig::from(*number)) {
                value if to.has(value.kind()) => Ok(value),
                _ => Err(Fault::new(format!("{number} does not fit in a signed integer of 64 bits")).into()),
            };
        }

        decode! {
            [] $type, |_| Kinds::INT | Kinds::BIG => |value, from| {
                let number = value.to_integer().and_then(|number| number.try_into().ok());
                number.ok_or_else(|| from.mismatch(concat!("an integer that fits in ", stringify!($type)), value))
            };
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
