//! Stacky: its reader, its bindings, `catch`, its errors, its two dialects and its examples.

use crate::support::{Folder, Run, TIERS, assert_stacks, command, listack, listack_with_input};

fn stacks(cases: &[(&str, &str)]) {
    assert_stacks("stacky", cases);
}

/// Checks the status and the whole first line of each report.
#[track_caller]
fn failures(language: &str, status: i32, cases: &[(&str, &str)]) {
    for (code, report) in cases {
        for tier in TIERS {
            let run = listack_with_input(&[tier, &["--lang", language, "-"]].concat(), code);
            assert_eq!(
                (run.status, run.stderr.lines().next()),
                (status, Some(*report)),
                "{code} with {tier:?}"
            );
        }
    }
}

#[test]
fn tokens_need_no_spaces() {
    stacks(&[
        ("", "[  <]"),
        (
            "[4-5 2e 2e-1 1E+2 3exp<>=;=;;+++]",
            "[ [4 -5 2 e 0.2 100.0 3 {exp} {<>} {=} {;=;} {;} {++} {+}] <]",
        ),
        ("[' ` a comment\n dup dup ^ [dup] '__POS__]", "[ [' dup {dup} ^ [{dup}] ' __POS__] <]"),
        (r#""\955\x3bb\'`\"\t""#, r#"[ "λλ'`\"\t" <]"#),
        (
            "-99999999999999999999 0.099 12345678.0 1e100",
            "[ -99999999999999999999 9.9e-2 1.2345678e7 1.0e100 <]",
        ),
    ]);
}

#[test]
fn a_file_is_prose_outside_its_fences() {
    stacks(&[
        ("it's [prose ```1``` \"more ```stacky\n2 ` note``` 3 ```4", "[ 1 2 4 <]"),
        ("```[1``` and ```2] \"```\" stackyard``` ```stackyard", "[ [1 2] \"```\" stackyard stackyard <]"),
    ]);
    let folder =
        Folder::with(&[("bare.sy", "1 print"), ("empty.sy", "\n"), ("main.sy", "```\"bare\" import")]);
    for arguments in [&["bare.sy"][..], &["main.sy"], &["check", "bare.sy"]] {
        let run = folder.listack(arguments);
        let said = run.stderr + &run.stdout;
        assert!(run.status == 0 && said.contains("bare.sy:1:1") && said.contains("no fence"), "{said}");
    }
    assert_eq!(folder.listack(&["empty.sy"]).success(), "");
}

#[test]
fn syntax_errors_have_a_place() {
    failures(
        "stacky",
        2,
        &[
            ("\"é\" é", "-:1:5: ERROR: Illegal character: 'é'"),
            ("1.", "-:1:2: ERROR: Illegal character: '.'"),
            ("[[]\n", "-:1:1: ERROR: Missing end bracket (']') in list"),
            ("1\r\n \"a\\", "-:2:2: ERROR: Missing end quote ('\"') in string"),
            ("[]]", "-:1:3: ERROR: Garbage after program"),
            (r#""a\xd800""#, "-:1:3: ERROR: Illegal escape sequence in string"),
        ],
    );
}

#[test]
fn run_time_errors_name_the_word_that_failed() {
    failures(
        "stacky",
        1,
        &[
            ("1 2 lrot", "-:1:5: ERROR: Stack underflow in operation: 'lrot'"),
            ("[1] [drop] map", "-:1:12: ERROR: Stack underflow in operation: 'map'"),
            ("2 70 pow ndup", "-:1:10: ERROR: Stack underflow in operation: 'ndup'"),
            ("1 'x; 2 'x;=;", "-:1:11: ERROR: Read-only name: 'x'"),
            ("1 'swap;", "-:1:8: ERROR: Redefining name: 'swap'"),
            ("1 ^+ local", "-:1:6: ERROR: Operation 'local' expects an atom as key for, got '{+} : atom'"),
            ("[] abs", "-:1:4: ERROR: Operation 'abs' expects numerical argument, got '[] : list'"),
            (
                "1 2 3 slice",
                "-:1:7: ERROR: Operation 'slice' expects a string/list to operate on, got '1 : integer'",
            ),
            ("PosInf !", "-:1:8: ERROR: Operation '!' expects a finite number, got 'Infinity : float'"),
            ("5 0.5 %", "-:1:7: ERROR: Zero Reminder"),
            ("[0 1 1] cond", "-:1:9: ERROR: 'cond' expects an action after each test"),
            ("[\"\" 4 0] \"no\" throw", "-:5:1: ERROR: no"),
            ("\"1 [\" eval", "-:1:3: ERROR: Missing end bracket (']') in list"),
        ],
    );
}

#[test]
fn integers_grow_and_shrink() {
    stacks(&[
        ("9223372036854775807 1 + dup 1 - 2 %", "[ 9223372036854775808 1 <]"),
        ("-10 20 pow 1 + 0 swap - 7 / 2 64 pow 1 + 2.0 %", "[ -14285714285714285715 1.0 <]"),
        ("-1 2 70 pow 1 + pow 0 2 70 pow pow 1 -1 pow", "[ -1 0 0 <]"),
        ("40 ! 38 ! / 1e19 floor -0.5 round", "[ 1560 10000000000000000000 0 <]"),
        ("0 0.0 / dup dup = swap dup dup <> swap 1 2 toList sort", "[ 0 1 [1 NaN] <]"),
    ]);
}

#[test]
fn for_counts_to_the_ends_of_the_integers() {
    stacks(&[
        ("9223372036854775806 dup 1 + 1 [10 %] for", "[ 6 7 <]"),
        ("9223372036854775807 dup 1 + 1 [10 %] for", "[ 7 8 <]"),
        ("-9223372036854775808 9223372036854775807 dup [sign] for", "[ -1 -1 1 <]"),
        ("1 10 4 [] for 1 2 -1 [] for 1 2.5 1 [] for", "[ 1 5 9 1 2 <]"),
        ("7 0 0 [[depth 3 =] [3 toList 0 exit] [] ?] for", "[ [7 7 7] <]"),
    ]);
}

#[test]
fn each_operand_of_a_condition_may_be_code_or_a_value() {
    for (test, expected) in [("1", "[ 7 <]"), ("[1]", "[ 7 <]"), ("0", "[ 8 <]"), ("[]", "[ 8 <]")] {
        for branches in ["7 8", "[7] 8", "7 [8]", "[7] [8]"] {
            stacks(&[(&format!("{test} {branches} ?"), expected)]);
        }
    }
    let clauses: String = (0..100).map(|number| format!("[dup {number} =] [{number} +] ")).collect();
    stacks(&[(&format!("[[{clauses}] cond] 'f; 15 f 16 f 99 f 100 f"), "[ 30 32 198 100 <]")]);
}

#[test]
fn catch_undoes_bindings_in_every_scope() {
    stacks(&[
        ("1 'a;=; [1 9 1 ['a;=;] for [a 1 + 'a;=;] [] catch 0 0 /] [2 ndrop] catch a", "[ 1 <]"),
        ("1 'a;=; [[2 'a;=; 0 0 /] [clear] catch 3 'a;=; 0 0 /] [clear] catch a", "[ 1 <]"),
        ("1 'a;=; [2 'a local [3 'a UPDATE 4 'b global 0 0 /] [clear] catch a] @ a b", "[ 2 1 b <]"),
        (
            "1 'a; 2 'b; [clearLocal 3 'b; 0 0 /] 'inline [clear] catch listEnv 2 left",
            r#"[ [["b" 2] ["a" 1]] <]"#,
        ),
        (
            "[1 'a; 2 'b local [3 'b local clearLocal 0 /] 'inline [clear] catch listEnv head] @",
            r#"[ ["b" 2] <]"#,
        ),
        ("[1 2] [[[3 4] [0 /] map] [2 ndrop] catch] map", "[ [1 2] <]"),
        ("[7 'abs global 0 0 /] [clear] catch -1 abs", "[ 1 <]"),
        ("1 99 1 [] for 99 toList 'xs;=; [^xs [0] ++ 'xs;=; 0 0 /] [clear] catch ^xs length", "[ 99 <]"),
    ]);
}

#[test]
fn a_program_may_take_a_name_that_the_manual_lacks() {
    stacks(&[
        ("[-3 abs] 'f; f ^abs 'old; [1] 'abs; f -3 old", "[ 3 -3 1 3 <]"),
        ("[5 'length; [] length ^length] @", "[ 0 5 <]"),
        ("3 'pi;=; 4 'pi;=; pi 'not isDef", "[ 4 0 <]"),
    ]);
    assert_stacks("stacky-0.3", &[("1 'a < 2 ceil [5 'max; max] @ ^max length", "[ 1 3 5 1 <]")]);
    failures(
        "stacky-0.3",
        1,
        &[
            ("1 'abs;", "-:1:7: ERROR: Redefining name: 'abs'"),
            ("[1 'pi;=;] @", "-:1:7: ERROR: Read-only name: 'pi'"),
            ("lenght", "-:1:1: ERROR: Undefined name: 'lenght'"),
            ("\"é\" !", "-:1:5: ERROR: Operation '!' expects numerical argument, got '\"é\" : string(1)'"),
        ],
    );
}

#[test]
fn imports_are_sought_beside_the_file_and_then_in_the_libraries() {
    let folder = Folder::with(&[
        ("app/maths.sy", "```\"near\" import \"far\" import \"maths\" import"),
        ("app/near.sy", "```__POS__"),
        ("two/near.sy", "```\"hidden\""),
        ("two/far.sy", "```2"),
        ("two/maths.sy", "```3"),
    ]);
    let libraries = std::env::join_paths(["one", "two"]).unwrap();
    let mut command = command(&["--stack", "app/maths.sy"]);
    let run = Run::of(command.current_dir(folder.path()).env("STACKY_LIBRARY_PATH", libraries), "");
    assert_eq!(run.success(), "[ [\"app/near.sy\" 0 3] 2 3 <]\n");
    folder.listack(&["--sandbox", "app/maths.sy"]).failure(1, "the sandbox forbids it");
}

#[test]
fn depth_takes_no_native_stack() {
    let nested = format!("{}{}", "[".repeat(200_000), "]".repeat(200_000));
    stacks(&[
        (
            &format!("{nested} dup dup = swap dup toStr length swap dup 2 toList nub length"),
            "[ 1 400000 1 <]",
        ),
        ("['n; [n] [n 1 - down 1 +] 0 ?] 'down; 20000 down", "[ 20000 <]"),
    ]);
}

#[test]
fn tail_calls_and_finished_attempts_take_no_memory() {
    for code in [
        "[[dup] [1 - ^down] [[]] ? inline] 'down; 20000 down",
        "['n; [n] [n 1 - ^down] [n []] ? tcall] 'down; 20000 down",
        "0 'n;=; [20000 0 -1 [['n;=;] [] catch] for] [] catch n",
    ] {
        assert_eq!(listack(&["--lang", "stacky", "--max-memory", "300K", "-e", code]).success(), "[ 0 <]\n");
    }
}

#[test]
fn a_limit_cannot_be_caught() {
    for (limit, code, complaint) in [
        ("--max-memory=8M", "7 10 18 pow pow", "memory limit"),
        ("--max-memory=8M", "10 30 pow !", "memory limit"),
        ("--max-memory=1M", "[[f] [] catch] 'f; f", "memory limit"),
        ("--max-steps=1000", "[] forever", "step limit"),
        ("--timeout=0.1", "3 100000000 pow", "time limit"),
        ("--timeout=0.1", "2 100000000 pow print", "time limit"),
        ("--timeout=0.1", "[] 1 99 1 [drop dup 2 toList] for dup =", "time limit"),
    ] {
        let code = format!("[{code}] [\"caught\" putLn] catch");
        assert_eq!(listack(&["--lang", "stacky", limit, "-e", &code]).failure(3, complaint), "");
    }
}

#[test]
fn the_repl_goes_on_after_an_error() {
    let run =
        listack_with_input(&["--lang", "stacky"], "1 [2\n3]\n[clear 0 0 /] [+] catch\n[4] ifInteractive\n");
    assert_eq!(run.failure(1, "Operation '+' expects"), "[ 1 [2 3] <]\n[ 1 [2 3] <]\n[ 1 [2 3] 4 <]\n");
}

#[test]
fn examples_and_benchmarks() {
    for language in ["stacky", "stacky-0.3"] {
        let run = |path, input| listack_with_input(&["--lang", language, path], input).success();
        assert_eq!(run("examples/pi.sy", ""), "3.14159265358979323846264338327950288419716939937510\n");
        assert_eq!(
            run("examples/calculator.sy", "3 square 4 square\ntotal 0 /\ntotal root\n-1 root\n"),
            "9 16 \n  sorry: Division by zero\n9 16 \n5.0 \n  sorry: In 'root': the number is negative\n5.0 \n"
        );
        assert_eq!(run("bench/relatives/stacky-fib/main.sy", "15\n"), "610\n");
        assert_eq!(run("bench/relatives/stacky-count/main.sy", "100\n"), "5050\n");
    }
    assert!(listack(&["examples/pi.sy", "767"]).success().ends_with("1134999999\n"));
}
