//! The REPL, and the words that read keys, on a terminal.

use vt100::Color;

use crate::pty::{CTRL_C, CTRL_D, Terminal, UP};
use crate::support::Folder;

/// Waits for the screen to end in `text`, then a prompt.
#[track_caller]
fn expect_prompt_after(terminal: &mut Terminal, text: &str) {
    let ending = format!("{text}\n>");
    terminal.wait_until(&ending, |terminal| terminal.screen().contents().trim_end().ends_with(&ending));
}

fn start_repl(folder: &Folder, language: &str, env: &[(&str, &str)]) -> Terminal {
    let mut terminal = Terminal::start_with(folder.path(), &["--lang", language], env, (30, 100));
    expect_prompt_after(&mut terminal, "Ctrl-D to leave.");
    terminal
}

#[track_caller]
fn enter(terminal: &mut Terminal, keys: &str, stack: &str) {
    terminal.press(&format!("{keys}\r"));
    expect_prompt_after(terminal, &format!("\n{stack}"));
}

#[test]
fn every_language_edits_continues_and_leaves() {
    let sessions = [
        ("listack", "[1\r2]", "[1, 2]"),
        ("listack", "def: \"twice\" [Int]\r  {* 2}  21 twice", "42"),
        ("stacky", "[1\r2]", "[ [1 2] <]"),
        ("foray", "(1\r2)", "=> (1 2)"),
        ("xy", "[1\r2]", "[1 2]"),
    ];
    for (language, keys, stack) in sessions {
        let folder = Folder::with(&[]);
        let mut terminal = start_repl(&folder, language, &[]);
        enter(&mut terminal, &format!("x\x7f{keys}"), stack);
        terminal.press(CTRL_D);
        assert_eq!(terminal.wait_for_exit(), 0);
        assert!(terminal.is_restored());
    }
}

#[test]
fn history_is_kept_between_runs() {
    let folder = Folder::with(&[]);
    enter(&mut start_repl(&folder, "listack", &[]), "6 * 7", "42");
    enter(&mut start_repl(&folder, "listack", &[]), UP, "42");
}

#[test]
fn tab_completes_built_in_and_defined_words() {
    let folder = Folder::with(&[]);
    let mut terminal = start_repl(&folder, "listack", &[]);
    enter(&mut terminal, r#"def: "quadruple" [Int] {4 .*} 5 init "width""#, "(empty)");
    enter(&mut terminal, "[2 3] .but_las\t first wid\t.quadr\t", "2 20");
    enter(&mut terminal, ":un\t", "(empty)");
}

#[test]
fn lines_typed_ahead_are_not_lost() {
    let folder = Folder::with(&[]);
    enter(&mut start_repl(&folder, "listack", &[]), "1\r2\r3", "1 2 3");
}

#[test]
fn ctrl_c_stops_a_run_or_drops_a_line_and_the_repl_goes_on() {
    let folder = Folder::with(&[]);
    let mut terminal = start_repl(&folder, "listack", &[]);
    enter(&mut terminal, "7", "7");
    terminal.press("8 1000 * 3 println while: {true} {}\r");
    terminal.wait_for("3000");
    terminal.press(CTRL_C);
    terminal.wait_for("interrupted");
    expect_prompt_after(&mut terminal, "\n7");
    terminal.press(&format!("dropped{CTRL_C}"));
    expect_prompt_after(&mut terminal, "dropped");
    enter(&mut terminal, "inc", "8");
}

#[test]
fn a_long_stack_is_abridged() {
    let folder = Folder::with(&[]);
    let mut terminal = start_repl(&folder, "listack", &[]);
    enter(&mut terminal, "1 range 100_000 7", "(1 more) 7");
}

#[test]
fn half_typed_code_is_coloured_unless_no_color_is_set() {
    let coloured = [Color::Default, Color::Idx(5), Color::Idx(6), Color::Idx(2)];
    for (language, opener) in [("listack", '{'), ("stacky", '['), ("foray", '('), ("xy", '[')] {
        for (env, expected) in [(&[][..], coloured), (&[("NO_COLOR", "1")], [Color::Default; 4])] {
            let folder = Folder::with(&[]);
            let mut terminal = start_repl(&folder, language, env);
            terminal.press(&format!("{opener}1 swap \"open"));
            terminal.wait_for("\"open");
            let colours = [2, 3, 5, 11].map(|column| terminal.screen().cell(1, column).unwrap().fgcolor());
            assert_eq!(colours, expected, "{language}");
        }
    }
}

#[test]
fn keys_are_read_at_once_and_the_silent_forms_show_nothing() {
    let folder = Folder::with(&[]);
    let code =
        r#""1:" print get_char " 2:" print get_char_silent " 3:" print get_line_silent "4:" print get_line"#;
    let mut terminal = Terminal::start_with(folder.path(), &["-e", code], &[("NO_COLOR", "1")], (30, 100));
    for (prompt, keys) in [("1:", "é"), ("2:", "b"), ("3:", "secret\r"), ("4:", "open\r")] {
        terminal.wait_for(prompt);
        terminal.press(keys);
    }
    assert_eq!(terminal.wait_for_exit(), 0);
    assert!(
        terminal.screen().contents().starts_with("1:é 2: 3:\n4:open\n"),
        "{}",
        terminal.screen().contents()
    );
    assert!(terminal.screen().contents().trim_end().ends_with("`é `b \"secret\" \"open\""));
    assert!(terminal.is_restored());
}

#[test]
fn the_terminal_is_restored_when_a_silent_read_is_cut_short() {
    const CTRL_BACKSLASH: &str = "\x1c";
    let folder = Folder::with(&[]);
    for (timeout, keys, status) in
        [("600", CTRL_C, Some(130)), ("0.5", "", Some(3)), ("600", CTRL_BACKSLASH, None)]
    {
        let arguments = ["--timeout", timeout, "-e", r#""key?" print get_char_silent"#];
        let mut terminal = Terminal::start(folder.path(), &arguments);
        terminal.wait_for("key?");
        terminal.press(keys);
        let ended = terminal.wait_for_exit();
        assert!(status.is_none_or(|status| status == ended) && terminal.is_restored(), "{keys:?}: {ended}");
    }
}
