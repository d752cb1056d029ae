//! Files as people save them: sources, imports and data.

use crate::support::{Folder, Run, command, listack_with_input};

/// A text in each of the ways that need no guess.
fn savings(text: &str) -> [Vec<u8>; 7] {
    let crlf = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{crlf}");
    [
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        crlf.into(),
    ]
}

/// A file's name, a program, its stack, and the program with a fault in column 3 of line 3.
const PROGRAMS: [(&str, &str, &str, &str); 4] = [
    ("é 1.LS", "# sum\n\"é\"\n1\u{a0}+\u{a0}2\n", "\"é\" 3\n", "# é\n\n1 oops\n"),
    ("é 1.SY", "```\n\"é\"\n1\u{a0}2\u{a0}+\n```\n", "[ \"é\" 3 <]\n", "é\n```\n1 +\n```\n"),
    ("é 1.FR", "\n\"é\"\n1\u{a0}2\u{a0}+\n", "=> \"é\" 3\n", "\n\n1 +\n"),
    ("é 1.XY", "\n\"é\"\n1\u{a0}2\u{a0}+\n", "\"é\" 3\n", "\n\n1 +\n"),
];

#[test]
fn a_source_runs_alike_and_keeps_its_line_numbers() {
    let folder = Folder::with(&[]);
    for (name, program, stack, faulty) in PROGRAMS {
        for (bytes, faulty) in savings(program).into_iter().zip(savings(faulty)) {
            folder.write(name, bytes);
            assert_eq!(folder.listack(&["--stack", name]).success(), stack);
            folder.write(name, faulty);
            folder.listack(&[name]).failure(1, &format!("{name}:3:3"));
        }
    }
}

#[test]
fn imports_and_data_are_read_alike() {
    let folder = Folder::with(&[]);
    for (listack, stacky) in savings("\"é\"\n2\n").into_iter().zip(savings("```\n\"é\"\n2\n```\n")) {
        folder.write("my lib.ls", listack);
        folder.write("my lib.sy", stacky);
        let run = |language, code| folder.listack(&["--lang", language, "-e", code]).success();
        assert_eq!(run("listack", r#""my lib" import"#), "\"é\" 2\n");
        assert_eq!(run("stacky", r#""my lib" import"#), "[ \"é\" 2 <]\n");
        assert_eq!(run("listack", r#""my lib.ls" read_lines each {println}"#), "\"é\"\n2\n");
        assert_eq!(run("listack", r#""my lib.ls" read_file trim println"#), "\"é\"\n2\n");
    }
}

#[test]
fn standard_input_is_read_as_a_file_is() {
    let sound = savings("é\nb\n").map(|bytes| (bytes, "é\nb", ""));
    let flawed: [(&[u8], _, _); 4] = [
        (b"a\r\ncaf\xe9 \x80", "a\ncafé €", "is not UTF-8 at line 2"),
        (b"\xc3\xa9\n\xc3", "é\nÃ", "is not UTF-8 at line 2"),
        (b"\xe9\n\xc3\xa9", "é\né", "is not UTF-8 at line 1"),
        (b"\xff\xfe\xe9\0\n\0b", "é\n\u{fffd}", "is damaged UTF-16 at line 2"),
    ];
    let readers = [
        ("listack", r#""data" read_file print"#),
        ("listack", r#""data" read_lines each {println}"#),
        ("listack", "read_all print"),
        ("listack", "each_line: {println}"),
        ("listack", "while: {get_char dup good? nip} {print} drop"),
        ("stacky", r#""data" readFile put"#),
        ("stacky", r#""STDIN" readFile put"#),
    ];
    let folder = Folder::with(&[]);
    let flawed = flawed.map(|(bytes, text, warning)| (bytes.to_vec(), text, warning));
    for (bytes, text, warning) in sound.into_iter().chain(flawed) {
        folder.write("data", &bytes);
        for (language, code) in readers {
            let run = Run::of(command(&["--lang", language, "-e", code]).current_dir(folder.path()), &bytes);
            assert_eq!(run.stderr.lines().count(), usize::from(!warning.is_empty()), "{code}: {run:?}");
            assert_eq!(run.failure(0, warning).trim_end(), text, "{code} on {bytes:?}");
        }
    }
}

#[test]
fn standard_input_may_hold_nuls_but_unmarked_utf16_is_warned_of() {
    assert_eq!(listack_with_input(&["-e", "read_all len"], "one\0two\0").success(), "8\n");
    listack_with_input(&["-e", "read_all"], "o\0n\0e\0").failure(0, "UTF-16 with no byte-order mark");
}

#[test]
fn other_text_is_read_as_windows_1252_with_a_warning() {
    let folder = Folder::with(&[]);
    folder.write("old.ls", b"\"caf\xe9 \x80\" println");
    for arguments in
        [&["old.ls"][..], &["-e", r#""old" import"#], &["-e", r#""old.ls" read_file parse eval"#]]
    {
        assert_eq!(folder.listack(arguments).failure(0, "old.ls is not UTF-8"), "café €\n");
    }
}

#[test]
fn what_is_no_text_file_is_refused_in_one_line() {
    let folder = Folder::with(&[("binary.ls", "\x7fELF\0\0"), ("folder.ls/a", "")]);
    let causes = [
        ("binary.ls", "it is a binary file, not text"),
        ("folder.ls", "it is a folder, not a file"),
        ("missing.ls", "no such file or folder"),
    ];
    for (name, cause) in causes {
        let (run, line) = (folder.listack(&[name]), format!("error: cannot read {name}: {cause}\n"));
        assert_eq!((run.status, &run.stderr), (2, &line));
        folder.listack(&["-e", &format!("{name:?} read_file")]).failure(1, &format!("{name}: {cause}"));
    }
}
