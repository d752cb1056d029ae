//! A row of `match` or `case` that looks like a default or a test, and is neither.

use crate::lang::listack::types;
use crate::source::{Diagnostic, Span};
use crate::tools::check::finding::{Edit, Finding, Fix, text_at};
use crate::tools::check::flow::Flow;
use crate::tools::check::slot::Slot;
use crate::value::{Kinds, List, Value, Word};

/// What other languages write for the last resort.
const WILDCARDS: [&str; 4] = ["_", "default", "otherwise", "Else"];

impl Flow<'_> {
    pub(super) fn judge_table(&mut self, word: &Word, subject: &Slot, table: &Slot) {
        let Some(rows) = table.as_list() else { return };
        let (reading, name) = (&self.program.reading, word.name());
        let is_word = |row: &&Value| row.as_list().and_then(|row| row.first()?.as_word()).is_some();
        // Where Words are matched, any of them may be a key.
        let may_be_word = subject.kinds.meets(Kinds::WORD) && rows.iter().filter(is_word).count() > 1;
        for (index, row) in rows.iter().enumerate().filter_map(|(index, row)| Some((index, row.as_list()?))) {
            let Some(place) = reading.span_of(row, 0) else { continue };
            // As it is written, so that a String in quotes is none of these.
            let key = text_at(place);
            let is_default = key == "Otherwise" || key == "Any" || WILDCARDS.contains(&key) && !may_be_word;
            let is_last = index + 1 == rows.len();
            let finding = if name.starts_with("case") {
                let warning =
                    Diagnostic::warning(format!("`{key}` is no test, so `{name}` never takes this row"))
                        .note("a test that is always true is `{drop true}`");
                (is_default && row[0].is(Kinds::TEXT))
                    .then(|| Finding::new(warning, Some(Fix::replacing(place.clone(), "{drop true}"))))
            } else if is_default {
                let warning =
                    Diagnostic::warning(format!("`{key}` is an ordinary key to `{name}`, and no default"))
                        .note("an item that no row matches stays, and turns bad")
                        .note("after the table, write `or_else VALUE`, or `bad? iff {drop …}` to run code");
                Some(Finding::new(warning, self.moving_out_default(word, table, row).filter(|_| is_last)))
            } else if types::named(key).is_some() && !subject.kinds.meets(Kinds::TEXT) {
                let warning =
                    Diagnostic::warning(format!("`{name}` compares the item with the String \"{key}\""));
                Some(warning.note(format!("to choose by type, write `type {name}`")).into())
            } else if !subject.kinds.meets(Kinds::WORD) && self.is_variable_read(&row[0]) {
                let warning = Diagnostic::warning(format!(
                    "`{name}` compares the item with the Word `{key}`, not with its value"
                ));
                Some(warning.note(format!("use `case`, with the test `{{= {key}}}`")).into())
            } else {
                None
            };
            if let Some(mut finding) = finding {
                finding.diagnostic.span = Some(place.clone());
                self.report(finding, word);
            }
        }
    }

    /// Moves the action of the last row behind a table that is written next to its word.
    fn moving_out_default(&self, word: &Word, table: &Slot, row: &List) -> Option<Fix> {
        let (reading, rows) = (&self.program.reading, table.as_list()?);
        let (whole, called) = (&table.written.as_ref()?.span, word.span()?);
        let end = [(called, whole), (whole, called)]
            .into_iter()
            .find(|(first, second)| are_adjacent(first, second))?
            .1;
        let last = reading.span_of(rows, rows.len() - 1)?;
        let start = reading.span_of(rows, rows.len().checked_sub(2)?)?.bytes().end;
        // A comment between the rows stays.
        let start = if whole.source.text[start..last.bytes().start].contains('#') {
            last.bytes().start
        } else {
            start
        };

        let (action, written) = (row.get(1)?, text_at(reading.span_of(row, 1)?));
        let code = if action.is(Kinds::BLOCK) { &written[1..written.len() - 1] } else { written };
        let items = action
            .as_list()
            .filter(|_| action.is(Kinds::BLOCK))
            .map_or(std::slice::from_ref(action), |items| items);
        let default = match items {
            _ if word.name().ends_with('*') => format!("bad? iff {{>good {code}}}"),
            [only] if !only.is(types::EXECUTABLE) && !code.contains('#') => {
                format!("or_else {}", code.trim())
            }
            _ => format!("bad? iff {{drop {code}}}"),
        };
        let edits = [Edit::new(whole, start..last.bytes().end, ""), Edit::after(end, format!(" {default}"))];
        Some(Fix::new("Move the default behind the table", edits))
    }
}

fn are_adjacent(first: &Span, second: &Span) -> bool {
    std::rc::Rc::ptr_eq(&first.source, &second.source)
        && first
            .source
            .text
            .get(first.bytes().end..second.bytes().start)
            .is_some_and(|between| between.trim().is_empty())
}
