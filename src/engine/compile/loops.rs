//! Loops. Every round must end with its values where the first found them.

use std::rc::Rc;

use super::{Compiler, Onward};
use crate::engine::code::bytecode::{KindTest, Label, Op, Place};
use crate::engine::code::side_exit::{Deopt, Enclosure, Local};
use crate::engine::{Aside, Frame, Routine, Test};
use crate::value::{Form, Symbol, Value};

pub struct OpenLoop {
    routine: Rc<Routine>,
    head: Label,
    top: i32,
    pub enclosures: Vec<Enclosure>,
    locals: Vec<Local>,
    aside: Vec<Place>,
    /// The names that a round may store to.
    pub changed: Vec<Symbol>,
    /// The regions at its head for the stack and for variables, until a round ends in another.
    regions: [Option<usize>; 2],
}

/// What can be told of a round from its frames alone.
#[derive(Default)]
struct Survey {
    /// How many items of the second stack it uses.
    aside: usize,
    is_walk: bool,
    /// The names that its own text stores to.
    changed: Vec<Symbol>,
}

impl Survey {
    fn of(round: &[Frame]) -> Self {
        let (mut survey, mut frames, mut items) =
            (Self::default(), Vec::from_iter(round), Vec::<&Value>::new());
        while let Some(frame) = frames.pop() {
            let depth = match frame {
                Frame::Branch(branch) => {
                    frames.extend(branch.yes.iter().chain(&branch.no));
                    survey.is_walk |= matches!(branch.test, Test::Item);
                    match branch.test {
                        Test::Count => 1,
                        Test::Item => Aside::WALK,
                        Test::Truth(_) | Test::AtMark => 0,
                    }
                }
                Frame::Aside(Aside::Collect(depth)) => depth + 1,
                _ => 0,
            };
            survey.aside = survey.aside.max(depth.into());
            items.extend(frame.as_items());
        }
        // Shared parts can make a small value endless to visit. What is missed is found on the way.
        for _ in 0..super::MOST_FRAMES {
            let Some(item) = items.pop() else { break };
            items
                .extend(item.as_list().into_iter().flat_map(|list| list.iter().take(super::MOST_FRAMES / 8)));
            let name = item.as_word().filter(|_| item.form() == Form::Set).map(|word| word.symbol());
            survey.changed.extend(name.filter(|name| !survey.changed.contains(name)).cloned());
        }
        survey
    }
}

/// The names that the text of the loops among these frames stores to.
pub fn names_stored_in(frames: &[Frame]) -> Vec<Symbol> {
    let rounds =
        frames.iter().filter_map(|it| if let Frame::Repeat(round) = it { Some(round) } else { None });
    rounds.flat_map(|round| Survey::of(&round.frames).changed).collect()
}

impl Compiler<'_> {
    pub(super) fn repeat(&mut self, routine: Rc<Routine>) -> Onward {
        match self.loops.iter().rposition(|open| Rc::ptr_eq(&open.routine, &routine)) {
            Some(index) => self.end_round(index),
            None => self.joining(|compiler| compiler.open_loop(routine)),
        }
    }

    /// A loop that was started in the step tier is likely to walk the same kind of thing each time.
    fn expect_running_walk(&mut self) {
        let depth = usize::from(Aside::WALK) - 1;
        let (source, walk) =
            (self.machine.aside.peek(depth).filter(|it| !it.is_marked()).map(Value::kind), self.walk());
        if let Some(kind) = source.filter(|_| !self.is_hoisting_off()) {
            self.emit_with_exit(Op::Expect(walk.source, KindTest::Plain(kind)), Deopt::HoistedTooFar);
            self.path.learn(walk.source, Some(kind));
        }
    }

    fn open_loop(&mut self, routine: Rc<Routine>) {
        let Survey { aside, is_walk, mut changed } = Survey::of(&routine.frames);
        changed.extend(self.findings.changed_in_loops.iter().cloned());
        self.open_scopes_beyond(0);
        self.pull_aside(aside);
        if is_walk && Rc::ptr_eq(&routine, self.root) {
            self.expect_running_walk();
        }
        self.begin_gathering_rounds(is_walk);
        for name in &changed {
            self.find_local(name);
        }
        self.release_dead_locals();
        self.arrange(&self.places_at_head(&changed));

        let outer = [self.path.stack_region, self.path.variable_region];
        let outer = outer.map(|region| region.unwrap_or_else(|| self.new_region()));
        let (head, top) = (self.new_block(), self.path.top());
        self.emit(Op::Jump(head));
        self.path.block = head;
        let steady =
            self.path.locals.iter().filter(|local| !changed.contains(&local.name)).map(|local| local.place);
        let walk = self.path.aside.iter().rev().take(if is_walk { aside } else { 0 }).copied();
        let gathered =
            self.path.enclosures.iter().filter_map(Enclosure::gathered).map(|index| self.path.aside[index]);
        let known: Vec<_> = steady
            .chain(walk)
            .chain(gathered)
            .chain(self.path.markers().map(|index| self.path.aside[index]))
            .map(|place| (place, self.path.kind(place)))
            .collect();
        self.path.forget_variables();
        self.path.forget_stack(top);
        known.into_iter().for_each(|(place, kind)| self.path.learn(place, kind));
        let regions = [(); 2].map(|()| Some(self.new_region()));
        [self.path.stack_region, self.path.variable_region] = regions;

        let state = self.path.state.clone();
        let (enclosures, locals, aside) = (state.enclosures, state.locals, state.aside);
        self.loops.push(OpenLoop {
            routine: routine.clone(),
            head,
            top,
            enclosures,
            locals,
            aside,
            changed,
            regions,
        });
        self.path.queue.push(Frame::Repeat(routine.clone()));
        self.follow(&routine.frames);
        for (inner, outer) in self.loops.pop().into_iter().flat_map(|closed| closed.regions).zip(outer) {
            inner.into_iter().for_each(|inner| self.hoist(inner, outer));
        }
    }

    /// Items go to their own slots. Every other holder gets a slot to itself, unless it is a constant that stays so.
    fn places_at_head(&self, changed: &[Symbol]) -> Vec<Place> {
        let is_of_mark = |index| {
            self.path
                .enclosures
                .iter()
                .filter_map(Enclosure::gathered)
                .any(|it| [it - 1, it].contains(&index))
        };
        let aside = self.path.aside.iter().enumerate().map(|(index, &place)| (place, is_of_mark(index)));
        let locals = self
            .path
            .locals
            .iter()
            .map(|it| (it.place, it.place == self.dead || !changed.contains(&it.name)));
        let others: Vec<_> = aside.chain(locals).collect();
        let mut targets: Vec<_> = self.homes().collect();
        let is_free = |targets: &[Place], place: Place| {
            place.slot() >= Some(self.path.top()) && !targets.contains(&place)
        };
        for &(place, is_steady) in &others {
            let is_unwanted =
                |slot: &Place| is_free(&targets, *slot) && others.iter().all(|(other, _)| other != slot);
            let stays = is_steady && place.constant().is_some() || is_free(&targets, place);
            targets.extend(if stays {
                Some(place)
            } else {
                (self.path.top()..).map(Place::Slot).find(is_unwanted)
            });
        }
        targets
    }

    fn end_round(&mut self, index: usize) -> Onward {
        let OpenLoop { top, head, .. } = self.loops[index];
        let (locals, aside) = (self.loops[index].locals.clone(), self.loops[index].aside.clone());
        self.agree_on_enclosures(&self.loops[index].enclosures.clone());
        self.gather_above(top);
        self.open_scopes_beyond(0);
        self.spill_aside(aside.len());
        self.pull_aside(aside.len());
        let distance = self.path.top() - top;
        if distance != 0 {
            self.make_real_beyond(0);
        }
        if self.findings.are_new {
            return None;
        }
        // A letter that the head does not have has only been read. One that is a constant there is so still, or dead.
        let mut dropped = self.conform_locals(&locals);
        for (local, at_head) in
            self.path.state.locals.iter_mut().zip(&locals).filter(|it| it.1.place.slot().is_none())
        {
            dropped.push(std::mem::replace(&mut local.place, at_head.place));
        }
        self.release_unused(&dropped);
        let others =
            aside.into_iter().chain(locals.iter().map(|local| local.place)).map(|it| it.shifted(distance));
        self.arrange(&self.homes().chain(others).collect::<Vec<_>>());
        self.move_top_to(top);

        let regions =
            [self.path.stack_region, self.path.variable_region].map(|region| self.resolve_region(region));
        let open = &mut self.loops[index];
        open.regions = [0, 1].map(|each| open.regions[each].filter(|&head| Some(head) == regions[each]));
        self.emit_with_exit(Op::Safepoint(Box::default(), Some(head)), Deopt::None);
        None
    }
}
