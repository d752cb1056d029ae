//! Replaces the names in a pattern's code.

use rustc_hash::FxHashMap;

use super::template;
use crate::engine::Flow;
use crate::lang::shared::print::is_symbol;
use crate::value::budget::Pace;
use crate::value::{Kind, List, Value, Word};

/// The names that every pattern has of its own.
#[derive(Clone, Copy)]
pub enum Special {
    Stack,
    Queue,
    Pattern,
}

impl Special {
    pub fn named(word: &Word) -> Option<Self> {
        match word.name() {
            "_x" => Some(Self::Stack),
            "_y" => Some(Self::Queue),
            "_z" => Some(Self::Pattern),
            _ => None,
        }
    }
}

/// The names of the inner patterns that are open.
#[derive(Default)]
struct Shadows {
    templates: Vec<Vec<usize>>,
    /// How many of the templates have each symbol.
    counts: FxHashMap<usize, usize>,
}

impl Shadows {
    fn open(&mut self, names: &[&Word]) {
        let symbols: Vec<_> = names.iter().map(|name| name.symbol().index()).collect();
        symbols.iter().for_each(|&symbol| *self.counts.entry(symbol).or_default() += 1);
        self.templates.push(symbols);
    }

    /// Closes all but the outermost `depth`.
    fn close_to(&mut self, depth: usize) {
        for symbol in self.templates.drain(depth..).flatten() {
            self.counts.entry(symbol).and_modify(|count| *count -= 1);
        }
    }

    fn hide(&self, word: &Word) -> bool {
        !self.templates.is_empty()
            && (Special::named(word).is_some()
                || self.counts.get(&word.symbol().index()).is_some_and(|&count| count > 0))
    }
}

/// A list that is being searched.
struct Level<'a> {
    kind: Kind,
    items: &'a [Value],
    next: usize,
    /// Made when the first item is replaced.
    copy: Option<List>,
    /// How many inner patterns were open at its start.
    depth: usize,
}

impl Level<'_> {
    /// Replaces the item before `next`.
    fn replace(&mut self, value: Value) -> Flow {
        let copy = match &mut self.copy {
            Some(copy) => copy,
            None => self.copy.insert(List::from_exact(self.items.iter().cloned())?),
        };
        copy.items_mut()[self.next - 1] = value;
        Ok(())
    }
}

/// Puts in what `lookup` gives for each symbol that no inner pattern claims. Lists with none are not copied.
pub fn substitute(code: &[Value], lookup: impl FnMut(&Word) -> Flow<Option<Value>>) -> Flow<List> {
    search(code, lookup)?.map_or_else(|| Ok(List::from_exact(code.iter().cloned())?), Ok)
}

/// Shows `visit` the symbols that [`substitute`] would look up.
pub fn for_each_free_symbol(code: &[Value], mut visit: impl FnMut(&Word)) -> Flow {
    let replace_nothing = |word: &Word| {
        visit(word);
        Ok(None)
    };
    search(code, replace_nothing).map(drop)
}

/// `None` if nothing was replaced.
fn search(code: &[Value], mut lookup: impl FnMut(&Word) -> Flow<Option<Value>>) -> Flow<Option<List>> {
    let mut level = Level { kind: Kind::List, items: code, next: 0, copy: None, depth: 0 };
    let (mut outer_levels, mut shadows, mut pace) = (Vec::new(), Shadows::default(), Pace::default());
    loop {
        pace.tick()?;
        let Some(item) = level.items.get(level.next) else {
            shadows.close_to(level.depth);
            let Some(outer) = outer_levels.pop() else { return Ok(level.copy) };
            let Level { kind, copy, .. } = std::mem::replace(&mut level, outer);
            copy.map_or(Ok(()), |copy| level.replace(Value::collection(kind, copy)))?;
            continue;
        };
        level.next += 1;
        let depth = shadows.templates.len();
        if let Some(items) = item.as_list() {
            let inner = Level { kind: item.kind(), items, next: 0, copy: None, depth };
            outer_levels.push(std::mem::replace(&mut level, inner));
        } else if let Some(word) = item.as_word() {
            match word.name() {
                "{" => {
                    let template = level.items.get(level.next).filter(|next| !is_symbol(next, "}"));
                    shadows.open(&template.map_or(Ok(Vec::new()), template::names)?);
                }
                "}" => shadows.close_to(depth.saturating_sub(1).max(level.depth)),
                _ if shadows.hide(word) => {}
                _ => lookup(word)?.map_or(Ok(()), |value| level.replace(value))?,
            }
        }
    }
}
