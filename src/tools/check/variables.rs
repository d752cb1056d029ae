//! Local variables, sets of them, and which of them a piece of code may set.

use std::ops::BitOr;

use super::letters::{Letter, Letters};
use super::names::Names;
use super::order::{Item, Queue};
use super::survey::Program;
use crate::engine::Action;
use crate::value::{Form, Kinds, List, Symbol, Value, Word};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Variable {
    Letter(Letter),
    /// One that `init` makes, by the index of its symbol.
    Named(usize),
}

impl Variable {
    pub fn letter(self) -> Option<Letter> {
        if let Self::Letter(letter) = self { Some(letter) } else { None }
    }
}

impl Names {
    /// The local variable that a name stands for, unless it may be something else.
    pub fn local(&self, name: &Symbol) -> Option<Variable> {
        let named = || self.of(name).is_only_local().then_some(Variable::Named(name.index()));
        Letter::named(name.as_str()).map(Variable::Letter).or_else(named)
    }
}

/// A set of variables that may hold too many, since named ones share its bits.
#[derive(Clone, Copy, Default)]
pub struct Variables {
    pub letters: Letters,
    named: u64,
}

impl Variables {
    pub const NAMED: Self = Self { letters: Letters::NONE, named: u64::MAX };
    pub const ALL: Self = Self { letters: Letters::ALL, named: u64::MAX };

    pub fn has(self, variable: Variable) -> bool {
        match variable {
            Variable::Letter(letter) => self.letters.has(letter),
            Variable::Named(index) => self.named >> (index % 64) & 1 == 1,
        }
    }

    /// What one occurrence of a word may set. In a scope the letters are that scope's own.
    fn set_by(word: &Word, form: Form, is_scoped: bool) -> Self {
        let set = match (form, word.name(), Letter::named(word.name())) {
            (Form::Set | Form::Clear, _, Some(letter)) => Self { letters: letter.into(), named: 0 },
            (Form::Set | Form::Clear, _, None) => {
                Self { letters: Letters::NONE, named: 1 << (word.symbol().index() % 64) }
            }
            (_, "init", _) if !is_scoped => Self::NAMED,
            (_, "set" | "free" | "import" | "require", _) => Self::ALL,
            _ => Self::default(),
        };
        if is_scoped { Self { letters: Letters::NONE, ..set } } else { set }
    }

    /// What the words that are written in `code` may set, at any depth.
    pub fn set_in(code: &List) -> Self {
        let set = contents(code).map(|Content { item, is_scoped, is_too_deep }| match item.as_word() {
            Some(word) => Self::set_by(word, item.form(), is_scoped),
            None if is_too_deep => Self::ALL,
            None => Self::default(),
        });
        set.fold(Self::default(), BitOr::bitor)
    }

    /// What may change in a call, or in a block that the checker cannot see: all that is set anywhere but in code that
    /// is certain to run where it is written.
    pub fn volatile_in(program: &Program) -> Self {
        let names = &program.names;
        if names.is_open || program.mentions(">word") {
            return Self::ALL;
        }
        let declared = names.declarations.iter().filter_map(|declared| Letter::named(declared.name.as_str()));
        let mut volatile = Self { letters: declared.collect(), named: 0 };
        let top_level = Place { is_detached: false, scopes: 0 };
        let mut pending: Vec<_> = program.files.iter().map(|file| (file.code.clone(), top_level)).collect();
        while let Some((code, mut place)) = pending.pop() {
            let (mut queue, mut literals) = (Queue::new(&code), Vec::new());
            while let Some(item) = queue.next(names) {
                let Some(word) = item.word() else {
                    literals.push(item);
                    continue;
                };
                place.scopes = scopes_after(item.value(), place.scopes);
                if place.is_detached {
                    volatile = volatile | Self::set_by(word, item.value().form(), place.scopes > 0);
                }
                for (depth, literal) in literals.drain(..).rev().enumerate() {
                    let place = runs_argument(names, word, depth).then_some(place);
                    volatile = volatile | Self::queue_literal(&literal, place, &mut pending);
                }
            }
            for literal in literals {
                volatile = volatile | Self::queue_literal(&literal, None, &mut pending);
            }
        }
        volatile
    }

    /// `place` is that of the built-in which runs the literal, if one does. Gives what a deferred word sets.
    fn queue_literal(literal: &Item, place: Option<Place>, pending: &mut Vec<(List, Place)>) -> Self {
        let (mut values, mut set) = (vec![literal.value()], Self::default());
        while let Some(value) = values.pop() {
            match (value.as_list(), value.as_word()) {
                (Some(table), _) if value.is(Kinds::LIST) => values.extend(table.iter()),
                (Some(code), _) => {
                    pending.push((code.clone(), place.unwrap_or(Place { is_detached: true, scopes: 0 })))
                }
                (_, Some(word)) => set = set | Self::set_by(word, value.form(), false),
                _ => values.extend(value.as_object().map(|object| object.value())),
            }
        }
        set
    }
}

impl BitOr for Variables {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { letters: self.letters | other.letters, named: self.named | other.named }
    }
}

#[derive(Clone, Copy)]
struct Place {
    /// In a definition, or in a block that is passed about.
    is_detached: bool,
    /// How many scopes have opened since.
    scopes: usize,
}

/// Whether a built-in does nothing but run the argument that lies this far below the top.
fn runs_argument(names: &Names, word: &Word, depth: usize) -> bool {
    let is_untouched = names.of(word.symbol()).declarations.is_empty() && word.name() != "capture";
    let variants =
        names.builtin_for(word).filter(|_| is_untouched).map_or(&[][..], |builtin| builtin.variants);
    variants.iter().any(|variant| match variant.action {
        Action::Expand { code, .. } => {
            code.iter().any(|position| position + depth + 1 == variant.takes.len())
        }
        _ => false,
    })
}

fn scopes_after(item: &Value, scopes: usize) -> usize {
    match item.as_word().map(Word::name) {
        Some("|>") => scopes + 1,
        Some("<|") => scopes.saturating_sub(1),
        _ => scopes,
    }
}

pub struct Content<'a> {
    pub item: &'a Value,
    /// It is in a scope that opens within the code.
    pub is_scoped: bool,
    /// It is a collection whose items are left out.
    pub is_too_deep: bool,
}

/// Every item of `code`, down to a depth that keeps it cheap to ask this of each of many nested blocks.
pub fn contents(code: &List) -> impl Iterator<Item = Content<'_>> {
    const MAX_LEVELS: usize = 32;
    let (mut levels, mut scopes) = (vec![code.iter()], 0);
    std::iter::from_fn(move || {
        loop {
            let Some(item) = levels.last_mut()?.next() else {
                levels.pop();
                continue;
            };
            scopes = scopes_after(item, scopes);
            let is_too_deep = levels.len() >= MAX_LEVELS && item.as_list().is_some();
            levels.extend(item.as_list().filter(|_| !is_too_deep).map(|inner| inner.iter()));
            return Some(Content { item, is_scoped: scopes > 0, is_too_deep });
        }
    })
}

/// Whether a word in this form reads the variable of its name, if there is one.
pub fn is_read(item: &Value) -> bool {
    !item.is_deferred() && !matches!(item.form(), Form::Set | Form::Clear)
}
