//! Which file an import finds, and which namespace it fills.

use crate::support::{Folder, TIERS};

#[test]
fn two_files_with_one_name_keep_their_own_words() {
    let folder = Folder::with(&[
        ("one/util.ls", r#"def: "name" [] {"one"}  def: "greet" [] {name}  def: "size" [] {1}"#),
        ("two/util.ls", r#"def: "name" [] {"two"}  def: "size" [Int] {* 2}"#),
        ("one/lib_one.ls", r#"import: "util"  def: "from_one" [] {name;util}"#),
        ("two/lib_two.ls", r#"import: "util"  def: "from_two" [] {name;util}"#),
    ]);
    let cases = [
        ("from_one from_two greet", r#""one" "two" "one""#),
        ("name;util greet;util 4 size;util", r#""two" "one" 8"#),
        (r#"import: "one/util" name;util size;util name"#, r#""one" 1 "two""#),
        (r#"_set_namespace: "util" def: "name" [] {"new"} from_one from_two"#, r#""one" "new""#),
    ];
    folder
        .write("main.ls", r#"import: "one/lib_one" import: "two/lib_two" from_one println from_two println"#);
    folder.listack(&["check", "main.ls"]).success();
    for (code, stack) in cases {
        let code = format!(r#"import: "one/lib_one" import: "two/lib_two" {code}"#);
        for tier in TIERS {
            assert_eq!(folder.listack(&[tier, &["-e", &code]].concat()).success(), format!("{stack}\n"));
        }
    }
}

#[test]
fn one_file_has_one_namespace_by_any_path() {
    let folder = Folder::with(&[("lib/util.ls", r#"def: "name" [] {1}"#)]);
    let code = r#"_set_namespace: "util" def: "name" [] {0} _reset_namespace
        import: "lib/util" import: "lib/../lib/util" "name" word_def"#;
    assert_eq!(folder.listack(&["-e", code]).success(), "[{\"name;util\" [] {1}}]\n");
}

#[cfg(unix)]
#[test]
fn a_script_behind_a_link_finds_its_imports_beside_the_real_file_last() {
    let scripts =
        [("ls", r#"import: "lib""#, "1\n", "2\n"), ("sy", r#"```"lib" import"#, "[ 1 <]\n", "[ 2 <]\n")];
    for (extension, code, beside_file, beside_link) in scripts {
        let fence = if extension == "sy" { "```" } else { "" };
        let (folder, link) = (Folder::with(&[("bin/other", "")]), format!("bin/tool.{extension}"));
        let real = folder.write(&format!("src/main.{extension}"), code);
        std::os::unix::fs::symlink(real, folder.path().join(&link)).unwrap();
        folder.write(&format!("src/lib.{extension}"), format!("{fence}1"));
        assert_eq!(folder.listack(&["--stack", &link]).success(), beside_file);
        folder.listack(&["check", &link]).success();
        folder.write(&format!("bin/lib.{extension}"), format!("{fence}2"));
        assert_eq!(folder.listack(&["--stack", &link]).success(), beside_link);
    }
}

#[test]
fn require_runs_only_a_file_that_has_not_run() {
    let folder = Folder::with(&[("lib/a.ls", r#"print: "a""#), ("b.ls", "{"), ("c.ls", r#"require: "c""#)]);
    let run = |code| folder.listack(&["-e", code]);
    assert_eq!(run(r#"require: "lib/a" require: "lib/../lib/a.ls" import: "lib/a""#).success(), "aa");
    assert_eq!(run(r#"import: "lib/a" require: "lib/a""#).success(), "a");
    assert_eq!(run(r#"require: "b" "b.ls" write_file "1" require: "b""#).failure(1, "b.ls:1:1"), "1\n");
    run(r#"require: "c""#).failure(1, "cycle");
}
