//! The table that says what the [`Taint`] of a bad value stands for.
//!
//! Compiled code does not say which word is running, so a word that makes a bad value gets its site in one of two ways.
//! Where that is common, as with a missing key, the site is found when the word is expanded or compiled, and comes as
//! an operand. Otherwise the leaf gives [`Stop::finishing`], and ends its work on the step tier.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::{Flow, Machine, Stop};
use crate::source::Diagnostic;
use crate::value::{Flaw, Taint, TaintSite, Value, Word};

/// All further places share the last site.
const MOST_SITES: usize = u16::MAX as usize;
const MOST_WARNINGS: usize = 1000;
const NAME_BYTES: usize = 100;
const UNKNOWN: &str = "an unknown place";

#[derive(Default)]
pub struct Origins {
    /// They are numbered from 1.
    sites: Vec<Rc<TaintSite>>,
    /// By place and name, so that code which is read again and again adds none.
    by_text: FxHashMap<(String, String), Rc<TaintSite>>,
    /// The sites of a printing word and of an origin that have been warned of together.
    warned: FxHashSet<[u16; 2]>,
}

impl Origins {
    pub fn site_of(&mut self, word: &Word) -> Rc<TaintSite> {
        let find = || {
            let name = &word.name()[..word.name().floor_char_boundary(NAME_BYTES)];
            self.find(word.span().map_or(UNKNOWN.into(), ToString::to_string), name.into())
        };
        word.taint_site().get_or_init(find).clone()
    }

    fn find(&mut self, place: String, name: String) -> Rc<TaintSite> {
        let mut text = (place, name);
        if self.sites.len() + 1 >= MOST_SITES && !self.by_text.contains_key(&text) {
            text = (UNKNOWN.into(), "?".into());
        }
        let add = |(place, name): &(String, String)| {
            let site = Rc::new(TaintSite::new(self.sites.len() as u16 + 1, place.clone(), name.clone()));
            self.sites.push(site.clone());
            site
        };
        self.by_text.entry(text).or_insert_with_key(add).clone()
    }

    /// A `none` that has gone bad at this word.
    pub fn none(&mut self, word: &Word, flaw: Flaw) -> Value {
        Value::NONE.tainted(self.site_of(word).taint(flaw))
    }

    pub fn site(&self, taint: Taint) -> Option<&TaintSite> {
        self.sites.get(usize::from(taint.site()).checked_sub(1)?).map(|site| &**site)
    }

    /// What follows "the value" in a sentence about a bad one.
    pub fn explain(&self, taint: Taint) -> String {
        match self.site(taint) {
            Some(site) => format!("went bad at {}", site.describe(taint)),
            None => "comes from one of `a` to `z` that was never set".into(),
        }
    }

    /// Adds to an error's trace where a value with this taint went bad.
    pub fn trace(&self, taint: Taint, error: &mut Diagnostic) {
        if let Some(site) = self.site(taint) {
            let cause = site.describe(taint).split_off(site.place().len() + ": ".len());
            error.trace.get_or_insert_default().origin = Some((site.place().to_owned(), cause));
        }
    }

    /// For code that has the places of earlier code, as each entry of a REPL does.
    pub fn forget_warnings(&mut self) {
        self.warned.clear();
    }
}

impl Machine {
    /// On the step tier: the site of the word to blame.
    pub fn current_site(&mut self) -> Rc<TaintSite> {
        match self.culprit().or(self.site.as_ref()).cloned() {
            Some(word) => self.origins.site_of(&word),
            None => self.origins.find(UNKNOWN.into(), "?".into()),
        }
    }

    /// On the step tier: warns that the running word has printed a value with this taint, unless it has before.
    pub fn warn_of_printing(&mut self, taint: Taint) -> Flow {
        let (pair, warned) = ([self.current_site().number(), taint.site()], &mut self.origins.warned);
        if warned.len() == MOST_WARNINGS || !warned.insert(pair) {
            return Ok(());
        }
        let span = self.culprit().and_then(Word::span).cloned();
        let warning = Diagnostic { span, ..Diagnostic::warning("a bad value was printed") };
        Ok(self.host.report(&warning.note(format!("it {}", self.origins.explain(taint))))?)
    }
}

/// Ends a leaf whose one result goes bad at the running word, with no error.
#[cold]
pub fn going_bad(result: Value, flaw: Flaw) -> Stop {
    Stop::finishing(move |machine| {
        let taint = machine.current_site().taint(flaw);
        machine.stack.push(result.tainted(taint));
        Ok(())
    })
}
