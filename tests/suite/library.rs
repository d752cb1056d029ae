//! The library's words under the limits and the sandbox, and what they promise not to copy.

use crate::support::{ENGINES, Folder, listack};

#[test]
fn the_sandbox_keeps_bytes_and_folders_as_they_are() {
    let folder = Folder::with(&[("a.ls", "1")]);
    let code = r#""a.ls" read_bytes "a.ls" file_size "." dir? "a.ls" write_bytes [50] copy_file("a.ls", "b")
        rename_file("a.ls", "b") "a.ls" delete_file "d" make_dir require: "a" count_errors"#;
    let stack = folder.listack(&["--sandbox", "-e", code]).failure(1, "the sandbox forbids it");
    assert_eq!(stack, "none none none 9\n");
    assert_eq!(folder.listack(&["-e", r#""." list_dir "a.ls" read_file"#]).success(), "[\"a.ls\"] \"1\"\n");
}

#[cfg(unix)]
#[test]
fn links_are_deleted_and_never_replaced_and_a_copy_keeps_its_mode() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(&[("d/file", "kept")]);
    let path = |name| folder.path().join(name);
    fs::set_permissions(path("d/file"), Permissions::from_mode(0o751)).unwrap();
    symlink("nowhere", path("broken")).unwrap();
    symlink("d", path("link")).unwrap();
    for word in ["copy_file", "rename_file"] {
        folder.listack(&["-e", &format!(r#"{word}("d/file", "broken")"#)]).failure(1, "exists already");
    }
    folder.listack(&["-e", r#"copy_file("/dev/zero", "zeros")"#]).failure(1, "no ordinary file");
    let code = r#""link" delete_file "broken" delete_file copy_file("d/file", "copy") "." list_dir"#;
    assert_eq!(folder.listack(&["-e", code]).success(), "[\"copy\", \"d\"]\n");
    assert_eq!(fs::metadata(path("copy")).unwrap().permissions().mode() & 0o777, 0o751);
}

#[test]
fn a_result_far_larger_than_its_arguments_meets_the_memory_limit() {
    for code in [
        r#""x" * 100_000 @>s collect: {1_000 times {s}} join """#,
        r#""x" * 100_000 @>s "{s}" * 1_000 fill"#,
        r#""x" * 100_000 @>s collect: {1_000 times {s}} chunks 10 >csv"#,
        r#""{a}" * 500_000 fill"#,
        r#"1 @>a "{a:99999999999}" fill"#,
        r#""," * 2_000_000 split ",""#,
        r#""," * 2_000_000 + "x" csv_rows"#,
        r#"1 range 1_000 join "," + ("\n1" * 10_000) from_csv"#,
        "[] 10_000 times {1 enlist} >json_pretty",
        "1 range_by 1_000_000_000 2",
        "3 >big ^ 1_000_000_000",
    ] {
        listack(&["--max-memory", "8M", "-e", code]).failure(3, "memory limit");
    }
    #[cfg(unix)]
    listack(&["--max-memory", "8M", "-e", r#""/dev/zero" read_bytes"#]).failure(3, "memory limit");
}

#[test]
fn the_timeout_stops_a_word_that_takes_long_in_little_memory() {
    let shared = "[] 80 times {dup 2 enlist}";
    for code in [
        format!("{shared} dup .compare"),
        format!("{shared} dup 2 enlist largest"),
        format!("{shared} dup 1 enlist swap .heap_push"),
        format!("{shared} >block capture"),
        "7 >big ^ 30_000 @>n pow_mod(3, n, n + 2)".into(),
        "3 >big ^ 200_000_000".into(),
    ] {
        listack(&["--timeout", "0.2", "-e", &code]).failure(3, "time limit");
    }
}

/// The limit leaves no room for a copy of the List.
#[test]
fn update_and_the_heap_change_a_list_in_place() {
    for (code, stack) in [
        ("0 range 300_000 @>l  100 times* {@>i l update i {+ 1} @>l}  l nth 100", "101"),
        ("[] append (0 range 300_000)  100 times {update 0 {update 5 {+ 1}}}  first nth 5", "105"),
        ("0 range 300_000 @>h  100 times {h heap_pop @>n @>h  h heap_push (n + 7) @>h}  h len", "300001"),
    ] {
        for engine in ENGINES {
            let run = listack(&["--engine", engine, "--max-memory", "8M", "-e", code]);
            assert_eq!(run.success(), format!("{stack}\n"), "{code} on {engine}");
        }
    }
}

/// Compiled code counts a step for each round and call, and the step tier one for each item.
#[test]
fn words_that_take_code_stay_in_compiled_code() {
    const ROUNDS: usize = 20_000;
    let start = r#"[] >map @>m [0 0] @>l 3 @>n {+ n} capture @>f 7 @>G
        def: "named" [] {0 |> 1 init "own" "{own}" fill <|}"#;
    for (round, calls) in [
        ("collect: {n, n + 1} unpack .+ drop", 0),
        ("n > 1 and {n < 2 or {n = 3}} drop", 0),
        ("m at 5 or_else 0 mod 2 drop", 0),
        ("m update n {or_else 0 + 1} @>m  l update 1 {inc} @>l", 0),
        ("range_by(1, n, 2) drop", 0),
        (r#""{n:>3} {G}" fill named drop drop"#, 0),
        ("1 @!f drop", 1),
        ("l heap_push n heap_pop drop @>l", 0),
    ] {
        let code = format!("{start} {ROUNDS} times {{{round}}} n");
        let steps = ((1 + calls) * ROUNDS + ROUNDS / 2).to_string();
        for engine in ENGINES.iter().filter(|&&engine| engine != "step") {
            let run = listack(&["--engine", engine, "--max-steps", &steps, "-e", &code]);
            assert_eq!((run.status, run.stdout.as_str()), (0, "3\n"), "{round} on {engine}: {run:?}");
        }
    }
}
