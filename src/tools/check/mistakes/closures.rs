//! A block that runs when the letters that it reads are gone, hidden or set again: `-1 |> {+ a} <|`.
//!
//! A block closes over nothing. It reads whichever letter is there when it runs.

use std::rc::Rc;

use crate::lang::listack::field_names;
use crate::source::{Diagnostic, Span};
use crate::tools::check::facts::ArgumentUse;
use crate::tools::check::finding::{Edit, Finding, Fix, text_at};
use crate::tools::check::flow::Flow;
use crate::tools::check::letters::{Letter, Letters};
use crate::tools::check::names::Declared;
use crate::tools::check::slot::{Closure, Slot};
use crate::tools::check::state::State;
use crate::tools::check::variables::{Variables, contents, is_read};
use crate::value::{Kinds, List, Word};

/// The letters that a block reads and never sets, each with its first use. `capture` replaces these.
pub fn free_letters(code: &List) -> Vec<(Letter, Span)> {
    let (mut passed_over, mut free) = (Variables::set_in(code).letters, Vec::new());
    let fill = reads(code, false).find(|word| word.name() == "fill");
    let templates = contents(code)
        .filter(|each| fill.is_some() && !each.is_scoped)
        .filter_map(|each| each.item.as_text());
    let filled = templates
        .flat_map(|template| field_names(template.as_str()))
        .map(|(_, name)| (name, fill.and_then(Word::span)));
    for (name, place) in reads(code, false).map(|word| (word.name(), word.span())).chain(filled) {
        if let Some((letter, span)) = Letter::named(name).zip(place)
            && !passed_over.has(letter)
        {
            passed_over |= letter.into();
            free.push((letter, span.clone()));
        }
    }
    free
}

/// The words of `code` that may read a variable. Those in its own scopes count if `enters_scopes`.
fn reads(code: &List, enters_scopes: bool) -> impl Iterator<Item = &Word> {
    let items = contents(code).filter(move |each| is_read(each.item) && (enters_scopes || !each.is_scoped));
    items.filter_map(|each| each.item.as_word())
}

impl Closure {
    fn is_list(&self) -> bool {
        text_at(&self.written.span).starts_with('[')
    }

    /// The first of `letters` that it reads. The other items of a List are data.
    fn first_read(&self, letters: Letters) -> Option<Letter> {
        let first_in = |code: &List| {
            free_letters(code).into_iter().map(|(letter, _)| letter).find(|each| letters.has(*each))
        };
        if !self.is_list() {
            return first_in(&self.code);
        }
        let mut lists = vec![&self.code];
        while let Some(list) = lists.pop() {
            lists.extend(list.iter().filter(|item| item.is(Kinds::LIST)).filter_map(|item| item.as_list()));
            let blocks = list.iter().filter(|item| item.is(Kinds::BLOCK));
            if let Some(letter) = blocks.filter_map(|block| block.as_list()).find_map(first_in) {
                return Some(letter);
            }
        }
        None
    }

    /// The first of `letters` that a block reads before it sets it, as a counter does.
    fn first_updated(&self, mut letters: Letters) -> Option<Letter> {
        let items =
            contents(&self.code).filter(|each| !each.is_scoped && !self.is_list()).map(|each| each.item);
        for (item, letter) in items.filter_map(|item| Some((item, Letter::named(item.as_word()?.name())?))) {
            if is_read(item) && letters.has(letter) {
                return Some(letter);
            }
            letters = letters - letter.into();
        }
        None
    }

    fn warning(&self, name: impl std::fmt::Display, trouble: &str) -> Finding {
        let span = &self.written.span;
        let warning = Diagnostic::warning(format!("this block reads `{name}` only when it runs, {trouble}"))
            .at(span.clone())
            .note(format!("write `capture` after the block, to put the present value of `{name}` into it"));
        let edits = if self.written.is_counted {
            vec![Edit::before(span, "("), Edit::after(span, " capture)")]
        } else {
            vec![Edit::after(span, " capture")]
        };
        Finding::new(warning, text_at(span).starts_with('{').then(|| Fix::new("Add `capture`", edits)))
    }
}

impl Flow<'_> {
    /// `scope` is the state at the `<|`.
    pub fn judge_scope_end(&mut self, opener: &Word, closer: &Word, scope: &State) {
        let Some((start, end)) = opener.span().zip(closer.span()).filter(|_| scope.is_live) else { return };
        let is_inside = |span: &Span| {
            Rc::ptr_eq(&span.source, &start.source)
                && (start.bytes().end..end.bytes().start).contains(&span.bytes().start)
        };
        let names = &self.program.names;
        let is_made_inside = |word: &&Word| {
            let mut declarations = names.declarations_of(word.symbol()).peekable();
            declarations.peek().is_some()
                && declarations.all(|(_, each)| matches!(each.what, Declared::Local) && is_inside(&each.span))
        };
        let stored = scope
            .stored_code
            .iter()
            .filter(|(_, is_in_letter)| !is_in_letter)
            .map(|(closure, _)| closure.clone());
        for closure in scope.slots().iter().filter_map(Slot::code).chain(stored) {
            if is_inside(&closure.written.span) {
                let named = || {
                    reads(&closure.code, true)
                        .filter(|_| !closure.is_list())
                        .find(is_made_inside)
                        .map(|word| word.name().to_owned())
                };
                if let Some(name) =
                    closure.first_read(scope.assigned).map(|letter| letter.to_string()).or_else(named)
                {
                    self.report(closure.warning(name, "and by then its scope has closed"), closer);
                } else if let Some(letter) = closure.first_updated(scope.assigned) {
                    let message = format!(
                        "this block reads `{letter}` only when it runs, and by then its scope has closed"
                    );
                    let warning = Diagnostic::warning(message).at(closure.written.span.clone());
                    let advice = "`capture` cannot keep a letter that the block sets; keep the state on the stack, or in a variable from outside";
                    self.report(warning.note(advice), closer);
                }
            }
        }
    }

    /// `collected` is what the loop takes from a round, and `set` are the letters that each round sets.
    pub fn judge_round_end(&mut self, looping: &Word, collected: &[Slot], round: &State, set: Letters) {
        let gathered = round
            .stored_code
            .iter()
            .map(|(closure, _)| closure.clone())
            .filter(|closure| closure.is_wrapped && !closure.is_list());
        for closure in collected.iter().filter_map(Slot::code).chain(gathered) {
            // A word that has returned it has set its letters in this round too.
            if let Some(letter) = closure.first_read(set | closure.relies_on) {
                let trouble = format!("and by then a later round of `{}` has set it again", looping.name());
                self.report(closure.warning(letter, &trouble), looping);
            }
        }
    }

    pub(super) fn judge_passed_block(&mut self, callee: &Word, argument: &Slot, state: &State) {
        if let Some(closure) = argument.code()
            && let Some(letter) = closure.first_read(state.assigned)
        {
            let trouble = format!("and `{}` runs it in a scope that has another `{letter}`", callee.name());
            self.report(closure.warning(letter, &trouble), callee);
        }
    }

    /// For code that is about to be evaluated.
    pub fn judge_evaluation(&mut self, code: &Slot, state: &mut State) {
        if state.point.scope != 0 && code.kinds.meets(Kinds::BLOCK) {
            self.note_argument_use(code, ArgumentUse::RunInScope);
        }
        if code.is_copy {
            state.stored_code = None;
        }
        if let Some(closure) = code.closure.as_ref().filter(|closure| !closure.overwritten.is_empty())
            && let Some(letter) = closure.first_read(closure.overwritten)
        {
            self.context.findings.push(closure.warning(letter, "and by then it has been set again"));
        }
    }

    /// Notes that `letters` are set, in the blocks that rely on them.
    pub fn overwrite_for_closures(&self, letters: Letters, state: &mut State) {
        for closure in state.every_slot().filter_map(|slot| slot.closure.as_mut()) {
            let overwritten = closure.relies_on & letters;
            if !overwritten.is_empty() {
                Rc::make_mut(closure).overwritten |= overwritten;
            }
        }
    }
}
