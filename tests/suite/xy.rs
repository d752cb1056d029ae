//! XY: its reader, its queue, its patterns, its prelude and its examples.

use listack::{Interpreter, Language};

use crate::support::{TIERS, assert_failures, assert_stacks, listack, listack_with_input};

#[test]
fn only_lists_and_strings_are_syntax() {
    assert_stacks(
        "xy",
        &[
            (r"[a{b}\\c d\e ;f 1x -2 2.5 1. `g ` [] `[]]", r"[a { b } \\c d\e ;f 1x -2 2.5 1. `g ` [] `[]]"),
            ("} [true] first true =", "} true"),
            ("-123456789012345678901234567890", "-123456789012345678901234567890"),
        ],
    );
    assert_failures("xy", 2, &[("1 `[2", "1:3", "never closed"), ("[]]", "1:3", "no list is open")]);
}

#[test]
fn an_error_names_its_place() {
    assert_failures(
        "xy",
        1,
        &[
            ("1 \\", "1:3", "the queue is empty"),
            ("1 ; f 2", "1:3", "never closed"),
            ("; 5 1 ;", "1:1", "expected a symbol"),
            ("; if ;", "1:1", "`if` is built in"),
            ("\\+ source", "1:4", "built in"),
            ("1 { 5 }", "1:3", "expected a name or a list"),
            ("[1] { [[a b C]] }", "1:5", "a list of 2 or more, but found `[1]`"),
            ("\\`[1] { [[a]] a }", "1:7", "a list of 1"),
            ("1 { a [a] [2] if }", "1:15", "`if` needs"),
            ("[1 [2]] [1 [2 3]] *", "1:19", "lengths 1 and 2"),
            ("[1 a] negate", "1:7", "found `a`"),
            ("1.5 1 div", "1:7", "found [Float, Integer]"),
            ("1 0 mod", "1:5", "division by zero"),
        ],
    );
}

#[test]
fn an_error_in_the_prelude_is_reported_where_the_program_used_it() {
    assert_failures(
        "xy",
        1,
        &[
            ("1 dup drop\nswap", "2:1", "inside `swap`"),
            ("[1] [] map drop 5 [] map", "1:22", "inside `map`"),
            ("[1 2] [drop] times", "1:14", "inside `times`"),
            ("[1 a] [1 +] map", "1:10", "`+` takes"),
        ],
    );
}

#[test]
fn arithmetic_outgrows_64_bits_and_comes_back() {
    assert_stacks(
        "xy",
        &[
            (
                "-9223372036854775808 dup negate swap -1 div dup 1 -",
                "9223372036854775808 9223372036854775808 9223372036854775807",
            ),
            ("-100000000000000000000 7 2dup div -rot mod", "-14285714285714285715 5"),
            ("5 -100000000000000000000 2dup div -rot mod", "-1 -99999999999999999995"),
            ("1 400 [10 *] times dup 4 * %", "0.25"),
            (
                "[0.0 [99999999999999999999]] dup negate swap 1 >",
                "[-0.0 [-99999999999999999999]] [false [true]]",
            ),
            ("-99999999999999999999 [1 2] head -5 iota", "[1 2] []"),
        ],
    );
}

#[test]
fn words_that_read_the_queue_see_the_values_of_a_waiting_pattern() {
    assert_stacks(
        "xy",
        &[
            ("; quote \\ ; 1 2 { [a b] quote [a b] quote \\a }", "[1 2] \\ 1"),
            ("; peek { [] _y } ; 1 2 { [a b] peek b [a] [b] if { c a c } }", "[2 [1] [2] if { c 1 c }] 1 1"),
            ("1 2 { [a b] <= <= a [b] a }", "1 [2] 1"),
            ("7 { n ; seven n ; } seven", "7"),
            ("\\\\ { q q q }", "\\"),
            ("1 { a [] -> a } 2", ""),
            ("1 { a \\a => 2 a }", "2 1 1"),
            ("1 2 [{ [] _y } nip] [] [] ifte", "1 2"),
            ("1 2 [drop drop { [] _y [] -> }] [3] [4] ifte", "[[[1 2] <- \\[3] /] [[1 2] <- \\[4] /] if]"),
        ],
    );
}

#[test]
fn an_inner_pattern_searches_what_an_outer_one_put_in() {
    assert_stacks(
        "xy",
        &[
            ("1 [b] { a { b a } }", "[1]"),
            ("1 \\b { a { b a a } }", "1 1"),
            ("1 2 [_x] { a { b a } }", "1 [[1]]"),
            ("1 \\} { a { b b a b } }", "1 b }"),
            ("1 2 { a [{ a a } a] `[a] }", "1 [{ a a } 2] 2"),
            ("1 { if [2] [3] if }", "[2] [3] 1"),
        ],
    );
}

#[test]
fn the_prelude_moves_code_without_running_or_searching_it() {
    assert_stacks(
        "xy",
        &[
            ("[a b list code _x _z } { ; \\ `[1]] dup [] map =", "true"),
            ("[a done `[1] \\] [] filter [] [swap cons] fold", "[\\`[1] done a]"),
            ("10 [1 2] [over +] map", "10 [11 12]"),
            ("; swap 0 ; ; fold ; ; dip ; [1 2] [1 +] map [2 -] filter", "[3]"),
            ("; dup 5 ; \\dup source 1 dup", "[5] 1 5"),
        ],
    );
}

#[test]
fn a_redefinition_reaches_code_that_is_running() {
    assert_stacks(
        "xy",
        &[
            ("; k 1 ; 0 400 [k + dup 300 = [; k 10 ;] [] if] times", "1300"),
            ("0 400 [k \\k = [1 +] [] if dup 300 = [; k 0 ;] [] if] times", "300"),
        ],
    );
}

#[test]
fn code_that_a_combinator_holds_is_a_list_to_whatever_sees_it() {
    assert_stacks(
        "xy",
        &[
            ("; peek { [] 5 _y tail first [] -> } ; 5 { k 2 [k peek] times }", "5 [5 peek]"),
            ("; f { k [1] [k +] map } ; 40 [2 f drop] times 2 f ; map ; 3 f", "[3] [1] [3 +] map"),
            ("3 { k 0 2 [; times ; k +] times }", "6"),
        ],
    );
    let mut interpreter = Interpreter::new(Language::Xy);
    interpreter.run("7 { k [k +] dip }").unwrap_err();
    assert_eq!(interpreter.show_stack().unwrap(), "[7 +]");
}

#[test]
fn loops_take_no_memory() {
    let loops = [
        "; down { n n 0 > [n 1 - down] [n] if } ; 20000 down",
        "; down [0 >] [1 - down] [] ifte ; 20000 down",
        "20000 20000 [1 -] times",
        "20000 [] callcc { [n k] n 0 > [n 1 - k k /] [n] if }",
    ];
    for (code, tier) in loops.iter().flat_map(|code| TIERS.map(|tier| (code, tier))) {
        let run = listack(&[tier, &["--lang", "xy", "--max-memory", "400K", "-e", code]].concat());
        assert_eq!(run.success(), "0\n", "{code}");
    }
}

#[test]
fn depth_is_no_obstacle() {
    assert_stacks("xy", &[("; sum [0 =] [] [dup 1 - sum +] ifte ; 30000 sum", "450015000")]);
    assert_stacks("xy", &[("; sum dup [uncons sum +] [drop 0] if ; 30000 iota sum", "450015000")]);
    let nested = |item| format!("{}{item}{}", "[".repeat(100_000), "]".repeat(100_000));
    let code = format!("{} 1 + {{ [{}] {} }} {} =", nested("1"), nested("a"), nested("a"), nested("2"));
    assert_stacks("xy", &[(&code, "true")]);
}

#[test]
fn sizes_are_checked_against_the_limit() {
    for code in ["99999999999999999999 iota", "3 99 [dup *] times", "[1] 99 [dup unit swap unit ?] times 1 +"]
    {
        listack(&["--lang", "xy", "--max-memory", "1M", "-e", code]).failure(3, "memory limit");
    }
}

#[test]
fn a_line_of_the_repl_is_the_whole_queue() {
    let run = listack_with_input(
        &["--lang", "xy"],
        "; f { n n [\nn +] / } ; 1 => 2\nf [drop oops 1 +] [] [] ifte\nf\n",
    );
    assert_eq!(run.failure(1, "`+` takes"), "2 1\n2 1\n2 2\n");
}

#[test]
fn examples() {
    assert_eq!(listack(&["examples/quicksort.xy"]).success(), "[4 5 7 8 9 9 15 26 31 35]\n");
    assert_eq!(listack(&["examples/search.xy"]).success(), "[2 3 5 7 11 13 17 19 23 29] 17 \"none\"\n");
}
