//! Finds how routines are called, by compiling them.
//!
//! A routine's [`Convention`] follows from its code, which depends on the conventions of its callees, itself perhaps
//! among them. So a routine is compiled together with those, and again whenever one of them has changed.

use std::rc::Rc;

use super::compile_routine;
use crate::engine::code::bytecode::{Op, Place};
use crate::engine::code::convention::{Convention, Effect, Signature};
use crate::engine::{Frame, Machine, Routine, Unit};

/// After so many compilations in all, or so many searches of one routine for its callees, those that have not been
/// looked at are called openly. Code that is passed to control words can lead to new routines without end.
const MOST_COMPILATIONS: usize = 60;
const MOST_SEARCHES: usize = 3;

/// What the code of a unit does that its callers must know of.
#[derive(Default)]
pub struct Footprint {
    /// It does something that a sealed call does not allow.
    pub is_open: bool,
    pub lowest_slot: i32,
    /// The top of the stack when it returns.
    top: Option<i32>,
    cells: Vec<Place>,
    uses_letters: bool,
    /// The routines whose conventions it relies on.
    pub callees: Vec<Rc<Routine>>,
    /// Its code is of no use until these have been looked at.
    pub unknown_callees: Vec<Rc<Routine>>,
}

impl Footprint {
    pub fn note(&mut self, op: &Op) {
        self.is_open |= match op {
            Op::Leaf { gives, is_scoped, .. } => gives.is_none() || *is_scoped,
            Op::Call { effect, .. } => effect.is_none(),
            Op::Shift(_) | Op::PutAside(_) | Op::TakeAside(_) | Op::Step { .. } => true,
            Op::OpenScope | Op::CloseScope | Op::Hide(_) | Op::Disclose | Op::Bind(..) => true,
            _ => false,
        };
    }

    pub fn note_return(&mut self, top: i32) {
        self.is_open |= *self.top.get_or_insert(top) != top;
    }

    pub fn touch(&mut self, cell: Place, is_letter: bool) {
        if let Err(position) = self.cells.binary_search(&cell) {
            self.cells.insert(position, cell);
        }
        self.uses_letters |= is_letter;
    }

    fn convention(self) -> Convention {
        let Self { cells, uses_letters, .. } = self;
        match self.top {
            _ if self.is_open => Convention::Open,
            None => Convention::Pending,
            Some(top) => {
                let effect = Effect { takes: -self.lowest_slot, gives: top - self.lowest_slot };
                let sealed = Convention::Sealed(Signature { effect, cells, uses_letters });
                sealed.clone().join(sealed)
            }
        }
    }
}

impl Machine {
    pub(in crate::engine) fn convention_of(&self, routine: &Routine) -> Convention {
        let (convention, generation) = &*routine.convention.borrow();
        if *generation == self.code.generation { convention.clone() } else { Convention::Unknown }
    }

    /// The effect of a routine's code on the stack, if it is sealed.
    pub fn effect_of(&self, routine: &Routine) -> Option<Effect> {
        self.convention_of(routine).effect()
    }

    pub(super) fn set_convention(&self, routine: &Routine, convention: Convention) {
        routine.convention.replace((convention, self.code.generation));
    }
}

/// `frame` enters or repeats `root`. Gives its unit, and those of the callees that had none.
pub fn compile(machine: &mut Machine, root: &Rc<Routine>, frame: Frame) -> Vec<Unit> {
    let (mut units, mut waiting, mut compilations) = (Vec::<Unit>::new(), vec![root.clone()], 0);
    let mut searched = Vec::new();
    let start = if matches!(frame, Frame::Repeat(_)) { Convention::Open } else { Convention::Pending };
    machine.set_convention(root, machine.convention_of(root).join(start));
    while let Some(routine) = waiting.pop() {
        let frame = if Rc::ptr_eq(&routine, root) { frame.clone() } else { Frame::Enter(routine.clone()) };
        let searches = searched.iter().filter(|other| Rc::ptr_eq(other, &routine)).count();
        let may_search = compilations < MOST_COMPILATIONS && searches < MOST_SEARCHES;
        let (unit, mut footprint) = compile_routine(machine, &routine, frame, may_search);
        compilations += 1;
        if !footprint.unknown_callees.is_empty() {
            waiting.push(routine.clone());
            searched.push(routine);
            for callee in footprint.unknown_callees.drain(..) {
                machine.set_convention(&callee, Convention::Pending);
                waiting.push(callee);
            }
            continue;
        }
        units.push(unit);
        let mut change =
            Some((routine.clone(), machine.convention_of(&routine).join(footprint.convention())));
        while let Some((routine, convention)) = change {
            if convention != machine.convention_of(&routine) {
                machine.set_convention(&routine, convention);
                machine.code.discard_callers_of(&routine);
                waiting.extend(
                    units.extract_if(.., |unit| unit.relies_on(&routine)).map(|unit| unit.routine.clone()),
                );
            }
            // What still has no way through it may never return, or only by way of the step tier.
            let is_pending = |unit: &&Unit| machine.convention_of(&unit.routine) == Convention::Pending;
            let stuck = units.iter().filter(|_| waiting.is_empty()).find(is_pending);
            change = stuck.map(|unit| (unit.routine.clone(), Convention::Open));
        }
    }
    units
}
