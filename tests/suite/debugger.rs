//! `listack debug`, on a pseudo-terminal.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::documents::blocks;
use crate::pty::{CTRL_C, CTRL_D, Terminal};
use crate::support::Folder;

const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";
const DOWN: &str = "\x1b[B";

const SQUARES: &str = "\
def: \"square\" [Int]
  {dup .*}
1 range 3 each {
  square println}
\"done\" @>d
";

/// The debugger at the start of a program. The folder must outlive it.
fn debug(file: &str, text: &str) -> (Terminal, Folder) {
    let folder = Folder::with(&[(file, text)]);
    (start(&folder, &[file]), folder)
}

fn start(folder: &Folder, arguments: &[&str]) -> Terminal {
    let mut terminal = Terminal::start(folder.path(), &[&["debug"], arguments].concat());
    terminal.wait_for("q quit");
    terminal
}

/// Presses keys, and gives the screen once it shows all of `expected`.
#[track_caller]
fn after(terminal: &mut Terminal, keys: &str, expected: &[&str]) -> String {
    terminal.press(keys);
    terminal.wait_until(&format!("{expected:?}"), |terminal| {
        let screen = terminal.screen().contents();
        expected.iter().all(|text| screen.contains(text))
    })
}

/// The text that is marked in the source pane.
fn marked(terminal: &Terminal) -> String {
    let cells = (0..15).flat_map(|row| (0..60).filter_map(move |column| terminal.screen().cell(row, column)));
    cells.filter(|cell| cell.inverse()).map(|cell| cell.contents()).collect()
}

#[test]
fn an_infix_word_is_seen_to_move_and_every_step_can_be_taken_back() {
    let (mut terminal, _folder) = debug("sum.ls", "1 + 2");
    let moments =
        [("│ │ 1 + 2 ", "1"), ("│1 │ + 2 ", "+"), ("│1 │ 2 .+ ", "2"), ("│1 2 │ .+ ", "+"), ("│3 │  ", "")];
    let forwards = (0..5).map(|step| (if step == 0 { "" } else { RIGHT }, step));
    for (key, step) in forwards.chain((0..4).rev().map(|step| (LEFT, step))) {
        after(&mut terminal, key, &[moments[step].0, &format!("step {step} ")]);
        assert_eq!(marked(&terminal), moments[step].1);
    }
    terminal.press("q");
    assert_eq!(terminal.wait_for_exit(), 0);
    assert!(terminal.is_restored());
}

#[test]
fn a_bad_value_is_shown_with_its_origin() {
    let (mut terminal, _folder) = debug("a.ls", "[] >map at 1 dup @>v");
    after(&mut terminal, "c", &["finished", "│none ← a.ls:1:9: `at`", "v = none ← a.ls:1:9"]);
}

#[test]
fn the_other_languages_are_stepped_in_their_own_notation() {
    let programs = [
        ("a.sy", "Prose.\n```\n6 7 * 'x ;\n```\n", "[ 6 7 <] │ {*}", "x = 42"),
        ("a.fr", "6 7 * :x", "=> 6 7 │ * :x", "x = 42"),
        ("a.xy", "6 7 * 1 => 2", "6 7 │ * 1 => 2", "42 2 1 │"),
    ];
    for (file, text, third_moment, last_moment) in programs {
        let (mut terminal, _folder) = debug(file, text);
        after(&mut terminal, "ss", &[third_moment, "step 2 "]);
        assert_eq!(marked(&terminal), "*");
        after(&mut terminal, "c", &[last_moment, "finished"]);
        after(&mut terminal, "g2\r", &[third_moment, "step 2 "]);
    }
}

#[test]
fn stepping_over_runs_a_word_with_its_arguments_and_all_that_it_calls() {
    let (mut terminal, _folder) = debug("a.ls", SQUARES);
    after(&mut terminal, "n", &["at a.ls:3:1"]);
    after(&mut terminal, "nn", &["[1, 2, 3] │ each"]);
    after(&mut terminal, "n", &["at a.ls:5:1", "│1  ", "│4  ", "│9  "]);
    after(&mut terminal, "nn", &["finished", "d = \"done\""]);
}

#[test]
fn a_breakpoint_stops_each_round_until_it_is_cleared() {
    let (mut terminal, folder) = debug("a.ls", SQUARES);
    after(&mut terminal, &format!("{DOWN}b"), &["●2"]);
    for number in 1..=2 {
        after(&mut terminal, "c", &["breakpoint at a.ls:2:4", &format!("│{number} │ dup .* println")]);
    }
    assert!(!after(&mut terminal, "bc", &["finished"]).contains('●'));

    folder.write("main.ls", "import: \"a\"");
    let mut terminal = start(&folder, &["--break", "a.ls:4", "main.ls"]);
    after(&mut terminal, "cc", &["breakpoint at a.ls:4:3", "●4▶   square println}", "│2 │ square"]);
}

#[test]
fn a_breakpoint_does_not_stop_again_inside_the_prelude() {
    let folder = Folder::with(&[("a.xy", "1\n[1 2 3] [2 <] drop [] swap reverse dup\n4")]);
    let mut terminal = start(&folder, &["-b", "2", "a.xy"]);
    after(&mut terminal, "c", &["breakpoint at a.xy:2:15"]);
    after(&mut terminal, "c", &["finished"]);
}

#[test]
fn it_runs_to_each_error_and_back_to_before_it() {
    let (mut terminal, _folder) = debug("a.ls", "1 / 0 drop\n2 3 frob\n4");
    after(&mut terminal, "e", &["error: `/`: division by zero", "Errors: 1", "a.ls:1:3"]);
    after(&mut terminal, "e", &["error: unknown word `frob`", "Errors: 2", "2✗ 2 3 frob"]);
    after(&mut terminal, LEFT, &["2 3 │ frob 4", "Errors: 1"]);

    let (mut terminal, _folder) = debug("a.fr", "1 true + 5");
    after(&mut terminal, "c", &["ended by an error", "a.fr:1:8"]);
    after(&mut terminal, LEFT, &["=> 1 true │ + 5", "Errors: 0"]);
}

#[test]
fn going_far_back_repeats_no_effect_and_meets_the_same_world() {
    let program = r#"
        "log" append_file "once"  "note" read_file @>a  "note" write_file "new"
        now @>b  random @>c  timer_check @>d  get_line @>e  "." list_dir len @>f  "extra" write_file ""
        2000 times {1 drop}"#;
    let folder = Folder::with(&[("a.ls", program), ("note", "old")]);
    let mut terminal = Terminal::start_with(folder.path(), &["debug", "a.ls"], &[], (40, 120));
    terminal.wait_for("q quit");
    after(&mut terminal, "c", &["input:"]);
    let first =
        after(&mut terminal, "typed\r", &["finished", "a = \"old\"", "e = \"typed\"", "f = 3", "q quit"]);
    after(&mut terminal, "r", &["step 0 "]);
    terminal.press("c");
    terminal.wait_until(&first, |terminal| terminal.screen().contents() == first);
    assert_eq!((folder.read("log"), folder.read("note")), ("once".into(), "new".into()));
}

#[test]
fn input_is_asked_for_by_line_or_by_key_and_can_be_ended() {
    let (mut terminal, _folder) =
        debug("a.ls", "\"name? \" print get_line get_char_silent get_line_silent read_all");
    after(&mut terminal, "c", &["│name?  ", "input:"]);
    after(&mut terminal, "quinx\x7f\r", &["name? quin", "press a key"]);
    after(&mut terminal, "y", &["hidden input:"]);
    after(&mut terminal, &format!("pw\rx\r{CTRL_D}"), &["finished", r#""quin" `y "pw" "x\n" │"#]);
}

#[test]
fn an_endless_run_or_a_long_step_can_be_paused_and_stepped_back() {
    let (mut terminal, _folder) = debug("a.ls", "0 while: {true} {inc dup println}");
    after(&mut terminal, "c", &["running"]);
    let screen = after(&mut terminal, CTRL_C, &["paused at", "q quit"]);
    let step: u64 = screen.split("step ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
    after(&mut terminal, LEFT, &[&format!("step {} ", step - 1)]);
    after(&mut terminal, "pps", &[&format!("step {} ", step - 2)]);

    let (mut terminal, folder) = debug("a.ls", "\"mark\" write_file \"\" 1000 sleep");
    terminal.press("c");
    terminal.wait_until("the file", |_| folder.path().join("mark").exists());
    after(&mut terminal, CTRL_C, &["paused at", "1000 │ sleep"]);
    terminal.press(CTRL_C);
    assert_eq!(terminal.wait_for_exit(), 130);
    assert!(terminal.is_restored());
}

#[test]
fn it_copes_with_any_size_of_terminal() {
    let (mut terminal, _folder) =
        debug("a.ls", &format!("{}\"\\e[2J漢字\" dup println", "1 drop ".repeat(50)));
    for (rows, columns) in [(1, 1), (2, 200), (50, 3), (18, 60), (5, 12)] {
        terminal.resize(rows, columns);
        terminal.press("n\t?x");
    }
    terminal.resize(10, 40);
    after(&mut terminal, "g101\r", &["▶ …", "漢字\" dup println", "step 101", "q quit"]);
    after(&mut terminal, "c\t\t\t", &["Output", "□[2J漢字"]);
    terminal.resize(30, 100);
    after(&mut terminal, "?", &["Stack: 1", "Stack │ Queue", "Run to the next error"]);
}

#[test]
fn the_terminal_is_restored_when_the_process_is_told_to_end() {
    let (mut terminal, _folder) = debug("a.ls", "1000 sleep");
    terminal.press("c");
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill {}", terminal.process_id())])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(terminal.wait_for_exit(), 128 + 15);
    assert!(terminal.is_restored());
}

#[test]
fn the_readme_shows_the_real_screen() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut terminal = Terminal::start_with(root, &["debug", "-b", "9", "examples/primes.ls"], &[], (24, 90));
    terminal.wait_for("q quit");
    for place in ["9:9", "9:16", "9:24", "9:42", "9:35"] {
        after(&mut terminal, "c", &[&format!("breakpoint at examples/primes.ls:{place}"), "q quit"]);
    }
    let screen = after(&mut terminal, "s", &["4 │ n .+", "  at examples/primes.ls:9:37"]);
    let screen: Vec<_> = screen.lines().map(str::trim_end).collect();
    let readme = fs::read_to_string(root.join("README.md")).unwrap();
    assert!(blocks(&readme).contains(&("text", screen.clone())), "the screen is now:\n{}", screen.join("\n"));
}

#[test]
fn it_does_not_start_without_a_program_or_a_terminal() {
    let folder = Folder::with(&[("bad.ls", "1 {"), ("good.ls", "1")]);
    folder.listack(&["debug", "bad.ls"]).failure(2, "bad.ls:1:3");
    folder.listack(&["debug", "missing.ls"]).failure(2, "cannot read missing.ls");
    folder.listack(&["debug", "good.ls"]).failure(2, "needs a terminal");
    folder.listack(&["debug", "-b", "0", "good.ls"]).failure(2, "expected a line");
}
