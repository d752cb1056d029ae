//! Every row of every word table keeps the promise of its example, on every tier.

use std::collections::HashSet;
use std::sync::Arc;

use super::LANGUAGES;
use crate::engine::host::{HostIo, Input};
use crate::engine::{Builtin, Example, FrontEnd, Machine, Reason, Tier};
use crate::source::{Origin, Source};
use crate::value::budget::{Alarm, Budget};

fn rows(language: &dyn FrontEnd) -> impl Iterator<Item = &'static Builtin> + use<> {
    language.topics().iter().flat_map(|topic| topic.words)
}

/// The stack and the output that an example leaves, or its error.
fn run(language: &'static dyn FrontEnd, example: Example, tier: Tier) -> Result<(String, String), String> {
    let alarm = Arc::new(Alarm::default());
    let budget = Budget::new(64 << 20, alarm.clone());
    let _loan = budget.lend();
    // Examples of the words that use files run in the project's folder, and write none.
    let mut host = HostIo::default();
    host.sandboxed = false;
    host.stdin = Input::from_bytes(example.input.into());
    let mut machine = Machine::new(language, host, alarm);
    machine.settings.tier = tier;
    machine.settings.is_eager = tier != Tier::Step;
    machine.limit_steps(Some(1_000_000));

    let source = Source::new("example", Origin::Text, example.code);
    let program = language.read(&mut machine.reading, &source).map_err(|mistake| mistake.message)?;
    match machine.run(program).map_err(|stop| stop.into_reason()) {
        Ok(()) | Err(Reason::Halt { status: 0 } | Reason::Quit { status: 0 }) => {}
        Err(reason) => return Err(format!("{reason:?}")),
    }
    if let Some(error) = machine.log.latest() {
        return Err(error.into());
    }
    let mut stack = String::new();
    language.write_stack(&mut stack, machine.stack.items()).unwrap();
    Ok((stack, machine.host.stdout.take()))
}

#[test]
fn every_example_gives_its_stack_and_its_output() {
    let mut wrong = Vec::new();
    for &language in LANGUAGES {
        for Builtin { name, example, .. } in rows(language) {
            let is_right = |(stack, output): &(String, String)| match example.output.strip_suffix('…') {
                Some(start) => stack == example.stack && output.starts_with(start),
                None => stack == example.stack && output == example.output,
            };
            let mut outcomes = [Tier::Step, Tier::Vm, Tier::Native]
                .into_iter()
                .map(|tier| (tier, run(language, *example, tier)));
            if let Some((tier, outcome)) = outcomes.find(|(_, outcome)| !outcome.as_ref().is_ok_and(is_right))
            {
                let Example { code, stack, output, .. } = example;
                wrong.push(format!(
                    "{} `{name}`, {tier:?}: {code} gave {outcome:?}, not {:?}",
                    language.name(),
                    (stack, output)
                ));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn every_row_is_complete_and_has_a_name_of_its_own() {
    for &language in LANGUAGES {
        let mut names = HashSet::new();
        for row in rows(language) {
            let which = format!("{} `{}`", language.name(), row.name);
            assert!(names.insert(row.name), "{which} has two rows");
            assert!(!row.doc.is_empty() && !row.example.code.is_empty(), "{which} is not documented");
            assert!(!row.variants.is_empty(), "{which} has no variant");
            assert!(
                row.variants.iter().all(|variant| variant.takes.len() == row.arity()),
                "{which} has two arities"
            );
        }
    }
}
