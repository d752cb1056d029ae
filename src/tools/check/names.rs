//! What each name of a program means, as far as that can be told without running it.

use std::rc::Rc;

use super::slot::Slot;
use crate::engine::Builtin;
use crate::lang::listack::types;
use crate::lang::listack::vocabulary::VOCABULARY;
use crate::source::{Origin, Span};
use crate::value::{Form, Kinds, Reading, Symbol, Word};

/// A name with more declarations than this is not looked into, which keeps the cost of each use constant.
const MAX_DECLARATIONS: usize = 32;

/// Nor is a word with more arguments than this.
const MAX_ARITY: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Unknown,
    Word {
        arity: usize,
        is_immediate: bool,
    },
    Variable,
    Type,
    Sugar,
    /// It depends on when the name is reached. As a word it takes at most `reach` arguments.
    Unsteady {
        reach: usize,
    },
}

impl Meaning {
    pub fn word(arity: usize, is_immediate: bool) -> Self {
        if arity <= MAX_ARITY { Self::Word { arity, is_immediate } } else { Self::Unsteady { reach: arity } }
    }

    pub fn of(builtin: &Builtin) -> Self {
        Self::word(builtin.arity(), builtin.is_immediate)
    }

    /// How many items a word of this meaning and form moves past before it runs.
    pub fn moves_past(self, form: Form) -> usize {
        match (self, form) {
            (Self::Word { arity, is_immediate: false }, Form::Plain) => arity.saturating_sub(1),
            (Self::Word { arity, is_immediate: false }, Form::Prefix) => arity,
            _ => 0,
        }
    }

    /// The most items that it might move past.
    pub fn reach(self) -> usize {
        if let Self::Unsteady { reach } = self { reach } else { self.moves_past(Form::Prefix) }
    }

    /// The meaning of a name that has now one, now the other.
    pub fn or(self, other: Self) -> Self {
        if self == other || self == Self::Unknown {
            other
        } else {
            Self::Unsteady { reach: self.reach().max(other.reach()) }
        }
    }
}

/// One variant of a user's word.
#[derive(Clone)]
pub struct Definition {
    /// `None` for `[Otherwise]`.
    pub takes: Option<Vec<Kinds>>,
    /// The list of types, as it was written.
    pub signature: Span,
    pub body: Slot,
    pub is_immediate: bool,
}

impl Definition {
    pub fn written_signature(&self) -> String {
        self.signature.source.text[self.signature.bytes()].to_owned()
    }
}

#[derive(Clone)]
pub enum Declared {
    Word(Definition),
    Local,
    Global,
    Type(Kinds),
    Sugar,
}

pub struct Declaration {
    pub name: Symbol,
    pub what: Declared,
    /// Where the name is written.
    pub span: Span,
    /// The declaring word with all its arguments.
    pub extent: Span,
    /// Known only of a declaration that is in no block, and so is sure to run where it stands.
    pub namespace: Option<Rc<str>>,
}

impl Declaration {
    /// Two imported files with one name each have a namespace of that name.
    pub fn shares_namespace_with(&self, other: &Self) -> bool {
        let is_at_home = |each: &Self| match (&each.span.source.origin, &each.namespace) {
            (Origin::Import(path), Some(namespace)) => {
                path.file_stem().is_some_and(|stem| *stem == **namespace)
            }
            _ => false,
        };
        let is_one_file = Rc::ptr_eq(&self.span.source, &other.span.source);
        self.namespace == other.namespace && (is_one_file || !is_at_home(self) || !is_at_home(other))
    }

    /// Whether a name that is qualified by `sought` may find it.
    pub fn may_be_in(&self, sought: Option<&str>) -> bool {
        match (sought, &self.namespace) {
            (Some("core" | "system"), _) => false,
            (Some(sought), Some(namespace)) => sought == &**namespace,
            _ => true,
        }
    }

    /// A few words to show beside the name.
    pub fn detail(&self) -> String {
        match &self.what {
            Declared::Word(definition) => definition.written_signature(),
            Declared::Local => "(a local variable)".into(),
            Declared::Global => "(a global stack)".into(),
            Declared::Type(kinds) => format!("(the type {})", types::describe(*kinds)),
            Declared::Sugar => "(sugar)".into(),
        }
    }

    pub fn definition(&self) -> Option<&Definition> {
        if let Declared::Word(definition) = &self.what { Some(definition) } else { None }
    }
}

pub struct Name {
    pub meaning: Meaning,
    /// Unless the program has hidden it.
    pub builtin: Option<&'static Builtin>,
    /// Indexes into [`Names::declarations`].
    pub declarations: Vec<usize>,
    pub is_variable: bool,
    /// Some declaration makes it a global stack.
    pub is_global: bool,
    /// Some `@>` or `@/` has it.
    pub is_assigned: bool,
    pub is_mentioned: bool,
    pub is_freed: bool,
    /// An occurrence that runs before anything has declared the name.
    pub early_use: Option<Word>,
}

impl Name {
    fn new(name: &str) -> Self {
        let is_variable = matches!(name.as_bytes(), [letter] if letter.is_ascii_alphabetic());
        let builtin = VOCABULARY.find(name);
        let other = match name {
            _ if is_variable => Meaning::Variable,
            _ if types::is_beyond_manual(name) => Meaning::Type,
            _ => Meaning::Unknown,
        };
        Self {
            meaning: builtin.map_or(other, Meaning::of),
            builtin,
            declarations: Vec::new(),
            is_variable,
            is_global: is_variable && name.starts_with(char::is_uppercase),
            is_assigned: false,
            is_mentioned: false,
            is_freed: false,
            early_use: None,
        }
    }

    pub fn is_only_local(&self) -> bool {
        self.meaning == Meaning::Variable && !self.is_global
    }
}

#[derive(Default)]
pub struct Names {
    /// By symbol.
    names: Vec<Name>,
    pub declarations: Vec<Declaration>,
    /// The program computes some of its names, or imports what cannot be read, so any name may mean something.
    pub is_open: bool,
}

impl Names {
    /// Gives a row to each symbol that is new.
    pub fn admit(&mut self, reading: &Reading) {
        let new = reading.symbols_from(self.names.len());
        self.names.extend(new.map(|symbol| Name::new(symbol.as_str())));
    }

    pub fn of(&self, symbol: &Symbol) -> &Name {
        &self.names[symbol.index()]
    }

    pub fn of_mut(&mut self, symbol: &Symbol) -> &mut Name {
        &mut self.names[symbol.index()]
    }

    /// The latest declarations of a name, with their indexes.
    pub fn declarations_of(&self, name: &Symbol) -> impl DoubleEndedIterator<Item = (usize, &Declaration)> {
        let all = &self.of(name).declarations;
        all[all.len().saturating_sub(MAX_DECLARATIONS)..]
            .iter()
            .map(|&index| (index, &self.declarations[index]))
    }

    pub fn is_crowded(&self, name: &Symbol) -> bool {
        self.of(name).declarations.len() > MAX_DECLARATIONS
    }

    /// The user's variants that an occurrence may choose among.
    pub fn definitions_for<'a>(&'a self, word: &'a Word) -> impl Iterator<Item = (usize, &'a Definition)> {
        let namespace = word.namespace().map(Symbol::as_str);
        let sought =
            self.declarations_of(word.symbol()).filter(move |(_, declared)| declared.may_be_in(namespace));
        sought.filter_map(|(index, declaration)| Some((index, declaration.definition()?)))
    }

    /// The built-in that an occurrence may run.
    pub fn builtin_for(&self, word: &Word) -> Option<&'static Builtin> {
        match word.namespace().map(Symbol::as_str) {
            None => self.of(word.symbol()).builtin,
            Some("core" | "system") => VOCABULARY.find(word.name()),
            Some(_) => None,
        }
    }

    /// What an occurrence means, whatever its form.
    pub fn meaning(&self, word: &Word) -> Meaning {
        let unqualified = self.of(word.symbol()).meaning;
        if word.namespace().is_none() {
            return unqualified;
        }
        let variants = self.definitions_for(word).map(|(_, definition)| match &definition.takes {
            Some(takes) => Meaning::word(takes.len(), definition.is_immediate),
            None => unqualified,
        });
        match variants.chain(self.builtin_for(word).map(Meaning::of)).fold(Meaning::Unknown, Meaning::or) {
            Meaning::Unknown if self.is_crowded(word.symbol()) => {
                Meaning::Unsteady { reach: unqualified.reach() }
            }
            meaning => meaning,
        }
    }
}
