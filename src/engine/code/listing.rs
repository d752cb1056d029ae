//! Frames and bytecode as text, for `--list`. `s0` is the slot at the origin.

use super::bytecode::{Callee, Op, Place, Precondition, Relation, Walk};
use super::side_exit::SideExit;
use crate::engine::trace::queued;
use crate::engine::{Frame, Machine, Stage, Test, Unit};
use crate::value::{Text, Value};

/// So many characters of a value are shown.
const MOST_SHOWN: usize = 24;

impl Machine {
    /// Writes a listing to standard error, if that of this stage has been asked for.
    pub fn list(&mut self, stage: Stage, listing: impl FnOnce(&Self) -> String) {
        if self.settings.listing == Some(stage) {
            let listing = listing(self);
            let _ = self.host.write_err(&listing);
        }
    }

    /// `None` for an item, which turns into other frames, and for those that only the compiler has.
    pub(in crate::engine) fn describe_frame(&self, frame: &Frame) -> Option<String> {
        Some(match frame {
            Frame::Push(value) => format!("Push {}", self.start_of(value)),
            Frame::Shuffle(_) => "Shuffle".into(),
            Frame::Call(_, word) => format!("Call {}", word.name()),
            Frame::Run(_, word) => format!("Run part of {}", word.name()),
            Frame::Enter(_) => "Enter".into(),
            Frame::Repeat(_) => "Repeat".into(),
            Frame::Leave => "Leave".into(),
            Frame::Branch(branch) => match branch.test {
                Test::Truth(_) => "Branch".into(),
                Test::Count => "Branch on the count".into(),
                Test::Item => "Branch on the next item".into(),
                Test::AtMark => "Branch on the mark".into(),
            },
            Frame::Variable(access, word) => format!("{access:?} {}", word.name()),
            Frame::OpenScope => "OpenScope".into(),
            Frame::CloseScope => "CloseScope".into(),
            Frame::Aside(operation) => format!("Aside {operation:?}"),
            Frame::End(end) => format!("End {end:?}"),
            Frame::Fused(part) => format!("Fused {part:?}"),
            Frame::Items { .. } | Frame::Item(_) | Frame::Within(_) | Frame::Caller(_) => return None,
            Frame::Resume(..) | Frame::Join(_) | Frame::Unknown => return None,
        })
    }

    /// One line for each instruction, with the word that its exit would blame.
    pub(in crate::engine) fn bytecode_listing(&self, unit: &Unit, stage: Stage) -> String {
        let effect = self.effect_of(&unit.routine);
        let mut text = effect.map_or("open unit\n".into(), |it| {
            format!("sealed unit, takes {} and gives {}\n", it.takes, it.gives)
        });
        for (index, instruction) in unit.instructions.iter().enumerate() {
            let jump = instruction.op.label().map_or(String::new(), |label| format!(" -> {label}"));
            let site = instruction.exit.as_ref().and_then(|exit| exit.site.as_ref());
            let line = format!(
                "{index:4}  {:<44} {}",
                self.describe(&instruction.op) + &jump,
                site.map_or("", |it| it.name())
            );
            text += line.trim_end();
            text.push('\n');
            if let Some(exit) = instruction.exit.as_ref().filter(|_| stage == Stage::Exits) {
                text += &format!("      exit: {}\n", self.describe_exit(exit));
            }
        }
        text
    }

    /// `STACK | QUEUE` as in the trace, for the part of each that the unit knows.
    fn describe_exit(&self, exit: &SideExit) -> String {
        let places = exit.state.iter().flat_map(|state| state.items_from(state.base));
        let queue = exit.frames.iter().flat_map(queued).map(|it| it.abridge(self.language, MOST_SHOWN));
        let parts: Vec<_> = places.map(|it| self.name_of(it)).chain(["|".into()]).chain(queue).collect();
        parts.join(" ")
    }

    fn start_of(&self, value: &Value) -> String {
        let mut text = Text::new();
        self.language.write(&mut text, value).map_or(String::new(), |()| text.part(0..MOST_SHOWN).to_string())
    }

    fn name_of(&self, place: Place) -> String {
        match (place.slot(), place.constant()) {
            (Some(slot), _) => format!("s{slot}"),
            (_, Some(value)) => self.start_of(value),
            _ => self.variables.name_at(place).map_or("?".into(), |name| format!("@{}", name.as_str())),
        }
    }

    fn describe(&self, op: &Op) -> String {
        let of_walk = |walk: Walk, to: &[Place]| [to, &[walk.source, walk.next, walk.stop]].concat();
        let compared = |name: &str, it: Relation| format!("{name} {:?} {:?}", it.kind, it.comparison);
        let (name, places): (String, Vec<Place>) = match *op {
            Op::Check(Precondition::Reaches(slot)) => ("Check reachable".into(), vec![Place::Slot(slot)]),
            Op::Check(Precondition::Bound(cell, is_bound)) => {
                (format!("Check bound={is_bound}"), vec![Place::Cell(cell)])
            }
            Op::Check(Precondition::Writable(_)) => ("Check writable".into(), vec![]),
            Op::Check(Precondition::Owned(variable)) => ("Check owned".into(), vec![Place::of(variable)]),
            Op::Expect(place, test) => (format!("Expect {test:?}"), vec![place]),
            Op::Same(left, right) => ("Same".into(), vec![left, right]),
            Op::NoMark(place) => ("NoMark".into(), vec![place]),
            Op::Unmarked(place) => ("Unmarked".into(), vec![place]),
            Op::Copy { to, from } => ("Copy".into(), vec![to, from]),
            Op::Move { to, from } => ("Move".into(), vec![to, from]),
            Op::Swap(left, right) => ("Swap".into(), vec![left, right]),
            Op::Clear(place) => ("Clear".into(), vec![place]),
            Op::Unhook { item, ref elements } => (
                "Unhook".into(),
                [item].into_iter().chain(elements.iter().flat_map(|it| [it.container, it.key])).collect(),
            ),
            Op::Shift(slots) => (format!("Shift {slots}"), vec![]),
            Op::Int { op, kind, to, left, right } => (format!("{op:?} {kind:?}"), vec![to, left, right]),
            Op::Float { op, to, left, right } => (format!("{op:?} Float"), vec![to, left, right]),
            Op::Convert { conversion, to, from } => (format!("{conversion:?}"), vec![to, from]),
            Op::Compare { relation, to, .. } => {
                (compared("Compare", relation), vec![to, relation.left, relation.right])
            }
            Op::Length { kind, to, from } => (format!("Length {kind:?}"), vec![to, from]),
            Op::Item { kind, to, from, index } => {
                (format!("Item {kind:?}"), [to, from].into_iter().chain(index).collect())
            }
            Op::Append { kind, subject, item, .. } => (format!("Append {kind:?}"), vec![subject, item]),
            Op::Replace { kind, subject, index, item } => {
                (format!("Replace {kind:?}"), vec![subject, index, item])
            }
            Op::Shorten(subject) => ("Shorten".into(), vec![subject]),
            Op::Collection { kind, to, ref items } => {
                (format!("Collection {kind:?}"), [&[to], &items[..]].concat())
            }
            Op::Gatherer { kind, to, .. } => (format!("Gatherer {kind:?}"), vec![to]),
            Op::Field { ref cache, to, from } => (format!("Field {:?}", cache.key), vec![to, from]),
            Op::SetField { ref cache, subject, item } => {
                (format!("SetField {:?}", cache.key), vec![subject, item])
            }
            Op::Read { to, operands, .. } => ("Read".into(), [&[to], &operands[..]].concat()),
            Op::Update { subject, operands, .. } => ("Update".into(), [&[subject], &operands[..]].concat()),
            Op::Walk { walk, is_range } => {
                (if is_range { "Walk range" } else { "Walk" }.into(), of_walk(walk, &[]))
            }
            Op::Range { walk, first, end, .. } => {
                ("Range".into(), [of_walk(walk, &[]), vec![first, end]].concat())
            }
            Op::Current(walk, to) => ("Current".into(), of_walk(walk, &[to])),
            Op::PutAside(ref places) => ("PutAside".into(), places.to_vec()),
            Op::TakeAside(ref places) => ("TakeAside".into(), places.to_vec()),
            Op::OpenScope => ("OpenScope".into(), vec![]),
            Op::CloseScope => ("CloseScope".into(), vec![]),
            Op::Hide(slot) => ("Hide".into(), vec![Place::Slot(slot)]),
            Op::Disclose => ("Disclose".into(), vec![]),
            Op::Bind(variable, _) => ("Bind".into(), vec![Place::of(variable)]),
            Op::Jump(_) => ("Jump".into(), vec![]),
            Op::JumpIf(relation, _) => (compared("JumpIf", relation), vec![relation.left, relation.right]),
            Op::JumpUnless(place, test, _) => (format!("JumpUnless {test:?}"), vec![place]),
            Op::JumpUnlessSame(left, right, _) => ("JumpUnlessSame".into(), vec![left, right]),
            Op::JumpIfFalse(_, place, _) => ("JumpIfFalse".into(), vec![place]),
            Op::Count(count, _) => ("Count".into(), vec![count]),
            Op::NextItem(walk, to, _) => ("NextItem".into(), of_walk(walk, &[to])),
            Op::Safepoint(..) => ("Safepoint".into(), vec![]),
            Op::Leaf { top, .. } => ("Leaf under".into(), vec![Place::Slot(top)]),
            Op::Call { ref callee, top, effect, is_tail } => {
                let manner = match (callee, effect) {
                    (Callee::Computed(_), _) => "computed",
                    (_, Some(_)) => "sealed",
                    (_, None) => "open",
                };
                (format!("{}Call {manner}, under", if is_tail { "Tail" } else { "" }), vec![Place::Slot(top)])
            }
            Op::Return { top } => ("Return under".into(), vec![Place::Slot(top)]),
            Op::Step { top, .. } => ("Step under".into(), vec![Place::Slot(top)]),
            Op::Leave => ("Leave".into(), vec![]),
        };
        places.into_iter().fold(name, |line, place| line + " " + &self.name_of(place))
    }
}
