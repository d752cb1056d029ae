//! Results that are easy to get slightly wrong, in silence.

use crate::support::{ENGINES, Folder, assert_stacks, listack, listack_with_input};

#[test]
fn a_bad_result_of_a_test_is_false_and_the_walk_goes_on() {
    let records = r#"'[{"a":1},{"b":2},{"a":1}]' from_json"#;
    let on_records = |code| format!("{records} {code}");
    assert_stacks(
        "listack",
        &[
            (&on_records(r#"filter {at "a" = 1} len"#), "2"),
            (&on_records(r#"any? {at "b" = 2}"#), "true"),
            (&on_records(r#"any? {at "c" = 2}"#), "false"),
            (&on_records(r#"all? {at "a" = 1}"#), "false"),
            ("1 range 9000 filter {% 3 = 0 if {true} {true >bad}} len", "3000"),
            ("[1 2] filter {drop none}  [1 2] >bad filter {> 0} bad? nip", "[] true"),
        ],
    );
}

#[test]
fn a_number_in_a_string_may_have_a_plus() {
    let cases = [
        (r#""+5" >num " +.5e1 " >num"#, "5 5.0"),
        (r#"["+2.5" "+-1" "++1" "+" "+ 1"] map {num_string?}"#, "[true, false, false, false, false]"),
    ];
    assert_stacks("listack", &cases);
}

#[test]
fn whole_roots_and_logarithms_are_exact() {
    let cases = [
        ("125 root 3  -8 root 3  -32 root 5  -8 root -3  0 root 3", "5.0 -2.0 -2.0 -0.5 0.0"),
        ("2 root 2  3375 cbrt  125 log 5  243 log 3", "1.4142135623730951 15.0 3.0 5.0"),
        ("2 range 200 all? {@>n 2 range 7 all? {@>d n ^ d root d = n and (n ^ d log n = d)}}", "true"),
    ];
    assert_stacks("listack", &cases);
    listack(&["-e", "-16 root 4"]).failure(1, "not a number");
}

#[test]
fn xy_divides_and_multiplies_integers_that_no_float_holds() {
    let power = |zeroes| format!("1{}", "0".repeat(zeroes));
    let (large, larger) = (power(310), power(400));
    let cases = [
        (format!("{large} 1000 %  {large} -1000.0 %  1000 {large} %"), "1e+307 -1e+307 1e-307"),
        (format!("{larger} {} %  {larger} {large} %", power(100)), "1e+300 1e+90"),
        (format!("{large} 0.0009765625 *  {larger} 0.0 *"), "9.765625e+306 0.0"),
        (format!("{larger} 1 %  1 {larger} %  {large} 0 %  0 {large} %"), "inf 0.0 inf 0.0"),
    ];
    cases.iter().for_each(|(code, stack)| assert_stacks("xy", &[(code, stack)]));
}

#[test]
fn json_never_has_one_key_twice() {
    for keys in [r#"[1 2] ["1" 3]"#, r#"[`a 2] ["a" 3]"#, r#"[true 2] ["true" 3]"#] {
        let run = listack(&["-e", &format!(r#"[] append ([{keys}] >map) >json"#)]);
        assert_eq!(run.failure(1, "two keys of a Map would both be written as"), "none\n");
    }
}

#[test]
fn a_mistake_inside_a_json_string_is_pointed_at() {
    let cases = [
        (r#"["C:\dir"]"#, "line 1, column 5: expected a known escape"),
        ("[\n\"a\tb\"]", "line 2, column 3: expected an escape in place of a line break, tab"),
        (r#""é\u12g4""#, "line 1, column 3: expected four hex digits"),
        (r#"[1, "ab\""#, "line 1, column 5: expected a string that is closed"),
    ];
    for (text, complaint) in cases {
        listack_with_input(&["-e", "read_all from_json"], text).failure(1, complaint);
    }
    let run =
        listack_with_input(&["-e", "read_all from_json print"], r#""\ud83d\u0041\ude00\ud83d\ude00\/\t""#);
    assert_eq!(run.success(), "\u{fffd}A\u{fffd}😀/\t");
}

#[test]
fn sorting_names_a_nan() {
    for sort in ["sort", "sort_by {}", "map {1 enlist} sort"] {
        let run = listack(&["-e", &format!("[2.0 1.0] append (-1 sqrt >good) clear_errors {sort}")]);
        run.failure(1, "NaN");
    }
}

#[test]
fn a_fence_may_have_a_space_before_its_label() {
    for label in ["stacky", " stacky", "\t Stacky "] {
        let folder = Folder::with(&[("a.sy", &format!("```{label}\n1\n```\n```\nstacky\n```"))]);
        assert_eq!(folder.listack(&["--stack", "a.sy"]).success(), "[ 1 stacky <]\n");
    }
}

#[test]
fn a_suggestion_does_not_depend_on_what_has_been_compiled() {
    let code = r#"def: "try" [Bool] {iff {totl}}  9000 times {false try}  7 init "total"  true try"#;
    for engine in ENGINES {
        listack(&["--engine", engine, "-e", code]).failure(1, "did you mean `total`?");
    }
}
