//! The words that the embedding program has registered, and dispatch among the types of its own objects.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::convert::Type;
use crate::engine::{Closure, Fault, Flow, FrontEnd, Machine, misfit};
use crate::source::Diagnostic;
use crate::value::{Foreign, Kinds, Taint, Value};

/// One variant of a [registered](crate::Interpreter::register_with_doc) word, for an application's own help.
/// It displays as its name and signature, with its documentation on the next line.
///
/// ```
/// # use listack::*;
/// let mut listack = Interpreter::new(Language::Listack);
/// listack.register_with_doc("shout", "The text in capitals.", |text: String| text.to_uppercase())?;
/// assert_eq!(listack.registered_words()[0].to_string(), "shout [String] -> [String]\nThe text in capitals.");
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct RegisteredWord {
    /// As it was registered.
    pub name: String,
    /// The types that it takes and gives, as the language calls them: `[Int, Int] -> [Bool]`.
    pub signature: String,
    /// Empty if it was given none.
    pub doc: String,
}

impl fmt::Display for RegisteredWord {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {}", self.name, self.signature)?;
        if self.doc.is_empty() { Ok(()) } else { write!(out, "\n{}", self.doc) }
    }
}

pub(crate) struct Variant {
    pub takes: Vec<Type>,
    pub gives: Vec<Type>,
    pub doc: String,
    pub closure: Closure,
}

/// In the order in which they are tried.
type Variants = Rc<RefCell<Vec<Variant>>>;

#[derive(Default)]
pub(crate) struct Registry(IndexMap<String, Variants, FxBuildHasher>);

fn signature(types: &[Type], language: &dyn FrontEnd) -> String {
    format!("[{}]", types.iter().map(|each| each.describe(language)).collect::<Vec<_>>().join(", "))
}

impl Registry {
    /// It replaces a variant that takes the same types.
    pub(super) fn add(&mut self, machine: &mut Machine, name: &str, variant: Variant) -> Flow {
        let language = machine.language;
        let kinds: Vec<_> = variant.takes.iter().map(|each| each.kinds).collect();
        if kinds.iter().any(|kinds| kinds.is_empty()) {
            return Err(Fault::new(format!("{} has no objects for `{name}` to take", language.name())).into());
        }
        let variants = self.0.get(name).cloned().unwrap_or_default();
        let closure = match variant.takes.iter().any(|each| each.object.is_some()) {
            true => dispatcher(name.to_owned(), kinds.len(), variants.clone()),
            false => variant.closure.clone(),
        };
        // A word for `u64` replaces one for `[Int]`, and the other way round, though it takes Bigs as well.
        let narrow =
            |&kinds: &Kinds| if kinds == Kinds::INT | Kinds::BIG { language.integers() } else { kinds };
        let narrow: Vec<_> = kinds.iter().map(narrow).collect();
        if narrow != kinds {
            language.define(machine, name, &narrow, closure.clone())?;
        }
        language.define(machine, name, &kinds, closure)?;

        let mut all = self.0.entry(name.to_owned()).or_insert(variants).borrow_mut();
        all.retain(|old| old.takes.len() == variant.takes.len());
        match all.iter_mut().find(|old| old.takes == variant.takes) {
            Some(old) => *old = variant,
            None => all.push(variant),
        }
        Ok(())
    }

    pub fn words(&self, language: &dyn FrontEnd) -> Vec<RegisteredWord> {
        self.0.keys().flat_map(|name| self.variants(name, language)).collect()
    }

    pub fn variants(&self, name: &str, language: &dyn FrontEnd) -> Vec<RegisteredWord> {
        let describe = |Variant { takes, gives, doc, .. }: &Variant| RegisteredWord {
            name: name.to_owned(),
            signature: format!("{} -> {}", signature(takes, language), signature(gives, language)),
            doc: doc.clone(),
        };
        self.0.get(name).map_or_else(Vec::new, |variants| variants.borrow().iter().map(describe).collect())
    }

    /// The kinds of the results, if they are known, of the variants that the engine has as one which takes `kinds`.
    #[cfg(feature = "tools")]
    pub fn gives(&self, name: &str, kinds: &[Kinds]) -> Option<Vec<Kinds>> {
        let variants = self.0.get(name)?.borrow();
        let may_run = |variant: &&Variant| {
            variant.takes.iter().zip(kinds).all(|(takes, kinds)| takes.kinds.covers(*kinds))
        };
        let mut all =
            variants.iter().filter(may_run).map(|variant| variant.gives.iter().map(|each| each.kinds));
        let first = all.next()?.collect();
        all.try_fold(first, |known: Vec<_>, other| {
            (known.len() == other.len())
                .then(|| known.into_iter().zip(other).map(|(left, right)| left | right).collect())
        })
    }
}

/// The engine tells Objects only from other kinds, so this chooses among the variants again.
fn dispatcher(name: String, arity: usize, variants: Variants) -> Closure {
    Rc::new(move |machine: &mut Machine| {
        let (variants, language) = (variants.borrow(), machine.language);
        let arguments = &*machine.stack.top_mut(arity).ok_or_else(misfit)?;
        let fits =
            |variant: &&Variant| variant.takes.iter().zip(arguments).all(|(takes, it)| takes.admits(it));
        if let Some(variant) = variants.iter().find(fits) {
            return (variant.closure)(machine);
        }
        let type_of = |value: &Value| {
            Foreign::of(value)
                .map_or_else(|| language.describe(Kinds::of(value.kind())), |it| it.type_name.into())
        };
        let found: Vec<_> = arguments.iter().map(type_of).collect();
        let expected: Vec<_> = variants.iter().map(|variant| signature(&variant.takes, language)).collect();
        let error = Diagnostic::error(format!("no variant of `{name}` takes [{}]", found.join(", ")))
            .note(format!("`{name}` takes {}", expected.join(" or ")));
        Err(Fault::from(error).given(Taint::of(arguments)).into())
    })
}
