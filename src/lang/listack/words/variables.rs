//! Words that make, find and remove variables by name.

use super::definitions::{name_in, new_name};
use super::loops::gathering;
use crate::engine::{Binder, Builtin, Fast, Fault, Flow, Frame, Machine, Variant, misfit, word};
use crate::lang::listack::naming::{Storage, storage_of};
use crate::lang::listack::state::{LETTERS, search_for, state};
use crate::lang::listack::types::{ALPHA, ANY, BOOL, COLL, WORDY};
use crate::value::{Flaw, Form, Kinds, List, Value, Word};

pub static WORDS: &[Builtin] = &[
    word("init", "Creates a local variable in the current scope.")
        .example("3 init \"count\" count", "3")
        .fast(Fast::Bind(Binder::Freely))
        .variants(&[Variant::scoped(&[ANY, WORDY], init).giving(&[])]),
    word("free", "Removes the newest local of this name, else the global stack, else the user's word.")
        .example("3 init \"count\" \"count\" free \\count local?", "count false")
        .variants(&[Variant::control(&[WORDY], free)]),
    word("get", "As `@<name`: copies a local, and pops a global stack.")
        .example("5 @>x \"x\" get", "5")
        .variants(&[Variant::expand(&[ALPHA], &[0], |machine, site, name| {
            as_written(machine, site, &name[0], Form::Get)
        })]),
    word("set", "As `@>name`: changes a local, and pushes on a global stack.")
        .example("\\x set 5 x", "5")
        .variants(&[Variant::expand(&[ALPHA, ANY], &[0], |machine, site, name| {
            as_written(machine, site, &name[0], Form::Set)
        })]),
    word("call", "As `@!name`: evaluates a variable's value.").example("{* 2} @>f 4 \\f call", "8").variants(
        &[Variant::expand(&[ALPHA], &[0], |machine, site, name| {
            as_written(machine, site, &name[0], Form::Call)
        })],
    ),
    word("create_global", "Creates a global stack, or empties the one of this name.")
        .example("create_global: \"pile\" 1 @>pile 2 @>pile @*pile", "[1, 2]")
        .variants(&[Variant::control(&[WORDY], create_global)]),
    word("local?", "Whether the top item names a local variable.")
        .example("\\a local?", "a true")
        .variants(&[query(|machine| ask(machine, |is_local, _| is_local))]),
    word("global?", "Whether the top item names a global stack.")
        .example("\\A global?", "A true")
        .variants(&[query(|machine| ask(machine, |_, is_global| is_global))]),
    word("variable?", "Whether the top item names a local variable or a global stack.")
        .example("\\dup variable?", "dup false")
        .library()
        .variants(&[query(|machine| ask(machine, |is_local, is_global| is_local || is_global))]),
    word("resolve", "Evaluates the variables among the items of a collection, and leaves the other items.")
        .example("42 @>a [1 a .+] resolve", "[1, 42, .+]")
        .library()
        .variants(&[RESOLVE]),
];

fn as_written(machine: &mut Machine, site: &Word, name: &Value, form: Form) -> Vec<Frame> {
    vec![Frame::Item(machine.reading.word(&name_in(name), form, site.span().cloned()))]
}

fn init(machine: &mut Machine) -> Flow {
    let [value, name] = machine.stack.pop_array().ok_or_else(misfit)?;
    let name = match name.as_word() {
        Some(word) => word.symbol().clone(),
        None => new_name(machine, &name_in(&name))?,
    };
    machine.variables.bind(&name, value, false);
    Ok(())
}

fn create_global(machine: &mut Machine) -> Flow {
    let name = machine.stack.pop().ok_or_else(misfit)?;
    let name = new_name(machine, &name_in(&name))?;
    let old = std::mem::replace(&mut machine.variables.get(&name).global, Value::list(List::new()));
    if !old.is(Kinds::LIST) {
        machine.variables.note_change(&name);
    }
    Ok(())
}

fn free(machine: &mut Machine) -> Flow {
    let name = machine.stack.pop().ok_or_else(misfit)?;
    let span = machine.site.as_ref().and_then(Word::span).cloned();
    let word = name
        .as_word()
        .cloned()
        .unwrap_or_else(|| Word::new(machine.reading.symbol(&name_in(&name)), None, span));
    let name = word.symbol();
    let is_permanent = name.index() < 2 * LETTERS || name.as_str().starts_with('_');
    match storage_of(machine, &word) {
        Some(Storage::Local) if name.index() < LETTERS => {
            let none = Value::NONE.tainted(machine.current_site().taint(Flaw::Cleared));
            machine.variables.bind(name, none, false)
        }
        Some(Storage::Global) if is_permanent => {
            machine.variables.get(name).global = Value::list(List::new())
        }
        Some(Storage::Local) => {
            machine.variables.unbind(name);
            return Ok(());
        }
        storage => {
            machine.variables.note_change(name);
            machine.variables.get(name).global = Value::UNBOUND;
            let search = search_for(machine, &word);
            let removed = storage.map(drop).or_else(|| state(machine).dictionary.remove(name, &search));
            return removed.ok_or_else(|| {
                Fault::new(format!("`{}` is no variable or user's word", word.name())).into()
            });
        }
    }
    Err(Fault::new(format!("`{}` cannot be removed, so it was cleared", word.name())).into())
}

const fn query(native: crate::engine::Primitive) -> Variant {
    Variant::scoped(&[ANY], native).giving(&[ANY, BOOL])
}

/// `answer` is told whether the top item names a local, and whether a global.
fn ask(machine: &mut Machine, answer: fn(bool, bool) -> bool) -> Flow {
    let name = machine
        .stack
        .peek(0)
        .filter(|item| item.is(ALPHA))
        .and_then(|item| machine.reading.find(&name_in(item)));
    let variable = name.and_then(|name| machine.variables.find(&name));
    let truth = variable.is_some_and(|variable| answer(variable.is_bound(), variable.global.is(Kinds::LIST)));
    machine.stack.push(truth.into());
    Ok(())
}

const RESOLVE: Variant = Variant::expand(&[COLL], &[0], |_, site, code| {
    let like = Frame::Push(code[0].with_items(List::new()).with_deferred(false));
    [vec![like], gathering([vec![Frame::DROP], resolving(site, &code[0])].concat())].concat()
});

/// Frames take more memory than items, so a long collection is unfolded a part at a time.
fn resolving(site: &Word, collection: &Value) -> Vec<Frame> {
    const ITEMS_AT_ONCE: usize = 32;
    static REST: Variant = Variant::expand(&[COLL], &[0], |_, site, code| resolving(site, &code[0]));
    /// Leaves the next item to run if it names a variable, and otherwise has it pushed.
    static UNLESS_VARIABLE: Variant = Variant::jump(|machine| {
        let item = machine.queue.front_item().cloned().ok_or_else(misfit)?;
        if item.as_word().and_then(|word| storage_of(machine, word)).is_none() {
            machine.queue.pop_item();
            machine.queue.push(Frame::Push(item));
        }
        Ok(())
    });
    let items = collection.as_list().cloned().unwrap_or_default();
    let (now, later) = items.split_at(items.len().min(ITEMS_AT_ONCE));
    let resolved = |item: &Value| match item.as_word().filter(|_| !item.is_deferred()) {
        Some(word) => vec![Frame::Run(&UNLESS_VARIABLE, word.clone()), Frame::Item(item.clone())],
        None => vec![Frame::Push(item.clone())],
    };
    let rest = || [Frame::Push(items.part(now.len()..items.len()).into()), Frame::Run(&REST, site.clone())];
    now.iter().flat_map(resolved).chain((!later.is_empty()).then(rest).into_iter().flatten()).collect()
}
