//! The REPL on a pipe.

use crate::support::{Run, listack_with_input};

fn repl(language: &str, lines: &str) -> Run {
    listack_with_input(&["--lang", language], lines)
}

#[test]
fn each_line_is_followed_by_the_stack_in_the_languages_notation() {
    assert_eq!(repl("listack", "1 \"a\"\n5 print\nclear\n").success(), "1 \"a\"\n5\n1 \"a\"\n\n");
    assert_eq!(repl("stacky", "[dup *]'sq;\n25 sq").success(), "[  <]\n[ 625 <]\n");
    assert_eq!(repl("foray", "(2 *) :double\r\n3 double;\r\n").success(), "=>\n=> 6\n");
    assert_eq!(repl("xy", "; sq dup * ;\n[1 2] sq\n").success(), "\n[1 4]\n");
}

#[test]
fn an_open_bracket_or_string_takes_more_lines() {
    assert_eq!(repl("listack", "[1\n2\n\"a\nb\"]\n").success(), "[1, 2, \"a\\nb\"]\n");
    assert_eq!(repl("stacky", "[1\n2]\n").success(), "[ [1 2] <]\n");
    assert_eq!(repl("foray", "(1\n2)\n").success(), "=> (1 2)\n");
    assert_eq!(repl("xy", "[1\n2]\n").success(), "[1 2]\n");
    assert_eq!(repl("listack", "1\n[2\n").failure(1, "<repl>:1:1"), "1\n1\n");
}

#[test]
fn so_does_an_unfinished_definition() {
    let layouts = [
        "def: \"twice\" [Int]\n  {* 2}",
        "def:\n\"twice\"\n\n[Int] do # so\n{\n* 2}",
        "\"twice\" def [Int]\n{* 2}",
    ];
    for layout in layouts {
        assert_eq!(repl("listack", &format!("{layout}\n21 twice\n")).success(), "\n42\n");
    }
    assert_eq!(repl("listack", "\"one\" [] {1} def\n\\def\none\n").success(), "\ndef\ndef 1\n");
    assert_eq!(repl("xy", "; twice\n  2 * ;\n21 twice { a\na a }\n\\;\n").success(), "\n42 42\n42 42 ;\n");
    repl("listack", "def: \"twice\" [Int]\n").failure(1, "`def`");
}

#[test]
fn the_status_tells_of_a_failed_entry_or_an_error_left_in_the_log() {
    for (lines, status) in
        [("oops\n1\n", 1), ("oops\n:quit\n", 1), ("fail\n1\n", 1), ("oops\nclear_errors\n", 0)]
    {
        assert_eq!(repl("listack", lines).status, status, "{lines}");
    }
}

#[test]
fn an_error_leaves_the_stack_as_it_was() {
    assert_eq!(
        repl("stacky", "1\n2 + +\n]\n3\n").failure(1, "underflow"),
        "[ 1 <]\n[ 1 <]\n[ 1 <]\n[ 1 3 <]\n"
    );
    assert_eq!(repl("foray", "1\n2 + +\n3\n").failure(1, ":1:5"), "=> 1\n=> 1\n=> 1 3\n");
    assert_eq!(repl("xy", "1\n2 + +\n3\n").failure(1, ":1:5"), "1\n1\n1 3\n");
}

#[test]
fn a_logged_error_is_shown_once_and_stays_in_the_log() {
    let run = repl("listack", "1 \"boom\" set_err\n2\nget_err\n");
    assert_eq!(
        (run.stdout.as_str(), run.stderr.matches("error: boom").count()),
        ("1\n1 2\n1 2 \"boom\"\n", 1)
    );
}

#[test]
fn a_limit_ends_the_entry_and_gives_its_memory_back() {
    let lines = "1\nwhile: {true} {1 2 3}\ndef: \"deep\" [] {deep 1} deep\n\"x\" * 600_000 len\n";
    let run = listack_with_input(&["--max-memory", "1M"], lines);
    assert_eq!(run.failure(1, "memory limit"), "1\n1\n1\n1 600000\n");
    let run = listack_with_input(&["--max-steps", "100"], "while: {true} {}\n1 + 1\n");
    assert_eq!(run.failure(1, "step limit"), "\n2\n");
}

#[test]
fn undo_goes_back_through_the_entries_that_changed_the_stack() {
    let run = repl("listack", "[1]\nappend 2\n\n:clear\n:undo\n:undo\n:undo\n:undo\n");
    assert_eq!(run.failure(1, "nothing to undo"), "[1]\n[1, 2]\n[1, 2]\n\n[1, 2]\n[1]\n\n\n");
}

#[test]
fn halt_ends_an_entry_and_quit_ends_the_repl() {
    assert_eq!(repl("listack", "1 halt 2\n3\nquit\n4\n").success(), "1\n1 3\n");
    assert_eq!(repl("listack", "1\n:quit\n2\n").success(), "1\n");
    assert_eq!(repl("stacky", "isInteractive\n7 exit\n").failure(7, ""), "[ 1 <]\n");
}

#[test]
fn a_program_reads_the_lines_that_follow_it() {
    assert_eq!(repl("listack", "get_line\nsome data\nlen\n").success(), "\"some data\"\n9\n");
}

#[test]
fn help_explains_the_repl() {
    assert!(repl("xy", ":help\n").success().contains(":undo"));
}

#[test]
fn help_shows_the_users_own_words_and_variables() {
    let cases = [
        (
            "listack",
            r#"def: "sq" [Int] {dup .*} def: "sq" [List] {}"#,
            "sq [\"Int\"] {dup .*}\nsq [\"List\"] {}\n",
        ),
        ("listack", r#"7 init "sq""#, "sq = 7\n"),
        ("stacky", "7 'sq;", "sq = 7\n"),
        ("foray", "(2 *) :sq", "sq = (2 *)\n"),
        ("xy", "; sq dup * ;", "sq [dup *]\n"),
    ];
    for (language, code, expected) in cases {
        let output = repl(language, &format!("{code}\n:help sq\n")).success();
        assert_eq!(output.split_once('\n').unwrap().1, expected);
    }
    repl("listack", "\\sq\n:help sq\n").failure(0, "no built-in word `sq`");
}

#[test]
fn a_space_makes_a_command_into_code() {
    assert_eq!(repl("foray", "7\n :undo\nundo undo\n").success(), "=> 7\n=>\n=> 7 7\n");
}
