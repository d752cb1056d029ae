//! Files as people save them: sources, imports and data.

use crate::support::{Folder, listack_with_input};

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
fn standard_input_may_have_a_byte_order_mark() {
    for bytes in savings("é\n").into_iter().filter(|bytes| !bytes.ends_with(b"\r")) {
        assert_eq!(listack_with_input(&["-e", "get_line get_line"], bytes).success(), "\"é\" none\n");
    }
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

#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_leaves_the_old_file() {
    let folder = Folder::with(&[("notes", "old")]);
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", r#"trap "" XFSZ; ulimit -f 1; "$0" -e "$1" 2>&1"#, env!("CARGO_BIN_EXE_listack")]);
    let output =
        shell.arg(r#""notes" write_file ("x" * 100_000)"#).current_dir(folder.path()).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("cannot write notes"), "{output:?}");
    assert_eq!((folder.read("notes").as_str(), folder.path().read_dir().unwrap().count()), ("old", 1));
}
