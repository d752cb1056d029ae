//! Scopes and bindings. A scope in which nothing is bound or called never comes to exist.

use super::aside::MOST_GATHERED;
use super::{Compiler, MOST_MISSES};
use crate::engine::code::bytecode::{Op, Place};
use crate::engine::{Binder, Fast, Overloads, Target};
use crate::value::{Form, Kind, Kinds, Symbol};

/// With more arguments than this, opening a scope is left to the word's own code.
const MOST_ARGUMENTS: usize = 8;

impl Compiler<'_> {
    pub(super) fn open_scopes_beyond(&mut self, unopened: usize) {
        while self.path.empty_scopes > unopened {
            self.emit(Op::OpenScope);
            self.path.empty_scopes -= 1;
            self.path.owned.clear();
        }
    }

    pub(super) fn close_scope(&mut self) {
        if self.path.empty_scopes > 0 {
            self.path.empty_scopes -= 1;
        } else {
            self.detach(|_| true);
            self.emit(Op::CloseScope);
            self.path.forget_variables();
        }
    }

    /// Does a word inline whose effect depends on its last argument, if that is a literal that allows it. Else `None`.
    pub(super) fn inline_on_literal(&mut self, overloads: &Overloads) -> Option<()> {
        let fast = overloads.builtin()?.fast.filter(|_| self.misses() < MOST_MISSES)?;
        let kinds: Vec<Kinds> =
            self.path.arguments(overloads.arity).iter().map(|&it| self.certain_kinds(it)).collect();
        let mut candidates = overloads.reachable(&kinds).peekable();
        candidates.peek()?;
        candidates.all(|candidate| matches!(candidate.target, Target::Builtin(..))).then_some(())?;
        let literal = self.path.items.last().and_then(Place::constant).filter(|value| !value.is_marked());
        match fast {
            Fast::Bind(binder) => {
                let word = literal
                    .filter(|name| name.form() == Form::Plain)?
                    .as_word()
                    .map(|word| word.symbol().clone());
                let name = word.or_else(|| self.machine.reading.find(literal?.as_text()?))?;
                self.machine.variables.was_ever_bound(&name).then(|| self.bind_named(&name, binder))
            }
            Fast::Enclose if self.machine.variables.has_enclosed => self.enclose(literal?.as_int()?),
            Fast::Enlist => {
                let count =
                    usize::try_from(literal?.as_int()?).ok().filter(|&count| count <= MOST_GATHERED)?;
                self.pull(count + 1);
                self.make_collection(Kind::List, count, 1);
                Some(())
            }
            Fast::Disclose if self.virtual_scope().is_some() => self.close_virtual_scope(),
            Fast::Disclose => {
                self.make_gatherings_real();
                self.detach(|_| true);
                self.emit_guard(Op::Disclose);
                self.path.forget_variables();
                self.path.stack_region = None;
                Some(())
            }
            _ => None,
        }
    }

    fn bind_named(&mut self, name: &Symbol, binder: Binder) {
        // A loop's first round would find the name unbound, and the others bound.
        let is_in_loop = |scope| self.loops.iter().any(|open| scope < open.enclosures.len());
        if let Some(scope) = self.virtual_scope().filter(|&scope| self.is_letter(name) || !is_in_loop(scope))
        {
            self.path.items.pop();
            let local = self.declare_local(scope, name);
            return self.store_local(local);
        }
        self.make_scopes_real();
        self.open_scopes_beyond(0);
        let cell = self.prepare(name, binder);
        self.path.items.pop();
        self.note_use(name, None, true);
        self.store(cell);
        // What has been found of this variable may no longer hold.
        self.path.variable_region = None;
    }

    /// Gives the cell that is to be stored to next.
    fn prepare(&mut self, name: &Symbol, binder: Binder) -> Place {
        let variable = self.machine.variables.addresses(name).variable;
        let cell = Place::of(variable);
        if binder != Binder::Freely || !self.path.owned.contains(&cell) {
            self.detach(|other| other == cell);
            self.emit_guard(Op::Bind(variable, binder));
            self.path.learn(cell, None);
            self.path.owned.push(cell);
        }
        cell
    }

    /// Opens a scope on the top items, and gives the cells of `names`.
    fn open_real(&mut self, names: &[Symbol]) -> Vec<Place> {
        let bottom = self.settle() - names.len() as i32;
        self.emit(Op::OpenScope);
        self.emit(Op::Hide(bottom));
        self.path.forget_variables();
        self.path.items = self.take_items(names.len());
        (self.path.state.base, self.path.stack_region) = (bottom, None);
        names.iter().map(|name| self.prepare(name, Binder::Freely)).collect()
    }

    fn enclose(&mut self, signed_count: i64) -> Option<()> {
        let count =
            usize::try_from(signed_count.unsigned_abs()).ok().filter(|&count| count <= MOST_ARGUMENTS)?;
        let names: Vec<_> =
            (0..count).map(|index| self.machine.variables.per_scope_name(index)).collect::<Option<_>>()?;
        self.pull(count + 1);
        self.path.items.pop();
        if self.open_virtual_scope(&names, signed_count > 0).is_some() {
            return Some(());
        }
        let cells = self.open_real(&names);
        let first = self.path.items.len() - count;
        for (index, cell) in cells.into_iter().enumerate().rev() {
            if signed_count < 0 { self.store(cell) } else { self.copy(cell, self.path.items[first + index]) }
        }
        Some(())
    }
}
