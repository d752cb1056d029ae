//! Listack logs an error and goes on.

use super::naming::storage_of;
use super::state::{LETTERS, State, state, vocabulary};
use super::{advice, types};
use crate::engine::{Fault, Flow, Machine, Overloads, Reason};
use crate::source::{Diagnostic, Origin, Span};
use crate::value::{Flaw, Kinds, Symbol, Taint, Word};

const MOST_CALLERS: usize = 4;

/// Logs an error at the word that is running, with the nearest callers.
pub fn log(machine: &mut Machine, mut error: Diagnostic) -> Flow {
    error.span = error.span.or_else(|| machine.culprit()?.span().cloned());
    let callers = callers(machine);
    error.notes.extend(callers.iter().map(|(name, span)| format!("inside `{name}`, called at {span}")));
    if !callers.is_empty() {
        error.trace.get_or_insert_default().callers = callers;
    }
    machine.log.push(error);
    if machine.settings.is_strict { Err(Reason::Halt { status: 1 }.into()) } else { Ok(()) }
}

/// A run of recursive calls counts as one.
fn callers(machine: &Machine) -> Vec<(String, Span)> {
    let written = machine.queue.callers().filter_map(|word| Some((word, word.span()?)));
    let mut calls: Vec<_> =
        written.filter(|(_, span)| span.source.origin != Origin::System).take(MOST_CALLERS).collect();
    calls.dedup_by_key(|(word, _)| word.address());
    calls.into_iter().map(|(word, span)| (word.name().to_owned(), span.clone())).collect()
}

/// Logs a fault under the name of the user's word, and pushes its results.
pub fn recover(machine: &mut Machine, Fault { mut diagnostic, results, argument }: Fault) -> Flow {
    if let Some(word) = machine.culprit().or(machine.site.as_ref()) {
        let name = format!("`{}`", word.name());
        if !diagnostic.message.contains(&name) {
            diagnostic.message = format!("{name}: {}", diagnostic.message);
        }
    }
    if argument.is_bad() {
        diagnostic.notes.insert(0, format!("an argument {}", machine.origins.explain(argument)));
        machine.origins.trace(argument, &mut diagnostic);
    }
    for result in results {
        let taint = match result.is_bad() {
            true => machine.current_site().detailed(Flaw::Error, &diagnostic.message),
            false => Taint::GOOD,
        };
        machine.stack.push(result.tainted(taint));
    }
    log(machine, diagnostic)
}

pub fn refuse(machine: &mut Machine, word: &Word, overloads: Option<&Overloads>) -> Fault {
    let (name, depth) = (word.name(), machine.stack.depth());
    let Some(overloads) = overloads else {
        return Fault::new(match storage_of(machine, word) {
            Some(_) => format!("there is nothing to store in `{name}`: the stack is empty"),
            None if depth == 0 => format!("`{name}` needs an item, but the stack is empty"),
            None => format!("`{name}` needs more items than the {depth} on the stack"),
        });
    };
    let arity = overloads.arity;
    let arguments = &machine.stack.items()[depth.saturating_sub(arity)..];
    let found: Vec<_> = arguments.iter().map(|item| Kinds::of(item.kind())).collect();
    // A `none` is more often why nothing fits than a bad value of the right type.
    let taint = Taint::of(arguments.iter().filter(|item| item.is_none())).or(Taint::of(arguments));
    let alternative = overloads.builtin().and_then(|builtin| advice::other_word(builtin.name, &found));
    let found = types::signature(&found);
    let message = if depth < arity {
        format!(
            "`{name}` takes {arity} argument{}, but the stack has only {found}",
            if arity == 1 { "" } else { "s" }
        )
    } else {
        if overloads.builtin().is_some_and(|builtin| builtin.drops_misfits) {
            machine.stack.discard(arity);
        }
        format!("no variant of `{name}` takes {found}")
    };
    let signatures: Vec<_> = overloads.shown_signatures().map(types::signature).collect();
    let mut error = Diagnostic::error(message).note(format!("`{name}` takes {}", signatures.join(" or ")));
    error
        .notes
        .extend(advice::moved_behind(vocabulary(machine), word, arity, |name| names_variable(machine, name)));
    error.notes.extend(alternative.map(|alternative| alternative.note.into()));
    Fault::from(error).given(taint)
}

pub fn unknown_name(machine: &mut Machine, word: &Word, is_variable: bool) -> Fault {
    let name = word.name();
    let is_namespace = |namespace: &Symbol| {
        matches!(namespace.as_str(), "core" | "system")
            || machine.state::<State>().dictionary.namespaces().has_name(namespace)
    };
    let error = match word.namespace() {
        _ if is_variable => Diagnostic::error(format!("unknown variable `{name}`"))
            .note(format!("create it with `VALUE init \"{name}\"` or `create_global: \"{name}\"`")),
        Some(namespace) if is_namespace(namespace) => {
            Diagnostic::error(format!("the namespace `{}` has no word `{name}`", namespace.as_str()))
        }
        Some(namespace) => {
            Diagnostic::error(format!("unknown namespace `{}` of `{name}`", namespace.as_str()))
        }
        None => Diagnostic::error(format!("unknown word `{name}`")),
    };
    offering(error, suggestion(machine, word.symbol(), is_variable))
}

pub fn unknown_type(machine: &Machine, name: &str) -> Fault {
    if name == "Otherwise" {
        return Fault::new("`Otherwise` stands alone, for all the arguments: `[Otherwise]`");
    }
    let dictionary = &machine.state::<State>().dictionary;
    let made = machine.reading.symbols().filter(|name| dictionary.union(name).is_some());
    let near = advice::other_type(name, made.map(|name| name.as_str().to_owned()));
    offering(Diagnostic::error(format!("unknown type `{name}`")), near)
}

fn offering(mut error: Diagnostic, suggestion: Option<String>) -> Fault {
    error.notes.extend(suggestion.map(|other| format!("did you mean `{other}`?")));
    error.into()
}

fn names_variable(machine: &Machine, name: &str) -> bool {
    let variable = machine.reading.find(name).and_then(|name| machine.variables.find(&name));
    variable.is_some_and(|it| it.is_bound() || it.global.is(Kinds::LIST))
}

fn suggestion(machine: &mut Machine, name: &Symbol, wants_variable: bool) -> Option<String> {
    const MOST_REMEMBERED: usize = 100;
    // Such a fault is never shown, and what is remembered now would be out of date when the word really runs.
    if machine.is_assuming() {
        return None;
    }
    let State { dictionary, suggestions, .. } = machine.state::<State>();
    let question = (name.index(), wants_variable);
    match suggestions.get(&question) {
        Some(known) => return known.clone(),
        None if suggestions.len() == MOST_REMEMBERED => return None,
        None => {}
    }
    let is_word =
        |name: &Symbol| !dictionary.definitions(name).is_empty() || dictionary.union(name).is_some();
    let own = machine.reading.symbols().skip(2 * LETTERS);
    let own = own.filter(|name| names_variable(machine, name.as_str()) || !wants_variable && is_word(name));
    let own = own.map(|name| name.as_str().to_owned());
    let is_variable = |name: &str| names_variable(machine, name);
    let found = advice::other_name(dictionary.vocabulary(), name.as_str(), wants_variable, own, is_variable);
    let found = found.map(|suggestion| suggestion.text().to_owned());
    state(machine).suggestions.insert(question, found.clone());
    found
}
