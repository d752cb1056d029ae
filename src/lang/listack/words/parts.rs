//! What the words of several topics are made from.

use crate::engine::{Frame, Machine, Shuffle, Variant, leaf};
use crate::lang::listack::expand::call_builtin;
use crate::lang::listack::types::ANY;
use crate::value::budget::{Abort, Pace};
use crate::value::{List, Value, Word};

/// A variant that pushes a value, which compiled code then knows.
macro_rules! constant {
    ($kinds:expr, $value:expr) => {
        $crate::engine::Variant::expand(&[], &[], |_, _, _| vec![$crate::engine::Frame::Push($value)])
            .giving(&[$kinds])
    };
}
pub(super) use constant;

/// A variant of a starred word: it runs the plain word on a copy of its first argument.
macro_rules! keeping {
    ($plain:literal, [$kept:expr $(, $takes:expr)*] -> [$($gives:expr),*]) => {
        $crate::engine::Variant::expand(&[$kept $(, $takes)*], &[], |machine, site, _| {
            $crate::lang::listack::words::parts::on_a_copy(machine, site, $plain, [$kept $(, $takes)*].len())
        })
        .giving(&[$kept $(, $gives)*])
    };
}
pub(super) use keeping;

pub fn on_a_copy(machine: &mut Machine, site: &Word, plain: &str, arity: usize) -> Vec<Frame> {
    let copy_first = Shuffle::parse(["a-aa", "ab-aab", "abc-aabc"][arity - 1]);
    vec![Frame::Shuffle(copy_first), call_builtin(machine, plain, site)]
}

/// Marks the top item bad, as this value is.
pub fn spoil_like(bad: Value, site: &Word) -> Vec<Frame> {
    static SPOIL: Variant =
        leaf!(raw [ANY, ANY] -> [ANY], |item: Value, bad: Value| item.tainted(bad.taint()));
    vec![Frame::Push(bad), Frame::Run(&SPOIL, site.clone())]
}

/// Collects any number of items, within the limits. It asks at once for room for those that are sure to come.
#[inline]
pub fn collect<T: Into<Value>>(items: impl Iterator<Item = T>) -> Result<List, Abort> {
    const SHORT: usize = 4;
    let (mut list, mut pace) = (List::with_capacity(items.size_hint().0.max(SHORT))?, Pace::default());
    for item in items {
        pace.tick()?;
        list.push(item.into());
    }
    Ok(list)
}
