//! What the client has said that it can do, and what the server offers in return.

use lsp_types::{
    CompletionOptions, InitializeResult, OneOf, PositionEncodingKind, SemanticTokensFullOptions,
    SemanticTokensOptions, ServerCapabilities, ServerInfo, TextDocumentSyncKind, TextDocumentSyncOptions,
};

use super::tokens;
use super::wire::Parameters;

/// What a client does not mention, it cannot do.
#[derive(Default)]
pub struct Client {
    pub prefers_markdown: bool,
    pub nests_symbols: bool,
    pub watches_files: bool,
    /// The requests that make it ask anew for what it shows.
    pub refreshes: Vec<&'static str>,
}

impl Client {
    /// From the parameters of `initialize`.
    pub fn of(introduction: &Parameters) -> Self {
        let can = |path: &str| introduction.get(&format!("/capabilities/{path}")).unwrap_or(false);
        let formats: Vec<String> =
            introduction.get("/capabilities/textDocument/hover/contentFormat").unwrap_or_default();
        let format = formats.iter().find(|format| matches!(format.as_str(), "markdown" | "plaintext"));
        let refreshes = [("workspace/semanticTokens/refreshSupport", "workspace/semanticTokens/refresh")];
        Self {
            prefers_markdown: format.is_some_and(|format| format == "markdown"),
            nests_symbols: can("textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            watches_files: can("workspace/didChangeWatchedFiles/dynamicRegistration"),
            refreshes: refreshes.iter().filter(|(path, _)| can(path)).map(|(_, method)| *method).collect(),
        }
    }

    pub fn offer(&self) -> InitializeResult {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        };
        let tokens = SemanticTokensOptions {
            legend: tokens::legend(),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        let capabilities = ServerCapabilities {
            // The one encoding that every client must know.
            position_encoding: Some(PositionEncodingKind::UTF16),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            completion_provider: Some(CompletionOptions::default()),
            definition_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            document_formatting_provider: Some(OneOf::Left(true)),
            semantic_tokens_provider: Some(tokens.into()),
            ..Default::default()
        };
        let server = ServerInfo { name: "listack".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        InitializeResult { capabilities, server_info: Some(server) }
    }
}
