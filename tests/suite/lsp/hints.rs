//! Inlay hints.

use serde_json::json;

use super::client::{Client, edited, field, range};

/// `shown` is a program with each hint written into it, between `«` and `»`.
#[track_caller]
fn assert_hints(shown: &str) {
    let code: String = shown.split(['«', '»']).step_by(2).collect();
    let mut client = Client::start(&[]);
    client.open("a.ls", &code);
    let hints = client.ask("inlayHint", 0, 0);
    let edits = hints.as_array().unwrap().iter().map(|hint| {
        let (position, label) = (&hint["position"], hint["label"].as_str().unwrap());
        json!({"range": {"start": position, "end": position}, "newText": format!("«{label}»")})
    });
    assert_eq!(edited(&code, &edits.collect()), shown);
    client.stop();
}

#[test]
fn each_line_shows_its_stack_and_each_definition_its_effect() {
    assert_hints(
        r#"# A comment has none.
def: "mean" [List]«-> [Float]»
  {dup sum«[List, Num]»   # nor does one move it
  swap len ./}«[Float]»
def: "less" [Int]«[Any, Int] -> [Bool]» {.<}«[Bool]»
"é" 1 + 2«[String, Int]»

[1 2] each {«[Int]»
  > 1 if {"big"}«[String]»
  else {"small"}«[String]»
  println}«[String, Int]»
drop2«[]»
[1] delist«[…, Int]»
drop
1 2 3 4 5 6 true«[…, Int, Int, Int, Int, Int, Bool]»"#,
    );
}

#[test]
fn a_block_that_runs_twice_shows_both_and_half_typed_code_has_hints() {
    assert_hints("1 2.5 {«[Num]»\n  dup«[Num, Num]»\n  drop2} both«[]»");
    assert_hints("def: 'go' [Int]«-> [String]» {«[Int]»\n  >string«[String]»");
}

#[test]
fn only_the_range_that_is_asked_for() {
    let mut client = Client::start(&[]);
    client.open("a.ls", "1\n2\n3");
    let hints = &client.ask_with("inlayHint", 0, 0, json!({"range": range(1, 0, 1)}))["result"];
    assert_eq!(field(hints, "label"), ["[Int, Int]"]);
    client.stop();
}
