//! The language server. It answers one message at a time, and checks a document anew at each change.

mod completion;
mod document;
mod highlight;
mod hover;
mod navigation;
mod position;
mod workspace;

use std::io::{self, BufWriter, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    self, DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument, DidOpenTextDocument,
    DidSaveTextDocument, Exit, Notification as _, PublishDiagnostics,
};
use lsp_types::request::{
    self, Completion, DocumentSymbolRequest, Formatting, GotoDefinition, HoverRequest, Initialize,
    Request as _, SemanticTokensFullRequest, Shutdown,
};
use lsp_types::{
    CompletionOptions, InitializeResult, OneOf, SemanticTokensFullOptions, SemanticTokensOptions,
    ServerCapabilities, ServerInfo, TextDocumentSyncKind, TextDocumentSyncOptions,
};
use workspace::Workspace;

/// Serves on standard input and output. It is an error for the client to leave without `shutdown`.
pub fn serve() -> io::Result<()> {
    let (mut input, mut output) = (io::stdin().lock(), BufWriter::new(io::stdout().lock()));
    let mut server = Server::default();
    while let Some(message) = Message::read(&mut input)? {
        match message {
            Message::Request(request) => Message::from(server.respond(request)).write(&mut output)?,
            Message::Notification(notice) if notice.method == Exit::METHOD => break,
            Message::Notification(notice) => {
                server.take_notice(notice);
                for diagnostics in server.workspace.take_news() {
                    let notice = Notification::new(PublishDiagnostics::METHOD.into(), diagnostics);
                    Message::from(notice).write(&mut output)?;
                }
            }
            Message::Response(_) => {}
        }
        output.flush()?;
    }
    if server.phase == Phase::ShutDown {
        Ok(())
    } else {
        Err(io::Error::other("the client left without `shutdown`"))
    }
}

#[derive(Default, Clone, Copy, PartialEq, Eq)]
enum Phase {
    #[default]
    Starting,
    Serving,
    ShutDown,
}

#[derive(Default)]
struct Server {
    phase: Phase,
    workspace: Workspace,
}

impl Server {
    fn respond(&mut self, request: Request) -> Response {
        let workspace = &self.workspace;
        match (self.phase, request.method.as_str()) {
            (Phase::Starting, Initialize::METHOD) => {
                self.phase = Phase::Serving;
                Response::new_ok(request.id, introduction())
            }
            (Phase::Starting, _) => {
                refuse(request, ErrorCode::ServerNotInitialized, "comes before `initialize`")
            }
            (Phase::ShutDown, _) => refuse(request, ErrorCode::InvalidRequest, "comes after `shutdown`"),
            (_, Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Response::new_ok(request.id, ())
            }
            (_, HoverRequest::METHOD) => answer::<HoverRequest>(request, |asked| {
                let (document, offset) = workspace.locate(&asked.text_document_position_params)?;
                hover::hover(document, offset)
            }),
            (_, Completion::METHOD) => answer::<Completion>(request, |asked| {
                let (document, offset) = workspace.locate(&asked.text_document_position)?;
                Some(completion::complete(document, offset).into())
            }),
            (_, GotoDefinition::METHOD) => answer::<GotoDefinition>(request, |asked| {
                let (document, offset) = workspace.locate(&asked.text_document_position_params)?;
                navigation::definitions(document, offset).map(Into::into)
            }),
            (_, DocumentSymbolRequest::METHOD) => answer::<DocumentSymbolRequest>(request, |asked| {
                Some(navigation::symbols(workspace.document(&asked.text_document.uri)?).into())
            }),
            (_, Formatting::METHOD) => answer::<Formatting>(request, |asked| {
                workspace.document(&asked.text_document.uri)?.formatting()
            }),
            (_, SemanticTokensFullRequest::METHOD) => answer::<SemanticTokensFullRequest>(request, |asked| {
                highlight::tokens(workspace.document(&asked.text_document.uri)?).map(Into::into)
            }),
            _ => refuse(request, ErrorCode::MethodNotFound, "is not supported"),
        }
    }

    /// A notification has no answer, so one that is unknown or malformed is dropped.
    fn take_notice(&mut self, notice: Notification) -> Option<()> {
        let workspace = &mut self.workspace;
        match notice.method.as_str() {
            DidOpenTextDocument::METHOD => {
                workspace.open(content::<DidOpenTextDocument>(notice)?.text_document)
            }
            DidChangeTextDocument::METHOD => workspace.change(content::<DidChangeTextDocument>(notice)?),
            DidCloseTextDocument::METHOD => {
                workspace.close(content::<DidCloseTextDocument>(notice)?.text_document.uri)
            }
            DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => workspace.recheck_importers(None),
            _ => {}
        }
        Some(())
    }
}

fn introduction() -> InitializeResult {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let tokens = SemanticTokensOptions {
        legend: highlight::legend(),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    InitializeResult {
        capabilities: ServerCapabilities {
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            completion_provider: Some(CompletionOptions::default()),
            definition_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            document_formatting_provider: Some(OneOf::Left(true)),
            semantic_tokens_provider: Some(tokens.into()),
            ..Default::default()
        },
        server_info: Some(ServerInfo {
            name: "listack".into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        }),
    }
}

fn answer<R: request::Request>(mut request: Request, work: impl FnOnce(R::Params) -> R::Result) -> Response {
    match serde_json::from_value(request.params.take()) {
        Ok(parameters) => Response::new_ok(request.id, work(parameters)),
        Err(error) => refuse(request, ErrorCode::InvalidParams, &format!("has wrong parameters: {error}")),
    }
}

fn refuse(request: Request, code: ErrorCode, reason: &str) -> Response {
    Response::new_err(request.id, code as i32, format!("`{}` {reason}", request.method))
}

fn content<N: notification::Notification>(notice: Notification) -> Option<N::Params> {
    serde_json::from_value(notice.params).ok()
}
