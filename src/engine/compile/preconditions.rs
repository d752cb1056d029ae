//! Checks preconditions early and once: at the start of the *region* in which nothing can change them.
//!
//! That is always safe, since the step tier can take over anywhere. If it makes code leave that would not have
//! needed the precondition, hoisting is turned off for the routine, and every check stays where it is needed.

use super::Compiler;
use crate::engine::code::bytecode::{Label, Op, Precondition};
use crate::engine::code::side_exit::Deopt;

pub struct Region {
    /// Its checks take the place of this instruction, and share its exit.
    pub block: Label,
    pub index: usize,
    pub preconditions: Vec<Precondition>,
    /// The region before a loop that has taken this one's preconditions over.
    pub heir: Option<usize>,
}

impl Region {
    fn add(&mut self, precondition: Precondition) {
        match (precondition, &mut self.preconditions[..]) {
            (Precondition::Reaches(slot), [Precondition::Reaches(lowest)]) => *lowest = slot.min(*lowest),
            (_, preconditions) if preconditions.contains(&precondition) => {}
            _ => self.preconditions.push(precondition),
        }
    }
}

impl Compiler<'_> {
    pub(super) fn is_hoisting_off(&self) -> bool {
        self.root.is_hoisting_off.get()
    }

    pub(super) fn new_region(&mut self) -> usize {
        let (block, index) = (self.path.block, self.blocks[self.path.block].len());
        self.emit_with_exit(Op::Leave, Deopt::HoistedTooFar);
        self.regions.push(Region { block, index, preconditions: Vec::new(), heir: None });
        self.regions.len() - 1
    }

    pub(super) fn resolve_region(&self, region: Option<usize>) -> Option<usize> {
        std::iter::successors(region, |&region| self.regions[region].heir).last()
    }

    pub(super) fn check_precondition(&mut self, precondition: Precondition) {
        let is_about_stack = matches!(precondition, Precondition::Reaches(_));
        if self.is_hoisting_off() {
            // Too few items are the program's fault, not a wrong speculation.
            return self.emit_with_exit(
                Op::Check(precondition),
                if is_about_stack { Deopt::None } else { Deopt::GuardFailed },
            );
        }
        let current = if is_about_stack { self.path.stack_region } else { self.path.variable_region };
        let region = self.resolve_region(current).unwrap_or_else(|| self.new_region());
        *if is_about_stack { &mut self.path.stack_region } else { &mut self.path.variable_region } =
            Some(region);
        self.regions[region].add(precondition);
    }

    /// Moves the checks at the head of a loop to the region before it, since no round can undo them.
    pub(super) fn hoist(&mut self, inner: usize, outer: usize) {
        let Some(outer) = self.resolve_region(Some(outer)) else { return };
        std::mem::take(&mut self.regions[inner].preconditions)
            .into_iter()
            .for_each(|precondition| self.regions[outer].add(precondition));
        self.regions[inner].heir = Some(outer);
    }
}
