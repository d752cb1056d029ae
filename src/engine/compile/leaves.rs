//! The variants that are Rust functions: called directly on their operands if they can be, and else on the stack.

use super::{Compiler, MOST_MISSES, Onward};
use crate::engine::code::bytecode::{LeafCode, Op, Place};
use crate::engine::code::convention::Effect;
use crate::engine::feedback::ranges::range_maker;
use crate::engine::{Action, Builtin, Direct, Fast, Frame, Machine, Reader, Target, Variant};
use crate::value::{Form, Kind, Kinds, Value, Word};

impl Compiler<'_> {
    /// The arguments have been pulled, and fit.
    pub(super) fn run_target(&mut self, target: &Target, word: &Word) -> Onward {
        match target {
            Target::Builtin(builtin, variant) => self.run_builtin(builtin, variant, word),
            Target::Routine(routine) => {
                self.path.queue.note_call(routine, word);
                self.enter(routine)
            }
            Target::Library(routine) => {
                self.path.queue.push_all([Frame::Enter(routine.clone()), Frame::Within(word.clone())]);
                Some(())
            }
            Target::Closure(closure) => {
                self.call_settled(LeafCode::Closure(closure.clone()), None, false, word)
            }
        }
    }

    pub(super) fn run_builtin(
        &mut self,
        builtin: &Builtin,
        variant: &'static Variant,
        word: &Word,
    ) -> Onward {
        let is_of_ints = variant.takes == [Kinds::INT; 2];
        if (is_of_ints || builtin.fusion.is_some()) && self.fuse(builtin, word).is_some() {
            return Some(());
        }
        if let Some(Fast::Range { includes_end }) = builtin.fast
            && is_of_ints
            && self.may_decline(word)
            && self.with_queue(Machine::walks_next).0
        {
            self.make_lazy_range(includes_end);
            return Some(());
        }
        if builtin.fast == Some(Fast::Get) {
            let map = self.path.arguments(2)[0];
            return self.perform(variant, word).map(|()| self.path.note_origin(map));
        }
        let may_update =
            builtin.updates && self.path.may_be_changed(self.path.arguments(variant.takes.len())[0]);
        if may_update && self.direct_form(variant, word).is_none() {
            self.release_dead_holders(variant.takes.len());
        }
        self.perform(variant, word)
    }

    /// Replaces the top two items with the range between them, for a walk that begins next.
    pub(super) fn make_lazy_range(&mut self, includes_end: bool) {
        self.path.range = Some((self.next_position(), includes_end));
        self.operands::<2>(2).into_iter().for_each(|end| self.path.learn(end, Some(Kind::Int)));
        self.read_directly(range_maker(includes_end), 2, 2, Some(Kind::List));
    }

    pub(super) fn direct_form(&self, variant: &Variant, word: &Word) -> Option<Direct> {
        let is_marked = |place: &Place| place.constant().is_some_and(Value::is_marked);
        variant.direct.filter(|direct| match direct {
            Direct::Ask(_) => self.misses() < MOST_MISSES,
            _ => self.may_decline(word) && !self.path.arguments(variant.takes.len()).iter().any(is_marked),
        })
    }

    pub(super) fn perform(&mut self, variant: &'static Variant, word: &Word) -> Onward {
        let takes = variant.takes.len();
        if variant.makes_blocks() {
            self.machine.note_escape();
        }
        // Only Bools are sure to be good: an item of a collection, or a sum of some, may be bad.
        let kind = variant
            .gives
            .and_then(<[_]>::last)
            .and_then(|kinds| kinds.single())
            .filter(|&it| it == Kind::Bool);
        match (self.direct_form(variant, word), variant.action) {
            (Some(Direct::Read(reader)), _) => self.read_directly(reader, takes, takes, kind),
            (Some(Direct::Find(reader)), _) => self.find_directly(reader, word),
            (Some(Direct::Ask(reader)), _) => self.read_directly(reader, takes, 0, kind),
            (Some(Direct::Update(updater)), _) => {
                self.note_values(&self.operands::<3>(takes));
                self.update_in_place(takes, None, |subject, operands| Op::Update {
                    updater,
                    subject,
                    operands,
                });
            }
            (_, Action::Shuffle(shuffle)) => self.shuffle(shuffle),
            (_, Action::Leaf(_) | Action::Scoped(_)) => return self.call_leaf(variant, word),
            (_, Action::Expand { code, expander }) => return self.unfold(variant, code, expander, word),
            (_, Action::Jump(primitive)) => return self.rewrite_queue(primitive),
            (_, Action::Control(_) | Action::Source(_)) => return self.step(),
        }
        Some(())
    }

    /// The top items, and `nil` for the rest.
    pub(super) fn operands<const N: usize>(&self, count: usize) -> [Place; N] {
        std::array::from_fn(|index| self.path.arguments(count).get(index).copied().unwrap_or(self.dead))
    }

    fn read_directly(&mut self, reader: Reader, takes: usize, drops: usize, kind: Option<Kind>) {
        let operands = self.operands(takes);
        self.note_values(&operands);
        if let Some(result) = fold(reader, &operands) {
            let constant = self.constant(result);
            return self.replace_items(drops, constant, None);
        }
        let to = self.path.free_slot(self.path.top());
        self.emit_guard(Op::Read { reader, kind, to, operands });
        self.replace_items(drops, to, kind);
    }

    fn find_directly(&mut self, reader: Reader, word: &Word) {
        self.machine.origins.site_of(word);
        let ([first, second], to) = (self.operands(2), self.path.free_slot(self.path.top()));
        let operands = [first, second, self.constant(Value::word(word.clone(), Form::Plain))];
        self.note_values(&operands);
        self.emit_guard(Op::Read { reader, kind: None, to, operands });
        self.replace_items(2, to, None);
    }

    pub(super) fn call_leaf(&mut self, variant: &Variant, word: &Word) -> Onward {
        let (Action::Leaf(primitive) | Action::Scoped(primitive)) = variant.action else {
            return self.step();
        };
        let (code, takes) = (LeafCode::Primitive(primitive), variant.takes.len() as i32);
        let effect = variant.gives.map(|gives| Effect { takes, gives: gives.len() as i32 });
        let (Action::Leaf(_), Some(effect)) = (variant.action, effect) else {
            return self.call_settled(code, effect, matches!(variant.action, Action::Scoped(_)), word);
        };
        let first = self.line_up(takes as usize);
        let op = Op::Leaf { code, top: first + takes, takes, gives: Some(effect.gives), is_scoped: false };
        self.emit_lined_up(op, Some(word), first, effect);
        Some(())
    }

    /// For a leaf that may look at more than its arguments.
    fn call_settled(
        &mut self,
        code: LeafCode,
        effect: Option<Effect>,
        is_scoped: bool,
        word: &Word,
    ) -> Onward {
        self.unless_cold()?;
        let (top, takes) = (self.settle(), effect.map_or(0, |effect| effect.takes));
        self.emit_settled(
            Op::Leaf { code, top, takes, gives: effect.map(|it| it.gives), is_scoped },
            Some(word),
        );
        if is_scoped {
            self.path.forget_variables();
        }
        match effect {
            Some(Effect { takes, gives }) => {
                self.path.known.retain(|(place, _)| place.slot().is_none_or(|slot| slot < top - takes));
                self.take_items(takes as usize);
                self.path.items.extend((top - takes..top - takes + gives).map(Place::Slot));
            }
            None => self.path.forget_stack(0),
        }
        Some(())
    }
}

/// The result for constant operands, if it is a scalar or an empty Map: those are cheap to keep.
fn fold(reader: Reader, operands: &[Place; 3]) -> Option<Value> {
    let is_small = |value: &&Value| value.as_list().is_none_or(|list| list.is_empty());
    let [first, second, third] = operands.each_ref().map(|place| place.constant().filter(is_small));
    let mut result = Value::NIL;
    reader(&mut result, first?, second?, third?).then_some(())?;
    (result.kind().is_scalar() || result.as_map().is_some_and(|map| map.is_empty())).then_some(result)
}
