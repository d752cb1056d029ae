//! Hands the exact state of compiled code to the step tier.

use super::super::bytecode::{Exit, Lesson, Place};
use super::super::{Flow, Frame, Machine};
use super::{Encoded, Origin, Position};
use crate::value::Value;

impl Machine {
    /// Puts the waiting calls on the queue, with `newest` as one more.
    pub(super) fn suspend(&mut self, newest: Option<*const Encoded>) {
        let returns = if self.code.registers.returns.is_empty() {
            Vec::new()
        } else {
            self.code.registers.take_returns()
        };
        for call in returns.into_iter().chain(newest) {
            let unit = self.code.unit_at(call);
            self.queue.push(Frame::Resume(unit.clone(), unit.index_of(call) as u32));
        }
    }

    /// Leaves before the instruction, which has changed nothing.
    #[cold]
    pub(super) fn fail(&mut self, Position { at, origin }: Position) {
        let unit = self.code.unit_at(at).clone();
        let exit = unit.exit_at(unit.index_of(at));
        self.rebuild_stack(exit, origin);
        self.go_on_from(exit);
        self.site = exit.site.clone().or(self.site.take());
        self.code.must_step = matches!(exit.frames.first(), Some(Frame::Repeat(_)));
        match exit.lesson {
            Lesson::Nothing => return,
            Lesson::Miss => exit.site.iter().for_each(|site| site.feedback().miss()),
            Lesson::Hasty => unit.routine.is_cautious.set(true),
        }
        self.code.discard(&unit);
    }

    /// Leaves after a leaf that has failed, or that has not left things as the code after it expects.
    #[cold]
    pub(super) fn leave_after(&mut self, at: *const Encoded) -> Flow {
        let unit = self.code.unit_at(at).clone();
        let exit = unit.exit_at(unit.index_of(at));
        self.go_on_from(exit);
        self.site.clone_from(&exit.site);
        self.code.registers.stop.take().map_or_else(|| Ok(self.alarm.check()?), Err)
    }

    fn go_on_from(&mut self, exit: &Exit) {
        self.suspend(None);
        (0..exit.scopes).for_each(|_| self.variables.open_scope());
        for phantom in &exit.phantoms {
            self.variables.open_scope();
            for (name, cell) in phantom.letters.iter() {
                // SAFETY: the cell belongs to the exit's unit, which is alive and no longer running.
                self.variables.bind(name, unsafe { &mut *cell.as_ptr() }.take(), false);
            }
        }
        self.queue.push_all(exit.frames.iter().cloned());
    }

    fn rebuild_stack(&mut self, exit: &Exit, origin: Origin) {
        // SAFETY: the exit belongs to the instruction that has failed with this origin.
        let at = |place| unsafe { origin.place(place) };
        let items: Vec<_> = exit.items.iter().map(|&place| at(place).copy()).collect();
        exit.items
            .iter()
            .filter(|place| matches!(place, Place::Slot(_)))
            .for_each(|&slot| at(slot).set(Value::NIL));
        self.stack.top = origin.slot(exit.base as isize * size_of::<Value>() as isize);
        items.into_iter().for_each(|item| self.stack.push(item));
        let top = exit.base + exit.items.len() as i32;
        exit.phantoms.iter().for_each(|phantom| self.stack.hide_all_but((top - phantom.bottom) as usize));
    }
}
