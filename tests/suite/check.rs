//! `listack check`

use crate::programs::{examples, successful_cases, truncations};
use crate::support::{Folder, Run, listack, listack_with_input};

fn check(code: &str) -> Run {
    listack_with_input(&["check", "-"], code)
}

#[track_caller]
fn assert_finds(status: i32, cases: &[(&str, &str)]) {
    for (code, complaint) in cases {
        let run = check(code);
        assert!(run.status == status && run.stderr.contains(complaint), "{code}: {run:?}");
    }
}

#[test]
fn a_finding_has_its_place_and_nothing_runs() {
    let folder = Folder::with(&[("a.ls", "\"out\" write_file \"x\"\n\"é\" pritnln")]);
    let run = folder.listack(&["check", "a.ls"]);
    assert!(run.stderr.contains("did you mean `println`?") && run.stderr.ends_with("\n1 error\n"), "{run:?}");
    assert_eq!(run.failure(1, "a.ls:2:5"), "");
    assert!(!folder.path().join("out").exists());
    folder.listack(&["check", "missing.ls", "a.ls"]).failure(2, "no such file");
}

#[test]
fn syntax_errors_in_every_language() {
    for (name, code) in [("a.ls", "\n[1"), ("a.sy", "```\n[1\n```"), ("a.fr", "\n(1"), ("a.xy", "\n[1")] {
        Folder::with(&[(name, code)]).listack(&["check", name]).failure(1, &format!("{name}:2:1"));
    }
}

#[test]
fn unknown_names() {
    assert_finds(
        1,
        &[
            (r#"def: "twice" [Int] {* 2} 4 twcie"#, "did you mean `twice`?"),
            (r#"def: "go" [] {frobnicate} get_line when {go}"#, "unknown word `frobnicate`"),
            (r#"def: "unused" [] {1 pritnln}"#, "did you mean `println`?"),
            (r"[1] map \negat", "did you mean `negate`?"),
            (r#"0 init "total" 1 @>totl"#, "did you mean `total`?"),
            ("1 @>sum", "unknown variable `sum`"),
            (r#"go def: "go" [] {}"#, "before it is defined"),
            ("1 inc;sytsem", "did you mean `system`?"),
            (r#"def: "go" [Itn] {}"#, "did you mean `Int`?"),
        ],
    );
}

#[test]
fn arguments_that_are_certain_to_be_missing_or_wrong() {
    assert_finds(
        1,
        &[
            ("1 .+", "`+` needs 2, but the stack holds only 1"),
            ("1 2 0 |> drop <|", "too few arguments"),
            (r#"def: "add" [Int] {.+} 1 add"#, "`add` needs 2"),
            ("3 times {1 println} drop", "too few arguments"),
            ("{1 + 2} if {} {}", "the condition of `if` gives Int"),
            (r#""a" - 1"#, "no variant of `-` takes [String, Int]"),
            (r#"def: "size" [List] {len} [] size @>n n reverse"#, "no variant of `reverse` takes [Int]"),
            (r#"def: "go" [String] {-1 |> a empty? if {a sqrt} {0} <|}"#, "no variant of `sqrt`"),
            (r#"def: "go" [Int] {} def: "go" [List] {} go("a")"#, "`go` takes [Int] or [List]"),
        ],
    );
}

#[test]
fn definitions_that_a_run_would_refuse() {
    assert_finds(
        1,
        &[
            (r#"def: "op" [Int] {} def: "op" [Int, Int] {}"#, "arity 1"),
            (r#"def: "+" [List] {}"#, "arity 2"),
            (r#"def: "+" [Otherwise] {}"#, "Otherwise"),
            (r#"def: "+" [Int, Int] {}"#, "could never run"),
        ],
    );
}

#[test]
fn warnings_leave_the_status_alone() {
    assert_finds(
        0,
        &[
            ("true if {1 2} {3}", "by +2 and +1"),
            (r#"def: "go" [Int] {dup <=> {drop} {} {}}"#, "different depths"),
            ("1 2 true if {+} {.-} 3", "write `.+`"),
            ("(1 2 +) 3", "`+` moves out of its parentheses"),
            ("false iff {frobnicate}", "warning: unknown word"),
            (r#"def: "f" [] {}"#, "the variable `f` will hide this word"),
        ],
    );
}

#[test]
fn says_nothing_where_it_cannot_be_sure() {
    let programs = [
        "[1 2 3] reduce {+} 10 [1] map {dup *} 10",
        "[1 2] delist drop .+",
        "1 3 times {dup} .+ .+ .+",
        "depth > 0 iff {dup drop}",
        r#""a" Int? if {sqrt} {len}"#,
        r#"def: ("tw" + "ice") [Int] {* 2} 4 twice"#,
        r#"def: "sum" [Int, Int] {.+} 1 sum 2"#,
        r#"def: "go" [] {0 init "max" max + 1} go"#,
        r#"def: "go" [Int] {} def: "go" [Otherwise] {} "a" go"#,
        r#"def: "early" [] {late} def: "late" [] {1} early"#,
        "'a' @>x 2 times {1 @>x} x sqrt",
        "{dup eval} dup eval",
    ];
    for code in programs {
        assert_eq!(check(code).stderr, "", "{code}");
    }
}

#[test]
fn follows_imports() {
    let folder = Folder::with(&[
        ("app/lib.ls", "def: \"twice\" [Int] {* 2}\ndef: \"oops\" [] {'a' sqrt}"),
        ("app/main.ls", "import: \"lib\" 4 twice;lib 'a' twice"),
        ("lost.ls", "import: \"nowhere\" its_word"),
        ("broken.ls", "\n}"),
        ("user.ls", "import: \"broken\""),
        ("one.ls", "import: \"two\""),
        ("two.ls", "import: \"one\""),
    ]);
    let run = folder.listack(&["check", "app/main.ls", "app/lib.ls"]);
    assert!(run.stderr.contains("lib.ls:2:21") && run.stderr.ends_with("2 errors\n"), "{run:?}");
    run.failure(1, "no variant of `twice`");
    folder.listack(&["check", "lost.ls"]).failure(1, "\n1 error\n");
    folder.listack(&["check", "user.ls"]).failure(1, "broken.ls:2:1");
    folder.listack(&["check", "one.ls"]).failure(1, "cycle");
}

#[test]
fn follows_the_imports_of_stacky() {
    let folder = Folder::with(&[
        ("main.sy", "```\n\"lib\" import \"main\" import \"prose\" import \"lost\" import\n```"),
        ("lib.sy", "```\n]\n```"),
        ("prose.sy", "1 2 +"),
    ]);
    let run = folder.listack(&["check", "main.sy"]);
    assert!(run.stderr.contains("no fence") && run.stderr.ends_with("2 errors, 1 warning\n"), "{run:?}");
    run.failure(1, "lib.sy:2:1");
}

#[test]
fn postfix_is_the_order_of_the_run() {
    let cases = [
        ("1 + 2 * 3", "1 2 .+ 3 .*"),
        ("*: 3 +(1, 2) dup println", "3 1 2 .+ .* dup println"),
        ("1 2 3 4 + * swap", "1 2 3 4 .+ .* swap"),
        (
            "def: 'op' [Int, Int]\n{- 1 .*}\n\n[1 + 2] 5 op 6",
            "'op' [Int Int]\n{1 .- .*} .def\n\n[1 + 2] 5 6 .op",
        ),
        ("1 {+} eval (2 * 3)", "1 {+} eval (2 3 .*)"),
    ];
    for (code, expected) in cases {
        assert_eq!(listack_with_input(&["check", "--postfix", "-"], code).stdout.trim_end(), expected);
    }
    listack(&["check", "--postfix", "--lang", "xy", "-"]).failure(2, "--postfix is for Listack");
}

#[test]
fn depth_costs_no_native_stack() {
    let nested = "true iff {(".repeat(20_000) + &")}".repeat(20_000);
    let chain: String = (0..2000).map(|link| format!("def: 'w{link}' [] {{w{}}}\n", link + 1)).collect();
    listack_with_input(&["check", "--postfix", "-"], nested).success();
    check(&(chain + "def: 'w2000' [] {} w0")).success();
}

#[test]
fn the_examples_have_no_findings_and_no_truncation_is_a_crash() {
    for (path, text) in examples(&["ls", "sy", "fr", "xy"]) {
        listack(&["check", path.to_str().unwrap()]).success();
        let extension = path.extension().unwrap().to_str().unwrap();
        let arguments: &[&str] = if extension == "ls" { &["check", "--postfix"] } else { &["check"] };
        let run =
            Folder::with(&[]).listack_on_all(arguments, extension, &truncations(&text).collect::<Vec<_>>());
        assert!(run.status <= 1, "{path:?}: {}", run.stderr);
    }
}

#[test]
fn no_error_in_a_conformance_case_that_succeeds() {
    let handles_errors =
        |code: &str| ["clear_err", "drop_err", "get_err"].iter().any(|word| code.contains(word));
    for case in successful_cases().iter().filter(|case| !handles_errors(&case.code)) {
        let folder = Folder::with(&[("main.ls", &case.code)]);
        for (name, text) in &case.files {
            folder.write(name, text);
        }
        let run = folder.listack(&["check", "main.ls"]);
        assert_eq!(run.status, 0, "{}: {}", case.name, run.stderr);
    }
}
