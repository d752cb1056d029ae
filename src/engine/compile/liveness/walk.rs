//! Runs the queue on an abstract state, and notes what is read.

use std::mem;
use std::rc::Rc;

use super::loose::OF_CALLER;
use super::state::{Item, Name, Scope, State};
use crate::engine::code::bytecode::Place;
use crate::engine::compile::STACK_BYTES_TO_NEST;
use crate::engine::feedback::assumptions::{Assuming, Assumption};
use crate::engine::{Access, Aside, Branch, Flow, Frame, Machine, Routine, Shuffle, Test, thread_stack};
use crate::value::{Equality, Kind, Kinds, Symbol, Value, equal};

/// It recurses once for each branch, loop and called word that it is in.
const MOST_NESTING: usize = 32;

/// `None` once the path has ended.
pub type Onward = Option<State>;

pub struct Walk<'a> {
    pub machine: &'a mut Machine,
    /// The variables in question that may be read.
    pub live: Vec<Name>,
    /// The containers in question that nothing has seen so far.
    pub unseen: Vec<Place>,
    /// The elements of such containers that are sure to be overwritten: their kinds, places and keys.
    pub overwrites: Vec<(Kind, Place, Item)>,
    /// The constant keys at which such containers are read. That does not count as seeing them.
    pub peeks: Vec<(Place, Value)>,
    /// What must hold now for the names to mean what they were taken for.
    pub assumptions: Vec<Assumption>,
    /// While a word is summed up: the symbols of the outer variables that it uses, and the stack when it returns.
    pub summing: Option<(Vec<usize>, Option<State>)>,
    pub reaches_under: bool,
    pub has_given_up: bool,
    pub frames_taken: usize,
    pub most_frames: usize,
    pub nesting: usize,
    scopes_opened: usize,
    arrivals: Vec<Vec<State>>,
    /// The loops that have been walked, each with the state in which that was done.
    heads: Vec<(Rc<Routine>, State)>,
}

impl<'a> Walk<'a> {
    pub fn new(machine: &'a mut Machine, containers: Vec<Place>, most_frames: usize) -> Self {
        let (live, overwrites, assumptions, arrivals, heads) = Default::default();
        Self {
            machine,
            live,
            unseen: containers,
            overwrites,
            peeks: Vec::new(),
            assumptions,
            summing: None,
            reaches_under: false,
            has_given_up: false,
            frames_taken: 0,
            most_frames,
            nesting: 0,
            // Past the numbers of any virtual scopes.
            scopes_opened: 1 << 16,
            arrivals,
            heads,
        }
    }

    pub fn unseen_overwrites(&self) -> Vec<(Kind, Place, Item)> {
        self.overwrites
            .iter()
            .take_while(|(_, container, key)| self.is_unseen(*container, key))
            .cloned()
            .collect()
    }

    /// Whether nothing has seen what a container has under a key.
    pub fn is_unseen(&self, container: Place, key: &Item) -> bool {
        let differs = |other| key.literal.as_ref().is_some_and(|key| !equal(key, other, Equality::Strict));
        self.unseen.contains(&container)
            && self.peeks.iter().all(|(place, other)| *place != container || differs(other))
    }

    /// Says that the program may look into a value.
    pub fn see(&mut self, item: &Item) {
        self.unseen.retain(|&container| Some(container) != item.place);
    }

    /// Says that values may turn up anywhere from now on.
    pub fn lose(&mut self, state: &mut State, items: &[Item]) {
        items.iter().for_each(|item| self.see(item));
        for literal in items.iter().filter_map(|item| item.literal.as_ref()) {
            let loose = self.loosened(state, literal);
            state.loose.join(loose);
        }
    }

    fn read(&mut self, state: &State, name: Name) {
        if state.pending.contains(&name) && !self.live.contains(&name) {
            self.live.push(name);
        }
    }

    /// Says that a called word may read or write a variable.
    pub fn touch(&mut self, state: &mut State, symbol: usize) {
        let name = self.resolve(state, symbol);
        self.read(state, name);
        let value = state.take_value(name);
        self.lose(state, value.as_slice());
    }

    pub fn is_letter(&self, symbol: usize) -> bool {
        symbol < self.machine.variables.per_scope || symbol == OF_CALLER
    }

    /// The variable that a symbol means here.
    pub fn resolve(&mut self, state: &State, symbol: usize) -> Name {
        let is_letter = self.is_letter(symbol);
        let binder = state.scopes.iter().rfind(|scope| is_letter || scope.names.contains(&symbol));
        let scope = binder.map_or(Name::OUTSIDE, |scope| scope.id);
        if let Some((symbols, _)) =
            self.summing.as_mut().filter(|(known, _)| scope == Name::OUTSIDE && !known.contains(&symbol))
        {
            symbols.push(symbol);
        }
        Name { symbol, scope }
    }

    /// Says that the run may end here, by an error or a limit. The stack can then be seen, and perhaps the variables.
    pub fn may_stop(&mut self, state: &State) {
        state.stacked().for_each(|item| self.see(item));
        if self.variables_outlast_a_stop() {
            state
                .values
                .iter()
                .filter(|(name, _)| name.scope == Name::OUTSIDE)
                .for_each(|(_, item)| self.see(item));
        }
        self.may_show_variables(state);
    }

    /// As [`may_stop`](Self::may_stop), where no error is possible.
    pub fn may_reach_limit(&mut self, state: &State) {
        if self.variables_outlast_a_stop() {
            self.may_stop(state);
        }
    }

    pub fn may_show_variables(&mut self, state: &State) {
        if self.variables_outlast_a_stop() {
            state
                .pending
                .iter()
                .filter(|name| name.scope == Name::OUTSIDE)
                .for_each(|&name| self.read(state, name));
        }
    }

    pub fn variables_outlast_a_stop(&self) -> bool {
        !(self.machine.settings.is_last_run && self.machine.language.logs_faults())
    }

    /// Ends a path whose future is not known.
    pub fn give_up(&mut self, state: State) -> Onward {
        state.pending.iter().for_each(|&name| self.read(&state, name));
        state.held().for_each(|item| self.see(item));
        self.has_given_up = true;
        None
    }

    /// Whether nothing that this path does can change the answer any more.
    fn is_decided(&self, state: &State) -> bool {
        self.summing.is_none()
            && state.pending.iter().all(|name| self.live.contains(name))
            && (self.unseen.is_empty()
                || !state.held().any(|item| item.place.is_some_and(|it| self.unseen.contains(&it))))
    }

    pub fn follow(&mut self, state: State) {
        let mut onward = Some(state);
        while let Some(state) = onward.filter(|state| !self.is_decided(state)) {
            onward = self.next_frame(state);
        }
    }

    fn next_frame(&mut self, mut state: State) -> Onward {
        self.frames_taken += 1;
        match state.queue.take()? {
            Frame::Join(join) => {
                self.arrivals[join as usize].push(state);
                return None;
            }
            _ if self.frames_taken > self.most_frames => return self.give_up(state),
            Frame::Unknown => return self.finish(state),
            Frame::Item(item) => {
                return self.rewrite_queue(state, |machine| machine.language.expand(machine, item));
            }
            Frame::Push(value) => state.innermost().items.push(Item::literal(value)),
            Frame::Shuffle(shuffle) => self.shuffle(&mut state, shuffle),
            Frame::Call(overloads, word) => return self.call(state, &overloads, &word),
            Frame::Run(variant, word) => return self.run(state, variant, &word),
            Frame::Enter(routine) => return self.enter(state, &routine, &[]),
            Frame::Repeat(routine) => return self.repeat(state, routine),
            Frame::Leave => {
                state.queue.leave_loop();
                return if state.queue.is_overrun { self.give_up(state) } else { Some(state) };
            }
            Frame::Branch(branch) => return self.branch(state, &branch),
            Frame::Variable(access, word) => self.access(&mut state, access, word.symbol()),
            Frame::Aside(operation) => self.set_aside(&mut state, operation),
            Frame::End(_) | Frame::Within(_) | Frame::Caller(_) => {}
            Frame::OpenScope
            | Frame::CloseScope
            | Frame::Items { .. }
            | Frame::Resume(..)
            | Frame::Fused(_) => {
                return self.give_up(state);
            }
        }
        Some(state)
    }

    fn finish(&mut self, mut state: State) -> Onward {
        let Some((_, returned)) = self.summing.as_mut().filter(|_| state.scopes.len() == 1) else {
            return self.give_up(state);
        };
        let mut lost = Vec::new();
        returned.take().into_iter().for_each(|earlier| state.merge(earlier, &mut lost));
        self.lose(&mut state, &lost);
        self.summing.as_mut()?.1 = Some(state);
        None
    }

    /// Lends the queue to a language.
    pub fn rewrite_queue(&mut self, mut state: State, rewrite: impl FnOnce(&mut Machine) -> Flow) -> Onward {
        let top = state.innermost().items.last().and_then(|top| top.literal.clone());
        self.machine.assuming = Some(Assuming { top, made: Vec::new() });
        mem::swap(&mut self.machine.queue, &mut state.queue);
        let flow = rewrite(self.machine);
        mem::swap(&mut self.machine.queue, &mut state.queue);
        let made = self.machine.assuming.take().unwrap_or_default().made;
        if flow.is_ok() && !state.queue.is_overrun && self.assume(&state, made) {
            Some(state)
        } else {
            self.give_up(state)
        }
    }

    /// Whether it is enough to check these now.
    pub fn assume(&mut self, state: &State, assumptions: Vec<Assumption>) -> bool {
        assumptions.into_iter().all(|assumption| {
            let symbol = match &assumption {
                Assumption::Owned(_) => return true,
                Assumption::NoMark => {
                    return state.stacked().last().is_some_and(|top| !top.kinds.meets(Kinds::WORD));
                }
                Assumption::Bound(word, is_bound)
                    if state.scopes.iter().any(|it| it.names.contains(&word.symbol().index())) =>
                {
                    return *is_bound;
                }
                Assumption::Bound(word, _) | Assumption::Writable(word) => word.address(),
            };
            let is_about =
                |known: &Assumption| matches!(known, Assumption::Bound(word, _) if word.address() == symbol);
            if matches!(assumption, Assumption::Writable(_)) || !self.assumptions.iter().any(is_about) {
                self.assumptions.push(assumption);
            }
            true
        })
    }

    /// The top items. If there may be fewer, unknown ones stand in for those.
    pub fn pop(&mut self, scope: &mut Scope, count: usize) -> Vec<Item> {
        let missing = count.saturating_sub(scope.items.len());
        self.reaches_under |= missing > 0 && scope.id == Name::OUTSIDE;
        let known = scope.items.drain(scope.items.len() + missing - count..);
        std::iter::repeat_n(Item::UNKNOWN, missing).chain(known).collect()
    }

    pub fn forget_stack(&mut self, state: &mut State) {
        let mut lost = Vec::new();
        state.innermost().forget(&mut lost);
        self.lose(state, &lost);
    }

    pub fn shuffle(&mut self, state: &mut State, shuffle: Shuffle) {
        let is_sure = state.innermost().items.len() >= shuffle.takes();
        let arguments = self.pop(state.innermost(), shuffle.takes());
        state.innermost().items.extend(shuffle.order().map(|position| arguments[position].clone()));
        if !is_sure {
            self.may_stop(state);
            self.lose(state, &arguments);
            self.forget_stack(state);
        }
    }

    fn access(&mut self, state: &mut State, access: Access, symbol: &Symbol) {
        match access {
            Access::Load => {
                let name = self.resolve(state, symbol.index());
                self.read(state, name);
                let value =
                    state.values.iter().find(|(known, _)| *known == name).map(|(_, item)| item.clone());
                state.innermost().items.push(value.unwrap_or(Item::UNKNOWN));
            }
            Access::Store => {
                let name = self.resolve(state, symbol.index());
                self.store(state, name);
            }
            Access::LoadAll => state.innermost().items.push(Item::of(Kinds::LIST)),
            Access::Peek | Access::Pop => {
                self.may_stop(state);
                state.innermost().items.push(Item::UNKNOWN);
            }
            Access::Push | Access::StoreAll => self.consume(state),
        }
    }

    /// With nothing on the stack, a store is an error that leaves the variable as it was.
    pub fn store(&mut self, state: &mut State, name: Name) {
        let (is_sure, old) = (!state.innermost().items.is_empty(), state.take_value(name));
        let new = self.pop(state.innermost(), 1);
        if is_sure {
            state.pending.retain(|pending| *pending != name);
            state.values.extend(new.into_iter().map(|item| (name, item)));
        } else {
            self.may_stop(state);
            self.lose(state, old.as_slice());
        }
    }

    /// Pops an item that goes where it is not kept track of.
    fn consume(&mut self, state: &mut State) {
        self.may_stop(state);
        let item = self.pop(state.innermost(), 1);
        self.lose(state, &item);
    }

    fn set_aside(&mut self, state: &mut State, operation: Aside) {
        match operation {
            Aside::Put | Aside::Walk | Aside::Collect(_) | Aside::Capture => self.consume(state),
            Aside::Restore | Aside::Recall(_) | Aside::Current | Aside::Captured(_) => {
                state.innermost().items.push(Item::UNKNOWN)
            }
            Aside::Forget(_) | Aside::Mark | Aside::MarkItem | Aside::Release => {}
            Aside::Gather => {
                self.may_stop(state);
                self.forget_stack(state);
                state.innermost().items.push(Item::of(Kinds::COLL));
            }
        }
    }

    /// Follows every path that `paths` gives, and goes on from where they meet again.
    pub fn joining(&mut self, mut state: State, paths: impl FnOnce(&mut Self, State)) -> Onward {
        if self.nesting >= MOST_NESTING || !thread_stack::has_room(STACK_BYTES_TO_NEST) {
            return self.give_up(state);
        }
        let join = self.arrivals.len();
        self.arrivals.push(Vec::new());
        state.queue.push(Frame::Join(join as u32));
        self.nesting += 1;
        paths(self, state);
        self.nesting -= 1;
        let (mut arrivals, mut lost) = (mem::take(&mut self.arrivals[join]), Vec::new());
        let mut merged = arrivals.pop()?;
        for other in arrivals {
            if merged.is_in_scopes_of(&other) {
                merged.merge(other, &mut lost)
            } else {
                drop(self.give_up(other))
            }
        }
        self.lose(&mut merged, &lost);
        Some(merged)
    }

    fn branch(&mut self, mut state: State, branch: &Branch) -> Onward {
        self.may_stop(&state);
        let mut may_skip = false;
        if let Test::Truth(truth_test) = branch.test {
            let condition = self.pop(state.innermost(), 1);
            may_skip = !(truth_test.takes_bools && condition[0].kinds == Kinds::BOOL);
            self.lose(&mut state, &condition);
        }
        self.joining(state, |walk, state| {
            for (arm, has_item) in [(&branch.yes, matches!(branch.test, Test::Item)), (&branch.no, false)] {
                let mut state = state.clone();
                state.innermost().items.extend(has_item.then_some(Item::UNKNOWN));
                state.queue.push_all(arm.iter().cloned());
                walk.follow(state);
            }
            if may_skip {
                let mut state = state;
                if matches!(branch.test, Test::Truth(truth_test) if !truth_test.takes_bools) {
                    walk.forget_stack(&mut state);
                }
                walk.follow(state);
            }
        })
    }

    /// A round starts with nothing known, so it needs walking only once for each variable in question.
    fn repeat(&mut self, mut state: State, routine: Rc<Routine>) -> Onward {
        self.may_stop(&state);
        self.forget_stack(&mut state);
        let values: Vec<_> = state.values.drain(..).map(|(_, item)| item).collect();
        self.lose(&mut state, &values);
        let covers = |(known, head): &(Rc<Routine>, State)| {
            let outer_stacks =
                |state: &State| state.scopes.iter().map(|it| it.items.len()).collect::<Vec<_>>();
            Rc::ptr_eq(known, &routine)
                && head.is_in_scopes_of(&state)
                && outer_stacks(head) == outer_stacks(&state)
                && head.loose.covers(&state.loose)
                && state.pending.iter().all(|name| head.pending.contains(name))
        };
        if self.heads.iter().any(covers) {
            return None;
        }
        self.heads.push((routine.clone(), state.clone()));
        self.joining(state, |walk, mut state| {
            state.queue.push(Frame::Repeat(routine.clone()));
            state.queue.push_all(routine.frames.iter().cloned());
            walk.follow(state);
        })
    }

    pub fn open_scope(&mut self, state: &mut State) {
        self.scopes_opened += 1;
        state.scopes.push(Scope::new(self.scopes_opened, true));
    }
}
