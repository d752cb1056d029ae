//! From values to serde's data model.

use serde::de::value::UnitDeserializer;
use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, Visitor};

use super::failure::{Depth, Failure, Segment};
use crate::api::convert::{Converter, items_of};
use crate::value::{Kind, Kinds, List, Value};

pub fn whole<T: DeserializeOwned>(value: &Value, from: &mut Converter) -> Result<T, Failure> {
    T::deserialize(Decoder { value, from, depth: Depth::default() })
}

struct Decoder<'a, 'b> {
    value: &'a Value,
    from: &'a mut Converter<'b>,
    depth: Depth,
}

impl<'b> Decoder<'_, 'b> {
    fn inner<'a>(&'a mut self, value: &'a Value) -> Result<Decoder<'a, 'b>, Failure> {
        Ok(Decoder { value, from: self.from, depth: self.depth.deeper()? })
    }

    /// Every part costs something, so that shared parts cannot make the work endless.
    fn part<'de, S: DeserializeSeed<'de>>(&mut self, value: &Value, seed: S) -> Result<S::Value, Failure> {
        self.from.spend::<u8>(size_of::<S::Value>().max(1))?;
        seed.deserialize(self.inner(value)?)
    }

    #[cold]
    fn mismatch(&self, expected: &str) -> Failure {
        self.from.mismatch(expected, self.value).into()
    }

    fn require_good(&self) -> Result<(), Failure> {
        if self.value.is_bad() { Err(self.mismatch("a good value")) } else { Ok(()) }
    }

    fn entries(&mut self) -> Result<Vec<(Value, Value)>, Failure> {
        self.require_good()?;
        Ok(self.from.entries(self.value)?)
    }
}

macro_rules! as_without_serde {
    ($($method:ident => $visit:ident,)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
            visitor.$visit(self.from.decode_good(self.value)?)
        }
    )*};
}

macro_rules! forward {
    ($($method:ident($($Ignored:ty),*) => $other:ident,)*) => {$(
        fn $method<V: Visitor<'de>>(self, $(_: $Ignored,)* visitor: V) -> Result<V::Value, Failure> {
            self.$other(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Decoder<'_, '_> {
    type Error = Failure;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        match self.value.kind() {
            Kind::Null => self.deserialize_unit(visitor),
            Kind::Bool => self.deserialize_bool(visitor),
            Kind::Int => self.deserialize_i64(visitor),
            Kind::Float => self.deserialize_f64(visitor),
            Kind::Char => self.deserialize_char(visitor),
            Kind::Text => self.deserialize_str(visitor),
            Kind::List => self.deserialize_seq(visitor),
            Kind::Map => self.deserialize_map(visitor),
            // Many visitors know no more than 64 bits.
            Kind::Big => match self.value.as_big().map(|number| &**number) {
                Some(number) if i64::try_from(number).is_ok() => self.deserialize_i64(visitor),
                Some(number) if u64::try_from(number).is_ok() => self.deserialize_u64(visitor),
                Some(number) if u128::try_from(number).is_ok() => self.deserialize_u128(visitor),
                _ => self.deserialize_i128(visitor),
            },
            _ => Err(self.mismatch("data")),
        }
    }

    as_without_serde! {
        deserialize_bool => visit_bool, deserialize_char => visit_char,
        deserialize_f32 => visit_f32, deserialize_f64 => visit_f64,
        deserialize_i8 => visit_i8, deserialize_i16 => visit_i16, deserialize_i32 => visit_i32,
        deserialize_i64 => visit_i64, deserialize_i128 => visit_i128,
        deserialize_u8 => visit_u8, deserialize_u16 => visit_u16, deserialize_u32 => visit_u32,
        deserialize_u64 => visit_u64, deserialize_u128 => visit_u128,
        deserialize_string => visit_string,
    }

    forward! {
        deserialize_identifier() => deserialize_str,
        deserialize_bytes() => deserialize_byte_buf,
        deserialize_unit_struct(&'static str) => deserialize_unit,
        deserialize_tuple(usize) => deserialize_seq,
        deserialize_tuple_struct(&'static str, usize) => deserialize_seq,
        deserialize_struct(&'static str, &'static [&'static str]) => deserialize_map,
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        let Some(text) = self.value.as_text().filter(|_| !self.value.is_bad()) else {
            return self.deserialize_string(visitor);
        };
        self.from.spend::<u8>(text.len())?;
        visitor.visit_str(text)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        match self.value.is(Kinds::TEXT) {
            true => self.deserialize_str(visitor),
            false => visitor.visit_byte_buf(self.from.decode_good(self.value)?),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Failure> {
        match self.from.optional(self.value)? {
            Some(value) => visitor.visit_some(self.inner(&value)?),
            None => visitor.visit_none(),
        }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        match self.from.optional(self.value) {
            Ok(None) => visitor.visit_unit(),
            _ => Err(self.mismatch("nothing")),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        mut self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Failure> {
        let value = self.value;
        visitor.visit_newtype_struct(self.inner(value)?)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        self.require_good()?;
        let list: &List = self.value.as_list().ok_or_else(|| self.mismatch("a list"))?;
        let mut items = Items { items: items_of(list).enumerate(), decoder: self };
        let decoded = visitor.visit_seq(&mut items)?;
        match items.items.len() {
            0 => Ok(decoded),
            surplus => Err(items.decoder.mismatch(&format!("a list of {}", list.len() - surplus))),
        }
    }

    fn deserialize_map<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Failure> {
        visitor.visit_map(Fields {
            entries: self.entries()?.into_iter(),
            current: Default::default(),
            decoder: self,
        })
    }

    fn deserialize_enum<V: Visitor<'de>>(
        mut self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Failure> {
        const EXPECTED: &str = "the name of a variant, or a map of one name to its content";
        let (name, content) = match self.value.kind() {
            Kind::Text => (self.value.clone(), None),
            Kind::Map | Kind::List => match <[_; 1]>::try_from(self.entries()?) {
                Ok([(name, content)]) => (name, Some(content)),
                Err(_) => return Err(self.mismatch(EXPECTED)),
            },
            _ => return Err(self.mismatch(EXPECTED)),
        };
        visitor.visit_enum(Variant { decoder: self, name, content })
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        UnitDeserializer::new().deserialize_any(visitor)
    }
}

struct Items<'a, 'b, I> {
    decoder: Decoder<'a, 'b>,
    items: I,
}

impl<'de, I: ExactSizeIterator<Item = (usize, Value)>> de::SeqAccess<'de> for Items<'_, '_, I> {
    type Error = Failure;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Failure> {
        let Some((index, item)) = self.items.next() else { return Ok(None) };
        self.decoder.part(&item, seed).map(Some).map_err(|failure| failure.within(Segment::Index(index)))
    }

    /// A visitor may allocate that much before anything has been charged.
    fn size_hint(&self) -> Option<usize> {
        Some(self.items.len()).filter(|length| *length <= 1024)
    }
}

struct Fields<'a, 'b> {
    decoder: Decoder<'a, 'b>,
    entries: std::vec::IntoIter<(Value, Value)>,
    current: (Value, Value),
}

impl<'de> de::MapAccess<'de> for Fields<'_, '_> {
    type Error = Failure;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Failure> {
        let Some(entry) = self.entries.next() else { return Ok(None) };
        self.current = entry;
        self.decoder.part(&self.current.0, seed).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Failure> {
        let ((key, value), language) = (&self.current, self.decoder.from.language);
        self.decoder.part(value, seed).map_err(|failure| failure.within(Segment::of_key(key, language)))
    }
}

struct Variant<'a, 'b> {
    decoder: Decoder<'a, 'b>,
    name: Value,
    content: Option<Value>,
}

impl Variant<'_, '_> {
    fn decode_content<T>(mut self, decode: impl FnOnce(Decoder) -> Result<T, Failure>) -> Result<T, Failure> {
        let content = self
            .content
            .ok_or_else(|| self.decoder.mismatch("a map of the variant's name to its content"))?;
        let language = self.decoder.from.language;
        decode(self.decoder.inner(&content)?)
            .map_err(|failure| failure.within(Segment::of_key(&self.name, language)))
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'_, '_> {
    type Error = Failure;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(mut self, seed: S) -> Result<(S::Value, Self), Failure> {
        Ok((self.decoder.part(&self.name, seed)?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_, '_> {
    type Error = Failure;

    fn unit_variant(self) -> Result<(), Failure> {
        if self.content.is_none() {
            Ok(())
        } else {
            self.decode_content(|content| de::Deserialize::deserialize(content))
        }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Failure> {
        self.decode_content(|content| seed.deserialize(content))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Failure> {
        self.decode_content(|content| content.deserialize_seq(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], visitor: V) -> Result<V::Value, Failure> {
        self.decode_content(|content| content.deserialize_map(visitor))
    }
}
