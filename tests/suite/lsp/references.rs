//! References, highlights and renaming.

use serde_json::{Value, json};

use super::client::{Client, edited, range};

/// Asks for a rename at the `‸` in `marked`. Gives the new text, or the reason for a refusal.
fn renamed(marked: &str, name: &str) -> Result<String, String> {
    let (code, column) = (marked.replace('‸', ""), marked.chars().position(|each| each == '‸').unwrap());
    let mut client = Client::start(&[]);
    client.open("a.ls", &code);
    let response = client.ask_with("rename", 0, column, json!({"newName": name}));
    let outcome = match response["error"]["message"].as_str() {
        Some(reason) => Err(reason.into()),
        None => Ok(edited(&code, &response["result"]["changes"][&client.uri])),
    };
    client.stop();
    outcome
}

#[test]
fn a_rename_finds_every_form_of_a_name_and_no_prose() {
    let cases = [
        (
            r#"def: "o‸ld" [Int] {} def: \old [List] {} 1 old .old old: 1 old(1) \old old;default "old" # old"#,
            r#"def: "new" [Int] {} def: \new [List] {} 1 new .new new: 1 new(1) \new new;default "old" # old"#,
        ),
        (
            r#"0 init "old" 1 @>o‸ld @<old "old" get "old" set 2 [old] resolve "old {{old}} {old:>3}" fill"#,
            r#"0 init "new" 1 @>new @<new "new" get "new" set 2 [new] resolve "old {{old}} {new:>3}" fill"#,
        ),
        (
            r#"create_type: "old" [Int] def: "go" [old‸, "old"] {}"#,
            r#"create_type: "new" [Int] def: "go" [new, "new"] {}"#,
        ),
        (
            r#"def: "<" [Map, Map] {} def: ">‸>>" [] {} .>>> {"#,
            r#"def: "<" [Map, Map] {} def: "new" [] {} .new {"#,
        ),
    ];
    for (before, after) in cases {
        assert_eq!(renamed(before, "new").as_deref(), Ok(after));
    }
}

#[test]
fn a_letter_is_renamed_as_far_as_it_is_one_variable() {
    let cases = [
        ("1 @>t 1 -1 |> a @>‸t t 0 |> t <| <|", "1 @>t 1 -1 |> a @>u u 0 |> t <| <|"),
        ("def: 'go' [Int] {@>‸t t} 1 @>t t", "def: 'go' [Int] {@>u u} 1 @>t t"),
        ("def: 'go' [] {t inc @>t} 1 @>‸t go", "def: 'go' [] {u inc @>u} 1 @>u go"),
    ];
    for (before, after) in cases {
        assert_eq!(renamed(before, "u").as_deref(), Ok(after));
    }
}

#[test]
fn a_rename_that_would_change_the_program_is_refused() {
    let word = "def: 'go' [] {} def: 'stop' [] {} ‸go";
    let cases = [
        (word, "stop", "in use already"),
        (word, "dup", "built-in"),
        (word, "x", "letter"),
        (word, "two words", "not a name"),
        (word, ".dotted", "not a name"),
        (word, "true", "not a name"),
        (word, "", "not a name"),
        ("1 ‸dup", "new", "built-in"),
        ("def: '+' [List, List] {} 1 ‸+ 2", "new", "built-in"),
        ("‸unknown", "new", "not declared"),
        ("‸1", "new", "no name"),
        ("1 -1 |> ‸a <|", "u", "argument"),
        ("1 @>‸t 2 @>u", "u", "in use already"),
        ("def: 'show' [] {t println} 0 |> 1 @>‸t show <|", "u", "shared"),
    ];
    for (code, name, reason) in cases {
        let outcome = renamed(code, name);
        assert!(outcome.as_ref().is_err_and(|found| found.contains(reason)), "{code}, {name}: {outcome:?}");
    }
}

#[test]
fn a_rename_reaches_importers_that_are_not_open_and_spares_namesakes() {
    let files = [
        ("lib/util.ls", "def: 'twice' [Int] {* 2}\r\ndef: 'quad' [Int] {twice twice}", 3),
        ("main.ls", "import: 'lib/util' import: 'sibling'\n'é' 1 twice twice;util", 2),
        ("sibling.ls", "def: 'go' [] {1 twice}", 1),
        ("own.ls", "import: 'lib/util' def: 'twice' [Int] {} 1 twice twice;util", 1),
        ("unrelated.ls", "def: 'twice' [Int] {} 1 twice", 0),
        (".hidden/old.ls", "import: '../lib/util' 1 twice", 0),
    ];
    let mut client = Client::start(&files.map(|(name, text, _)| (name, text)));
    client.open(files[0].0, files[0].1);
    assert_eq!(client.ask("prepareRename", 0, 7), range(0, 6, 11));
    let changes = client.ask_with("rename", 0, 7, json!({"newName": "double"}))["result"]["changes"].take();
    for (name, text, count) in files {
        let after = changes.get(client.uri_of(name)).map_or(text.into(), |edits| edited(text, edits));
        assert_eq!((after.matches("double").count(), after.replace("double", "twice")), (count, text.into()));
    }
    let clash = client.ask_with("rename", 0, 7, json!({"newName": "go"}));
    assert!(clash["error"]["message"].as_str().unwrap().contains("sibling.ls:1:7"), "{clash}");

    let count = |found: &Value| found.as_array().unwrap().len();
    assert_eq!(count(&client.ask("references", 0, 7)), 7);
    let uses = client.ask_with("references", 0, 7, json!({"context": {"includeDeclaration": false}}));
    assert_eq!(count(&uses["result"]), 6);
    // What is open counts as it is in the editor, and finds the same from its side.
    client.open("main.ls", "import: 'lib/util' 1 twice");
    assert_eq!(count(&client.ask("references", 0, 22)), 5);

    let folder = json!([{"uri": client.uri_of(""), "name": ""}]);
    client.uri = client.uri_of("lib/util.ls");
    client.notify("workspace/didChangeWorkspaceFolders", json!({"event": {"added": [], "removed": folder}}));
    assert_eq!(count(&client.ask("references", 0, 7)), 4);
    client.stop();
}

#[test]
fn highlights_tell_reads_from_writes() {
    let mut client = Client::start(&[]);
    client.open("a.ls", "'😀' @>n n dup\n0 |> 1 @>n dup <|");
    let expected = json!([{"range": range(0, 7, 8), "kind": 3}, {"range": range(0, 9, 10), "kind": 2}]);
    assert_eq!(client.ask("documentHighlight", 0, 9), expected);
    assert_eq!(client.ask("documentHighlight", 0, 12)[1]["range"], range(1, 11, 14));
    client.stop();
}
