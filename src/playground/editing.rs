//! What the editor asks about a text.

use std::ops::Range;

use rustc_hash::FxHashSet;
use serde_json::{Value as Json, json};

use super::program::{Code, parse};
use super::text::severity_name;
use crate::api::Language;
use crate::tools::editor::{self, Category, Document, Paragraph};
use crate::tools::{doc, format};

/// One version of a text, which is checked once for all the questions about it.
pub struct Editing {
    code: Code,
    document: Document,
}

impl Editing {
    /// Takes a `Code`.
    pub fn new(code: &str) -> Result<Self, String> {
        let code = Code::read(&parse(code)?)?;
        Ok(Self { document: Document::new(code.language, code.text.source.clone(), &code), code })
    }

    /// Gives `Token`s.
    pub fn highlight(&self) -> String {
        let tokens = editor::highlight(&self.document).unwrap_or_else(|| self.highlight_by_reader());
        let token =
            |(bytes, category)| self.code.text.at(bytes, json!({ "category": category_name(category) }));
        tokens.into_iter().map(token).collect::<Json>().to_string()
    }

    /// As the REPL does, for the languages that have no checker.
    fn highlight_by_reader(&self) -> Vec<(Range<usize>, Category)> {
        let (language, source) = (self.code.language.front_end(), &self.code.text.source);
        let built_in: FxHashSet<_> = doc::builtins(language).map(|builtin| builtin.name).collect();
        let of_name = |name: &str| {
            let category =
                if name.contains(char::is_alphabetic) { Category::Builtin } else { Category::Operator };
            built_in.contains(name).then_some(category)
        };
        let categories = editor::categories(language, source, of_name).unwrap_or_default();
        let mut end = 0;
        let runs = categories.chunk_by(PartialEq::eq).filter_map(|run| {
            end += run.len();
            Some((end - run.len()..end, run[0]?))
        });
        runs.collect()
    }

    /// Gives `Problem`s.
    pub fn check(&self) -> String {
        let text = &self.code.text;
        let problems = self.document.problems.iter().map(|problem| {
            let fix = problem.fix.as_ref().map(|fix| {
                let edits =
                    fix.edits.iter().map(|edit| text.at(edit.span.bytes(), json!({ "insert": edit.text })));
                json!({ "title": fix.title, "edits": edits.collect::<Json>() })
            });
            let severity = severity_name(problem.severity);
            text.at(
                problem.bytes.clone(),
                json!({ "severity": severity, "message": problem.message, "fix": fix }),
            )
        });
        problems.collect::<Json>().to_string()
    }

    /// Gives a `Hover`, or null.
    pub fn hover(&self, offset: usize) -> String {
        let paragraph = |paragraph: &Paragraph| match paragraph {
            Paragraph::Code(text) => json!({ "kind": "code", "text": text }),
            Paragraph::Prose(text) => json!({ "kind": "prose", "text": text }),
        };
        let hover = editor::hover(&self.document, self.code.text.bytes_before(offset)).map(|hover| {
            let sections =
                hover.sections.iter().map(|section| section.iter().map(paragraph).collect::<Json>());
            self.code.text.at(hover.bytes, json!({ "sections": sections.collect::<Json>() }))
        });
        Json::from(hover).to_string()
    }

    /// Gives `Completions`.
    pub fn complete(&self, offset: usize) -> String {
        let completions = editor::complete(&self.document, self.code.text.bytes_before(offset));
        let candidates = completions.candidates.iter().map(|candidate| {
            json!({
                "name": candidate.name,
                "category": category_name(candidate.category),
                "detail": candidate.detail,
                "description": candidate.description,
            })
        });
        self.code
            .text
            .at(completions.replaced, json!({ "candidates": candidates.collect::<Json>() }))
            .to_string()
    }

    /// Gives a `Formatted`.
    pub fn format(&self) -> String {
        let text = &self.code.text;
        let answer = match (self.code.language == Language::Listack)
            .then(|| format::format(&text.source.name, &text.source.text))
        {
            None => json!({ "kind": "unsupported" }),
            Some(Ok(formatted)) => json!({ "kind": "formatted", "text": formatted }),
            Some(Err(mut error)) => {
                // The formatter has read a copy of the source.
                error.span = error.span.map(|span| text.source.span(span.bytes()));
                json!({ "kind": "failed", "report": text.report(&error, &error.render(false)) })
            }
        };
        answer.to_string()
    }
}

fn category_name(category: Category) -> &'static str {
    match category {
        Category::Comment => "comment",
        Category::String => "string",
        Category::Number => "number",
        Category::Keyword => "keyword",
        Category::Type => "type",
        Category::Variable => "variable",
        Category::Operator => "operator",
        Category::Function => "function",
        Category::Builtin => "builtin",
    }
}
