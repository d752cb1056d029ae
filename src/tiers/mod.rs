//! Compares the compiled tiers with the step tier on generated programs, for the tests and the fuzzer.

mod grammar;
mod listack;
mod relatives;

use crate::api::session::Session;
use crate::engine::host::Host;
use crate::engine::{Reason, Tier};
use crate::source::{Origin, Source};
use crate::{Language, Limits};
use grammar::Grammar;

const MOST_STEPS: u64 = 100_000;
const MOST_BYTES: u64 = 8 << 20;

/// All that a program can be seen to do.
#[derive(Debug, PartialEq)]
struct Behaviour {
    stack: String,
    output: String,
    /// The message and place of each.
    errors: Vec<String>,
}

/// `None` if a limit is reached, since the tiers count differently.
fn run(language: Language, code: &str, tier: Tier, is_eager: bool, steps: Option<u64>) -> Option<Behaviour> {
    let memory = if tier == Tier::Step { MOST_BYTES } else { 8 * MOST_BYTES };
    Session::new(language, Limits::default().memory(memory), Host::default()).with(|machine| {
        (machine.settings.tier, machine.settings.is_eager) = (tier, is_eager);
        machine.limit_steps(steps);
        let program =
            machine.language.read(&mut machine.reading, &Source::new("", Origin::Text, code)).ok()?;
        let fatal = match machine.run(program).map_err(|stop| stop.into_reason()) {
            Err(Reason::Abort(_)) => return None,
            Err(Reason::Fault(fault)) => Some(fault.diagnostic),
            _ => None,
        };
        let mut stack = crate::value::Text::new();
        machine.language.write_stack(&mut stack, machine.stack.items()).ok()?;
        let errors = machine.log.iter().chain(&fatal);
        let errors = errors
            .map(|error| format!("{} at {:?}", error.message, error.span.as_ref().map(|span| span.bytes())))
            .collect();
        Some(Behaviour { stack: stack.to_string(), output: machine.host.stdout.take(), errors })
    })
}

/// Panics if a tier differs from the step tier. Says whether the program ended within the limits, so was compared.
pub fn compare(language: Language, code: &str) -> bool {
    let Some(expected) = run(language, code, Tier::Step, false, Some(MOST_STEPS)) else { return false };
    // Native code is made one way when it has to count steps, and another when not.
    let steps = code.len().is_multiple_of(2).then_some(1000 * MOST_STEPS);
    for (tier, is_eager) in [(Tier::Vm, false), (Tier::Vm, true), (Tier::Native, true)] {
        let found = run(language, code, tier, is_eager, steps);
        assert_eq!(found.as_ref(), Some(&expected), "{language:?}, {tier:?}, eager: {is_eager}\n{code}\n");
    }
    true
}

/// The program that a seed stands for.
pub fn program(language: Language, seed: u64) -> String {
    let grammar = match language {
        Language::Listack => listack::GRAMMAR,
        Language::Stacky | Language::Stacky03 => relatives::STACKY,
        Language::Foray => relatives::FORAY,
        Language::Xy => relatives::XY,
    };
    grammar::generate(grammar, &mut fastrand::Rng::with_seed(seed))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `TIER_SEEDS=1000..9000` tries other programs, and more.
    fn agree(language: Language, count: u64) {
        let chosen = std::env::var("TIER_SEEDS").ok();
        let chosen = chosen.as_ref().and_then(|range| range.split_once(".."));
        let seeds = chosen.map_or(0..count, |(from, to)| from.parse().unwrap()..to.parse().unwrap());
        let compared = seeds.clone().filter(|&seed| compare(language, &program(language, seed))).count();
        assert!(compared * 4 >= seeds.count() * 3, "only {compared} programs were read and came to an end");
    }

    #[test]
    fn listack_tiers_agree() {
        agree(Language::Listack, 150);
    }

    #[test]
    fn stacky_tiers_agree() {
        agree(Language::Stacky, 40);
        agree(Language::Stacky03, 10);
    }

    #[test]
    fn foray_tiers_agree() {
        agree(Language::Foray, 40);
    }

    #[test]
    fn xy_tiers_agree() {
        agree(Language::Xy, 40);
    }
}
