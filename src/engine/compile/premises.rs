//! Checks premises early and once: at the start of the *region* in which nothing can change them.
//!
//! That is always safe, since the step tier can take over anywhere. If it makes code leave that would not have
//! needed the premise, the routine turns cautious, and every check stays where it is needed.

use super::super::bytecode::{Label, Op, Premise};
use super::super::exit::Lesson;
use super::Compiler;

pub struct Region {
    /// Its checks take the place of this instruction, and share its exit.
    pub block: Label,
    pub index: usize,
    pub premises: Vec<Premise>,
    /// The region before a loop that has taken this one's premises over.
    pub heir: Option<usize>,
}

impl Region {
    fn add(&mut self, premise: Premise) {
        match (premise, &mut self.premises[..]) {
            (Premise::Reaches(slot), [Premise::Reaches(lowest)]) => *lowest = slot.min(*lowest),
            (_, premises) if premises.contains(&premise) => {}
            _ => self.premises.push(premise),
        }
    }
}

impl Compiler<'_> {
    pub(super) fn is_cautious(&self) -> bool {
        self.root.is_cautious.get()
    }

    pub(super) fn new_region(&mut self) -> usize {
        let (block, index) = (self.path.block, self.blocks[self.path.block].len());
        self.emit_with_exit(Op::Leave, Lesson::Hasty);
        self.regions.push(Region { block, index, premises: Vec::new(), heir: None });
        self.regions.len() - 1
    }

    pub(super) fn resolve_region(&self, region: Option<usize>) -> Option<usize> {
        std::iter::successors(region, |&region| self.regions[region].heir).last()
    }

    pub(super) fn assume(&mut self, premise: Premise) {
        let is_about_stack = matches!(premise, Premise::Reaches(_));
        if self.is_cautious() {
            // Too few items are the program's fault, not a lost bet.
            return self.emit_with_exit(
                Op::Assume(premise),
                if is_about_stack { Lesson::Nothing } else { Lesson::Miss },
            );
        }
        let current = if is_about_stack { self.path.stack_region } else { self.path.variable_region };
        let region = self.resolve_region(current).unwrap_or_else(|| self.new_region());
        *if is_about_stack { &mut self.path.stack_region } else { &mut self.path.variable_region } =
            Some(region);
        self.regions[region].add(premise);
    }

    /// Moves the checks at the head of a loop to the region before it, since no round can undo them.
    pub(super) fn hoist(&mut self, inner: usize, outer: usize) {
        let Some(outer) = self.resolve_region(Some(outer)) else { return };
        std::mem::take(&mut self.regions[inner].premises)
            .into_iter()
            .for_each(|premise| self.regions[outer].add(premise));
        self.regions[inner].heir = Some(outer);
    }
}
