//! A called word that overwrites a letter which its caller still needs.
//!
//! Words may also share letters on purpose, so a letter is left alone once any word is seen to take a value through
//! it, or to hand one back.

use rustc_hash::FxHashSet;

use crate::source::{Diagnostic, Span};
use crate::tools::check::finding::{Edit, Finding, Fix, text_at};
use crate::tools::check::flow::Flow;
use crate::tools::check::graph::{Call, Event, Graph};
use crate::tools::check::letters::{Letter, Letters};
use crate::tools::check::slot::Slot;
use crate::tools::check::state::Effect;
use crate::tools::check::summary::{Change, Summaries};
use crate::tools::check::variables::{Variable, Variables, contents};

/// Each costs a search of its graph.
const MAX_REPORTS: usize = 100;

/// A call that may change a letter which is live after it.
struct Overwrite<'a> {
    graph: &'a Graph,
    node: usize,
    call: &'a Call,
    change: Change,
}

impl Flow<'_> {
    /// For the condition of a loop, which takes nothing from the stack. If the loop's own code sets nothing that it
    /// reads, then only a called word can end the loop, and does so through one of those letters.
    pub fn judge_condition(&mut self, condition: &Slot, set_in_loop: Variables) {
        let words = condition.as_list().into_iter().flat_map(contents).filter_map(|each| each.item.as_word());
        let read: Vec<_> = words.filter_map(|word| self.program.names.local(word.symbol())).collect();
        if !read.iter().any(|variable| set_in_loop.has(*variable)) {
            self.facts.shared_letters |= read.into_iter().filter_map(Variable::letter).collect();
        }
    }

    pub fn overwritten_letters(&mut self) -> Vec<Finding> {
        let summaries = Summaries::of(&self.facts.graphs);
        let (mut shared, mut overwrites) = (self.facts.shared_letters | summaries.all_inputs(), Vec::new());
        for (owner, graph) in &self.facts.graphs {
            let (reaching, live) = (summaries.reaching(graph), liveness(graph));
            let mut reported = FxHashSet::default();
            for (node, event) in graph.nodes.iter().map(|node| &node.event).enumerate() {
                let Event::Call(call) = event else { continue };
                let (callee, before) = (summaries.of_call(call), reaching[node]);
                let at_risk = callee.changed() & live[node];
                shared |= at_risk - before.assigned;
                // A word that only sets a letter is there to do so, unless it makes a store of another word useless.
                let wasted = if owner.is_some() { callee.always_sets - before.used } else { Letters::NONE };
                let lost = at_risk & before.valued & (callee.temporaries | wasted);
                let changes = callee.changes.into_iter().filter(|change| {
                    lost.has(change.letter) && reported.insert((call.word.symbol().index(), change.letter))
                });
                overwrites.extend(changes.map(|change| Overwrite { graph, node, call, change }));
            }
        }
        self.facts.shared_letters = shared;
        let unshared =
            overwrites.iter().filter(|overwrite| !shared.has(overwrite.change.letter)).take(MAX_REPORTS);
        unshared
            .filter(|overwrite| !overwrite.recomputes())
            .filter_map(|overwrite| self.overwrite(overwrite, &summaries))
            .collect()
    }

    fn overwrite(&self, overwrite: &Overwrite, summaries: &Summaries) -> Option<Finding> {
        let (name, Change { letter, span, .. }) = (overwrite.call.word.name(), &overwrite.change);
        let read = overwrite.next_read()?;
        let warning = Diagnostic::warning(format!("`{name}` overwrites `{letter}`, which is still needed after the call"))
            .at(overwrite.call.word.span()?.clone())
            .note(format!("`{letter}` is set at {span}, and that value is then read at {read}"))
            .note(format!("a word shares its caller's letters: give `{name}` its own with `|>` and `<|`, or use another letter"));
        let changes_it =
            |index: &&usize| summaries.get(**index).is_some_and(|summary| summary.changed().has(*letter));
        let edits =
            overwrite.call.variants.iter().filter(changes_it).map(|index| self.scoping(*index, summaries));
        let edits = edits.collect::<Option<Vec<_>>>();
        Some(Finding::new(
            warning,
            edits.map(|edits| Fix::new(format!("Give `{name}` a scope"), edits.into_iter().flatten())),
        ))
    }

    /// Puts a scope around the body of a definition, unless that could change what else it does.
    fn scoping(&self, index: usize, summaries: &Summaries) -> Option<[Edit; 2]> {
        let (summary, body) =
            (summaries.get(index)?, &self.program.names.declarations[index].definition()?.body);
        let Effect::Known { takes, needs, .. } = self.facts.definitions.get(&index)?.effect else {
            return None;
        };
        let shares = !(summary.inputs | summary.changed() & self.facts.shared_letters).is_empty();
        let declares = contents(body.as_list()?)
            .any(|each| each.item.as_word().is_some_and(|word| word.name() == "init"));
        let span = &body.written.as_ref()?.span;
        let (start, end) = (span.bytes().start + 1, span.bytes().end - 1);
        (takes == needs && !shares && !declares && text_at(span).starts_with('{')).then(|| {
            [Edit::new(span, start..start, format!("{takes} |> ")), Edit::new(span, end..end, " <|")]
        })
    }
}

/// The letters that the code at hand may read after each node, before it sets them.
fn liveness(graph: &Graph) -> Vec<Letters> {
    graph.backward(|event, live: Letters| match event {
        Event::Read(letter, _) => live | (*letter).into(),
        Event::Write(store) => live - store.letter.into(),
        _ => live,
    })
}

impl Overwrite<'_> {
    fn next_read(&self) -> Option<&Span> {
        let letter: Letter = self.change.letter;
        let (mut is_reached, mut has_spread) = (vec![false; self.graph.nodes.len()], true);
        is_reached[self.node] = true;
        while std::mem::take(&mut has_spread) {
            for &(from, to) in &self.graph.edges {
                match &self.graph.nodes[to].event {
                    _ if !is_reached[from] || is_reached[to] => {}
                    Event::Read(read, span) if *read == letter => return Some(span),
                    Event::Write(store) if store.letter == letter => {}
                    _ => (is_reached[to], has_spread) = (true, true),
                }
            }
        }
        None
    }

    /// Whether both words work the letter out alike, as in `grid len @>n`, so that its value most likely stays.
    fn recomputes(&self) -> bool {
        let Change { letter, span, is_only_store, .. } = &self.change;
        let recipe = |store: &Span| {
            let before = store.source.text[..store.bytes().start].trim_end();
            let words =
                before.rsplit(|character: char| character.is_whitespace() || "{,".contains(character));
            Some(words.take(2).map(str::to_owned).collect::<Vec<_>>())
                .filter(|words| !words.iter().any(String::is_empty))
        };
        let mut own = self.graph.nodes.iter().filter_map(|node| match &node.event {
            Event::Write(store) if store.letter == *letter => Some(&store.span),
            _ => None,
        });
        *is_only_store
            && recipe(span).is_some()
            && own.all(|own| own.bytes() != span.bytes() && recipe(own) == recipe(span))
    }
}
