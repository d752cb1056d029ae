fn main() -> std::process::ExitCode {
    listack::command_line()
}
