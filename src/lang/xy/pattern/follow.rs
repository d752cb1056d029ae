//! Runs a pattern without copying its code.
//!
//! The matched values are set aside, and the code goes on the queue with a piece in place of each stretch that
//! mentions a name. A plan is made when a `{` is first met, and holds for as long as the same items follow that.

use std::rc::Rc;

use crate::engine::{Machine, Tier};
use crate::lang::xy::frames::without_first;
use crate::lang::xy::pattern::brace::closer;
use crate::lang::xy::pattern::plan::{Known, Plan, Plans, is_piece};
use crate::lang::xy::pattern::translate::translate;
use crate::lang::xy::state::State;
use crate::value::{Form, List, Value, Word};

/// About what a plan or a piece takes besides its lists.
const BYTES_EACH: usize = 400;
/// From this depth on, even the step tier will not copy the stack for `_x <-`.
const DEEP_STACK: usize = 256;

impl Plans {
    fn learn(&mut self, brace: &Word, following: &[Value]) -> Option<()> {
        let text = &following[..=following.iter().position(closer())?];
        if text.iter().any(is_piece) {
            return None;
        }
        let mut pattern = List::from([Value::word(brace.clone(), Form::Plain)]);
        pattern.extend(text).ok()?;
        let (pieces, lambdas) = (self.parts.pieces.len(), self.parts.lambdas.len());
        let plan = translate(&pattern, &mut self.parts, &self.helpers).map(Rc::new);
        if plan.is_none() {
            self.parts.pieces.truncate(pieces);
            self.parts.lambdas.truncate(lambdas);
        }
        self.known.insert(brace.address(), Known { pattern, plan });
        self.weight.set((self.known.len() + self.parts.pieces.len() + self.parts.lambdas.len()) * BYTES_EACH);
        Some(())
    }

    /// The plan for a `{` before these items, and how many of them it stands for.
    fn find(&mut self, brace: &Word, following: &[Value]) -> Option<(Rc<Plan>, usize)> {
        if !self.known.contains_key(&brace.address()) {
            self.learn(brace, following)?;
        }
        let Known { pattern, plan } = self.known.get(&brace.address())?;
        let (plan, text) = (plan.as_ref()?, &pattern[1..]);
        let is_same = following.get(..text.len())?.iter().zip(text).all(|(now, then)| now.is_same(then));
        is_same.then(|| (plan.clone(), text.len()))
    }
}

fn follow_if(machine: &mut Machine, brace: &Word, accept: fn(&Plan) -> bool) -> Option<()> {
    let front = machine.queue.front().filter(|_| !machine.settings.is_tracing)?.clone();
    let found = machine.state_mut::<State>().plans.find(brace, front.as_items());
    let (plan, length) = found.filter(|(plan, _)| accept(plan))?;
    machine.queue.pop();
    machine.queue.push(without_first(front, length));
    machine.queue.push_all(plan.frames.iter().cloned());
    Some(())
}

/// Puts a plan in place of the pattern whose `{` has just left the queue, if there is one.
pub fn follow_plan(machine: &mut Machine, brace: &Word) -> bool {
    machine.settings.tier != Tier::Step && follow_if(machine, brace, |_| true).is_some()
}

/// The same on any tier, if that saves copying a deep stack: recursion through `ifte` must take linear time.
pub fn spare_deep_stack(machine: &mut Machine, brace: &Word) -> bool {
    machine.stack.depth() >= DEEP_STACK && follow_if(machine, brace, |plan| plan.has_checkpoint).is_some()
}
