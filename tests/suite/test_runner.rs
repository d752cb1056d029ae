//! `listack test`

use crate::support::Folder;

const PASSING: &str = r#"def: "test_one" [] {1 assert_eq 1}"#;

#[test]
fn it_runs_the_tests_of_every_test_file_in_order() {
    let folder = Folder::with(&[
        ("b_test.ls", r#"def: "helper" [] {test_a} def: "test_z" [] {"quiet" println} def: "test_a" [] {}"#),
        ("a/deep/A_TEST.LS", PASSING),
        (".hidden/c_test.ls", PASSING),
        ("other.ls", PASSING),
    ]);
    let expected = "ok    a/deep/A_TEST.LS  test_one\nok    b_test.ls  test_z\nok    b_test.ls  test_a\n";
    assert_eq!(folder.listack(&["test"]).success(), format!("{expected}\n3 passed, 0 failed\n"));
    assert!(folder.listack(&["test", "a", "other.ls", "a"]).success().ends_with("\n2 passed, 0 failed\n"));
    assert_eq!(
        folder.listack(&["test", "--filter", "_z"]).success(),
        "ok    b_test.ls  test_z\n\n1 passed, 0 failed\n"
    );
}

#[test]
fn each_test_has_a_fresh_stack_and_log() {
    let tests = r#"1 2 3
        def: "test_first" [] {depth assert_eq 0  4 5 drop drop drop  7}
        def: "test_second" [] {depth assert_eq 0  count_errors assert_eq 0}"#;
    let output = Folder::with(&[("a_test.ls", tests)]).listack(&["test"]).failure(1, "`drop`");
    assert_eq!(output, "FAIL  a_test.ls  test_first\nok    a_test.ls  test_second\n\n1 passed, 1 failed\n");
}

#[test]
fn a_failure_has_its_place_and_output_and_the_rest_go_on() {
    let failures = [
        (r#"[] {"why" println 1 assert_eq 2}"#, "a_test.ls:2:21", "      | why\n"),
        ("[] {fail}", "a_test.ls:2:5", ""),
        ("[Int] {}", "a_test.ls:1:7", ""),
        ("[] {while: {true} {}}", "the step limit of 1000 steps was reached", ""),
    ];
    for (definition, complaint, output) in failures {
        let folder = Folder::with(&[("a_test.ls", &format!("def: \"test_bad\"\n{definition}\n{PASSING}"))]);
        assert_eq!(
            folder.listack(&["test", "--max-steps", "1000"]).failure(1, complaint),
            format!("FAIL  a_test.ls  test_bad\n{output}ok    a_test.ls  test_one\n\n1 passed, 1 failed\n")
        );
    }
}

#[test]
fn the_tests_of_an_import_are_not_run_again() {
    let folder =
        Folder::with(&[("a_test.ls", r#"import: "b_test" def: "test_two" [] {}"#), ("b_test.ls", PASSING)]);
    assert!(folder.listack(&["test"]).success().ends_with("\n2 passed, 0 failed\n"));
}

#[test]
fn a_file_that_cannot_be_run_is_a_failure() {
    for (text, status, complaint) in
        [("{", 2, "a_test.ls:1:1"), ("nonsense", 1, "unknown word"), ("halt", 1, "ended")]
    {
        let output = Folder::with(&[("a_test.ls", text), ("b_test.ls", PASSING)]).listack(&["test"]);
        assert!(output.failure(status, complaint).ends_with("\n1 passed, 1 failed\n"));
    }
    Folder::with(&[]).listack(&["test"]).failure(2, "found no file named *_test.ls");
    Folder::with(&[]).listack(&["test", "missing"]).failure(2, "cannot read missing");
}
