//! Unix: signals, the terminal, the standard streams and the machine's memory.

mod keyboard;
mod signals;
mod streams;
mod terminal;

use std::fs;

pub use keyboard::stdin;
pub use signals::{die_of, exit_at_once, prepare, set_timer, suspend};
pub use streams::{stdout, write_last};
pub use terminal::{remember_screen, restore_terminal};

/// The least of the physical memory, the container's share, and the address space allowed.
pub fn machine_memory() -> Option<u64> {
    let mut address_space = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: the one pointer comes from a reference.
    let (pages, page_bytes) = unsafe {
        libc::getrlimit(libc::RLIMIT_AS, &mut address_space);
        (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE))
    };
    let physical = u64::try_from(pages).ok().map(|pages| pages.saturating_mul(page_bytes as u64));
    let container = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"]
        .into_iter()
        .find_map(|path| fs::read_to_string(path).ok())
        .and_then(|text| text.trim().parse().ok());
    [physical, container, Some(address_space.rlim_cur as _)].into_iter().flatten().min()
}
