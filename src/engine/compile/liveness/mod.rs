//! Liveness: which variables will never be read again, and which elements will be overwritten before they are seen.
//!
//! Compiled code does only what has happened before, and leaves the rest to the step tier. A value that it has taken from
//! a variable cannot be given back, so the answer must hold for everything that the step tier might go on to do: every
//! variant of every word, and every error. So this runs the queue on an [abstract state](state), along all its paths. It
//! gives up on whatever could read any variable, and all is then live.

mod calls;
mod loose;
mod state;
mod summary;
mod walk;

use super::Compiler;
use crate::engine::code::bytecode::{Element, Place};
use crate::engine::code::side_exit::Purpose;
use crate::engine::feedback::assumptions::Assuming;
use crate::engine::{Frame, Queue};
use crate::value::Kinds;
use loose::Loose;
use state::{Item, Name, Scope, State};
pub use summary::Summaries;
use walk::Walk;

/// How many frames one question may look at.
const MOST_FRAMES: usize = 2_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holder {
    /// By its index.
    Local(usize),
    /// One of the path's recent cells.
    Cell(Place),
}

pub struct Question {
    pub holders: Vec<Holder>,
    pub containers: Vec<Place>,
    /// If the current frame counts as done: how many items it has taken, and the kinds of its one result.
    pub after: Option<(usize, Kinds)>,
}

#[derive(Default)]
pub struct Verdict {
    pub dead: Vec<Holder>,
    /// In the order in which that will happen.
    pub overwritten: Vec<Element>,
}

impl Compiler<'_> {
    pub(super) fn ask(&mut self, Question { holders, containers, after }: Question) -> Verdict {
        // What is dead after a transaction may be needed when that rolls back.
        if holders.is_empty() && containers.is_empty() || self.transaction.is_some() {
            return Verdict::default();
        }
        let names: Vec<_> = holders.iter().map(|&holder| self.name_of(holder)).collect();
        let (state, hidden) = self.abstract_state(after, names.clone());
        let walk = self.walk_ahead(state, containers, &hidden);
        let dead: Vec<_> =
            holders.into_iter().zip(names).filter(|it| !walk.live.contains(&it.1)).map(|it| it.0).collect();
        let (overwrites, made) = (walk.unseen_overwrites(), walk.assumptions);
        if dead.is_empty() && overwrites.is_empty() || !self.check_all(Assuming { top: None, made }) {
            return Verdict::default();
        }
        let mut element = |(kind, container, key): (_, _, Item)| {
            Some(Element { kind, container, key: key.place.or_else(|| Some(self.constant(key.literal?)))? })
        };
        Verdict { dead, overwritten: overwrites.into_iter().map_while(&mut element).collect() }
    }

    /// The current frame puts a value under a constant key of the Map that is third from the top. Says whether all else
    /// that has that very place will read only other keys, so that it cannot tell the new Map from the old.
    pub(super) fn is_field_unseen(&mut self) -> bool {
        let &[map, key, item] = self.path.arguments(3) else { return false };
        let is_followed = map.slot().is_some() || self.path.recent_cells.iter().any(|(cell, _)| *cell == map);
        let Some(key) =
            key.constant().filter(|_| is_followed && item != map && self.transaction.is_none()).cloned()
        else {
            return false;
        };
        let (mut state, hidden) = self.abstract_state(Some((3, Kinds::MAP)), Vec::new());
        state
            .values
            .iter_mut()
            .filter(|(_, it)| it.place == Some(map))
            .for_each(|(_, it)| it.kinds = Kinds::MAP);
        // One of them is the argument itself.
        if hidden.iter().filter(|it| it.place == Some(map)).count() > 1 {
            return false;
        }
        let walk = self.walk_ahead(state, vec![map], &[]);
        let (is_unseen, made) =
            (walk.overwrites.is_empty() && walk.is_unseen(map, &Item::literal(key)), walk.assumptions);
        is_unseen && self.check_all(Assuming { top: None, made })
    }

    fn walk_ahead(&mut self, state: State, containers: Vec<Place>, hidden: &[Item]) -> Walk<'_> {
        let mut walk = Walk::new(self.machine, containers, self.fuel.min(MOST_FRAMES));
        hidden.iter().for_each(|item| walk.see(item));
        walk.follow(state);
        self.fuel -= walk.frames_taken.min(self.fuel);
        walk
    }

    fn name_of(&self, holder: Holder) -> Name {
        match holder {
            Holder::Local(index) => Name {
                symbol: self.path.locals[index].name.index(),
                scope: self.path.locals[index].scope + 1,
            },
            Holder::Cell(cell) => {
                let symbol = self
                    .path
                    .recent_cells
                    .iter()
                    .find(|(other, _)| *other == cell)
                    .map(|(_, name)| name.index());
                Name { symbol: symbol.unwrap_or(usize::MAX), scope: Name::OUTSIDE }
            }
        }
    }

    /// Also gives the values that it does not keep track of.
    fn abstract_state(&self, after: Option<(usize, Kinds)>, pending: Vec<Name>) -> (State, Vec<Item>) {
        let path = &self.path;
        let item = |place: Place| match place.constant() {
            Some(value) => Item::literal(value.clone()),
            None => Item { kinds: self.certain_kinds(place), literal: None, place: Some(place) },
        };
        let lowest = path.enclosures.first().map_or(path.base, |outermost| outermost.bottom.min(path.base));
        let mut items = path.items_from(lowest).map(item);
        let (mut scopes, mut hidden) =
            (vec![Scope::new(Name::OUTSIDE, false)], Vec::from_iter(path.aside.iter().copied().map(item)));
        let mut height = lowest;
        for (index, enclosure) in path.enclosures.iter().enumerate() {
            let under = items.by_ref().take((enclosure.bottom - height) as usize);
            let innermost = scopes.last_mut().expect("the outside is always there");
            innermost.items.extend(under);
            height = enclosure.bottom;
            if enclosure.purpose == Purpose::Scope {
                scopes.push(Scope::new(index + 1, true));
            } else {
                // What has been gathered is on the stack too, as far as the program can tell.
                hidden.append(&mut innermost.items);
                innermost.is_exact = false;
            }
        }
        let innermost = &mut scopes.last_mut().expect("the outside is always there").items;
        innermost.extend(items);
        if let Some((takes, result)) = after {
            hidden.extend(innermost.drain(innermost.len().saturating_sub(takes)..));
            innermost.push(Item::of(result));
        }
        for local in &path.locals {
            let scope = scopes.iter_mut().find(|scope| scope.id == local.scope + 1);
            scope.into_iter().for_each(|scope| scope.names.push(local.name.index()));
        }
        let locals = (0..path.locals.len()).map(|index| (Holder::Local(index), path.locals[index].place));
        let cells = path.recent_cells.iter().map(|&(cell, _)| (Holder::Cell(cell), cell));
        let values = locals.chain(cells).map(|(holder, place)| (self.name_of(holder), item(place))).collect();
        let frames = path.frame.iter().filter(|_| after.is_none()).chain(path.queue.iter());
        let frames: Vec<_> = frames.filter(|frame| !matches!(frame, Frame::Unknown)).cloned().collect();
        (
            State {
                queue: Queue::before_unknown(frames.into_iter()),
                scopes,
                values,
                pending,
                loose: Loose::None,
            },
            hidden,
        )
    }
}
