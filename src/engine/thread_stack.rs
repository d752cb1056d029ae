//! How much of its stack this thread has left. An embedding program's threads may be small.

use std::cell::LazyCell;

thread_local! {
    static LOWEST_ADDRESS: LazyCell<Option<usize>> = const { LazyCell::new(lowest_address) };
}

/// Where the stack has got to. It grows downwards.
#[inline(always)]
pub fn here() -> usize {
    let mark = 0_u8;
    (&raw const mark).addr()
}

/// The bytes below the caller's frame. Where the system will not say, or the caller is on a stack of somebody's own
/// making, they are taken to be enough.
pub fn room() -> usize {
    LOWEST_ADDRESS.with(|lowest| **lowest).and_then(|lowest| here().checked_sub(lowest)).unwrap_or(usize::MAX)
}

/// Whether there is room for work that takes so many bytes in an optimised build.
pub fn has_room(bytes: usize) -> bool {
    room() >= if cfg!(debug_assertions) { 3 * bytes } else { bytes }
}

#[cfg(target_os = "linux")]
fn lowest_address() -> Option<usize> {
    let mut attributes = std::mem::MaybeUninit::uninit();
    let (mut lowest, mut size) = (std::ptr::null_mut(), 0);
    // SAFETY: the attributes are read and destroyed only once they have been filled in.
    unsafe {
        if libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) != 0 {
            return None;
        }
        let status = libc::pthread_attr_getstack(attributes.as_ptr(), &mut lowest, &mut size);
        libc::pthread_attr_destroy(attributes.as_mut_ptr());
        (status == 0).then(|| lowest.addr())
    }
}

#[cfg(target_os = "macos")]
fn lowest_address() -> Option<usize> {
    // SAFETY: these only ask about the calling thread.
    unsafe {
        let thread = libc::pthread_self();
        libc::pthread_get_stackaddr_np(thread).addr().checked_sub(libc::pthread_get_stacksize_np(thread))
    }
}

#[cfg(windows)]
fn lowest_address() -> Option<usize> {
    let (mut lowest, mut highest) = (0, 0);
    // SAFETY: it only writes the two numbers.
    unsafe { windows_sys::Win32::System::Threading::GetCurrentThreadStackLimits(&mut lowest, &mut highest) };
    Some(lowest)
}

/// Rust puts the stack at the start of linear memory.
#[cfg(target_family = "wasm")]
fn lowest_address() -> Option<usize> {
    Some(0)
}

#[cfg(not(any(target_os = "linux", target_os = "macos", windows, target_family = "wasm")))]
fn lowest_address() -> Option<usize> {
    None
}
