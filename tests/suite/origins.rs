//! Where bad values come from, as `why`, errors, warnings and the REPL tell it.

use crate::support::{listack_with_input, on_every_tier};

/// What `why` says of the value that some code on line 2 leaves, once that code is hot.
#[track_caller]
fn why(code: &str) -> String {
    let program = format!("def: \"it\" [] {{\n{code}\n}} 80 times {{it why @>w}} clear_errors w print");
    on_every_tier(&program).success()
}

#[test]
fn every_source_of_bad_values_names_its_place_and_cause() {
    for (code, origin) in [
        (r#"[] >map at "k""#, r#"9: `at`: the Map has no key "k""#),
        (r#"[["Köln" 1]] >map at "kÖln""#, r#"19: `at`: the Map has no key "kÖln", but it has "Köln""#),
        ("[[1 2]] >map at 7", "14: `at`: the Map has no key 7"),
        ("[] >map at [1 2]", "9: `at`: the Map has no such key"),
        (r#"[] >map at "a\nb""#, r#"9: `at`: the Map has no key "a\nb""#),
        (r#"[] >map update "k" {}"#, r#"9: `update`: the Map has no key "k""#),
        (r#""NO_SUCH" get_env"#, r#"11: `get_env`: the environment variable "NO_SUCH" is not set"#),
        ("get_line", "1: `get_line`: the input has ended"),
        ("get_char", "1: `get_char`: the input has ended"),
        ("3 match [[1 {2}]]", "3: `match`: no row of the table fits"),
        ("3 case [[{< 0} {2}]]", "3: `case`: no row of the table fits"),
        ("[1] find {< 0}", "5: `find`: no item passes the test"),
        ("[1] any? {inc}", "5: `any?`: the condition gave Int, not a Bool"),
        (r#""a" re_groups "(b)""#, "5: `re_groups`: the pattern does not match"),
        ("[Int [] 1.5] make_obj", "14: `make_obj`: the Object's value is of the wrong type"),
        ("1 @>x @/x x", "7: `x`: the variable was cleared"),
        ("1 >bad", "3: `>bad`: the program marked the value bad"),
        ("none", "1: `none`: the program asked for no value"),
        ("1 / 0", "3: `/`: division by zero"),
        ("[7] <nth 3 nip", "5: `<nth`: the index 3 is outside a List of length 1"),
    ] {
        assert_eq!(why(code), format!("main.ls:2:{origin}"), "{code}");
    }
    assert_eq!(why("7"), "");
    assert!(why("q").starts_with("main.ls:3:") && why("q").ends_with("was never set"));
}

#[test]
fn what_a_bad_value_spoils_has_its_origin() {
    for rest in [
        "+ 1 * 2 >string",
        r#"= 3 if {"yes"} {"no"}"#,
        "= 3 if 1 2",
        "<=> {1} {2} {3}",
        "1 enlist first",
        "@>v [1 2] append v each {} nip",
        "@>v [1 2] map {drop v} sum",
        "@>v [1 2] map {drop v} unpack drop",
        "@>v [1 2] map {drop v} 1 enlist flatten first",
        r#"@>v "{v}!" fill"#,
        r#"@>v [] >map at v"#,
        r#"@>v [] >map update v {}"#,
        r#">string re_groups "(b)""#,
        ">string get_env",
        "match [[9 {1}]]",
        ">bad",
        r#"@>v [Int [] 1] make_obj set_obj v"#,
    ] {
        let code = format!("3 match [] {rest}");
        assert_eq!(why(&code), "main.ls:2:3: `match`: no row of the table fits", "{rest}");
    }
    assert_eq!(why("3 match [] >good"), "");
    assert!(why("3 match [] >good >bad").contains("`>bad`"));
}

#[test]
fn a_site_keeps_its_first_and_latest_details() {
    let code = "[] >map @>m  1 range 20_000 map {m swap .at} >good @>r\n\
                [0 7 8 -9 -8 -1] each {r swap .nth why println}";
    let keys = ["key 1", "key 8", "such key", "such key", "key 19993", "key 20000"];
    let lines = keys.map(|key| format!("main.ls:1:41: `at`: the Map has no {key}\n"));
    assert_eq!(on_every_tier(code).success(), lines.concat());
}

#[test]
fn origins_take_bounded_memory() {
    let code = r#"[] >map @>m  1 range 60_000 each {>string m swap .at drop}
                  3_000 times {"none" parse eval drop}  "done" print"#;
    assert_eq!(listack_with_input(&["--max-memory", "2M", "-"], code).success(), "done");
}

#[test]
fn printing_a_bad_value_warns_once_for_each_pair_of_places() {
    let code = "def: \"mode\" [] {\"NO_SUCH\" get_env = \"1\" if {\"on\"} {\"off\"}}\n\
                100 times {mode println}\n\
                [0] >nth 0 (3 match []) >good eprintln";
    let run = on_every_tier(code);
    assert_eq!((run.status, run.stdout), (0, "bad(String)\n".repeat(100)));
    assert_eq!(run.stderr.matches("warning: a bad value was printed").count(), 2, "{}", run.stderr);
    for part in
        ["--> main.ls:2:17", "went bad at main.ls:1:27: `get_env`", "went bad at main.ls:3:15: `match`"]
    {
        assert!(run.stderr.contains(part), "{part}: {}", run.stderr);
    }
    for word in ["print", "pprint", "pprintln", "eprint", "dump"] {
        let run = listack_with_input(&["--strict", "-"], format!("3 match [] {word} 1 print"));
        assert!(run.failure(0, "a bad value was printed").ends_with('1'), "{word}");
    }
}

#[test]
fn what_is_already_known_is_printed_quietly() {
    let code = "5 >bad + 1 print  none = 1 print  [7] nth 3 print clear_errors  [] >map at 1 print";
    assert_eq!(on_every_tier(code).success(), "bad(Int)bad(Bool)bad(Int)none");
}

#[test]
fn an_error_says_where_its_argument_went_bad() {
    for rest in
        ["+ 1", "= 1 assert", r#">string "never" swap .write_file"#, "1 enlist sum", "@>v {v} if {1} {2}"]
    {
        let run = on_every_tier(&format!("70 times {{[] >map at \"k\"\n{rest} clear}}"));
        run.failure(1, r#"an argument went bad at main.ls:1:19: `at`: the Map has no key "k""#);
    }
    on_every_tier("q + 1").failure(1, "an argument comes from one of `a` to `z` that was never set");
}

#[test]
fn the_repl_explains_a_bad_value_when_it_appears() {
    let run = listack_with_input(&[], "[] >map at \"k\"\n1\nnone 2 >bad\n");
    assert_eq!(run.stderr, "note: none went bad at <repl>:1:9: `at`: the Map has no key \"k\"\n");
    assert_eq!((run.status, run.stdout.lines().last()), (0, Some("none 1 none bad(Int)")));
}
