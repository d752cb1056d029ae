//! Standard input, decoded as it arrives, as a file would be.

use std::io::{self, Cursor, ErrorKind, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;

use super::{HostError, Output, PATIENCE};
use crate::source::{Decoder, Diagnostic, LineEnds, describe_io_error};
use crate::value::{Text, budget};

const CHUNK_BYTES: usize = 32 << 10;

/// Whether a terminal shows what is typed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Echo {
    On,
    Off,
}

/// When a terminal hands over what is typed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Typing {
    Line(Echo),
    Key(Echo),
}

impl Typing {
    pub const ORDINARY: Self = Self::Line(Echo::On);
}

/// A source of input. A read that has waited for [`PATIENCE`] fails with [`ErrorKind::Interrupted`].
pub trait Keyboard: Read {
    /// Every other way of typing is followed by [`Typing::ORDINARY`]. Off a terminal this does nothing.
    fn set_typing(&mut self, _: Typing) {}
}

impl Keyboard for Cursor<Vec<u8>> {}

pub struct Input {
    keyboard: Box<dyn Keyboard>,
    decoder: Decoder,
    line_ends: LineEnds,
    chunk: Vec<u8>,
    text: String,
    /// The bytes of `text` that have been handed out.
    used: usize,
}

impl Input {
    pub fn new(keyboard: impl Keyboard + 'static) -> Self {
        let (keyboard, decoder, line_ends) = (Box::new(keyboard), Decoder::default(), LineEnds::default());
        Self { keyboard, decoder, line_ends, chunk: Vec::new(), text: String::new(), used: 0 }
    }

    pub fn from_bytes(bytes: Vec<u8>) -> Self {
        Self::new(Cursor::new(bytes))
    }

    /// The standard input of the process, with no control over a terminal.
    pub fn standard() -> Self {
        Self::new(Relay::default())
    }

    /// Its source, from which nothing must have been read.
    pub fn into_keyboard(self) -> Box<dyn Keyboard> {
        self.keyboard
    }

    #[inline]
    pub(super) fn reading<'a>(&'a mut self, typing: Typing, prompt: &'a mut Output) -> Reading<'a> {
        if typing != Typing::ORDINARY {
            self.keyboard.set_typing(typing);
        }
        Reading { input: self, typing, prompt }
    }

    /// Says, once, that some of the input was guessed at.
    #[inline]
    pub(super) fn take_warning(&mut self) -> Option<Diagnostic> {
        self.decoder.take_warning("standard input")
    }

    #[inline]
    fn unused(&self) -> &str {
        &self.text[self.used..]
    }
}

/// One read. However it ends, the terminal is left as it was.
pub(super) struct Reading<'a> {
    input: &'a mut Input,
    typing: Typing,
    prompt: &'a mut Output,
}

impl Reading<'_> {
    pub fn line(mut self) -> Result<Option<Text>, HostError> {
        let mut line: Option<Text> = None;
        while self.fill()? {
            let unused = self.input.unused();
            let end = unused.find('\n');
            let piece = &unused[..end.unwrap_or(unused.len())];
            match &mut line {
                Some(line) => line.push_str(piece)?,
                None => line = Some(piece.into()),
            }
            self.input.used += piece.len() + usize::from(end.is_some());
            if end.is_some() {
                break;
            }
        }
        Ok(line)
    }

    pub fn character(mut self) -> Result<Option<char>, HostError> {
        self.fill()?;
        let character = self.input.unused().chars().next();
        self.input.used += character.map_or(0, char::len_utf8);
        Ok(character)
    }

    pub fn rest(mut self) -> Result<Text, HostError> {
        let mut rest = Text::new();
        while self.fill()? {
            rest.push_str(self.input.unused())?;
            self.input.used = self.input.text.len();
        }
        Ok(rest)
    }

    /// Waits until there is unused text, or gives false at the end of the input.
    #[inline]
    fn fill(&mut self) -> Result<bool, HostError> {
        if self.input.used < self.input.text.len() { Ok(true) } else { self.refill() }
    }

    fn refill(&mut self) -> Result<bool, HostError> {
        self.prompt.flush()?;
        let Input { keyboard, decoder, line_ends, chunk, text, used } = self.input;
        chunk.resize(CHUNK_BYTES, 0);
        text.clear();
        *used = 0;
        while text.is_empty() {
            budget::poll()?;
            let count = match keyboard.read(chunk) {
                Ok(count) => count,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => {
                    let cause = describe_io_error(&error);
                    return Err(HostError::failed(format!("cannot read standard input: {cause}")));
                }
            };
            decoder.decode(&chunk[..count], text);
            line_ends.unify(text);
            if count == 0 {
                break;
            }
        }
        Ok(!text.is_empty())
    }
}

impl Drop for Reading<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.typing != Typing::ORDINARY {
            self.input.keyboard.set_typing(Typing::ORDINARY);
        }
    }
}

type Replies = Receiver<io::Result<Vec<u8>>>;

/// Reads standard input on a thread of its own, the one portable way to give up waiting for it.
#[derive(Default)]
struct Relay {
    /// Started by the first read.
    reader: Option<(Sender<usize>, Replies)>,
    awaiting_reply: bool,
}

impl Read for Relay {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (requests, replies) = match &mut self.reader {
            Some(reader) => reader,
            unstarted => {
                let ((ask, requests), (reply, replies)) = (mpsc::channel(), mpsc::channel());
                let read = |size| {
                    let mut bytes = vec![0; size];
                    io::stdin().read(&mut bytes).map(|count| bytes[..count].to_vec())
                };
                thread::Builder::new()
                    .spawn(move || requests.iter().try_for_each(|size| reply.send(read(size))))?;
                unstarted.insert((ask, replies))
            }
        };
        if !std::mem::replace(&mut self.awaiting_reply, true) {
            requests.send(buffer.len()).map_err(io::Error::other)?;
        }
        match replies.recv_timeout(PATIENCE) {
            Ok(bytes) => {
                self.awaiting_reply = false;
                bytes?.as_slice().read(buffer)
            }
            Err(RecvTimeoutError::Timeout) => Err(ErrorKind::Interrupted.into()),
            Err(error) => Err(io::Error::other(error)),
        }
    }
}

impl Keyboard for Relay {}
