//! What an embedded program may reach.

use std::fmt;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use super::Clock;
use super::clock::SharedClock;
use super::guard::GuardedWriter;
use crate::engine::host::{self, Input, MemoryFiles, Output};

/// What a program sees of the world. Every host is sandboxed until [`unsandboxed`](Self::unsandboxed) says
/// otherwise.
///
/// Clones share a writer or a clock that was supplied. Each interpreter has its own view of the files.
///
/// ```
/// use listack::{Host, Interpreter, Language, Limits};
///
/// let host = Host::captured().input("world\n");
/// let mut listack = Interpreter::with(Language::Listack, Limits::default(), host);
/// listack.run(r#""hello, " print get_line println"#)?;
/// assert_eq!(listack.take_output(), "hello, world\n");
/// # Ok::<(), listack::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Host {
    has_real_streams: bool,
    input: Option<Vec<u8>>,
    args: Vec<String>,
    is_unsandboxed: bool,
    output: Option<SharedWriter>,
    error_output: Option<SharedWriter>,
    files: Option<Vec<(PathBuf, Arc<Vec<u8>>)>>,
    clock: Option<SharedClock>,
    seed: Option<u64>,
}

impl Host {
    /// The default: input is empty, and output is kept for [`take_output`](crate::Interpreter::take_output).
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::with(Language::Listack, Limits::default(), Host::captured());
    /// listack.run("read_all len print")?;
    /// assert_eq!(listack.take_output(), "0");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn captured() -> Self {
        Self::default()
    }

    /// Uses the standard input, output and error of the process. Input comes by lines, even on a terminal.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::with(Language::Listack, Limits::default(), Host::real());
    /// listack.run(r#""on the real standard output" println"#)?;
    /// assert_eq!(listack.take_output(), "");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn real() -> Self {
        Self { has_real_streams: true, ..Self::default() }
    }

    /// Gives programs this as their standard input.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::with(Language::Listack, Limits::default(), Host::captured().input("41\n"));
    /// listack.run("get_line >num inc")?;
    /// assert_eq!(listack.pop::<i64>()?, 42);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn input(self, input: impl Into<Vec<u8>>) -> Self {
        Self { input: Some(input.into()), ..self }
    }

    /// Gives programs these as their arguments.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::with(Language::Listack, Limits::default(), Host::captured().args(["-v"]));
    /// listack.run("args")?;
    /// assert_eq!(listack.pop::<Vec<String>>()?, ["-v"]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn args(self, args: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { args: args.into_iter().map(Into::into).collect(), ..self }
    }

    /// Gives standard output to a writer, piece by piece as it is printed. The writer is flushed when a run ends, and
    /// before a program waits. If it fails or panics, the run ends with [`ErrorKind::Output`](crate::ErrorKind::Output).
    ///
    /// ```
    /// # use listack::*;
    /// let (reader, writer) = std::io::pipe()?;
    /// Interpreter::with(Language::Listack, Limits::default(), Host::captured().output(writer)).run("42 print")?;
    /// assert_eq!(std::io::read_to_string(reader)?, "42");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn output(self, writer: impl Write + Send + 'static) -> Self {
        Self { output: Some(SharedWriter(Arc::new(Mutex::new(writer)))), ..self }
    }

    /// The same for standard error, where warnings go too. A failure of this writer is ignored.
    ///
    /// ```
    /// # use listack::*;
    /// let host = Host::captured().error_output(std::io::sink());
    /// let mut listack = Interpreter::with(Language::Listack, Limits::default(), host);
    /// listack.run(r#""unheard" eprintln"#)?;
    /// assert_eq!(listack.take_error_output(), "");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn error_output(self, writer: impl Write + Send + 'static) -> Self {
        Self { error_output: Some(SharedWriter(Arc::new(Mutex::new(writer)))), ..self }
    }

    /// Replaces the disk with files in memory, or adds to those. Programs import, read, list and change them even in
    /// the sandbox, and never reach the disk. What they write counts against the memory limit.
    ///
    /// The working folder is the root. Of two paths that clash, the later wins.
    ///
    /// ```
    /// # use listack::*;
    /// let host = Host::captured().files([("lib/tax.ls", r#"def: "vat" [Int] {// 5}"#), ("net.txt", "100")]);
    /// let mut listack = Interpreter::with(Language::Listack, Limits::default(), host);
    /// listack.run(r#"import: "lib/tax"  "net.txt" read_file >num vat"#)?;
    /// assert_eq!(listack.pop::<i64>()?, 20);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn files(
        mut self,
        files: impl IntoIterator<Item = (impl Into<PathBuf>, impl Into<Vec<u8>>)>,
    ) -> Self {
        let files = files.into_iter().map(|(path, content)| (path.into(), Arc::new(content.into())));
        self.files.get_or_insert_default().extend(files);
        self
    }

    /// Gives programs their time. A [time limit](crate::Limits::time) is still in real time, wherever there is any.
    ///
    /// ```
    /// # use listack::*;
    /// let host = Host::captured().clock(|| std::time::Duration::from_secs(86_400));
    /// let mut listack = Interpreter::with(Language::Listack, Limits::default(), host);
    /// listack.run("now")?;
    /// assert_eq!(listack.pop::<f64>()?, 86_400.0);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn clock(self, clock: impl Clock) -> Self {
        Self { clock: Some(SharedClock::new(clock)), ..self }
    }

    /// Makes random numbers repeatable, as if the program had begun with `seed_random`.
    ///
    /// ```
    /// # use listack::*;
    /// let roll = || {
    ///     let mut listack = Interpreter::with(Language::Listack, Limits::default(), Host::captured().seed(7));
    ///     listack.run("random").and_then(|()| listack.pop::<f64>())
    /// };
    /// assert_eq!(roll()?, roll()?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Lets programs read, write and import files, and read the environment, with the rights of the process.
    /// After [`files`](Self::files) it opens only the environment.
    ///
    /// ```
    /// # use listack::*;
    /// let with = |host| Interpreter::with(Language::Listack, Limits::default(), host).run(r#""." list_dir"#);
    /// assert!(with(Host::captured()).is_err());
    /// assert!(with(Host::captured().unsandboxed()).is_ok());
    /// ```
    pub fn unsandboxed(self) -> Self {
        Self { is_unsandboxed: true, ..self }
    }

    pub(crate) fn open(self) -> host::HostIo {
        let mut host =
            if self.has_real_streams { host::HostIo::with_real_streams() } else { host::HostIo::default() };
        if let Some(input) = self.input {
            host.stdin = Input::from_bytes(input);
        }
        if let Some(writer) = self.output {
            host.stdout = Output::unbuffered(GuardedWriter(writer));
        }
        if let Some(writer) = self.error_output {
            host.stderr = Output::unbuffered(GuardedWriter(writer));
        }
        if let Some(files) = self.files {
            host.replace_disk(MemoryFiles::from_iter(files));
        }
        if let Some(clock) = self.clock {
            host.clock = host::Clock::supplied(clock);
        }
        host.seed = self.seed;
        host.args = self.args;
        host.sandboxed = !self.is_unsandboxed;
        host
    }
}

#[derive(Clone)]
struct SharedWriter(Arc<Mutex<dyn Write + Send>>);

impl Write for SharedWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).flush()
    }
}

impl fmt::Debug for SharedWriter {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("Writer")
    }
}
