//! `each` or `map` over what they take for a list of one: `"123" map {>num}` is `[123]`.

use crate::source::Diagnostic;
use crate::tools::check::finding::{Edit, Finding, Fix, text_at};
use crate::tools::check::flow::{Flow, Run};
use crate::tools::check::order::Journey;
use crate::tools::check::slot::Slot;
use crate::value::{Kinds, Word};

impl Flow<'_> {
    pub(super) fn judge_walk(&mut self, word: &Word, subject: &Slot, code: &Slot, run: &Run) {
        let name = word.name();
        let (whole, parts, converter) = if subject.is_only(Kinds::TEXT) {
            ("String", "Chars", "chars")
        } else if subject.is_only(Kinds::MAP) && name == "map" {
            ("Map", "pairs", "pairs")
        } else {
            return;
        };
        let warning = Diagnostic::warning(format!("`{name}` runs its block once, on the whole {whole}"))
            .note(format!("to go through the {parts}, write `{converter} {name}`"));
        // The subject is on top just before an infix word, and just before the block of a postfix one.
        let place = word.span().and_then(|span| match (run.journey, &code.written) {
            (Journey::Stayed, Some(block)) if !block.is_counted && run.previous.is_none() => {
                Some(&block.span)
            }
            (Journey::Moved, _) if !text_at(span).contains(':') => Some(span),
            _ => None,
        });
        let fix = place.map(|place| {
            Fix::new(format!("Add `{converter}`"), [Edit::before(place, format!("{converter} "))])
        });
        self.report(Finding::new(warning, fix), word);
    }
}
