//! `each` or `map` over what they take for a list of one: `"123" map {>num}` is `[123]`.

use crate::source::{Diagnostic, Span};
use crate::tools::check::facts::ArgumentUse;
use crate::tools::check::finding::{Edit, Finding, Fix, text_at};
use crate::tools::check::flow::{Flow, Run};
use crate::tools::check::order::Journey;
use crate::tools::check::slot::{Identity, Slot};
use crate::value::{Kinds, Word};

/// The item before which the subject is on top: an infix word itself, or the block of a postfix one.
pub(super) fn subject_on_top<'a>(word: &'a Word, code: &'a Slot, run: &Run) -> Option<&'a Span> {
    match (run.journey, &code.written) {
        (Journey::Stayed, Some(block)) if !block.is_counted && run.previous.is_none() => Some(&block.span),
        (Journey::Moved, _) => word.span().filter(|span| !text_at(span).contains(':')),
        _ => None,
    }
}

impl Flow<'_> {
    /// `place` is where a word could be put in to convert the subject.
    pub(super) fn judge_walk(&mut self, word: &Word, subject: &Slot, place: Option<&Span>) {
        let name = word.name();
        let (whole, parts, converter) = if subject.is_only(Kinds::TEXT) {
            ("String", "Chars", "chars")
        } else if subject.is_only(Kinds::MAP) && name == "map" {
            ("Map", "pairs", "pairs")
        } else {
            // An argument that may be a String is declared so, and may be meant as a list of one.
            if matches!(subject.identity, Identity::Input(_)) && !self.context.has_ever_probed {
                self.note_argument_use(subject, ArgumentUse::Walked(word.clone()));
            }
            return;
        };
        let warning = Diagnostic::warning(format!("`{name}` runs its block once, on the whole {whole}"))
            .note(format!("to go through the {parts}, write `{converter} {name}`"));
        let fix = place.map(|place| {
            Fix::new(format!("Add `{converter}`"), [Edit::before(place, format!("{converter} "))])
        });
        self.report(Finding::new(warning, fix), word);
    }
}
