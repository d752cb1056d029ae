//! Scopes with a stack of their own that never come to exist.
//!
//! If nothing between `|>` and `<|` can look at variables by name, the letters may as well be cells of the unit,
//! and the bottom of the stack a slot that the compiler remembers. An exit makes the scope real. Whether that
//! works, and for which letters, shows only further on; so the compiler tries, learns, and starts again.

use std::ptr::NonNull;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::super::bytecode::{Op, Phantom, Place};
use super::Compiler;
use crate::value::{Symbol, Value};

/// What earlier tries have found.
#[derive(Default)]
pub struct Findings {
    /// By the word that opens a scope: the per-scope names that it uses, or `None` if it has to be real.
    names: FxHashMap<usize, Option<Vec<Symbol>>>,
    /// This try has found something new, so its code is wrong.
    pub are_new: bool,
    pub has_given_up: bool,
}

impl Compiler<'_> {
    /// Opens a phantom scope on the top items, unless it is known that that will not do. Gives the cells of `names`.
    pub(super) fn open_phantom(&mut self, names: &[Symbol]) -> Option<Vec<Place>> {
        let site = self.path.site.as_ref().filter(|_| !self.findings.has_given_up)?.address();
        let all = self.findings.names.entry(site).or_insert_with(|| Some(Vec::new())).as_mut()?;
        all.extend(names.iter().filter(|name| !all.contains(name)).cloned().collect::<Vec<_>>());
        let letters: Rc<[_]> = all.clone().into_iter().map(|name| (name, self.keep(Value::NONE))).collect();
        let none = self.constant(Value::NONE);
        letters
            .iter()
            .filter(|(name, _)| !names.contains(name))
            .for_each(|&(_, cell)| self.copy(Place::Cell(cell), none));
        self.path.phantoms.push(Phantom { site, bottom: self.path.top() - names.len() as i32, letters });
        Some(names.iter().map(|name| Place::Cell(self.cell(name))).collect())
    }

    /// `None` unless the innermost scope is a phantom.
    pub(super) fn close_phantom(&mut self) -> Option<()> {
        let cells: Vec<_> =
            self.path.phantoms.last()?.letters.iter().map(|&(_, cell)| Place::Cell(cell)).collect();
        self.detach(|place| cells.contains(&place));
        for cell in cells {
            if !self.path.is_scalar(cell) {
                self.emit(Op::Clear(cell));
            }
            self.path.learn(cell, None);
        }
        self.path.phantoms.pop().map(drop)
    }

    /// The cell that stands for a name, if the innermost scope is a phantom and has the name to itself.
    pub(super) fn phantom_cell(&mut self, name: &Symbol) -> Option<NonNull<Value>> {
        let phantom =
            self.path.phantoms.last().filter(|_| name.index() < self.machine.variables.per_scope)?;
        if let Some(&(_, cell)) = phantom.letters.iter().find(|(letter, _)| letter == name) {
            return Some(cell);
        }
        let names = self.findings.names.get_mut(&phantom.site).and_then(Option::as_mut);
        names.filter(|names| !names.contains(name)).into_iter().for_each(|names| names.push(name.clone()));
        self.findings.are_new = true;
        Some(self.keep(Value::NONE))
    }

    /// Says that the scopes which are open here have to be real.
    pub(super) fn need_real_scopes(&mut self) {
        for phantom in &self.path.phantoms {
            self.findings.names.insert(phantom.site, None);
            self.findings.are_new = true;
        }
    }

    /// Where paths meet, they must be in the very same phantoms.
    pub(super) fn need_phantoms(&mut self, expected: &[Phantom]) {
        let found = &self.path.phantoms;
        if found.len() != expected.len()
            || !found.iter().zip(expected).all(|(a, b)| Rc::ptr_eq(&a.letters, &b.letters))
        {
            self.need_real_scopes();
            self.path.phantoms = expected.to_vec();
            self.need_real_scopes();
        }
    }

    /// Gives a leaf the stack that it would have.
    pub(super) fn around_leaf(&mut self, call: impl FnOnce(&mut Self)) {
        let bottoms: Vec<_> = self.path.phantoms.iter().map(|phantom| phantom.bottom).collect();
        bottoms.iter().for_each(|&bottom| self.emit(Op::Hide(bottom)));
        call(self);
        bottoms.iter().for_each(|_| self.emit(Op::Reveal));
    }
}
