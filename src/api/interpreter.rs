//! The interpreter that a Rust program holds.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::convert::Converter;
use super::function::into_closure;
use super::session::{Ending, Session};
use super::{Error, ErrorKind, FromStack, Function, Host, Language, Limits, ToStack};
use crate::engine::{Fault, Flow, Machine};
use crate::source::{Diagnostic, Origin, Source};
use crate::value::Text;
use crate::value::budget::{self, Abort, Alarm};

/// An interpreter for one language. Its stack and its definitions last from run to run, through errors too.
///
/// It stays on the thread that made it, shares nothing with other interpreters, and frees all that it holds when
/// it is dropped.
///
/// ```
/// use listack::{Interpreter, Language};
///
/// let mut listack = Interpreter::new(Language::Listack);
/// listack.run(r#"def: "area" [Num Num] {.*}"#)?;
/// listack.push(6)?;
/// listack.push(7)?;
/// listack.call("area")?;
/// assert_eq!(listack.pop::<i64>()?, 42);
/// # Ok::<(), listack::Error>(())
/// ```
pub struct Interpreter {
    session: Session,
}

impl Interpreter {
    /// With the default [`Limits`], sandboxed, and with captured output.
    ///
    /// ```
    /// # use listack::*;
    /// let mut xy = Interpreter::new(Language::Xy);
    /// xy.run("[1 2 3] 10 *")?;
    /// assert_eq!(xy.pop::<Vec<i64>>()?, [10, 20, 30]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn new(language: Language) -> Self {
        Self::with(language, Limits::default(), Host::captured())
    }

    /// With limits and a host of your choice.
    ///
    /// ```
    /// # use listack::*;
    /// let mut stacky = Interpreter::with(Language::Stacky, Limits::default().steps(10_000), Host::real());
    /// stacky.run("30 ! print")?;
    /// # Ok::<(), Error>(())
    /// ```
    pub fn with(language: Language, limits: Limits, host: Host) -> Self {
        Self { session: Session::new(language, limits, host.open()) }
    }

    /// Runs code; for Stacky, bare code with no fences.
    ///
    /// A word that ends the program ends only this run. If Listack's log has errors at the end, the first is
    /// returned and the log is emptied.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// listack.run("1 + 2 halt 4")?;
    /// assert_eq!(listack.show_stack()?, "3");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn run(&mut self, code: &str) -> Result<(), Error> {
        let ending = self.session.run(&Source::new("<code>", Origin::Text, code));
        self.conclude(ending)
    }

    /// Runs a file, in this interpreter's language. The sandbox does not stop that, but does stop its imports from the
    /// disk. One of the [host's files](Host::files) comes before one on the disk.
    ///
    /// ```
    /// # use listack::*;
    /// let error = Interpreter::new(Language::Listack).run_file("missing.ls").unwrap_err();
    /// assert_eq!(error.to_string(), "cannot read missing.ls: no such file or folder");
    /// ```
    pub fn run_file(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        let ending = match self.session.load(path.as_ref()) {
            Ok(source) => self.session.run(&source),
            Err(error) => Ending::unreadable(ErrorKind::File, error),
        };
        self.conclude(ending)
    }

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
        let unknown = || Fault::new(format!("there is no word `{word}`")).into();
        let items = self.request(|machine| machine.language.invocation(machine, word).ok_or_else(unknown))?;
        let ending = self.session.limited(|machine| machine.run(items));
        self.conclude(ending)
    }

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
        self.request(|machine| {
            let value = value.encode(&Converter::new(machine.language))?;
            Ok(machine.stack.extend([value].into_iter())?)
        })
    }

    /// Takes the top of the stack. If that is no `T`, or is one of Listack's bad values, it stays.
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
        let spare = self.session.spare_budget();
        self.request(|machine| {
            let loan = spare.lend();
            let mut converter = Converter::new(machine.language);
            let top = machine.stack.peek(0).ok_or_else(|| Fault::new("the stack is empty"))?;
            if top.is_bad() {
                return Err(converter.mismatch("a good value", top));
            }
            let value = T::decode(top, &mut converter)?;
            drop((converter, loan));
            machine.stack.discard(1);
            Ok(value)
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

    /// Adds a word. Its parameter types are its signature: registering a name again with other types adds a
    /// variant, and in Listack it joins the variants that programs define, and has all four call forms.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// listack.register("twice", |number: i64| number * 2)?;
    /// listack.register("twice", |text: String| text.repeat(2))?;
    /// listack.run(r#"21 twice twice("ab")"#)?;
    /// assert_eq!(listack.show_stack()?, r#"42 "abab""#);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn register<P, F: Function<P>>(&mut self, name: &str, function: F) -> Result<(), Error> {
        self.request(|machine| {
            let takes = F::takes(machine.language.kinds());
            Ok(machine.language.define(machine, name, &takes, into_closure(function, takes.len()))?)
        })
    }

    /// A handle with which another thread can stop this interpreter's runs.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// let interrupter = listack.interrupter();
    /// std::thread::spawn(move || interrupter.interrupt());
    /// assert_eq!(listack.run("while: {true} {}").unwrap_err().kind(), ErrorKind::Interrupted);
    /// ```
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.session.machine().alarm.clone())
    }

    /// What programs have written to a captured standard output since the last call.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// listack.run("[1 2] each {println}")?;
    /// assert_eq!(listack.take_output(), "1\n2\n");
    /// assert_eq!(listack.take_output(), "");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn take_output(&mut self) -> String {
        self.session.with(|machine| machine.host.stdout.take())
    }

    /// The same for standard error, where warnings go too. Errors are returned, not written.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// listack.run(r#""careful" eprintln"#)?;
    /// assert_eq!(listack.take_error_output(), "careful\n");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn take_error_output(&mut self) -> String {
        self.session.with(|machine| machine.host.stderr.take())
    }

    /// The present content of a file [in memory](Host::files), such as one that a program has written.
    ///
    /// ```
    /// # use listack::*;
    /// let host = Host::captured().files([("log.txt", "one")]);
    /// let mut listack = Interpreter::with(Language::Listack, Limits::default(), host);
    /// listack.run(r#""log.txt" append_file ", two""#)?;
    /// assert_eq!(listack.file("log.txt"), Some(b"one, two".into()));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn file(&self, path: impl AsRef<Path>) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        self.session.machine().host.file_in_memory(path.as_ref())?.read_to_end(&mut bytes).ok()?;
        Some(bytes)
    }

    /// Does work that runs no program, so that a fault is the caller's.
    fn request<T>(&mut self, work: impl FnOnce(&mut Machine) -> Flow<T>) -> Result<T, Error> {
        self.session.between_runs(work).map_err(|ending| self.error(ending))
    }

    fn conclude(&mut self, ending: Ending) -> Result<(), Error> {
        let logged = self.session.with(|machine| std::mem::take(&mut machine.log).iter().next().cloned());
        match (ending, logged) {
            (Ending::Finished | Ending::Halted(0) | Ending::Quit(0), logged) => {
                logged.map_or(Ok(()), |logged| Err(self.error(Ending::Failed(ErrorKind::Runtime, logged))))
            }
            (ending, _) => Err(self.error(ending)),
        }
    }

    fn error(&self, ending: Ending) -> Error {
        let exit = |status| {
            (ErrorKind::Exit(status), Diagnostic::error(format!("the program ended with status {status}")))
        };
        let (kind, diagnostic) = match ending {
            Ending::Failed(kind, diagnostic) => (kind, diagnostic),
            Ending::OutputClosed => (ErrorKind::Output, Diagnostic::error("standard output is closed")),
            Ending::Halted(status) | Ending::Quit(status) => exit(status),
            Ending::Finished => exit(0),
        };
        Error::new(kind, &diagnostic, self.session.machine().language.render(&diagnostic, false))
    }
}

impl fmt::Debug for Interpreter {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let language = self.session.machine().language.name();
        out.debug_struct("Interpreter").field("language", &language).field("depth", &self.depth()).finish()
    }
}

/// Stops an [`Interpreter`] from any thread.
///
/// ```
/// # use listack::*;
/// fn is_shareable(_: impl Send + Sync + Clone) {}
/// is_shareable(Interpreter::new(Language::Foray).interrupter());
/// ```
#[derive(Debug, Clone)]
pub struct Interrupter(Arc<Alarm>);

impl Interrupter {
    /// Ends the current run or call with [`ErrorKind::Interrupted`]; if there is none, the next.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// listack.interrupter().interrupt();
    /// assert_eq!(listack.run("1").unwrap_err().kind(), ErrorKind::Interrupted);
    /// assert!(listack.run("1").is_ok());
    /// ```
    pub fn interrupt(&self) {
        self.0.ring(Abort::Interrupt);
    }
}
