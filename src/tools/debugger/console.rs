//! The standard streams of a program that is being debugged. Input is recorded, so that each run reads the same.

use std::cell::RefCell;
use std::io::{self, ErrorKind, Read, Write};
use std::rc::Rc;
use std::sync::Arc;

use crate::engine::host::{Echo, HostIo, Input, Keyboard, Output, Typing};
use crate::value::budget::{self, Abort, Alarm};

/// How much of the latest output is kept.
const OUTPUT_BYTES: usize = 16 << 10;

#[derive(Clone)]
pub struct Console(Rc<RefCell<Streams>>);

struct Streams {
    /// Where input comes from, unless the user types it.
    pipe: Option<Box<dyn Keyboard>>,
    /// What each read has given. An empty one is an end of input.
    chunks: Vec<Vec<u8>>,
    run: Progress,
}

/// What starts afresh with each run.
#[derive(Default)]
struct Progress {
    chunks_read: usize,
    /// Of the chunk after those.
    bytes_read: usize,
    /// How the program is reading, unless in the ordinary way.
    typing: Option<Typing>,
    wanted: Option<Typing>,
    output: Vec<u8>,
    /// `output` as text, until more is written. Moments share it.
    shown: Option<Rc<str>>,
    alarm: Arc<Alarm>,
}

impl Console {
    pub fn new(pipe: Option<Input>) -> Self {
        let pipe = pipe.map(Input::into_keyboard);
        Self(Rc::new(RefCell::new(Streams { pipe, chunks: Vec::new(), run: Progress::default() })))
    }

    /// A host for a new run, which reads the input from its start.
    pub fn host(&self) -> HostIo {
        let mut host = HostIo::default();
        host.stdin = Input::new(self.clone());
        (host.stdout, host.stderr) = (Output::to(self.clone(), false), Output::to(self.clone(), false));
        host
    }

    /// Forgets the last run. The next is interrupted by `alarm` when it wants input that has yet to be typed.
    pub fn begin(&self, alarm: Arc<Alarm>) {
        self.0.borrow_mut().run = Progress { alarm, ..Progress::default() };
    }

    /// What the run was interrupted for, if for input.
    pub fn wanted(&self) -> Option<Typing> {
        self.0.borrow().run.wanted
    }

    /// Adds what the user has typed. Nothing at all is the end of the input.
    pub fn supply(&self, text: &str) {
        self.0.borrow_mut().chunks.push(text.into());
    }

    /// The end of what has been written to either stream.
    pub fn output(&self) -> Rc<str> {
        let Progress { output, shown, .. } = &mut self.0.borrow_mut().run;
        shown.get_or_insert_with(|| String::from_utf8_lossy(output).into()).clone()
    }
}

impl Progress {
    fn print(&mut self, bytes: &[u8]) {
        self.shown = None;
        self.output.extend(&bytes[bytes.len().saturating_sub(OUTPUT_BYTES + 1)..]);
        if let Some(excess @ 1..) = self.output.len().checked_sub(OUTPUT_BYTES) {
            let cut_line = self.output[excess..self.output.len() - 1].iter().position(|&byte| byte == b'\n');
            self.output.drain(..excess + cut_line.map_or(0, |end| end + 1));
        }
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().run.print(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for Console {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Streams { pipe, chunks, run } = &mut *self.0.borrow_mut();
        let typing = run.typing.unwrap_or(Typing::ORDINARY);
        if run.chunks_read == chunks.len() {
            let Some(pipe) = pipe else {
                run.wanted = Some(typing);
                run.alarm.ring(Abort::Interrupt);
                return Err(ErrorKind::Interrupted.into());
            };
            let count = pipe.read(buffer)?;
            chunks.push(buffer[..count].to_vec());
        }
        let chunk = &chunks[run.chunks_read];
        let count = (&chunk[run.bytes_read..]).read(buffer)?;
        run.bytes_read += count;
        if run.bytes_read == chunk.len() {
            (run.chunks_read, run.bytes_read) = (run.chunks_read + 1, 0);
        }
        // The record must not grow without limit.
        budget::charge(count + size_of::<Vec<u8>>());
        if pipe.is_none() && matches!(typing, Typing::Line(Echo::On) | Typing::Key(Echo::On)) {
            run.print(&buffer[..count]);
        }
        Ok(count)
    }
}

impl Keyboard for Console {
    fn set_typing(&mut self, typing: Typing) {
        self.0.borrow_mut().run.typing = Some(typing);
    }
}
