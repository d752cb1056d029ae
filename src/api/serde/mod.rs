//! Any type of serde's, in and out.

mod decode;
mod encode;
mod failure;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::convert::{Converter, Decode, Encode, Type};
use super::guard::guarded;
use crate::engine::{Fault, Flow, FrontEnd};
use crate::value::{Kinds, Value};
use failure::{Depth, Failure};

/// Converts any type that implements serde's traits, wherever a [`ToStack`](crate::ToStack) or a
/// [`FromStack`](crate::FromStack) is wanted. It needs the feature `serde`.
///
/// A struct is a Map, a tuple is a List, and `None` is `nil`. A variant of an enum is its name; or, if it has content,
/// a Map of its name to that. An error gives the path to the field. A value is refused if it nests more than 256 deep,
/// or deeper than the thread's stack allows, or if it would be larger than the memory limit.
///
/// ```
/// use listack::{Interpreter, Language, Serde};
///
/// #[derive(Debug, serde::Serialize, serde::Deserialize)]
/// struct Item { name: String, cents: u32 }
///
/// let mut listack = Interpreter::new(Language::Listack);
/// listack.run(r#"def: "reprice" [Map Int] {"cents" swap .put}"#)?;
/// let tea = Item { name: "tea".into(), cents: 350 };
///
/// let Serde(dearer): Serde<Item> = listack.call_with("reprice", (Serde(&tea), 400))?;
/// assert_eq!(dearer.cents, 400);
/// let error = listack.call_with::<Serde<Item>>("reprice", (Serde(&tea), -1)).unwrap_err();
/// assert_eq!(error.message(), "at `cents`: expected an integer that fits in u32, found -1");
/// # Ok::<(), listack::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Serde<T>(pub T);

fn finish<T>(convert: impl FnOnce() -> Result<T, Failure>) -> Flow<T> {
    guarded(convert)
        .ok_or_else(|| Fault::new("the type's serde implementation panicked"))?
        .map_err(Failure::into_stop)
}

impl<T: Serialize> Encode for Serde<T> {
    fn encode(&self, to: &mut Converter) -> Flow<Value> {
        finish(|| self.0.serialize(encode::Encoder { to, depth: Depth::default() }))
    }

    fn gives(language: &dyn FrontEnd) -> Type {
        Type::of(language, Kinds::ANY)
    }
}

impl<T: DeserializeOwned> Decode for Serde<T> {
    fn takes(language: &dyn FrontEnd) -> Type {
        Type::of(language, Kinds::ANY)
    }

    fn decode(value: &Value, from: &mut Converter) -> Flow<Self> {
        finish(|| decode::whole(value, from)).map(Self)
    }

    /// The type may take it for `None`. If not, decoding refuses it.
    fn expects_bad(value: &Value) -> bool {
        value.is_none()
    }
}
