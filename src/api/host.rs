//! What an embedded program may reach.

use crate::engine::host::{self, Input};

/// What a program sees of the world. Every host is sandboxed until [`unsandboxed`](Self::unsandboxed) says
/// otherwise.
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

    /// Lets programs read, write and import files, and read the environment, with the rights of the process.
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

    pub(super) fn open(self) -> host::Host {
        let mut host =
            if self.has_real_streams { host::Host::with_real_streams() } else { host::Host::default() };
        if let Some(input) = self.input {
            host.stdin = Input::from_bytes(input);
        }
        host.args = self.args;
        host.sandboxed = !self.is_unsandboxed;
        host
    }
}
