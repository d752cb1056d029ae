//! Standard output and standard error: captured, or on their way to a stream.

use std::env;
use std::io::{self, ErrorKind, Write};

use super::spool::{Rescue, Spool};
use super::{HostError, PATIENCE};
use crate::source::describe_io_error;
use crate::value::budget::{self, HAS_THREADS, Weight};

const BUFFER_BYTES: usize = 32 << 10;

pub struct Output {
    /// What has yet to be sent to a stream. A capture's has no room.
    spool: Spool,
    /// Whether the spool is sent at the end of each line.
    is_terminal: bool,
    at_line_start: bool,
    sink: Sink,
}

enum Sink {
    Captured(String, Weight),
    Stream(Box<dyn Write>),
    /// Gets each piece as it is printed.
    Unbuffered {
        stream: Box<dyn Write>,
        is_flushed: bool,
    },
}

impl Output {
    /// Keeps all that is written, at the cost of the memory budget.
    pub fn captured() -> Self {
        let sink = Sink::Captured(String::new(), Weight::default());
        Self { spool: Spool::new(0), is_terminal: false, at_line_start: true, sink }
    }

    /// A stream that would block may fail with [`ErrorKind::Interrupted`], to let the alarm be heard.
    pub fn to(stream: impl Write + 'static, is_terminal: bool) -> Self {
        let sink = Sink::Stream(Box::new(stream));
        Self { spool: Spool::new(BUFFER_BYTES), is_terminal, at_line_start: true, sink }
    }

    /// Passes each piece on at once. The stream is flushed only when this is.
    pub fn unbuffered(stream: impl Write + 'static) -> Self {
        let sink = Sink::Unbuffered { stream: Box::new(stream), is_flushed: true };
        Self { spool: Spool::new(0), is_terminal: false, at_line_start: true, sink }
    }

    #[inline]
    pub fn write_str(&mut self, text: &str) -> Result<(), HostError> {
        let Some(&last) = text.as_bytes().last() else { return Ok(()) };
        self.at_line_start = last == b'\n';
        if !self.spool.push(text.as_bytes()) {
            self.overflow(text)?;
        }
        if self.is_terminal && text.contains('\n') { self.flush() } else { Ok(()) }
    }

    #[inline(never)]
    fn overflow(&mut self, text: &str) -> Result<(), HostError> {
        self.drain()?;
        match &mut self.sink {
            Sink::Unbuffered { stream, is_flushed } => {
                *is_flushed = false;
                write_all(stream, &mut text.as_bytes()).and(Ok(budget::poll()?))
            }
            Sink::Captured(captured, weight) => {
                let length = captured.len() + text.len();
                if length > captured.capacity() {
                    let spare = (length / 2).min(budget::left() / 8);
                    budget::reserve::<u8>(length + spare - captured.capacity())?;
                    captured.reserve_exact(text.len() + spare);
                    weight.set(captured.capacity());
                }
                captured.push_str(text);
                Ok(())
            }
            Sink::Stream(_) if self.spool.push(text.as_bytes()) => Ok(()),
            // A printer polls by items, of which a few can be very long.
            Sink::Stream(stream) => send(stream, &mut text.as_bytes()).and(Ok(budget::poll()?)),
        }
    }

    #[inline]
    pub fn flush(&mut self) -> Result<(), HostError> {
        match &mut self.sink {
            Sink::Captured(..) | Sink::Unbuffered { is_flushed: true, .. } => Ok(()),
            Sink::Unbuffered { stream, is_flushed } => {
                *is_flushed = true;
                stream.flush().map_err(|error| unwritable(&error))
            }
            Sink::Stream(_) => self.drain(),
        }
    }

    /// Sends the spool. If the alarm cuts that short, the rest is kept for the next time.
    fn drain(&mut self) -> Result<(), HostError> {
        let mut outcome = Ok(());
        if let Sink::Stream(stream) = &mut self.sink
            && !self.spool.is_empty()
        {
            self.spool.drain(|all| {
                let mut rest = all;
                outcome = send(stream, &mut rest);
                if matches!(outcome, Err(HostError::Abort(_))) { all.len() - rest.len() } else { all.len() }
            });
        }
        outcome
    }

    /// Whether nothing has been written, or the last byte was a newline.
    pub fn at_line_start(&self) -> bool {
        self.at_line_start
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    /// Whether this is a terminal, and the user has not turned colour off.
    pub fn colour(&self) -> bool {
        self.is_terminal()
            && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && env::var_os("TERM").is_none_or(|name| name != "dumb")
    }

    /// What has been captured since the last call. A stream gives nothing.
    pub fn take(&mut self) -> String {
        let Sink::Captured(captured, weight) = &mut self.sink else { return String::new() };
        weight.set(0);
        std::mem::take(captured)
    }

    /// The way to what has been written and not sent, for whoever may have to end the process.
    pub fn rescue(&self) -> Rescue {
        self.spool.rescue()
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        // Whoever can report a failure has flushed already.
        let _ = self.flush();
    }
}

fn send(stream: &mut dyn Write, bytes: &mut &[u8]) -> Result<(), HostError> {
    write_all(stream, bytes)?;
    stream.flush().map_err(|error| unwritable(&error))
}

/// Leaves in `bytes` what it could not send.
fn write_all(stream: &mut dyn Write, bytes: &mut &[u8]) -> Result<(), HostError> {
    while !bytes.is_empty() {
        match stream.write(bytes) {
            Ok(0) => return Err(unwritable(&ErrorKind::WriteZero.into())),
            Ok(count) => *bytes = bytes.get(count..).unwrap_or_default(),
            Err(error) if error.kind() == ErrorKind::Interrupted => budget::poll()?,
            Err(error) if error.kind() == ErrorKind::WouldBlock => {
                budget::poll()?;
                if HAS_THREADS {
                    std::thread::sleep(PATIENCE);
                }
            }
            Err(error) => return Err(unwritable(&error)),
        }
    }
    Ok(())
}

/// Whether the reader has gone away.
pub fn is_closed(error: &io::Error) -> bool {
    const ERROR_PIPE_NOT_CONNECTED: i32 = 233;
    error.kind() == ErrorKind::BrokenPipe
        || cfg!(windows) && error.raw_os_error() == Some(ERROR_PIPE_NOT_CONNECTED)
}

fn unwritable(error: &io::Error) -> HostError {
    if is_closed(error) {
        return HostError::Closed;
    }
    HostError::Unwritable(format!("cannot write to standard output: {}", describe_io_error(error)).into())
}
