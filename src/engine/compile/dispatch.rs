//! Dispatch, reduced to a test for each kind of argument that a word has met.

use super::inline::{Plan, plan};
use super::{Compiler, MOST_MISSES, Onward};
use crate::engine::code::bytecode::{KindTest, Op, Place};
use crate::engine::{Builtin, Candidate, Overloads, Target};
use crate::value::{Kind, Kinds, Word};

/// How many combinations of kinds get inline code at one word.
const MOST_PLANS: usize = 4;
/// How many variants get code at one word. The step tier sees to the others.
const MOST_CASES: usize = 8;

struct Case<'a> {
    /// Arguments that no earlier case has taken, and that are of these kinds, choose this one.
    kinds: Vec<Kinds>,
    work: Work<'a>,
}

enum Work<'a> {
    Inline(Plan),
    Run(&'a Target),
}

impl Compiler<'_> {
    pub(super) fn dispatch(&mut self, overloads: &Overloads, word: &Word) -> Onward {
        self.pull(overloads.arity);
        if self.inline_on_literal(overloads).is_some() {
            return Some(());
        }
        self.schedule_reads_first(overloads);
        let gives_up = self.misses() > 2 * MOST_MISSES;
        let expected = self.expected_kinds(overloads, word, gives_up);
        let inlined = overloads
            .builtin()
            .filter(|_| self.may_decline(word))
            .and_then(|it| self.inline_cases(overloads, it, word, &expected));
        let mut cases = inlined.unwrap_or_else(|| cases_by_variant(overloads, &expected));
        let is_partial = gives_up || cases.len() > MOST_CASES;
        cases.truncate(MOST_CASES);
        match &cases[..] {
            [] => self.step(),
            [only] if !is_partial => self.last_case(overloads, only, word),
            _ => self.joining(|compiler| {
                let last = if is_partial { None } else { cases.pop() };
                cases.iter().for_each(|case| compiler.try_case(case, word));
                let onward = match &last {
                    Some(last) => compiler.last_case(overloads, last, word),
                    None => compiler.step(),
                };
                onward.into_iter().for_each(|()| compiler.follow_path());
            }),
        }
    }

    /// Whether code is worth trying that only does the usual cases of a word.
    pub(super) fn may_decline(&self, word: &Word) -> bool {
        self.misses() < MOST_MISSES && !word.feedback().met_marked()
    }

    pub(super) fn certain_kinds(&self, place: Place) -> Kinds {
        place.constant().map(|value| value.kind()).or(self.path.kind(place)).map_or(Kinds::ANY, Kinds::of)
    }

    fn expected_kinds(&self, overloads: &Overloads, word: &Word, gives_up: bool) -> Vec<Kinds> {
        let arguments = self.path.arguments(overloads.arity);
        let certain: Vec<_> = arguments.iter().map(|&place| self.certain_kinds(place)).collect();
        let first = overloads.reachable(&certain).next();
        let expected = |position: usize| match word.feedback().kinds(overloads.arity - 1 - position) {
            _ if gives_up || certain[position] != Kinds::ANY => certain[position],
            met if !met.is_empty() => met,
            _ => guess(overloads, first, &certain, position, arguments[position]),
        };
        (0..overloads.arity).map(expected).collect()
    }

    /// A case for each combination of kinds, if there are few and some can be done inline.
    fn inline_cases<'a>(
        &self,
        overloads: &'a Overloads,
        builtin: &Builtin,
        word: &Word,
        expected: &[Kinds],
    ) -> Option<Vec<Case<'a>>> {
        let (fast, arguments) = (builtin.fast?, self.path.arguments(overloads.arity));
        if arguments.iter().filter_map(Place::constant).any(|value| value.is_marked()) {
            return None;
        }
        let mut combinations = vec![Vec::new()];
        for (position, &kinds) in expected.iter().enumerate() {
            let is_item =
                fast.item_position() == Some(position) && (Kinds::COLL | Kinds::MAP).covers(expected[0]);
            let choices: Vec<_> =
                if is_item { vec![Kinds::ANY] } else { kinds.iter().map(Kinds::of).collect() };
            combinations = combinations
                .iter()
                .flat_map(|start| choices.iter().map(|&last| [&start[..], &[last]].concat()))
                .collect();
            if combinations.len() > MOST_PLANS {
                return None;
            }
        }
        let mut cases = Vec::new();
        for kinds in combinations {
            let variant = |candidate: &Candidate| {
                if let Target::Builtin(_, variant) = candidate.target { Some(variant) } else { None }
            };
            let variants: Option<Vec<_>> = overloads.reachable(&kinds).map(variant).collect();
            match variants
                .filter(|variants| !variants.is_empty())
                .and_then(|_| plan(fast, &kinds, arguments, word))
            {
                Some(plan) => cases.push(Case { kinds, work: Work::Inline(plan) }),
                None => cases.extend(narrowed(overloads, &kinds)),
            }
        }
        cases.iter().any(|case| matches!(case.work, Work::Inline(..))).then_some(cases)
    }

    /// The arguments that may not be of a case's kinds.
    fn doubts(&self, case: &Case) -> Vec<(Place, Kinds)> {
        let arguments = self.path.arguments(case.kinds.len()).iter().copied().zip(case.kinds.iter().copied());
        arguments.filter(|&(place, kinds)| !kinds.covers(self.certain_kinds(place))).collect()
    }

    /// Follows the case, and then goes on where its tests have failed.
    fn try_case(&mut self, case: &Case, word: &Word) {
        let (block, first) = (self.path.block, self.blocks[self.path.block].len());
        let mut otherwise = self.fork(0);
        let doubts = self.doubts(case);
        for &(place, kinds) in &doubts {
            // A marked value fits no other combination either, so for inline code it may as well fail here.
            let plain = kinds.single().filter(|_| matches!(case.work, Work::Inline(..)));
            self.emit(Op::JumpUnless(place, plain.map_or(KindTest::Among(kinds), KindTest::Plain), 0));
        }
        self.work(case, word).into_iter().for_each(|()| self.follow_path());
        otherwise.block = self.new_block();
        let jumps = self.blocks[block][first..][..doubts.len()].iter_mut();
        jumps.filter_map(|jump| jump.op.label_mut()).for_each(|label| *label = otherwise.block);
        self.path = otherwise;
    }

    fn last_case(&mut self, overloads: &Overloads, case: &Case, word: &Word) -> Onward {
        if let Work::Run(target) = case.work {
            if let Target::Builtin(builtin, variant) = target {
                // A direct leaf checks its arguments itself, which will do unless another variant comes first.
                let is_first = overloads
                    .reachable(variant.takes)
                    .next()
                    .is_some_and(|it| std::ptr::eq(&it.target, target));
                if is_first && self.direct_form(variant, word).is_some() {
                    return self.run_builtin(builtin, variant, word);
                }
            }
            for (place, kinds) in self.doubts(case) {
                let plain =
                    kinds.single().filter(|_| !word.feedback().met_marked() && self.misses() < MOST_MISSES);
                self.emit_guard(Op::Expect(place, plain.map_or(KindTest::Among(kinds), KindTest::Plain)));
                self.path.learn(place, plain.or(self.path.kind(place)));
            }
        }
        self.work(case, word)
    }

    fn work(&mut self, case: &Case, word: &Word) -> Onward {
        match case.work {
            Work::Inline(plan) => self.carry_out(plan, &case.kinds),
            Work::Run(target) => return self.run_target(target, word),
        }
        Some(())
    }
}

/// For a word that has not run yet. A wrong guess costs one more compilation.
fn guess(
    overloads: &Overloads,
    first: Option<&Candidate>,
    certain: &[Kinds],
    position: usize,
    place: Place,
) -> Kinds {
    let fits =
        overloads.reachable(certain).fold(Kinds::NONE, |fits, candidate| fits | candidate.takes[position]);
    // SAFETY: variables live as long as the machine, and nothing is running.
    let held = if let Place::Cell(cell) = place { Some(unsafe { cell.as_ref() }) } else { None };
    let held = held.filter(|value| !value.is_marked()).map(|value| value.kind());
    let likely = match overloads.builtin().and_then(|builtin| builtin.fast) {
        Some(fast) if position == 0 && fast.is_on_collections() => Some(Kind::List),
        Some(fast) => {
            let sibling =
                certain.iter().find_map(|kinds| kinds.single()).filter(|_| !fast.is_on_collections());
            sibling.into_iter().chain([Kind::Int, Kind::Bool]).find(|&kind| fits.contains(kind))
        }
        None => None,
    };
    let kind = held.filter(|&kind| fits.contains(kind)).or(likely);
    kind.map(Kinds::of).or(first.map(|first| first.takes[position])).unwrap_or(Kinds::ANY)
}

/// A case for each variant that these kinds can choose.
fn narrowed<'a>(overloads: &'a Overloads, kinds: &[Kinds]) -> Vec<Case<'a>> {
    let case = |candidate: &'a Candidate| Case {
        kinds: candidate.takes.iter().zip(kinds).map(|(takes, kinds)| takes.and(*kinds)).collect(),
        work: Work::Run(&candidate.target),
    };
    overloads.reachable(kinds).map(case).collect()
}

/// Kinds that no variant tells from the expected ones are let in too.
fn cases_by_variant<'a>(overloads: &'a Overloads, expected: &[Kinds]) -> Vec<Case<'a>> {
    let widen = |(position, met): (usize, &Kinds)| {
        let alike = |this: Kind, that: Kind| {
            overloads
                .candidates
                .iter()
                .all(|each| each.takes[position].contains(this) == each.takes[position].contains(that))
        };
        let kin = Kinds::ANY.iter().filter(|&kind| met.iter().any(|seen| alike(kind, seen)));
        kin.fold(Kinds::NONE, |kinds, kind| kinds | Kinds::of(kind))
    };
    narrowed(overloads, &expected.iter().enumerate().map(widen).collect::<Vec<_>>())
}
