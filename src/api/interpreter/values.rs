//! The stack and the variables, as the embedding program sees them.

use super::Interpreter;
use crate::api::{Error, FromStack, ToStack};
use crate::engine::Fault;
use crate::value::{Text, Value, budget};

impl Interpreter {
    /// Puts a value on the stack.
    ///
    /// ```
    /// # use listack::*;
    /// let mut foray = Interpreter::new(Language::Foray);
    /// foray.push(vec!['a', 'b'])?;
    /// foray.push(0.5)?;
    /// assert_eq!(foray.show_stack()?, "=> ('a' 'b') 0.5");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn push(&mut self, value: impl ToStack) -> Result<(), Error> {
        let _loan = self.session.budget().lend();
        self.converting(|converter, stack| {
            let value = value.encode(converter)?;
            budget::reserve::<Value>(1)?;
            stack.push(value);
            Ok(())
        })
    }

    /// Takes the top of the stack. If that is no `T`, or is one of Listack's bad values, it stays. But an `Option`
    /// takes `none`, and a [`Kept`](crate::Kept) takes anything.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// listack.run(r#""abc" upper"#)?;
    /// assert_eq!(listack.pop::<bool>().unwrap_err().message(), r#"expected true or false, found "ABC""#);
    /// assert_eq!(listack.pop::<String>()?, "ABC");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn pop<T: FromStack>(&mut self) -> Result<T, Error> {
        let _loan = self.session.budget().lend();
        self.converting(|converter, stack| {
            let value =
                converter.decode_good(stack.peek(0).ok_or_else(|| Fault::new("the stack is empty"))?)?;
            stack.pop();
            Ok(value)
        })
    }

    /// The value of a variable. For one of Listack's global stacks, that is its top.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// listack.run(r#"3 init "retries""#)?;
    /// assert_eq!(listack.variable::<u8>("retries")?, 3);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn variable<T: FromStack>(&mut self, name: &str) -> Result<T, Error> {
        let (_loan, machine) = (self.session.budget().lend(), self.session.machine());
        let value = machine.reading.find(name).and_then(|name| machine.language.variable(machine, &name));
        self.converting(move |converter, _| {
            converter
                .decode_good(&value.ok_or_else(|| Fault::new(format!("no variable `{name}` has a value")))?)
        })
    }

    /// Sets a variable, which is made if need be. For one of Listack's global stacks, it replaces the top.
    /// XY has no variables.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// listack.set_variable("rate", 0.25)?;
    /// listack.run("rate * 8")?;
    /// assert_eq!(listack.pop::<f64>()?, 2.0);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn set_variable(&mut self, name: &str, value: impl ToStack) -> Result<(), Error> {
        let _loan = self.session.budget().lend();
        let value = self.converting(|converter, _| value.encode(converter))?;
        self.request(|machine| {
            budget::reserve::<Value>(1)?;
            Ok(machine.language.set_variable(machine, name, value)?)
        })
    }

    /// The number of items on the stack.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// listack.run("1 [2 3]")?;
    /// assert_eq!(listack.depth(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    #[inline]
    pub fn depth(&self) -> usize {
        self.session.machine().stack.depth()
    }

    /// Empties the stack, and gives its memory back.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// listack.run("1 2 3")?;
    /// listack.clear();
    /// assert_eq!(listack.depth(), 0);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn clear(&mut self) {
        self.session.with(|machine| {
            machine.stack.discard(usize::MAX);
            machine.shrink();
        });
    }

    /// The stack in the language's own notation.
    ///
    /// ```
    /// # use listack::*;
    /// let mut stacky = Interpreter::new(Language::Stacky);
    /// stacky.run("1 [dup *]")?;
    /// assert_eq!(stacky.show_stack()?, "[ 1 [{dup} {*}] <]");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn show_stack(&mut self) -> Result<String, Error> {
        let spare = self.session.spare_budget();
        self.request(|machine| {
            let _loan = spare.lend();
            let mut text = Text::new();
            let written = machine.language.write_stack(&mut text, machine.stack.items());
            written.or_else(|_| budget::poll())?;
            Ok(text.as_str().to_owned())
        })
    }
}
