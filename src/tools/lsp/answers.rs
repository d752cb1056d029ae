//! Answers the requests about a document, by putting what [`editor`] knows into the protocol's terms.

use indexmap::IndexMap;
use lsp_types::{
    CodeActionKind, CompletionItem, CompletionItemKind, DocumentHighlightKind, Documentation, InlayHintKind,
    MarkupKind, Range, SymbolKind, TextEdit,
};
use serde_json::{Value, json};

use super::buffer::Buffer;
use super::capabilities::{Client, FIX_COMMAND};
use super::tokens;
use super::wire::{ErrorCode, Parameters, Refusal};
use super::workspace::Workspace;
use crate::api::Language;
use crate::source::Span;
use crate::tools::check::{Declaration, Edit};
use crate::tools::editor::{self, Category, Completions, Document, Problem, Role};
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
        "references" => references,
        "documentHighlight" => highlights,
        "prepareRename" => prepare_rename,
        "rename" => rename,
        "codeAction" => fixes,
        "inlayHint" => hints,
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

    /// The offsets of the range that is asked about. Its end counts too.
    fn offsets(&self) -> Result<std::ops::RangeInclusive<usize>, Refusal> {
        let range: Range = self.parameters.get("/range")?;
        Ok(self.buffer.offset(range.start)..=self.buffer.offset(range.end))
    }

    /// The other programs that may use the name at `offset`.
    fn other_programs(&self, offset: usize) -> Vec<Document> {
        let name = editor::name_at(&self.buffer.document, offset);
        name.map_or(Vec::new(), |name| self.workspace.programs_using(&name, self.buffer).collect())
    }

    fn workspace_edit(&self, edits: &[Edit]) -> Value {
        let spans: Vec<_> = edits.iter().map(|edit| edit.span.clone()).collect();
        let mut changes = IndexMap::<_, Vec<_>>::new();
        for ((uri, range), edit) in self.workspace.locate(self.buffer, &spans).into_iter().zip(edits) {
            changes.entry(uri).or_default().push(TextEdit::new(range, edit.text.clone()));
        }
        json!({"changes": changes.into_iter().map(|(uri, edits)| (uri, json!(edits))).collect::<Value>()})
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

fn references(asked: &Question) -> Answer {
    let (offset, wants_declarations) =
        (asked.offset()?, asked.parameters.get("/context/includeDeclaration").unwrap_or(true));
    let found = editor::references(&asked.buffer.document, offset, &asked.other_programs(offset));
    let wanted = found.into_iter().filter(|each| wants_declarations || each.role != Role::Declaration);
    Ok(asked.locations(&wanted.map(|each| each.span).collect::<Vec<_>>()))
}

fn highlights(asked: &Question) -> Answer {
    let Buffer { document, lines, .. } = asked.buffer;
    let found = editor::references(document, asked.offset()?, &[]).into_iter();
    let highlights = found.filter(|each| document.holds(&each.span)).map(|each| {
        let kind =
            if each.role == Role::Read { DocumentHighlightKind::READ } else { DocumentHighlightKind::WRITE };
        json!({"range": lines.range(each.span.bytes()), "kind": kind})
    });
    Ok(highlights.collect())
}

fn failed(reason: String) -> Refusal {
    Refusal(ErrorCode::RequestFailed, reason)
}

fn prepare_rename(asked: &Question) -> Answer {
    let bytes = editor::renamable(&asked.buffer.document, asked.offset()?).map_err(failed)?;
    Ok(json!(bytes.map(|bytes| asked.buffer.lines.range(bytes))))
}

fn rename(asked: &Question) -> Answer {
    let (offset, name) = (asked.offset()?, asked.parameters.get::<String>("/newName")?);
    let edits = editor::rename(&asked.buffer.document, offset, &asked.other_programs(offset), &name);
    Ok(asked.workspace_edit(&edits.map_err(failed)?))
}

fn fixes(asked: &Question) -> Answer {
    let (offsets, kind) = (asked.offsets()?, CodeActionKind::QUICKFIX);
    let only: Option<Vec<String>> = asked.parameters.get("/context/only")?;
    let is_wanted =
        only.is_none_or(|kinds| kinds.iter().any(|each| each.is_empty() || each == kind.as_str()));
    let is_near =
        |problem: &&Problem| problem.bytes.start <= *offsets.end() && *offsets.start() <= problem.bytes.end;
    let actions = asked.buffer.document.problems.iter().filter(|_| is_wanted).filter(is_near).filter_map(|problem| {
        let fix = problem.fix.as_ref()?;
        let (title, edit) = (&fix.title, asked.workspace_edit(&fix.edits));
        if asked.client.takes_code_actions {
            Some(json!({"title": title, "kind": kind, "diagnostics": [asked.buffer.diagnostic(problem)], "edit": edit}))
        } else {
            asked.client.takes_fixes_as_commands().then(|| json!({"title": title, "command": FIX_COMMAND, "arguments": [edit]}))
        }
    });
    Ok(actions.collect())
}

fn hints(asked: &Question) -> Answer {
    let offsets = asked.offsets()?;
    let hints =
        editor::hints(&asked.buffer.document).into_iter().filter(|hint| offsets.contains(&hint.offset));
    let hints = hints.map(|hint| {
        let position = asked.buffer.lines.position(hint.offset);
        json!({"position": position, "label": hint.label, "kind": InlayHintKind::TYPE, "paddingLeft": true})
    });
    Ok(hints.collect())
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
