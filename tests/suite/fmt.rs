//! `listack fmt`

use crate::programs::{examples, successful_cases, truncations};
use crate::support::{Folder, listack_with_input};

#[test]
fn rewrites_in_place_unless_only_asked_to_check() {
    let folder = Folder::with(&[("a.ls", "3 times {\n1+2 # sum\n}"), ("b.ls", "1 + 2\n")]);
    assert_eq!(folder.listack(&["fmt", "--check", "a.ls", "b.ls"]).failure(1, ""), "a.ls is not formatted\n");
    assert_eq!(folder.read("a.ls"), "3 times {\n1+2 # sum\n}");
    assert_eq!(folder.listack(&["fmt", "a.ls", "b.ls"]).success(), "");
    assert_eq!(folder.read("a.ls"), "3 times {\n  1 + 2 # sum\n}\n");
    folder.listack(&["fmt", "--check", "a.ls", "b.ls"]).success();
}

#[test]
fn filters_standard_input() {
    assert_eq!(listack_with_input(&["fmt", "-"], "[1,2]  len").success(), "[1, 2] len\n");
    assert_eq!(listack_with_input(&["fmt", "-"], "[1").failure(2, "<stdin>:1:1"), "");
}

#[test]
fn what_cannot_be_formatted_is_left_alone_and_the_rest_is_done() {
    let folder = Folder::with(&[("bad.ls", "1+2\r\n  }"), ("other.xy", "1   2"), ("good.ls", "1+2")]);
    folder.listack(&["fmt", "bad.ls", "good.ls"]).failure(2, "bad.ls:2:3");
    folder.listack(&["fmt", "other.xy"]).failure(2, "fmt is for Listack");
    folder.listack(&["fmt", "missing.ls"]).failure(2, "no such file");
    assert_eq!(
        ["bad.ls", "other.xy", "good.ls"].map(|name| folder.read(name)),
        ["1+2\r\n  }", "1   2", "1 + 2\n"]
    );
}

#[test]
fn keeps_the_encoding_and_the_line_ends() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let folder = Folder::with(&[]);
    let path = folder.write("a.ls", utf16("\u{feff}{\r\n'é'  len}"));
    folder.listack(&["fmt", "a.ls"]).success();
    assert_eq!(std::fs::read(path).unwrap(), utf16("\u{feff}{\r\n  'é' len}\r\n"));
    let path = folder.write("a.ls", b"'\xe9'\xa0 '\xc3\xa9'  '\xe9\x81'");
    folder.listack(&["fmt", "a.ls"]).failure(0, "not UTF-8");
    assert_eq!(std::fs::read(path).unwrap(), b"'\xe9' '\xc3\xa9' '\xe9\x81'\n");
    folder.write("a.ls", b"\xff\xfe#\0 \0a");
    folder.listack(&["fmt", "a.ls"]).failure(2, "cannot format a.ls: it is damaged UTF-16");
}

/// What the reader sees in each text: it is read as a block, and printed.
fn as_read(texts: &[&str]) -> String {
    let blocks = texts.iter().map(|text| format!("{{{}\n}} pprintln\n", text.replacen("#!", "# ", 1)));
    listack_with_input(&["-"], blocks.collect::<String>()).success()
}

#[test]
fn is_idempotent_and_never_changes_what_the_reader_sees() {
    let cases = successful_cases().into_iter().map(|case| case.code);
    let originals: Vec<_> = examples(&["ls"]).into_iter().map(|(_, text)| text).chain(cases).collect();
    let originals: Vec<_> = originals.iter().map(String::as_str).collect();
    let folder = Folder::with(&[]);
    folder.listack_on_all(&["fmt"], "ls", &originals).success();
    let formatted: Vec<_> = (0..originals.len()).map(|number| folder.read(&format!("{number}.ls"))).collect();
    let formatted: Vec<_> = formatted.iter().map(String::as_str).collect();
    folder.listack_on_all(&["fmt", "--check"], "ls", &formatted).success();
    assert_eq!(as_read(&formatted), as_read(&originals));
}

#[test]
fn no_truncation_of_an_example_is_a_crash() {
    for (path, text) in examples(&["ls"]) {
        let run = Folder::with(&[]).listack_on_all(
            &["fmt", "--check"],
            "ls",
            &truncations(&text).collect::<Vec<_>>(),
        );
        assert!(run.status <= 2, "{path:?}: {}", run.stderr);
    }
}
