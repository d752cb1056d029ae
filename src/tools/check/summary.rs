//! What each definition does to the letters of its caller, worked out from the control-flow graphs.

use std::ops::BitOr;

use rustc_hash::FxHashMap;

use super::graph::{Call, Event, Graph, Store};
use super::letters::{Letter, Letters};
use crate::source::Span;

/// Callees come before their callers, so only recursion needs more than one pass.
const PASSES: usize = 3;

#[derive(Clone, Default)]
pub struct Summary {
    /// Those that it may read before it has set them: its live-in set.
    pub inputs: Letters,
    pub always_sets: Letters,
    /// Those that it sets and then reads itself, or uses for the items of a loop.
    pub temporaries: Letters,
    /// One for each letter that it may set.
    pub changes: Vec<Change>,
}

#[derive(Clone)]
pub struct Change {
    pub letter: Letter,
    /// The first store.
    pub span: Span,
    pub is_only_store: bool,
    /// The depth of the argument that every store puts there.
    pub argument: Option<usize>,
}

impl Summary {
    pub fn changed(&self) -> Letters {
        self.changes.iter().map(|change| change.letter).collect()
    }

    fn add(&mut self, new: Change) {
        match self.changes.iter_mut().find(|old| old.letter == new.letter) {
            Some(old) => {
                old.is_only_store &= new.is_only_store && old.span.bytes() == new.span.bytes();
                old.argument = old.argument.filter(|_| old.argument == new.argument);
            }
            None => self.changes.push(new),
        }
    }
}

/// What holds, on some path, of the letters at one node.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Reaching {
    /// Nothing has set it since the start.
    untouched: Letters,
    /// The code at hand has set it, and not only a word that it calls.
    pub assigned: Letters,
    /// What the code at hand has put there is more than a placeholder, and may still be there.
    pub valued: Letters,
    /// It has been read since it was set.
    pub used: Letters,
}

impl BitOr for Reaching {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            untouched: self.untouched | other.untouched,
            assigned: self.assigned | other.assigned,
            valued: self.valued | other.valued,
            used: self.used | other.used,
        }
    }
}

/// By the index of the declaration.
#[derive(Default)]
pub struct Summaries(FxHashMap<usize, Summary>);

impl Summaries {
    pub fn of(graphs: &[(Option<usize>, Graph)]) -> Self {
        let mut summaries = Self::default();
        for (owner, graph) in std::iter::repeat_n(graphs, PASSES).flatten() {
            // A definition that does all its work in a scope has nothing to summarise.
            if let Some(owner) = owner.filter(|_| graph.nodes[1..].iter().any(|node| node.scope == 0)) {
                let summary = summaries.summarise(graph);
                summaries.0.insert(owner, summary);
            }
        }
        summaries
    }

    pub fn get(&self, index: usize) -> Option<&Summary> {
        self.0.get(&index)
    }

    pub fn all_inputs(&self) -> Letters {
        self.0.values().map(|summary| summary.inputs).fold(Letters::NONE, BitOr::bitor)
    }

    /// In the caller's terms. To store in a letter what it holds already is no change.
    pub fn of_call(&self, call: &Call) -> Summary {
        let mut total = Summary { always_sets: Letters::ALL, ..Summary::default() };
        for variant in &call.variants {
            let Some(summary) = self.get(*variant) else {
                total.always_sets = Letters::NONE;
                continue;
            };
            total.inputs |= summary.inputs;
            total.always_sets = total.always_sets & summary.always_sets;
            total.temporaries |= summary.temporaries;
            for change in &summary.changes {
                let passed = change.argument.and_then(|depth| call.passed.get(depth));
                if !passed.is_some_and(|passed| passed.holders.has(change.letter)) {
                    total.add(Change {
                        argument: passed.and_then(|passed| passed.argument),
                        ..change.clone()
                    });
                }
            }
        }
        let changed = total.changed();
        Summary {
            always_sets: total.always_sets & changed,
            temporaries: total.temporaries & changed,
            ..total
        }
    }

    pub fn reaching(&self, graph: &Graph) -> Vec<Reaching> {
        graph.forward(|event, before| self.after(event, before))
    }

    fn after(&self, event: &Event, before: Reaching) -> Reaching {
        let Reaching { untouched, assigned, valued, used } = before;
        match event {
            Event::Start(given) => {
                Reaching { untouched: Letters::ALL - *given, assigned: *given, valued: *given, used }
            }
            Event::Join => before,
            Event::Read(letter, _) => Reaching { used: used | (*letter).into(), ..before },
            Event::Write(store) => {
                let letter = store.letter.into();
                let valued = if store.is_placeholder { valued - letter } else { valued | letter };
                Reaching {
                    untouched: untouched - letter,
                    assigned: assigned | letter,
                    valued,
                    used: used - letter,
                }
            }
            Event::Call(call) => {
                let Summary { inputs, always_sets, .. } = self.of_call(call);
                Reaching {
                    untouched: untouched - always_sets,
                    assigned,
                    valued: valued - always_sets,
                    used: used | inputs,
                }
            }
        }
    }

    fn summarise(&self, graph: &Graph) -> Summary {
        let (mut summary, reaching) = (Summary::default(), self.reaching(graph));
        for (node, before) in graph.nodes.iter().zip(&reaching).filter(|(node, _)| node.scope == 0) {
            match &node.event {
                Event::Start(_) | Event::Join => {}
                Event::Read(letter, _) => {
                    summary.inputs |= before.untouched & (*letter).into();
                    summary.temporaries |= before.assigned & (*letter).into();
                }
                Event::Write(Store { letter, span, is_loop_item, argument, .. }) => {
                    summary.add(Change {
                        letter: *letter,
                        span: span.clone(),
                        is_only_store: true,
                        argument: *argument,
                    });
                    if *is_loop_item {
                        summary.temporaries |= (*letter).into();
                    }
                }
                Event::Call(call) => {
                    let callee = self.of_call(call);
                    summary.inputs |= before.untouched & callee.inputs;
                    summary.temporaries |= callee.temporaries;
                    callee.changes.into_iter().for_each(|change| summary.add(change));
                }
            }
        }
        let at_exits =
            graph.exits.iter().map(|&exit| self.after(&graph.nodes[exit].event, reaching[exit]).untouched);
        summary.always_sets = at_exits.fold(summary.changed(), |always, untouched| always - untouched);
        summary
    }
}
