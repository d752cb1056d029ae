//! What the client has said that it can do, and what the server offers in return.

use lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, ExecuteCommandOptions, InitializeResult, OneOf,
    PositionEncodingKind, RenameOptions, SemanticTokensFullOptions, SemanticTokensOptions,
    ServerCapabilities, ServerInfo, TextDocumentSyncKind, TextDocumentSyncOptions,
    WorkspaceFoldersServerCapabilities, WorkspaceServerCapabilities,
};
use serde_json::Map;

use super::tokens;
use super::wire::Parameters;

/// Its one argument is the edit to apply.
pub const FIX_COMMAND: &str = "listack.fix";

/// What a client does not mention, it cannot do.
#[derive(Default)]
pub struct Client {
    pub prefers_markdown: bool,
    pub nests_symbols: bool,
    pub watches_files: bool,
    pub takes_code_actions: bool,
    applies_edits: bool,
    prepares_renames: bool,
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
        let refreshes = [
            ("workspace/semanticTokens/refreshSupport", "workspace/semanticTokens/refresh"),
            ("workspace/inlayHint/refreshSupport", "workspace/inlayHint/refresh"),
        ];
        Self {
            prefers_markdown: format.is_some_and(|format| format == "markdown"),
            nests_symbols: can("textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            watches_files: can("workspace/didChangeWatchedFiles/dynamicRegistration"),
            takes_code_actions: introduction
                .get::<Map<_, _>>("/capabilities/textDocument/codeAction/codeActionLiteralSupport")
                .is_ok(),
            applies_edits: can("workspace/applyEdit"),
            prepares_renames: can("textDocument/rename/prepareSupport"),
            refreshes: refreshes.iter().filter(|(path, _)| can(path)).map(|(_, method)| *method).collect(),
        }
    }

    /// That is the protocol's older way.
    pub fn takes_fixes_as_commands(&self) -> bool {
        !self.takes_code_actions && self.applies_edits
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
        let renaming =
            RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
        let fixes = CodeActionOptions {
            code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]),
            ..Default::default()
        };
        let commands = ExecuteCommandOptions { commands: vec![FIX_COMMAND.into()], ..Default::default() };
        let folders = WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(OneOf::Left(true)),
        };
        let capabilities = ServerCapabilities {
            // The one encoding that every client must know.
            position_encoding: Some(PositionEncodingKind::UTF16),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            completion_provider: Some(CompletionOptions::default()),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            rename_provider: Some(if self.prepares_renames {
                OneOf::Right(renaming)
            } else {
                OneOf::Left(true)
            }),
            code_action_provider: Some(if self.takes_code_actions {
                fixes.into()
            } else {
                self.applies_edits.into()
            }),
            execute_command_provider: self.takes_fixes_as_commands().then_some(commands),
            inlay_hint_provider: Some(OneOf::Left(true)),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(folders),
                file_operations: None,
            }),
            document_symbol_provider: Some(OneOf::Left(true)),
            document_formatting_provider: Some(OneOf::Left(true)),
            semantic_tokens_provider: Some(tokens.into()),
            ..Default::default()
        };
        let server = ServerInfo { name: "listack".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        InitializeResult { capabilities, server_info: Some(server) }
    }
}
