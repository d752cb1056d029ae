//! The outside world, as words see it: streams, arguments, environment, files and the clock.
//!
//! Whatever waits here hears the alarm of the budget that is lent to the thread.

mod clock;
mod disk;
mod files;
mod folders;
mod input;
mod memory;
mod names;
mod output;
mod spool;
mod storage;
mod streams;
mod tape;

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, IsTerminal};
use std::time::Duration;
use std::{env, fmt};

pub use clock::{Clock, SuppliedClock};
pub use input::{Echo, Input, Keyboard, Typing};
pub use memory::MemoryFiles;
pub use names::{system_path, text_of_name};
pub use output::{Output, is_closed};
pub use spool::Rescue;
pub use tape::Tape;

use self::storage::Storage;
use crate::source::Diagnostic;
use crate::value::Text;
use crate::value::budget::{self, Abort};

/// The longest that a wait goes on without listening for the alarm.
pub const PATIENCE: Duration = Duration::from_millis(20);

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum HostError {
    /// An ordinary error of the program, in one line: no such file, refused by the sandbox.
    Failed(Box<str>),
    /// A limit was reached, or the run was interrupted.
    Abort(Abort),
    /// Nobody reads standard output any more. The run ends quietly.
    Closed,
    /// Standard output cannot be written, as on a full disk. The run ends with this line.
    Unwritable(Box<str>),
}

impl HostError {
    pub fn failed(message: impl Into<Box<str>>) -> Self {
        Self::Failed(message.into())
    }
}

impl From<Abort> for HostError {
    fn from(abort: Abort) -> Self {
        Self::Abort(abort)
    }
}

impl fmt::Display for HostError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Failed(message) | Self::Unwritable(message) => message,
            Self::Abort(_) => "the run was stopped",
            Self::Closed => "standard output is closed",
        })
    }
}

/// Is given a diagnostic, and the text that shows it.
type Reporter = Box<dyn Fn(&Diagnostic, &str)>;

pub struct HostIo {
    pub stdin: Input,
    pub stdout: Output,
    pub stderr: Output,
    /// The program's arguments, without its own name.
    pub args: Vec<String>,
    /// Refuses the disk and the environment.
    pub sandboxed: bool,
    /// Records the clock, random seeds and files, for the debugger to replay.
    pub tape: Tape,
    pub clock: Clock,
    /// Stands in for a seed from the system.
    pub seed: Option<u64>,
    /// Takes the reports that would be written to standard error.
    pub reporter: Option<Reporter>,
    storage: Box<dyn Storage>,
    /// What the program set or removed. The process's own environment never changes.
    env_overlay: HashMap<String, Option<Text>>,
}

/// Captured, sandboxed, and with no input.
impl Default for HostIo {
    fn default() -> Self {
        Self {
            stdin: Input::from_bytes(Vec::new()),
            stdout: Output::captured(),
            stderr: Output::captured(),
            args: Vec::new(),
            sandboxed: true,
            tape: Tape::default(),
            env_overlay: HashMap::new(),
            clock: Clock::default(),
            seed: None,
            reporter: None,
            storage: Box::new(disk::Disk),
        }
    }
}

impl HostIo {
    /// With the streams of the process, and still sandboxed.
    pub fn with_real_streams() -> Self {
        Self {
            stdin: Input::standard(),
            stdout: Output::to(io::stdout(), io::stdout().is_terminal()),
            stderr: Output::to(io::stderr(), io::stderr().is_terminal()),
            ..Self::default()
        }
    }

    /// A captured host that may read what this one may.
    pub fn with_same_files(&self) -> Self {
        Self { sandboxed: self.sandboxed, storage: self.storage.duplicate(), ..Self::default() }
    }

    /// From now on programs see these files, in the sandbox too, and never the disk.
    pub fn replace_disk(&mut self, files: MemoryFiles) {
        self.storage = Box::new(files);
    }

    /// Writes to standard output.
    #[inline]
    pub fn write_str(&mut self, text: &str) -> Result<(), HostError> {
        self.stdout.write_str(text)
    }

    #[inline]
    pub fn write_char(&mut self, character: char) -> Result<(), HostError> {
        self.write_str(character.encode_utf8(&mut [0; 4]))
    }

    pub fn write_line(&mut self, text: &str) -> Result<(), HostError> {
        self.write_str(text)?;
        self.write_str("\n")
    }

    /// Ends the line of standard output, if one has been begun.
    pub fn fresh_line(&mut self) -> Result<(), HostError> {
        if self.stdout.at_line_start() { Ok(()) } else { self.write_str("\n") }
    }

    #[inline]
    pub fn flush(&mut self) -> Result<(), HostError> {
        self.stdout.flush()
    }

    /// Whether standard output is a terminal that wants colour.
    pub fn colour(&self) -> bool {
        self.stdout.colour()
    }

    /// Writes to standard error at once, after all that was written to standard output.
    pub fn write_err(&mut self, text: &str) -> Result<(), HostError> {
        let flushed = self.flush();
        match self.stderr.write_str(text).and_then(|()| self.stderr.flush()) {
            Err(abort @ HostError::Abort(_)) => Err(abort),
            // There is nowhere to say that standard error is broken.
            _ => flushed,
        }
    }

    /// Shows a diagnostic, such as a warning, on standard error.
    pub fn report(&mut self, diagnostic: &Diagnostic) -> Result<(), HostError> {
        self.report_as(diagnostic, diagnostic.render(self.stderr.colour()))
    }

    /// As [`report`](Self::report), for a language that renders it in its own way.
    pub fn report_as(&mut self, diagnostic: &Diagnostic, rendered: String) -> Result<(), HostError> {
        let Some(reporter) = &self.reporter else { return self.write_err(&(rendered + "\n")) };
        let flushed = self.stdout.flush();
        reporter(diagnostic, &rendered);
        flushed
    }

    /// The next line of standard input without its end, or `None` at the end.
    pub fn read_line(&mut self, echo: Echo) -> Result<Option<Text>, HostError> {
        self.read(Typing::Line(echo), |reading| reading.line())
    }

    /// The next character, or `None` at the end. On a terminal it waits for one key only.
    pub fn read_char(&mut self, echo: Echo) -> Result<Option<char>, HostError> {
        self.read(Typing::Key(echo), |reading| reading.character())
    }

    /// The rest of standard input.
    pub fn read_all(&mut self) -> Result<Text, HostError> {
        self.read(Typing::ORDINARY, |reading| reading.rest())
    }

    /// A guessed encoding is warned of on standard error.
    #[inline]
    fn read<T>(
        &mut self,
        typing: Typing,
        take: impl FnOnce(input::Reading) -> Result<T, HostError>,
    ) -> Result<T, HostError> {
        let taken = take(self.stdin.reading(typing, &mut self.stdout))?;
        if let Some(warning) = self.stdin.take_warning() {
            self.report(&warning)?;
        }
        Ok(taken)
    }

    pub fn get_env(&self, name: &str) -> Result<Option<Text>, HostError> {
        self.permit("read the environment variable", name)?;
        Ok(match self.env_overlay.get(name) {
            Some(value) => value.clone(),
            None => env::var_os(name).map(|value| text_of_name(&value).into()),
        })
    }

    /// Sets a variable, or with `None` removes it, for this host alone.
    pub fn set_env(&mut self, name: &str, value: Option<&str>) -> Result<(), HostError> {
        self.permit("set the environment variable", name)?;
        if self.env_overlay.insert(name.to_owned(), value.map(Text::from)).is_none() {
            // A name stays for as long as the host does, so it is never refunded.
            budget::charge(name.len() + 2 * size_of::<(String, Option<Text>)>());
        }
        Ok(())
    }

    /// Seconds since 1970.
    pub fn now(&self) -> Result<f64, HostError> {
        self.tape.play(|_| 0, || Ok(self.clock.now()?.as_secs_f64()))
    }

    /// The time since the host was made.
    pub fn elapsed(&self) -> Result<Duration, HostError> {
        self.tape.play(|_| 0, || self.clock.elapsed())
    }

    pub fn random_seed(&self) -> u64 {
        // The standard library has these keys from the operating system.
        self.tape.observe(|| self.seed.unwrap_or_else(|| RandomState::new().hash_one(())))
    }

    pub fn sleep(&mut self, duration: Duration) -> Result<(), HostError> {
        self.flush()?;
        self.tape.play(|()| 0, || self.clock.sleep(duration))
    }

    fn permit(&self, action: &str, object: impl fmt::Display) -> Result<(), HostError> {
        if self.sandboxed {
            return Err(HostError::failed(format!("cannot {action} {object}: the sandbox forbids it")));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
