//! How much a program may use.

use std::time::Duration;

/// Bounds on what programs may use. A program that reaches one is stopped, and cannot catch that.
///
/// The default is 256 MB of memory, and any number of steps and seconds.
///
/// ```
/// use std::time::Duration;
/// use listack::{ErrorKind, Host, Interpreter, Language, Limits};
///
/// let limits = Limits::default().memory(1 << 20).time(Duration::from_secs(5));
/// let mut listack = Interpreter::with(Language::Listack, limits, Host::captured());
/// assert_eq!(listack.run("1 range 10_000_000_000").unwrap_err().kind(), ErrorKind::MemoryLimit);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
pub struct Limits {
    pub(crate) memory: u64,
    pub(crate) steps: Option<u64>,
    pub(crate) time: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { memory: 256 << 20, steps: None, time: None }
    }
}

impl Limits {
    /// Bounds all that the interpreter holds at one time, captured output included.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::with(Language::Listack, Limits::default().memory(1 << 20), Host::captured());
    /// assert_eq!(listack.push("x".repeat(2 << 20)).unwrap_err().kind(), ErrorKind::MemoryLimit);
    /// ```
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Bounds the steps of each run or call. A step is an item of the program, but in compiled code
    /// may be a whole call or round of a loop.
    ///
    /// ```
    /// # use listack::*;
    /// let mut listack = Interpreter::with(Language::Listack, Limits::default().steps(1000), Host::captured());
    /// assert_eq!(listack.run("while: {true} {}").unwrap_err().kind(), ErrorKind::StepLimit);
    /// ```
    pub fn steps(self, steps: u64) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// Bounds the real time of each run or call. One thread watches the clock for all interpreters of the process.
    ///
    /// WebAssembly has neither threads nor a clock, so there the interpreter polls the [`Host::clock`](crate::Host::clock).
    /// Without one, a run with a time limit ends at once.
    ///
    /// ```
    /// # use listack::*;
    /// let limits = Limits::default().time(std::time::Duration::from_millis(10));
    /// let mut listack = Interpreter::with(Language::Listack, limits, Host::captured());
    /// assert_eq!(listack.run("60 sleep").unwrap_err().kind(), ErrorKind::TimeLimit);
    /// ```
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }
}

/// A size, in the largest unit that is exact.
pub(crate) fn describe_size(bytes: u64) -> String {
    let mut units = [(30, "GB"), (20, "MB"), (10, "KB")].into_iter();
    let exact = units.find(|(shift, _)| bytes > 0 && bytes.trailing_zeros() >= *shift);
    let (shift, unit) = exact.unwrap_or((0, "bytes"));
    format!("{} {unit}", bytes >> shift)
}
