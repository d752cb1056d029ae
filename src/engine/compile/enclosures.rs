//! Virtual scopes: those that never come to exist, and whose variables are slots like any other value.
//!
//! A scope can be virtual if nothing in it can look at variables by name, or reaches under its stack. An exit makes it
//! real. The same goes for what `map` gathers. Whether that works shows only further on; so the compiler tries, learns,
//! and starts again.

use rustc_hash::FxHashSet;

use super::Compiler;
use crate::engine::code::bytecode::Place;
use crate::engine::code::side_exit::{Enclosure, Local, Purpose};
use crate::value::Symbol;

/// What earlier tries have found.
#[derive(Clone, Default)]
pub struct Findings {
    /// The addresses of the words whose enclosures have to be real.
    real: FxHashSet<usize>,
    /// The addresses of the last words of pipelines that cannot be fused.
    pub unfused: Vec<usize>,
    /// Variables that some loop changes, though its own text does not show it.
    pub changed_in_loops: Vec<Symbol>,
    /// This try has found something new, so its code is wrong.
    pub are_new: bool,
    pub has_given_up: bool,
    /// A callee that has not been looked at is worth a look, and another compilation.
    pub may_search: bool,
}

impl Findings {
    /// Whether no enclosure has had to be real since the `earlier` ones.
    pub fn is_as_virtual_as(&self, earlier: &Self) -> bool {
        self.real.len() == earlier.real.len()
    }
}

impl Compiler<'_> {
    /// The address of the current word, unless it is known that what that begins cannot be virtual.
    pub(super) fn virtual_site(&mut self) -> Option<usize> {
        let site = self.path.site.as_ref().filter(|_| !self.findings.has_given_up)?;
        self.enclosure_sites.insert(site.address(), site.clone());
        Some(site.address()).filter(|address| !self.findings.real.contains(address))
    }

    /// Says that the outermost `count` enclosures may stay virtual, and no others.
    pub(super) fn make_real_beyond(&mut self, count: usize) {
        for enclosure in self.path.state.enclosures.drain(count.min(self.path.state.enclosures.len())..) {
            self.findings.real.insert(enclosure.site);
            self.findings.are_new = true;
        }
        self.path.locals.retain(|local| local.scope < count);
    }

    fn make_real_from(&mut self, is_first: impl Fn(&Enclosure) -> bool) {
        self.path
            .enclosures
            .iter()
            .position(is_first)
            .into_iter()
            .for_each(|index| self.make_real_beyond(index));
    }

    /// For code that reaches down to this height of the stack.
    pub(super) fn make_real_above(&mut self, height: i32) {
        self.make_real_from(|enclosure| enclosure.bottom > height);
    }

    pub(super) fn make_gatherings_real(&mut self) {
        self.make_real_from(|enclosure| enclosure.purpose != Purpose::Scope);
    }

    pub(super) fn make_scopes_real(&mut self) {
        self.make_real_from(|enclosure| enclosure.purpose == Purpose::Scope);
    }

    /// Before the items of the second stack from this index on are forgotten. What lies above a mark then stays there.
    pub(super) fn end_gatherings_from(&mut self, first: usize) {
        if self.gathering().is_some_and(|(.., index)| index >= first && !self.path.has_gathered(index)) {
            self.path.enclosures.pop();
        }
        self.make_real_from(|it| it.gathered().is_some_and(|index| index >= first));
    }

    /// Where paths meet, they must be in the very same enclosures.
    pub(super) fn agree_on_enclosures(&mut self, other: &[Enclosure]) -> usize {
        let common = self.path.enclosures.iter().zip(other).take_while(|(this, other)| this == other).count();
        self.make_real_beyond(common);
        self.findings.real.extend(other[common..].iter().map(|enclosure| enclosure.site));
        self.findings.are_new |= common < other.len();
        common
    }

    /// The index of the innermost virtual scope.
    pub(super) fn virtual_scope(&self) -> Option<usize> {
        self.path.enclosures.iter().rposition(|enclosure| enclosure.purpose == Purpose::Scope)
    }

    /// Opens a virtual scope on the top items, unless it is known that that will not do.
    pub(super) fn open_virtual_scope(&mut self, names: &[Symbol], carries: bool) -> Option<()> {
        let (site, scope) = (self.virtual_site()?, self.path.enclosures.len());
        let (bottom, arguments) = (self.path.top() - names.len() as i32, self.take_items(names.len()));
        self.path.enclosures.push(Enclosure { site, bottom, purpose: Purpose::Scope });
        let locals = names.iter().cloned().zip(&arguments).map(|(name, &place)| Local { scope, name, place });
        self.path.locals.extend(locals);
        self.path.items.extend(arguments.into_iter().filter(|_| carries));
        Some(())
    }

    /// `None` unless the innermost scope is virtual.
    pub(super) fn close_virtual_scope(&mut self) -> Option<()> {
        let scope = self.virtual_scope()?;
        self.make_real_beyond(scope + 1);
        self.path.enclosures.pop();
        let places: Vec<_> =
            self.path.locals.extract_if(.., |local| local.scope == scope).map(|it| it.place).collect();
        self.release_unused(&places);
        Some(())
    }

    pub(super) fn is_letter(&self, name: &Symbol) -> bool {
        name.index() < self.machine.variables.per_scope
    }

    /// The index of the local that a name means. A virtual scope gets a letter when it first uses it.
    pub(super) fn find_local(&mut self, name: &Symbol) -> Option<usize> {
        let scope = self.virtual_scope()?;
        if self.is_letter(name) {
            return Some(self.declare_local(scope, name));
        }
        let locals = self.path.locals.iter().enumerate().filter(|(_, local)| local.name == *name);
        locals.max_by_key(|(_, local)| local.scope).map(|(index, _)| index)
    }

    pub(super) fn declare_local(&mut self, scope: usize, name: &Symbol) -> usize {
        self.path.locals.iter().position(|local| local.scope == scope && local.name == *name).unwrap_or_else(
            || {
                let place = self.none;
                self.path.locals.push(Local { scope, name: name.clone(), place });
                self.path.locals.len() - 1
            },
        )
    }

    /// Pops the top item into a local. As a rule that takes no instruction: the local is now where the item was.
    pub(super) fn store_local(&mut self, index: usize) {
        let Local { scope, name, place: old } = self.path.locals[index].clone();
        self.note_use(&name, Some(scope), true);
        if self.loops.iter().any(|open| scope < open.enclosures.len() && !open.changed.contains(&name)) {
            self.findings.changed_in_loops.push(name);
            self.findings.are_new = true;
        }
        let Some(new) = self.path.items.pop().filter(|_| index < self.path.locals.len()) else { return };
        self.path.locals[index].place = new;
        // A result that is written over the old value leaves nothing to move at the end of a round.
        let is_free = old.slot().is_some() && self.path.uses(old) == 0;
        if !(is_free && self.redirect_result(new, old)) {
            self.release_unused(&[old]);
        }
    }

    /// Has the operation that has just made the value in `from` write it to `to` instead, if there is one.
    pub(super) fn redirect_result(&mut self, from: Place, to: Place) -> bool {
        let last = self.blocks[self.path.block].last_mut().and_then(|last| last.op.result_mut());
        let Some(result) = last.filter(|_| self.path.fresh_result == Some(from)) else { return false };
        *result = to;
        self.path.rename(from, to);
        self.path.learn(to, self.path.kind(from));
        self.path.learn(from, None);
        self.path.fresh_result = None;
        true
    }

    /// Gives the path these locals and no others, in this order, and the places of the ones that it drops.
    pub(super) fn conform_locals(&mut self, wanted: &[Local]) -> Vec<Place> {
        let mut old = std::mem::take(&mut self.path.locals);
        for local in wanted.iter().filter(|local| local.scope < self.path.state.enclosures.len()) {
            let found = old.iter().position(|it| it.scope == local.scope && it.name == local.name);
            let place = found.map_or(self.none, |index| old.remove(index).place);
            self.path.state.locals.push(Local { place, ..local.clone() });
        }
        old.into_iter().map(|local| local.place).collect()
    }
}
