//! FORAY: its reader, its scopes, its errors and its examples.

use crate::support::{assert_failures, assert_stacks, listack, listack_with_input};

#[test]
fn tokens_end_at_delimiters_and_numbers_at_their_digits() {
    assert_stacks(
        "foray",
        &[
            ("", "=>"),
            ("(1:a\"s\"'c'a;2*3-4 -x 1.5.5)", "=> (1 :a \"s\" 'c' a; 2 *3-4 -x 1.5 .5)"),
            ("(; ; (;))", "=> (;; (;))"),
            (r#""'\"\r" '"' '\'' 'é'"#, r#"=> "'\"\r" '"' '\'' 'é'"#),
            ("#!ignored (\n-9223372036854775808\u{a0}-0.5", "=> -9223372036854775808 -0.5"),
        ],
    );
}

#[test]
fn a_syntax_error_names_its_place_and_nothing_runs() {
    assert_failures(
        "foray",
        2,
        &[
            ("1 (2 (3)", "1:3", "never closed"),
            ("1\n 2)", "2:3", "no list is open"),
            ("1 \"é\\q\"", "1:5", "unknown escape `\\q`"),
            ("'ab'", "1:1", "one character"),
            ("1 \"a\\", "1:3", "never closed"),
            ("1 :", "1:3", "expected a name"),
            ("1 :true", "1:3", "expected a name"),
            ("(:map)", "1:2", "`map` is built in"),
            ("9223372036854775808", "1:1", "64 bits"),
        ],
    );
}

#[test]
fn a_run_time_error_names_its_place() {
    assert_failures(
        "foray",
        1,
        &[
            ("1 :count cuont", "1:10", "did you mean `count`?"),
            ("(1 :a); a", "1:9", "unknown symbol `a`"),
            ("(:x);", "1:2", "`:x` needs an item"),
            ("1 2 rot", "1:5", "needs 3 items"),
            ("1 'a' <", "1:7", "found [Int, Char]"),
            ("-9223372036854775808 -1 /", "1:25", "overflows"),
            ("1 0 /", "1:5", "division by zero"),
            ("false (1) 2 if", "1:13", "needs a List"),
            ("(1 2) (drop) map", "1:14", "the stack is empty"),
            ("(:n n 300 < (n 1 + f;) (n !) if) :f 0 f;", "1:27", "found [Int]"),
        ],
    );
}

#[test]
fn operators() {
    assert_stacks(
        "foray",
        &[
            ("-7 2 / 7 2.0 / 1.0 0 /", "=> -3 3.5 inf"),
            ("9007199254740993 9007199254740992.0 > (1 (a;)) (1.0 (a ;)) =", "=> true true"),
            ("(a) (:a) = 'a' 'a' = 0.0 0.0 / dup !=", "=> false true true"),
            ("true (1) 2 if", "=> 1"),
            ("1 2 (+ dup 5) (dup) map", "=> 3 3 5 (3 3 5)"),
        ],
    );
}

#[test]
fn a_call_that_ends_a_list_keeps_the_rules_of_scope() {
    assert_stacks(
        "foray",
        &[
            ("1 :a (2 :a (3 :a); a); a", "=> 2 1"),
            ("1 :a (2 :a (a 3 :a a);); a", "=> 2 3 1"),
            ("1 :a (true (2 :a a) () if); a", "=> 2 1"),
            ("1 :a (1 2) (a + (:a a);) map a", "=> (2 3) 1"),
            // As an item of the list that is mapped, `;` ends no evaluation.
            ("1 :a (2 :a) (;) (a) map", "=> (1)"),
        ],
    );
}

#[test]
fn a_loop_takes_no_memory() {
    let code = "(:n n 0 > (n 1 - loop;) (n) if) :loop 50000 loop;";
    assert_eq!(listack(&["--lang", "foray", "--max-memory", "1M", "-e", code]).success(), "=> 0\n");
}

#[test]
fn depth_is_no_obstacle() {
    assert_stacks("foray", &[("(:n n 0 = (0) (n 1 - sum; n +) if) :sum 100000 sum;", "=> 5000050000")]);
    let nested = format!("{}{}", "(".repeat(200_000), ")".repeat(200_000));
    let run = listack_with_input(&["--lang", "foray", "-"], format!("{nested} dup dup ="));
    assert!(run.success() == format!("=> {nested} true\n"));
}

#[test]
fn the_repl_keeps_definitions_and_undoes_a_line_that_fails() {
    let run = listack_with_input(&["--lang", "foray"], "(2\n*) :double 3\ndrop (1 :double oops);\ndouble;\n");
    assert_eq!(run.failure(1, "unknown symbol `oops`"), "=> 3\n=> 3\n=> 6\n");
}

#[test]
fn examples() {
    assert_eq!(listack(&["examples/roman.fr"]).success(), "=> \"M\" \"CM\" \"XC\" \"IV\"\n");
    assert_eq!(listack(&["examples/newton.fr"]).success(), "=> (1.414213562373095 3.0 10.0)\n");
}
