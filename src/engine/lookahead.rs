//! Finds variables that are about to be overwritten, so that `xs append x @>xs` need not copy `xs`.

use std::mem;

use super::suppose::Supposing;
use super::{Access, Action, Frame, Machine, Overloads, Queue, Target, Variant};
use crate::value::{Kinds, Symbol, Value};

/// Copying fewer items than this is cheaper than looking ahead.
const WORTH_LOOKING: usize = 64;
const FRAMES_SEEN: usize = 48;

fn size(value: &Value) -> usize {
    let text = value.as_text().map(|text| text.len() / size_of::<Value>());
    value.as_list().map(|list| list.len()).or(value.as_map().map(|map| map.len())).or(text).unwrap_or(0)
}

impl Machine {
    /// Before a variant changes its first argument, takes that out of variables that nothing will read again.
    pub(super) fn release_doomed_holders(&mut self, variant: &Variant) {
        let subject = self.stack.peek(variant.takes.len().saturating_sub(1));
        let Some(subject) = subject.filter(|subject| subject.is_shared() && size(subject) >= WORTH_LOOKING)
        else {
            return;
        };
        let address = subject.payload();
        self.supposing = Some(Supposing::default());
        for name in self.doomed_variables(variant.gives.unwrap_or_default()) {
            let value = &mut self.variables.get(&name).current.value;
            if value.is_shared() && value.payload() == address {
                *value = Value::NIL;
            }
        }
        self.supposing = None;
    }

    /// The variables that the queue stores to before anything can read them, once `results` are pushed.
    pub(super) fn doomed_variables(&mut self, results: &[Kinds]) -> Vec<Symbol> {
        let near: Vec<_> = self.queue.iter().take(FRAMES_SEEN / 4).cloned().collect();
        let queue = mem::replace(&mut self.queue, Queue::before_unknown(near.into_iter()));
        let mut outlook = Outlook { kinds: results.to_vec(), ..Outlook::default() };
        let _ = (0..FRAMES_SEEN).try_for_each(|_| outlook.advance(self));
        self.queue = queue;
        outlook.doomed
    }
}

/// The program's near future, as far as it consists of leaves and variables.
#[derive(Default)]
struct Outlook {
    /// What may be on top of the stack.
    kinds: Vec<Kinds>,
    /// The top of the stack, if it is a literal.
    literal: Option<Value>,
    read: Vec<Symbol>,
    doomed: Vec<Symbol>,
}

impl Outlook {
    /// `None` where the future is no longer plain.
    fn advance(&mut self, machine: &mut Machine) -> Option<()> {
        let literal = self.literal.take();
        match machine.queue.take()? {
            Frame::Item(item) => {
                machine.supposing.as_mut()?.top = literal.clone();
                machine.language.expand(machine, item).ok().filter(|()| !machine.queue.is_overrun)?;
                self.literal = literal;
            }
            Frame::Push(value) => {
                self.kinds.push(Kinds::of(value.kind()));
                self.literal = Some(value);
            }
            Frame::Variable(Access::Load, word) => {
                self.read.push(word.symbol().clone());
                self.kinds.push(Kinds::ANY);
            }
            Frame::Variable(Access::Store, word) => {
                self.kinds.pop()?;
                if !self.read.contains(word.symbol()) {
                    self.doomed.push(word.symbol().clone());
                }
            }
            Frame::Shuffle(shuffle) => {
                let arguments = self.pop(shuffle.takes())?;
                self.kinds.extend(shuffle.order().map(|position| arguments[position]));
            }
            Frame::Call(overloads, word) => {
                let arguments = self.pop(overloads.arity)?;
                match only_variant(&overloads, &arguments).map(|variant| variant.action) {
                    Some(Action::Shuffle(shuffle)) => {
                        self.kinds.extend(arguments);
                        machine.queue.push(Frame::Shuffle(shuffle));
                    }
                    Some(Action::Expand { code: &[last], expander }) if last + 1 == arguments.len() => {
                        self.kinds.extend(&arguments[..last]);
                        let frames = expander(machine, &word, &[literal?]);
                        machine.queue.push_all(frames);
                    }
                    _ => self.kinds.extend(results_of_leaves(&overloads, &arguments)?),
                }
            }
            Frame::End(_) | Frame::Within(_) => self.literal = literal,
            _ => return None,
        }
        Some(())
    }

    fn pop(&mut self, count: usize) -> Option<Vec<Kinds>> {
        Some(self.kinds.split_off(self.kinds.len().checked_sub(count)?))
    }
}

fn only_variant(overloads: &Overloads, arguments: &[Kinds]) -> Option<&'static Variant> {
    let mut candidates = overloads.reachable(arguments);
    match (&candidates.next()?.target, candidates.next()) {
        (Target::Builtin(_, variant), None) => Some(variant),
        _ => None,
    }
}

/// What a word gives, if all that these arguments can choose are leaves that give as many items.
fn results_of_leaves(overloads: &Overloads, arguments: &[Kinds]) -> Option<Vec<Kinds>> {
    let mut results: Option<Vec<Kinds>> = None;
    for candidate in overloads.reachable(arguments) {
        let Target::Builtin(_, Variant { action: Action::Leaf(_), gives: Some(gives), .. }) =
            candidate.target
        else {
            return None;
        };
        let all =
            Some(results.get_or_insert_with(|| gives.to_vec())).filter(|all| all.len() == gives.len())?;
        all.iter_mut().zip(*gives).for_each(|(all, kinds)| *all = *all | *kinds);
    }
    results
}
