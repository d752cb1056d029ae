//! How the types of Rust's standard library convert.

use std::any::type_name;
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

use dashu_int::IBig;

use super::convert::{Converter, Decode, Encode, Entries, Type, items_of};
use crate::engine::{Fault, Flow, FrontEnd};
use crate::value::budget;
use crate::value::{Kind, Kinds, List, Value};

fn truth(language: &dyn FrontEnd) -> Type {
    Type::or_else(language, Kinds::BOOL, Kinds::INT)
}

fn character(language: &dyn FrontEnd) -> Type {
    Type::or_else(language, Kinds::CHAR, Kinds::TEXT)
}

fn mapping(language: &dyn FrontEnd) -> Type {
    Type::or_else(language, Kinds::MAP, Kinds::LIST)
}

fn optional(language: &dyn FrontEnd, some: Type) -> Type {
    let kinds = some.kinds | Kinds::NULL;
    if language.kinds().contains(Kind::Null) {
        Type { kinds, ..some }
    } else {
        Type::of(language, Kinds::LIST)
    }
}

/// [`Encode::gives`] cannot be asked of what may be unsized, since `dyn ToStack` is a type.
fn behind_reference<T: ?Sized>(language: &dyn FrontEnd) -> Type {
    Type::of(language, if type_name::<T>() == type_name::<str>() { Kinds::TEXT } else { Kinds::ANY })
}

fn encode_list<T: Encode>(items: &[T], to: &mut Converter) -> Flow<Value> {
    let mut list = List::with_capacity(items.len())?;
    for item in items {
        list.push(item.encode(to)?);
        budget::reserve::<Value>(usize::from(list.len() < items.len()))?;
    }
    Ok(list.into())
}

fn encode_map<'a, K: Encode + 'a, V: Encode + 'a>(
    map: impl Iterator<Item = (&'a K, &'a V)>,
    to: &mut Converter,
) -> Flow<Value> {
    let mut entries = Entries::new(to);
    for (key, value) in map {
        entries.add(key.encode(to)?, value.encode(to)?)?;
    }
    Ok(entries.into_value())
}

fn decode_map<K: Decode, V: Decode, M: FromIterator<(K, V)>>(map: &Value, from: &mut Converter) -> Flow<M> {
    let pairs = from.entries(map)?;
    from.spend::<(K, V)>(pairs.len())?;
    pairs.iter().map(|(key, value)| Ok((K::decode(key, from)?, V::decode(value, from)?))).collect()
}

macro_rules! encode {
    ($([$($generics:tt)*] $type:ty $(, $gives:expr)? => |$this:ident, $to:pat_param| $body:expr;)*) => {$(
        impl<$($generics)*> Encode for $type {
            #[inline]
            fn encode(&self, $to: &mut Converter) -> Flow<Value> {
                let $this = self;
                $body
            }

            $(fn gives(language: &dyn FrontEnd) -> Type {
                $gives(language)
            })?
        }
    )*};
}

macro_rules! decode {
    ($([$($generics:tt)*] $type:ty, $takes:expr => |$value:ident, $from:ident| $body:expr;)*) => {$(
        impl<$($generics)*> Decode for $type {
            fn takes(language: &dyn FrontEnd) -> Type {
                $takes(language)
            }

            #[inline]
            fn decode($value: &Value, $from: &mut Converter) -> Flow<Self> {
                $body
            }
        }
    )*};
}

/// The [`Type`] of these kinds in a language.
fn only(kinds: Kinds) -> impl Fn(&dyn FrontEnd) -> Type {
    move |language| Type::of(language, kinds)
}

encode! {
    [] f64, only(Kinds::FLOAT) => |number, _| Ok(Value::float(*number));
    [] f32, only(Kinds::FLOAT) => |number, _| Ok(Value::float((*number).into()));
    [] bool, truth => |truth, to| Ok(if to.has(Kind::Bool) { Value::bool(*truth) } else { Value::int((*truth).into()) });
    [] char, character => |letter, to| Ok(if to.has(Kind::Char) { Value::char(*letter) } else { Value::text(*letter) });
    [] str => |text, _| Ok(budget::reserve::<u8>(text.len()).map(|()| Value::text(text))?);
    [] String, only(Kinds::TEXT) => |text, to| text.as_str().encode(to);
    [T: Encode + ?Sized] &T, behind_reference::<T> => |value, to| T::encode(value, to);
    [T: Encode] [T] => |items, to| encode_list(items, to);
    [T: Encode] Vec<T>, only(Kinds::LIST) => |items, to| encode_list(items, to);
    [T: Encode, const N: usize] [T; N], only(Kinds::LIST) => |items, to| encode_list(items, to);
    [K: Encode, V: Encode, S] HashMap<K, V, S>, mapping => |map, to| encode_map(map.iter(), to);
    [K: Encode, V: Encode] BTreeMap<K, V>, mapping => |map, to| encode_map(map.iter(), to);
    [T: Encode] Option<T>, |language| optional(language, T::gives(language)) => |option, to| match option {
        Some(value) => value.encode(to).map(|value| to.present(value)),
        None => Ok(to.absent()),
    };
}

decode! {
    [] f64, only(Kinds::NUM | Kinds::BIG) => |value, from| value.to_float().ok_or_else(|| from.mismatch("a number", value));
    [] f32, f64::takes => |value, from| Ok(f64::decode(value, from)? as f32);
    [] bool, truth => |value, from| {
        let number = || value.as_int().filter(|_| !from.has(Kind::Bool)).map(|number| number != 0);
        value.as_bool().or_else(number).ok_or_else(|| from.mismatch("true or false", value))
    };
    [] char, character => |value, from| {
        let only = value.as_text().filter(|text| text.char_count() == 1).and_then(|text| text.char_at(0));
        value.as_char().or(only).ok_or_else(|| from.mismatch("a character", value))
    };
    [] String, only(Kinds::TEXT) => |value, from| match value.as_text() {
        Some(text) => Ok(from.spend::<u8>(text.len()).map(|()| text.as_str().to_owned())?),
        None => value.as_char().map(String::from).ok_or_else(|| from.mismatch("a string", value)),
    };
    [T: Decode] Vec<T>, only(Kinds::LIST) => |value, from| {
        let list = value.as_list().ok_or_else(|| from.mismatch("a list", value))?;
        from.spend::<u8>(list.len().saturating_mul(size_of::<T>().max(1)))?;
        let mut items = Vec::with_capacity(list.len());
        items_of(list).try_for_each(|item| T::decode(&item, from).map(|item| items.push(item)))?;
        Ok(items)
    };
    [K: Decode + Eq + Hash, V: Decode, S: BuildHasher + Default] HashMap<K, V, S>, mapping
        => |value, from| decode_map(value, from);
    [K: Decode + Ord, V: Decode] BTreeMap<K, V>, mapping => |value, from| decode_map(value, from);
}

impl<T: Decode> Decode for Option<T> {
    fn takes(language: &dyn FrontEnd) -> Type {
        optional(language, T::takes(language))
    }

    fn decode(value: &Value, from: &mut Converter) -> Flow<Self> {
        from.optional(value)?.map(|value| T::decode(&value, from)).transpose()
    }

    fn expects_bad(value: &Value) -> bool {
        value.is_none() || T::expects_bad(value)
    }
}

#[cold]
fn encode_big(number: IBig, to: &Converter) -> Flow<Value> {
    match to.has(Kind::Big) {
        true => Ok(Value::big(number)),
        false => Err(Fault::new(format!("{number} does not fit in a signed integer of 64 bits")).into()),
    }
}

fn ordinary_integer(language: &dyn FrontEnd) -> Type {
    Type::of(language, language.integers())
}

macro_rules! integers {
    ($kinds:expr; $($type:ty)*) => {$(
        encode! {
            [] $type, $kinds => |number, to| match i64::try_from(*number).ok() {
                Some(number) => Ok(Value::int(number)),
                None => encode_big(IBig::from(*number), to),
            };
        }

        decode! {
            [] $type, $kinds => |value, from| {
                let number = match value.as_int() {
                    Some(number) => number.try_into().ok(),
                    None => value.as_big().and_then(|number| (&**number).try_into().ok()),
                };
                number.ok_or_else(|| from.mismatch(concat!("an integer that fits in ", stringify!($type)), value))
            };
        }
    )*};
}

integers!(ordinary_integer; i8 i16 i32 i64 isize u8 u16 u32);
integers!(only(Kinds::INT | Kinds::BIG); u64 usize i128 u128);

/// As one value it is what `None` is. As arguments or results it is none at all.
impl Encode for () {
    fn encode(&self, to: &mut Converter) -> Flow<Value> {
        Ok(to.absent())
    }

    fn gives(language: &dyn FrontEnd) -> Type {
        Type::or_else(language, Kinds::NULL, Kinds::LIST)
    }

    #[inline]
    fn encode_each(&self, _: &mut Converter, _: impl FnMut(Value)) -> Flow {
        Ok(())
    }

    fn gives_each(_: &dyn FrontEnd) -> Vec<Type> {
        Vec::new()
    }
}

impl Decode for () {
    const COUNT: usize = 0;

    fn takes(language: &dyn FrontEnd) -> Type {
        Self::gives(language)
    }

    fn decode(value: &Value, from: &mut Converter) -> Flow<Self> {
        if matches!(from.optional(value), Ok(None)) { Ok(()) } else { Err(from.mismatch("nothing", value)) }
    }

    #[inline]
    fn decode_each(_: &[Value], _: &mut Converter) -> Flow<Self> {
        Ok(())
    }
}

macro_rules! tuples {
    ($($count:literal: ($($index:tt $Type:ident)*))*) => {$(
        impl<$($Type: Encode),*> Encode for ($($Type,)*) {
            fn encode(&self, to: &mut Converter) -> Flow<Value> {
                Ok(List::from([$(self.$index.encode(to)?),*]).into())
            }

            fn gives(language: &dyn FrontEnd) -> Type {
                Type::of(language, Kinds::LIST)
            }

            #[inline(always)]
            fn encode_each(&self, to: &mut Converter, mut sink: impl FnMut(Value)) -> Flow {
                $(sink(self.$index.encode(to)?);)*
                Ok(())
            }

            fn gives_each(language: &dyn FrontEnd) -> Vec<Type> {
                vec![$($Type::gives(language)),*]
            }
        }

        impl<$($Type: Decode),*> Decode for ($($Type,)*) {
            const COUNT: usize = $count;

            fn takes(language: &dyn FrontEnd) -> Type {
                Type::of(language, Kinds::LIST)
            }

            fn decode(value: &Value, from: &mut Converter) -> Flow<Self> {
                let list = value.as_list().filter(|list| list.len() == $count);
                let list = list.ok_or_else(|| from.mismatch(concat!("a list of ", $count), value))?;
                Ok(($($Type::decode(&list.item($index).unwrap_or_default(), from)?,)*))
            }

            #[inline(always)]
            fn decode_each(values: &[Value], from: &mut Converter) -> Flow<Self> {
                Ok(($(from.decode_good::<$Type>(&values[$index])?,)*))
            }
        }
    )*};
}

tuples! {
    1: (0 A)
    2: (0 A 1 B)
    3: (0 A 1 B 2 C)
    4: (0 A 1 B 2 C 3 D)
    5: (0 A 1 B 2 C 3 D 4 E)
    6: (0 A 1 B 2 C 3 D 4 E 5 F)
    7: (0 A 1 B 2 C 3 D 4 E 5 F 6 G)
    8: (0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H)
}
