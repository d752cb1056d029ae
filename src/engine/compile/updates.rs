//! Lets a word change its first argument in place, by taking that from holders which are about to lose it anyway.

use super::super::bytecode::{KindTest, Op, Place};
use super::super::suppose::Supposition;
use super::super::{Machine, Variant};
use super::Compiler;
use crate::value::{Kind, Symbol};

impl Compiler<'_> {
    /// Readies the first argument of a variant to be changed, and gives its place. With `in_place` it may stay in
    /// its variable.
    pub(super) fn claim_subject(&mut self, variant: &Variant, in_place: bool) -> Place {
        let index = self.path.items.len() - variant.takes.len();
        let under = index.checked_sub(1).and_then(|under| self.path.items[under].constant().cloned());
        let doomed = self.doomed_cells(|machine| Some(machine.doomed_variables(under, variant.gives?)));
        self.claim(index, &doomed.unwrap_or_default(), in_place)
    }

    /// For `rows >nth i (rows nth i >nth j x) @>rows`: takes the row out of `rows`, where it is about to be replaced.
    /// The arguments of the inner word are on top, and it is sure to give a result.
    pub(super) fn unhook_subject(&mut self, takes: usize) -> Option<()> {
        let first = self.path.items.len().checked_sub(takes + 2)?;
        let [outer, index, item] = [0, 1, 2].map(|offset| self.path.items[first + offset]);
        let may_be = |place: Place, kind| self.path.kind(place).is_none_or(|known| known == kind);
        (matches!(item, Place::Slot(_)) && may_be(outer, Kind::List) && may_be(index, Kind::Int))
            .then_some(())?;
        let doomed = self.doomed_cells(|machine| {
            let replacement = machine.take_replacement()?;
            Some(machine.doomed_variables(None, replacement.gives?))
        })?;
        (doomed.contains(&outer) && self.path.uses(outer) == 1).then_some(())?;
        for (offset, place) in (0..takes).zip(self.path.arguments(takes).to_vec()) {
            // What carries out the word would check these too late: an item of any kind is last.
            let kind = self.path.kind(place).filter(|_| offset + 1 < takes);
            kind.into_iter().for_each(|kind| self.emit_bet(Op::Expect(place, KindTest::Plain(kind))));
        }
        self.emit(Op::Unhook { outer, index, item });
        Some(())
    }

    /// The cells of the variables that `foresee` names, from the queue after the current word.
    fn doomed_cells(
        &mut self,
        foresee: impl FnOnce(&mut Machine) -> Option<Vec<Symbol>>,
    ) -> Option<Vec<Place>> {
        let (names, _, mut supposing) = self.with_queue(foresee);
        let names = names.filter(|names| !names.is_empty())?;
        supposing.made.retain(|supposition| !matches!(supposition, Supposition::NoMark));
        self.check_all(supposing).then(|| names.iter().map(|name| Place::Cell(self.cell(name))).collect())
    }

    /// Makes the item at `index` the only holder of its value, as far as doomed variables go, and gives its place.
    fn claim(&mut self, index: usize, doomed: &[Place], in_place: bool) -> Place {
        let from = self.path.items[index];
        if doomed.contains(&from) && self.path.uses(from) == 1 {
            if in_place {
                return from;
            }
            let to = self.path.free_slot(self.path.base + index as i32);
            self.transfer(to, from);
            self.path.items[index] = to;
            return to;
        }
        let other = self.isolate(index);
        for &cell in doomed {
            if self.path.uses(cell) == 0 && !self.path.is_scalar(cell) && from.constant().is_none() {
                self.emit(Op::Release { cell, other });
                self.path.learn(cell, None);
            }
        }
        other
    }
}
