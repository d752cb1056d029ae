//! What the standard library does not offer: signals, single keys, the size of the machine's memory.
//!
//! `ending` and `counted` are the same everywhere. Each system's module gives the same few functions to them.

mod counted;
mod ending;
mod handler;
#[cfg(target_os = "linux")]
mod huge_pages;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
use unix as os;
#[cfg(windows)]
use windows as os;

#[cfg(not(target_os = "linux"))]
use std::alloc::System as SystemAllocator;

use counted::Counted;
#[cfg(target_os = "linux")]
use huge_pages::HugePages as SystemAllocator;

pub use counted::{Overrun, limit_memory};
pub use ending::{
    Backstop, Deferral, caught_signal, prepare, rescue_at_end, ring_on_signals, survive_interrupts,
};
pub use os::{machine_memory, remember_screen, stdin, stdout, suspend};

/// It counts what it hands out, as a net under the memory limit.
pub type Allocator = Counted<SystemAllocator>;
/// For `main.rs` to install.
pub const ALLOCATOR: Allocator = Counted(SystemAllocator);
