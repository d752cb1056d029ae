//! Words that make and search strings. The items of a string are strings of one character.

use super::stack::pop_count;
use crate::engine::{Builtin, Fault, Flow, Machine, Variant, leaf, misfit, word};
use crate::lang::stacky::types::{ANY, INT, INTEGER, LIST, STRING};
use crate::lang::stacky::{errors, print};
use crate::value::budget::{Abort, Pace};
use crate::value::{List, Text, Value};

pub const WORDS: &[Builtin] = &[
    word("toStr", "The text that `print` would write.")
        .example("[1 2] toStr \"a\" toStr length", "[ \"[1 2]\" 3 <]")
        .variants(&[leaf!([ANY] -> [STRING], |value: Value| print::printed(&value))]),
    word("toString", "Joins the texts that `put` would write for so many items.")
        .example("\"n = \" 4 2 toString", "[ \"n = 4\" <]")
        .variants(&[Variant::leaf(&[INTEGER], |machine| gather(machine, "toString"))]),
    word("fromString", "Pushes the characters of a string, and their number.")
        .example("\"hi\" fromString", "[ \"h\" \"i\" 2 <]")
        .variants(&[Variant::leaf(&[STRING], spread)]),
    word("explode", "The list of the characters of a string.")
        .example("\"abc\" explode", "[ [\"a\" \"b\" \"c\"] <]")
        .library()
        .variants(&[leaf!([STRING] -> [LIST], items_of)]),
    word("implode", "Joins the texts that `put` would write for the items of a list.")
        .example("[\"x\" 1 \"yz\"] implode", "[ \"x1yz\" <]")
        .library()
        .variants(&[leaf!([LIST] -> [STRING], |items: List| join(&items))]),
    word("find", "Keeps a string, and lists the indexes of a substring in it. Matches do not overlap.")
        .example("\"banana\" \"an\" find", "[ \"banana\" [1 3] <]")
        .variants(&[leaf!([STRING, STRING] -> [STRING, LIST], find)]),
    word("chr", "The character of a Unicode code.")
        .example("955 chr", "[ \"λ\" <]")
        .variants(&[leaf!([INTEGER] -> [STRING], character_of)]),
    word("ord", "The Unicode code of a character.")
        .example("\"A\" ord", "[ 65 <]")
        .variants(&[leaf!([STRING] -> [INT], code_of)]),
];

/// A list as it is, or the characters of a string.
pub fn items_of(sequence: Value) -> Result<List, Abort> {
    let Some(text) = sequence.as_text() else { return Ok(sequence.into_list().unwrap_or_default()) };
    let (mut items, mut pace) = (List::with_capacity(text.char_count())?, Pace::default());
    // Repeated characters share one string.
    let mut recent: [Option<(char, Value)>; 64] = [const { None }; 64];
    for character in text.chars() {
        pace.tick()?;
        let slot = &mut recent[character as usize % recent.len()];
        slot.take_if(|(other, _)| *other != character);
        items.push(slot.get_or_insert_with(|| (character, Value::text(character))).1.clone());
    }
    Ok(items)
}

/// Replaces a sequence by its items and their number.
pub fn spread(machine: &mut Machine) -> Flow {
    let items = items_of(machine.stack.pop().ok_or_else(misfit)?)?;
    machine.stack.extend(items.iter().cloned())?;
    machine.stack.push(items.len().into());
    Ok(())
}

/// Pops a count, and replaces so many items by one string.
pub fn gather(machine: &mut Machine, word: &str) -> Flow {
    let count = pop_count(machine, word)?;
    let text = join(&machine.stack.items()[machine.stack.depth() - count..])?;
    machine.stack.discard(count);
    machine.stack.push(text.into());
    Ok(())
}

fn join(items: &[Value]) -> Result<Text, Abort> {
    let (mut text, mut pace) = (Text::new(), Pace::default());
    for item in items {
        pace.tick()?;
        text.push_str(&print::bare(item)?)?;
    }
    Ok(text)
}

fn find(text: Text, part: Text) -> Flow<(Text, List)> {
    if part.is_empty() {
        return Err(Fault::new("'find' expects a non-empty substring").into());
    }
    let (mut indexes, mut pace) = (List::new(), Pace::default());
    let (mut index, mut counted) = (0, 0);
    for (offset, _) in text.match_indices(part.as_str()) {
        pace.tick()?;
        (index, counted) = (index + text[counted..offset].chars().count(), offset);
        indexes.push(index.into());
    }
    Ok((text, indexes))
}

fn character_of(code: Value) -> Flow<Text> {
    match code.as_int().and_then(|code| char::from_u32(code.try_into().ok()?)) {
        Some(character) => Ok(character.into()),
        None => refuse("chr", "an integer in the Unicode interval", &code),
    }
}

fn code_of(text: Text) -> Flow<i64> {
    match text.chars().next() {
        Some(character) if text.char_count() == 1 => Ok(u32::from(character).into()),
        _ => refuse("ord", errors::CHARACTER, &text.into()),
    }
}

/// For an operand of the right type.
fn refuse<T>(word: &str, expected: &str, operand: &Value) -> Flow<T> {
    Err(Fault::new(format!("{word} expects {expected}, got {}", print::printed(operand)?)).into())
}
