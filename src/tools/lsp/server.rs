//! The lifecycle of a conversation, and where each message goes.

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::{Map, Value, json};

use super::answers::{self, Answer, Question};
use super::buffer::Content;
use super::capabilities::{Client, FIX_COMMAND};
use super::uri::path_of;
use super::wire::{self, ErrorCode, Parameters, Refusal};
use super::workspace::Workspace;

/// The files that a program can import.
const WATCHED: [&str; 2] = ["**/*.ls", "**/*.sy"];

#[derive(Default, Clone, Copy, PartialEq, Eq)]
enum Phase {
    #[default]
    Starting,
    /// `initialize` has been answered. The server may ask nothing until it hears `initialized`.
    Introduced,
    Serving,
    ShutDown,
}

#[derive(Default)]
pub struct Server {
    phase: Phase,
    client: Client,
    workspace: Workspace,
    requests_sent: u64,
    /// The messages that are ready to be written.
    pub outbox: Vec<Value>,
    /// The process that has started the server, once `initialize` has named it.
    pub parent: Option<u32>,
}

impl Server {
    pub fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    pub fn answer(&mut self, method: &str, parameters: &Parameters) -> Answer {
        let refuse = |code, reason| Err(Refusal(code, format!("`{method}` {reason}")));
        match (self.phase, method) {
            (Phase::Starting, "initialize") => {
                (self.phase, self.client) = (Phase::Introduced, Client::of(parameters));
                self.parent = parameters.get("/processId").ok();
                self.workspace.roots = folders(parameters, "/workspaceFolders");
                if self.workspace.roots.is_empty() {
                    let root = parameters.get::<String>("/rootUri").ok().and_then(|uri| path_of(&uri));
                    self.workspace.roots.extend(root.or_else(|| parameters.get("/rootPath").ok()));
                }
                Ok(json!(self.client.offer()))
            }
            (Phase::Starting, _) => refuse(ErrorCode::ServerNotInitialized, "comes before `initialize`"),
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "comes after `shutdown`"),
            (_, "initialize") => refuse(ErrorCode::InvalidRequest, "may be sent only once"),
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (_, "workspace/executeCommand") => {
                if parameters.get::<String>("/command")? != FIX_COMMAND
                    || !self.client.takes_fixes_as_commands()
                {
                    return refuse(ErrorCode::InvalidParams, "names a command that was not offered");
                }
                self.ask(
                    "workspace/applyEdit",
                    json!({"edit": parameters.get::<Map<_, _>>("/arguments/0")?}),
                );
                Ok(Value::Null)
            }
            _ => {
                let Some(handler) = answers::handler(method) else {
                    return refuse(ErrorCode::MethodNotFound, "is not supported");
                };
                let Self { client, workspace, .. } = &*self;
                let Some(buffer) = workspace.buffer(&parameters.uri()?) else { return Ok(Value::Null) };
                handler(&Question { client, workspace, buffer, parameters })
            }
        }
    }

    /// A notification has no answer, so a malformed one is only logged, and an unknown one is dropped.
    pub fn take_notice(&mut self, method: &str, parameters: &Parameters) {
        if matches!(self.phase, Phase::Starting | Phase::ShutDown) {
            return;
        }
        if let Err(Refusal(_, reason)) = self.act_on(method, parameters) {
            // Standard error is the log that editors keep of a server.
            let _ = writeln!(io::stderr(), "{method}: {reason}");
        }
        let news = self.workspace.take_news();
        let publish = |diagnostics| wire::notification("textDocument/publishDiagnostics", diagnostics);
        self.outbox.extend(news.diagnostics.into_iter().map(publish));
        if news.has_rechecked && self.phase == Phase::Serving {
            self.client.refreshes.clone().into_iter().for_each(|method| self.ask(method, Value::Null));
        }
    }

    fn act_on(&mut self, method: &str, parameters: &Parameters) -> Result<(), Refusal> {
        let version = parameters.get("/textDocument/version").ok();
        match method {
            "initialized" if self.phase == Phase::Introduced => {
                self.phase = Phase::Serving;
                if self.client.watches_files {
                    self.watch_files();
                }
            }
            "textDocument/didOpen" => self.workspace.open(Content {
                uri: parameters.uri()?,
                language_id: parameters.get("/textDocument/languageId").unwrap_or_default(),
                version,
                text: parameters.get("/textDocument/text")?,
            }),
            "textDocument/didChange" => {
                self.workspace.change(
                    &parameters.uri()?,
                    version,
                    &parameters.get::<Vec<_>>("/contentChanges")?,
                );
            }
            "textDocument/didClose" => self.workspace.close(&parameters.uri()?),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.workspace.recheck_all_importers()
            }
            "workspace/didChangeWorkspaceFolders" => {
                let removed = folders(parameters, "/event/removed");
                self.workspace.roots.retain(|root| !removed.contains(root));
                self.workspace.roots.extend(folders(parameters, "/event/added"));
            }
            _ => {}
        }
        Ok(())
    }

    fn watch_files(&mut self) {
        let registration = json!({
            "id": "imports",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": {"watchers": WATCHED.map(|pattern| json!({"globPattern": pattern}))},
        });
        self.ask("client/registerCapability", json!({"registrations": [registration]}));
    }

    fn ask(&mut self, method: &str, parameters: Value) {
        self.requests_sent += 1;
        let mut request = wire::notification(method, parameters);
        request["id"] = self.requests_sent.into();
        self.outbox.push(request);
    }
}

/// The paths in a list of workspace folders.
fn folders(parameters: &Parameters, pointer: &str) -> Vec<PathBuf> {
    let listed: Vec<Value> = parameters.get(pointer).unwrap_or_default();
    listed.iter().filter_map(|folder| path_of(folder["uri"].as_str()?)).collect()
}
