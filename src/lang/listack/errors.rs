//! Listack logs an error and goes on.

use super::state::{LETTERS, State, state};
use super::{types, vocabulary};
use crate::engine::{Fault, Flow, Machine, Overloads, Reason, Target};
use crate::source::{Diagnostic, suggest};
use crate::value::{Kinds, Symbol, Word};

/// Logs an error as it is, at the word that is running.
pub fn log(machine: &mut Machine, mut error: Diagnostic) -> Flow {
    error.span = error.span.or_else(|| machine.culprit()?.span().cloned());
    machine.log.push(error);
    if machine.settings.is_strict { Err(Reason::Halt { status: 1 }.into()) } else { Ok(()) }
}

/// Logs a fault under the name of the user's word, and pushes its results.
pub fn recover(machine: &mut Machine, Fault { mut diagnostic, results }: Fault) -> Flow {
    if let Some(word) = machine.culprit().or(machine.site.as_ref()) {
        let name = format!("`{}`", word.name());
        if !diagnostic.message.contains(&name) {
            diagnostic.message = format!("{name}: {}", diagnostic.message);
        }
    }
    results.into_iter().for_each(|result| machine.stack.push(result));
    log(machine, diagnostic)
}

pub fn refuse(machine: &mut Machine, word: &Word, overloads: Option<&Overloads>) -> Fault {
    let (name, depth) = (word.name(), machine.stack.depth());
    let Some(overloads) = overloads else {
        return Fault::new(format!("`{name}` needs more items than the {depth} on the stack"));
    };
    let arity = overloads.arity;
    let found: Vec<_> = machine.stack.items()[depth.saturating_sub(arity)..]
        .iter()
        .map(|item| Kinds::of(item.kind()))
        .collect();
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
    let shown = overloads
        .candidates
        .iter()
        .filter(|each| !matches!(each.target, Target::Builtin(_, v) if v.is_hidden));
    let signatures: Vec<_> = shown.map(|candidate| types::signature(&candidate.takes)).collect();
    Diagnostic::error(message).note(format!("`{name}` takes {}", signatures.join(" or "))).into()
}

pub fn unknown_name(machine: &mut Machine, word: &Word, is_variable: bool) -> Fault {
    let name = word.name();
    let is_namespace = |namespace: &Symbol| {
        matches!(namespace.as_str(), "core" | "system")
            || machine.state::<State>().dictionary.namespaces().contains(namespace)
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
    match suggestion(machine, word.symbol()) {
        Some(other) => error.note(format!("did you mean `{other}`?")).into(),
        None => error.into(),
    }
}

fn suggestion(machine: &mut Machine, name: &Symbol) -> Option<String> {
    const MOST_REMEMBERED: usize = 100;
    let State { dictionary, suggestions, .. } = machine.state::<State>();
    match suggestions.get(&name.index()) {
        Some(known) => return known.clone(),
        None if suggestions.len() == MOST_REMEMBERED => return None,
        None => {}
    }
    let is_variable = |name: &Symbol| {
        machine.variables.find(name).is_some_and(|it| it.is_bound() || it.global.is(Kinds::LIST))
    };
    let defined = machine.reading.symbols().skip(2 * LETTERS);
    let defined = defined.filter(|name| !dictionary.definitions(name).is_empty() || is_variable(name));
    let builtins =
        vocabulary::TOPICS.iter().flat_map(|topic| topic.words).map(|builtin| builtin.name.to_owned());
    let found = suggest(name.as_str(), defined.map(|name| name.as_str().to_owned()).chain(builtins));
    state(machine).suggestions.insert(name.index(), found.clone());
    found
}
