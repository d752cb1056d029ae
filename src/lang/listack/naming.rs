//! Whether an item names a variable, or a word to run.

use super::state::LETTERS;
use crate::engine::Machine;
use crate::value::{Form, Kinds, Value, Word};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Local,
    Global,
}

/// The kind of variable that a word names, if it names one.
pub fn storage_of(machine: &mut Machine, word: &Word) -> Option<Storage> {
    if word.symbol().index() < LETTERS || machine.assume_bound(word) {
        return Some(Storage::Local);
    }
    let variable = machine.variables.find(word.symbol())?;
    variable.global.is(Kinds::LIST).then_some(Storage::Global)
}

/// The word that an item would run, unless it is deferred, has an `@` or is no word.
pub fn name_to_run(item: &Value) -> Option<&Word> {
    item.as_word()
        .filter(|_| !item.is_deferred() && matches!(item.form(), Form::Plain | Form::Postfix | Form::Prefix))
}
