//! The values that all four languages share. None of them aliases: a change copies what is shared.

pub mod budget;
mod compare;
mod convert;
pub mod float;
pub mod integer;
mod key;
mod kind;
mod list;
mod map;
mod object;
mod reading;
mod repr;
mod shared;
pub mod sort;
mod strip;
mod text;
pub mod walk;
mod word;

pub use compare::{Equality, compare_numbers, equal, order_by};
pub use convert::FromValue;
pub use kind::{Kind, Kinds};
pub use list::List;
pub use map::Map;
pub use object::Object;
pub use reading::Reading;
pub use repr::{Tag, Value};
pub use text::Text;
pub use word::{Form, Symbol, Word};

/// Byte offsets that native code reads values by.
#[cfg(feature = "jit")]
pub mod layout {
    pub use super::repr::PAYLOAD;
    pub use super::strip::{FIRST, HOLDERS, LEN, ROOM};
    pub use super::text::WIDE_BYTES;
}
