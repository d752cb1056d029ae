//! Options, exit statuses and streams.

use crate::support::{Folder, Run, command, listack, listack_with_input};

#[test]
fn help_has_examples_and_wrong_usage_gives_status_2() {
    assert!(listack(&["--help"]).success().contains("Examples:\n  listack -e"));
    assert_eq!(listack(&["--version"]).success(), format!("listack {}\n", env!("CARGO_PKG_VERSION")));
    listack(&["--stak", "a.ls"]).failure(2, "--stack");
    listack(&["--lang", "forth"]).failure(2, "stacky-0.3");
    listack(&["--max-memory", "lots", "-e", "1"]).failure(2, "such as 500000, 64M");
    listack(&["-e"]).failure(2, "CODE");
}

#[test]
fn a_missing_file_may_be_a_misspelt_command() {
    listack(&["chek", "x.ls"]).failure(2, "no such file or folder; did you mean `listack check`?");
    listack(&["help"]).failure(2, "did you mean `listack --help`?");
    assert_eq!(listack(&["./check"]).stderr, "error: cannot read ./check: no such file or folder\n");
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        let script = listack(&["completions", shell]).success();
        assert!(script.contains("max-memory") && script.contains("stacky-0.3"), "{shell}");
    }
    listack(&["completions", "teletype"]).failure(2, "bash");
}

#[test]
fn code_is_followed_by_its_stack_unless_that_is_empty() {
    assert_eq!(listack(&["-e", "1 + 2 * 3"]).success(), "9\n");
    assert_eq!(listack(&["-e", "-5 print 1"]).success(), "-5\n1\n");
    assert_eq!(listack(&["-e", "5 print"]).success(), "5");
    assert_eq!(listack(&["--stack", "-e", "5 print"]).success(), "5\n\n");
    assert_eq!(listack(&["-e", "1 2", "--stack"]).success(), "1 2\n");
}

#[test]
fn the_stack_is_printed_after_halt_fail_and_logged_errors() {
    let run = |code| listack_with_input(&["--stack", "-"], code);
    assert_eq!(run("1 halt 2").success(), "1\n");
    assert_eq!(run("1 fail 2").failure(1, ""), "1\n");
    assert_eq!(run("1 nonsense 2").failure(1, "<stdin>:1:3"), "1 2\n");
    assert_eq!(run("1 [ 2").failure(2, "<stdin>:1:3"), "");
}

#[test]
fn the_extension_or_the_option_chooses_the_language() {
    let files =
        [("a.LS", "1 + 2"), ("a.sy", "```\n1 2 +\n```"), ("a.Fr", "1 2 +"), ("a.xy", "[1] 2 +"), ("a", "`a")];
    let folder = Folder::with(&files);
    for ((name, _), stack) in files.iter().zip(["3\n", "[ 3 <]\n", "=> 3\n", "[3]\n", "`a\n"]) {
        assert_eq!(folder.listack(&["--stack", name]).success(), stack);
    }
    assert_eq!(folder.listack(&["a.Fr"]).success(), "=> 3\n");
    assert_eq!(folder.listack(&["--lang", "xy", "a.Fr"]).success(), "3\n");
}

#[test]
fn stacky_on_standard_input_is_literate_if_it_has_a_fence() {
    for text in ["1 print", "Prose.\n```\n1 print\n```\n"] {
        assert_eq!(listack_with_input(&["--lang", "stacky", "-"], text).success(), "1\n");
    }
}

#[test]
fn what_follows_the_file_goes_to_the_program() {
    let folder = Folder::with(&[("a.ls", "args pprintln")]);
    assert_eq!(folder.listack(&["a.ls", "--stack", "é b"]).success(), "[\"--stack\", \"é b\"]\n");
    assert_eq!(folder.listack(&["a.ls", "--", "-debug", "--"]).success(), "[\"-debug\", \"--\"]\n");
    assert_eq!(listack(&["-e", "args", "check", "-x"]).success(), "[\"check\", \"-x\"]\n");
}

#[test]
fn logged_errors_are_shown_once_each_then_counted() {
    let run = listack(&["-e", "3 times {oops}\n1 // 0 drop"]);
    assert_eq!((run.status, run.stderr.matches("-->").count()), (1, 2), "{run:?}");
    for part in ["-e:1:10", "this happened 3 times", "-e:2:3", "\n4 errors\n"] {
        assert!(run.stderr.contains(part), "{part}: {run:?}");
    }
}

#[test]
fn strict_stops_at_the_first_error() {
    let code = r#""a" print oops "b" print"#;
    assert_eq!(listack(&["-e", code]).failure(1, "oops"), "ab");
    assert_eq!(listack(&["--strict", "-e", code]).failure(1, "oops"), "a");
}

#[test]
fn the_trace_shows_the_stack_and_the_queue_in_every_language() {
    let traces = [
        ("listack", "1 + 2", "| 1 + 2\n1 | + 2\n1 | 2 .+\n1 2 | .+\n"),
        ("stacky", "1 2 +", "[  <] | 1 2 {+}\n[ 1 <] | 2 {+}\n[ 1 2 <] | {+}\n"),
        ("foray", "1 2 +", "=> | 1 2 +\n=> 1 | 2 +\n=> 1 2 | +\n"),
        ("xy", "1 2 +", "| 1 2 +\n1 | 2 +\n1 2 | +\n"),
    ];
    for (language, code, trace) in traces {
        assert_eq!(listack(&["--lang", language, "-debug", "-e", code]).stderr, trace);
    }
}

#[test]
fn the_verbose_trace_adds_variables_and_variants() {
    let run = Folder::with(&[("a.ls", "def: \"hold\" [Int] {@>x} 7 hold x")]).listack(&["a.ls", "-verbose"]);
    assert!(run.stderr.contains("variant: hold [Int], defined") && run.stderr.contains("x = 7"), "{run:?}");
}

#[test]
fn a_trace_line_stays_short() {
    let trace = listack(&["-e", "1 range 100_000 dup delist debug_on dup debug_off clear"]).stderr;
    assert!(trace.contains(" more) ") && trace.lines().all(|line| line.len() < 500), "{trace}");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = command(&["--timeout", "60", "-e", "while: {true} {1 println}"]).spawn().unwrap();
    drop(child.stdout.take());
    Run::finish(child).success();
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_gets_one_line() {
    for code in ["1 println", "while: {true} {1 println}", "1"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let run = Run::of(command(&["--timeout", "60", "-e", code]).stdout(full), "");
        assert_eq!(run.stderr, "error: cannot write to standard output: No space left on device\n");
        assert_eq!(run.status, 1);
    }
}
