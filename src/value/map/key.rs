//! The keys of a Map: how they are hashed and compared.

use std::cell::Cell;
use std::hash::{BuildHasher, Hasher};

use super::Map;
use super::seed::{Seed, Seeded};
use crate::value::budget::Pace;
use crate::value::{Equality, Foreign, Kind, Value, equal};

/// All of an Int, a Char or a short text, so that comparing the commonest keys follows no pointer; of any other key,
/// its hash. The top byte tells which, and for a text it is the length.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Digest(u64, u64);

impl Digest {
    const HASHED: u64 = 0xff << 56;
    const HOLE: u64 = 0xfe << 56;
    const SCALAR: u64 = 0xfd << 56;

    #[inline(always)]
    pub fn of(value: &Value) -> Self {
        let Some(bytes) = value.as_text().map(|text| text.as_bytes()).filter(|bytes| bytes.len() < 16) else {
            return match value.kind() {
                kind @ (Kind::Int | Kind::Char) => Self(value.payload(), Self::SCALAR | kind as u64),
                _ => Self::hashing(value),
            };
        };
        let (len, half) =
            ((bytes.len() as u64) << 56, |bytes: &[u8; 4]| u64::from(u32::from_le_bytes(*bytes)));
        // The two ends overlap, and between them cover every byte.
        if let Some((first, last)) = bytes.first_chunk().zip(bytes.last_chunk()) {
            Self(u64::from_le_bytes(*first), u64::from_le_bytes(*last) >> 8 | len)
        } else if let Some((first, last)) = bytes.first_chunk().zip(bytes.last_chunk()) {
            Self(half(first) | half(last) << 32, len)
        } else {
            Self(bytes.iter().fold(0, |all, &byte| all << 8 | u64::from(byte)), len)
        }
    }

    #[inline(never)]
    fn hashing(value: &Value) -> Self {
        let hash = match value.as_text() {
            Some(text) => {
                let mut hasher = Seeded.build_hasher();
                hasher.write(text.as_bytes());
                hasher.finish()
            }
            None => hash_nested(value),
        };
        Self(hash, Self::HASHED)
    }

    /// A folded product, so that keys which differ only in their last bytes still spread.
    #[inline(always)]
    pub fn spread(self, Seed([first, second]): Seed) -> usize {
        let product = u128::from(self.0 ^ first) * u128::from(self.1 ^ second);
        (product as u64 ^ (product >> 64) as u64) as usize
    }
}

/// It compares as Listack's `==` does.
#[derive(Clone)]
pub struct Key {
    pub digest: Digest,
    pub value: Value,
}

impl Key {
    /// What is left of a removed entry.
    pub const HOLE: Self = Self { digest: Digest(0, Digest::HOLE), value: Value::NIL };

    pub fn is_hole(&self) -> bool {
        self.digest.1 == Digest::HOLE
    }

    #[inline(always)]
    pub fn is(&self, digest: Digest, value: &Value) -> bool {
        self.digest == digest && (digest.1 != Digest::HASHED || equal(&self.value, value, Equality::Strict))
    }
}

type KeyHasher = <Seeded as BuildHasher>::Hasher;

/// A container that is being hashed.
enum Open<'a> {
    Items(std::slice::Iter<'a, Value>),
    /// Each entry is hashed alone and the hashes are summed, since the order of the entries does not count.
    Entries {
        map: &'a Map,
        next_slot: usize,
        sum: u64,
        outer: KeyHasher,
    },
}

/// All that tells two keys apart goes into the hash, or some keys would collide whatever the seed.
///
/// Once the alarm has rung the hash means nothing, and neither does the run.
fn hash_nested(value: &Value) -> u64 {
    let (mut hasher, mut pace) = (Seeded.build_hasher(), Pace::default());
    let (mut items, mut open) = (std::slice::from_ref(value).iter(), Vec::new());
    while pace.tick().is_ok() {
        if let Some(item) = items.next() {
            let inner =
                item.as_list().map(|list| &list[..]).or(item.as_object().map(|object| &object.parts()[..]));
            hasher.write_u64((inner.map_or(0, <[_]>::len) as u64) << 8 | u64::from(item.kind_bits()));
            if inner.is_none() && item.as_map().is_none() {
                hash_leaf(item, &mut hasher);
                continue;
            }
            let rest = std::mem::replace(&mut items, inner.unwrap_or_default().iter());
            open.extend((rest.len() > 0).then_some(Open::Items(rest)));
            if let Some(map) = item.as_map() {
                let outer = std::mem::replace(&mut hasher, Seeded.build_hasher());
                open.push(Open::Entries { map, next_slot: 0, sum: 0, outer });
            }
            continue;
        }
        match open.pop() {
            None => break,
            Some(Open::Items(rest)) => items = rest,
            Some(Open::Entries { map, next_slot, sum, outer }) => {
                let sum = sum.wrapping_add(std::mem::replace(&mut hasher, Seeded.build_hasher()).finish());
                if let Some((slot, key, value)) = map.entry_from(next_slot) {
                    open.push(Open::Entries { map, next_slot: slot + 1, sum, outer });
                    open.push(Open::Items(std::slice::from_ref(value).iter()));
                    items = std::slice::from_ref(key).iter();
                } else {
                    hasher = outer;
                    hasher.write_u64(sum);
                }
            }
        }
    }
    hasher.finish()
}

#[inline]
fn hash_leaf(value: &Value, hasher: &mut KeyHasher) {
    thread_local!(static NANS: Cell<u64> = const { Cell::new(0) });
    if matches!(value.kind(), Kind::Int | Kind::Char | Kind::Bool) {
        hasher.write_u64(value.payload());
    } else if let Some(text) = value.as_text() {
        hasher.write(text.as_bytes());
    } else if let Some(word) = value.as_word() {
        hasher.write_usize(word.symbol().index());
        hasher.write_usize(word.foreign().map_or(0, Foreign::address));
    } else if let Some(number) = value.as_big() {
        std::hash::Hash::hash(&**number, hasher);
    } else if let Some(number) = value.as_float() {
        // Adding 0.0 makes the two zeros one. A NaN equals nothing, so each is a new key, and gets a new hash.
        hasher.write_u64(if number.is_nan() {
            NANS.replace(NANS.get() + 1)
        } else {
            (number + 0.0).to_bits()
        });
    }
}
