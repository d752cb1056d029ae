//! Runs the binary on a pseudo-terminal, types at it and reads its screen.

use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

const LISTACK: &str = env!("CARGO_BIN_EXE_listack");
/// Only a failing test waits this long.
const DEADLINE: Duration = Duration::from_secs(60);
const GLANCE: Duration = Duration::from_millis(10);

pub const CTRL_C: &str = "\x03";
pub const CTRL_D: &str = "\x04";
pub const CTRL_Z: &str = "\x1a";
pub const UP: &str = "\x1b[A";

pub struct Terminal {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
    first_settings: String,
}

impl Terminal {
    /// Starts `listack ARGUMENTS` on 30 rows of 100 columns. `folder` is its home and its working directory.
    pub fn start(folder: &Path, arguments: &[&str]) -> Self {
        Self::start_with(folder, arguments, &[], (30, 100))
    }

    pub fn start_with(folder: &Path, arguments: &[&str], env: &[(&str, &str)], size: (u16, u16)) -> Self {
        Self::spawn(folder, &[&[LISTACK], arguments].concat(), env, size)
    }

    /// Starts a shell, to which `$LISTACK` is the binary.
    pub fn shell(folder: &Path, words: &[&str]) -> Self {
        Self::spawn(folder, words, &[("LISTACK", LISTACK), ("PATH", env!("PATH"))], (30, 100))
    }

    fn spawn(folder: &Path, words: &[&str], env: &[(&str, &str)], (rows, cols): (u16, u16)) -> Self {
        let pair = native_pty_system().openpty(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        let first_settings = settings(&*pair.master);
        let mut command = CommandBuilder::new(words[0]);
        command.args(&words[1..]);
        command.cwd(folder);
        command.env_clear();
        command.env("HOME", folder);
        command.env("TERM", "xterm-256color");
        env.iter().for_each(|(name, value)| command.env(name, value));
        let child = pair.slave.spawn_command(command).unwrap();

        let mut reader = pair.master.try_clone_reader().unwrap();
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            let mut chunk = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut chunk)
                && sender.send(chunk[..count].to_vec()).is_ok()
            {}
        });
        let keyboard = pair.master.take_writer().unwrap();
        let emulator = vt100::Parser::new(rows.try_into().unwrap(), cols.try_into().unwrap(), 0);
        Self { master: pair.master, child, keyboard, output, emulator, first_settings }
    }

    pub fn process_id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    pub fn resize(&mut self, rows: u16, cols: u16) {
        self.emulator.set_size(rows.try_into().unwrap(), cols.try_into().unwrap());
        self.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
    }

    /// The screen as of the last wait.
    pub fn screen(&self) -> &vt100::Screen {
        self.emulator.screen()
    }

    /// Waits until `text` is on the screen, and gives the whole screen.
    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> String {
        self.wait_until(text, |terminal| terminal.screen().contents().contains(text))
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, mut done: impl FnMut(&mut Self) -> bool) -> String {
        let start = Instant::now();
        while !done(self) {
            assert!(
                start.elapsed() < DEADLINE,
                "waited for {what:?}; the screen:\n{}",
                self.screen().contents()
            );
            match self.output.recv_timeout(GLANCE) {
                Ok(bytes) => self.emulator.process(&bytes),
                Err(_) => thread::sleep(GLANCE),
            }
        }
        self.screen().contents()
    }

    /// Waits for the process to end, and gives its status as a shell would.
    #[track_caller]
    pub fn wait_for_exit(&mut self) -> u32 {
        self.wait_until("the end of the process", |terminal| terminal.child.try_wait().unwrap().is_some());
        self.output.iter().for_each(|bytes| self.emulator.process(&bytes));
        let child: &mut dyn Child = &mut *self.child;
        let status = child.downcast_mut::<process::Child>().unwrap().wait().unwrap();
        status.code().or(status.signal().map(|signal| 128 + signal)).unwrap() as u32
    }

    /// Whether it takes whole lines, and does not show them.
    pub fn hides_lines(&self) -> bool {
        self.master.get_termios().unwrap().local_flags.bits() & (libc::ICANON | libc::ECHO) == libc::ICANON
    }

    /// Whether the terminal is as it began: by lines, with echo, a cursor and the main screen.
    pub fn is_restored(&self) -> bool {
        settings(&*self.master) == self.first_settings
            && !self.screen().alternate_screen()
            && !self.screen().hide_cursor()
    }
}

fn settings(master: &dyn MasterPty) -> String {
    let termios = master.get_termios().unwrap();
    format!("{:?}", (termios.input_flags, termios.output_flags, termios.local_flags))
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            let _ = self.child.kill();
        }
    }
}
