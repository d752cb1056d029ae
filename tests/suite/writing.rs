//! Writing changes the content of the file that was named, and nothing else.

use std::ffi::OsStr;
use std::fs::{self, Permissions};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::support::{Folder, Run, command};

/// Each leaves `1 + 2\n` in `a.ls`, which held `1+2`.
const WRITERS: [&[&str]; 2] = [&["-e", r#""a.ls" write_file "1 + 2\n""#], &["fmt", "a.ls"]];
const NOBODY: u32 = 65534;

fn is_root(folder: &Folder) -> bool {
    folder.path().metadata().unwrap().uid() == 0
}

#[test]
fn a_path_to_a_stream_writes_to_it_in_order() {
    let paths = ["/dev/stdout", "/dev/fd/1", "/dev/../dev/stdout", "link", "log"];
    for (path, word) in paths.into_iter().flat_map(|path| [(path, "write_file"), (path, "append_file")]) {
        for (redirection, expected) in [(">> log", "old\na\nb\nc\n"), ("> log", "a\nb\nc\n")] {
            let folder = Folder::with(&[("log", "old\n")]);
            symlink("/dev/stdout", folder.path().join("link")).unwrap();
            let code = format!(r#""a" println "{path}" {word} "b\n" "c" println"#);
            folder.shell(&format!("listack -e '{code}' {redirection}")).success();
            assert_eq!(folder.read("log"), expected, "{code} {redirection}");
        }
    }
    let folder = Folder::with(&[("log", "old\n")]);
    folder.shell(r#"listack -e '"a" eprintln "/dev/stderr" write_file "b\n"' 2>> log"#).success();
    folder.shell(r#"listack -e '"/dev/fd/3" write_file "c\n"' 3>> log"#).success();
    assert_eq!(folder.read("log"), "old\na\nb\nc\n");
}

#[test]
fn a_path_to_standard_input_reads_the_rest_of_it() {
    let folder = Folder::with(&[("in", "a\nb\n")]);
    let listack = r#"listack -e 'get_line "/dev/stdin" read_lines'"#;
    for line in [format!("cat in | {listack}"), format!("{listack} < in")] {
        assert_eq!(folder.shell(&line).success(), "\"a\" [\"b\"]\n");
    }
}

#[test]
fn links_of_both_kinds_stay() {
    for (writer, old) in [(WRITERS[0], "1+2"), (WRITERS[1], "1+2"), (WRITERS[1], "1    +    2")] {
        let folder = Folder::with(&[("real", old)]);
        symlink("real", folder.path().join("a.ls")).unwrap();
        fs::hard_link(folder.path().join("real"), folder.path().join("hard")).unwrap();
        folder.listack(writer).success();
        assert_eq!([folder.read("real"), folder.read("hard")], ["1 + 2\n"; 2]);
        assert!(folder.path().join("a.ls").is_symlink());
    }
}

#[test]
fn the_owner_the_mode_and_the_extended_attributes_stay() {
    for writer in WRITERS {
        let folder = Folder::with(&[]);
        let path = folder.write("a.ls", "1+2");
        if is_root(&folder) {
            chown(&path, Some(NOBODY), Some(NOBODY)).unwrap();
        }
        fs::set_permissions(&path, Permissions::from_mode(0o4750)).unwrap();
        // Not every file system has them.
        let _ = xattr::set(&path, "user.colour", b"red");
        let facts = || {
            let found = path.metadata().unwrap();
            (found.uid(), found.gid(), found.mode(), xattr::get(&path, "user.colour").ok())
        };
        let before = facts();
        folder.listack(writer).success();
        assert_eq!((facts(), folder.read("a.ls").as_str()), (before, "1 + 2\n"));
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}

#[test]
fn a_file_of_another_or_in_a_closed_folder_is_written_in_place() {
    for (writer, mode) in WRITERS.into_iter().zip([0o555, 0o777]) {
        let (folder, tools) = (Folder::with(&[]), Folder::with(&[]));
        let path = folder.write("a.ls", "1+2");
        let mut listack = command(writer);
        if is_root(&folder) {
            // Another user may not reach the binary where it was built.
            let copy = tools.path().join("listack");
            assert!(Command::new("cp").arg(listack.get_program()).arg(&copy).status().unwrap().success());
            listack = Command::new(copy);
            listack.args(writer).uid(NOBODY).gid(NOBODY);
        }
        for (path, mode) in [(&*path, 0o666), (folder.path(), mode), (tools.path(), 0o755)] {
            fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
        }
        let owner = path.metadata().unwrap().uid();
        let run = Run::of(listack.current_dir(folder.path()), "");
        fs::set_permissions(folder.path(), Permissions::from_mode(0o700)).unwrap();
        run.success();
        assert_eq!((path.metadata().unwrap().uid(), folder.read("a.ls").as_str()), (owner, "1 + 2\n"));
    }
}

#[test]
fn a_write_that_fails_half_way_leaves_the_old_file() {
    for (preparation, files) in [("true", 1), ("ln notes hard", 2)] {
        let folder = Folder::with(&[("notes", "old")]);
        let write = r#"listack -e '"notes" write_file ("x" * 100_000)'"#;
        folder.shell(&format!("{preparation}; ulimit -f 1; {write}")).failure(1, "cannot write notes");
        assert_eq!(
            (folder.read("notes").as_str(), folder.path().read_dir().unwrap().count()),
            ("old", files)
        );
    }
}

#[test]
fn an_addition_is_in_the_encoding_of_the_file() {
    let cases: [(&[u8], &[u8]); 7] = [
        (b"a\n", b"\xc3\xa9"),
        (b"\xef\xbb\xbfa\n", b"\xc3\xa9"),
        (b"\xff\xfea\0", b"\xe9\0"),
        (b"\xfe\xff\0a", b"\0\xe9"),
        (b"caf\xe9\n", b"\xe9"),
        (b"caf\xe9", b"\xe9"),
        (b"\xc3\n\xc3\xa9\n", b"\xc3\xa9"),
    ];
    let folder = Folder::with(&[]);
    for (old, added) in cases {
        let path = folder.write("log", old);
        folder.listack(&["-e", r#""log" append_file "é""#]).success();
        assert_eq!(fs::read(path).unwrap(), [old, added].concat());
    }
    let path = folder.write("log", b"caf\xe9\n");
    folder.listack(&["-e", r#""log" append_file "é世""#]).failure(1, "Windows-1252, which has no '世'");
    assert_eq!(fs::read(path).unwrap(), b"caf\xe9\n");
}

// The file systems of macOS refuse such names.
#[cfg(target_os = "linux")]
#[test]
fn a_name_that_is_not_unicode_means_the_same_file() {
    let (folder, name) = (Folder::with(&[]), OsStr::from_bytes(b"caf\xe9.ls"));
    let run = |language, code| {
        let mut listack = command(&["--lang", language, "-e", code]);
        Run::of(listack.arg(name).env("NAME", name).current_dir(folder.path()), "").success()
    };
    run("listack", r#"args first write_file "4"  "NAME" get_env append_file "2""#);
    assert_eq!(fs::read(folder.path().join(name)).unwrap(), b"42");
    assert_eq!(run("listack", r#""." list_dir map {read_file}"#), "[\"42\"]\n");
    assert_eq!(run("listack", "args first file_exists?  args first import"), "true 42\n");
    assert_eq!(run("stacky", "argv head readFile"), "[ \"42\" <]\n");
}
