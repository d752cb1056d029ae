//! Signals, job control and a terminal that goes away.

use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Stdio};

use libc::{SIG_DFL, SIG_IGN, SIGHUP, SIGINT, SIGTERM, c_int, sighandler_t};
use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::pty::{CTRL_C, CTRL_Z, Terminal};
use crate::support::{ENGINES, Folder, Run, command};

/// Starts a program with `action` for a signal, and sends it that once it has written a line to standard error.
fn signalled(folder: &Folder, arguments: &[&str], signal: c_int, action: sighandler_t) -> Child {
    let mut listack = command(arguments);
    // SAFETY: `signal` may be called between `fork` and `exec`.
    unsafe { listack.pre_exec(move || Ok(_ = libc::signal(signal, action))) };
    let mut child = listack.current_dir(folder.path()).stdin(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    // SAFETY: the call takes no pointer, and the child has not been waited for.
    unsafe { libc::kill(child.id() as i32, signal) };
    child
}

#[test]
fn the_process_sends_its_output_and_dies_of_the_signal() {
    let folder = Folder::with(&[]);
    for wait in ["while: {true} {}", "get_line", "3600 sleep"] {
        for (engine, signal) in
            ENGINES.iter().flat_map(|engine| [SIGINT, SIGTERM, SIGHUP].map(|it| (engine, it)))
        {
            let code = format!(r#""kept" print "ready" eprintln {wait}"#);
            let mut child = signalled(&folder, &["--engine", engine, "-e", &code], signal, SIG_DFL);
            let _open_input = child.stdin.take();
            let output = child.wait_with_output().unwrap();
            assert_eq!(
                (output.status.signal(), &output.stdout[..]),
                (Some(signal), &b"kept"[..]),
                "{output:?}"
            );
            assert!(output.stderr.starts_with(b"error: interrupted"), "{output:?}");
        }
    }
}

#[test]
fn so_it_does_when_it_is_stuck_in_the_system() {
    let folder = Folder::with(&[]);
    folder.shell("mkfifo pipe").success();
    let child = signalled(&folder, &["-e", r#""ready" eprintln "pipe" read_file"#], SIGINT, SIG_DFL);
    assert_eq!(child.wait_with_output().unwrap().status.signal(), Some(SIGINT));
}

#[test]
fn a_signal_that_was_ignored_stays_so() {
    for signal in [SIGINT, SIGHUP] {
        let child = signalled(&Folder::with(&[]), &["-e", r#""ready" eprintln get_line"#], signal, SIG_IGN);
        assert_eq!(Run::finish(child).success(), "none\n");
    }
}

#[test]
fn ctrl_c_stops_a_loop_of_the_shell() {
    let folder = Folder::with(&[]);
    for input in [r#"-e '6 * 7 println 3600 sleep'"#, "<<< '6 * 7 println 3600 sleep'"] {
        let script = format!(r#"for round in 1 2; do "$LISTACK" {input}; done"#);
        let mut terminal = Terminal::shell(folder.path(), &["bash", "-c", &script]);
        terminal.wait_for("42");
        terminal.press(CTRL_C);
        assert_eq!(terminal.wait_for_exit(), 130);
    }
}

fn job(folder: &Folder, arguments: &str) -> Terminal {
    let mut terminal = Terminal::shell(folder.path(), &["sh", "-i"]);
    terminal.press(&format!("\"$LISTACK\" {arguments}\r"));
    terminal
}

#[test]
fn a_password_stays_hidden_after_ctrl_z_and_fg() {
    let folder = Folder::with(&[("ask.ls", r#""word?" print get_line_silent len * 111 println"#)]);
    let mut terminal = job(&folder, "ask.ls");
    terminal.wait_for("word?");
    terminal.press(CTRL_Z);
    terminal.wait_for("Stopped");
    terminal.press("echo resum${NOTHING}ing; fg\r");
    terminal.wait_for("resuming");
    terminal.wait_until("no echo", |terminal| terminal.hides_lines());
    terminal.press("secret\r");
    assert!(!terminal.wait_for("666").contains("secret"));
}

#[test]
fn the_debugger_gives_the_terminal_back_on_ctrl_z() {
    let folder = Folder::with(&[("a.ls", "1 2")]);
    let mut terminal = job(&folder, "debug a.ls");
    terminal.wait_for("q quit");
    terminal.press(CTRL_Z);
    terminal.wait_for("Stopped");
    assert!(!terminal.screen().alternate_screen());
    terminal.press("fg\r");
    terminal.wait_for("q quit");
    terminal.press("s");
    terminal.wait_for("step 1");
}

#[test]
fn the_repl_restores_the_terminal_when_it_is_killed() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::start(folder.path(), &[]);
    terminal.wait_for("\n>");
    folder.shell(&format!("kill {}", terminal.process_id())).success();
    assert_eq!(terminal.wait_for_exit(), 128 + 15);
    assert!(terminal.is_restored());
}

#[test]
fn the_debugger_ends_when_its_terminal_goes_away() {
    let folder = Folder::with(&[("a.ls", "1 2")]);
    let pair = native_pty_system().openpty(PtySize::default()).unwrap();
    let mut shell = CommandBuilder::new("sh");
    // With no signal to tell it. The limit on time only keeps a failure from spinning for ever.
    shell.args(["-c", r#"trap "" HUP; ulimit -t 60; exec "$0" debug a.ls"#, env!("CARGO_BIN_EXE_listack")]);
    shell.cwd(folder.path());
    let mut child = pair.slave.spawn_command(shell).unwrap();
    let mut screen = BufReader::new(pair.master.try_clone_reader().unwrap()).bytes().map(Result::unwrap);
    let mut shown = Vec::new();
    while !shown.ends_with(b"quit") {
        shown.push(screen.next().unwrap());
    }
    drop((screen, pair));
    assert_eq!(child.wait().unwrap().exit_code(), 129);
}
