//! Remembers what control words have expanded to, so that blocks which come again can grow hot.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHasher};

use super::templates::{fits, generalise};
use crate::engine::code::bytecode::Computed;
use crate::engine::{Action, End, Expander, Frame, Machine, Routine};
use crate::value::{Kinds, Value, Word};

/// The table starts afresh when it keeps this many items of code alive.
const MOST_ITEMS: usize = 1 << 16;
const ITEMS_PER_ENTRY: usize = 16;
/// A word that has met more pieces of code than this calls them; else it has each inline.
const MOST_CODE_MET: usize = 6;

struct Expansion {
    expander: Expander,
    site: Word,
    ends_word: bool,
    routine: Rc<Routine>,
}

#[derive(Default)]
pub(in crate::engine) struct Expansions {
    by_hash: FxHashMap<u64, Expansion>,
    /// By the address of a word with one code argument.
    by_site: FxHashMap<usize, CodeFeedback>,
    items: usize,
}

/// The different pieces of code that a word has been given, or their templates; none once they have been too many.
struct CodeFeedback {
    code: Vec<Value>,
    /// For those that are templates, each with the address of its expander.
    routines: Vec<(usize, Rc<Routine>)>,
    _site: Word,
}

impl Expansions {
    pub fn note_code(&mut self, site: &Word, code: &[Value]) {
        let [code] = code else { return };
        if self.by_site.len() > MOST_ITEMS / ITEMS_PER_ENTRY {
            self.by_site.clear();
        }
        let first = || CodeFeedback { code: vec![code.clone()], routines: Vec::new(), _site: site.clone() };
        let met = &mut self.by_site.entry(site.address()).or_insert_with(first).code;
        if !met.is_empty() && !met.iter().any(|known| known.is_same(code) || fits(known, code)) {
            match met.iter_mut().find_map(|known| Some((generalise(known, code)?, known))) {
                Some((template, known)) => *known = template,
                None => met.push(code.clone()),
            }
        }
        // Data that is passed as code is seldom the same twice, and must not be kept alive.
        if met.len() > MOST_CODE_MET || !code.is(Kinds::WORD | Kinds::BLOCK) {
            met.clear();
        }
    }

    pub fn template_routine(&self, expander: Expander, site: &Word, template: &Value) -> Option<Rc<Routine>> {
        let mut routines = self.by_site.get(&site.address())?.routines.iter();
        let known = routines
            .find(|(maker, routine)| *maker == expander as usize && routine.code[0].is_same(template));
        known.map(|(_, routine)| routine.clone())
    }

    pub fn keep_template_routine(&mut self, expander: Expander, site: &Word, routine: &Rc<Routine>) {
        if let Some(feedback) = self.by_site.get_mut(&site.address()) {
            feedback.routines.push((expander as usize, routine.clone()));
        }
    }

    pub fn code_met(&self, site: &Word) -> &[Value] {
        self.by_site.get(&site.address()).map_or(&[], |feedback| &feedback.code)
    }
}

fn are_same(left: &[Value], right: &[Value]) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(left, right)| left.is_same(right))
}

/// Counts a run of the code, and says whether it is likely to run yet again.
pub(in crate::engine) fn is_familiar(code: &[Value]) -> bool {
    let runs = |value: &Value| {
        value.as_list().map_or(value.is(Kinds::WORD | Kinds::BOOL), |list| list.count_run() > 1)
    };
    code.iter().filter(|value| runs(value)).count() == code.len()
}

impl Machine {
    /// The routine for a control word with these code arguments, and with an [`End::Word`] if `ends_word`.
    pub(in crate::engine) fn expansion(
        &mut self,
        expander: Expander,
        site: &Word,
        code: Vec<Value>,
        ends_word: bool,
    ) -> Rc<Routine> {
        let mut hasher = FxHasher::default();
        (expander as usize, site.address(), ends_word).hash(&mut hasher);
        code.iter().for_each(|value| value.payload().hash(&mut hasher));
        let hash = hasher.finish();
        if let Some(known) = self.code.expansions.by_hash.get(&hash)
            && (known.expander as usize, known.site.address(), known.ends_word)
                == (expander as usize, site.address(), ends_word)
            && are_same(&known.routine.code, &code)
        {
            return known.routine.clone();
        }

        let mut frames = expander(self, site, &code);
        frames.extend(ends_word.then_some(Frame::End(End::Word)));
        let table = &mut self.code.expansions;
        if table.items > MOST_ITEMS {
            *table = Expansions::default();
        }
        table.items +=
            ITEMS_PER_ENTRY + code.iter().filter_map(Value::as_list).map(|list| list.len()).sum::<usize>();
        let routine = Routine::expanded(frames, code, Some(site.clone()));
        table
            .by_hash
            .insert(hash, Expansion { expander, site: site.clone(), ends_word, routine: routine.clone() });
        routine
    }

    /// The routine for the code arguments on the stack, unless they are new.
    #[inline]
    pub(crate) fn callee_of(&mut self, call: &Computed) -> Option<Rc<Routine>> {
        let Action::Expand { code: positions, expander } = call.variant.action else { return None };
        let arguments = self.stack.top_mut(call.variant.takes.len())?;
        let code = || positions.iter().map(|&position| &arguments[position]);
        if let Some(last) = &*call.last.borrow()
            && last.code.iter().zip(code()).all(|(old, new)| old.is_same(new))
        {
            return Some(last.clone());
        }
        let code = Some(code().cloned().collect::<Vec<_>>()).filter(|code| is_familiar(code))?;
        let routine = self.expansion(expander, &call.word, code, call.ends_word);
        let (first, address) = (routine.code.first()?, Rc::as_ptr(&routine).expose_provenance());
        call.shortcut
            .iter()
            .zip([first.tag().0, first.payload(), address as u64])
            .for_each(|(cell, word)| cell.set(word));
        call.last.replace(Some(routine.clone()));
        Some(routine)
    }

    #[inline]
    pub(crate) fn drop_code_of(&mut self, call: &Computed) {
        if let Action::Expand { code, .. } = call.variant.action {
            self.stack.discard_among(call.variant.takes.len(), code);
        }
    }
}
