//! Quick fixes.

use serde_json::{Value, json};

use super::client::{Client, edited, field, range};
use crate::support::listack;

fn client_with_code_actions() -> Client {
    let literals = json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}});
    Client::capable_of(json!({"textDocument": {"codeAction": literals}}), &[])
}

/// Each program must have one fix, after which it has no finding and leaves this stack.
#[track_caller]
fn assert_mends(cases: &[(&str, &str)]) {
    let mut client = client_with_code_actions();
    for (code, stack) in cases {
        let found = client.open("a.ls", code);
        let actions = client.ask("codeAction", 0, 0);
        assert_eq!(
            (field(&actions, "kind"), &actions[0]["diagnostics"]),
            (vec!["quickfix"], &found),
            "{code}"
        );
        let mended = edited(code, &actions[0]["edit"]["changes"][&client.uri]);
        assert_eq!(client.open("a.ls", &mended), json!([]), "{mended}");
        assert_eq!(listack(&["-e", &mended]).success().trim_end(), *stack, "{mended}");
    }
    client.stop();
}

#[test]
fn names() {
    assert_mends(&[
        ("'é' .length", "1"),
        ("revrse: [1 2]", "[2, 1]"),
        ("0 init 'total' 5 @>totl total", "5"),
        ("[1 2] sum;sytsem", "3"),
        ("def: 'go' [Integer] {inc} 1 go", "2"),
        ("5 @>n n-1", "4"),
        ("[1 3 2] max", "3"),
        ("def: 'least' [List] {min @>m} 0 0 [2 1] least clear m", "1"),
        ("5 init 'total' '{totl:>2}' fill", "\" 5\""),
        ("1 2 (+) 4", "3 4"),
    ]);
}

#[test]
fn lists() {
    assert_mends(&[
        ("5 @>n '{} {}' format [n (n + 1)]", "\"5 6\""),
        ("5 @>n [n 1]", "[5, 1]"),
        ("5 @>n [['a' n] [1 2]] >map", ">map([[\"a\", 5], [1, 2]])"),
        ("5 @>n [n [n]] resolve", "[5, [5]]"),
        ("def: 'Box' [Object] {} 5 @>n make_obj: [Box [] n]", "($ Box [] 5 $)"),
    ]);
}

#[test]
fn tables() {
    assert_mends(&[
        ("3 match [[1 {'one'}] [Otherwise {'many'}]] len", "4"),
        ("3 [[1 {'one'}]\n  # The rest.\n  [Otherwise {1 + 1}]] .match", "2"),
        ("3 match* [[1 {inc}] [Otherwise {dec}]]", "2"),
        ("3 case [[{< 0} {1}] [Otherwise {2}]]", "2"),
    ]);
}

#[test]
fn strings_fractions_and_queries() {
    assert_mends(&[
        ("'123' map {>num} sum", "6"),
        ("'12' {>num} .each", "1 2"),
        ("map('12' \\>num)", "[1, 2]"),
        ("[[1 2]] >map map {sum}", "[3]"),
        ("1.5 ^ 2", "2.25"),
        ("7.5 2 .%", "1.5"),
        ("[1 2] @>q {q empty? not} while {q but_first @>q} q", "[]"),
        ("[1 2] @>q {q len* > 0} while {q but_first @>q} q", "[]"),
    ]);
}

#[test]
fn letters_and_blocks() {
    assert_mends(&[
        ("def: 'twice' [Int] {@>n n + n} 5 @>n 1 twice + n", "7"),
        ("def: 'fib' [Int] {@>n, n < 2 if {n} {n - 1 fib + (n - 2 fib)}} 10 fib", "55"),
        ("def: 'adder' [Int] {-1 |> {+ a} <|} 5 adder @>f 100 @>a 1 @!f", "6"),
        ("def: 'label' [Int] {-1 |> [] append {'{a}' fill} <|} 5 label first eval", "\"5\""),
        ("def: 'run' [Int, Block] {-2 |> a @!b <|} 10 @>k 5 run {+ k}", "15"),
        ("1 range 2 map {@>i {i}} map {eval}", "[1, 2]"),
    ]);
}

#[test]
fn only_the_fixes_that_are_asked_for() {
    let mut client = client_with_code_actions();
    client.open("a.ls", "[] length\n'a' strip");
    let mut ask = |parameters| client.ask_with("codeAction", 0, 0, parameters)["result"].take();
    assert_eq!(field(&ask(json!({"range": range(1, 9, 9)})), "title"), ["Change to `trim`"]);
    assert_eq!(ask(json!({"range": range(1, 9, 9), "context": {"only": ["refactor"]}})), json!([]));
    client.stop();
}

#[test]
fn an_older_client_gets_commands() {
    let mut client = Client::capable_of(json!({"workspace": {"applyEdit": true}}), &[]);
    client.open("a.ls", "[] length");
    let command = client.ask("codeAction", 0, 0)[0].take();
    assert_eq!(client.offer["executeCommandProvider"]["commands"][0], command["command"]);
    let request = client.request("workspace/executeCommand", command);
    assert_eq!(request["method"], "workspace/applyEdit");
    assert_eq!(edited("[] length", &request["params"]["edit"]["changes"][&client.uri]), "[] len");
    assert_eq!(client.receive().get("result"), Some(&Value::Null));
    client.stop();
}
