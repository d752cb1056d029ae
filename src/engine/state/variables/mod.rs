//! Dynamically scoped variables, shallow-bound: a name's current value is always in the same place.

mod journal;

use std::mem;
use std::ptr::NonNull;

use crate::engine::code::bytecode::Place;
use crate::engine::{Binder, NativeVec};
use crate::value::budget::Weight;
use crate::value::{Kind, Symbol, Value};

/// A value that a scope has given a name.
#[derive(Clone)]
#[repr(C)]
pub struct Binding {
    pub value: Value,
    /// How many scopes were open when it was made.
    pub depth: usize,
    pub read_only: bool,
}

/// These move a field at a time, for the same reason as [`Value::take`].
impl Binding {
    #[inline(always)]
    fn take(&mut self) -> Self {
        Self { value: self.value.take(), depth: self.depth, read_only: self.read_only }
    }

    #[inline(always)]
    fn assign(&mut self, other: Self) {
        (self.depth, self.read_only) = (other.depth, other.read_only);
        self.value.assign(other.value);
    }
}

#[repr(C)]
pub struct Variable {
    /// Its value is [`Value::UNBOUND`] while there is none.
    pub current: Binding,
    /// While it equals [`Variables::epoch`], the current value may be overwritten with no further ado.
    pub writable_in: u64,
    /// The List of a global stack of this name, or [`Value::UNBOUND`].
    pub global: Value,
    /// The bindings that `current` hides, the outermost first.
    pub hidden: NativeVec<Binding>,
    name: Symbol,
    /// Until it is set, compiled code takes it for granted that the name is no variable.
    pub(in crate::engine) was_ever_bound: bool,
    /// Whether compiled code depends on what the name means.
    pub(in crate::engine) is_watched: bool,
}

impl Variable {
    #[inline]
    pub fn is_bound(&self) -> bool {
        !self.current.value.is_plain(Kind::Unbound)
    }
}

/// The parts of a variable that compiled code uses.
pub(in crate::engine) struct Addresses {
    pub variable: NonNull<Variable>,
    pub value: NonNull<Value>,
    pub stamp: NonNull<u64>,
    pub global: NonNull<Value>,
}

/// A variable that the scope at `depth` has bound.
#[repr(C)]
pub struct Trailed {
    pub(crate) variable: NonNull<Variable>,
    pub(crate) depth: usize,
}

impl Trailed {
    fn name(&self) -> &Symbol {
        // SAFETY: the trail has only the table's variables, and goes with it.
        unsafe { &self.variable.as_ref().name }
    }
}

const NO_BINDING: Binding = Binding { value: Value::UNBOUND, depth: 0, read_only: false };

#[repr(C)]
pub struct Variables {
    /// How many scopes are open.
    pub(crate) depth: usize,
    /// The depth of the last entry of `trail`, or 0. Closing any deeper scope only lowers `depth`.
    pub(crate) deepest: usize,
    /// Raising it makes every variable unwritable at once.
    pub epoch: u64,
    /// By symbol. Each is boxed, since compiled code holds its address.
    table: Vec<Option<NonNull<Variable>>>,
    /// What the open scopes have bound, the oldest first.
    pub(crate) trail: NativeVec<Trailed>,
    /// Every scope has the names of the first so many symbols to itself. It gets each when it first uses it.
    pub per_scope: usize,
    /// Until a scope with a stack of its own has been opened, compiled code need not mind `per_scope`.
    pub(in crate::engine) has_enclosed: bool,
    /// A name has come to mean something else than compiled code assumes.
    pub(in crate::engine) is_code_stale: bool,
    weight: Weight,
    pub(crate) journal: journal::Journal,
    /// How often some name has come to mean something else.
    changes: u64,
}

impl Default for Variables {
    fn default() -> Self {
        let (table, trail, weight, journal) = Default::default();
        let (per_scope, has_enclosed, is_code_stale) = Default::default();
        Self {
            depth: 0,
            deepest: 0,
            epoch: 1,
            table,
            trail,
            per_scope,
            has_enclosed,
            is_code_stale,
            weight,
            journal,
            changes: 0,
        }
    }
}

impl Variables {
    /// `None` for most names that have never been variables.
    #[inline]
    pub fn find(&self, name: &Symbol) -> Option<&Variable> {
        // SAFETY: the table owns the variable, and lends it for no longer than itself.
        self.table.get(name.index())?.map(|variable| unsafe { variable.as_ref() })
    }

    #[inline]
    pub fn get(&mut self, name: &Symbol) -> &mut Variable {
        // SAFETY: as above.
        unsafe { self.address(name).as_mut() }
    }

    /// Valid for as long as the table.
    pub(in crate::engine) fn addresses(&mut self, name: &Symbol) -> Addresses {
        let variable = self.address(name).as_ptr();
        // SAFETY: they are fields of a live variable.
        unsafe {
            Addresses {
                variable: NonNull::new_unchecked(variable),
                value: NonNull::new_unchecked(&raw mut (*variable).current.value),
                stamp: NonNull::new_unchecked(&raw mut (*variable).writable_in),
                global: NonNull::new_unchecked(&raw mut (*variable).global),
            }
        }
    }

    #[inline]
    fn address(&mut self, name: &Symbol) -> NonNull<Variable> {
        self.table.get(name.index()).copied().flatten().unwrap_or_else(|| self.create(name))
    }

    #[cold]
    fn create(&mut self, name: &Symbol) -> NonNull<Variable> {
        if self.table.len() <= name.index() {
            self.table.resize(name.index() + 1, None);
        }
        *self.table[name.index()].get_or_insert_with(|| {
            NonNull::from(Box::leak(Box::new(Variable {
                current: NO_BINDING,
                writable_in: 0,
                global: Value::UNBOUND,
                hidden: NativeVec::default(),
                name: name.clone(),
                was_ever_bound: false,
                is_watched: false,
            })))
        })
    }

    /// The current value of a name, if it is bound.
    #[inline]
    pub fn value(&self, name: &Symbol) -> Option<&Value> {
        self.find(name).filter(|variable| variable.is_bound()).map(|variable| &variable.current.value)
    }

    #[inline]
    pub fn was_ever_bound(&self, name: &Symbol) -> bool {
        self.find(name).is_some_and(|variable| variable.was_ever_bound)
    }

    /// Binds a name in the innermost scope, in place of any binding that it has there.
    #[inline]
    pub fn bind(&mut self, name: &Symbol, value: Value, read_only: bool) {
        self.note_bound(name);
        self.own_name(name);
        let (depth, epoch, variable) = (self.depth, self.epoch, self.get(name));
        variable.current = Binding { value, depth, read_only };
        variable.writable_in = if read_only { 0 } else { epoch };
    }

    /// Gives the innermost scope a binding of the name, to `none`, unless it has one. In the outermost it does nothing.
    #[inline]
    pub fn own_name(&mut self, name: &Symbol) {
        let variable = self.address(name);
        // SAFETY: it is one of the table's.
        unsafe { self.own(variable) }
    }

    /// # Safety
    /// The variable is one of this table's.
    #[inline(always)]
    pub(crate) unsafe fn own(&mut self, mut address: NonNull<Variable>) {
        // SAFETY: the caller's promise.
        let (depth, variable) = (self.depth, unsafe { address.as_mut() });
        if variable.current.depth == depth {
            return;
        }
        if variable.is_bound() {
            variable.hidden.push(variable.current.take());
        }
        variable.current.assign(Binding { value: Value::NONE, depth, read_only: false });
        if self.trail.is_full() {
            self.weight.set(2 * self.trail.len() * (size_of::<Trailed>() + size_of::<Binding>()));
        }
        self.trail.push(Trailed { variable: address, depth });
        self.deepest = depth;
    }

    /// Readies a variable for a plain store that amounts to binding it; unless that needs more care.
    ///
    /// # Safety
    /// The variable is one of this table's, and has been bound before.
    #[inline(always)]
    pub(crate) unsafe fn prepare(&mut self, mut address: NonNull<Variable>, binder: Binder) -> Option<()> {
        // SAFETY: the caller's promise.
        let current = unsafe { &address.as_ref().current };
        let is_taken = current.depth == self.depth && (current.read_only || binder == Binder::Once);
        if binder != Binder::Freely && (is_taken || self.depth <= self.journal.deepest_recorded) {
            return None;
        }
        // SAFETY: as above.
        let variable = unsafe {
            self.own(address);
            address.as_mut()
        };
        variable.current.read_only = binder == Binder::Once;
        variable.writable_in = if binder == Binder::Once { 0 } else { self.epoch };
        Some(())
    }

    /// The value that a program would find under a name, for tools to show.
    pub fn visible(&self, name: &Symbol) -> Option<&Value> {
        let is_own =
            |variable: &&Variable| name.index() >= self.per_scope || variable.current.depth == self.depth;
        self.find(name).filter(is_own).and(self.value(name))
    }

    /// Whoever binds a name other than with [`bind`](Self::bind) calls this first.
    #[inline]
    pub fn note_bound(&mut self, name: &Symbol) {
        if !mem::replace(&mut self.get(name).was_ever_bound, true) {
            self.note_change(name);
        }
    }

    /// Removes the current binding, and uncovers the one that it hid.
    #[inline]
    pub fn unbind(&mut self, name: &Symbol) {
        let (depth, variable) = (self.depth, self.get(name));
        let old = mem::replace(&mut variable.current, variable.hidden.pop().unwrap_or(NO_BINDING));
        variable.writable_in = 0;
        // Binding and freeing a name in a loop must not grow the trail.
        if old.depth == depth
            && self.trail.last().is_some_and(|last| last.name() == name && last.depth == depth)
        {
            self.trail.pop();
            self.note_trail_end();
        }
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    #[inline]
    pub fn open_scope(&mut self) {
        self.depth += 1;
    }

    #[inline]
    pub fn close_scope(&mut self) {
        if self.deepest == self.depth {
            self.clear_scope();
        }
        self.depth = self.depth.saturating_sub(1);
    }

    /// Removes the bindings of the innermost scope, unless that is the outermost.
    #[inline(always)]
    pub fn clear_scope(&mut self) {
        let depth = self.depth;
        while self.trail.last().is_some_and(|last| last.depth == depth)
            && let Some(mut last) = self.trail.pop()
        {
            // SAFETY: the trail has only the table's variables.
            let variable = unsafe { last.variable.as_mut() };
            if variable.current.depth == depth {
                variable.current.assign(variable.hidden.last_mut().map_or(NO_BINDING, Binding::take));
                variable.hidden.pop();
                variable.writable_in = 0;
            }
        }
        self.note_trail_end();
    }

    #[inline]
    fn note_trail_end(&mut self) {
        self.deepest = self.trail.last().map_or(0, |last| last.depth);
    }

    /// Gives back the room that a deep recursion took, once its scopes are closed.
    #[inline]
    pub fn shrink(&mut self) {
        if self.trail.is_empty() && self.trail.capacity > 1024 {
            (self.trail, self.weight) = Default::default();
            // SAFETY: the table owns its variables.
            self.table
                .iter_mut()
                .flatten()
                .for_each(|variable| unsafe { variable.as_mut() }.hidden.edit(Vec::shrink_to_fit));
        }
    }

    /// The name of the variable, or the global stack, that compiled code has at this place.
    pub(in crate::engine) fn name_at(&self, place: Place) -> Option<&Symbol> {
        // SAFETY: the table owns its variables.
        let mut all = self.table.iter().flatten().map(|variable| unsafe { variable.as_ref() });
        all.find(|it| [&it.current.value, &it.global].map(|value| Place::Cell(value.into())).contains(&place))
            .map(|it| &it.name)
    }

    /// One of the `per_scope` names.
    pub(in crate::engine) fn per_scope_name(&self, index: usize) -> Option<Symbol> {
        // SAFETY: the table owns its variables.
        self.table
            .get(index)
            .filter(|_| index < self.per_scope)?
            .map(|variable| unsafe { variable.as_ref() }.name.clone())
    }

    /// Says that a name means something else than before, so that code compiled for the old meaning goes.
    pub fn note_change(&mut self, name: &Symbol) {
        self.changes += 1;
        self.is_code_stale |= mem::take(&mut self.get(name).is_watched);
    }

    /// Says that compiled code, or a cached expansion, is about to rely on what a name means.
    pub fn watch(&mut self, name: &Symbol) {
        self.get(name).is_watched = true;
    }

    /// Says of every name that it means something else.
    pub fn note_change_of_all(&mut self) {
        self.changes += 1;
        self.is_code_stale = true;
    }

    /// It stays the same for as long as no change has been noted.
    #[inline]
    pub fn changes(&self) -> u64 {
        self.changes
    }
}

impl Drop for Variables {
    fn drop(&mut self) {
        // SAFETY: each came from a `Box`, and no code that holds its address can run any more.
        self.table.drain(..).flatten().for_each(|variable| drop(unsafe { Box::from_raw(variable.as_ptr()) }));
    }
}
