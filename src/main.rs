#[global_allocator]
static ALLOCATOR: listack::Allocator = listack::ALLOCATOR;

fn main() -> std::process::ExitCode {
    listack::command_line()
}
