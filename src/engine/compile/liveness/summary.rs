//! What a word of the program may do to its caller. Scope is dynamic, so that includes reading the caller's variables.
//!
//! A recursive word is first taken to do nothing and never return, and is then walked again until no more is found.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::loose::{Loose, OF_CALLER};
use super::state::{Item, Name, Scope, State};
use super::walk::Walk;
use crate::engine::feedback::assumptions::Assumption;
use crate::engine::{Frame, Queue, Routine};
use crate::value::{Kinds, List};

const MOST_FRAMES: usize = 5_000;
const MOST_PASSES: usize = 12;
/// What one more called word counts as toward the nesting of a walk.
const NESTING_PER_CALL: usize = 2;

#[derive(Clone, Default)]
pub struct Summary {
    /// Of the variables that it may read or write, other than its own.
    pub symbols: Vec<usize>,
    pub assumptions: Vec<Assumption>,
    /// What it leaves in place of its arguments; `None` if it does not return.
    pub results: Option<Scope>,
    /// It may also take what lies under its arguments.
    pub reaches_under: bool,
    pub loose: Loose,
    /// It may do anything.
    is_unknown: bool,
}

impl Summary {
    /// Takes in what another pass has found, and says whether that was more.
    fn absorb(&mut self, new: Self) -> bool {
        let outline = |it: &Self| {
            let results = it
                .results
                .as_ref()
                .map(|it| (it.is_exact, it.items.iter().map(|it| it.kinds).collect::<Vec<_>>()));
            (
                it.symbols.len(),
                it.assumptions.len(),
                results,
                it.reaches_under,
                it.loose.clone(),
                it.is_unknown,
            )
        };
        let old = outline(self);
        self.symbols
            .extend(new.symbols.iter().filter(|symbol| !self.symbols.contains(symbol)).collect::<Vec<_>>());
        self.assumptions = new.assumptions;
        match (&mut self.results, new.results) {
            (Some(known), Some(results)) => known.merge(results, &mut Vec::new()),
            (known, results) => *known = known.take().or(results),
        }
        self.reaches_under |= new.reaches_under;
        self.loose.join(new.loose);
        self.is_unknown |= new.is_unknown;
        old != outline(self)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    /// Of a routine or a Block.
    address: usize,
    arguments: usize,
    /// Whether its caller has any.
    has_loose_blocks: bool,
}

struct Entry {
    summary: Summary,
    /// The pass in which it was last walked; `None` once it is final.
    pass: Option<usize>,
    _routine: Rc<Routine>,
}

#[derive(Default)]
pub struct Summaries {
    entries: FxHashMap<Key, Entry>,
    /// The pass that is under way, if one is.
    pass: Option<usize>,
    is_recursive: bool,
    has_grown: bool,
}

impl Walk<'_> {
    /// `None` if the word may do anything.
    pub fn summary(
        &mut self,
        routine: &Rc<Routine>,
        takes: &[Kinds],
        has_loose_blocks: bool,
    ) -> Option<Summary> {
        self.look_up(
            Key { address: Rc::as_ptr(routine).addr(), arguments: takes.len(), has_loose_blocks },
            routine,
            takes,
        )
    }

    pub fn summary_of_block(&mut self, block: &List) -> Option<Summary> {
        let key = Key { address: block.address(), arguments: 0, has_loose_blocks: true };
        self.look_up(key, &Routine::new(vec![Frame::items(block.clone())]), &[])
    }

    fn look_up(&mut self, key: Key, routine: &Rc<Routine>, takes: &[Kinds]) -> Option<Summary> {
        if self.machine.summaries.pass.is_some() {
            self.walk_once(key, routine, takes);
        } else if !self.machine.summaries.entries.contains_key(&key) {
            let is_settled = (0..MOST_PASSES).any(|pass| {
                let all = &mut self.machine.summaries;
                (all.pass, all.is_recursive, all.has_grown) = (Some(pass), false, false);
                self.walk_once(key, routine, takes);
                !(self.machine.summaries.is_recursive && self.machine.summaries.has_grown)
            });
            let all = &mut self.machine.summaries;
            all.pass = None;
            all.entries
                .values_mut()
                .for_each(|entry| entry.summary.is_unknown |= entry.pass.take().is_some() && !is_settled);
        }
        Some(self.machine.summaries.entries.get(&key)?.summary.clone()).filter(|summary| !summary.is_unknown)
    }

    fn walk_once(&mut self, key: Key, routine: &Rc<Routine>, takes: &[Kinds]) {
        let all = &mut self.machine.summaries;
        let new = || Entry { summary: Summary::default(), pass: Some(usize::MAX), _routine: routine.clone() };
        let entry = all.entries.entry(key).or_insert_with(new);
        if entry.pass.is_none() || entry.pass == all.pass {
            all.is_recursive |= entry.pass.is_some();
            return;
        }
        entry.pass = all.pass;

        let mut walk = Walk::new(self.machine, Vec::new(), MOST_FRAMES);
        (walk.summing, walk.nesting) = (Some(Default::default()), self.nesting + NESTING_PER_CALL);
        let scopes = vec![Scope {
            items: takes.iter().copied().map(Item::of).collect(),
            ..Scope::new(Name::OUTSIDE, true)
        }];
        let loose = if key.has_loose_blocks { Loose::Using(vec![OF_CALLER]) } else { Loose::None };
        let queue = Queue::before_unknown(std::iter::empty());
        let state = State { queue, scopes, values: Vec::new(), pending: Vec::new(), loose };
        // By way of a join, so that it gives up where the nesting is too deep.
        walk.joining(state, |walk, mut state| {
            state.queue.push_all(routine.frames.iter().cloned());
            walk.follow(state);
        })
        .into_iter()
        .for_each(|state| walk.follow(state));

        let (symbols, mut returned) = walk.summing.take().unwrap_or_default();
        if let Some(state) = &mut returned {
            let held: Vec<_> = state.held().cloned().collect();
            walk.lose(state, &held);
            state.innermost().items.iter_mut().for_each(|item| *item = Item::of(item.kinds));
        }
        let found = Summary {
            symbols,
            loose: returned.as_ref().map_or(Loose::None, |state| state.loose.clone()),
            results: returned.and_then(|mut state| state.scopes.pop()),
            reaches_under: walk.reaches_under,
            is_unknown: walk.has_given_up,
            assumptions: walk.assumptions,
        };
        let all = &mut self.machine.summaries;
        all.has_grown |= all.entries.get_mut(&key).is_some_and(|entry| entry.summary.absorb(found));
    }
}
