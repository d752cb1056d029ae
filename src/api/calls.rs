//! What the embedding program calls: a word by its name or its handle, or a callback.
//!
//! Each gets a routine, which the engine compiles once it is hot and discards when a word that it relies on changes.

use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashMap;

use super::Callback;
use super::kept::Shelf;
use crate::engine::{Fault, Flow, Frame, Machine, Routine};
use crate::value::{Equality, Kind, List, Symbol, Value, equal};

/// A word that has been [looked up](crate::Interpreter::handle) once, to be called many times.
///
/// It always runs what the name means now, also after the word has been redefined. Using it with another interpreter
/// is an error.
///
/// ```
/// # use listack::*;
/// let mut listack = Interpreter::new(Language::Listack);
/// listack.run(r#"def: "mix" [Int Int] {.+}"#)?;
/// let mix = listack.handle("mix")?;
/// assert_eq!(listack.call_with::<i64>(mix, (6, 7))?, 13);
/// listack.run(r#"def: "mix" [Int Int] {.*}"#)?;
/// assert_eq!(listack.call_with::<i64>(mix, (6, 7))?, 42);
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Handle {
    owner: u64,
    index: usize,
}

/// What [`call_with`](crate::Interpreter::call_with) can run: a word's name, a [`Handle`] or a [`Callback`], or a
/// reference to one of those.
pub trait Callee: Resolve {}

impl<T: Resolve + ?Sized> Callee for T {}

// It cannot be named outside the crate.
pub trait Resolve {
    #[doc(hidden)]
    fn resolve(&self, machine: &mut Machine, calls: &mut Calls, shelf: &Rc<Shelf>) -> Flow<Rc<Routine>>;
}

impl Resolve for str {
    #[inline]
    fn resolve(&self, machine: &mut Machine, calls: &mut Calls, shelf: &Rc<Shelf>) -> Flow<Rc<Routine>> {
        calls.handle(machine, self)?.resolve(machine, calls, shelf)
    }
}

impl Resolve for String {
    #[inline]
    fn resolve(&self, machine: &mut Machine, calls: &mut Calls, shelf: &Rc<Shelf>) -> Flow<Rc<Routine>> {
        self.as_str().resolve(machine, calls, shelf)
    }
}

impl Resolve for Handle {
    #[inline]
    fn resolve(&self, machine: &mut Machine, calls: &mut Calls, _: &Rc<Shelf>) -> Flow<Rc<Routine>> {
        let is_ours = self.owner == calls.owner;
        let word = calls.words.get_mut(self.index).filter(|_| is_ours);
        let word = word.ok_or_else(|| Fault::new("the handle belongs to another interpreter"))?;
        if word.stamp != stamp(machine, &word.symbol) {
            word.refresh(machine)?;
        }
        Ok(word.routine.clone())
    }
}

impl Resolve for Callback {
    #[inline]
    fn resolve(&self, machine: &mut Machine, _: &mut Calls, shelf: &Rc<Shelf>) -> Flow<Rc<Routine>> {
        shelf.routine(self, machine.language)
    }
}

impl<T: Resolve + ?Sized> Resolve for &T {
    #[inline]
    fn resolve(&self, machine: &mut Machine, calls: &mut Calls, shelf: &Rc<Shelf>) -> Flow<Rc<Routine>> {
        T::resolve(self, machine, calls, shelf)
    }
}

/// The words that have been called from outside. It holds values, so the budget is lent to change or clear it.
pub struct Calls {
    /// Tells this interpreter from every other that there has been.
    owner: u64,
    words: Vec<CalledWord>,
    indexes: FxHashMap<Rc<str>, usize>,
}

struct CalledWord {
    name: Rc<str>,
    symbol: Symbol,
    items: List,
    routine: Rc<Routine>,
    /// While it stays the same, so does the language's invocation of the name.
    stamp: Stamp,
}

type Stamp = (u64, Option<Kind>);

#[inline]
fn stamp(machine: &Machine, name: &Symbol) -> Stamp {
    (machine.variables.changes(), machine.variables.value(name).map(Value::kind))
}

impl Calls {
    pub(super) fn new() -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        Self { owner: MADE.fetch_add(1, Ordering::Relaxed), words: Vec::new(), indexes: FxHashMap::default() }
    }

    /// The word may have been removed since it was first looked up.
    #[inline]
    pub(super) fn handle(&mut self, machine: &mut Machine, name: &str) -> Flow<Handle> {
        let index = self.indexes.get(name).copied().map_or_else(|| self.add(machine, name), Ok)?;
        Ok(Handle { owner: self.owner, index })
    }

    #[cold]
    fn add(&mut self, machine: &mut Machine, name: &str) -> Flow<usize> {
        let word = CalledWord::look_up(machine, name.into())?;
        self.indexes.insert(word.name.clone(), self.words.len());
        self.words.push(word);
        Ok(self.words.len() - 1)
    }

    pub(super) fn clear(&mut self) {
        (self.words, self.indexes) = Default::default();
    }
}

impl CalledWord {
    fn look_up(machine: &mut Machine, name: Rc<str>) -> Flow<Self> {
        let items = machine.language.invocation(machine, &name).unwrap_or_default();
        let symbol = items.first().and_then(Value::as_word).map(|word| word.symbol().clone());
        let symbol = symbol.ok_or_else(|| Fault::new(format!("there is no word `{name}`")))?;
        let routine = Routine::new(vec![Frame::items(items.clone())]);
        Ok(Self { stamp: stamp(machine, &symbol), name, symbol, items, routine })
    }

    /// The routine stays if it can, since it may be hot.
    #[cold]
    fn refresh(&mut self, machine: &mut Machine) -> Flow {
        let fresh = Self::look_up(machine, self.name.clone())?;
        if equal(&fresh.items.clone().into(), &self.items.clone().into(), Equality::Strict) {
            self.stamp = fresh.stamp;
        } else {
            *self = fresh;
        }
        Ok(())
    }
}
