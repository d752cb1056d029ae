//! The values that all four languages share. None of them aliases: a change never shows in another holder's version.

mod array;
pub mod budget;
mod compare;
mod convert;
mod credit;
pub mod deadline;
pub mod float;
mod foreign;
mod heap;
pub mod integer;
mod kind;
mod list;
mod map;
mod object;
mod reading;
mod repr;
mod shared;
pub mod sort;
mod taint;
mod text;
#[cfg(test)]
mod versions;
pub mod walk;
mod word;

pub use array::Progression;
pub use compare::{Equality, compare_numbers, equal, order_by};
pub use convert::{FromValue, Row};
pub use foreign::Foreign;
pub use heap::empty_free_lists;
pub use kind::{Kind, Kinds};
pub use list::List;
pub use map::{Keys, Map};
pub use object::Object;
pub use reading::Reading;
pub use repr::{Tag, Value};
pub use taint::{Flaw, Taint, TaintSite};
pub use text::Text;
pub use word::{Form, Symbol, Word};

/// Byte offsets that native code reads values by.
#[cfg(feature = "jit")]
pub mod layout {
    pub use super::array::offsets::{FIRST, HOLDERS, IS_TREE, LEN, NOTES as KEYS, ROOM};
    pub use super::repr::PAYLOAD;
    pub use super::text::WIDE_BYTES;
}
