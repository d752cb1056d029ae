//! The time limit of one session: kept by the watchdog thread, or by polling the host's clock where there are no threads.

use std::sync::Arc;
use std::time::Duration;

use super::watchdog::{Armed, Watch};
use crate::engine::host::Clock;
use crate::value::budget::{Abort, Alarm, HAS_THREADS};
use crate::value::deadline::Polling;

pub enum Timer {
    Watched(Watch),
    Polled { time: Duration, alarm: Arc<Alarm>, clock: Clock },
}

/// The alarm rings when the time is up, but never after this is dropped.
pub enum Running<'a> {
    Watched { _armed: Armed<'a> },
    Polled { _polling: Polling },
}

impl Timer {
    pub fn new(time: Duration, alarm: &Arc<Alarm>, clock: &Clock) -> Self {
        match HAS_THREADS {
            true => Self::Watched(Watch::new(time, alarm.clone())),
            false => Self::Polled { time, alarm: alarm.clone(), clock: clock.clone() },
        }
    }

    #[inline]
    pub fn start(&self) -> Running<'_> {
        match self {
            Self::Watched(watch) => Running::Watched { _armed: watch.arm() },
            Self::Polled { time, alarm, clock } => Running::Polled { _polling: poll(*time, alarm, clock) },
        }
    }
}

/// A run that cannot be timed gets no time.
#[inline(never)]
fn poll(time: Duration, alarm: &Arc<Alarm>, clock: &Clock) -> Polling {
    let (alarm, clock) = (alarm.clone(), clock.clone());
    let end = clock.elapsed().map_or(Duration::ZERO, |now| now.saturating_add(time));
    if end.is_zero() {
        alarm.ring(Abort::Time);
    }
    Polling::start(move || {
        if !clock.elapsed().is_ok_and(|now| now < end) {
            alarm.ring(Abort::Time);
        }
    })
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering};

    use super::*;
    use crate::api::session::{Ending, Session};
    use crate::api::{ErrorKind, Host, Language, Limits};
    use crate::engine::Tier;
    use crate::source::{Origin, Source};

    fn run_polled(clock: Clock, code: &str) -> Ending {
        let mut session = Session::new(Language::Listack, Limits::default(), Host::captured().open());
        session.with(|machine| machine.settings.tier = Tier::Vm);
        let timer =
            Timer::Polled { time: Duration::from_secs(1), alarm: session.machine().alarm.clone(), clock };
        let _running = timer.start();
        session.run(&Source::new("test", Origin::Text, code))
    }

    #[test]
    fn a_polled_clock_stops_loops_and_long_words_and_nothing_else() {
        let ticking = || {
            let readings = AtomicU64::new(0);
            let clock = move || Duration::from_millis(100 * readings.fetch_add(1, Ordering::Relaxed));
            Host::captured().clock(clock).open().clock
        };
        for code in ["while: {true} {}", r#"def: "spin" [] {spin} spin"#, "[1] 60 times {dup 2 enlist} >json"]
        {
            assert!(matches!(run_polled(ticking(), code), Ending::Failed(ErrorKind::TimeLimit, _)), "{code}");
        }
        assert!(matches!(run_polled(ticking(), "1 + 2"), Ending::Finished));
        assert!(matches!(run_polled(Clock::Missing, "1 + 2"), Ending::Failed(ErrorKind::TimeLimit, _)));
    }
}
