//! How a built-in word is declared. Dispatch, the compiler, the tools and the tests all read these rows.

use crate::engine::{Direct, Fast, Flow, Frame, Fusion, Machine};
use crate::value::{Kinds, Value, Word};

/// Words that belong together, under the heading that they have in the reference.
#[derive(Clone, Copy)]
pub struct Topic {
    pub title: &'static str,
    pub words: &'static [Builtin],
}

#[derive(Clone, Copy)]
pub struct Builtin {
    pub name: &'static str,
    /// One line.
    pub doc: &'static str,
    pub example: Example,
    /// Tried in order. All take the same number of arguments.
    pub variants: &'static [Variant],
    /// What the compiler may do instead when the arguments are good and nothing goes wrong.
    pub fast: Option<Fast>,
    /// It runs where it stands, and never moves back in the queue.
    pub is_immediate: bool,
    /// It is no part of the language's core: a program may shadow it.
    pub is_library: bool,
    /// The language's manual does not have it, so a program that defines the name must not notice it.
    pub is_beyond_manual: bool,
    /// Its first argument becomes its result, which is cheap unless something else holds that too.
    pub updates: bool,
    /// It does nothing with its first argument but walk through it.
    pub walks: bool,
    /// What it does in a pipeline that is fused into one loop.
    pub fusion: Option<Fusion>,
    /// It drops arguments that no variant takes.
    pub drops_misfits: bool,
}

/// A program that a test runs.
#[derive(Clone, Copy)]
pub struct Example {
    pub code: &'static str,
    /// The stack afterwards, in the language's notation.
    pub stack: &'static str,
    pub input: &'static str,
    /// What it prints, or the start of that if this ends in `…`.
    pub output: &'static str,
}

/// Starts a row: `word("inc", "Adds 1.").example("4 inc", "5").variants(&[…])`.
pub const fn word(name: &'static str, doc: &'static str) -> Builtin {
    Builtin {
        name,
        doc,
        example: Example { code: "", stack: "", input: "", output: "" },
        variants: &[],
        fast: None,
        is_immediate: false,
        is_library: false,
        is_beyond_manual: false,
        updates: false,
        walks: false,
        fusion: None,
        drops_misfits: false,
    }
}

impl Builtin {
    pub const fn example(self, code: &'static str, stack: &'static str) -> Self {
        Self { example: Example { code, stack, ..self.example }, ..self }
    }

    pub const fn reading(self, input: &'static str) -> Self {
        Self { example: Example { input, ..self.example }, ..self }
    }

    pub const fn printing(self, output: &'static str) -> Self {
        Self { example: Example { output, ..self.example }, ..self }
    }

    pub const fn variants(self, variants: &'static [Variant]) -> Self {
        Self { variants, ..self }
    }

    pub const fn fast(self, fast: Fast) -> Self {
        Self { fast: Some(fast), ..self }
    }

    pub const fn immediate(self) -> Self {
        Self { is_immediate: true, ..self }
    }

    pub const fn library(self) -> Self {
        Self { is_library: true, ..self }
    }

    pub const fn beyond_manual(self) -> Self {
        Self { is_beyond_manual: true, ..self.library() }
    }

    pub const fn updating(self) -> Self {
        Self { updates: true, ..self }
    }

    pub const fn walking(self) -> Self {
        Self { walks: true, ..self }
    }

    pub const fn fusing(self, fusion: Fusion) -> Self {
        Self { fusion: Some(fusion), ..self }
    }

    pub const fn dropping_misfits(self) -> Self {
        Self { drops_misfits: true, ..self }
    }

    /// Those that documentation lists.
    pub fn shown_variants(&self) -> impl Iterator<Item = &'static Variant> + use<> {
        self.variants.iter().filter(|variant| !variant.is_hidden)
    }

    pub fn arity(&self) -> usize {
        self.variants.first().map_or(0, |variant| variant.takes.len())
    }
}

#[derive(Clone, Copy)]
pub struct Variant {
    /// The top of the stack last.
    pub takes: &'static [Kinds],
    /// What it leaves in their place, if that is always the same number of items. In a language that goes on after a
    /// fault, a leaf then gives as many, any of which may be `none`.
    pub gives: Option<&'static [Kinds]>,
    pub action: Action,
    /// An optimisation of what a later variant does, which documentation leaves out.
    pub is_hidden: bool,
    /// The language's manual has the word but not this variant, so a program's own variants come first.
    pub is_beyond_manual: bool,
    /// How compiled code may do a leaf's work without the stack.
    pub direct: Option<Direct>,
    /// It is an [`Action::Control`], but reads no variable, runs no code and changes the meaning of no name.
    pub is_self_contained: bool,
}

pub type Primitive = fn(&mut Machine) -> Flow;

/// Gets the word as it was written and its code arguments; gives frames, in the order in which they will run.
/// They may depend on nothing else, since the compiler calls this once for many runs.
pub type Expander = fn(&mut Machine, &Word, &[Value]) -> Vec<Frame>;

/// What a variant does. The less it may touch, the less it disturbs compiled code.
#[derive(Clone, Copy)]
pub enum Action {
    /// Rearranges its arguments.
    Shuffle(Shuffle),
    /// Works on the stack and the host. If the variant says what it gives, it changes nothing under its arguments.
    Leaf(Primitive),
    /// A leaf that also reads or changes variables, scopes, the bottom of the stack or what is set aside.
    Scoped(Primitive),
    /// Pops the arguments at the positions in `code`, and puts frames in their place on the queue.
    Expand { code: &'static [usize], expander: Expander },
    /// Takes no arguments and rewrites the queue, whatever the stack and the variables hold.
    Jump(Primitive),
    /// May do anything. It always runs in the step tier, with [`Machine::site`] set.
    Control(Primitive),
    /// Runs a body that is written in the language itself.
    Source(&'static str),
}

impl Variant {
    const fn new(takes: &'static [Kinds], action: Action) -> Self {
        Self {
            takes,
            gives: None,
            action,
            is_hidden: false,
            is_beyond_manual: false,
            direct: None,
            is_self_contained: false,
        }
    }

    /// See also the `leaf!` macro, which unpacks the arguments.
    pub const fn leaf(takes: &'static [Kinds], primitive: Primitive) -> Self {
        Self::new(takes, Action::Leaf(primitive))
    }

    pub const fn scoped(takes: &'static [Kinds], primitive: Primitive) -> Self {
        Self::new(takes, Action::Scoped(primitive))
    }

    pub const fn control(takes: &'static [Kinds], primitive: Primitive) -> Self {
        Self::new(takes, Action::Control(primitive))
    }

    pub const fn expand(takes: &'static [Kinds], code: &'static [usize], expander: Expander) -> Self {
        Self::new(takes, Action::Expand { code, expander })
    }

    pub const fn jump(primitive: Primitive) -> Self {
        Self::new(&[], Action::Jump(primitive))
    }

    pub const fn source(takes: &'static [Kinds], body: &'static str) -> Self {
        Self::new(takes, Action::Source(body))
    }

    /// Written as `"ab-ba"`, with `a` for the deepest argument. It takes anything, unless told by `taking`.
    pub const fn shuffle(effect: &str) -> Self {
        let shuffle = Shuffle::parse(effect);
        let anything: &'static [Kinds] = &[Kinds::ANY; Shuffle::MOST];
        let variant = Self::new(anything.split_at(shuffle.takes as usize).0, Action::Shuffle(shuffle));
        variant.giving(anything.split_at(shuffle.gives as usize).0)
    }

    pub const fn taking(self, takes: &'static [Kinds]) -> Self {
        Self { takes, ..self }
    }

    pub const fn giving(self, gives: &'static [Kinds]) -> Self {
        Self { gives: Some(gives), ..self }
    }

    pub const fn directly(self, direct: Direct) -> Self {
        Self { direct: Some(direct), ..self }
    }

    pub const fn self_contained(self) -> Self {
        Self { is_self_contained: true, ..self }
    }

    /// Whether it can make a Block or a Seq of what is none.
    #[inline]
    pub(in crate::engine) fn makes_blocks(&self) -> bool {
        matches!(self.gives, Some(&[kinds]) if (Kinds::BLOCK | Kinds::SEQ).covers(kinds))
    }

    pub const fn hidden(self) -> Self {
        Self { is_hidden: true, ..self }
    }

    pub const fn beyond_manual(self) -> Self {
        Self { is_beyond_manual: true, ..self }
    }
}

/// Replaces the top items with some of them, in any order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shuffle {
    takes: u8,
    gives: u8,
    order: [u8; Self::MOST],
}

impl Shuffle {
    /// The most items that it can take, or give.
    pub const MOST: usize = 12;

    /// `order` names each result by its argument's position, from 0 for the deepest.
    pub fn new(takes: usize, order: &[u8]) -> Option<Self> {
        let mut shuffle = Self { takes: takes as u8, gives: order.len() as u8, order: [0; Self::MOST] };
        shuffle.order.get_mut(..order.len())?.copy_from_slice(order);
        (takes <= Self::MOST && order.iter().all(|&position| position < shuffle.takes)).then_some(shuffle)
    }

    /// For constants, written as in [`Variant::shuffle`].
    pub const fn parse(effect: &str) -> Self {
        let (letters, mut shuffle) = (effect.as_bytes(), Self { takes: 0, gives: 0, order: [0; Self::MOST] });
        while letters[shuffle.takes as usize] != b'-' {
            shuffle.takes += 1;
        }
        while ((shuffle.takes + 1 + shuffle.gives) as usize) < letters.len() {
            let position = letters[(shuffle.takes + 1 + shuffle.gives) as usize] - b'a';
            assert!(position < shuffle.takes);
            shuffle.order[shuffle.gives as usize] = position;
            shuffle.gives += 1;
        }
        shuffle
    }

    pub fn takes(&self) -> usize {
        self.takes.into()
    }

    /// The position among the arguments of each result.
    pub fn order(&self) -> impl ExactSizeIterator<Item = usize> {
        self.order[..self.gives.into()].iter().map(|&position| position.into())
    }
}
