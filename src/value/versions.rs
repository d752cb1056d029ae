//! Compares Lists, Strings and Maps with plain immutable models, while old versions are kept, read and changed.

use std::sync::Arc;

use fastrand::Rng;

use super::budget::{self, Budget};
use super::{List, Map, Text, Value};

const KEPT: usize = 6;

/// Changes versions at random, and compares some after each change. In the end nothing may be left allocated.
fn explore<T: Clone, Model: Clone>(
    start: impl Fn(usize) -> (T, Model),
    change: impl Fn(&mut Rng, (&mut T, &mut Model), &(T, Model)),
    sample: impl Fn(&mut Rng, &T, &Model),
    compare: impl Fn(&T, &Model),
) {
    let budget = Budget::new(1 << 30, Arc::default());
    let (_loan, left) = (budget.lend(), budget::left());
    for (seed, size) in [0, 20, 100, 400, 3000].into_iter().enumerate() {
        let (random, mut versions) = (&mut Rng::with_seed(seed as u64), vec![start(size); KEPT]);
        for _ in 0..1500 {
            let (from, other) = (random.usize(..KEPT), versions[random.usize(..KEPT)].clone());
            let (mut value, mut model) = versions[from].clone();
            match random.u8(..20) {
                0 => versions = vec![start(size); KEPT],
                1..4 => versions = vec![start(0); KEPT],
                4..8 => versions[from] = start(0),
                _ => {}
            }
            change(random, (&mut value, &mut model), &other);
            let other = random.bool().then_some(other);
            for _ in 0..random.usize(..4) {
                change(random, (&mut value, &mut model), other.as_ref().unwrap_or(&start(3)));
                sample(random, &value, &model);
            }
            versions[if random.bool() { from } else { random.usize(..KEPT) }] = (value, model);
            versions.iter().for_each(|(value, model)| sample(random, value, model));
            if random.u8(..30) == 0 {
                versions.iter().for_each(|(value, model)| compare(value, model));
            }
        }
    }
    assert_eq!(budget::left(), left);
}

/// A collection inside another is told by its length, which a change to it would soon alter.
fn summary(value: &Value) -> i64 {
    let length = value.as_list().map(List::len).or(value.as_map().map(Map::len));
    value.as_int().unwrap_or_else(|| -1 - length.unwrap() as i64)
}

/// As a rule nearly all of `0..len`.
fn some_range(random: &mut Rng, len: usize) -> std::ops::Range<usize> {
    let most = if random.u8(..30) == 0 { len / 2 } else { (len / 2).min(2) };
    random.usize(..=most)..len - random.usize(..=most)
}

#[test]
fn lists_keep_every_version() {
    explore(
        |size| ((0..size).map(Value::from).collect::<List>(), Vec::from_iter(0..size as i64)),
        |random, (list, model), (other, other_model)| {
            let item = if random.u8(..8) == 0 { other.clone().into() } else { random.i64(0..1000).into() };
            let (number, index) = (summary(&item), random.usize(..=model.len()));
            match random.u8(..20) {
                0..6 if index < model.len() => (list.set(index, item), model[index] = number).0,
                6..9 => (list.push(item), model.push(number)).0,
                9..12 => (list.push_front(item), model.insert(0, number)).0,
                12..14 => assert_eq!(list.pop().as_ref().map(summary), model.pop()),
                14 => (list.insert(index, item), model.insert(index, number)).0,
                15 if index < model.len() => (list.remove(index), model.remove(index)).0,
                16 if other.len() < 500 && list.len() < 4000 => {
                    *list = std::mem::take(list).concat(other.clone()).unwrap();
                    model.extend(other_model);
                }
                _ => {
                    let range = some_range(random, model.len());
                    list.narrow(range.clone());
                    *model = model[range].to_vec();
                }
            }
        },
        |random, list, model| {
            assert_eq!(list.len(), model.len());
            for index in [0, random.usize(..=model.len()), model.len().saturating_sub(1)] {
                assert_eq!(list.item(index).as_ref().map(summary), model.get(index).copied());
            }
        },
        |list, model| {
            assert!(list.clone().into_row().iter().map(summary).eq(model.iter().copied()));
            assert!(list.iter().map(summary).eq(model.iter().copied()));
        },
    );
}

#[test]
fn strings_keep_every_version() {
    const ALPHABET: [char; 6] = ['a', 'b', 'c', 'é', '€', '𝄞'];
    explore(
        |size| {
            let model: Vec<char> = (0..size).map(|index| ALPHABET[index * 7 % 11 % 6]).collect();
            (model.iter().copied().collect::<Text>(), model)
        },
        |random, (text, model), (other, other_model)| {
            let piece: Vec<char> =
                (0..random.usize(..3).pow(5)).map(|_| ALPHABET[random.usize(..6)]).collect();
            let (spelling, start) = (String::from_iter(&piece), random.usize(..=model.len()));
            match random.u8(..10) {
                0..2 => (text.push_str(&spelling).unwrap(), model.extend(piece)).0,
                2..4 => (text.push_str_front(&spelling).unwrap(), model.splice(..0, piece)).0,
                4..7 => {
                    let range = start..(start + random.usize(..3)).min(model.len());
                    text.splice(range.clone(), &spelling).unwrap();
                    model.splice(range, piece);
                }
                7 if model.len() + other_model.len() < 8000 => {
                    *text = std::mem::take(text).concat(other.clone()).unwrap();
                    model.extend(other_model);
                }
                _ => {
                    let range = some_range(random, model.len());
                    text.narrow(range.clone());
                    *model = model[range].to_vec();
                }
            }
        },
        |random, text, model| {
            let start = random.usize(..=model.len());
            let range = start..(start + 5).min(model.len());
            assert_eq!((text.char_count(), text.char_at(start)), (model.len(), model.get(start).copied()));
            assert_eq!(text.part(range.clone()).as_str(), String::from_iter(&model[range]));
        },
        |text, model| assert_eq!(text.as_str(), String::from_iter(model)),
    );
}

#[test]
fn strings_that_grow_from_one_another_keep_every_version() {
    explore(
        |size| (Text::from("é".repeat(size)), "é".repeat(size)),
        |random, (text, model), _| {
            if random.u8(..40) == 0 && model.pop().is_some() {
                return text.narrow(0..text.char_count() - 1);
            }
            let piece = ["a", "€b", ""][random.usize(..3)].repeat(random.usize(..4).pow(4));
            // The version before is kept for a moment, as a variable keeps it.
            let before = random.bool().then(|| (text.clone(), model.clone()));
            text.push_str(&piece).unwrap();
            model.push_str(&piece);
            before.inspect(|(text, model)| assert_eq!(text.len(), model.len()));
        },
        |random, text, model| {
            let back = random.usize(..200);
            let found = text.char_count().checked_sub(back + 1).and_then(|index| text.char_at(index));
            assert_eq!(found, model.chars().nth_back(back));
        },
        |text, model| assert_eq!((text.as_str(), text.char_count()), (&**model, model.chars().count())),
    );
}

#[test]
fn a_string_is_not_copied_for_each_of_its_sequels() {
    let budget = Budget::new(1 << 40, Arc::default());
    let _loan = budget.lend();
    let bytes_of_versions = |is_chain: bool| {
        let (left, mut versions) = (budget::left(), vec![Text::from("a".repeat(100_000))]);
        for round in 0..5_000 {
            let mut next = versions[if is_chain { round } else { round / 100 }].clone();
            next.push_str("0123456789abcdef").unwrap();
            versions.push(next);
        }
        left - budget::left()
    };
    // A chain needs only a view for each version, and a rope would take several times as much.
    assert!(bytes_of_versions(true) < 5_000 * 250, "{}", bytes_of_versions(true));
    assert!(bytes_of_versions(false) < 5_000 * 1_500, "{}", bytes_of_versions(false));
}

#[test]
fn maps_keep_every_version() {
    let key = |number: i64| match number % 8 {
        _ if number < 30 => format!("field {number:0width$}", width = number as usize % 14).into(),
        0 => List::from([number.into()]).into(),
        1 => number.to_string().into(),
        _ => Value::int(number),
    };
    explore(
        |size| {
            let (mut map, model) = (Map::new(), Vec::from_iter((0..size.min(400) as i64).map(|it| (it, it))));
            model.iter().for_each(|&(number, value)| map.put(&key(number), value.into()).unwrap());
            (map, model)
        },
        |random, (map, model), (other, _)| {
            let number = random.i64(0..model.len() as i64 * 3 / 2 + 4);
            let value = if random.u8(..8) == 0 { other.clone().into() } else { random.i64(0..1000).into() };
            match (random.u8(..5), model.iter().position(|&(known, _)| known == number)) {
                (0..2, _) => (map.remove(&key(number)), model.retain(|&(known, _)| known != number)).0,
                (_, Some(position)) => {
                    (model[position].1 = summary(&value), map.put(&key(number), value).unwrap()).0
                }
                (_, None) => {
                    (
                        model.push((number, summary(&value))),
                        map.update(key(number), |new| *new = value).unwrap(),
                    )
                        .0
                }
            }
        },
        |random, map, model| {
            let number = random.i64(0..model.len() as i64 * 3 / 2 + 4);
            let expected = model.iter().find(|&&(known, _)| known == number).map(|&(_, value)| value);
            assert_eq!((map.len(), map.get(&key(number)).as_ref().map(summary)), (model.len(), expected));
        },
        |map, model| {
            assert_eq!(map.iter().len(), model.len());
            for ((found, value), &(number, expected)) in map.iter().zip(model) {
                assert!(
                    super::equal(found, &key(number), super::Equality::Strict) && summary(value) == expected
                );
            }
        },
    );
}

#[test]
fn keeping_every_version_costs_memory_in_proportion_to_the_changes() {
    const SIZE: usize = 20_000;
    let budget = Budget::new(1 << 40, Arc::default());
    let (_loan, left) = (budget.lend(), budget::left());
    let (mut list, mut text, mut map) =
        ((0..SIZE).map(Value::from).collect::<List>(), Text::new(), Map::new());
    text.push_str(&"a".repeat(16 * SIZE)).unwrap();
    let mut kept = Vec::new();
    for round in 0..SIZE {
        kept.push((list.clone(), text.clone(), map.clone()));
        list.set(round * 7 % SIZE, Value::NIL);
        text.splice(round * 7..round * 7 + 1, "é").unwrap();
        map.put(&round.into(), Value::NIL).unwrap();
    }
    let bytes_per_round = (left - budget::left()) / SIZE;
    assert!(bytes_per_round < 12_000, "{bytes_per_round}");
}
