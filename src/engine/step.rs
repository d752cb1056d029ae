//! The step tier: one frame at a time. It defines what programs mean; the other tiers only do the same sooner.

use std::rc::Rc;

use super::{
    Access, Action, Aside, Branch, Event, Fast, Fault, Flow, Frame, Machine, Overloads, Reason, Shuffle,
};
use super::{Stop, Target, Test, Variant};
use crate::value::{Kinds, List, Value, Word};

impl Machine {
    /// Runs the front frame; or, if that is hot and the tier allows, compiled code that starts with it.
    #[inline]
    pub fn step(&mut self) -> Flow {
        self.run_front().or_else(|stop| self.recover(stop))
    }

    #[cold]
    pub(super) fn recover(&mut self, stop: Stop) -> Flow {
        match stop.into_reason() {
            Reason::Fault(mut fault) => {
                // A word that the alarm cut short may have failed for no other reason.
                self.alarm.check()?;
                let place = fault.diagnostic.span.take();
                fault.diagnostic.span = place.or_else(|| self.culprit()?.span().cloned());
                self.language.recover(self, fault)
            }
            Reason::Unfinished(rest) => (rest.0)(self).or_else(|stop| self.recover(stop)),
            reason => Err(reason.into()),
        }
    }

    fn trace(&mut self, event: Event) -> Flow {
        self.tracer.map_or(Ok(()), |tracer| tracer(self, event))
    }

    #[inline]
    fn run_front(&mut self) -> Flow {
        if self.settings.is_tracing && self.queue.front_item().is_some() {
            self.trace(Event::Item)?;
        }
        let Some(frame) = self.queue.take() else { return Ok(()) };
        if self.escapes.has_loose_blocks() {
            self.check_escapes_before(&frame);
        }
        match frame {
            Frame::Item(item) => {
                if let Some(word) = item.as_word() {
                    self.site = Some(word.clone());
                }
                self.spend(1)?;
                self.language.expand(self, item)?;
            }
            Frame::Push(value) => {
                self.escapes.note_push(&value);
                self.stack.push(value);
            }
            Frame::Shuffle(shuffle) => self.shuffle(shuffle)?,
            Frame::Call(overloads, word) => self.call(&overloads, word)?,
            Frame::Run(variant, word) => {
                self.site = Some(word.clone());
                self.require(variant.takes.len())?;
                self.perform(variant, &word)?;
            }
            Frame::Enter(routine) => self.enter(routine)?,
            Frame::Repeat(routine) => self.repeat(routine)?,
            Frame::Leave => self.queue.leave_loop(),
            Frame::Branch(branch) => self.branch(&branch)?,
            Frame::Variable(access, word) => self.access(access, word)?,
            Frame::OpenScope => self.variables.open_scope(),
            Frame::CloseScope => self.variables.close_scope(),
            Frame::Aside(Aside::Gather) => self.gather()?,
            Frame::Aside(operation) => self.set_aside(operation).ok_or_else(|| self.underflow())?,
            Frame::Resume(unit, at) => self.resume(unit, at)?,
            Frame::End(_) | Frame::Within(_) | Frame::Caller(_) => {}
            Frame::Items { .. } | Frame::Join(_) | Frame::Fused(_) | Frame::Unknown => {}
        }
        Ok(())
    }

    /// Fails, as the language has it, unless the stack has `count` items.
    #[inline]
    pub fn require(&mut self, count: usize) -> Flow {
        if self.stack.reach(count) { Ok(()) } else { Err(self.underflow()) }
    }

    #[cold]
    fn underflow(&mut self) -> Stop {
        match self.site.clone() {
            Some(word) => self.language.refuse(self, &word, None).into(),
            None => Fault::new("the stack is empty").into(),
        }
    }

    fn shuffle(&mut self, shuffle: Shuffle) -> Flow {
        self.require(shuffle.takes())?;
        let mut arguments = [Value::NIL; Shuffle::MOST];
        for argument in arguments[..shuffle.takes()].iter_mut().rev() {
            *argument = self.stack.pop().unwrap_or_default();
        }
        shuffle.order().for_each(|position| self.stack.push(arguments[position].clone()));
        Ok(())
    }

    fn call(&mut self, overloads: &Rc<Overloads>, word: Word) -> Flow {
        self.site = Some(word.clone());
        let chosen = self.stack.top_mut(overloads.arity).and_then(|arguments| {
            word.feedback().record(arguments);
            overloads.choose(arguments)
        });
        let Some(chosen) = chosen else {
            return Err(self.language.refuse(self, &word, Some(overloads)).into());
        };
        if self.settings.is_tracing {
            self.trace(Event::Variant(chosen))?;
        }
        match &chosen.target {
            Target::Builtin(builtin, variant) => {
                if let Some(flow) = self.fuse_if_long(builtin, overloads, &word) {
                    return flow;
                }
                match builtin.fast {
                    Some(Fast::Range { includes_end }) if self.push_lazy_range(includes_end).is_some() => {
                        return Ok(());
                    }
                    Some(Fast::Spread { .. }) => {
                        word.feedback()
                            .record_length(self.stack.peek(0).and_then(Value::as_list).map_or(0, List::len));
                    }
                    _ => {}
                }
                self.perform(variant, &word)
            }
            Target::Routine(routine) => {
                self.queue.note_call(routine, &word);
                self.enter(routine.clone())
            }
            Target::Library(routine) => {
                self.queue.push(Frame::Within(word));
                self.enter(routine.clone())
            }
            Target::Closure(closure) => closure(self),
        }
    }

    /// The arguments are there.
    fn perform(&mut self, variant: &'static Variant, word: &Word) -> Flow {
        if variant.makes_blocks() {
            self.note_escape();
        }
        match variant.action {
            Action::Shuffle(shuffle) => self.shuffle(shuffle),
            Action::Leaf(primitive) if cfg!(debug_assertions) => {
                primitive(self).inspect_err(|stop| self.check_results(variant, stop))
            }
            Action::Leaf(primitive)
            | Action::Scoped(primitive)
            | Action::Jump(primitive)
            | Action::Control(primitive) => primitive(self),
            Action::Expand { code, expander } => {
                let first = self.stack.depth() - variant.takes.len();
                let taken =
                    code.iter().map(|position| self.stack.items()[first + position].clone()).collect();
                self.stack.discard_among(variant.takes.len(), code);
                self.unfold(expander, word, taken)
            }
            Action::Source(_) => Err(super::misfit()),
        }
    }

    /// The compiler's liveness rests on this.
    fn check_results(&self, variant: &Variant, stop: &Stop) {
        if let (Reason::Fault(fault), Some(gives), Ok(())) =
            (stop.reason(), variant.gives, self.alarm.check())
        {
            let fits = |(result, kinds): (&Value, &Kinds)| result.is(*kinds | Kinds::NULL);
            let is_as_declared =
                fault.results.len() == gives.len() && fault.results.iter().zip(gives).all(fits);
            assert!(
                is_as_declared || !self.language.logs_faults(),
                "{fault:?} gives other results than {gives:?}"
            );
        }
    }

    fn branch(&mut self, branch: &Branch) -> Flow {
        let is_yes = match branch.test {
            Test::Count => self.aside.count_down(),
            Test::Item => self.aside.next_item().map(|item| self.stack.push(item)).is_some(),
            Test::AtMark => self.aside.peek(0).and_then(Value::as_int) == Some(self.stack.height() as i64),
            Test::Truth(truth_test) => {
                let Some(truth) = self.stack.peek(0).and_then(truth_test.truth) else {
                    self.site = Some(branch.site.clone());
                    return (truth_test.refuse)(self, branch);
                };
                self.stack.discard(1);
                truth
            }
        };
        self.queue.push_all(if is_yes { &branch.yes } else { &branch.no }.iter().cloned());
        Ok(())
    }

    fn access(&mut self, access: Access, word: Word) -> Flow {
        self.site = Some(word.clone());
        self.require(matches!(access, Access::Store | Access::Push | Access::StoreAll).into())?;
        let variable = self.variables.get(word.symbol());
        let global = variable.global.as_list_mut();
        let result = match access {
            Access::Load => Some(variable.current.value.clone()),
            Access::LoadAll => Some(variable.global.clone()),
            Access::StoreAll => {
                variable.global = self.stack.pop().unwrap_or_default();
                return Ok(());
            }
            Access::Peek => global.and_then(|stack| stack.last_item()),
            Access::Pop => global.and_then(|stack| stack.pop()),
            Access::Store => {
                variable.current.value = self.stack.pop().unwrap_or_default();
                return Ok(());
            }
            Access::Push => {
                global.into_iter().for_each(|stack| stack.push(self.stack.pop().unwrap_or_default()));
                return Ok(());
            }
        };
        self.stack.push(result.ok_or_else(|| Fault::none("the global stack is empty"))?);
        Ok(())
    }
}
