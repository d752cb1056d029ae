#[cfg(target_os = "linux")]
mod huge_pages;

fn main() -> std::process::ExitCode {
    listack::command_line()
}
