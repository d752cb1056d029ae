//! What an item at the front of the queue turns into.

use super::dictionary::{Meaning, Search};
use super::errors::unknown_name;
use super::naming::{Storage, name_to_run, storage_of};
use super::state::{LETTERS, State, meaning, search_for, state};
use super::sugar::{is_sugar, unsweetened};
use super::types::{BLOCKY, SEQ, WORD};
use crate::engine::{Access, Aside, Flow, Frame, HolePath, Machine, Variant, has_hole, leaf};
use crate::value::{Flaw, Form, Kinds, List, Value, Word};

/// As [`Frame::DUP`], where the stack may be empty: that is then an error of `site`.
pub fn checked_dup(site: &Word) -> Frame {
    static CHECKED: Variant = Variant::shuffle("a-aa");
    Frame::Run(&CHECKED, site.clone())
}

/// The same for [`Frame::DROP`].
pub fn checked_drop(site: &Word) -> Frame {
    static CHECKED: Variant = Variant::shuffle("a-");
    Frame::Run(&CHECKED, site.clone())
}

pub fn expand(machine: &mut Machine, item: Value) -> Flow {
    match item.as_word() {
        Some(word) if !item.is_deferred() => return expand_word(machine, word, item.form()),
        None if item.is(SEQ) && !item.is_deferred() => machine.queue.push(evaluate(&item)),
        None if let Some(path) = HolePath::of(&item) => {
            machine.queue.push(Frame::Aside(Aside::Captured(path)))
        }
        _ => {
            let literal = unsweetened(&machine.state::<State>().dictionary, item.with_deferred(false))?;
            machine.queue.push(Frame::Push(literal));
        }
    }
    Ok(())
}

/// A literal loses a program's own sugar when it is pushed, and the word `\` pushes the next item as it is.
pub fn admits_holes(machine: &Machine, items: &List) -> bool {
    let mut pending = vec![items];
    while let Some(items) = pending.pop() {
        if items.iter().filter_map(name_to_run).any(|word| word.name() == "\\") {
            return false;
        }
        pending.extend(items.iter().filter(|item| item.is(SEQ) && has_hole(item)).filter_map(Value::as_list));
    }
    !machine.state::<State>().dictionary.has_own_sugar()
}

/// Unpacks a Block or a Seq, runs a Word, and pushes anything else. A Word may come from a table, as in
/// `[\inc \dec]`, where it has kept its mark.
pub fn evaluate(value: &Value) -> Frame {
    match value.as_list() {
        Some(list) if value.is(BLOCKY) => Frame::items(list.clone()),
        _ if value.is(WORD) => Frame::Item(value.clone().with_deferred(false)),
        _ => Frame::Push(value.clone()),
    }
}

/// Runs the built-in of this name, whatever a program has defined, on behalf of `site`.
pub fn call_builtin(machine: &mut Machine, name: &str, site: &Word) -> Frame {
    let name = machine.reading.symbol(name);
    match meaning(machine, &name, Search::Builtins) {
        Some(Meaning::Word { overloads, .. }) => Frame::Call(overloads, site.clone()),
        _ => Frame::Item(Value::word(Word::new(name, None, site.span().cloned()), Form::Postfix)),
    }
}

/// Pushes the value of a local, or a copy of the top of a global stack, on behalf of `site`. It never runs a word.
///
/// No program can write this form. If there is no such variable, it fails with what [`is_unknown_variable`] finds.
pub fn read_variable(machine: &mut Machine, name: &str, site: &Word) -> Frame {
    let word = Word::new(machine.reading.symbol(name), None, site.span().cloned());
    // It has never run, and the compiler should expect it to work.
    word.feedback().record_bound(true);
    Frame::Item(Value::word(word, Form::Bound))
}

pub fn is_unknown_variable(value: &Value) -> bool {
    value.is_none() && value.is_deferred()
}

fn expand_word(machine: &mut Machine, word: &Word, form: Form) -> Flow {
    let has_sigil = !matches!(form, Form::Plain | Form::Postfix | Form::Prefix);
    let search = search_for(machine, word);
    let may_be_variable = match search {
        Search::Everywhere { .. } => has_sigil || !state(machine).dictionary.is_sugar(word.symbol()),
        Search::Builtins => has_sigil || word.symbol().index() < LETTERS,
        Search::Namespace { .. } => has_sigil,
    };
    if let Some(storage) = may_be_variable.then(|| storage_of(machine, word)).flatten() {
        use_variable(machine, word, form, storage);
        return Ok(());
    }
    match (!has_sigil).then(|| meaning(machine, word.symbol(), search)).flatten() {
        None if form == Form::Bound => {
            return Err(unknown_name(machine, word, true).giving(Value::NONE.with_deferred(true)).into());
        }
        None => return Err(unknown_name(machine, word, has_sigil).into()),
        Some(Meaning::Sugar) => {}
        Some(Meaning::Type) => machine.queue.push(Frame::Push(word.name().into())),
        Some(Meaning::Word { overloads, is_immediate }) => {
            let distance = match form {
                Form::Plain if !is_immediate => overloads.arity.saturating_sub(1),
                Form::Prefix if !is_immediate => overloads.arity,
                _ => 0,
            };
            if distance == 0 {
                machine.queue.push(Frame::Call(overloads, word.clone()));
            } else {
                move_back(machine, word, distance);
            }
        }
    }
    Ok(())
}

/// Puts a word, now postfix, behind the next `distance` items, or at the end that comes before that.
fn move_back(machine: &mut Machine, word: &Word, mut distance: usize) {
    let mut passed = Vec::new();
    while distance > 0 {
        if let Some(Frame::Aside(Aside::Release)) = machine.queue.front() {
            passed.extend(machine.queue.pop());
            continue;
        }
        let Some(item) = machine.queue.front_item() else { break };
        if name_to_run(item).is_some_and(|word| matches!(word.name(), "_end_" | "_end_proc_")) {
            break;
        }
        let Some(frame) = machine.queue.pop_item() else { break };
        distance -= usize::from(!is_sugar(&machine.state::<State>().dictionary, &frame.as_items()[0]));
        passed.push(frame);
    }
    // The word may be a call in tail position.
    passed.extend(machine.queue.pop_release());
    machine.queue.push(Frame::Item(Value::word(word.clone(), Form::Postfix)));
    machine.queue.push_all(passed);
}

static COUNT_LOCAL: Variant =
    leaf!(raw [Kinds::ANY] -> [Kinds::INT], |value: Value| i64::from(!value.is_none()));

fn use_variable(machine: &mut Machine, word: &Word, form: Form, storage: Storage) {
    let access = |access| Frame::Variable(access, word.clone());
    let read = if storage == Storage::Local { Access::Load } else { Access::Peek };
    if word.symbol().index() < LETTERS {
        machine.assume_owned(word);
    }
    let (first, second) = match (storage, form) {
        (_, Form::Call) => (access(read), Some(call_builtin(machine, "eval", word))),
        (Storage::Local, Form::Set) => (access(Access::Store), None),
        (Storage::Local, Form::Clear) => {
            (Frame::Push(machine.origins.none(word, Flaw::Cleared)), Some(access(Access::Store)))
        }
        (Storage::Local, Form::Count) => (access(read), Some(Frame::Run(&COUNT_LOCAL, word.clone()))),
        (Storage::Global, Form::Set) => (access(Access::Push), None),
        (Storage::Global, Form::Get) => (access(Access::Pop), None),
        (Storage::Global, Form::All) => (access(Access::LoadAll), None),
        (Storage::Global, Form::Count) => (access(Access::LoadAll), Some(call_builtin(machine, "len", word))),
        (Storage::Global, Form::Clear) => {
            (Frame::Push(Value::list(List::new())), Some(access(Access::StoreAll)))
        }
        _ => (access(read), None),
    };
    machine.queue.push_all([first].into_iter().chain(second));
}
