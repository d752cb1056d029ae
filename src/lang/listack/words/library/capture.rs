//! `capture` makes a closure by substitution: scope is dynamic, so a Block has no variables of its own.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use super::fill::partly_filled;
use super::library_word as word;
use crate::engine::{Builtin, Frame, Machine, Variant, leaf, misfit};
use crate::lang::listack::expand::read_variable;
use crate::lang::listack::naming::name_to_run;
use crate::lang::listack::state::{LETTERS, State};
use crate::lang::listack::types::{ALPHA, ANY, BLOCK, BLOCKY, LIST, SEQ, STRING, WORD};
use crate::lang::listack::words::definitions::name_in;
use crate::value::budget::{Abort, Pace};
use crate::value::{Form, Kind, List, Symbol, Value, Word};

pub const CAPTURE: Builtin =
    word("capture", "A Block with the present value in place of each local that it reads and never sets.")
        .example("5 @>n {+ n} capture", "{+ 5}")
        .variants(&[Variant::expand(&[BLOCK], &[0], expand_capture).giving(&[BLOCK])]);

/// The variables are read as any word reads them, so that compiled code can keep them where it likes. They are noted in a
/// List of names and values in turn, which is in the order of the names.
fn expand_capture(machine: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    static NOTE: Variant = leaf!(raw [LIST, STRING, ANY] -> [LIST], |mut noted: List, name: Value, value: Value| {
        noted.push(name);
        noted.push(value);
        noted
    });
    /// Takes the next item, which is the name.
    static NOTE_IF_LOCAL: Variant = Variant::jump(|machine| {
        let word = machine.queue.front_item().and_then(Value::as_word).cloned().ok_or_else(misfit)?;
        machine.queue.pop_item();
        if word.symbol().index() < LETTERS || machine.assume_bound(&word) {
            let read = read_variable(machine, word.name(), &word);
            machine.queue.push_all([Frame::Push(word.name().into()), read, Frame::Run(&NOTE, word)]);
        }
        Ok(())
    });
    static SUBSTITUTE: Variant = leaf!(machine [LIST, BLOCK] -> [BLOCK], substitute);
    // The engine hears the alarm before it goes on.
    let names = names_read(&code[0]).unwrap_or_default();
    let note = |(name, word): (String, Option<Word>)| {
        let word =
            word.unwrap_or_else(|| Word::new(machine.reading.symbol(&name), None, site.span().cloned()));
        [Frame::Run(&NOTE_IF_LOCAL, site.clone()), Frame::Item(Value::word(word, Form::Plain))]
    };
    let last = [Frame::Push(code[0].clone()), Frame::Run(&SUBSTITUTE, site.clone())];
    [Frame::Push(List::new().into())]
        .into_iter()
        .chain(names.into_iter().flat_map(note))
        .chain(last)
        .collect()
}

/// The names that the Block would read if they were variables, and never sets. Where it can, each comes with a word
/// of the Block, on which the compiler will find whether the name has been a variable.
fn names_read(block: &Value) -> Result<BTreeMap<String, Option<Word>>, Abort> {
    let (read, mut assigned) = (RefCell::new(BTreeMap::new()), BTreeSet::new());
    rewrite(block, |place| {
        let note = |name: &str| {
            let word = place.item().as_word().filter(|word| word.name() == name).cloned();
            read.borrow_mut().entry(name.to_owned()).or_insert(word);
            None
        };
        assigned.extend(place.assigned_name());
        Capture { local: &note, is_defined: &|_| false }.replacement(place).map(|_| None)
    })?;
    Ok(read.into_inner().into_iter().filter(|(name, _)| !assigned.contains(name)).collect())
}

fn substitute(machine: &mut Machine, noted: List, block: Value) -> Result<Value, Abort> {
    let (pairs, _) = noted.as_chunks();
    let local = |name: &str| {
        let found =
            pairs.binary_search_by_key(&Some(name), |[name, _]| name.as_text().map(|name| name.as_str()));
        found.ok().map(|index| pairs[index][1].clone())
    };
    let is_defined = |name: &Symbol| !machine.state::<State>().dictionary.definitions(name).is_empty();
    let capture = Capture { local: &local, is_defined: &is_defined };
    rewrite(&block, |place| capture.replacement(place))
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

    /// Whether a variable of this name is one from outside the Block, and not a letter of a scope inside it.
    fn sees_outer(&self, name: &str) -> bool {
        self.scopes == 0 || !matches!(name.as_bytes(), [b'a'..=b'z'])
    }

    /// The variable from outside the Block that this item sets.
    fn assigned_name(&self) -> Option<String> {
        let item = self.item();
        let name = match (name_to_run(item).map(|word| word.name()), item.form()) {
            (None, Form::Set | Form::Clear) if !item.is_deferred() => Some(item),
            // The value may take many items, so the name is the nearest before them.
            (Some("set"), Form::Postfix) => {
                self.items[..self.index.saturating_sub(1)].iter().rev().take(LONGEST_VALUE).find(is_name)
            }
            (Some("set" | "free"), _) => self.operand().filter(is_name),
            (Some("init"), Form::Postfix) => self.neighbour(-1).filter(is_name),
            (Some("init"), Form::Prefix) => self.neighbour(2).filter(is_name),
            (Some("init"), _) => self.neighbour(1).filter(is_name),
            _ => None,
        };
        name.map(|name| name_in(name).to_string()).filter(|name| self.sees_outer(name))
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
    /// The present value of a variable that is to be captured.
    local: &'a dyn Fn(&str) -> Option<Value>,
    /// Whether the program has a word of this name.
    is_defined: &'a dyn Fn(&Symbol) -> bool,
}

impl Capture<'_> {
    fn value_of(&self, name: &str, place: &Place) -> Option<Value> {
        place.sees_outer(name).then(|| (self.local)(name))?
    }

    /// Whether a word is the built-in of this name, with nothing of the program's in its way.
    fn is_builtin(&self, word: &Symbol, name: &str) -> bool {
        word.as_str() == name && (self.local)(name).is_none() && !(self.is_defined)(word)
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
            return Ok(filled.map(|filled| filled.tainted(item.taint())));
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
