//! Transactions: stretches of code that do their work in another order than the step tier would.
//!
//! The step tier cannot take over in the middle of one, so every side exit in it *rolls back* to its start. That works only
//! for instructions that change nothing but slots and the variables that it has saved. The compiler attempts a transaction,
//! and takes the code back if it meets any other.

use std::mem;

use super::Compiler;
use super::enclosures::Findings;
use crate::engine::Frame;
use crate::engine::code::bytecode::{Op, Place, Precondition};
use crate::engine::code::side_exit::{Deopt, Enclosure, Purpose, Rollback, SideExit, VirtualState};
use crate::value::Symbol;

/// The state before a transaction, as far as that may change it.
pub struct Transaction {
    /// The index of the enclosure in which it works.
    enclosure: usize,
    frames: Vec<Frame>,
    /// The items that it takes.
    arguments: Vec<Saved>,
    /// Each with its cell, unless it is a local.
    variables: Vec<(Symbol, Option<Place>, Saved)>,
    /// How many items were aside.
    aside: usize,
}

#[derive(Clone, Copy)]
enum Saved {
    Constant(Place),
    /// By its index.
    Aside(usize),
}

impl Transaction {
    /// Whether a rollback would not undo a store to this variable, which is a local of `scope` or has a cell.
    pub fn would_lose(&self, name: &Symbol, scope: Option<usize>) -> bool {
        scope.is_none_or(|scope| scope < self.enclosure)
            && self.variables.iter().all(|(saved, ..)| saved != name)
    }
}

impl Compiler<'_> {
    /// Runs `work`, which may begin a transaction. If it fails or finds anything new, all is as it was before.
    pub(super) fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Option<T>) -> Result<T, Findings> {
        let (path, findings, is_open) = (self.path.clone(), self.findings.clone(), self.footprint.is_open);
        let (blocks, regions, (block, length)) =
            (self.blocks.len(), self.regions.len(), self.next_position());
        let (is_outermost, listed) = (self.transaction.is_none(), self.listing.len());
        // Earlier instructions must stay as they are.
        (self.path.fresh_result, self.findings.are_new) = (None, false);
        let outcome = work(self).filter(|_| !self.findings.are_new);
        self.transaction.take_if(|_| is_outermost);
        if let Some(outcome) = outcome {
            self.findings.are_new = findings.are_new;
            return Ok(outcome);
        }
        self.blocks.truncate(blocks);
        self.blocks[block].truncate(length);
        self.regions.truncate(regions);
        self.listing.truncate(listed);
        (self.path, self.footprint.is_open) = (path, is_open);
        Err(mem::replace(self.findings, findings))
    }

    /// Makes the attempt fail, as it does whenever its enclosure has to be real.
    pub(super) fn abandon_attempt(&mut self) {
        if let Some(transaction) = &self.transaction {
            self.make_real_beyond(transaction.enclosure);
        }
    }

    /// Begins one at the current frame, which may use up the top items and change these variables. The caller then
    /// [isolates](Self::isolate) those items.
    pub(super) fn begin_transaction(&mut self, takes: usize, changed: &[Symbol]) {
        let (frames, aside) = (self.exit(Deopt::None).frames, self.path.aside.len());
        let mut variables = Vec::<(Symbol, _, _)>::new();
        for name in changed {
            if variables.iter().all(|(known, ..)| known != name) {
                let (cell, saved) = self.save_variable(name);
                variables.push((name.clone(), cell, saved));
            }
        }
        let arguments =
            Vec::from(self.path.arguments(takes)).into_iter().map(|place| self.save(place)).collect();
        let enclosure = self.path.enclosures.len();
        self.transaction = Some(Transaction { enclosure, frames, arguments, variables, aside });
    }

    /// Begins an enclosure in which code may see only the top items.
    pub(super) fn isolate(&mut self, takes: usize, site: usize) {
        self.pull(takes);
        let bottom = self.path.top() - takes as i32;
        self.path.enclosures.push(Enclosure { site, bottom, purpose: Purpose::Isolation });
    }

    fn save(&mut self, place: Place) -> Saved {
        if place.constant().is_some() {
            return Saved::Constant(place);
        }
        self.path.aside.push(place);
        Saved::Aside(self.path.aside.len() - 1)
    }

    fn save_variable(&mut self, name: &Symbol) -> (Option<Place>, Saved) {
        if let Some(local) = self.find_local(name) {
            return (None, self.save(self.path.locals[local].place));
        }
        // Else it might be an outer scope's value that is saved.
        if self.is_letter(name) && self.machine.variables.has_enclosed {
            let variable = self.machine.variables.addresses(name).variable;
            self.check_precondition(Precondition::Owned(variable));
        }
        let cell = Place::Cell(self.cell(name));
        let copy = self.copy_to_free_slot(cell);
        (Some(cell), self.save(copy))
    }

    /// The exit that any instruction has, if it is in a transaction.
    pub(super) fn rollback_exit(&self, deopt: Deopt) -> Option<SideExit> {
        let (transaction, path) = (self.transaction.as_ref()?, &self.path);
        let bottom = path.enclosures.get(transaction.enclosure)?.bottom;
        let place_of = |saved: Saved| match saved {
            Saved::Constant(place) => Some(place),
            Saved::Aside(index) => path.aside.get(index).copied(),
        };
        let mut state = VirtualState {
            items: path.items.iter().take((bottom - path.base).max(0) as usize).copied().collect(),
            base: path.base.min(bottom),
            aside: path.aside.get(..transaction.aside)?.into(),
            enclosures: path.enclosures[..transaction.enclosure].into(),
            locals: path.locals.iter().filter(|local| local.scope < transaction.enclosure).cloned().collect(),
            empty_scopes: path.empty_scopes,
        };
        for &argument in &transaction.arguments {
            state.items.push(place_of(argument)?);
        }
        let mut restored = Vec::new();
        for (name, cell, saved) in &transaction.variables {
            let locals = state.locals.iter_mut().filter(|local| local.name == *name);
            match (cell, locals.max_by_key(|local| local.scope)) {
                (Some(cell), _) => restored.push((*cell, place_of(*saved)?)),
                (None, local) => local?.place = place_of(*saved)?,
            }
        }
        let is_abandoned =
            |place: &Place| place.slot().is_some() && !state.holders().any(|kept| kept == *place);
        let abandoned = path.holders().chain(path.items_from(bottom)).filter(is_abandoned).collect();
        let pipeline = self.pipeline_failure();
        Some(SideExit {
            frames: transaction.frames.clone(),
            state: Some(state),
            site: path.site.clone(),
            deopt,
            rollback: Some(Box::new(Rollback { restored, abandoned, pipeline })),
        })
    }

    /// Abandons any attempt, unless a rollback can undo the operation.
    pub(super) fn check_reversible(&mut self, op: &Op) {
        if self.transaction.is_some() && !matches!(op, Op::Check(_)) {
            match op.written() {
                Some(places) => places.into_iter().for_each(|place| self.check_saved(place)),
                None => self.abandon_attempt(),
            }
        }
    }

    /// The same for a write to this place.
    pub(super) fn check_saved(&mut self, place: Place) {
        let is_lost = |it: &Transaction| it.variables.iter().all(|(_, cell, _)| *cell != Some(place));
        // A variable that has just been found to change is saved in the next try.
        if place.slot().is_none() && self.transaction.as_ref().is_some_and(is_lost) && !self.findings.are_new
        {
            self.abandon_attempt();
        }
    }
}
