#[cfg(target_os = "linux")]
mod huge_pages;

#[cfg(not(target_os = "linux"))]
use std::alloc::System as Allocator;

#[cfg(target_os = "linux")]
use huge_pages::HugePages as Allocator;

#[global_allocator]
static ALLOCATOR: listack::Counted<Allocator> = listack::Counted(Allocator);

fn main() -> std::process::ExitCode {
    listack::command_line()
}
