//! Looks at what is about to happen to a value. Above all, it finds the variables that are about to be
//! overwritten, so that `xs append x @>xs` need not copy `xs`.

use std::mem;
use std::rc::Rc;

use super::suppose::Supposing;
use super::{Access, Action, Candidate, Fast, Frame, Machine, Overloads, Queue, Target, Variant};
use crate::value::{Kinds, Symbol, Value, Word};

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
        let under = self.stack.peek(variant.takes.len()).cloned();
        self.supposing = Some(Supposing::default());
        for name in self.doomed_variables(under, variant.gives.unwrap_or_default()) {
            let value = &mut self.variables.get(&name).current.value;
            if value.is_shared() && value.payload() == address {
                *value = Value::NIL;
            }
        }
        self.supposing = None;
    }

    /// The variables that the queue stores to before anything can read them, once `results` are pushed on the
    /// item `under`, which may name one.
    pub(super) fn doomed_variables(&mut self, under: Option<Value>, results: &[Kinds]) -> Vec<Symbol> {
        let items = under.map(Foreseen::literal).into_iter().chain(results.iter().copied().map(Foreseen::of));
        let mut outlook = Outlook { items: items.collect(), ..Outlook::default() };
        self.rehearse(|machine| (0..FRAMES_SEEN).try_for_each(|_| outlook.advance(machine)));
        outlook.doomed
    }

    /// Runs `look` on a copy of the front of the queue.
    fn rehearse<T>(&mut self, look: impl FnOnce(&mut Self) -> T) -> T {
        let near: Vec<_> = self.queue.iter().take(FRAMES_SEEN / 4).cloned().collect();
        let queue = mem::replace(&mut self.queue, Queue::before_unknown(near.into_iter()));
        let seen = look(self);
        self.queue = queue;
        seen
    }

    /// Takes frames up to the next call, if only literals come before that. Gives their kinds too.
    fn take_call(&mut self) -> Option<(Rc<Overloads>, Vec<Kinds>)> {
        let mut pushed = Vec::new();
        for _ in 0..FRAMES_SEEN {
            match self.queue.take()? {
                Frame::Item(item) => {
                    self.language.expand(self, item).ok().filter(|()| !self.queue.is_overrun)?
                }
                Frame::Push(value) => pushed.push(Kinds::of(value.kind())),
                Frame::Call(overloads, _) => return Some((overloads, pushed)),
                _ => break,
            }
        }
        None
    }

    /// Whether a List that is pushed now is sure to be only walked through.
    pub(super) fn walks_result(&mut self) -> bool {
        self.rehearse(Self::take_call).is_some_and(|(overloads, pushed)| {
            let arguments = [&[Kinds::LIST], &pushed[..]].concat();
            let is_walker =
                overloads.arity == arguments.len() && overloads.builtin().is_some_and(|it| it.walks);
            is_walker && only_variant(&overloads, &arguments).is_some()
        })
    }

    /// If the next word puts the top item in the collection under it, takes that word and gives its variant.
    pub(super) fn take_replacement(&mut self) -> Option<&'static Variant> {
        let (overloads, _) = self.take_call().filter(|(_, pushed)| pushed.is_empty())?;
        only_variant(&overloads, &[Kinds::LIST, Kinds::INT, Kinds::COLL])
            .filter(|_| overloads.builtin().is_some_and(|it| it.fast == Some(Fast::Replace)))
    }
}

/// An item that will be on the stack.
#[derive(Clone)]
struct Foreseen {
    kinds: Kinds,
    value: Option<Value>,
}

impl Foreseen {
    fn of(kinds: Kinds) -> Self {
        Self { kinds, value: None }
    }

    fn literal(value: Value) -> Self {
        Self { kinds: Kinds::of(value.kind()), value: Some(value) }
    }
}

/// The program's near future, as far as it consists of leaves and variables.
#[derive(Default)]
struct Outlook {
    /// The top of the stack.
    items: Vec<Foreseen>,
    read: Vec<Symbol>,
    doomed: Vec<Symbol>,
}

impl Outlook {
    /// `None` where the future is no longer plain.
    fn advance(&mut self, machine: &mut Machine) -> Option<()> {
        match machine.queue.take()? {
            Frame::Item(item) => {
                machine.supposing.as_mut()?.top = self.items.last().and_then(|top| top.value.clone());
                machine.language.expand(machine, item).ok().filter(|()| !machine.queue.is_overrun)?;
            }
            Frame::Push(value) => self.items.push(Foreseen::literal(value)),
            Frame::Variable(Access::Load, word) => {
                self.read.push(word.symbol().clone());
                self.items.push(Foreseen::of(Kinds::ANY));
            }
            Frame::Variable(Access::Store, word) => {
                self.items.pop()?;
                if !self.read.contains(word.symbol()) {
                    self.doomed.push(word.symbol().clone());
                }
            }
            Frame::Shuffle(shuffle) => {
                let arguments = self.pop(shuffle.takes())?;
                self.items.extend(shuffle.order().map(|position| arguments[position].clone()));
            }
            Frame::Call(overloads, word) => self.call(machine, &overloads, &word)?,
            Frame::End(_) | Frame::Within(_) => {}
            _ => return None,
        }
        Some(())
    }

    fn call(&mut self, machine: &mut Machine, overloads: &Overloads, word: &Word) -> Option<()> {
        let mut arguments = self.pop(overloads.arity)?;
        let kinds: Vec<_> = arguments.iter().map(|argument| argument.kinds).collect();
        match only_variant(overloads, &kinds).map(|variant| variant.action) {
            Some(Action::Shuffle(shuffle)) => machine.queue.push(Frame::Shuffle(shuffle)),
            Some(Action::Expand { code, expander }) if !code.is_empty() => {
                let taken =
                    code.iter().enumerate().map(|(gone, position)| arguments.remove(position - gone).value);
                let frames = expander(machine, word, &taken.collect::<Option<Vec<_>>>()?);
                machine.queue.push_all(frames);
            }
            _ => {
                // A leaf that refuses its arguments may leave them, and the items under them are then elsewhere.
                self.items.iter_mut().for_each(|item| item.value = None);
                arguments = results_of_leaves(overloads, &kinds)?.into_iter().map(Foreseen::of).collect();
            }
        }
        self.items.extend(arguments);
        Some(())
    }

    fn pop(&mut self, count: usize) -> Option<Vec<Foreseen>> {
        Some(self.items.split_off(self.items.len().checked_sub(count)?))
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
    // One that drops misfits may leave the store with nothing to store.
    let is_sure = |candidate: &Candidate| {
        candidate.takes.iter().zip(arguments).all(|(takes, kinds)| takes.covers(*kinds))
    };
    if overloads.builtin()?.drops_misfits && !overloads.candidates.iter().any(is_sure) {
        return None;
    }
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
