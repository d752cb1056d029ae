//! The lifecycle, the client's capabilities, URIs, and messages that are wrong.

use serde_json::{Value, json};

use super::client::{Client, field, range};
use crate::support::listack_with_input;

const TWICE: &str = "def: \"twice\" [Int] {* 2}";

#[test]
fn a_uri_comes_back_as_the_client_spelt_it() {
    let mut client = Client::start(&[("[id] é^%/lib.ls", TWICE)]);
    for name in ["[id]%20%C3%A9^%25/a.ls", "[id] é^%/b.ls", "%5bid%5d%20%c3%a9%5e%25/c.ls"] {
        client.announce(client.uri_of(name), "import: \"lib\" 4 twice");
        assert_eq!(client.receive()["params"], json!({"uri": client.uri, "diagnostics": [], "version": 1}));
        assert_eq!(
            client.ask("definition", 0, 17)[0]["uri"],
            client.uri_of("%5Bid%5D%20%C3%A9%5E%25/lib.ls")
        );
    }
    client.open("[id]%20%C3%A9^%25/lib.ls", TWICE);
    (0..3).for_each(|_| assert_eq!(client.diagnostics(), json!([])));
    let library = std::mem::take(&mut client.uri);
    client.uri = client.uri_of("[id] é^%/a.ls").replace("file://", "FILE://localhost");
    assert_eq!(client.ask("definition", 0, 17)[0]["uri"], library);

    client.announce("untitled:Untitled [1]".into(), &format!("{TWICE} 4 twice"));
    assert_eq!(client.diagnostics(), json!([]));
    assert_eq!(client.ask("definition", 0, 29), json!([{"uri": client.uri, "range": range(0, 5, 12)}]));
    client.stop();
}

#[cfg(target_os = "linux")]
#[test]
fn a_folder_whose_name_is_not_unicode() {
    use std::os::unix::ffi::OsStrExt;
    let mut client = Client::start(&[("x/lib.ls", TWICE)]);
    let root = client.folder.path();
    std::fs::rename(root.join("x"), root.join(std::ffi::OsStr::from_bytes(b"\xe9"))).unwrap();
    assert_eq!(client.open("%E9/a.ls", "import: \"lib\" 4 twice"), json!([]));
    assert_eq!(client.ask("definition", 0, 17)[0]["uri"], client.uri_of("%E9/lib.ls"));
    client.stop();
}

#[test]
fn a_malformed_message_gets_an_error_and_the_next_an_answer() {
    let mut client = Client::start(&[]);
    client.open("a.ls", "dup");
    let deep = "[".repeat(100_000);
    let bodies = [
        ("{\"id\": 1, ", Value::Null, -32700),
        ("", Value::Null, -32700),
        (&deep, Value::Null, -32700),
        ("[]", Value::Null, -32600),
        ("7", Value::Null, -32600),
        (r#"{"id": 5}"#, json!(5), -32600),
        (r#"{"id": "x", "method": 5}"#, json!("x"), -32600),
        (r#"{"id": {}, "method": "shutdown"}"#, Value::Null, -32600),
        (r#"{"id": 9007199254740991, "method": "$/unknown"}"#, json!(9_007_199_254_740_991_u64), -32601),
        (r#"{"id": 1, "method": "textDocument/hover", "params": 3}"#, json!(1), -32602),
    ];
    for (body, id, code) in bodies {
        client.send(body);
        let response = client.receive();
        assert_eq!((response.get("id"), &response["error"]["code"]), (Some(&id), &json!(code)), "{body:.40}");
    }
    for header in ["hello", "Content-Length: x", "Content-Length: -1", "Content-Length: 99999999999999"] {
        client.send_bytes(format!("{header}\r\n\r\n{{\"a\": 1}}").as_bytes());
        assert_eq!(client.receive()["error"]["code"], -32700, "{header}");
        assert!(client.hover(0, 0).contains("Copies"));
    }
    client.send(r#"{"id": null, "error": {"code": 1, "message": "a response"}}"#);
    client.notify("textDocument/didChange", json!({"textDocument": 1}));
    client.notify("$/cancelRequest", json!({"id": 1}));
    client.uri = "file:///never/opened.ls".into();
    assert_eq!(client.ask("hover", 9, 9), Value::Null);
    client.stop();
}

#[test]
fn text_that_is_not_unicode_keeps_its_positions() {
    let mut client = Client::start(&[]);
    let start = br#"{"method": "textDocument/didOpen", "params": {"textDocument": {"uri": "a:b", "text": "'"#;
    for odd in [&br"\ud83d\ud83d\ude00"[..], b"\xe9ab"] {
        client.send([start, odd, br#"' oops"}}}"#].concat());
        assert_eq!(client.diagnostics()[0]["range"], range(0, 6, 10));
    }
    client.stop();
}

#[test]
fn nothing_is_done_before_initialize_or_after_shutdown() {
    let mut client = Client::silent(&[]);
    client.announce("untitled:1".into(), "dup");
    assert_eq!(client.request("shutdown", Value::Null)["error"]["code"], -32002);
    let odd =
        json!({"capabilities": {"textDocument": {"hover": 1}}, "rootUri": "file:///[", "processId": "x"});
    assert_eq!(
        client.request("initialize", odd.clone())["result"]["capabilities"]["positionEncoding"],
        "utf-16"
    );
    assert_eq!(client.request("initialize", odd)["error"]["code"], -32600);
    assert_eq!(client.ask("hover", 0, 0), Value::Null);
    client.request("shutdown", Value::Null);
    client.announce("untitled:1".into(), "dup");
    assert_eq!(client.request("shutdown", Value::Null)["error"]["code"], -32600);
    client.notify("exit", Value::Null);
    assert!(client.server.wait().unwrap().success());
}

#[test]
fn leaving_without_shutdown_is_a_failure() {
    for input in ["", "Content-Length: 17\r\n\r\n{\"method\":\"exit\"}", "Content-Length: 9\r\n\r\n{"] {
        assert_eq!(listack_with_input(&["lsp", "--stdio"], input).failure(1, "without `shutdown`"), "");
    }
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_the_editor() {
    let (editor, mut client) = (Client::start(&[]), Client::silent(&[]));
    client.request("initialize", json!({"processId": editor.server.id(), "capabilities": {}}));
    let _open_input = client.server.stdin.take();
    editor.stop();
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[test]
fn hover_is_in_the_format_that_the_client_prefers() {
    let formats = [
        (json!(["markdown", "plaintext"]), "markdown"),
        (json!(["plaintext", "markdown"]), "plaintext"),
        (json!(["plaintext"]), "plaintext"),
        (Value::Null, "plaintext"),
    ];
    for (listed, kind) in formats {
        let mut client =
            Client::capable_of(json!({"textDocument": {"hover": {"contentFormat": listed}}}), &[]);
        client.open("a.ls", "len*");
        assert_eq!(client.ask("hover", 0, 0)["contents"]["kind"], kind);
        assert_eq!(client.hover(0, 0).contains('`'), kind == "markdown");
        client.stop();
    }
}

#[test]
fn symbols_are_flat_unless_the_client_nests_them() {
    for (nests, place) in [(true, "/0/range"), (false, "/0/location/range")] {
        let support =
            json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": nests}}});
        let mut client = Client::capable_of(support, &[]);
        client.open("a.ls", TWICE);
        assert_eq!(client.ask("documentSymbol", 0, 0).pointer(place), Some(&range(0, 0, 24)));
        client.stop();
    }
}

#[test]
fn changes_on_disk_are_registered_for_and_followed() {
    let workspace = json!({"didChangeWatchedFiles": {"dynamicRegistration": true}, "semanticTokens": {"refreshSupport": true}});
    let mut client = Client::capable_of(json!({"workspace": workspace}), &[]);
    let request = client.receive();
    let registration = &request["params"]["registrations"][0];
    assert_eq!(request["method"], "client/registerCapability");
    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");
    assert!(field(&registration["registerOptions"]["watchers"], "globPattern").contains(&"**/*.ls"));
    client.send(json!({"jsonrpc": "2.0", "id": request["id"], "result": null}).to_string());

    assert!(field(&client.open("a.ls", "import: \"lib\" 4 twice"), "message")[0].contains("cannot find"));
    client.folder.write("lib.ls", TWICE);
    let changes = json!({"changes": [{"uri": client.uri_of("lib.ls"), "type": 1}]});
    client.notify("workspace/didChangeWatchedFiles", changes);
    assert_eq!(client.diagnostics(), json!([]));
    assert_eq!(client.receive()["method"], "workspace/semanticTokens/refresh");
    client.stop();
}
