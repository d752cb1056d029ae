//! Between values and the Rust types that built-in words are written in.

use dashu_int::IBig;

use super::{List, Map, Object, Text, Value, Word};

/// A type that a word's parameter may have. `None` means that the word's signature lets in too much.
pub trait FromValue: Sized {
    fn from_value(value: Value) -> Option<Self>;
}

macro_rules! conversions {
    ($($type:ty: $from:expr $(, $into:expr)?;)*) => {$(
        impl FromValue for $type {
            #[inline(always)]
            fn from_value(value: Value) -> Option<Self> {
                $from(value)
            }
        }

        $(impl From<$type> for Value {
            #[inline(always)]
            fn from(content: $type) -> Self {
                $into(content)
            }
        })?
    )*};
}

conversions! {
    Value: Some;
    bool: |value: Value| value.as_bool(), Value::bool;
    i64: |value: Value| value.as_int(), Value::int;
    f64: |value: Value| value.to_float(), Value::float;
    IBig: |value: Value| value.to_integer(), Value::integer;
    char: |value: Value| value.as_char(), Value::char;
    Text: |value: Value| value.as_char().map(Text::from).or_else(|| value.into_text()), Value::text;
    Word: Value::into_word;
    List: Value::into_list, Value::list;
    Object: Value::into_object, Value::object;
    Map: Value::into_map, Value::map;
}

/// The items of a collection, for a word that reads them all. See [`List::into_row`].
pub struct Row(pub List);

impl FromValue for Row {
    #[inline(always)]
    fn from_value(value: Value) -> Option<Self> {
        value.into_list().map(|list| Self(list.into_row()))
    }
}

impl From<usize> for Value {
    #[inline(always)]
    fn from(count: usize) -> Self {
        Self::int(count as i64)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::text(text)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::text(text)
    }
}
