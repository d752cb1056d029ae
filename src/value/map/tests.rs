use std::collections::HashSet;

use dashu_int::IBig;

use super::seed::Seed;
use super::*;
use crate::value::List;

fn record(entries: impl IntoIterator<Item = (&'static str, Value)>) -> Value {
    let mut map = Map::new();
    entries.into_iter().for_each(|(key, value)| map.put(&key.into(), value).unwrap());
    map.into()
}

/// Ten items, each chosen by a bit of the number.
fn by_bits(number: i64, choices: [Value; 2]) -> Value {
    Value::list((0..10).map(|bit| choices[(number >> bit & 1) as usize].clone()).collect())
}

fn buckets(keys: &[Value], seed: Seed) -> usize {
    keys.iter().map(|key| Digest::of(key).spread(seed) & 0xffff).collect::<HashSet<_>>().len()
}

fn seeds() -> impl Iterator<Item = Seed> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..20).map(move |_| Seed([random.u64(..), random.u64(..)]))
}

#[test]
fn keys_that_differ_anywhere_have_different_digests() {
    let shapes: [&dyn Fn(i64) -> Value; 10] = [
        &|n| Value::list((0..500).chain([n]).map(Value::int).collect()),
        &|n| (0..50).fold(Value::int(n), |inner, _| List::from([inner]).into()),
        &|n| (0..50).fold(Value::int(n), |inner, _| record([("key", inner)])),
        &|n| record([("a", n.into()), ("b", (1000 - n).into())]),
        &|n| (n as f64).into(),
        &|_| f64::NAN.into(),
        &|n| Value::big((IBig::from(1) << 100) + n),
        &|n| by_bits(n, [Value::int(1), true.into()]),
        &|n| by_bits(n, [Value::NIL, record([])]),
        &|n| Value::list(["x".repeat(n as usize), "x".repeat(1000 - n as usize)].map(Value::text).into()),
    ];
    for (index, shape) in shapes.iter().enumerate() {
        assert_eq!(
            (0..1000).map(|n| Digest::of(&shape(n))).collect::<HashSet<_>>().len(),
            1000,
            "shape {index}"
        );
    }
}

#[test]
fn equal_keys_have_one_digest() {
    let nested = |zero: f64, is_reversed| {
        let mut entries = [("a", zero.into()), ("b", record([("c", Value::int(1))])), ("d", Value::NIL)];
        if is_reversed {
            entries.reverse();
        }
        Digest::of(&List::from([record(entries), Value::int(2)]).into())
    };
    assert!(nested(0.0, false) == nested(-0.0, true));
}

#[test]
fn regular_keys_spread() {
    let shapes: [fn(i64) -> Value; 4] =
        [Value::int, |n| (n << 32).into(), |n| format!("{n}").into(), |n| format!("customer{n:05}").into()];
    for shape in shapes {
        let keys: Vec<_> = (0..1000).map(shape).collect();
        assert!(seeds().map(|seed| buckets(&keys, seed)).sum::<usize>() > 900 * seeds().count());
    }
}

#[test]
fn keys_that_collide_under_one_seed_spread_under_the_others() {
    // They start with the seed's first half, which makes the product 0.
    let known = Seed([u64::from_le_bytes(*b"attacker"), 0x1234_5678_9abc_def1]);
    let keys: Vec<Value> = (0..1000).map(|n| format!("attacker{n:07}").into()).collect();
    assert_eq!(buckets(&keys, known), 1);
    assert!(seeds().map(|seed| buckets(&keys, seed)).sum::<usize>() > 900 * seeds().count());
}
