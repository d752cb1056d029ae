//! Equality and order, over nesting of any depth.

use std::cmp::Ordering;

use dashu_int::IBig;

use super::budget::Pace;
use super::{Form, Kind, Kinds, List, Value};

/// Which values of different kinds may be equal. The marks *bad* and *deferred* never count.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Equality {
    /// None.
    Strict,
    /// Numbers of the same value; and words of the same name, however they are bound.
    Numeric,
    /// Numbers of the same value; and Chars, Strings and Words of the same text.
    Loose,
}

/// Orders two numbers of any kinds exactly. `None` if either is no number, or NaN.
#[inline]
pub fn compare_numbers(left: &Value, right: &Value) -> Option<Ordering> {
    match (left.kind(), right.kind()) {
        (Kind::Int, Kind::Int) => Some(left.as_int().cmp(&right.as_int())),
        (Kind::Float, Kind::Float) => left.as_float().partial_cmp(&right.as_float()),
        (_, Kind::Float) => compare_integer_to_float(left, right.as_float()?),
        (Kind::Float, _) => compare_integer_to_float(right, left.as_float()?).map(Ordering::reverse),
        _ => Some(left.to_integer()?.cmp(&right.to_integer()?)),
    }
}

fn compare_integer_to_float(integer: &Value, float: f64) -> Option<Ordering> {
    let rounded = integer.to_float()?;
    match rounded.partial_cmp(&float)? {
        Ordering::Equal if float.is_infinite() => 0.0.partial_cmp(&float),
        // Only beyond 2^53 can rounding hide a difference, and there every Float is whole.
        Ordering::Equal if float.abs() >= 2f64.powi(53) => {
            Some(integer.to_integer()?.cmp(&IBig::try_from(float).ok()?))
        }
        order => Some(order),
    }
}

/// The text of a Char, String or Word.
fn spelling<'a>(value: &'a Value, buffer: &'a mut [u8; 4]) -> Option<&'a str> {
    match value.as_char() {
        Some(character) => Some(character.encode_utf8(buffer)),
        None => value.as_text().map(|text| text.as_str()).or(value.as_word().map(|word| word.name())),
    }
}

fn equal_across_kinds(left: &Value, right: &Value, equality: Equality) -> bool {
    compare_numbers(left, right) == Some(Ordering::Equal)
        || equality == Equality::Loose
            && spelling(left, &mut [0; 4]).is_some_and(|text| Some(text) == spelling(right, &mut [0; 4]))
}

/// Compares two values that are not containers of the same kind.
#[inline(always)]
fn equal_leaves(left: &Value, right: &Value, equality: Equality) -> bool {
    if left.kind() != right.kind() {
        let may_convert = |kinds| left.is(kinds) && right.is(kinds);
        return equality != Equality::Strict
            && (may_convert(Kinds::NUM | Kinds::BIG)
                || may_convert(Kinds::CHAR | Kinds::TEXT | Kinds::WORD))
            && equal_across_kinds(left, right, equality);
    }
    match left.kind() {
        Kind::Null => true,
        Kind::Float | Kind::Big => compare_numbers(left, right) == Some(Ordering::Equal),
        Kind::Text => left.as_text().zip(right.as_text()).is_some_and(|(left, right)| left.is_equal(right)),
        Kind::Word => {
            let form = |word: &Value| if word.form() == Form::Bound { Form::Plain } else { word.form() };
            let names = left.as_word().zip(right.as_word());
            form(left) == form(right)
                && names.is_some_and(|(l, r)| {
                    l.symbol() == r.symbol() && l.namespace() == r.namespace() && l.foreign() == r.foreign()
                })
        }
        _ => left.payload() == right.payload(),
    }
}

/// Whether two values are equal, all the way down. Once the alarm has rung the answer means nothing.
#[inline(always)]
pub fn equal(left: &Value, right: &Value, equality: Equality) -> bool {
    if left.is(CONTAINERS) && left.kind() == right.kind() {
        equal_containers(left, right, equality)
    } else {
        equal_leaves(left, right, equality)
    }
}

const CONTAINERS: Kinds = Kinds::COLL.or(Kinds::OBJECT).or(Kinds::MAP);

fn equal_containers(left: &Value, right: &Value, equality: Equality) -> bool {
    use std::slice::from_ref;
    let mut pace = Pace::default();
    let mut pending = Vec::new();
    let mut pairs = from_ref(left).iter().zip(from_ref(right));
    loop {
        let Some((left, right)) = pairs.next() else {
            let Some(outer) = pending.pop() else { return true };
            pairs = outer;
            continue;
        };
        if pace.advance(left.as_text().map_or(1, |text| 1 + text.len() / 64)).is_err() {
            return false;
        }
        if !left.is(CONTAINERS) || left.kind() != right.kind() {
            if equal_leaves(left, right, equality) {
                continue;
            }
            return false;
        }
        if let Some((left, right)) = left.as_map().zip(right.as_map()) {
            let Some(_looking) = KeyLookup::begin().filter(|_| left.len() == right.len()) else {
                return false;
            };
            for (key, value) in left.iter() {
                let Some(other) = right.get_in_row(key) else { return false };
                pending.push(from_ref(value).iter().zip(from_ref(other)));
            }
            continue;
        }
        if left.as_list().map(List::len) != right.as_list().map(List::len) {
            return false;
        }
        let [left, right] = [left, right].map(|value| match value.as_object() {
            Some(object) => &object.parts()[..],
            None => value.as_list().map_or(&[][..], |list| list),
        });
        let outer = std::mem::replace(&mut pairs, left.iter().zip(right));
        if outer.len() > 0 {
            pending.push(outer);
        }
    }
}

/// Looking up a key compares keys, which recurses if they are Maps with Maps for keys. This bounds that.
struct KeyLookup;

thread_local!(static KEY_LOOKUPS: std::cell::Cell<u32> = const { std::cell::Cell::new(0) });

impl KeyLookup {
    const MAX_NESTED: u32 = 100;

    fn begin() -> Option<Self> {
        if KEY_LOOKUPS.get() == Self::MAX_NESTED {
            super::budget::out_of_memory();
            return None;
        }
        KEY_LOOKUPS.set(KEY_LOOKUPS.get() + 1);
        Some(Self)
    }
}

impl Drop for KeyLookup {
    fn drop(&mut self) {
        KEY_LOOKUPS.set(KEY_LOOKUPS.get() - 1);
    }
}

/// Orders two values: collections item by item, and any other pair by `leaves`. `None` if `leaves` refuses a
/// pair, or the alarm has rung.
pub fn order_by(
    left: &Value,
    right: &Value,
    leaves: impl Fn(&Value, &Value) -> Option<Ordering>,
) -> Option<Ordering> {
    let Some((left, right)) = left.as_list().zip(right.as_list()) else { return leaves(left, right) };
    let mut pace = Pace::default();
    let mut pending = Vec::new();
    let (mut lefts, mut rights) = (left.iter(), right.iter());
    loop {
        pace.tick().ok()?;
        let order = match (lefts.next(), rights.next()) {
            (Some(left), Some(right)) => match left.as_list().zip(right.as_list()) {
                Some((left, right)) => {
                    pending.push((lefts, rights));
                    (lefts, rights) = (left.iter(), right.iter());
                    continue;
                }
                None => leaves(left, right)?,
            },
            (None, None) => {
                let Some(outer) = pending.pop() else { return Some(Ordering::Equal) };
                (lefts, rights) = outer;
                continue;
            }
            (left, right) => left.is_some().cmp(&right.is_some()),
        };
        if order.is_ne() {
            return Some(order);
        }
    }
}
