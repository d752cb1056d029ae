//! A client of the real server.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};

use crate::support::{Folder, command};

pub struct Client {
    pub server: Child,
    output: BufReader<ChildStdout>,
    pub folder: Folder,
    /// That of the document which was opened last.
    pub uri: String,
    /// The server's capabilities.
    pub offer: Value,
}

impl Client {
    /// One that has said nothing yet.
    pub fn silent(files: &[(&str, &str)]) -> Self {
        let mut server = command(&["lsp"]).stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        Self { server, output, folder: Folder::with(files), uri: String::new(), offer: Value::Null }
    }

    pub fn start(files: &[(&str, &str)]) -> Self {
        Self::capable_of(json!({}), files)
    }

    pub fn capable_of(capabilities: Value, files: &[(&str, &str)]) -> Self {
        let mut client = Self::silent(files);
        let parameters = json!({"capabilities": capabilities, "rootUri": client.uri_of("")});
        let mut introduction = client.request("initialize", parameters);
        assert_eq!(introduction["result"]["serverInfo"]["name"], "listack");
        client.offer = introduction["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri_of(&self, name: &str) -> String {
        let folder = self.folder.path().to_str().unwrap().replace('\\', "/").replace(':', "%3A");
        format!("file:///{}/{name}", folder.trim_start_matches('/'))
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: impl AsRef<[u8]>) {
        let header = format!("Content-Length: {}\r\n\r\n", body.as_ref().len());
        self.send_bytes(&[header.as_bytes(), body.as_ref()].concat());
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": parameters}).to_string());
    }

    pub fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert_ne!(self.output.read_line(&mut header).unwrap(), 0, "the server is gone");
        }
        let mut body = vec![0; header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    /// Gives the next message, which is the response unless the server has something to say first.
    pub fn request(&mut self, method: &str, parameters: Value) -> Value {
        self.send(json!({"jsonrpc": "2.0", "id": "q", "method": method, "params": parameters}).to_string());
        self.receive()
    }

    pub fn diagnostics(&mut self) -> Value {
        self.receive()["params"]["diagnostics"].take()
    }

    pub fn announce(&mut self, uri: String, text: &str) {
        let item = json!({"uri": uri, "languageId": "", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
        self.uri = uri;
    }

    pub fn open(&mut self, name: &str, text: &str) -> Value {
        self.announce(self.uri_of(name), text);
        self.diagnostics()
    }

    pub fn change(&mut self, change: Value) -> Value {
        let changes = json!({"textDocument": {"uri": self.uri, "version": 2}, "contentChanges": [change]});
        self.notify("textDocument/didChange", changes);
        self.diagnostics()
    }

    /// Gives the whole response.
    pub fn ask_with(&mut self, what: &str, line: usize, character: usize, mut parameters: Value) -> Value {
        parameters["textDocument"] = json!({"uri": self.uri});
        parameters["position"] = json!({"line": line, "character": character});
        self.request(&format!("textDocument/{what}"), parameters)
    }

    pub fn ask(&mut self, what: &str, line: usize, character: usize) -> Value {
        let parameters = json!({
            "range": {"start": {"line": 0, "character": 0}, "end": {"line": 9999, "character": 0}},
            "context": {"includeDeclaration": true, "diagnostics": []},
            "options": {"tabSize": 2, "insertSpaces": true},
        });
        let mut response = self.ask_with(what, line, character, parameters);
        assert_eq!((&response["id"], &response["error"]), (&json!("q"), &Value::Null), "{response}");
        response["result"].take()
    }

    pub fn hover(&mut self, line: usize, character: usize) -> String {
        self.ask("hover", line, character)["contents"]["value"].as_str().unwrap().into()
    }

    pub fn stop(mut self) {
        assert_eq!(
            self.request("shutdown", Value::Null),
            json!({"jsonrpc": "2.0", "id": "q", "result": null})
        );
        self.notify("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

pub fn range(line: usize, start: usize, end: usize) -> Value {
    json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}})
}

pub fn field<'a>(items: &'a Value, name: &str) -> Vec<&'a str> {
    items.as_array().unwrap().iter().map(|item| item[name].as_str().unwrap()).collect()
}

/// `text` after the protocol's edits. Each character in it must be one UTF-16 unit.
pub fn edited(text: &str, edits: &Value) -> String {
    let offset = |position: &Value| {
        let [line, column] = ["line", "character"].map(|part| position[part].as_u64().unwrap() as usize);
        text.split_inclusive('\n').take(line).map(|line| line.chars().count()).sum::<usize>() + column
    };
    let mut edits: Vec<_> = edits.as_array().unwrap().iter().collect();
    edits.sort_by_key(|edit| offset(&edit["range"]["start"]));
    let mut characters: Vec<_> = text.chars().collect();
    for edit in edits.iter().rev() {
        let replaced = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        characters.splice(replaced, edit["newText"].as_str().unwrap().chars());
    }
    characters.into_iter().collect()
}
