//! Compares the compiled tiers with the step tier on generated programs, for the tests and the fuzzer.

mod grammar;
mod listack;
mod pipelines;
mod relatives;
mod updates;

use std::fmt::Write;

use crate::api::session::Session;
use crate::engine::host::HostIo;
use crate::engine::{Machine, Reason, Settings, Tier};
use crate::source::{Origin, Source};
use crate::value::{List, Text};
use crate::{Language, Limits};
use grammar::Grammar;

const MOST_STEPS: u64 = 100_000;
const MOST_BYTES: u64 = 8 << 20;

/// How a program is run.
#[derive(Debug, Clone, Copy)]
struct Conditions {
    settings: Settings,
    steps: Option<u64>,
}

impl Conditions {
    fn on_step_tier(settings: Settings) -> Self {
        Self { settings: Settings { tier: Tier::Step, ..settings }, steps: Some(MOST_STEPS) }
    }

    /// The ways to run it compiled.
    fn compiled(settings: Settings, steps: Option<u64>) -> [Self; 3] {
        [(Tier::Vm, false), (Tier::Vm, true), (Tier::Native, true)]
            .map(|(tier, is_eager)| Self { settings: Settings { tier, is_eager, ..settings }, steps })
    }

    /// Gives `work` a machine, and the program that it has read; `None` if that is no program.
    fn with<T>(
        self,
        language: Language,
        code: &str,
        work: impl FnOnce(&mut Machine, List) -> Option<T>,
    ) -> Option<T> {
        let memory = if self.settings.tier == Tier::Step { MOST_BYTES } else { 8 * MOST_BYTES };
        Session::new(language, Limits::default().memory(memory), HostIo::default()).with(|machine| {
            machine.settings = self.settings;
            machine.limit_steps(self.steps);
            let program =
                machine.language.read(&mut machine.reading, &Source::new("", Origin::Text, code)).ok()?;
            work(machine, program)
        })
    }
}

/// All that a program can be seen to do.
#[derive(Debug, PartialEq)]
struct Behaviour {
    values: String,
    output: String,
    /// The message, place and notes of each.
    errors: Vec<String>,
    warnings: String,
    /// Of the bad values on the stack.
    origins: Vec<String>,
}

/// The stack and, unless nobody will look at them, the variables of the outermost scope.
fn values(machine: &Machine) -> Option<String> {
    let mut text = Text::new();
    machine.language.write_stack(&mut text, machine.stack.all()).ok()?;
    for name in machine.reading.symbols().filter(|_| !machine.settings.is_last_run) {
        if let Some(binding) =
            machine.variables.binding_at(&name, 0).filter(|binding| !binding.value.is_none())
        {
            write!(text, "\n{} = ", name.as_str())
                .and_then(|()| machine.language.write(&mut text, &binding.value))
                .ok()?;
        }
    }
    Some(text.to_string())
}

/// `None` if a limit is reached, since the tiers count differently.
fn run(language: Language, code: &str, conditions: Conditions) -> Option<Behaviour> {
    conditions.with(language, code, |machine, program| {
        let fatal = match machine.run(program).map_err(|stop| stop.into_reason()) {
            Err(Reason::Abort(_)) => return None,
            Err(Reason::Fault(fault)) => Some(fault.diagnostic),
            _ => None,
        };
        let errors = machine.log.iter().chain(&fatal);
        let errors = errors
            .map(|error| {
                let place = error.span.as_ref().map(|span| span.bytes());
                format!("{} at {place:?} {:?}", error.message, error.notes)
            })
            .collect();
        let bad = machine.stack.all().iter().filter(|item| item.is_bad());
        let origins = bad.map(|item| machine.origins.explain(item.taint())).collect();
        let (output, warnings) = (machine.host.stdout.take(), machine.host.stderr.take());
        Some(Behaviour { values: values(machine)?, output, errors, warnings, origins })
    })
}

fn compare_with(language: Language, code: &str, settings: Settings) -> bool {
    let Some(expected) = run(language, code, Conditions::on_step_tier(settings)) else { return false };
    // Native code is made one way when it has to count steps, and another when not.
    for conditions in
        Conditions::compiled(settings, code.len().is_multiple_of(2).then_some(1000 * MOST_STEPS))
    {
        assert_eq!(
            run(language, code, conditions).as_ref(),
            Some(&expected),
            "{language:?}, {conditions:?}\n{code}\n"
        );
    }
    true
}

/// Panics if a tier differs from the step tier. Says whether the program ended within the limits, so was compared.
pub fn compare(language: Language, code: &str) -> bool {
    compare_with(language, code, Settings { is_last_run: code.len() % 4 < 2, ..Settings::default() })
}

/// The program that a seed stands for.
pub fn program(language: Language, seed: u64) -> String {
    let grammar = match language {
        Language::Listack if seed % 3 == 2 => updates::GRAMMAR,
        Language::Listack if seed % 6 == 1 => pipelines::GRAMMAR,
        Language::Listack => listack::GRAMMAR,
        Language::Stacky | Language::Stacky03 => relatives::STACKY,
        Language::Foray => relatives::FORAY,
        Language::Xy => relatives::XY,
    };
    grammar::generate(grammar, &mut fastrand::Rng::with_seed(seed))
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::ops::Range;

    use super::*;
    use crate::engine::Frame;

    /// `TIER_SEEDS=1000..9000` tries other programs, and more.
    fn seeds(count: u64) -> Range<u64> {
        let chosen = std::env::var("TIER_SEEDS").ok();
        let chosen = chosen.as_ref().and_then(|range| range.split_once(".."));
        chosen.map_or(0..count, |(from, to)| from.parse().unwrap()..to.parse().unwrap())
    }

    fn agree(language: Language, count: u64) {
        let seeds = seeds(count);
        let compared = seeds.clone().filter(|&seed| compare(language, &program(language, seed))).count();
        assert!(compared * 4 >= seeds.count() * 3, "only {compared} programs were read and came to an end");
    }

    #[test]
    fn listack_tiers_agree() {
        agree(Language::Listack, 150);
    }

    /// One that moves values, or that would if it did not roll back.
    fn updating_program(seed: u64) -> String {
        let grammar = if seed % 4 == 3 { pipelines::GRAMMAR } else { updates::GRAMMAR };
        grammar::generate(grammar, &mut fastrand::Rng::with_seed(seed))
    }

    #[test]
    fn speculation_never_shows() {
        let program = |seed| grammar::generate(pipelines::GRAMMAR, &mut fastrand::Rng::with_seed(seed));
        let compared = seeds(40).filter(|&seed| compare(Language::Listack, &program(seed))).count();
        assert!(compared * 4 >= seeds(40).count() * 3, "only {compared} programs came to an end");
    }

    #[test]
    fn no_error_shows_a_moved_value() {
        let ways = [(false, false), (false, true), (true, false), (true, true)];
        let compared = seeds(40).flat_map(|seed| ways.map(|way| (seed, way))).filter(
            |&(seed, (is_strict, is_last_run))| {
                compare_with(
                    Language::Listack,
                    &updating_program(seed),
                    Settings { is_strict, is_last_run, ..Settings::default() },
                )
            },
        );
        assert!(compared.count() > 3 * seeds(40).count());
    }

    /// The tiers count steps differently, so a compiled one may stop in any state that the step tier passes through.
    #[test]
    fn no_limit_shows_a_moved_value() {
        const MOST_STATES: usize = 6_000;
        let mut stops = 0;
        // After a last run, a limit leaves nothing to look at.
        let settings = Settings::default();
        for code in seeds(24).map(updating_program) {
            let states =
                Conditions::on_step_tier(settings).with(Language::Listack, &code, |machine, program| {
                    machine.queue.push(Frame::items(program));
                    let states = std::iter::from_fn(|| {
                        (!machine.queue.is_empty()).then(|| machine.step().ok().and(values(machine)))
                    });
                    states
                        .take(MOST_STATES)
                        .collect::<Option<HashSet<_>>>()
                        .filter(|_| machine.queue.is_empty())
                });
            let Some(states) = states else { continue };
            for conditions in
                (60..400).step_by(29).flat_map(|steps| Conditions::compiled(settings, Some(steps)))
            {
                let stopped =
                    |machine: &mut Machine, program| machine.run(program).err().and(values(machine));
                if let Some(state) = conditions.with(Language::Listack, &code, stopped) {
                    assert!(states.contains(&state), "{conditions:?}\n{code}\n{state}\n");
                    stops += 1;
                }
            }
        }
        assert!(stops > 9 * seeds(24).count(), "{stops}");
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
