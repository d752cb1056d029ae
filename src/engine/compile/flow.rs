//! Where paths part and meet: branches and loops.

use std::mem;
use std::rc::Rc;

use super::super::bytecode::{Label, Lesson, Op, Phantom, Place, Relation};
use super::super::{Branch, Comparison, Frame, Judge, Routine, Test};
use super::path::Path;
use super::{Compiler, MOST_NESTING, Onward};
use crate::value::{Kind, Value};

pub struct OpenLoop {
    routine: Rc<Routine>,
    head: Label,
    top: i32,
    phantoms: Vec<Phantom>,
    /// The regions at its head for the stack and for variables, until a round ends in another.
    regions: [Option<usize>; 2],
}

impl Compiler<'_> {
    /// Runs `paths`, which follows every path that it starts, and goes on from where they meet again.
    pub(super) fn joining(&mut self, paths: impl FnOnce(&mut Self)) -> Onward {
        if self.nesting == MOST_NESTING {
            return self.leave();
        }
        let join = self.arrivals.len();
        self.arrivals.push(Vec::new());
        self.path.queue.push(Frame::Join(join as u32));
        self.nesting += 1;
        paths(self);
        self.nesting -= 1;
        let arrivals = mem::take(&mut self.arrivals[join]);
        self.merge(arrivals)
    }

    pub(super) fn arrive(&mut self, join: u32) -> Onward {
        self.path.frame = None;
        self.arrivals[join as usize].push(self.path.clone());
        None
    }

    fn merge(&mut self, mut arrivals: Vec<Path>) -> Onward {
        if arrivals.len() < 2 {
            self.path = arrivals.pop()?;
            return Some(());
        }
        let (top, scopes) = (arrivals[0].top(), arrivals.iter().map(|path| path.scopes).min()?);
        let (block, phantoms) = (self.new_block(), arrivals[0].phantoms.clone());
        let mut merged: Option<Path> = None;
        for path in arrivals {
            self.path = path;
            self.need_phantoms(&phantoms);
            self.open_scopes_beyond(scopes);
            self.settle();
            self.move_top_to(top);
            self.emit(Op::Jump(block));
            let Some(merged) = &mut merged else {
                merged = Some(self.path.clone());
                continue;
            };
            let common = |this, other| {
                self.resolve_region(this).filter(|&this| Some(this) == self.resolve_region(other))
            };
            merged.stack_region = common(merged.stack_region, self.path.stack_region);
            merged.variable_region = common(merged.variable_region, self.path.variable_region);
            merged.known.retain(|known| self.path.known.contains(known));
            merged.owned.retain(|cell| self.path.owned.contains(cell));
            merged.base = merged.base.max(self.path.base);
        }
        self.path = merged?;
        (self.path.block, self.path.items) = (block, (self.path.base..top).map(Place::Slot).collect());
        Some(())
    }

    /// A copy of the path, to go on in a block of its own.
    pub(super) fn fork(&mut self, block: Label) -> Path {
        Path { block, fresh_result: None, ..self.path.clone() }
    }

    fn follow(&mut self, frames: &[Frame]) {
        self.path.queue.push_all(frames.iter().cloned());
        self.follow_path();
    }

    pub(super) fn branch(&mut self, branch: &Branch) -> Onward {
        if let Test::Judge(judge) = branch.test
            && let Some(condition) = self.top_item().constant()
        {
            let Some(truth) = (judge.truth)(condition) else { return self.step() };
            self.drop_items(1);
            self.path.queue.push_all(if truth { &branch.yes } else { &branch.no }.iter().cloned());
            return Some(());
        }
        self.joining(|compiler| {
            let (no, otherwise) = compiler.test(branch.test);
            compiler.follow(&branch.yes);
            compiler.path = otherwise;
            // Only now does the block get its place, so that it comes after all of the other arm.
            compiler.path.block = compiler.new_block();
            if let Some(label) = compiler.blocks[no.0][no.1].op.label_mut() {
                *label = compiler.path.block;
            }
            if let Test::Judge(_) = branch.test {
                compiler.drop_items(1);
            }
            compiler.follow(&branch.no);
        })
    }

    /// Goes on as after a yes. Gives the jump that is taken on no, and the path there, with any condition still on it.
    fn test(&mut self, test: Test) -> ((Label, usize), Path) {
        let mut otherwise = self.fork(0);
        match test {
            Test::Count => self.emit(Op::Count(0)),
            Test::Item => self.produce(0, None, |compiler, to| compiler.emit(Op::NextItem(to, 0))),
            Test::Judge(judge) => {
                self.jump_if_false(judge);
                otherwise = self.fork(0);
            }
        }
        let jump = (self.path.block, self.blocks[self.path.block].len() - 1);
        if let Test::Judge(_) = test {
            self.drop_items(1);
        }
        (jump, otherwise)
    }

    fn jump_if_false(&mut self, judge: &'static Judge) {
        let condition = self.top_item();
        let is_fresh = self.path.fresh_result == Some(condition) && self.path.uses(condition) == 1;
        if let Some(last) = self.blocks[self.path.block].last_mut().filter(|_| is_fresh)
            && let Op::Compare { relation, result, .. } = last.op
            && if result == Kind::Bool {
                judge.takes_bools
            } else {
                judge.takes_ints == Some(Comparison::NotEqual)
            }
        {
            last.op = Op::JumpIf(Relation { comparison: relation.comparison.opposite(), ..relation }, 0);
            self.path.fresh_result = None;
            return;
        }
        let likely = match (judge.takes_bools, judge.takes_ints) {
            (true, None) => Some(Kind::Bool),
            (false, Some(_)) => Some(Kind::Int),
            _ => None,
        };
        let (zero, truth) = match self.path.kind(condition).or(likely.filter(|_| self.misses() == 0)) {
            Some(Kind::Bool) => {
                (Value::bool(false), Some(Comparison::NotEqual).filter(|_| judge.takes_bools))
            }
            Some(Kind::Int) => (Value::int(0), judge.takes_ints),
            _ => (Value::NIL, None),
        };
        let Some(truth) = truth else {
            return self.emit_with_exit(Op::JumpIfFalse(judge, condition, 0), Lesson::Nothing);
        };
        let kind = zero.kind();
        let relation =
            Relation { comparison: truth.opposite(), kind, left: condition, right: self.constant(zero) };
        self.emit_bet(Op::JumpIf(relation, 0));
        self.path.learn(condition, Some(kind));
    }

    pub(super) fn repeat(&mut self, routine: Rc<Routine>) -> Onward {
        match self.loops.iter().rposition(|open| Rc::ptr_eq(&open.routine, &routine)) {
            Some(index) => self.end_round(index),
            None => self.joining(|compiler| compiler.open_loop(routine)),
        }
    }

    fn open_loop(&mut self, routine: Rc<Routine>) {
        self.open_scopes_beyond(0);
        let top = self.settle();
        let outer = [self.path.stack_region, self.path.variable_region];
        let outer = outer.map(|region| region.unwrap_or_else(|| self.new_region()));
        let head = self.new_block();
        self.emit(Op::Jump(head));
        self.path.block = head;
        self.path.forget_variables();
        self.path.forget_stack(top);
        let regions = [(); 2].map(|()| Some(self.new_region()));
        [self.path.stack_region, self.path.variable_region] = regions;

        self.loops.push(OpenLoop {
            routine: routine.clone(),
            head,
            top,
            regions,
            phantoms: self.path.phantoms.clone(),
        });
        self.path.queue.push(Frame::Repeat(routine.clone()));
        self.follow(&routine.frames);
        for (inner, outer) in self.loops.pop().into_iter().flat_map(|closed| closed.regions).zip(outer) {
            inner.into_iter().for_each(|inner| self.hoist(inner, outer));
        }
    }

    fn end_round(&mut self, index: usize) -> Onward {
        self.need_phantoms(&self.loops[index].phantoms.clone());
        self.open_scopes_beyond(0);
        self.settle();
        self.move_top_to(self.loops[index].top);
        let regions =
            [self.path.stack_region, self.path.variable_region].map(|region| self.resolve_region(region));
        let open = &mut self.loops[index];
        open.regions = [0, 1].map(|each| open.regions[each].filter(|&head| Some(head) == regions[each]));
        let head = open.head;
        self.emit_with_exit(Op::Tick(Box::default(), Some(head)), Lesson::Nothing);
        None
    }
}
