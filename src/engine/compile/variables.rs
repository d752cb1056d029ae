//! Variables, global stacks and scopes.

use std::ptr::NonNull;

use super::super::Access;
use super::super::bytecode::{Op, Place, Premise};
use super::super::suppose::{Supposing, Supposition};
use super::{Compiler, MOST_MISSES, Onward};
use crate::value::{Kind, Symbol, Value, Word};

impl Compiler<'_> {
    pub(super) fn cell(&mut self, name: &Symbol) -> NonNull<Value> {
        self.phantom_cell(name).unwrap_or_else(|| self.machine.variables.addresses(name).value)
    }

    fn is_owned(&mut self, name: &Symbol) -> bool {
        let cell = Place::Cell(self.cell(name));
        self.path.owned.contains(&cell)
    }

    /// Emits the checks for what a language has supposed; unless one has been wrong too often to be of use.
    pub(super) fn check_all(&mut self, supposing: Supposing) -> bool {
        if !supposing.made.is_empty() && self.misses() > 2 * MOST_MISSES {
            return false;
        }
        for supposition in supposing.made {
            let premise = match supposition {
                Supposition::Owned(_) if !self.path.phantoms.is_empty() => continue,
                Supposition::Bound(word, true) | Supposition::Owned(word) if self.is_owned(word.symbol()) => {
                    continue;
                }
                Supposition::Owned(word) => {
                    Premise::Owned(self.machine.variables.addresses(word.symbol()).variable)
                }
                Supposition::Bound(word, is_bound) => Premise::Bound(self.cell(word.symbol()), is_bound),
                Supposition::Writable(word) => {
                    Premise::Writable(self.machine.variables.addresses(word.symbol()).stamp)
                }
                Supposition::NoMark => {
                    // With no item this is the slot under the stack, which is there and holds `nil`.
                    let top = self.path.items.last().copied().unwrap_or(Place::Slot(self.path.base - 1));
                    if self.path.kind(top).is_none_or(|kind| kind == Kind::Word) {
                        self.emit_bet(Op::NoMark(top));
                    }
                    continue;
                }
            };
            self.assume(premise);
        }
        true
    }

    pub(super) fn access(&mut self, access: Access, word: &Word) -> Onward {
        let addresses = self.machine.variables.addresses(word.symbol());
        let (local, global) = (Place::Cell(self.cell(word.symbol())), Place::Cell(addresses.global));
        match access {
            Access::Load => self.path.items.push(local),
            Access::LoadAll => self.path.items.push(global),
            Access::Store => self.store(local),
            Access::StoreAll => self.store(global),
            _ if self.misses() >= MOST_MISSES => return self.step(),
            Access::Push => {
                self.pull(1);
                self.detach(|cell| cell == global);
                let item = self.top_item();
                self.emit_bet(Op::Append { kind: Kind::List, subject: global, item });
                self.drop_items(1);
            }
            Access::Peek | Access::Pop => {
                self.detach(|cell| cell == global && access == Access::Pop);
                self.produce(0, None, |compiler, to| {
                    compiler.emit_bet(Op::Item { kind: Kind::List, to, from: global, index: None });
                });
                if access == Access::Pop {
                    self.emit(Op::Shorten(global));
                }
            }
        }
        Some(())
    }

    pub(super) fn store(&mut self, cell: Place) {
        let from = self.top_item();
        if from == cell {
            return self.drop_items(1);
        }
        self.detach(|other| other == cell);
        let is_last_use = matches!(from, Place::Slot(_)) && self.path.uses(from) == 1;
        let last = self.blocks[self.path.block].last_mut().and_then(|last| last.op.result_mut());
        if let Some(result) = last.filter(|_| self.path.fresh_result == Some(from)) {
            // The operation that made the value writes it to the variable, where any copies then are too.
            *result = cell;
            self.path.items.iter_mut().filter(|item| **item == from).for_each(|item| *item = cell);
            self.path.learn(cell, self.path.kind(from));
            self.path.learn(from, None);
            self.path.fresh_result = None;
        } else if is_last_use {
            self.transfer(cell, from);
        } else {
            self.copy(cell, from);
        }
        self.path.items.pop();
    }
}
