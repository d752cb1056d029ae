//! Answers the requests about a document, by putting what [`editor`] knows into the protocol's terms.

use lsp_types::{CompletionItem, CompletionItemKind, Documentation, MarkupKind, SymbolKind, TextEdit};
use serde_json::{Value, json};

use super::buffer::Buffer;
use super::capabilities::Client;
use super::tokens;
use super::wire::{Parameters, Refusal};
use super::workspace::Workspace;
use crate::api::Language;
use crate::source::Span;
use crate::tools::check::Declaration;
use crate::tools::editor::{self, Category, Completions};
use crate::tools::format::format;

pub struct Question<'a> {
    pub client: &'a Client,
    pub workspace: &'a Workspace,
    pub buffer: &'a Buffer,
    pub parameters: &'a Parameters,
}

pub type Answer = Result<Value, Refusal>;

pub fn handler(method: &str) -> Option<fn(&Question) -> Answer> {
    Some(match method.strip_prefix("textDocument/")? {
        "hover" => hover,
        "completion" => completion,
        "definition" => definition,
        "documentSymbol" => symbols,
        "formatting" => formatting,
        "semanticTokens/full" => |asked| Ok(json!(tokens::encode(asked.buffer))),
        _ => return None,
    })
}

impl Question<'_> {
    fn offset(&self) -> Result<usize, Refusal> {
        Ok(self.buffer.offset(self.parameters.get("/position")?))
    }

    /// `null` if there are none.
    fn locations(&self, spans: &[Span]) -> Value {
        let places = self.workspace.locate(self.buffer, spans).into_iter();
        let locations: Vec<_> = places.map(|(uri, range)| json!({"uri": uri, "range": range})).collect();
        if locations.is_empty() { Value::Null } else { locations.into() }
    }
}

fn hover(asked: &Question) -> Answer {
    let Some(hover) = editor::hover(&asked.buffer.document, asked.offset()?) else { return Ok(Value::Null) };
    let (kind, value) = if asked.client.prefers_markdown {
        (MarkupKind::Markdown, hover.markdown())
    } else {
        (MarkupKind::PlainText, hover.plain_text())
    };
    Ok(json!({"contents": {"kind": kind, "value": value}, "range": asked.buffer.lines.range(hover.bytes)}))
}

fn completion(asked: &Question) -> Answer {
    let Completions { replaced, candidates } = editor::complete(&asked.buffer.document, asked.offset()?);
    let range = asked.buffer.lines.range(replaced);
    let items = candidates.into_iter().map(|candidate| CompletionItem {
        label: candidate.name.into(),
        kind: Some(match candidate.category {
            Category::Variable => CompletionItemKind::VARIABLE,
            Category::Type => CompletionItemKind::CLASS,
            Category::Keyword => CompletionItemKind::KEYWORD,
            _ => CompletionItemKind::FUNCTION,
        }),
        detail: Some(candidate.detail),
        documentation: candidate.description.map(|text| Documentation::String(text.into())),
        text_edit: Some(TextEdit::new(range, candidate.name.into()).into()),
        ..Default::default()
    });
    Ok(json!(items.collect::<Vec<_>>()))
}

fn definition(asked: &Question) -> Answer {
    Ok(asked.locations(&editor::definitions(&asked.buffer.document, asked.offset()?)))
}

fn symbols(asked: &Question) -> Answer {
    let Buffer { content, document, lines } = asked.buffer;
    let symbol = |declaration: &Declaration| {
        // Every client knows these kinds.
        let kind = match Category::of(&declaration.what) {
            Category::Variable => SymbolKind::VARIABLE,
            Category::Type => SymbolKind::CLASS,
            Category::Keyword => SymbolKind::CONSTANT,
            _ => SymbolKind::FUNCTION,
        };
        let (name, range) = (declaration.name.as_str(), lines.range(declaration.extent.bytes()));
        if asked.client.nests_symbols {
            let (detail, selection) = (declaration.detail(), lines.range(declaration.span.bytes()));
            json!({"name": name, "kind": kind, "detail": detail, "range": range, "selectionRange": selection})
        } else {
            json!({"name": name, "kind": kind, "location": {"uri": content.uri, "range": range}})
        }
    };
    Ok(editor::outline(document).into_iter().map(symbol).collect())
}

/// `null` if the text cannot be formatted.
fn formatting(asked: &Question) -> Answer {
    let Buffer { content, document, lines } = asked.buffer;
    let formatted =
        (document.language == Language::Listack).then(|| format(&document.source.name, &content.text));
    let Some(Ok(formatted)) = formatted else { return Ok(Value::Null) };
    let whole = lines.range(0..document.source.text.len());
    Ok(json!((formatted != content.text).then(|| TextEdit::new(whole, formatted)).as_slice()))
}
