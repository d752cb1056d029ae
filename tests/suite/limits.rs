//! Each limit stops each kind of runaway, in each language and on each tier.

use std::fs;
use std::process::{Child, Stdio};
use std::thread;
use std::time::Duration;

use crate::support::{ENGINES, Folder, Run, command, listack, listack_with_input};

/// Programs that never end, and need no more memory as they go.
const ENDLESS: [(&str, &str); 10] = [
    ("listack", "while: {true} {}"),
    ("listack", r#"def: "spin" [] {spin} spin"#),
    ("listack", "while: {true} {1 // 0 drop}"),
    ("listack", "9_000_000_000_000 times {}"),
    ("stacky", "[] forever"),
    ("stacky", "[^spin inline] 'spin; spin"),
    ("stacky", "[[[] forever] [drop drop] catch] forever"),
    ("foray", "(dup 0 > (1 - dup f; f;) (drop) if) :f 99 f;"),
    ("xy", "; spin spin ; spin"),
    ("xy", "9000000000000 [] times"),
];

/// Programs that want ever more memory, or too much at once.
const GREEDY: [(&str, &str); 30] = [
    ("listack", r#""a" re_match? "(\\w{1000}){1000}""#),
    ("listack", r#""é" pad_left 100 re_replace ("(.?)" * 2400 + "\\bx") "$1""#),
    ("stacky", "2 [dup *] forever"),
    ("xy", "; square dup * square ; 2 square"),
    ("listack", "1 range 10_000_000_000"),
    ("listack", r#""x" * 9_000_000_000_000"#),
    ("listack", r#""x" while: {true} {dup .+}"#),
    ("listack", r#""x" * 1_000_000 while: {true} {dup set_err}"#),
    ("listack", "[1] while: {true} {dup .concat}"),
    ("listack", r#""x" pad_left 9_000_000_000_000"#),
    ("listack", r#""{:>9000000000000}" format [1]"#),
    ("listack", r#""x" * 100_000 dup "x" swap .replace"#),
    ("listack", r#"def: "deep" [] {deep 1} deep"#),
    ("listack", "while: {true} {1 2 3 4 5 6 7 8}"),
    ("listack", r#"while: {true} {"x" * 1000}"#),
    ("listack", "[] 60 times {dup 2 enlist} >string"),
    ("stacky", "3 100000000000 pow"),
    ("stacky", "100000000000 !"),
    ("stacky", r#""x" [dup ++] forever"#),
    ("stacky", "[1] [dup ++] forever"),
    ("stacky", "[1 'x; deep 1] 'deep; deep"),
    ("stacky", "[1 2 3 4 5 6 7 8] forever"),
    ("stacky", "[[3 100000000000 pow] [drop drop] catch] forever"),
    ("stacky", "[] 1 60 1 [drop dup 2 toList] for toStr"),
    ("foray", "(1 :x deep; 1) :deep deep;"),
    ("foray", "(1 2 3 4 5 6 7 8 more;) :more more;"),
    ("xy", "100000000000 iota"),
    ("xy", "; double dup ? double ; [1] double"),
    ("xy", "; deep deep 1 ; deep"),
    ("xy", "; more 1 2 3 4 5 6 7 8 more ; more"),
];

fn on_every_tier(programs: &[(&str, &str)], limit: [&str; 2], check: impl Fn(&[&str])) {
    for (language, code) in programs {
        for engine in ENGINES {
            check(&["--lang", language, "--engine", engine, limit[0], limit[1], "-e", code]);
        }
    }
}

#[track_caller]
fn assert_stopped(run: &Run, message: &str, arguments: &[&str]) {
    assert!(run.status == 3 && run.stderr.contains(message), "{arguments:?}: {run:?}");
}

#[test]
fn the_step_limit_stops_endless_programs() {
    on_every_tier(&ENDLESS, ["--max-steps", "50000"], |arguments| {
        assert_stopped(&listack(arguments), "the step limit of 50000 steps was reached", arguments);
    });
}

#[test]
fn the_timeout_stops_endless_programs() {
    on_every_tier(&ENDLESS, ["--timeout", "0.05"], |arguments| {
        assert_stopped(&listack(arguments), "the time limit of 0.05 s was reached", arguments);
    });
}

#[test]
fn the_timeout_stops_a_long_built_in() {
    let shared_parts = "[] 60 times {dup 2 enlist}";
    let programs = [
        ("listack", "3600 sleep"),
        ("listack", r#""É" 14 times {dup .+} re_find_all ".*\\b[^É]|É""#),
        ("listack", r#""a" re_match? "(\\w{1000}){1000}""#),
        ("listack", &format!("{shared_parts} {shared_parts} .=")),
        ("stacky", "3 1000000000 pow"),
        ("stacky", "50000000 !"),
        ("stacky", "2 100000000 pow toStr"),
        ("xy", "; square dup * square ; 3 square"),
    ];
    on_every_tier(&programs, ["--timeout", "0.1"], |arguments| {
        // The last resort, which ends the process from outside the run, does not name the seconds.
        assert_stopped(&listack(arguments), "the time limit of 0.1 s was reached", arguments);
    });
}

#[test]
fn the_memory_limit_stops_greedy_programs_within_its_peak() {
    const LIMIT: u64 = 8 << 20;
    on_every_tier(&GREEDY, ["--max-memory", "8M"], |arguments| {
        let mut child = command(arguments).stdin(Stdio::null()).spawn().unwrap();
        let peak = peak_memory(&mut child);
        assert_stopped(&Run::finish(child), "the memory limit of 8 MB was reached", arguments);
        assert!(peak <= 2 * LIMIT + (32 << 20), "{arguments:?} took {peak} bytes");
    });
}

/// Watches the high-water mark that Linux keeps. The one that `wait` gives includes the parent's memory.
fn peak_memory(child: &mut Child) -> u64 {
    let mut peak = 0;
    while child.try_wait().unwrap().is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
        peak = kilobytes.map_or(peak, |kilobytes| kilobytes.trim().parse::<u64>().unwrap() << 10);
        thread::sleep(Duration::from_millis(1));
    }
    peak
}

#[test]
fn there_is_a_memory_limit_without_the_option() {
    listack(&["-e", "1 range 10_000_000_000"]).failure(3, "`--max-memory` sets this limit");
}

#[test]
fn input_and_source_count_as_memory() {
    let text = "x".repeat(3 << 20);
    let folder = Folder::with(&[("large.ls", &text)]);
    for code in ["read_all", "get_line"] {
        listack_with_input(&["--max-memory", "1M", "-e", code], &text).failure(3, "memory limit of 1 MB");
    }
    folder
        .listack(&["--max-memory", "1M", "-e", r#""large.ls" read_file"#])
        .failure(3, "memory limit of 1 MB");
    folder.listack(&["--max-memory", "1M", "large.ls"]).failure(3, "larger than the limit of 1 MB");
}

#[test]
fn nesting_has_a_limit() {
    for (language, opener) in [("listack", "["), ("stacky", "["), ("foray", "("), ("xy", "[")] {
        listack_with_input(&["--lang", language, "-"], opener.repeat(4_000_001)).failure(3, "nest deeper");
    }
}

#[test]
fn a_program_within_its_limits_is_undisturbed_and_output_before_a_limit_is_kept() {
    let limits = ["--max-steps", "100000", "--max-memory", "1M", "--timeout", "600", "-e"];
    let run = |code| listack(&[&limits[..], &[code]].concat());
    assert_eq!(run(r#"0 1000 times {"x" * 100_000 len .+}"#).success(), "100000000\n");
    assert_eq!(run(r#""so far" print while: {true} {}"#).failure(3, "step limit"), "so far");
}

#[test]
fn the_timeout_stops_a_wait_for_input_or_for_a_reader() {
    for code in ["get_line", r#"while: {true} {"nobody reads this" println}"#] {
        let mut child = command(&["--timeout", "0.1", "-e", code]).stdin(Stdio::piped()).spawn().unwrap();
        let _open_pipes = (child.stdin.take(), child.stdout.take());
        Run::finish(child).failure(3, "time limit");
    }
}

#[test]
fn a_search_takes_no_memory_for_groups_that_are_not_wanted() {
    let code = r#""é" pad_left 100 re_match? ("(.?)" * 2400 + "\\bx")"#;
    let mut child = command(&["--max-memory", "64M", "-e", code]).spawn().unwrap();
    assert!(peak_memory(&mut child) <= 160 << 20);
    assert_eq!(Run::finish(child).success(), "false\n");
}

#[test]
fn what_the_budget_does_not_see_is_caught_by_the_net_and_output_is_kept() {
    // Nothing is charged for the tree of a pattern, and here each few bytes of it make a large class.
    let code = r#""kept" print "" re_match? ("\\d" * 30_000)"#;
    let mut child = command(&["--max-memory", "8M", "-e", code]).spawn().unwrap();
    assert!(peak_memory(&mut child) <= 48 << 20);
    assert_eq!(Run::finish(child).failure(3, "the memory limit of 8 MB was reached"), "kept");
}

#[test]
fn the_sandbox_refuses_files_imports_and_the_environment() {
    let folder = Folder::with(&[("a.ls", "1"), ("a.sy", "```\n1\n```")]);
    let programs = [
        ("listack", r#""a.ls" read_file"#),
        ("listack", r#""a.ls" read_lines"#),
        ("listack", r#""a.ls" write_file "1""#),
        ("listack", r#""a.ls" append_file " ""#),
        ("listack", r#""a.ls" file_exists?"#),
        ("listack", r#""." list_dir"#),
        ("listack", r#""a" import"#),
        ("listack", r#""PATH" get_env"#),
        ("stacky", r#""a.sy" readFile"#),
        ("stacky", r#""a.sy" import"#),
        ("stacky", r#""PATH" getEnv"#),
        ("stacky", r#""" "PATH" getEnvSafe"#),
        ("stacky", r#""1" "PATH" setEnv"#),
    ];
    for (language, code) in programs {
        folder.listack(&["--lang", language, "--sandbox", "-e", code]).failure(1, "the sandbox forbids it");
        folder.listack(&["--lang", language, "-e", code]).success();
    }
    assert_eq!(listack_with_input(&["--sandbox", "-e", "get_line println"], "open\n").success(), "open\n");
}
