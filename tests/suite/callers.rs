//! The calls that a run-time error names.

use crate::support::{ENGINES, listack_with_input, on_every_tier};

/// The notes on callers, in a program whose error comes once its code is hot.
#[track_caller]
fn callers(definitions: &str, call: &str) -> Vec<String> {
    let run = on_every_tier(&format!("{definitions}\n9000 range 0 each {{{call} drop}}"));
    assert_eq!(run.status, 1, "{run:?}");
    let notes = run.stderr.lines().filter_map(|line| line.split_once("note: inside "));
    notes.map(|(_, note)| note.replace(", called at main.ls", "")).collect()
}

const INNER: &str = "def: \"inner\" [Int] {7 swap ./}";

#[test]
fn inlined_and_called_words_are_named_alike() {
    let long = "1 drop ".repeat(40);
    for (inner, outer) in [("", ""), (&*long, ""), ("", &*long), (&*long, &*long)] {
        let words = format!(
            "def: \"inner\" [Int] {{7 swap ./ {inner}}}\ndef: \"outer\" [Int] {{inner {outer} nil drop}}"
        );
        assert_eq!(callers(&words, "outer"), ["`inner`:2:21", "`outer`:3:20"]);
    }
}

#[test]
fn calls_are_found_through_blocks_scopes_and_variables() {
    for (body, column) in [
        ("1 |> a inner <|", 28),
        ("dup >= 0 if {inner} {} nil drop", 34),
        ("1 enlist map {inner}", 35),
        ("{inner} @>f @!f nil drop", 22),
        ("@>n {n inner} capture eval nil drop", 28),
    ] {
        let words = format!("{INNER}\ndef: \"outer\" [Int] {{{body}}}");
        assert_eq!(
            callers(&words, "outer"),
            [format!("`inner`:2:{column}"), "`outer`:3:20".into()],
            "{body}"
        );
    }
}

#[test]
fn a_tail_call_is_not_named() {
    for body in ["inner", "dup >= 0 if {inner} {}", "{inner} @>f @!f", "@>n {n inner} capture eval"] {
        let words = format!("{INNER}\ndef: \"outer\" [Int] {{{body}}}");
        assert_eq!(callers(&words, "outer"), ["`outer`:3:20"], "{body}");
    }
}

#[test]
fn only_the_nearest_few_are_named() {
    let chain: String = (1..=6).map(|n| format!("\ndef: \"w{n}\" [Int] {{w{} nil drop}}", n - 1)).collect();
    let words = INNER.replace("inner", "w0") + &chain;
    assert_eq!(callers(&words, "w6"), ["`w0`:2:18", "`w1`:3:18", "`w2`:4:18", "`w3`:5:18"]);
    let recursion = "def: \"down\" [Int] {dup = 0 if {1 / 0} {dec down nil drop}} 50_000 down";
    let run = on_every_tier(recursion);
    assert_eq!(run.stderr.matches("inside `down`, called at main.ls:1:44").count(), 1, "{run:?}");
}

#[test]
fn an_error_of_the_program_s_own_names_them_too() {
    let words = "def: \"check\" [Int] {dup = 0 iff {set_err: \"zero\"}}";
    assert_eq!(callers(words, "check"), ["`check`:2:20"]);
}

#[test]
fn a_tail_call_takes_no_memory_even_if_every_round_leaves_compiled_code() {
    let code = "def: \"down\" [Int] {dec 1 >bad drop dup > 0 iff {down}} 60_000 down print";
    for engine in ENGINES {
        let run = listack_with_input(&["--engine", engine, "--max-memory", "1M", "-"], code);
        assert_eq!(run.success(), "0", "{engine}");
    }
}
