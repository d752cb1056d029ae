//! Gives the debugger the terminal, its keys and time to work.

use std::io::{self, IsTerminal};
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, TryRecvError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use ratatui::DefaultTerminal;
use ratatui::crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};

use crate::cli::report::Status;
use crate::cli::system;
use crate::tools::debugger::{Debugger, Exit, is_urgent};
use crate::value::budget::{Abort, Alarm};

/// How long the program runs between two looks at the keyboard.
const SLICE: Duration = Duration::from_millis(50);
/// A move that ends within this time is not shown on its way, and the keys that follow it wait their turn.
const BRIEF: Duration = Duration::from_millis(200);
/// A slice that takes this long is stuck in one step.
const STUCK: Duration = Duration::from_millis(500);
/// Leaves the alternate screen, and shows the cursor.
const UNDOING: &str = "\x1b[?1049l\x1b[?25h";

/// The whole terminal, until this is dropped.
pub struct Screen {
    /// Dropping it would panic if the terminal has gone away.
    terminal: ManuallyDrop<DefaultTerminal>,
    events: Receiver<io::Result<Event>>,
    watch: Arc<Watch>,
}

impl Screen {
    pub fn open() -> io::Result<Self> {
        system::remember_screen(UNDOING);
        let terminal = take_terminal()?;
        let ((sender, events), watch) = (mpsc::channel(), Arc::<Watch>::default());
        let screen = Self { terminal, events, watch: watch.clone() };
        thread::Builder::new().spawn(move || listen(sender, &watch))?;
        Ok(screen)
    }

    pub fn show(&mut self, debugger: &mut Debugger) -> io::Result<Status> {
        let mut last_idle = Instant::now();
        loop {
            if debugger.is_busy() {
                *self.watch.slice() = Some((Instant::now(), debugger.alarm()));
                debugger.work(Instant::now() + SLICE);
                *self.watch.slice() = None;
            }
            let is_busy = debugger.is_busy();
            if is_busy && last_idle.elapsed() < BRIEF {
                continue;
            }
            let mut event = self.events.try_recv();
            // Keys that repeat faster than the screen is drawn do not pile up.
            if matches!(event, Err(TryRecvError::Empty)) {
                self.terminal.draw(|frame| debugger.draw(frame))?;
            }
            if !is_busy {
                event = event.or_else(|_| self.wait());
                last_idle = Instant::now();
            }
            // Nor do those that come during a long move.
            loop {
                let key = match event {
                    Ok(event) => event?.as_key_press_event(),
                    Err(TryRecvError::Empty) => break,
                    Err(TryRecvError::Disconnected) => return Ok(Status::HUNG_UP),
                };
                if key == Some(KeyEvent::new(KeyCode::Char('z'), KeyModifiers::CONTROL)) {
                    self.give_back();
                    system::suspend();
                    self.terminal = take_terminal()?;
                    break;
                }
                self.watch.urgent_keys.fetch_sub(key.is_some_and(is_urgent).into(), Ordering::Relaxed);
                match key.and_then(|key| debugger.press(key)) {
                    Some(Exit::Quit) => return Ok(Status::SUCCESS),
                    Some(Exit::Interrupt) => return Ok(Status::INTERRUPTED),
                    None if is_busy && debugger.is_busy() => event = self.events.try_recv(),
                    None => break,
                }
            }
        }
    }

    /// The next event. The thread that listens cannot tell that the terminal has gone: it would read on for ever.
    fn wait(&self) -> Result<io::Result<Event>, TryRecvError> {
        loop {
            match self.events.recv_timeout(BRIEF) {
                Ok(event) => return Ok(event),
                Err(RecvTimeoutError::Timeout) if io::stdout().is_terminal() => {}
                Err(_) => return Err(TryRecvError::Disconnected),
            }
        }
    }

    fn give_back(&mut self) {
        let _ = self.terminal.show_cursor();
        let _ = ratatui::try_restore();
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.give_back();
    }
}

fn take_terminal() -> io::Result<ManuallyDrop<DefaultTerminal>> {
    ratatui::try_init().map(ManuallyDrop::new).inspect_err(|_| drop(ratatui::try_restore()))
}

/// Lets the thread that listens cut short a step that keeps the user waiting.
#[derive(Default)]
struct Watch {
    /// The work that is under way: when it began, and what interrupts it.
    slice: Mutex<Option<(Instant, Arc<Alarm>)>>,
    /// How many have been sent and not yet taken.
    urgent_keys: AtomicUsize,
}

impl Watch {
    fn slice(&self) -> MutexGuard<'_, Option<(Instant, Arc<Alarm>)>> {
        self.slice.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn interrupt_if_stuck(&self) {
        if let Some((_, alarm)) = self.slice().as_ref().filter(|(start, _)| start.elapsed() > STUCK) {
            alarm.ring(Abort::Interrupt);
        }
    }
}

/// Passes on the terminal's events. It hangs up when a signal asks the process to end.
fn listen(sender: Sender<io::Result<Event>>, watch: &Watch) {
    while system::caught_signal().is_none() {
        if watch.urgent_keys.load(Ordering::Relaxed) > 0 {
            watch.interrupt_if_stuck();
        }
        let event = match event::poll(SLICE) {
            Ok(false) => continue,
            polled => polled.and_then(|_| event::read()),
        };
        let key = event.as_ref().ok().and_then(Event::as_key_press_event);
        watch.urgent_keys.fetch_add(key.is_some_and(is_urgent).into(), Ordering::Relaxed);
        if sender.send(event).is_err() {
            return;
        }
    }
    drop(sender);
    loop {
        watch.interrupt_if_stuck();
        thread::sleep(SLICE);
    }
}
