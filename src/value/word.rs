//! Names, and their occurrences in code.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::shared::Shared;
use super::{Foreign, Kinds, TaintSite, Value};
use crate::source::Span;

/// An interned name. Only symbols of one [`Reading`](super::Reading) may be compared.
#[derive(Debug, Clone)]
pub struct Symbol {
    pub(super) index: u32,
    pub(super) text: Rc<str>,
}

impl Symbol {
    /// Its place in tables that have a row for each name.
    #[inline]
    pub fn index(&self) -> usize {
        self.index as usize
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        &self.text
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl Eq for Symbol {}

/// How a word is written. It is part of the [`Value`], so that changing it allocates nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// `name`: infix in Listack.
    Plain,
    /// `.name`
    Postfix,
    /// `name:`
    Prefix,
    /// `@>name`, and FORAY's `:name`.
    Set,
    /// `@<name`
    Get,
    /// `@!name`
    Call,
    /// `@?name`
    Count,
    /// `@*name`
    All,
    /// `@/name`
    Clear,
    /// Tied to its meaning when it was read, as Stacky's built-ins and the names in Listack's `fill` are.
    Bound,
}

impl Form {
    /// Whether it is one of Listack's `@` forms.
    pub fn is_of_variables(self) -> bool {
        !matches!(self, Self::Plain | Self::Postfix | Self::Prefix | Self::Bound)
    }

    pub(super) fn from_bits(bits: u8) -> Self {
        use Form::*;
        [Plain, Postfix, Prefix, Set, Get, Call, Count, All, Clear]
            .get(usize::from(bits))
            .copied()
            .unwrap_or(Bound)
    }
}

/// What one occurrence of a word has met, for the compiler to specialise on.
#[derive(Debug, Default)]
pub struct Feedback {
    /// By distance from the top of the stack.
    kinds: [Cell<Kinds>; Feedback::WIDTH],
    marked: Cell<bool>,
    misses: Cell<u8>,
    bound: Cell<Option<bool>>,
    has_run: Cell<bool>,
    length: Cell<Option<u8>>,
    /// Of a word that ends a pipeline.
    fusion_costs: Cell<u8>,
    has_float_total: Cell<bool>,
}

impl Feedback {
    const WIDTH: usize = 6;

    /// Notes the arguments of one run, the top of the stack last.
    #[inline]
    pub fn record(&self, arguments: &[Value]) {
        self.has_run.set(true);
        for (kinds, argument) in self.kinds.iter().zip(arguments.iter().rev()) {
            kinds.set(kinds.get() | Kinds::of(argument.kind()));
            self.marked.set(self.marked.get() | argument.is_marked());
        }
    }

    /// As [`record`](Self::record), and says whether any kind was new.
    pub fn learns_from(&self, arguments: &[Value]) -> bool {
        let known = self.kinds.clone();
        self.record(arguments);
        known != self.kinds
    }

    /// The kinds met `depth` places below the top.
    pub fn kinds(&self, depth: usize) -> Kinds {
        self.kinds.get(depth).map_or(Kinds::NONE, Cell::get)
    }

    /// Whether an argument has been bad or deferred.
    pub fn met_marked(&self) -> bool {
        self.marked.get()
    }

    pub fn has_run(&self) -> bool {
        self.has_run.get()
    }

    /// Notes the length of a collection whose items the word has pushed.
    pub fn record_length(&self, length: usize) {
        self.length.set(length.try_into().ok());
    }

    /// The last such length, if it was small.
    pub fn length(&self) -> Option<u8> {
        self.length.get()
    }

    /// Notes whether the word named a variable.
    #[inline]
    pub fn record_bound(&self, is_bound: bool) {
        self.bound.set(Some(is_bound));
    }

    /// Whether the word named a variable when it last ran.
    pub fn was_bound(&self) -> Option<bool> {
        self.bound.get()
    }

    /// What it has cost so far to try fusing the pipeline that this word ends.
    pub fn fusion_costs(&self) -> u8 {
        self.fusion_costs.get()
    }

    pub fn add_fusion_cost(&self, cost: u8) {
        self.fusion_costs.update(|costs| costs.saturating_add(cost));
    }

    /// Whether that pipeline has been found to total Floats.
    pub fn has_float_total(&self) -> bool {
        self.has_float_total.get()
    }

    /// Notes that it does, and says whether that is new.
    pub fn learns_of_float_total(&self) -> bool {
        !self.has_float_total.replace(true)
    }

    /// How often a guard for this word has failed.
    pub fn misses(&self) -> u8 {
        self.misses.get()
    }

    pub fn miss(&self) {
        self.misses.update(|misses| misses.saturating_add(1));
    }
}

struct Occurrence {
    symbol: Symbol,
    namespace: Option<Symbol>,
    span: Option<Span>,
    feedback: Feedback,
    taint_site: OnceCell<Rc<TaintSite>>,
    foreign: Option<Box<Foreign>>,
}

/// One occurrence of a name: a Listack word, a Stacky atom, a symbol of FORAY or XY.
#[derive(Clone)]
#[repr(transparent)]
pub struct Word(Shared<Occurrence>);

impl Word {
    pub fn new(symbol: Symbol, namespace: Option<Symbol>, span: Option<Span>) -> Self {
        Self(Shared::new(Occurrence {
            symbol,
            namespace,
            span,
            feedback: Feedback::default(),
            taint_site: OnceCell::new(),
            foreign: None,
        }))
    }

    /// A word that stands for an object of the embedding program, and equals only words for that very object.
    pub(super) fn standing_for(symbol: Symbol, foreign: Foreign) -> Self {
        let (feedback, taint_site) = Default::default();
        let foreign = Some(Box::new(foreign));
        Self(Shared::new(Occurrence { symbol, namespace: None, span: None, feedback, taint_site, foreign }))
    }

    #[inline]
    pub fn foreign(&self) -> Option<&Foreign> {
        self.0.foreign.as_deref()
    }

    #[inline]
    pub fn symbol(&self) -> &Symbol {
        &self.0.symbol
    }

    #[inline]
    pub fn name(&self) -> &str {
        self.0.symbol.as_str()
    }

    /// The `ns` of Listack's `name;ns`.
    #[inline]
    pub fn namespace(&self) -> Option<&Symbol> {
        self.0.namespace.as_ref()
    }

    /// Where it was written, unless a program made it.
    #[inline]
    pub fn span(&self) -> Option<&Span> {
        self.0.span.as_ref()
    }

    #[inline]
    pub fn feedback(&self) -> &Feedback {
        &self.0.feedback
    }

    /// What values that go bad at this word refer to, once the machine has looked that up.
    pub fn taint_site(&self) -> &OnceCell<Rc<TaintSite>> {
        &self.0.taint_site
    }

    /// Tells this occurrence from every other that is alive.
    pub fn address(&self) -> usize {
        std::ptr::from_ref::<Occurrence>(&self.0).addr()
    }
}
