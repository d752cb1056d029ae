//! Lets a word change a value in place, by taking it from the holders that will never read it again.

use super::Compiler;
use super::liveness::{Holder, Question, Verdict};
use crate::engine::code::bytecode::{Element, Op, Place};
use crate::value::{Kind, Kinds};

impl Compiler<'_> {
    /// The locals and the recently read variables whose places pass a test.
    fn holders_where(&self, test: impl Fn(Place) -> bool) -> Vec<Holder> {
        let locals = self.path.locals.iter().enumerate().filter(|(_, local)| test(local.place));
        let cells = self.path.recent_cells.iter().filter(|(cell, _)| test(*cell));
        locals
            .map(|(index, _)| Holder::Local(index))
            .chain(cells.map(|&(cell, _)| Holder::Cell(cell)))
            .collect()
    }

    /// Before a word that may change one of the top items: lets go of all that is dead.
    pub(super) fn release_dead_holders(&mut self, arguments: usize) {
        if self.path.arguments(arguments).iter().any(|&place| self.path.may_be_changed(place)) {
            self.release_dead(self.holders_where(|place| self.path.may_be_changed(place)));
        }
    }

    /// Before a loop, which then has fewer values to carry round.
    pub(super) fn release_dead_locals(&mut self) {
        self.release_dead(self.holders_where(|place| {
            let is_local = self.path.locals.iter().any(|local| local.place == place);
            place != self.dead && (is_local || self.path.may_be_changed(place))
        }));
    }

    /// Lets go of those holders that neither the current frame nor any later one can read, whatever goes wrong.
    fn release_dead(&mut self, holders: Vec<Holder>) {
        let dead = self.ask(Question { holders, containers: Vec::new(), after: None }).dead;
        self.forget_locals(&dead);
        for holder in dead {
            let Holder::Cell(cell) = holder else { continue };
            if self.path.uses(cell) > 0 {
                self.transfer(self.path.free_slot(self.path.top()), cell);
            } else if !self.path.is_scalar(cell) {
                self.emit(Op::Clear(cell));
            }
            // It stays among the recent ones, since a path that meets this one may not have let go yet.
            self.path.learn(cell, Some(Kind::Null));
        }
    }

    fn forget_locals(&mut self, dead: &[Holder]) {
        let locals = dead
            .iter()
            .filter_map(|holder| if let Holder::Local(index) = holder { Some(*index) } else { None });
        let places: Vec<_> =
            locals.map(|it| std::mem::replace(&mut self.path.state.locals[it].place, self.dead)).collect();
        self.release_unused(&places);
    }

    /// Emits an operation that turns the first of `takes` items into its result, or fails and changes nothing.
    pub(super) fn update_in_place(
        &mut self,
        takes: usize,
        kind: Option<Kind>,
        op: impl FnOnce(Place, [Place; 2]) -> Op,
    ) {
        let index = self.path.items.len() - takes;
        let old = self.path.items[index];
        // These may hold the same value in other places, so they must let go before it is known that all goes well.
        let may_be_elsewhere = old.constant().is_none() && !self.path.unshared.contains(&old);
        if may_be_elsewhere {
            self.release_dead(self.holders_where(|place| place != old && self.path.may_be_changed(place)));
        }
        let Verdict { dead, overwritten } = self.foresee_update(takes, kind, may_be_elsewhere);
        let is_last_holder = match old {
            Place::Slot(_) => self.path.uses(old) == 1 + dead.len(),
            Place::Cell(_) => self.path.uses(old) == dead.len() && dead.contains(&Holder::Cell(old)),
            Place::Constant(_) => false,
        };
        let is_in_place = is_last_holder || kind == Some(Kind::Map) && self.is_field_unseen();
        let subject = if is_in_place { old } else { self.copy_to_free_slot(old) };
        self.path.items[index] = subject;
        self.unhook(subject, overwritten.into_iter().filter(|_| is_last_holder).collect());
        self.emit_guard(op(subject, self.operands(takes - 1)));
        self.path.learn(subject, kind.or(self.path.kind(subject)));
        self.path.unshared.push(subject);
        self.forget_locals(if is_last_holder { &dead } else { &[] });
        self.drop_items(takes - 1);
    }

    /// Once the update has gone well: which other holders of its subject are dead, and which elements will be overwritten.
    fn foresee_update(&mut self, takes: usize, kind: Option<Kind>, may_be_elsewhere: bool) -> Verdict {
        let (under, arguments) = self.path.items.split_at(self.path.items.len() - takes);
        let subject = arguments[0];
        if subject.constant().is_some() {
            return Verdict::default();
        }
        // A List or Map that is about to get the result lies under it with its key, or is in a variable.
        let waiting = under.iter().rev().skip(1).step_by(2).take(Element::MOST_NESTED);
        let is_container = |place: &Place| {
            let is_held =
                self.path.uses(*place) > 0 || self.path.recent_cells.iter().any(|(cell, _)| cell == place);
            may_be_elsewhere && is_held && self.path.may_be_changed(*place) && !arguments.contains(place)
        };
        let containers =
            waiting.copied().chain(self.path.containers_of(subject)).filter(is_container).collect();
        let holders = self.holders_where(|place| place == subject);
        self.ask(Question {
            holders,
            containers,
            after: Some((takes, kind.map_or(Kinds::ANY.without(Kinds::WORD), Kinds::of))),
        })
    }

    fn unhook(&mut self, item: Place, elements: Box<[Element]>) {
        if !elements.is_empty() {
            self.emit(Op::Unhook { item, elements });
        }
    }
}
