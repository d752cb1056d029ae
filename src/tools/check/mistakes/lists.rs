//! A variable in a List that is never resolved: `[n (n + 1)]` holds a Word and a Seq, and no numbers.
//!
//! Words in a List may also be meant as symbols, or be resolved somewhere else. So a List is reported at once only if
//! it is given to a word that computes with its items; otherwise only if nothing in the program works with Words.

use crate::source::{Diagnostic, Span};
use crate::tools::check::evidence::{Fate, Lists, Suspect};
use crate::tools::check::finding::{Edit, Finding, Fix, text_at};
use crate::tools::check::flow::Flow;
use crate::tools::check::letters::{Letter, Letters};
use crate::tools::check::names::Meaning;
use crate::tools::check::order::Item;
use crate::tools::check::slot::{Slot, Written};
use crate::tools::check::state::State;
use crate::tools::check::variables::{contents, is_read};
use crate::value::{Kinds, List, Value, Word};

/// Built-ins that only a program which works with Words has a use for.
const REFLECTIVE: [&str; 9] =
    ["get", "set", "call", ">word", "Word?", "Wordy?", "variable?", "local?", "word_def"];

/// A word that is in a List, and in no Block there.
struct Occurrence<'a> {
    item: &'a Value,
    word: &'a Word,
    is_nested: bool,
    is_in_seq: bool,
}

fn occurrences(list: &List) -> Vec<Occurrence<'_>> {
    let (mut found, mut levels) = (Vec::new(), vec![(list.iter(), false)]);
    while let Some((items, is_in_seq)) = levels.last_mut() {
        let (Some(item), is_in_seq) = (items.next(), *is_in_seq) else {
            levels.pop();
            continue;
        };
        found.extend(item.as_word().map(|word| Occurrence {
            item,
            word,
            is_nested: levels.len() > 1,
            is_in_seq,
        }));
        if let Some(inner) = item.as_list().filter(|_| !item.is(Kinds::BLOCK) && !item.is_deferred()) {
            levels.push((inner.iter(), is_in_seq || item.is(Kinds::SEQ)));
        }
    }
    found
}

impl Flow<'_> {
    /// Whether an item would read a variable that the program gives a value somewhere.
    pub(super) fn is_variable_read(&self, item: &Value) -> bool {
        item.as_word().filter(|_| is_read(item)).is_some_and(|word| {
            let name = self.program.names.of(word.symbol());
            let may_be_argument = Letter::named(word.name()).is_some() && self.program.mentions("|>");
            name.meaning == Meaning::Variable
                && (name.is_assigned || may_be_argument || !name.declarations.is_empty())
        })
    }

    /// As that, for a local variable that has its value here.
    fn is_set(&self, Occurrence { item, word, .. }: &Occurrence, assigned: Letters) -> bool {
        let is_named =
            || self.program.names.of(word.symbol()).is_only_local() || item.form().is_of_variables();
        is_read(item) && Letter::named(word.name()).map_or_else(is_named, |letter| assigned.has(letter))
    }

    /// For a literal that is being pushed.
    pub fn judge_literal(&mut self, literal: &Slot, state: &State) {
        let (Some(list), Some(written)) = (literal.as_list(), &literal.written) else { return };
        let words = if literal.kinds == Kinds::LIST { occurrences(list) } else { return };
        let is_variable = |each: &Occurrence| self.is_set(each, state.assigned);
        let is_operation = |each: &Occurrence| each.is_in_seq && Letter::named(each.word.name()).is_none();
        if words.iter().any(is_variable) && words.iter().all(|each| is_variable(each) || is_operation(each)) {
            let suspect = Suspect { list: list.clone(), written: written.clone(), fate: Fate::Unknown };
            self.facts.lists.suspects.entry(list.address()).or_insert(suspect);
        }
    }

    pub(super) fn judge_list_arguments(&mut self, word: &Word, arguments: &[Slot]) {
        match (word.name(), arguments) {
            ("resolve", [list]) => self.pass_on(list, Fate::Resolved),
            (">block" | ">seq", [list]) | ("for", [list, _]) => self.pass_on(list, Fate::Settled),
            ("case" | "case*" | "match" | "match*", [_, table]) => self.pass_on(table, Fate::Settled),
            ("apply_each" | "apply_map" | "apply_each_then" | "apply_map_then", [_, actions, ..]) => {
                self.pass_on(actions, Fate::Settled);
            }
            ("eval", [code]) => {
                self.facts.lists.are_evaluated_later |=
                    code.value.is_none() && code.kinds.meets(Kinds::WORD | Kinds::SEQ)
            }
            // Joined to a Block, its items become code.
            ("concat", [first, list])
                if first.kinds.meets(Kinds::BLOCK) && !first.kinds.meets(Kinds::LIST) =>
            {
                self.pass_on(list, Fate::Settled)
            }
            ("format" | "nth", [_, list]) | ("sum" | "product", [list]) => self.compute_with(word, list, 0),
            // The first item names the type.
            ("make_obj", [list]) => self.compute_with(word, list, 1),
            _ => {}
        }
    }

    fn pass_on(&mut self, slot: &Slot, fate: Fate) {
        let lists = &mut self.facts.lists;
        match slot.as_list() {
            Some(list) => {
                lists.suspects.get_mut(&list.address()).into_iter().for_each(|suspect| suspect.fate = fate)
            }
            None => lists.are_evaluated_later = true,
        }
    }

    /// `word` has no use for a Word or a Seq among the items, but for the first `skipped`.
    fn compute_with(&mut self, word: &Word, slot: &Slot, skipped: usize) {
        let (Some(list), Some(written)) =
            (slot.as_list().filter(|_| slot.kinds == Kinds::LIST), &slot.written)
        else {
            return;
        };
        let is_meant =
            |each: &&Occurrence| self.is_variable_read(each.item) || each.is_in_seq && skipped == 0;
        let words = occurrences(list);
        let skipped = list.iter().take(skipped).filter(|item| item.as_word().is_some()).count();
        if let Some(first) = words.iter().skip(skipped).find(is_meant) {
            self.report(self.unresolved(list, written, first, Fate::Unknown), word);
            self.pass_on(slot, Fate::Settled);
        }
    }

    pub fn unresolved_lists(&self) -> Vec<Finding> {
        let Lists { suspects, are_evaluated_later } = &self.facts.lists;
        if suspects.is_empty() || *are_evaluated_later || self.works_with_words() {
            return Vec::new();
        }
        let finding = |Suspect { list, written, fate }: &Suspect| {
            let is_left =
                |each: &Occurrence| *fate == Fate::Unknown || *fate == Fate::Resolved && each.is_nested;
            let first = occurrences(list)
                .into_iter()
                .find(|each| is_left(each) && self.is_variable_read(each.item))?;
            Some(self.unresolved(list, written, &first, *fate))
        };
        suspects.values().filter_map(finding).collect()
    }

    fn works_with_words(&self) -> bool {
        let program = self.program;
        let signatures =
            program.names.declarations.iter().filter_map(|each| each.definition()?.takes.as_ref());
        let is_for_words =
            |kinds: &Kinds| kinds.meets(Kinds::WORD) && !kinds.meets(Kinds::NUM | Kinds::BLOCK);
        let mut items = program.files.iter().flat_map(|file| contents(&file.code)).map(|each| each.item);
        REFLECTIVE.iter().any(|name| program.mentions(name))
            || signatures.flatten().any(is_for_words)
            || items.any(|item| {
                item.is_deferred()
                    && item.as_word().is_some_and(|word| program.names.of(word.symbol()).is_variable)
            })
    }

    fn unresolved(&self, list: &List, written: &Written, first: &Occurrence, fate: Fate) -> Finding {
        let name = first.word.name();
        let message = match (fate, first.is_in_seq) {
            (Fate::Resolved, _) => {
                format!("`resolve` does not look inside brackets, so `{name}` stays a Word")
            }
            (_, true) => {
                "nothing in a List runs, so this one holds code in parentheses and not its result".into()
            }
            _ => format!("nothing in a List runs, so this one holds the Word `{name}` and not its value"),
        };
        let mut warning =
            Diagnostic::warning(message).note("for a List of values, write `collect: {…}` in place of `[…]`");
        warning.span = first.word.span().cloned();
        Finding::new(warning, self.collecting(list, written))
    }

    /// Turns each List that has words into a `collect`. A name that is no variable would then run, so a List with
    /// one gets `resolve`.
    fn collecting(&self, list: &List, written: &Written) -> Option<Fix> {
        let (span, words) =
            (Some(&written.span).filter(|span| text_at(span).starts_with('['))?, occurrences(list));
        let (open, close) = if written.is_counted { ("(", ")") } else { ("", "") };
        let is_name = |each: &Occurrence| {
            !each.is_in_seq
                && !self.is_variable_read(each.item)
                && self.program.names.builtin_for(each.word).is_none()
        };
        if words.iter().any(is_name) {
            let edits = [Edit::before(span, open), Edit::after(span, format!(" resolve{close}"))];
            return words.iter().all(|each| !each.is_nested).then(|| Fix::new("Add `resolve`", edits));
        }
        let mut starts: Vec<_> =
            words.iter().filter_map(|each| Some(each.word.span()?.bytes().start)).collect();
        starts.sort_unstable();
        let has_word = |span: &Span| {
            let next = starts.get(starts.partition_point(|start| *start < span.bytes().start));
            text_at(span).starts_with('[') && next.is_some_and(|next| span.bytes().contains(next))
        };
        let (mut edits, mut pending) = (Vec::new(), vec![(list.clone(), span.clone(), (open, close))]);
        while let Some((list, span, (open, close))) = pending.pop() {
            let bytes = span.bytes();
            edits.push(Edit::new(&span, bytes.start..bytes.start + 1, format!("{open}collect: {{")));
            edits.push(Edit::new(&span, bytes.end - 1..bytes.end, format!("}}{close}")));
            let inner = Item::all(&list).filter_map(|item| {
                let span = item.span(&self.program.reading).filter(|span| has_word(span))?;
                Some((item.value().as_list()?.clone(), span.clone(), ("(", ")")))
            });
            pending.extend(inner);
        }
        Some(Fix::new("Change to `collect`", edits))
    }
}
