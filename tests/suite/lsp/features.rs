//! Diagnostics, hover, completion, definitions, symbols, formatting and colour.

use serde_json::{Value, json};

use super::client::{Client, field, range};
use crate::programs::{examples, truncations};

#[test]
fn diagnostics_follow_edits_in_utf16_positions() {
    let mut client = Client::start(&[]);
    let found = client.open("a.ls", "1\r\n\"😀é\" pritnln");
    assert_eq!((&found[0]["range"], &found[0]["severity"]), (&range(1, 6, 13), &json!(1)));
    assert_eq!(field(&found, "message"), ["unknown word `pritnln`\ndid you mean `println`?"]);
    assert_eq!(client.change(json!({"range": range(1, 9, 11), "text": "nt"})), json!([]));
    assert_eq!(client.change(json!({"text": "true if {1} {}"}))[0]["severity"], 2);
    assert_eq!(client.open("a.xy", "1 [2")[0]["range"], range(0, 2, 3));
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": client.uri}}));
    assert_eq!(client.diagnostics(), json!([]));
    client.stop();
}

#[test]
fn hover_shows_signatures_and_inferred_effects() {
    let mut client = Client::start(&[]);
    client.open(
        "a.ls",
        "# Counts down.\ndef: \"down\" [Int] {dup > 0 if {dec down} {drop 'end' true}}\n3 down not",
    );
    let shown = client.hover(2, 3);
    for part in ["down [Int]", "[Int] -> [String, Bool]", "Counts down."] {
        assert!(shown.contains(part), "{shown}");
    }
    assert_eq!(client.hover(1, 7), shown);
    assert!(client.hover(2, 10).contains("not [Bool] -> [Bool]"));
    assert_eq!(client.ask("hover", 2, 0), Value::Null);
    client.stop();
}

#[test]
fn definitions_are_found_across_imports_and_unsaved_files_count() {
    let mut client = Client::start(&[("my é/lib.ls", "\n'😀' def: \"twice\" [Int] {* 2}")]);
    assert_eq!(client.open("my%20%C3%A9/main.ls", "import: \"lib\" 4 twice"), json!([]));
    let library = client.uri.replace("main.ls", "lib.ls");
    assert_eq!(client.ask("definition", 0, 18), json!([{"uri": library, "range": range(1, 10, 17)}]));
    assert_eq!(client.ask("definition", 0, 10)[0]["uri"], library);

    assert_eq!(client.open("my%20%C3%A9/lib.ls", "def: \"twice\" [List] {}"), json!([]));
    assert!(field(&client.diagnostics(), "message")[0].starts_with("no variant of `twice`"));
    client.change(json!({"text": "def: \"twice\" [Int] {'a' sqrt}"}));
    assert_eq!(client.diagnostics()[0]["range"], range(0, 8, 13));
    client.stop();
}

#[test]
fn half_typed_code_still_has_completion_and_symbols() {
    let mut client = Client::start(&[]);
    client.open("a.ls", "0 init \"total\"\ndef: \"twice\" [Int] {\n  1 .tw @>\n  \"unfinished");
    assert_eq!(field(&client.ask("documentSymbol", 0, 0), "name"), ["total", "twice"]);
    let items = client.ask("completion", 2, 7);
    assert!(["twice", "println", "Int"].iter().all(|name| field(&items, "label").contains(name)));
    assert_eq!(items[0]["textEdit"]["range"], range(2, 5, 7));
    assert_eq!(field(&client.ask("completion", 2, 10), "label"), ["total"]);
    assert_eq!(client.ask("completion", 3, 6), json!([]));
    assert_eq!(client.ask("formatting", 0, 0), Value::Null);
    client.stop();
}

#[test]
fn formatting_and_semantic_tokens() {
    let mut client = Client::start(&[]);
    client.open("a.ls", "'😀\nb'  len+1");
    let edit = &client.ask("formatting", 0, 0)[0];
    assert_eq!(
        (&edit["newText"], &edit["range"]["end"]),
        (&json!("'😀\nb' len+1\n"), &range(1, 0, 9)["end"])
    );
    client.change(json!({"text": "'😀\nb' len + 1 # c"}));
    let expected = [
        [0, 0, 3, 1, 0],
        [1, 0, 2, 1, 0],
        [0, 3, 3, 7, 1],
        [0, 4, 1, 6, 0],
        [0, 2, 1, 2, 0],
        [0, 2, 3, 0, 0],
    ];
    assert_eq!(client.ask("semanticTokens/full", 0, 0)["data"], json!(expected.concat()));
    client.stop();
}

#[test]
fn no_truncation_of_an_example_is_a_crash() {
    let questions = [
        "hover",
        "definition",
        "documentSymbol",
        "formatting",
        "semanticTokens/full",
        "inlayHint",
        "documentHighlight",
        "references",
        "codeAction",
    ];
    let mut client = Client::start(&[]);
    for (path, text) in examples(&["ls", "sy", "fr", "xy"]) {
        client.open(path.file_name().unwrap().to_str().unwrap(), "");
        // The checker and the formatter get every truncation in their own tests, so a sample will do here.
        for (count, start) in truncations(&text).step_by(7).enumerate() {
            client.change(json!({"text": start}));
            // The answer to a completion is long, so it is asked for less often.
            let question = if count % 97 == 0 { "completion" } else { questions[count % questions.len()] };
            client.ask(question, start.matches('\n').count(), 999);
        }
    }
    client.stop();
}
