//! Variables, global stacks and scopes.

use std::ptr::NonNull;

use super::path::note_recent;
use super::{Compiler, MOST_MISSES, Onward};
use crate::engine::Access;
use crate::engine::code::bytecode::{Op, Place, Precondition};
use crate::engine::feedback::assumptions::{Assuming, Assumption};
use crate::value::{Kind, Symbol, Value, Word};

impl Compiler<'_> {
    /// Of a real variable, which the unit is about to use.
    pub(super) fn cell(&mut self, name: &Symbol) -> NonNull<Value> {
        let cell = self.machine.variables.addresses(name).value;
        self.footprint.touch(Place::Cell(cell), self.is_letter(name));
        cell
    }

    fn is_owned(&mut self, name: &Symbol) -> bool {
        let cell = Place::Cell(self.cell(name));
        self.path.owned.contains(&cell)
    }

    /// Emits the checks for what a language has assumed; unless one has been wrong too often to be of use.
    pub(super) fn check_all(&mut self, assuming: Assuming) -> bool {
        if !assuming.made.is_empty() && self.misses() > 2 * MOST_MISSES {
            return false;
        }
        for assumption in assuming.made {
            let precondition = match assumption {
                Assumption::Owned(_) if self.virtual_scope().is_some() => continue,
                Assumption::Bound(word, is_bound) if self.find_local(word.symbol()).is_some() => {
                    match is_bound {
                        true => continue,
                        false => return false,
                    }
                }
                Assumption::Bound(word, true) | Assumption::Owned(word) if self.is_owned(word.symbol()) => {
                    continue;
                }
                Assumption::Owned(word) => {
                    Precondition::Owned(self.machine.variables.addresses(word.symbol()).variable)
                }
                Assumption::Bound(word, is_bound) => Precondition::Bound(self.cell(word.symbol()), is_bound),
                Assumption::Writable(word) => {
                    Precondition::Writable(self.machine.variables.addresses(word.symbol()).stamp)
                }
                Assumption::NoMark => {
                    // With no item this is the slot under the stack, which is there and holds `nil`.
                    let top = self.path.items.last().copied().unwrap_or(Place::Slot(self.path.base - 1));
                    self.footprint.is_open |= self.path.items.is_empty();
                    if self.path.kind(top).is_none_or(|kind| kind == Kind::Word) {
                        self.emit_guard(Op::NoMark(top));
                    }
                    continue;
                }
            };
            self.check_precondition(precondition);
        }
        true
    }

    pub(super) fn access(&mut self, access: Access, word: &Word) -> Onward {
        let (name, is_of_stack) = (word.symbol(), !matches!(access, Access::Load | Access::Store));
        let global = Place::Cell(self.machine.variables.addresses(name).global);
        if is_of_stack {
            self.footprint.touch(global, false);
        }
        match access {
            Access::Load => {
                let local = self.find_local(name).map(|index| self.path.locals[index].clone());
                let place = local.as_ref().map(|local| local.place).unwrap_or_else(|| {
                    let cell = Place::Cell(self.cell(name));
                    note_recent(&mut self.path.recent_cells, (cell, name.clone()));
                    cell
                });
                self.path.items.push(place);
                self.note_use(name, local.map(|local| local.scope), false);
            }
            Access::LoadAll => self.path.items.push(global),
            Access::Store => {
                self.pull(1);
                match self.find_local(name) {
                    Some(local) => self.store_local(local),
                    None => {
                        let cell = Place::Cell(self.cell(name));
                        self.note_use(name, None, true);
                        self.store(cell);
                    }
                }
            }
            Access::StoreAll => self.store(global),
            _ if self.misses() >= MOST_MISSES => return self.step(),
            Access::Push => {
                self.pull(1);
                self.detach(|cell| cell == global);
                let item = self.top_item();
                self.note_values(&[item]);
                self.emit_guard(Op::Append { kind: Kind::List, subject: global, item, takes_marked: false });
                self.drop_items(1);
            }
            Access::Peek | Access::Pop => {
                self.detach(|cell| cell == global && access == Access::Pop);
                self.produce(0, None, |compiler, to| {
                    compiler.emit_guard(Op::Item { kind: Kind::List, to, from: global, index: None });
                });
                if access == Access::Pop {
                    self.emit(Op::Shorten(global));
                }
            }
        }
        Some(())
    }

    pub(super) fn store(&mut self, cell: Place) {
        self.check_saved(cell);
        let from = self.top_item();
        if from == cell {
            return self.drop_items(1);
        }
        self.detach(|other| other == cell);
        let is_last_use = matches!(from, Place::Slot(_)) && self.path.uses(from) == 1;
        if self.redirect_result(from, cell) {
            // Any copies of the value are now in the variable too.
        } else if is_last_use {
            self.transfer(cell, from);
        } else {
            self.copy(cell, from);
        }
        self.path.items.pop();
    }
}
