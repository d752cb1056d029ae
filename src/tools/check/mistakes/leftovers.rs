//! A query that leaves its argument behind in each round of a loop: `{q empty? not} while {…}`.

use crate::source::{Diagnostic, Span};
use crate::tools::check::evidence::Leftover;
use crate::tools::check::finding::{Edit, Finding, Fix, name_of, text_at};
use crate::tools::check::flow::Flow;
use crate::tools::check::slot::Slot;
use crate::tools::check::state::{Base, State};
use crate::value::Word;

/// Where the items are that a round leaves.
pub enum Surplus<'a> {
    /// In the result of `map`.
    Collected(&'a [Slot]),
    /// On the stack, under the one result that the loop has taken.
    UnderResult(&'a State),
    /// On the stack, where the program may be gathering them.
    Piled(&'a State),
}

impl Flow<'_> {
    /// `base` is what the stack rests on after the loop.
    pub fn judge_round(&mut self, looping: &Word, surplus: Surplus, base: Base) {
        let spare = match surplus {
            Surplus::Collected(slots) => &slots[..slots.len().saturating_sub(1)],
            Surplus::UnderResult(round) | Surplus::Piled(round) if round.height() > 0 => round.slots(),
            _ => return,
        };
        let is_collected = matches!(surplus, Surplus::Collected(_));
        // `map {len*}` may well be meant to give both.
        let is_suspect = |query: &&Word| !is_collected || query.name().ends_with('?');
        let kept = spare.iter().filter_map(|slot| Some((slot, slot.kept_by.as_ref().filter(is_suspect)?)));
        let Some((slot, query)) = kept.max_by_key(|(slot, _)| slot.is_copy) else { return };
        let finding = leftover(query, looping, is_collected);
        if slot.is_copy || !matches!(surplus, Surplus::Piled(_)) {
            self.report(finding, query);
        } else {
            self.context.leftovers.push(Leftover { base, finding });
        }
    }

    /// For a round whose depth is lost. Whoever knows of a leftover drops it at once, or at the end of `body`.
    pub fn judge_uncounted_round(&mut self, looping: &Word, body: &Slot, round: &State) {
        let last = body.as_list().and_then(|body| body.last()?.as_word());
        if let Some(query) = &round.buried_leftover
            && !last.is_some_and(|last| matches!(last.name(), "drop" | "drop2" | "nip" | "clear"))
        {
            self.report(leftover(query, looping, false), query);
        }
    }

    /// At the end of a stack's use: reports the pile that still lies untouched under it.
    pub fn report_leftovers(&mut self, end: &State) {
        // A later loop would have changed the base, so only the last pile can be this one.
        let untouched = self.context.leftovers.pop_if(|pile| pile.base == end.base && end.borrowed() == 0);
        self.context.findings.extend(untouched.map(|pile| pile.finding));
    }
}

fn leftover(query: &Word, looping: &Word, is_collected: bool) -> Finding {
    let (name, looping) = (query.name(), looping.name());
    let outcome = if is_collected {
        format!("`{looping}` collects that too")
    } else {
        format!("each round of `{looping}` leaves an item on the stack")
    };
    let mut warning = Diagnostic::warning(format!("`{name}` keeps its argument, so {outcome}"));
    warning.span = query.span().cloned();
    match name.strip_suffix('*') {
        Some(plain) => Finding::new(
            warning.note(format!("`{plain}` takes its argument")),
            name_of(query).map(|span| Fix::replacing(span, plain)),
        ),
        None => {
            let stands_alone = |span: &&Span| {
                !text_at(span).contains(':') && !span.source.text[span.bytes().end..].starts_with('(')
            };
            let fix = query
                .span()
                .filter(stands_alone)
                .map(|span| Fix::new("Add `nip`", [Edit::after(span, " nip")]));
            Finding::new(warning.note(format!("to drop it, write `{name} nip`")), fix)
        }
    }
}
