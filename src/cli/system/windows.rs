//! Windows: Ctrl-C, the console's modes, the standard streams and the machine's memory.

use std::fs::File;
use std::io::{self, Read, Write};
use std::mem::ManuallyDrop;
use std::os::windows::io::{AsRawHandle, FromRawHandle, RawHandle};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use windows_sys::Win32::System::Console::{
    CTRL_BREAK_EVENT, CTRL_C_EVENT, ENABLE_ECHO_INPUT, ENABLE_LINE_INPUT, ENABLE_VIRTUAL_TERMINAL_PROCESSING,
    GetConsoleMode, SetConsoleCtrlHandler, SetConsoleMode,
};
use windows_sys::Win32::System::SystemInformation::{GlobalMemoryStatusEx, MEMORYSTATUSEX};
use windows_sys::Win32::System::Threading::{GetCurrentProcess, TerminateProcess};
use windows_sys::core::BOOL;

use crate::cli::system::handler::{Handler, INTERRUPT};
use crate::engine::host::{Echo, Input, Keyboard, Typing};

/// The mode of standard input before anything changed it; `None` off a console.
static ORDINARY: OnceLock<Option<u32>> = OnceLock::new();
static UNDOING: OnceLock<&str> = OnceLock::new();

/// Called once, at the start of the process.
pub fn prepare<H: Handler>() {
    // SAFETY: the handler is a function of the right type, which the system calls on a thread of its own.
    unsafe { SetConsoleCtrlHandler(Some(on_event::<H>), 1) };
    for console in [io::stdout().as_raw_handle(), io::stderr().as_raw_handle()] {
        mode_of(console).inspect(|mode| set_mode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING));
    }
}

extern "system" fn on_event<H: Handler>(event: u32) -> BOOL {
    // After any other, such as the closing of the console, the system ends the process when this returns.
    if !matches!(event, CTRL_C_EVENT | CTRL_BREAK_EVENT) {
        H::die_at_once(INTERRUPT);
    }
    H::on_signal(INTERRUPT);
    1
}

/// Windows has no job control.
pub fn suspend() {}

pub fn set_timer<H: Handler>(delay: Option<Duration>) {
    static SETTINGS: AtomicUsize = AtomicUsize::new(0);
    let setting = SETTINGS.fetch_add(1, Ordering::SeqCst) + 1;
    let Some(delay) = delay else { return };
    // Without the thread there is only no last resort.
    let _ = thread::Builder::new().spawn(move || {
        thread::sleep(delay);
        if SETTINGS.load(Ordering::SeqCst) == setting {
            H::on_overdue();
        }
    });
}

pub fn die_of(signal: u8) -> ! {
    exit_at_once(128 + signal)
}

pub fn exit_at_once(status: u8) -> ! {
    // SAFETY: neither call takes a pointer to memory.
    unsafe { TerminateProcess(GetCurrentProcess(), status.into()) };
    std::process::exit(status.into())
}

pub fn stdin() -> Input {
    Input::new(Stdin(Input::standard().into_keyboard()))
}

pub fn stdout() -> impl Write {
    io::stdout()
}

/// The last that the process writes to standard output and error. It goes round the standard library's locks, which
/// a thread that is stuck may hold.
pub fn write_last(output: &[u8], error: &[u8]) {
    for (stream, bytes) in [(io::stdout().as_raw_handle(), output), (io::stderr().as_raw_handle(), error)] {
        if !stream.is_null() && !bytes.is_empty() {
            // SAFETY: the handle is open for as long as the process lives, and the file never closes it.
            let _ = ManuallyDrop::new(unsafe { File::from_raw_handle(stream) }).write_all(bytes);
        }
    }
}

struct Stdin(Box<dyn Keyboard>);

impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl Keyboard for Stdin {
    fn set_typing(&mut self, typing: Typing) {
        let off = match typing {
            Typing::Line(Echo::On) => 0,
            Typing::Line(Echo::Off) => ENABLE_ECHO_INPUT,
            // A console echoes only whole lines.
            Typing::Key(_) => ENABLE_ECHO_INPUT | ENABLE_LINE_INPUT,
        };
        ordinary_mode().inspect(|mode| set_mode(io::stdin().as_raw_handle(), mode & !off));
    }
}

/// Call it before a library takes the console. If the process is killed, `undoing` is written to it.
pub fn remember_screen(undoing: &'static str) {
    ordinary_mode();
    UNDOING.get_or_init(|| undoing);
}

pub fn restore_terminal() {
    ORDINARY.get().into_iter().flatten().for_each(|mode| set_mode(io::stdin().as_raw_handle(), *mode));
    UNDOING.get().inspect(|undoing| write_last(undoing.as_bytes(), &[]));
}

fn ordinary_mode() -> Option<u32> {
    *ORDINARY.get_or_init(|| mode_of(io::stdin().as_raw_handle()))
}

fn mode_of(console: RawHandle) -> Option<u32> {
    let mut mode = 0;
    // SAFETY: the pointer comes from a reference, and a handle that is no console only makes the call fail.
    (unsafe { GetConsoleMode(console, &mut mode) } != 0).then_some(mode)
}

fn set_mode(console: RawHandle, mode: u32) {
    // SAFETY: a handle that is no console only makes the call fail.
    unsafe { SetConsoleMode(console, mode) };
}

/// The physical memory.
pub fn machine_memory() -> Option<u64> {
    let mut status = MEMORYSTATUSEX { dwLength: size_of::<MEMORYSTATUSEX>() as u32, ..Default::default() };
    // SAFETY: the pointer comes from a reference to a structure that states its own length.
    (unsafe { GlobalMemoryStatusEx(&mut status) } != 0).then_some(status.ullTotalPhys)
}
