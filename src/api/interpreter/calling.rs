//! Calling a program's words and callbacks.

use std::rc::Rc;

use super::Interpreter;
use crate::api::calls::Resolve;
use crate::api::convert::Converter;
use crate::api::session::Ending;
use crate::api::{Callee, Error, FromStack, Handle, ToStack};
use crate::engine::{Fault, Routine, Stop};
use crate::value::{Value, budget};

impl Interpreter {
    /// Runs one word, with its arguments on the stack.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// listack.push([3, 1, 2])?;
    /// listack.call("sort")?;
    /// assert_eq!(listack.pop::<Vec<i64>>()?, [1, 2, 3]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn call(&mut self, word: &str) -> Result<(), Error> {
        let _loan = self.session.budget().lend();
        let routine =
            self.session.between_runs(|machine| word.resolve(machine, &mut self.calls, &self.shelf));
        let routine = routine.map_err(|stop| self.refusal(stop))?;
        self.run_routine(routine)
    }

    /// Runs a word or a [`Callback`](crate::Callback) on arguments, and gives its results. A tuple stands for several
    /// of either, the top of the stack last, and `()` for none.
    ///
    /// The callee has a stack of its own, so this leaves the interpreter's as it was, whatever happens. It is an error
    /// if the callee leaves more or fewer values than `R` stands for.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// listack.run(r#"def: "extremes" [List] {sort dup first swap last}"#)?;
    /// let (low, high): (i64, i64) = listack.call_with("extremes", [3, 1, 2])?;
    /// assert_eq!(listack.call_with::<i64>("+", (low, high))?, 4);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn call_with<R: FromStack>(
        &mut self,
        callee: impl Callee,
        arguments: impl ToStack,
    ) -> Result<R, Error> {
        let _loan = self.session.budget().lend();
        let (base, memory) = (self.depth(), self.session.limits().memory);
        let routine = self.session.between_runs(|machine| {
            if base > 0 {
                machine.stack.hide_all_but(0);
            }
            let routine = callee.resolve(machine, &mut self.calls, &self.shelf)?;
            let (mut converter, stack) = Converter::between_runs(machine, &self.shelf, memory);
            arguments.encode_each(&mut converter, |argument| stack.push(argument))?;
            budget::reserve::<Value>(1)?;
            Ok(routine)
        });
        let ran = match routine {
            Ok(routine) => self.run_routine(routine),
            Err(stop) => Err(self.refusal(stop)),
        };
        let results = ran.and_then(|()| {
            self.converting(|converter, stack| match stack.all().get(base..).unwrap_or_default() {
                results if results.len() == R::COUNT => R::decode_each(results, converter),
                results => Err(miscount(R::COUNT, results.len())),
            })
        });
        let _ = self.session.between_runs(|machine| {
            if base > 0 {
                machine.stack.reset();
            }
            machine.stack.discard(machine.stack.depth().saturating_sub(base));
            machine.stack.shrink();
            Ok(())
        });
        results
    }

    /// Looks a word up once, for [`call_with`](Self::call_with).
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// let upper = listack.handle("upper")?;
    /// assert_eq!(listack.call_with::<String>(upper, "abc")?, "ABC");
    /// assert!(listack.handle("frobnicate").is_err());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn handle(&mut self, word: &str) -> Result<Handle, Error> {
        let _loan = self.session.budget().lend();
        let handle = self.session.between_runs(|machine| {
            word.resolve(machine, &mut self.calls, &self.shelf)?;
            self.calls.handle(machine, word)
        });
        handle.map_err(|stop| self.refusal(stop))
    }

    /// The budget is lent.
    fn run_routine(&mut self, routine: Rc<Routine>) -> Result<(), Error> {
        match self.session.limited_while_lent(|machine| machine.run_routine(routine)) {
            Ok(()) if self.session.machine().log.count() == 0 => Ok(()),
            flow => {
                let ending = flow.map_or_else(|stop| self.session.ending_of(stop), |()| Ending::Finished);
                self.conclude(ending)
            }
        }
    }
}

#[cold]
fn miscount(expected: usize, found: usize) -> Stop {
    let plural = if expected == 1 { "" } else { "s" };
    Fault::new(format!("expected {expected} result{plural}, but the call left {found}")).into()
}
