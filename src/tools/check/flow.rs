//! The second pass: goes through the code in the order in which it will run, with kinds in place of values.

use rustc_hash::FxHashMap;

use super::facts::{Context, Facts};
use super::finding::{Edit, Finding, Fix, name_of};
use super::graph::Point;
use super::names::Meaning;
use super::order::{Item, Journey, Queue};
use super::slot::{Identity, Slot};
use super::state::{Base, Effect, State};
use super::survey::Program;
use super::variables::Variables;
use crate::lang::listack::types::EXECUTABLE;
use crate::source::{Diagnostic, Severity, Span};
use crate::value::{Form, Kinds, List, Word};

/// Blocks, calls and imports that nest deeper are not followed, since each level takes native stack.
const MAX_DEPTH: usize = 64;

/// How often one block is gone through, at most. This keeps the pass linear.
const MAX_VISITS: u8 = 8;

/// How often one literal collection is looked into as an argument, at most.
const MAX_USES: u8 = 4 * MAX_VISITS;

/// How many items a word that has left its block is taken to move past.
pub const STRAY_REACH: usize = 3;

/// What comes after a piece of code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    /// No word can move past it.
    Sealed,
    /// A word could, but nothing follows.
    Last,
    Followed,
}

/// One pass through one piece of code.
pub struct Run {
    queue: Queue,
    end: End,
    /// The `|>` of each open scope, and what it has set aside.
    pub scopes: Vec<(Word, State)>,
    /// How the word that is running came to its place.
    pub journey: Journey,
    /// The word that ran just before it, if no item came between.
    pub previous: Option<Word>,
    /// Until the queue is shorter than this, a word whose place is not known may run between any two items.
    hazy_down_to: usize,
    /// Whether a word may have moved past the end.
    leaks: bool,
}

impl Run {
    /// The end of a block that this run evaluates in place.
    pub fn inner_end(&self) -> End {
        if self.queue.len() > 0 || self.end == End::Followed { End::Followed } else { End::Last }
    }

    /// Allows for a word that runs somewhere among the next `reach` items.
    pub fn expect_stray(&mut self, reach: usize) {
        self.hazy_down_to = self.hazy_down_to.min(self.queue.len().saturating_sub(reach));
        self.leaks |= reach > self.queue.len() && self.end == End::Followed;
    }
}

pub struct Flow<'a> {
    pub program: &'a Program,
    pub facts: Facts,
    pub context: Context,
    /// Those of definitions that are finished.
    findings: Vec<Finding>,
    /// See [`Variables::volatile_in`].
    pub volatile: Variables,
    /// The effects of the built-in variants that are written in Listack, by their addresses.
    pub library: FxHashMap<usize, Effect>,
    /// The files that are being gone through.
    pub importing: Vec<usize>,
    /// A block for each word that is evaluated alone, so that it has one address however often that happens.
    word_blocks: FxHashMap<u64, List>,
    /// By the address of the literal.
    uses: FxHashMap<usize, u8>,
    depth: usize,
    numbers_drawn: u64,
}

impl<'a> Flow<'a> {
    pub fn new(program: &'a Program) -> Self {
        let (facts, context, findings, library, word_blocks, uses) = Default::default();
        Self {
            program,
            facts,
            context,
            findings,
            library,
            volatile: Variables::volatile_in(program),
            importing: vec![0],
            word_blocks,
            uses,
            depth: 0,
            numbers_drawn: 0,
        }
    }

    pub fn run_main_program(&mut self) {
        let mut state = State::on(Base::Nothing, Point::default());
        self.run(&self.program.files[0].code, &mut state, End::Sealed);
        self.report_leftovers(&state);
    }

    /// Keeps what has been learnt in a context that is done with.
    pub fn retire(&mut self, context: Context) {
        self.findings.extend(context.findings);
        self.facts.graphs.push((context.owner, context.graph));
        self.facts.line_ends.absorb(context.line_ends);
    }

    /// Adds the findings to `all`, those too that need the whole program.
    pub fn finish(mut self, all: &mut Vec<Finding>) -> Facts {
        let main = std::mem::take(&mut self.context);
        self.retire(main);
        all.extend(self.overwritten_letters());
        all.extend(self.unresolved_lists());
        all.extend(self.findings);
        self.facts
    }

    /// A finding that has no place gets that of `word`.
    pub fn report(&mut self, finding: impl Into<Finding>, word: &Word) {
        let mut finding: Finding = finding.into();
        let Diagnostic { severity, span, .. } = &mut finding.diagnostic;
        if self.context.is_doubtful {
            *severity = Severity::Warning;
        }
        *span = span.take().or_else(|| word.span().cloned());
        self.context.findings.push(finding);
    }

    fn draw_number(&mut self) -> u64 {
        self.numbers_drawn += 1;
        self.numbers_drawn
    }

    pub fn unknown_base(&mut self) -> Base {
        Base::Lost(self.draw_number())
    }

    /// Gives a value that is about to be copied a number, by which the copies will be known.
    pub fn identify(&mut self, slot: &mut Slot) {
        if matches!(slot.identity, Identity::Unknown | Identity::Item) {
            slot.identity = Identity::Numbered(self.draw_number());
        }
    }

    /// Gives up all that is known.
    pub fn lose(&mut self, state: &mut State) {
        self.lose_stack(state);
        state.forget(Variables::ALL);
    }

    pub fn lose_stack(&mut self, state: &mut State) {
        state.clear(self.unknown_base());
    }

    /// Allows for a call, or for a block that is not followed.
    pub fn allow_for_unseen_code(&self, state: &mut State) {
        state.doubt(self.volatile);
        state.stored_code = None;
    }

    /// Widens `state` to cover another path too.
    pub fn join(&mut self, state: &mut State, other: State) {
        if state.is_live && other.is_live {
            self.context.graph.join(&mut state.point, [other.point]);
            state.join(other, self.unknown_base());
        } else if other.is_live {
            *state = other;
        }
    }

    /// Forgets the items of a literal that has been an argument too often, since each use may look at them all.
    pub fn count_use(&mut self, argument: &mut Slot) {
        if let Some(list) = argument.as_list() {
            let uses = self.uses.entry(list.address()).or_default();
            *uses = uses.saturating_add(1);
            if *uses > MAX_USES {
                argument.value = None;
            }
        }
    }

    pub fn is_too_deep(&self) -> bool {
        self.depth >= MAX_DEPTH
    }

    /// Does `work` with errors as warnings, if `is_doubtful`.
    pub fn doubting<T>(&mut self, is_doubtful: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.context.is_doubtful;
        self.context.is_doubtful |= is_doubtful;
        let result = work(self);
        self.context.is_doubtful = before;
        result
    }

    /// Goes through `code`, and tells whether a word may have moved past its end.
    pub fn run(&mut self, code: &List, state: &mut State, end: End) -> bool {
        let is_too_deep = self.is_too_deep();
        let visits = self.facts.visits.entry(code.address()).or_default();
        if *visits >= MAX_VISITS || is_too_deep {
            self.lose(state);
            return true;
        }
        *visits += 1;
        if end != End::Sealed {
            self.facts.sealed.remove(&code.address());
        } else if *visits == 1 {
            self.facts.sealed.insert(code.address());
        }
        self.depth += 1;
        let mut run = Run {
            queue: Queue::new(code),
            end,
            scopes: Vec::new(),
            journey: Journey::Stayed,
            previous: None,
            hazy_down_to: usize::MAX,
            leaks: false,
        };
        let (pass, mut reached) = (self.draw_number(), 0);
        while let Some(item) = run.queue.next(&self.program.names) {
            run.journey = item.journey;
            if let Some(moved) = run.queue.moved_front() {
                self.judge_passing(moved, &item, state);
            }
            self.step(&item, state, &mut run);
            run.previous = item.word().cloned();
            if run.queue.len() >= run.hazy_down_to {
                self.lose(state);
            } else {
                run.hazy_down_to = usize::MAX;
            }
            if state.needs_trimming() {
                state.trim(self.unknown_base());
            }
            if let Some(span) = item.span(&self.program.reading) {
                reached = span.bytes().end.max(reached);
                // The last line of a definition shows the stack of its body.
                let is_definition = matches!(item.word().map(Word::name), Some("def" | "def_immediate"));
                if !run.queue.has_waiting_word() && !is_definition {
                    self.context.line_ends.note(&span.source, reached, pass, state);
                }
            }
        }
        self.depth -= 1;
        run.leaks
    }

    /// As `eval` does. Tells whether a word may have moved past the end of what was evaluated.
    pub fn evaluate(&mut self, slot: &Slot, state: &mut State, end: End) -> bool {
        self.judge_evaluation(slot, state);
        match &slot.value {
            _ if !slot.kinds.meets(EXECUTABLE) => state.push(slot.clone()),
            Some(value) => {
                if let Some(written) = slot.written.as_ref().filter(|_| slot.kinds == Kinds::BLOCK) {
                    let (span, pass) = (&written.span, self.draw_number());
                    self.context.line_ends.note(&span.source, span.bytes().start + 1, pass, state);
                }
                let block_of_word =
                    || self.word_blocks.entry(value.payload()).or_insert([value.clone()].into()).clone();
                let code = value.as_list().cloned().unwrap_or_else(block_of_word);
                return self.run(&code, state, end);
            }
            None => {
                self.lose_stack(state);
                self.allow_for_unseen_code(state);
                return true;
            }
        }
        false
    }

    fn step(&mut self, item: &Item, state: &mut State, run: &mut Run) {
        let word = item.word();
        if let Some("_begin_loop_" | "_end_loop_" | "_end_" | "_end_proc_") = word.map(Word::name) {
            state.is_live = true;
            return self.lose(state);
        } else if !state.is_live {
            return;
        }
        let Some(word) = word else {
            let literal = item.slot(&self.program.reading);
            self.judge_literal(&literal, state);
            return state.push(literal);
        };
        let form = item.value().form();
        if item.journey == Journey::LeftSeq {
            self.report(moves_out(word, "its parentheses"), word);
        } else if item.journey == Journey::MetTheEnd && run.end == End::Followed {
            self.report(moves_out(word, "its block"), word);
            run.leaks = true;
            return self.lose(state);
        }
        let names = &self.program.names;
        if !self.program.knows(word, form) {
            if !self.context.is_doubtful {
                self.facts.unknown.insert(word.address(), self.context.owner);
            }
            run.expect_stray(if names.is_open { STRAY_REACH } else { 0 });
            return;
        }
        if !self.context.is_doubtful && !names.of(word.symbol()).declarations.is_empty() {
            self.facts.calls.entry(self.context.owner).or_default().insert(word.symbol().index());
        }
        match (form, names.meaning(word)) {
            (Form::Plain | Form::Prefix | Form::Postfix, Meaning::Word { arity, .. }) => {
                self.call(word, arity, state, run);
            }
            (Form::Plain | Form::Prefix | Form::Postfix, Meaning::Type) => state.push(Slot::of(Kinds::TEXT)),
            (Form::Plain | Form::Prefix, Meaning::Unsteady { reach }) => run.expect_stray(reach),
            (Form::Postfix, Meaning::Unsteady { .. }) => self.lose(state),
            _ => self.access(word, form, state, run),
        }
    }

    /// Evaluates with the rest of the queue straight behind, as `eval` and `@!` do.
    pub fn evaluate_in_place(&mut self, word: &Word, slot: &Slot, state: &mut State, run: &mut Run) {
        if self.evaluate(slot, state, run.inner_end()) {
            self.allow_for_leak(word, slot.value.is_some(), run);
        }
    }

    pub fn allow_for_leak(&mut self, word: &Word, is_seen: bool, run: &mut Run) {
        run.expect_stray(STRAY_REACH);
        if is_seen {
            self.facts.leaky.insert(word.address());
        }
    }
}

fn moves_out(word: &Word, place: &str) -> Finding {
    let name = word.name();
    let warning =
        Diagnostic::warning(format!("`{name}` moves out of {place} and takes what follows as an argument"))
            .note(format!("to run it where it stands, write `.{name}`"));
    let dotted = |span: Span| {
        let has_colon = span.source.text[span.bytes().end..].starts_with(':');
        let bytes = span.bytes().start..span.bytes().end + usize::from(has_colon);
        Fix::new(format!("Change to `.{name}`"), [Edit::new(&span, bytes, format!(".{name}"))])
    };
    Finding::new(warning, name_of(word).map(dotted))
}
