//! What a system's module is told to call when the process is asked to end.

/// The number of Ctrl-C's signal, on every system.
pub const INTERRUPT: u8 = 2;

/// It is handed over as a type, because the system calls a bare function, which can carry no value. Its functions may
/// be called inside a signal handler.
pub trait Handler: 'static {
    /// For a signal that asks the process to end.
    fn on_signal(signal: u8);

    /// For a signal that cannot wait.
    fn die_at_once(signal: u8) -> !;

    /// For the timer.
    fn on_overdue() -> !;
}
