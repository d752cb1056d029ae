//! Programs on which a compiled tier has gone wrong, and which generated programs do not come across.

use crate::support::{ENGINES, Folder, assert_failures, assert_stacks, listack_with_input};

/// Checks the stack that a Listack program leaves on each engine, with the usual thresholds and little memory.
#[track_caller]
fn assert_stack_in_little_memory(code: &str, stack: &str) {
    for engine in ENGINES {
        let run = listack_with_input(&["--engine", engine, "--max-memory", "8M", "--stack", "-"], code);
        assert_eq!(run.success(), format!("{stack}\n"), "on {engine}");
    }
}

/// The limit leaves no room for the range, nor for what a stage makes of it.
#[test]
fn a_pipeline_makes_no_list() {
    let cases = [
        ("1 range 1_000_000 sum", "500000500000"),
        ("1 range 1_000_000 map {% 7} filter {> 0} len", "857143"),
        (r#"[0.5 1.5] @>w  1 range 1_000_000 map {@>i w nth (i % 2)} sum  i"#, "1000000.0 1000000"),
        (
            "1 range 1_000_000 map {* 2} all? {> 0}  1 range 1_000_000 map {negate} reduce {.min}",
            "true -1000000",
        ),
        (
            r#"def: "total" [Int] {-1 |> 1 range a map {+ a} sum <|}  99 times {5 total drop} 1_000_000 total"#,
            "1500000500000",
        ),
    ];
    for (code, stack) in cases {
        for engine in ENGINES.iter().filter(|&&engine| engine != "step") {
            let flags = ["--engine", engine, "--max-memory", "8M", "--stack", "-"];
            assert_eq!(listack_with_input(&flags, code).success(), format!("{stack}\n"), "on {engine}");
        }
    }
}

#[test]
fn a_pipeline_that_cannot_go_on_has_changed_nothing() {
    let counted = r#"0 init "calls"  40 times* {@>n  1 range 9 map {calls inc @>calls  dup * n = 7 iff {>big}} sum drop} calls"#;
    assert_stacks(
        "listack",
        &[
            (counted, "360"),
            ("40 times* {@>n  1 range 3 map {n = 1 iff {dup > 1 iff {over .+}}} sum @>t} t", "10"),
            ("40 times* {@>n  0 range< (n - 1) map {* 0.5} sum @>t} t", "0"),
            ("40 times {1 range 3 map {@>i i} map {+ i} sum @>t} t", "15"),
        ],
    );
}

#[test]
fn a_swap_reads_the_old_items() {
    let swap =
        r#"def: "exchange" [List, Int, Int] {-3 |> a >nth b (a nth c) >nth c (a nth b) <|}  0 range 99 @>l"#;
    assert_stacks(
        "listack",
        &[
            (
                &format!("{swap}  0 range 49 each {{@>i  exchange(l, i, 99 - i) @>l}} l = (99 range 0)"),
                "true",
            ),
            (&format!("{swap}  0 range 49 each {{@>i  exchange(l, i, -1 - i) @>l}} l take 2"), "[99, 98]"),
        ],
    );
}

fn bytecode(code: &str) -> String {
    listack_with_input(&["--engine", "vm", "--list", "bytecode", "-"], code).stderr
}

/// The old record is then dead at the first `put`, which need not copy it.
#[test]
fn a_chain_of_puts_does_its_arithmetic_first() {
    let code = r#"def: "move" [Map, Float] {-2 |> a put "x" (a at "x" + b) put "y" (a at "y" - (a at "x" * 2)) <|}
        [] >map put "x" 0.0 put "y" 0.0 @>p  40 times {p move 0.5 @>p}  p at "y""#;
    assert_stacks("listack", &[(code, "-780.0")]);
    let listing = bytecode(code);
    assert!(listing.rfind("Subtract").unwrap() < listing.find("SetField").unwrap(), "{listing}");
}

fn moves_deck_into(helper: &str) -> bool {
    let padding = "b + 1 drop ".repeat(20);
    let code = format!(
        r#"def: "raise" [List, Int] {{-2 |> {padding} {helper} a <|}}
        [0] init "deck"  1 range 99 each {{@>i  deck raise i @>deck}}"#
    );
    bytecode(&code).lines().any(|line| line.contains("Move s") && line.contains("@deck"))
}

#[test]
fn a_variable_is_moved_into_a_call_that_has_a_match() {
    assert!(moves_deck_into("b match [[1 {a >nth 0 1 @>a}] [2 {a >nth 0 b @>a}]]"));
    assert!(!moves_deck_into("b match [[1 {a >nth 0 1 @>a}] [2 {deck >nth 0 b @>a}]]"));
}

/// Only then has the callee the one reference to it.
#[test]
fn a_variable_is_moved_into_a_call_whose_errors_could_leave_a_block_behind() {
    assert!(moves_deck_into("b > 0 and {a first < b} iff {a >nth 0 b @>a}"));
    assert!(!moves_deck_into("b > 0 and {deck first < b} iff {a >nth 0 b @>a}"));
}

#[test]
fn a_count_keeps_its_marks() {
    assert_stacks(
        "listack",
        &[("3 defer times* {}", r"\3 \2 \1"), ("2 >bad times* {bad? nip}", "true true")],
    );
}

#[test]
fn cached_code_lets_go_of_the_data_in_built_blocks() {
    for runs in ["20 times b", "4 times {b eval}"] {
        let build = r"{} append (1 range 20_000) append \drop @>b";
        assert_stack_in_little_memory(&format!("0 100 times {{{build} {runs} inc}}"), "100");
    }
}

#[test]
fn deeply_nested_sums_compile_in_good_time() {
    let sum = format!("{}x{}", "(".repeat(15_000), " + x)".repeat(15_000));
    assert_stack_in_little_memory(&format!("1 @>x 0 18 times {{drop {sum}}}"), "15001");
}

/// More variables than native code keeps track of, of both kinds of register. One changes its kind.
#[test]
fn a_loop_may_change_hundreds_of_variables() {
    let each = |code: fn(usize) -> String| (0..300).map(code).collect::<String>();
    let start = each(|n| format!(r#"{n} init "i{n}" {n}.5 init "f{n}" "#));
    let round = each(|n| format!("i{n} + 1 @>i{n} f{n} + 0.5 @>f{n} "));
    let sum = each(|n| format!("+ i{n} + f{n} "));
    let code = format!("{start} 30 times* {{= 9 iff {{i150 >float @>i150}} {round}}} 0 {sum}");
    assert_stacks("listack", &[(&code, "103350.0")]);
}

#[test]
fn a_control_word_is_blamed_for_the_item_that_it_lacks() {
    let case = |code, place| (code, place, "needs an item");
    assert_failures(
        "listack",
        1,
        &[
            case("2 times {{0 @>x} <=> {} {} {}}", "1:18"),
            case("2 times {1 {@>x @>y false} iff* {}}", "1:28"),
            case("2 times {1 case [[{@>x @>y true} {}]]}", "1:12"),
            case("2 times {[1 2] map_reduce {@>x @>y}}", "1:16"),
        ],
    );
}

/// The limit leaves no room for a copy of either.
#[test]
fn a_row_and_a_named_list_are_updated_in_place() {
    let start = "0 range 200_000 @>l  [[0]] append (0 range 200_000) @>g";
    let round = r"@>i  g >nth 1 (g nth 1 >nth i 7) @>g  \l set (l >nth i 8)";
    let code = format!("{start} 100 times* {{{round}}} g last nth 5  l nth 100  l nth 101");
    for engine in ENGINES.iter().filter(|&&engine| engine != "step") {
        let flags = ["--engine", engine, "--eager", "--max-memory", "8M", "--stack", "-"];
        assert_eq!(listack_with_input(&flags, &code).success(), "7 8 101\n", "on {engine}");
    }
}

#[test]
fn a_variable_keeps_its_value_if_the_store_has_nothing_to_store() {
    let round = r#"@>i 1 @>x i = 1 iff {"a" @>x} [1 2] @>l l append 1 len bit_and x @>l"#;
    assert_stacks("listack", &[(&format!("30 times* {{{round}}} clear_errors l"), "[1, 2]")]);
}

#[test]
fn a_long_range_is_walked_a_part_at_a_time() {
    let cases = [
        ("0 1 range 300_000 each {.+}", "45000150000"),
        ("300_000 range< 0 map {* 2} dup len swap last", "300000 2"),
        ("0 ..< 196_607 {% 65_535 = 0} .filter", "[0, 65535, 131070, 196605]"),
        ("0 ... 196_605 reduce {.max}", "196605"),
        (
            "0 1 range 200_000 each {dup = 70_000 if {drop 1 range 200_000 each {drop break}} {.+}}",
            "20000030000",
        ),
        ("1 range 200_000 dup len swap each {drop}", "200000"),
        (r#"def: "each" [List, Block] {drop len} 1 range 200_000 each {}"#, "200000"),
    ];
    assert_stacks("listack", &cases);
    let crowded = r#"1 range 300_000 each {= 1 iff {"x" * 5_000_000 len}}"#;
    assert_eq!(listack_with_input(&["--max-memory", "8M", "--stack", "-"], crowded).success(), "5000000\n");
}

#[test]
fn no_error_shows_that_a_value_was_moved() {
    for engine in ENGINES {
        let run = |flags: &[&str], code| listack_with_input(&[&["--engine", engine], flags].concat(), code);
        let unzipped = "1 range 100 @>x  x reverse first unzip @>a @>x clear_errors x type println";
        assert!(run(&["-"], unzipped).success().starts_with("List\n"), "on {engine}");

        let entries = "1 range 100 @>x\nx >nth 500 1 @>x\nx len\n";
        assert!(run(&["--strict"], entries).failure(1, "500").ends_with(" 100\n"), "on {engine}");

        let rows =
            "[[1 2] [3 4]] @>g 0 @>j 100 times* {@>k k = 1 iff {7 @>j} g >nth 0 (g nth 0 >nth j k) @>g}";
        let stack = run(&["--strict", "--stack", "-"], rows).failure(1, "7");
        assert!(stack.starts_with("[[2, 2], [3, 4]] 0 "), "{stack} on {engine}");
    }
}

#[test]
#[cfg(unix)]
fn deep_recursion_fits_a_small_native_stack() {
    let code = r#"def: "down" [Int] {dup > 0 iff {dec down inc}} 3 times {300_000 down println}"#;
    let folder = Folder::with(&[("deep.ls", code)]);
    for kilobytes in [256, 600] {
        let run = folder.shell(&format!("ulimit -s {kilobytes}; listack deep.ls"));
        assert_eq!(run.success(), "300000\n".repeat(3), "with {kilobytes} KB");
    }
}
