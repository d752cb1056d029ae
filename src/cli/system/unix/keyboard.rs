//! Standard input, with a wait that a signal or the alarm can end.

use std::io::{self, ErrorKind, Read};

use libc::STDIN_FILENO;

use crate::cli::system::unix::streams::{count_or_error, is_ready};
use crate::cli::system::unix::terminal::keep_typing;
use crate::engine::host::{Input, Keyboard, PATIENCE, Typing};

pub fn stdin() -> Input {
    Input::new(Stdin(Typing::ORDINARY))
}

struct Stdin(Typing);

impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        keep_typing(self.0);
        if !is_ready(STDIN_FILENO, PATIENCE)? {
            return Err(ErrorKind::Interrupted.into());
        }
        // SAFETY: the pointer and length are those of a slice.
        count_or_error(unsafe { libc::read(STDIN_FILENO, buffer.as_mut_ptr().cast(), buffer.len()) })
    }
}

impl Keyboard for Stdin {
    fn set_typing(&mut self, typing: Typing) {
        self.0 = typing;
        keep_typing(typing);
    }
}
