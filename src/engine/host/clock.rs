//! The time that programs see: the system's, or that of the embedding program.

use std::rc::Rc;
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use super::{HostError, PATIENCE};
use crate::value::budget::{self, HAS_THREADS};

pub trait SuppliedClock {
    /// The time since 1970.
    fn now(&self) -> Result<Duration, HostError>;

    /// Hears that a program wants to wait, and gives how much of that is to be waited in real time.
    fn sleep(&self, duration: Duration) -> Result<Duration, HostError>;
}

#[derive(Clone)]
pub enum Clock {
    System {
        started: Instant,
    },
    Supplied {
        clock: Rc<dyn SuppliedClock>,
        started: Duration,
    },
    /// The target has no clock, and none was supplied.
    Missing,
}

impl Default for Clock {
    fn default() -> Self {
        if HAS_THREADS { Self::System { started: Instant::now() } } else { Self::Missing }
    }
}

impl Clock {
    pub fn supplied(clock: impl SuppliedClock + 'static) -> Self {
        Self::Supplied { started: clock.now().unwrap_or_default(), clock: Rc::new(clock) }
    }

    /// The time since 1970.
    pub fn now(&self) -> Result<Duration, HostError> {
        match self {
            Self::System { .. } => Ok(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()),
            Self::Supplied { clock, .. } => clock.now(),
            Self::Missing => Err(HostError::failed("the host has no clock")),
        }
    }

    /// The time since this was made. The system's never goes back.
    pub fn elapsed(&self) -> Result<Duration, HostError> {
        match self {
            Self::System { started } => Ok(started.elapsed()),
            Self::Supplied { clock, started } => Ok(clock.now()?.saturating_sub(*started)),
            Self::Missing => self.now(),
        }
    }

    pub fn sleep(&self, duration: Duration) -> Result<(), HostError> {
        let duration =
            if let Self::Supplied { clock, .. } = self { clock.sleep(duration)? } else { duration };
        // A supplied clock may stand still, so it times the wait only where there is no other.
        let timekeeper = if HAS_THREADS { Self::default() } else { self.clone() };
        let end = timekeeper.elapsed()?.saturating_add(duration);
        while let Some(left) = end.checked_sub(timekeeper.elapsed()?).filter(|left| !left.is_zero()) {
            budget::poll()?;
            if HAS_THREADS {
                thread::sleep(left.min(PATIENCE));
            }
        }
        Ok(())
    }
}
