//! From serde's data model to values.

use serde::ser::{self, Serialize};

use super::failure::{Depth, Failure, Segment};
use crate::api::convert::{Converter, Encode, Entries};
use crate::value::{List, Value, budget};

type Encoded = Result<Value, Failure>;

pub struct Encoder<'a, 'b> {
    pub to: &'a mut Converter<'b>,
    pub depth: Depth,
}

/// A list or a map in the making, which may be the content of a variant.
pub struct Building<'a, 'b, T> {
    encoder: Encoder<'a, 'b>,
    variant: Option<&'static str>,
    content: T,
}

/// The entries so far, and a key that waits for its value.
type MapSoFar = (Entries, Value);

impl<'a, 'b> Encoder<'a, 'b> {
    fn inner(&mut self, value: &(impl Serialize + ?Sized)) -> Encoded {
        // A sequence may have no end.
        budget::reserve::<Value>(1)?;
        value.serialize(Encoder { to: self.to, depth: self.depth.deeper()? })
    }

    fn tagged(&mut self, variant: &str, content: Value) -> Encoded {
        let mut entries = Entries::new(self.to);
        entries.add(variant.into(), content)?;
        Ok(entries.into_value())
    }

    fn list(self, variant: Option<&'static str>) -> Result<Building<'a, 'b, List>, Failure> {
        Ok(Building { encoder: self, variant, content: List::new() })
    }

    fn map(self, variant: Option<&'static str>) -> Result<Building<'a, 'b, MapSoFar>, Failure> {
        Ok(Building { content: (Entries::new(self.to), Value::NIL), encoder: self, variant })
    }
}

impl<T> Building<'_, '_, T> {
    fn part(
        &mut self,
        part: &(impl Serialize + ?Sized),
        segment: impl FnOnce(&Converter) -> Segment,
    ) -> Encoded {
        self.encoder.inner(part).map_err(|failure| {
            let variant = self.variant.map(|name| Segment::Field(name.into()));
            [segment(self.encoder.to)].into_iter().chain(variant).fold(failure, Failure::within)
        })
    }

    fn finish(mut self, into_value: impl FnOnce(T) -> Value) -> Encoded {
        match (self.variant, into_value(self.content)) {
            (Some(variant), content) => self.encoder.tagged(variant, content),
            (None, content) => Ok(content),
        }
    }
}

macro_rules! as_without_serde {
    ($($method:ident: $type:ty,)*) => {$(
        fn $method(self, value: $type) -> Encoded {
            Ok(value.encode(self.to)?)
        }
    )*};
}

impl<'a, 'b> ser::Serializer for Encoder<'a, 'b> {
    type Ok = Value;
    type Error = Failure;
    type SerializeSeq = Building<'a, 'b, List>;
    type SerializeTuple = Self::SerializeSeq;
    type SerializeTupleStruct = Self::SerializeSeq;
    type SerializeTupleVariant = Self::SerializeSeq;
    type SerializeMap = Building<'a, 'b, MapSoFar>;
    type SerializeStruct = Self::SerializeMap;
    type SerializeStructVariant = Self::SerializeMap;

    as_without_serde! {
        serialize_bool: bool, serialize_char: char, serialize_f32: f32, serialize_f64: f64,
        serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64, serialize_i128: i128,
        serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64, serialize_u128: u128,
        serialize_str: &str, serialize_bytes: &[u8],
    }

    fn serialize_none(self) -> Encoded {
        Ok(self.to.absent())
    }

    fn serialize_some<T: Serialize + ?Sized>(mut self, value: &T) -> Encoded {
        self.inner(value).map(|value| self.to.present(value))
    }

    fn serialize_unit(self) -> Encoded {
        self.serialize_none()
    }

    fn serialize_unit_struct(self, _: &str) -> Encoded {
        self.serialize_none()
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Encoded {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(mut self, _: &str, value: &T) -> Encoded {
        self.inner(value)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        mut self,
        _: &str,
        _: u32,
        variant: &str,
        value: &T,
    ) -> Encoded {
        let content = self.inner(value).map_err(|failure| failure.within(Segment::Field(variant.into())))?;
        self.tagged(variant, content)
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Self::SerializeSeq, Failure> {
        self.list(None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Self::SerializeSeq, Failure> {
        self.list(None)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Self::SerializeSeq, Failure> {
        self.list(None)
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Self::SerializeSeq, Failure> {
        self.list(Some(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Self::SerializeMap, Failure> {
        self.map(None)
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Self::SerializeMap, Failure> {
        self.map(None)
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Self::SerializeMap, Failure> {
        self.map(Some(variant))
    }
}

macro_rules! lists {
    ($($Trait:ident::$method:ident),*) => {$(
        impl ser::$Trait for Building<'_, '_, List> {
            type Ok = Value;
            type Error = Failure;

            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<(), Failure> {
                let index = self.content.len();
                self.part(item, |_| Segment::Index(index)).map(|item| self.content.push(item))
            }

            fn end(self) -> Encoded {
                self.finish(Value::list)
            }
        }
    )*};
}

lists!(
    SerializeSeq::serialize_element,
    SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field,
    SerializeTupleVariant::serialize_field
);

macro_rules! records {
    ($($Trait:ident),*) => {$(
        impl ser::$Trait for Building<'_, '_, MapSoFar> {
            type Ok = Value;
            type Error = Failure;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<(), Failure> {
                let value = self.part(value, |_| Segment::Field(name.into()))?;
                Ok(self.content.0.add(name.into(), value)?)
            }

            fn end(self) -> Encoded {
                ser::SerializeMap::end(self)
            }
        }
    )*};
}

records!(SerializeStruct, SerializeStructVariant);

impl ser::SerializeMap for Building<'_, '_, MapSoFar> {
    type Ok = Value;
    type Error = Failure;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Failure> {
        self.encoder.inner(key).map(|key| self.content.1 = key)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Failure> {
        let key = self.content.1.take();
        let value = self.part(value, |to| Segment::of_key(&key, to.language))?;
        Ok(self.content.0.add(key, value)?)
    }

    fn end(self) -> Encoded {
        self.finish(|(entries, _)| entries.into_value())
    }
}
