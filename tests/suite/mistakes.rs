//! The warnings of `listack check` about code that runs, and does not do what it seems to.

use crate::support::{Folder, listack, listack_with_input};

/// Each line of `programs` must get one warning that has all of `parts`, and nothing else.
#[track_caller]
fn assert_warns(parts: &[&str], programs: &str) {
    let is_missed = |code: &&str| {
        let run = listack_with_input(&["check", "-"], code);
        run.status != 0
            || !run.stderr.ends_with("\n1 warning\n")
            || !parts.iter().all(|part| run.stderr.contains(part))
    };
    assert_eq!(programs.trim().lines().map(str::trim).filter(is_missed).collect::<Vec<_>>(), [""; 0]);
}

/// Each line of `programs` must run without an error, and get no finding.
#[track_caller]
fn assert_quiet(programs: &str) {
    for code in programs.trim().lines().map(str::trim) {
        assert_eq!(listack_with_input(&["check", "-"], code).stderr, "", "{code}");
        let run = listack_with_input(&["--max-steps", "100000", "-e", code], "a\nb\n");
        assert_eq!(run.status, 0, "{code}: {run:?}");
    }
}

#[test]
fn a_variable_in_a_list() {
    assert_warns(
        &["nothing in a List runs", "collect"],
        r#"
        5 @>n "{} {}" format [n (n + 1)] println
        5 @>n [n 1] println
        0 init "total" [total 1] sum
        def: "pair" [Int, Int] {-2 |> [a b] <|}
        def: "show" [] {"{}" format [n] println} 5 @>n show
        [] @>r 1 range 3 each {@>i, r append [i (i sqr)] @>r}
        "k" @>k [[k 1]] >map println
        1 @>x 2 @>y [x y] @>p p first + 1
        1 @>i 0 @>j [[1] [2]] nth [i j]
        "{}" format [(1 + 2)]
        def: "Circle" [Object] {} 2 @>r [Circle [] r] make_obj
        1 @>A "{}" format [@*A]
        1 @>x [x 2] each {println}"#,
    );
    assert_warns(&["`resolve` does not look inside"], "1 @>n [[n 1]] resolve\n1 @>n [n (n + 1)] resolve");
    assert_quiet(
        r#"
        [[a b] [x y]] println  4 @>n [n 1] resolve println  [Circle [] n] resolve println
        1 @>a [a b c] println
        3 @>x [x + 7] println
        3 @>x [x 1 .+] >block eval
        1 @>x 2 @>y [x y] @>p p resolve println
        1 @>x 2 @>y [x y] map {get} println
        1 @>x 2 @>y [x y] each {eval println}
        def: "show" [List] {resolve println} 1 @>x [x] show
        def: "name" [Word] {>string} 1 @>x [x] map {name}
        1 @>x [[x 1] [x 2]] map {resolve}
        1 @>x 2 match [[2 x]]
        1 @>i for: [i {dup < 3} {inc}] {} drop
        1 @>A 2 @>B [A B] println
        1 @>x [\x] println
        1 @>x [{x}] first eval
        1 @>x def: "names" [] {0 |> [x y] <|} names"#,
    );
}

#[test]
fn a_default_in_a_table() {
    assert_warns(
        &["no default", "or_else"],
        r#"
        get_line match [["a" {1}] [Otherwise {2}]] println
        get_line [["a" {1}] [Otherwise {2}]] .match
        match(get_line, [["a" {1}] [Otherwise {2}]])
        def: "name" [Any] {type match* [[Int {drop 1}] [Otherwise {len}]]}
        [[1 {1}] [Otherwise {2}]] init "table" def: "look" [Int] {match table}
        5 match [[1 {1}] [Any {2}]]
        get_line match [["a" {1}] [default {2}]]
        def: "name" [Any] {match [[1 {1}] [_ {2}]]}"#,
    );
    assert_warns(&["{drop true}"], "5 case [[{< 0} {1}] [Otherwise {2}]]");
    assert_warns(&["type match"], "5 match [[Int {1}]]");
    assert_warns(&["{= n}"], "5 @>n 5 match [[n {1}]]");
    assert_quiet(
        r#"
        get_line match [["a" {1}] ["Otherwise" {2}]]
        5 type match [[Int {1}] [String {2}]]
        [on default] each {match [[on {1}] [default {2}]]}
        1 @>x [x y] first match [[x {1}] [y {2}]]"#,
    );
}

#[test]
fn a_walk_over_a_string() {
    assert_warns(
        &["whole String", "chars"],
        r#"
        "123" map {>num} sum println
        "abc" each {println}
        "abc" {println} .each
        each("abc" \println)
        get_line none? iff {exit} trim @>s 3 times {s each {println}}
        def: "count" [String] {-1 |> 0 a each {drop inc} <|}
        "abc" init "text" def: "show" [] {text each {println}}
        def: "say" [] {1 println} "abc" @>s say s map {}
        "f" read_lines map {map {>num}}
        each_line: {@>l l each {println}}
        1234 >string map {>num}
        "abc" @>s def: "show" [] {s each {println}} show
        args first each {println}"#,
    );
    assert_warns(&["pairs map"], "[[1 2]] >map map {first}");
    assert_quiet(
        r#"
        "abc" string>list_char map {ord}
        "abc" @>s s string>list_char @>s s each {println}
        def: "explode" [] {s string>list_char @>s} "abc" @>s explode s each {println}
        {[1] @>s} @>f "abc" @>s 2 times {@!f s each {println}}
        "abc" @>s get_line = "a" iff {[1] @>s} s each {println}
        [[1 2]] >map each {println}
        ["ab" [1]] each {each {println}}"#,
    );
}

#[test]
fn a_fraction_that_is_truncated() {
    assert_warns(
        &["`^` truncates", "pow"],
        r#"
        1.5 ^ 2 println
        2 ^ 0.5
        ^(2, 1 / 2)
        pi 2 .^
        1.05 init "rate" def: "grown" [Int] {rate swap .^}
        def: "area" [Float] {^ 2 * pi}
        def: "grown" [Num, Int] {-2 |> 1 + (a / 100) ^ b <|}
        def: "nth_root" [Int, Int] {-2 |> a ^ (1 / b) <|}
        def: "square" [Num] {^ 2} 1.5 square
        [1.5 2.5] map {^ 2}
        1.5 @>x def: "square" [] {x ^ 2} square
        1.5 @>x 3 times {x ^ 2 @>x}
        def: "mean" [List] {dup sum swap len ./} [1 2] mean @>m [1 2] map {- m ^ 2}
        2 sqrt @>r 3 times {r ^ 2 println}"#,
    );
    assert_warns(
        &["`%` truncates", "mod"],
        "7.5 % 2\n7 % 2.5\n370.5 @>d d + 10 % 360\ndef: 'wrap' [Float] {% 360}",
    );
    assert_warns(&["0.5 counts as 0"], "7 // 0.5");
    assert_quiet(
        r#"
        2.0 ^ 3  10 / 2 ^ 2  1e9 % 7  16 sqrt % 2  7.5 // 2
        1.5 floor ^ 2  1.5 >int % 2  1.5 round % 2
        def: "even?" [Int] {/ 2 % 2 = 0} 8 even?
        def: "half_power" [Int] {-1 |> 10 ^ (a / 2) <|} 4 half_power
        def: "cents" [Float] {* 100 % 100} 1.25 cents
        def: "square" [Num] {Int? if {^ 2} {pow 2}} 1.5 square
        [1.5 2] last ^ 2  1.5 max 3 ^ 2
        def: "reset" [] {3 @>x} 0.5 @>x reset x ^ 2
        now % 60  random * 6 % 6"#,
    );
}

#[test]
fn a_called_word_that_overwrites_a_letter() {
    assert_warns(
        &["overwrites `i`", "|>"],
        r#"
        def: "term" [] {"*" @>i}  def: "expr" [] {"+" @>i term i}  expr println
        def: "row" [] {1 range 3 each {@>i, i print}} 1 range 3 each {@>i, row, i println}
        def: "twice" [Int] {@>i i + i} 0 @>i {i < 3} while {5 twice println, i inc @>i}
        def: "inner" [] {3 times* {@>i}} 2 times* {@>i inner i println}
        def: "fib" [Int] {@>i, i < 2 if {i} {i - 1 fib + (i - 2 fib)}}
        def: "inner" [Int] {@>i i sqr} def: "outer" [] {3 inner} 7 @>i outer + i
        def: "twice" [] {@>i i + i} def: "go" [Int] {-1 |> a @>i, 2 twice + i <|}
        def: "twice" [Int] {@>i i + i} 5 @>i get_line = "a" iff {1 twice println} [i] resolve
        def: "twice" [Int] {@>i i + i} 5 @>i 3 times {i println 1 twice println}
        def: "twice" [Int] {@>i i + i} 5 @>i get_line match [["a" {1 twice}]] i"#,
    );
    assert_warns(
        &["overwrites `a`"],
        r#"def: "twice" [Int] {@>a a + a} def: "go" [Int] {-1 |> 2 twice + a <|}"#,
    );
    assert_quiet(
        r#"
        def: "bump" [] {n inc @>n}  0 @>n bump bump n println
        def: "reset" [] {0 @>n}  5 @>n reset n println
        def: "show" [Int] {@>n n println} 5 @>n n show n show 6 dup @>n show n
        def: "show" [] {@>n n println} def: "relay" [Int] {show} 5 @>n n relay n
        def: "twice" [Int] {-1 |> a @>i i + i <|} 5 @>i 1 twice + i
        def: "twice" [Int] {@>i i + i} 5 @>i i + 1 twice @>i i
        def: "twice" [Int] {i swap @>i i + i swap @>i} 5 @>i 1 twice + i
        def: "twice" [Int] {@>i i + i} 1 range 3 each {@>i, i + 1 twice println}
        def: "next" [] {get_line @>l, l print} "" @>l {l != "b"} while {next}
        def: "next" [] {get_line @>l, l len drop} def: "go" [] {next l} go "x" @>l next l
        def: "throw" [] {1 random_int 6 @>d, d println} 1 @>d {d != 6} while {throw}
        def: "seek" [List] {each {@>v, v > 3 iff {v @>r}}} def: "main" [] {"none" @>r [5] seek r} main
        def: "answer" [] {42 @>r} def: "main" [] {0 @>r answer r println} main
        def: "next" [] {get_line @>l} def: "main" [] {get_line @>l {l != "b"} while {next}} main
        def: "cells" [List] {@>g, g len @>n, n * n} [1 2] @>g, g len @>n, g cells + n
        def: "size" [Int] {} def: "size" [List] {@>x x len} 5 @>x 1 size + x
        def: "walk" [List, Int] {@>n @>g, n > 0 iff {g walk (n - 1), g println}} [1] walk 2"#,
    );
}

#[test]
fn a_block_that_outlives_its_letters() {
    assert_warns(
        &["only when it runs", "capture"],
        r#"
        def: "adder" [Int] {-1 |> {+ a} <|}  5 adder @>f  100 @>a  1 @!f println
        def: "scaler" [Int] {1 |> inc @>k {map {* k}} @>f f <|}
        def: "pick_one" [Int] {-1 |> a > 0 if {{+ a}} {{- a}} <|}
        def: "both_ways" [Int] {-1 |> [{+ a} {- a}] <|}
        def: "record" [Int] {-1 |> [] >map put "get" {a} <|}
        [] init "later" def: "delay" [Int] {-1 |> later append {a println} @>later <|}
        def: "adder" [Int] {1 |> init "step" {+ step} <|}
        def: "adder" [Int] {@>n {+ n}} 1 adder @>f 2 adder @>g 0 @!f
        def: "adder" [Int] {@>n {+ n}} [1 2] map {adder}
        1 range 3 map {@>i {+ i}}
        def: "counter" [] {0 |> 0 @>c {c inc @>c, c} <|}
        [] @>l 1 range 3 each {@>i, l append {+ i} @>l}
        def: "run" [Int, Block] {-2 |> a @!b <|} 10 @>k 5 run {+ k}
        def: "apply" [List, Block] {-2 |> a map b <|} def: "add" [List, Int] {-2 |> a apply {+ b} <|}"#,
    );
    assert_quiet(
        r#"
        def: "adder" [Int] {-1 |> {a .+} resolve <|} 1 5 adder eval
        def: "scale" [List, Int] {-2 |> a map {* b} <|} [1] scale 2
        def: "add" [Int, Int] {-2 |> {+ b} @>f a @!f <|} 1 add 2
        def: "squarer" [Int] {-1 |> {@>a a * a} <|} 3 1 squarer eval
        def: "squarer" [Int] {-1 |> {-1 |> a * a <|} <|} 3 1 squarer eval
        def: "shifter" [Int] {-1 |> {+ k} <|} 2 @>k 3 1 shifter eval
        def: "same" [Block] {-1 |> a <|} 1 @>a {a} same eval
        def: "adder" [Int] {@>n {+ n}} 1 adder @>f 0 @!f 2 adder @>f 0 @!f
        def: "twice" [Block] {dup {eval} dip eval} 2 @>k 1 {+ k} twice
        def: "run" [Int, Block] {-2 |> a @!b <|} 5 run {+ a}
        def: "counter" [] {0 @>c {c inc @>c, c}} counter @>f @!f @!f
        1 @>n {n println} @>f 2 @>n @!f
        nil init "hook" def: "go" [Int] {-1 |> {a println} @>hook @!hook <|} 1 go"#,
    );
}

#[test]
fn a_query_that_leaves_an_item_in_each_round() {
    assert_warns(
        &["keeps its argument"],
        r#"
        [1 2 3] @>q {q empty? not} while {q but_first @>q}
        [1 2 3] @>q {q but_first @>q} until {q empty?}
        [1 2 3] @>q {q len* > 0} while {q but_first @>q}
        [1 2 3] @>q true while {q empty? iff {break} q but_first @>q}
        [1 2 3] {dup empty? not} while {swap but_first}
        [[1 2]] @>q {q empty? not} while {q first delist drop @>x @>y, q but_first @>q}
        1 @>Q {Q none? not} while {none @>Q}
        def: "done?" [] {q empty?} [1] @>q {done? not} while {q but_first @>q}
        [1] @>q {q empty? not} while {[1 2] each {= 1 iff {continue}} q but_first @>q}
        ["a" ""] filter {empty? not} println
        [1 "a"] any? {Int?} println
        [1 "a"] map {Int? if {1} {0}} println
        [1 "a"] each {@>x, x Int? iff {x println}}
        0 @>n each_line: {trim empty? iff {n inc @>n}} n println"#,
    );
    assert_quiet(
        r#"
        [1 2 3] {empty? not} while {but_first} drop
        [1 2 3] @>q {q empty? not} while {but_first @>q} drop
        [1 2 3] @>q {q empty? nip not} while {q but_first @>q}
        [[1 2]] @>q {q empty? not} while {q first delist drop @>x @>y, q but_first @>q, drop}
        {get_line none? not} while {println} drop
        {get_line none? not} while {} drop enlist_all println
        2 times {get_line empty? iff {drop "-"}} .+ println
        2 times {get_line empty? iff {1 println}} .+ println
        [1 "a"] map {Int? iff {inc}} println
        ["ab"] map {len*} println
        ["a" ""] filter {empty? nip not} println"#,
    );
}

#[test]
fn another_language_s_name_suggests_ours_in_a_check_and_in_a_run() {
    let names = [
        ("length", "len"),
        ("strip", "trim"),
        ("rot", "roll"),
        ("tostring", ">string"),
        ("tonumber", ">num"),
        ("int", ">int"),
        ("startsWith", "starts_with?"),
        ("isEmpty", "empty?"),
        ("read-line", "get_line"),
        ("toUpperCase", "upper"),
        ("&&", "and"),
        ("n-1", "n - 1"),
    ];
    for (theirs, ours) in names {
        for arguments in [&["check", "-"][..], &["-"]] {
            listack_with_input(arguments, theirs).failure(1, &format!("did you mean `{ours}`?"));
        }
    }
    for arguments in [&["check", "-"][..], &["-"]] {
        listack_with_input(arguments, "0 init 'counts' count").failure(1, "did you mean `counts`?");
        listack_with_input(arguments, "def: 'go' [Integer] {}").failure(1, "did you mean `Int`?");
        listack_with_input(arguments, "[1 2] max").failure(1, "`largest`");
        listack_with_input(arguments, "0 [1 2] .min").failure(1, "`smallest`");
        listack_with_input(arguments, "[1 2] max println").failure(1, "`largest`");
        listack_with_input(arguments, "'ab' filter {digit?}").failure(1, "`chars`");
    }
    assert!(!listack(&["-e", "1 max"]).stderr.contains("largest"));
    assert_warns(&["`largest`"], "def: 'top' [List] {max println}\ndef: 'top' [List] {sort max @>m}");
    assert_quiet("def: 'top' [Int, List] {max len} 1 top [2]");
}

#[test]
fn a_word_that_has_moved_behind_another_says_so() {
    let cases = [
        ("[1 2] max println", Some("`max` has moved behind `println`")),
        ("3 4 + @>x", Some("`+` has moved behind `@>x`")),
        ("slice: [1 (2)] # note\n 0 drop", Some("`slice` has moved behind `drop`")),
        ("1 @>x 'a' - x println", None),
        ("'a' - inc(1) println", None),
        ("'a' - \\inc println", None),
        ("1 .+ println", None),
    ];
    for ((code, note), arguments) in
        cases.iter().flat_map(|case| [(case, &["check", "-"][..]), (case, &["-"])])
    {
        let run = listack_with_input(arguments, code);
        assert!(
            run.status == 1 && run.stderr.contains(note.unwrap_or("moved")) == note.is_some(),
            "{code}: {run:?}"
        );
    }
}

#[test]
fn the_library_s_words_are_followed() {
    assert_warns(&["overwrites `i`"], "def: 'twice' [Int] {@>i i + i} 5 @>i 1 twice '{i}' fill");
    assert_warns(&["overwrites `i`"], "def: 'twice' [Int] {@>i i + i} 5 @>i 1 twice {+ i} capture");
    assert_warns(&["whole String"], "'a b' split ' ' each {each {println}}\nget_line or_else '' map {}");
    assert_warns(&["capture"], "def: 'adders' [Int] {-1 |> collect: {{+ a} {- a}} <|}");
    assert_warns(&["`pow`"], "collect: {1.5 2} map {^ 2}");
    assert_warns(
        &["keeps its argument"],
        "[1] @>q {q empty? not and {q first > 0}} while {q but_first @>q}
        [[1 2]] @>q {q empty? not} while {q first unpack @>x @>y, q but_first @>q}
        [[] [1]] find {empty?}",
    );
    assert_quiet(
        r#"
        def: "adder" [Int] {-1 |> {+ a} capture <|} 1 5 adder eval
        1 range 3 map {@>i {+ i} capture} map {1 swap eval}
        5 @>n "{} {}" format (collect: {n, n + 1}) "{n}" fill
        "a" @>x x Int? nip and {x + 1 > 0} iff {x sqrt println}
        nil @>x x Null? nip or {x > 0}
        [] >map update "k" {or_else 0 + 1} at "k" + 1
        [1 2] unpack .+  [3] heap_push 1 heap_pop + 1
        7.5 mod 2  10 >big ^ 30 % 7
        def: "update" [Int] {inc} def: "fill" [Int, Int] {.+} def: "require" [String] {len} 1 update fill 2 "a" require"#,
    );
    listack_with_input(&["check", "-"], "0 init 'total' '{totl}' fill").failure(1, "did you mean `total`?");
    listack_with_input(&["check", "-"], "true and {'a' - 1}").failure(1, "no variant");
    listack_with_input(&["check", "-"], "collect: {1} - 1").failure(1, "[List, Int]");
}

#[test]
fn require_is_followed_as_import_is() {
    let library = ("lib.ls", "require: 'main' def: 'twice' [Int] {* 2}");
    let folder = Folder::with(&[library, ("main.ls", "require: 'lib' require: 'lib' 'a' twice")]);
    folder.listack(&["check", "main.ls"]).failure(1, "no variant of `twice` takes [String]");
    assert!(folder.listack(&["check", "main.ls"]).stderr.ends_with("\n1 error\n"));
}
