//! Changes to bindings that can be undone, at a cost that follows what changed.
//!
//! A checkpoint keeps what each binding was before its first change. Making one raises the epoch, so the
//! first write to any variable comes through here; later ones need no record, and may be plain stores.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Binding, Trailed, Variables};
use crate::value::budget::Weight;
use crate::value::{Symbol, Value};

#[derive(Default)]
pub struct Journal {
    /// The depth of the newest checkpoint, or 0. What deeper scopes bind concerns the journal in no way.
    pub deepest_recorded: usize,
    /// The names that the outermost scope binds, the oldest first.
    outermost: Vec<Symbol>,
    checkpoints: Vec<Checkpoint>,
}

impl Journal {
    fn end_checkpoint(&mut self) -> Option<Checkpoint> {
        let ended = self.checkpoints.pop();
        self.deepest_recorded = self.checkpoints.last().map_or(0, |checkpoint| checkpoint.depth);
        ended
    }
}

struct Checkpoint {
    /// Deeper scopes are simply closed, so their bindings need no record.
    depth: usize,
    /// By the index of the name and the depth of the scope. `None` where there was no binding.
    originals: IndexMap<(usize, usize), (Symbol, Option<Binding>), FxBuildHasher>,
    /// The names of the scope at `depth`, the oldest first, when it was first cleared.
    cleared: Vec<Symbol>,
    weight: Weight,
}

impl Checkpoint {
    fn keep(&mut self, name: &Symbol, depth: usize, original: Option<Binding>) {
        const ENTRY_BYTES: usize = 128;
        self.originals.entry((name.index(), depth)).or_insert_with(|| {
            self.weight.add(ENTRY_BYTES);
            (name.clone(), original)
        });
    }

    fn keep_order(&mut self, cleared: Vec<Symbol>) {
        if self.cleared.is_empty() {
            self.cleared = cleared;
        }
    }
}

impl Variables {
    /// The binding that the scope at `depth` has made, hidden or not.
    #[inline]
    pub fn binding_at(&self, name: &Symbol, depth: usize) -> Option<&Binding> {
        let variable = self.find(name).filter(|variable| variable.is_bound())?;
        if variable.current.depth <= depth {
            return Some(&variable.current).filter(|current| current.depth == depth);
        }
        let position = variable.hidden.binary_search_by_key(&depth, |binding| binding.depth).ok()?;
        Some(&variable.hidden[position])
    }

    /// Binds a name in the scope at `depth`: the innermost, the outermost, or one that binds it already.
    #[inline]
    pub fn set_at(&mut self, name: &Symbol, depth: usize, value: Value, read_only: bool) {
        self.record(name, depth);
        self.put(name, Binding { value, depth, read_only });
    }

    /// Removes the bindings of the innermost scope, also if that is the outermost.
    pub fn clear_innermost(&mut self) {
        let depth = self.depth;
        if depth > self.journal.deepest_recorded {
            return self.clear_scope();
        }
        let names = match depth {
            0 => self.journal.outermost.clone(),
            _ => self.trail[self.start_of_innermost()..].iter().map(|entry| entry.name().clone()).collect(),
        };
        names.iter().for_each(|name| self.record(name, depth));
        names.iter().rev().for_each(|name| self.remove(name, depth));
        if let Some(checkpoint) = self.journal.checkpoints.last_mut() {
            checkpoint.keep_order(names);
        }
    }

    /// Every binding, hidden ones too: the innermost scope first, and in it the newest first.
    pub fn bindings(&self) -> impl Iterator<Item = (&Symbol, &Binding)> {
        let outermost = self.journal.outermost.iter().map(|name| (name, 0));
        let places = outermost.chain(self.trail.iter().map(|entry| (entry.name(), entry.depth))).rev();
        // The trail may still hold a name that was removed, and then bound again.
        let mut seen = FxHashSet::default();
        places
            .filter(move |(name, depth)| seen.insert((name.index(), *depth)))
            .filter_map(|(name, depth)| Some((name, self.binding_at(name, depth)?)))
    }

    /// From now on, what [`set_at`](Self::set_at) and [`clear_innermost`](Self::clear_innermost) do can be undone.
    pub fn checkpoint(&mut self) {
        self.epoch += 1;
        let (originals, cleared) = Default::default();
        let weight = Weight::new(2 * size_of::<Checkpoint>());
        self.journal.deepest_recorded = self.depth;
        self.journal.checkpoints.push(Checkpoint { depth: self.depth, originals, cleared, weight });
    }

    /// Ends the newest checkpoint, and keeps the changes. The one before it inherits the records that it needs.
    pub fn commit(&mut self) {
        let (Some(inner), Some(outer)) = (self.journal.end_checkpoint(), self.journal.checkpoints.last_mut())
        else {
            return;
        };
        if inner.depth == outer.depth {
            outer.keep_order(inner.cleared);
        }
        for ((_, depth), (name, original)) in inner.originals {
            if depth <= outer.depth {
                outer.keep(&name, depth, original);
            }
        }
    }

    /// Puts the scopes and their bindings back as they were at the newest checkpoint, and ends it.
    pub fn roll_back(&mut self) {
        let Some(checkpoint) = self.journal.end_checkpoint() else { return };
        while self.depth > checkpoint.depth {
            self.close_scope();
        }
        for ((_, depth), (name, original)) in checkpoint.originals.iter().rev() {
            if original.is_none() {
                self.remove(name, *depth);
            }
        }
        for (name, original) in checkpoint.originals.into_values() {
            original.into_iter().for_each(|binding| self.put(&name, binding));
        }
        if !checkpoint.cleared.is_empty() {
            self.restore_order(checkpoint.cleared);
        }
        self.epoch += 1;
    }

    /// `names` has all that the innermost scope binds, and perhaps more.
    fn restore_order(&mut self, mut names: Vec<Symbol>) {
        let depth = self.depth;
        names.retain(|name| self.binding_at(name, depth).is_some());
        if depth == 0 {
            self.journal.outermost = names;
        } else {
            let start = self.start_of_innermost();
            self.trail.edit(|trail| trail.truncate(start));
            for name in names {
                let variable = self.address(&name);
                self.trail.push(Trailed { variable, depth });
            }
            self.note_trail_end();
        }
    }

    fn start_of_innermost(&self) -> usize {
        self.trail.partition_point(|entry| entry.depth < self.depth)
    }

    #[inline]
    fn record(&mut self, name: &Symbol, depth: usize) {
        if self.journal.checkpoints.last().is_some_and(|checkpoint| depth <= checkpoint.depth) {
            let original = self.binding_at(name, depth).cloned();
            if let Some(checkpoint) = self.journal.checkpoints.last_mut() {
                checkpoint.keep(name, depth, original);
            }
        }
    }

    #[inline]
    fn put(&mut self, name: &Symbol, binding: Binding) {
        if binding.depth == 0 && self.binding_at(name, 0).is_none() {
            self.journal.outermost.push(name.clone());
        }
        if binding.depth == self.depth {
            return self.bind(name, binding.value, binding.read_only);
        }
        self.note_bound(name);
        let (epoch, variable) = (self.epoch, self.get(name));
        if !variable.is_bound() || variable.current.depth == binding.depth {
            variable.writable_in = if binding.read_only { 0 } else { epoch };
            variable.current = binding;
            return;
        }
        match variable.hidden.binary_search_by_key(&binding.depth, |hidden| hidden.depth) {
            Ok(position) => variable.hidden[position] = binding,
            Err(position) => variable.hidden.edit(|hidden| hidden.insert(position, binding)),
        }
    }

    /// `depth` is that of the innermost scope or the outermost.
    fn remove(&mut self, name: &Symbol, depth: usize) {
        if self.binding_at(name, depth).is_none() {
            return;
        }
        let outermost = &mut self.journal.outermost;
        if depth == 0
            && let Some(position) = outermost.iter().rposition(|other| other == name)
        {
            outermost.remove(position);
        }
        if self.get(name).current.depth == depth {
            self.unbind(name);
        } else {
            self.get(name).hidden.edit(|hidden| hidden.retain(|binding| binding.depth != depth));
        }
    }
}
