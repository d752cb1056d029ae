//! `capture` makes a closure by substitution: scope is dynamic, so a Block has no variables of its own.

use rustc_hash::FxHashSet;

use super::fill::partly_filled;
use super::library_word as word;
use crate::engine::{Builtin, Flow, Machine, Variant, misfit};
use crate::lang::listack::naming::name_to_run;
use crate::lang::listack::state::{LETTERS, State};
use crate::lang::listack::types::{ALPHA, BLOCK, BLOCKY, LIST, SEQ, WORD};
use crate::lang::listack::words::definitions::name_in;
use crate::value::budget::{Abort, Pace};
use crate::value::{Form, Kind, List, Symbol, Value};

pub const CAPTURE: Builtin =
    word("capture", "A Block with the present value in place of each local that it reads and never sets.")
        .example("5 @>n {+ n} capture", "{+ 5}")
        .variants(&[Variant::scoped(&[BLOCK], capture).giving(&[BLOCK])]);

fn capture(machine: &mut Machine) -> Flow {
    let block = machine.stack.pop().ok_or_else(misfit)?;
    let mut capture = Capture { machine, assigned: FxHashSet::default() };
    rewrite(&block, |place| {
        capture.note_assignment(place);
        Ok(None)
    })?;
    let closure = rewrite(&block, |place| capture.replacement(place))?;
    machine.stack.push(closure);
    Ok(())
}

/// An item of a collection, at some depth of the Block.
struct Place<'a> {
    collection: &'a Value,
    items: &'a List,
    index: usize,
    /// How many scopes the Block itself has opened around it.
    scopes: usize,
    /// The collection is given straight to `resolve`.
    is_resolved: bool,
}

impl<'a> Place<'a> {
    fn item(&self) -> &'a Value {
        &self.items[self.index]
    }

    fn neighbour(&self, offset: isize) -> Option<&'a Value> {
        self.items.get(self.index.checked_add_signed(offset)?)
    }

    /// The name of the word that takes this item as its one argument.
    fn taken_by(&self) -> Option<&'a Symbol> {
        let before = self.neighbour(-1).filter(|word| word.form() == Form::Prefix);
        let word = before.or(self.neighbour(1).filter(|word| word.form() != Form::Prefix))?;
        Some(name_to_run(word)?.symbol())
    }

    /// The argument of this item, if that is a word of one argument.
    fn operand(&self) -> Option<&'a Value> {
        self.neighbour(if self.item().form() == Form::Prefix { 1 } else { -1 })
    }
}

/// Visits every item that is no collection, and gives a copy with those that `visit` replaces. The rest is shared.
fn rewrite(
    block: &Value,
    mut visit: impl FnMut(&Place) -> Result<Option<Value>, Abort>,
) -> Result<Value, Abort> {
    let Some(items) = block.as_list() else { return Ok(block.clone()) };
    let mut place = Place { collection: block, items, index: 0, scopes: 0, is_resolved: false };
    let (mut copy, mut outer, mut pace) = (None::<List>, Vec::new(), Pace::default());
    loop {
        pace.tick()?;
        let replacement = match place.items.get(place.index) {
            Some(item) if let Some(items) = item.as_list() => {
                let is_resolved = place.taken_by().is_some_and(|word| word.as_str() == "resolve");
                let inner = Place { collection: item, items, index: 0, scopes: place.scopes, is_resolved };
                outer.push((std::mem::replace(&mut place, inner), copy.take()));
                continue;
            }
            Some(item) => {
                match name_to_run(item).map(|word| word.name()) {
                    Some("|>") => place.scopes += 1,
                    Some("<|") => place.scopes = place.scopes.saturating_sub(1),
                    _ => {}
                }
                visit(&place)?
            }
            None => {
                let changed = copy.map(|items| place.collection.with_items(items));
                let Some(around) = outer.pop() else { return Ok(changed.unwrap_or_else(|| block.clone())) };
                (place, copy) = around;
                changed
            }
        };
        if let Some(replacement) = replacement {
            copy.get_or_insert_with(|| place.items.clone()).items_mut()[place.index] = replacement;
        }
        place.index += 1;
    }
}

struct Capture<'a> {
    machine: &'a Machine,
    /// The indexes of the names that the Block sets.
    assigned: FxHashSet<usize>,
}

impl Capture<'_> {
    /// The variable of this name, unless a scope of the Block has its own.
    fn outer_name(&self, name: &str, place: &Place) -> Option<Symbol> {
        self.machine.reading.find(name).filter(|name| place.scopes == 0 || name.index() >= LETTERS)
    }

    fn note_assignment(&mut self, place: &Place) {
        let item = place.item();
        let name = match (name_to_run(item).map(|word| word.name()), item.form()) {
            (None, Form::Set | Form::Clear) if !item.is_deferred() => Some(item),
            // The value may take many items, so the name is the nearest before them.
            (Some("set"), Form::Postfix) => {
                place.items[..place.index.saturating_sub(1)].iter().rev().take(LONGEST_VALUE).find(is_name)
            }
            (Some("set" | "free"), _) => place.operand().filter(is_name),
            (Some("init"), Form::Postfix) => place.neighbour(-1).filter(is_name),
            (Some("init"), Form::Prefix) => place.neighbour(2).filter(is_name),
            (Some("init"), _) => place.neighbour(1).filter(is_name),
            _ => None,
        };
        self.assigned
            .extend(name.and_then(|name| self.outer_name(&name_in(name), place)).map(|it| it.index()));
    }

    /// The present value of a variable that is to be captured.
    fn value_of(&self, name: &str, place: &Place) -> Option<Value> {
        let name = self.outer_name(name, place).filter(|name| !self.assigned.contains(&name.index()))?;
        self.machine.variables.visible(&name).cloned().or((name.index() < LETTERS).then_some(Value::NONE))
    }

    /// Whether a word is the built-in of this name, with nothing of the program's in its way.
    fn is_builtin(&self, word: &Symbol, name: &str) -> bool {
        word.as_str() == name
            && self.machine.variables.value(word).is_none()
            && self.machine.state::<State>().dictionary.definitions(word).is_empty()
    }

    /// The `@` form that a word stands for, if it reads a variable by its name.
    fn form_of_reader(&self, word: &Symbol) -> Option<Form> {
        let mut readers = [("get", Form::Get), ("call", Form::Call)].into_iter();
        readers.find(|(name, _)| self.is_builtin(word, name)).map(|(_, form)| form)
    }

    fn replacement(&self, place: &Place) -> Result<Option<Value>, Abort> {
        let item = place.item();
        let is_variable =
            item.as_word().is_some_and(|word| word.namespace().is_none() || item.form().is_of_variables());
        let variable = || self.value_of(&name_in(item), place).filter(|_| is_variable && !item.is_deferred());
        if place.is_resolved
            && let Some(value) = variable()
        {
            return Ok(Some(as_read(value, item.form()).with_deferred(false)));
        }
        // Nothing directly in a List runs.
        if place.collection.is(LIST) {
            return Ok(None);
        }
        let taker = place.taken_by();
        if let Some(template) = item.as_text().filter(|_| taker.is_some_and(|it| self.is_builtin(it, "fill")))
        {
            let filled = partly_filled(template, |name| self.value_of(name, place))?;
            return Ok(filled.map(|filled| filled.tainted(item.is_bad())));
        }
        // In `\x get` the name becomes the value, and the word an item that does nothing.
        if let Some(form) = taker.filter(|_| is_name(&item)).and_then(|word| self.form_of_reader(word)) {
            return Ok(self.value_of(&name_in(item), place).map(|value| as_read(value, form)));
        }
        if name_to_run(item).is_some_and(|word| self.form_of_reader(word.symbol()).is_some()) {
            let value = place.operand().filter(is_name).and_then(|name| self.value_of(&name_in(name), place));
            return Ok(value.map(|_| Value::collection(Kind::Seq, List::new())));
        }
        Ok(variable().map(|value| as_read(value, item.form())))
    }
}

/// How far before a postfix `set` its name is sought.
const LONGEST_VALUE: usize = 64;

/// Whether an item is a literal that can name a variable.
fn is_name(item: &&Value) -> bool {
    item.is(ALPHA) && (item.is_deferred() || !item.is(WORD))
}

/// The one item that does what reading a variable with this value would.
fn as_read(value: Value, form: Form) -> Value {
    match (form, value.as_list()) {
        (Form::Count, _) => i64::from(!value.is_none()).into(),
        (Form::Call, Some(code)) if value.is(BLOCKY) => Value::collection(Kind::Seq, code.clone()),
        (Form::Call, _) => value,
        _ if value.is(WORD | SEQ) => value.with_deferred(true),
        _ => value,
    }
}
