//! The control-flow graph of a definition or the main program, with a node for each use of a letter and each call.

use super::letters::{Letter, Letters};
use crate::source::Span;
use crate::value::Word;

/// A place in a graph. Each scope is a part of its own, since it has letters of its own.
#[derive(Clone, Copy, Default)]
pub struct Point {
    pub node: usize,
    /// The node at which its scope starts: 0 for the scope that the code is run in.
    pub scope: usize,
}

pub enum Event {
    /// Of the code, of a scope with these arguments, or of a block that is not seen to run.
    Start(Letters),
    Join,
    Read(Letter, Span),
    Write(Store),
    Call(Call),
}

pub struct Store {
    pub letter: Letter,
    pub span: Span,
    /// The value is one like `0` or `""`, which may only stand in until the real one comes.
    pub is_placeholder: bool,
    pub is_loop_item: bool,
    /// The value is what the definition found this far below the top.
    pub argument: Option<usize>,
}

pub struct Call {
    pub word: Word,
    /// The declarations that may run.
    pub variants: Vec<usize>,
    /// The items on the stack, the top first.
    pub passed: Vec<Passed>,
}

pub struct Passed {
    /// The letters that hold the same value.
    pub holders: Letters,
    /// As [`Store::argument`].
    pub argument: Option<usize>,
}

pub struct Node {
    pub event: Event,
    pub scope: usize,
}

pub struct Graph {
    pub nodes: Vec<Node>,
    /// In the order of the run, but for those that close a loop.
    pub edges: Vec<(usize, usize)>,
    /// The nodes after which the code returns.
    pub exits: Vec<usize>,
}

impl Default for Graph {
    fn default() -> Self {
        let start = Node { event: Event::Start(Letters::NONE), scope: 0 };
        Self { nodes: vec![start], edges: Vec::new(), exits: Vec::new() }
    }
}

impl Graph {
    pub fn start(&mut self, given: Letters) -> Point {
        let node = self.nodes.len();
        self.nodes.push(Node { event: Event::Start(given), scope: node });
        Point { node, scope: node }
    }

    /// Moves `point` on to a new node.
    pub fn add(&mut self, point: &mut Point, event: Event) {
        let next = Point { node: self.nodes.len(), ..*point };
        self.nodes.push(Node { event, scope: point.scope });
        self.link(*point, next);
        *point = next;
    }

    /// A jump out of a scope gets no edge, since it says nothing of the letters outside.
    pub fn link(&mut self, from: Point, to: Point) {
        if from.scope == to.scope {
            self.edges.push((from.node, to.node));
        }
    }

    /// Moves `point` on to where the paths from `others` meet it.
    pub fn join(&mut self, point: &mut Point, others: impl IntoIterator<Item = Point>) {
        self.add(point, Event::Join);
        others.into_iter().for_each(|other| self.link(other, *point));
    }

    pub fn leave(&mut self, point: Point) {
        self.exits.extend((point.scope == 0).then_some(point.node));
    }

    /// Solves a forward data-flow problem: gives the fact before each node. Paths meet by `|`.
    pub fn forward<F: Fact>(&self, transfer: impl Fn(&Event, F) -> F) -> Vec<F> {
        self.solve(self.edges.iter().copied(), transfer)
    }

    /// Solves a backward one: gives the fact after each node.
    pub fn backward<F: Fact>(&self, transfer: impl Fn(&Event, F) -> F) -> Vec<F> {
        self.solve(self.edges.iter().rev().map(|&(from, to)| (to, from)), transfer)
    }

    /// The edges are nearly in order, so this takes about one sweep for each level of nested loops.
    fn solve<F: Fact>(
        &self,
        edges: impl Iterator<Item = (usize, usize)> + Clone,
        transfer: impl Fn(&Event, F) -> F,
    ) -> Vec<F> {
        let (mut facts, mut has_changed) = (vec![F::default(); self.nodes.len()], true);
        while std::mem::take(&mut has_changed) {
            for (from, to) in edges.clone() {
                let widened = facts[to] | transfer(&self.nodes[from].event, facts[from]);
                has_changed |= std::mem::replace(&mut facts[to], widened) != widened;
            }
        }
        facts
    }
}

pub trait Fact: Copy + Default + Eq + std::ops::BitOr<Output = Self> {}

impl<F: Copy + Default + Eq + std::ops::BitOr<Output = Self>> Fact for F {}
