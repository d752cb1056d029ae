//! The interpreter that a Rust program holds.

mod calling;
mod values;

use std::fmt;
use std::io::Write;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use super::calls::Calls;
use super::convert::Converter;
use super::function::variant_of;
use super::guard::GuardedWriter;
use super::kept::Shelf;
use super::registry::Registry;
use super::session::{Ending, Session};
use super::{Error, ErrorKind, Function, Host, Language, Limits, RegisteredWord};
use crate::engine::host::Output;
use crate::engine::{Flow, Machine, Stack, Stop};
use crate::source::{Diagnostic, Origin, Source};
use crate::value::budget::{Abort, Alarm};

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
    pub(crate) session: Session,
    pub(crate) registry: Registry,
    calls: Calls,
    shelf: Rc<Shelf>,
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
        let session = Session::new(language, limits, host.open());
        let shelf = Shelf::new(session.budget().clone());
        Self { session, registry: Registry::default(), calls: Calls::new(), shelf }
    }

    /// Runs code; for Stacky, bare code with no fences.
    ///
    /// A word that ends the program ends only this run. If Listack's log has errors at the end, the first is
    /// returned, with [the others](Error::all), and the log is emptied.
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
        self.register_with_doc(name, "", function)
    }

    /// As [`register`](Self::register), with documentation for [`registered_words`](Self::registered_words).
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// listack.register_with_doc("leap?", "Whether a year is a leap year.", |year: i32| {
    ///     year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
    /// })?;
    /// assert!(listack.call_with::<bool>("leap?", 2000)?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn register_with_doc<P, F: Function<P>>(
        &mut self,
        name: &str,
        doc: &str,
        function: F,
    ) -> Result<(), Error> {
        let _loan = self.session.budget().lend();
        let variant = variant_of(function, doc, self.session.machine().language, self.shelf.clone());
        let added = self.session.between_runs(|machine| self.registry.add(machine, name, variant));
        added.map_err(|stop| self.refusal(stop))
    }

    /// Each variant of each registered word, in the order in which the words were registered.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// listack.register("halves", |number: i64| (number / 2, number - number / 2))?;
    /// assert_eq!(listack.registered_words()[0].signature, "[Int] -> [Int, Int]");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn registered_words(&self) -> Vec<RegisteredWord> {
        self.registry.words(self.session.machine().language)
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

    /// As [`Host::output`], from now on, and for a writer that need not be `Send`. Captured output that has not been
    /// taken goes to the writer first.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::new(Language::Listack);
    /// listack.redirect_output(std::io::stdout().lock())?;
    /// listack.run("42 println")?;
    /// assert_eq!(listack.take_output(), "");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn redirect_output(&mut self, writer: impl Write + 'static) -> Result<(), Error> {
        self.request(|Machine { host, .. }| {
            let captured = host.stdout.take();
            host.stdout = Output::unbuffered(GuardedWriter(writer));
            Ok(host.write_str(&captured)?)
        })
    }

    /// Does work that runs no program, so that a fault is the caller's.
    fn request<T>(&mut self, work: impl FnOnce(&mut Machine) -> Flow<T>) -> Result<T, Error> {
        let _loan = self.session.budget().lend();
        self.session.between_runs(work).map_err(|stop| self.refusal(stop))
    }

    /// The same for work that converts values. The budget is lent.
    #[inline(always)]
    fn converting<T>(
        &mut self,
        work: impl FnOnce(&mut Converter, &mut Stack) -> Flow<T>,
    ) -> Result<T, Error> {
        let memory = self.session.limits().memory;
        let converted = self.session.between_runs(|machine| {
            machine.let_loose_blocks_escape();
            let (mut converter, stack) = Converter::between_runs(machine, &self.shelf, memory);
            work(&mut converter, stack)
        });
        converted.map_err(|stop| self.refusal(stop))
    }

    #[cold]
    fn refusal(&mut self, stop: Stop) -> Error {
        self.session.with(|machine| machine.site = None);
        match self.session.ending_of(stop) {
            Ending::Failed(ErrorKind::Runtime, diagnostic) => {
                self.error(Ending::Failed(ErrorKind::Usage, diagnostic))
            }
            ending => self.error(ending),
        }
    }

    /// Empties the log. What has ended the run speaks for all its errors, or else the first does.
    fn conclude(&mut self, ending: Ending) -> Result<(), Error> {
        let (mut all, mut count) = self.session.with(|machine| {
            let log = std::mem::take(&mut machine.log);
            (
                Error::each(log.iter().map(|logged| (ErrorKind::Runtime, logged)), machine.language),
                log.count(),
            )
        });
        let foremost = if matches!(ending, Ending::Finished | Ending::Halted(0) | Ending::Quit(0)) {
            all.first()
        } else {
            all.push(self.error(ending));
            count += 1;
            all.last()
        };
        foremost.cloned().map_or(Ok(()), |foremost| Err(foremost.among(all, count)))
    }

    pub(crate) fn error(&self, ending: Ending) -> Error {
        let exit = |status| {
            (ErrorKind::Exit(status), Diagnostic::error(format!("the program ended with status {status}")))
        };
        let (kind, diagnostic) = match ending {
            Ending::Failed(kind, diagnostic) => (kind, diagnostic),
            Ending::OutputClosed => (ErrorKind::Output, Diagnostic::error("standard output is closed")),
            Ending::Halted(status) | Ending::Quit(status) => exit(status),
            Ending::Finished => exit(0),
        };
        Error::new(kind, &diagnostic, self.session.machine().language)
    }
}

impl Drop for Interpreter {
    fn drop(&mut self) {
        let _loan = self.session.budget().lend();
        self.calls.clear();
        self.shelf.close();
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
