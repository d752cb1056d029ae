//! Where paths part and meet.

use std::mem;

use super::path::Path;
use super::{Compiler, MOST_NESTING, Onward, STACK_BYTES_TO_NEST};
use crate::engine::code::bytecode::{Label, Op, Place, Relation};
use crate::engine::code::side_exit::{Deopt, Local};
use crate::engine::{Branch, Comparison, Frame, Test, TruthTest, thread_stack};
use crate::value::{Kind, Value};

/// A block, and the index of an instruction in it.
pub type Position = (Label, usize);

impl Compiler<'_> {
    pub(super) fn may_nest(&self) -> bool {
        self.nesting < MOST_NESTING && thread_stack::has_room(STACK_BYTES_TO_NEST)
    }

    /// Runs `paths`, which follows every path that it starts, and goes on from where they meet again.
    pub(super) fn joining(&mut self, paths: impl FnOnce(&mut Self)) -> Onward {
        if !self.may_nest() {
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

    /// Adds to the code of each path in turn.
    fn on_each(&mut self, paths: &mut [Path], mut work: impl FnMut(&mut Self)) {
        for path in paths {
            mem::swap(&mut self.path, path);
            work(self);
            mem::swap(&mut self.path, path);
        }
    }

    fn merge(&mut self, mut arrivals: Vec<Path>) -> Onward {
        if arrivals.len() < 2 {
            self.path = arrivals.pop()?;
            return Some(());
        }
        self.align(&mut arrivals);
        let base = arrivals.iter().map(|path| path.base).max()?;
        let (targets, block) = (self.common_places(&arrivals, base), self.new_block());
        let (mut merged, dead) = (None::<Path>, self.dead);
        // The kind of each holder, as long as all paths on which it is alive agree.
        let mut kinds: Vec<Option<Option<Kind>>> = vec![None; targets.len()];
        for path in arrivals {
            self.path = path;
            let lower = (base - self.path.base) as usize;
            for (kind, place) in
                kinds.iter_mut().zip(self.path.holders().skip(lower)).filter(|it| it.1 != dead)
            {
                *kind = Some(self.path.kind(place).filter(|&it| kind.is_none_or(|kind| kind == Some(it))));
            }
            self.arrange(&self.homes().take(lower).chain(targets.iter().copied()).collect::<Vec<_>>());
            self.emit(Op::Jump(block));
            self.path.items.drain(..lower);
            self.path.base = base;
            self.path.known.retain(|(place, _)| place.slot().is_none());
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
            merged.recent_cells.retain(|cell| self.path.recent_cells.contains(cell));
        }
        self.path = Path { block, ..merged? };
        targets.into_iter().zip(kinds).for_each(|(place, kind)| self.path.learn(place, kind.flatten()));
        Some(())
    }

    /// Makes paths agree on what holds a value: the height of the stack, the enclosures, the locals and what is aside.
    fn align(&mut self, paths: &mut [Path]) {
        let (top, is_level) = (paths[0].top(), paths.iter().all(|path| path.top() == paths[0].top()));
        if !is_level {
            return self.on_each(paths, |compiler| {
                compiler.settle();
                compiler.move_top_to(top);
            });
        }
        let scopes = paths.iter().map(|path| path.empty_scopes).min().unwrap_or(0);
        let aside = paths.iter().map(|path| path.aside.len()).min().unwrap_or(0);
        self.on_each(paths, |compiler| {
            compiler.open_scopes_beyond(scopes);
            compiler.spill_aside(aside);
        });
        let (mut enclosures, mut locals) = (paths[0].enclosures.clone(), Vec::<Local>::new());
        let is_among =
            |locals: &[Local], it: &Local| locals.iter().any(|at| at.scope == it.scope && at.name == it.name);
        self.on_each(paths, |compiler| enclosures.truncate(compiler.agree_on_enclosures(&enclosures)));
        for local in paths.iter().flat_map(|path| &path.locals) {
            // A letter that only some paths have set is `none` on the others. Any other name would be unbound.
            if !self.is_letter(&local.name) && !paths.iter().all(|path| is_among(&path.locals, local)) {
                enclosures.truncate(local.scope);
            }
            locals.extend((!is_among(&locals, local)).then(|| local.clone()));
        }
        for (position, enclosure) in enclosures.clone().into_iter().enumerate() {
            if enclosure
                .gathered()
                .is_some_and(|at| paths.iter().any(|it| it.has_gathered(at) != paths[0].has_gathered(at)))
            {
                enclosures.truncate(position);
            }
        }
        self.on_each(paths, |compiler| {
            compiler.make_real_beyond(enclosures.len());
            compiler.conform_locals(&locals);
        });
    }

    /// Where the holders of aligned paths, from the item at `base` on, are to be once those have met.
    fn common_places(&self, paths: &[Path], base: i32) -> Vec<Place> {
        let rows: Vec<Vec<Place>> =
            paths.iter().map(|it| it.holders().skip((base - it.base) as usize).collect()).collect();
        let columns: Vec<Vec<Place>> =
            (0..rows[0].len()).map(|at| rows.iter().map(|row| row[at]).collect()).collect();
        let mut targets: Vec<Option<Place>> = vec![None; columns.len()];
        // Holders that are where they were on every path choose first, and those with no slot to keep last.
        for round in 0..3 {
            for (index, column) in columns.iter().enumerate() {
                let mut alive = column.iter().copied().filter(|&place| place != self.dead);
                let first = alive.clone().next().unwrap_or(self.dead);
                let is_free = |place: &Place| {
                    place.slot().is_some_and(|it| it >= base) && !targets.contains(&Some(*place))
                };
                let twin = || {
                    columns
                        .iter()
                        .zip(&targets)
                        .find_map(|(other, target)| target.filter(|_| other == column))
                };
                targets[index] = targets[index].or_else(twin).or_else(|| match round {
                    0 => Some(first)
                        .filter(|it| alive.all(|place| place == *it) && (it.slot().is_none() || is_free(it))),
                    1 => alive.find(is_free),
                    _ => (base..).map(Place::Slot).find(is_free),
                });
            }
        }
        targets.into_iter().flatten().collect()
    }

    /// A copy of the path, to go on in a block of its own.
    pub(super) fn fork(&mut self, block: Label) -> Path {
        Path { block, fresh_result: None, ..self.path.clone() }
    }

    pub(super) fn next_position(&self) -> Position {
        (self.path.block, self.blocks[self.path.block].len())
    }

    /// Goes on with the path that an earlier jump leads to. Only now does that get its block, so that it comes after
    /// all of the other arm.
    pub(super) fn take_jump(&mut self, (block, index): Position, path: Path) {
        self.path = Path { block: self.new_block(), ..path };
        self.blocks[block][index].op.label_mut().into_iter().for_each(|label| *label = self.path.block);
    }

    pub(super) fn follow(&mut self, frames: &[Frame]) {
        self.path.queue.push_all(frames.iter().cloned());
        self.follow_path();
    }

    pub(super) fn branch(&mut self, branch: &Branch) -> Onward {
        if let Test::Truth(truth_test) = branch.test
            && let Some(condition) = self.top_item().constant()
        {
            let Some(truth) = (truth_test.truth)(condition) else { return self.step() };
            self.drop_items(1);
            self.path.queue.push_all(if truth { &branch.yes } else { &branch.no }.iter().cloned());
            return Some(());
        }
        if let Test::AtMark = branch.test {
            let Some(is_at_mark) = self.is_at_mark() else { return self.step() };
            self.path.queue.push_all(if is_at_mark { &branch.yes } else { &branch.no }.iter().cloned());
            return Some(());
        }
        self.joining(|compiler| {
            let (no, otherwise) = compiler.test(branch.test);
            compiler.follow(&branch.yes);
            compiler.list(|_| Some("-- else".into()));
            compiler.take_jump(no, otherwise);
            if let Test::Truth(_) = branch.test {
                compiler.drop_items(1);
            }
            compiler.follow(&branch.no);
        })
    }

    /// Goes on as after a yes. Gives the jump that is taken on no, and the path there, with any condition still on it.
    fn test(&mut self, test: Test) -> (Position, Path) {
        let otherwise = match test {
            Test::Count => {
                let count = self.changeable_aside(0);
                self.emit(Op::Count(count, 0));
                self.fork(0)
            }
            Test::Item => {
                let (walk, otherwise) = (self.walk(), self.fork(0));
                self.produce(0, self.kind_of_items(walk), |compiler, to| {
                    compiler.emit(Op::NextItem(walk, to, 0))
                });
                otherwise
            }
            Test::Truth(truth_test) => {
                self.jump_if_false(truth_test);
                self.fork(0)
            }
            Test::AtMark => unreachable!("it takes no instruction"),
        };
        let jump = (self.path.block, self.blocks[self.path.block].len() - 1);
        if let Test::Truth(_) = test {
            self.drop_items(1);
        }
        (jump, otherwise)
    }

    fn jump_if_false(&mut self, truth_test: &'static TruthTest) {
        let condition = self.top_item();
        let is_fresh = self.path.fresh_result == Some(condition) && self.path.uses(condition) == 1;
        if let Some(last) = self.blocks[self.path.block].last_mut().filter(|_| is_fresh)
            && let Op::Compare { relation, result, .. } = last.op
            && if result == Kind::Bool {
                truth_test.takes_bools
            } else {
                truth_test.takes_ints == Some(Comparison::NotEqual)
            }
        {
            last.op = Op::JumpIf(Relation { comparison: relation.comparison.opposite(), ..relation }, 0);
            self.path.fresh_result = None;
            return;
        }
        let likely = match (truth_test.takes_bools, truth_test.takes_ints) {
            (true, None) => Some(Kind::Bool),
            (false, Some(_)) => Some(Kind::Int),
            _ => None,
        };
        let (zero, truth) = match self.path.kind(condition).or(likely.filter(|_| self.misses() == 0)) {
            Some(Kind::Bool) => {
                (Value::bool(false), Some(Comparison::NotEqual).filter(|_| truth_test.takes_bools))
            }
            Some(Kind::Int) => (Value::int(0), truth_test.takes_ints),
            _ => (Value::NIL, None),
        };
        let Some(truth) = truth else {
            return self.emit_with_exit(Op::JumpIfFalse(truth_test, condition, 0), Deopt::None);
        };
        let kind = zero.kind();
        let relation =
            Relation { comparison: truth.opposite(), kind, left: condition, right: self.constant(zero) };
        self.emit_guard(Op::JumpIf(relation, 0));
        self.path.learn(condition, Some(kind));
    }
}
