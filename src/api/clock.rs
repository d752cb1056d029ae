//! A clock that the embedding program supplies.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::time::Duration;

use super::guard::guarded;
use crate::engine::host::{HostError, SuppliedClock};

/// The time that programs see, for [`Host::clock`](crate::Host::clock). A closure that gives the time since 1970 is one.
/// A panic in it is an error of the program.
///
/// ```
/// use std::{sync::Mutex, time::Duration};
/// use listack::{Clock, Host, Interpreter, Language, Limits};
///
/// #[derive(Default)]
/// struct Simulated(Mutex<Duration>);
///
/// impl Clock for Simulated {
///     fn now(&self) -> Duration {
///         *self.0.lock().unwrap()
///     }
///
///     fn sleep(&self, duration: Duration) -> Duration {
///         *self.0.lock().unwrap() += duration;
///         Duration::ZERO
///     }
/// }
///
/// let host = Host::captured().clock(Simulated::default());
/// let mut listack = Interpreter::with(Language::Listack, Limits::default(), host);
/// listack.run("3600 sleep now")?;
/// assert_eq!(listack.pop::<f64>()?, 3600.0);
/// # Ok::<(), listack::Error>(())
/// ```
pub trait Clock: Send + Sync + 'static {
    /// The time since 1970.
    fn now(&self) -> Duration;

    /// Hears that a program wants to wait, and gives how much of that the interpreter is to wait in real time.
    /// By default that is all of it.
    fn sleep(&self, duration: Duration) -> Duration {
        duration
    }
}

impl<F: Fn() -> Duration + Send + Sync + 'static> Clock for F {
    fn now(&self) -> Duration {
        self()
    }
}

/// It leaves a [`Host`](crate::Host) unwind-safe.
pub(super) struct SharedClock(AssertUnwindSafe<Arc<dyn Clock>>);

impl SharedClock {
    pub fn new(clock: impl Clock) -> Self {
        Self(AssertUnwindSafe(Arc::new(clock)))
    }

    fn ask(&self, question: impl FnOnce(&dyn Clock) -> Duration) -> Result<Duration, HostError> {
        guarded(|| question(&**self.0)).ok_or_else(|| HostError::failed("the host's clock panicked"))
    }
}

impl SuppliedClock for SharedClock {
    fn now(&self) -> Result<Duration, HostError> {
        self.ask(|clock| clock.now())
    }

    fn sleep(&self, duration: Duration) -> Result<Duration, HostError> {
        self.ask(|clock| clock.sleep(duration))
    }
}

impl Clone for SharedClock {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(self.0.clone()))
    }
}

impl fmt::Debug for SharedClock {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("Clock")
    }
}
