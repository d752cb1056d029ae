//! One run of a program, as the command would make it.

use std::cell::{Cell, OnceCell};
use std::io::{self, Write};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value as Json, json};

use super::items::item;
use super::program::Program;
use super::{Answer, Browser};
use crate::api::session::Ending;
use crate::api::{ErrorKind, describe_size};
use crate::engine::host::{Clock, HostError, HostIo, Output, SuppliedClock};
use crate::source::Diagnostic;
use crate::tools::debugger::{Entry, MOST_ROWS};
use crate::tools::outcome::{self, Status};
use crate::value::budget::{Abort, Alarm};

/// In bytes, for an item of the final stack.
const ITEM_WIDTH: usize = 300;

/// Runs a `Program`, and gives its `Ending` without the time that it took.
pub fn run(program: &str, browser: Browser) -> Answer {
    let program = Program::read(program)?;
    let text = program.code.text.clone();
    let allowance = Rc::new(Allowance { bytes: program.most_output.into(), alarm: OnceCell::new() });
    let stream = |name| Output::unbuffered(Stream { name, browser, allowance: allowance.clone() });

    let mut host = HostIo::default();
    (host.stdin, host.stdout, host.stderr) = (program.input(), stream("stdout"), stream("stderr"));
    (host.clock, host.seed) = (Clock::supplied(browser), Some(browser.seed()));
    let reported = text.clone();
    host.reporter = Some(Box::new(move |diagnostic, rendered| {
        (browser.report)(&reported.report(diagnostic, rendered).to_string());
    }));
    let mut session = program.session(host);
    session.with(|machine| machine.settings.is_last_run = true);
    allowance.alarm.get_or_init(|| session.machine().alarm.clone());

    // Stop ends the whole worker, so only the output limit interrupts a run.
    let reword = |kind, diagnostic| match kind {
        ErrorKind::Interrupted => Diagnostic {
            message: format!("the output limit of {} was reached", describe_size(program.most_output)),
            ..diagnostic
        },
        _ => diagnostic,
    };
    let (ending, status) = outcome::run(&mut session, &text.source, program.showing, &reword);
    let (kind, status) = match ending {
        Ending::Failed(ErrorKind::Interrupted, _) => ("output-limit", Status::LIMIT),
        Ending::Failed(ErrorKind::MemoryLimit, _) => ("memory-limit", status),
        Ending::Failed(ErrorKind::TimeLimit, _) => ("time-limit", status),
        Ending::Failed(ErrorKind::StepLimit, _) => ("step-limit", status),
        Ending::Failed(ErrorKind::SourceLimit, _) => ("source-limit", status),
        Ending::Failed(..) => ("failed", status),
        _ => ("finished", status),
    };
    let stack: Json = session.with(|machine| {
        let items = if kind == "finished" { machine.stack.items() } else { &[] };
        let top = items.iter().enumerate().skip(items.len().saturating_sub(MOST_ROWS));
        let entries = top.map(|(height, value)| Entry::of_value(machine, value, height, ITEM_WIDTH));
        entries.map(|entry| item(&text, &entry, entry.height as u32)).collect()
    });
    Ok(json!({ "kind": kind, "status": status.0, "stack": stack }).to_string())
}

impl SuppliedClock for Browser {
    fn now(&self) -> Result<Duration, HostError> {
        Ok(self.time())
    }

    fn sleep(&self, duration: Duration) -> Result<Duration, HostError> {
        Ok(duration)
    }
}

/// What the two streams may still write.
struct Allowance {
    bytes: Cell<u64>,
    alarm: OnceCell<Arc<Alarm>>,
}

struct Stream {
    name: &'static str,
    browser: Browser,
    allowance: Rc<Allowance>,
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Allowance { bytes: left, alarm } = &*self.allowance;
        let allowed = &bytes[..left.get().min(bytes.len() as u64) as usize];
        left.update(|left| left - allowed.len() as u64);
        // Only the cut at the limit can be within a character.
        if let Some(whole) = allowed.utf8_chunks().next() {
            (self.browser.write)(self.name, whole.valid());
        }
        if allowed.len() < bytes.len() {
            alarm.get().into_iter().for_each(|alarm| alarm.ring(Abort::Interrupt));
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
