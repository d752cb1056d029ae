//! Standard output and standard error: captured, or buffered on their way to a stream.

use std::env;
use std::io::{self, ErrorKind, Write};

use super::{HostError, PATIENCE};
use crate::source::describe_io_error;
use crate::value::budget::{self, Weight};

const BUFFER_BYTES: usize = 32 << 10;

pub struct Output {
    buffer: String,
    /// How long the buffer may grow before anything must be done about it.
    room: usize,
    at_line_start: bool,
    sink: Sink,
}

enum Sink {
    Captured(Weight),
    Stream { stream: Box<dyn Write>, is_terminal: bool },
}

impl Output {
    /// Keeps all that is written, at the cost of the memory budget.
    pub fn captured() -> Self {
        Self::new(Sink::Captured(Weight::default()))
    }

    /// A stream that would block may fail with [`ErrorKind::Interrupted`], to let the alarm be heard.
    pub fn to(stream: impl Write + 'static, is_terminal: bool) -> Self {
        Self::new(Sink::Stream { stream: Box::new(stream), is_terminal })
    }

    fn new(sink: Sink) -> Self {
        Self { buffer: String::new(), room: 0, at_line_start: true, sink }
    }

    #[inline]
    pub fn write_str(&mut self, text: &str) -> Result<(), HostError> {
        let Some(&last) = text.as_bytes().last() else { return Ok(()) };
        self.at_line_start = last == b'\n';
        if self.buffer.len() + text.len() > self.room {
            return self.overflow(text);
        }
        self.buffer.push_str(text);
        Ok(())
    }

    #[inline(never)]
    fn overflow(&mut self, text: &str) -> Result<(), HostError> {
        let length = self.buffer.len() + text.len();
        match &mut self.sink {
            Sink::Captured(weight) => {
                let spare = (length / 2).min(budget::left() / 8);
                budget::reserve::<u8>(length + spare - self.room)?;
                self.room = length + spare;
                weight.set(self.room);
                self.buffer.reserve_exact(text.len() + spare);
                self.buffer.push_str(text);
                Ok(())
            }
            Sink::Stream { stream, .. } if text.len() > BUFFER_BYTES => {
                let sent = send(stream, &self.buffer).and_then(|()| send(stream, text));
                self.buffer.clear();
                // A printer polls by items, of which a few can be very long.
                sent.and(Ok(budget::poll()?))
            }
            Sink::Stream { is_terminal, .. } => {
                // A terminal gets no room, so that every write comes here to be searched for a line end.
                self.room = if *is_terminal { 0 } else { BUFFER_BYTES };
                let due = length > BUFFER_BYTES || *is_terminal && text.contains('\n');
                self.buffer.push_str(text);
                if due { self.flush() } else { Ok(()) }
            }
        }
    }

    pub fn flush(&mut self) -> Result<(), HostError> {
        match &mut self.sink {
            Sink::Stream { stream, .. } if !self.buffer.is_empty() => {
                let sent = send(stream, &self.buffer);
                self.buffer.clear();
                sent
            }
            _ => Ok(()),
        }
    }

    /// Whether nothing has been written, or the last byte was a newline.
    pub fn at_line_start(&self) -> bool {
        self.at_line_start
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.sink, Sink::Stream { is_terminal: true, .. })
    }

    /// Whether this is a terminal, and the user has not turned colour off.
    pub fn colour(&self) -> bool {
        self.is_terminal()
            && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && env::var_os("TERM").is_none_or(|name| name != "dumb")
    }

    /// What has been captured since the last call. A stream gives nothing.
    pub fn take(&mut self) -> String {
        let Sink::Captured(weight) = &mut self.sink else { return String::new() };
        weight.set(0);
        self.room = 0;
        std::mem::take(&mut self.buffer)
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        // Whoever can report a failure has flushed already.
        let _ = self.flush();
    }
}

fn send(stream: &mut dyn Write, text: &str) -> Result<(), HostError> {
    let mut bytes = text.as_bytes();
    while !bytes.is_empty() {
        match stream.write(bytes) {
            Ok(0) => return Err(unwritable(&ErrorKind::WriteZero.into())),
            Ok(count) => bytes = &bytes[count..],
            Err(error) if error.kind() == ErrorKind::Interrupted => budget::poll()?,
            Err(error) if error.kind() == ErrorKind::WouldBlock => {
                budget::poll()?;
                std::thread::sleep(PATIENCE);
            }
            Err(error) => return Err(unwritable(&error)),
        }
    }
    stream.flush().map_err(|error| unwritable(&error))
}

fn unwritable(error: &io::Error) -> HostError {
    if error.kind() == ErrorKind::BrokenPipe {
        return HostError::Closed;
    }
    HostError::Unwritable(format!("cannot write to standard output: {}", describe_io_error(error)).into())
}
