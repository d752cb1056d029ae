//! Namespaces. Each imported file has its own, named after it, so that several may have one name.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::Builtin;
use crate::value::Symbol;
use crate::value::budget::Weight;

/// What an entry of any of the tables costs besides its path, roughly.
const BYTES_PER_ENTRY: usize = 96;

/// The newer of two is the greater.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Namespace(usize);

/// Where a word is written is told by its *home*: the namespace of an imported file, or `None` for the main program.
#[derive(Default)]
pub struct Namespaces {
    /// The name of each, and the identity of the file that fills it, if one does.
    all: Vec<(Symbol, Option<PathBuf>)>,
    /// By the path under which a file was read.
    homes: FxHashMap<PathBuf, Namespace>,
    /// Which home has imported which.
    imports: FxHashSet<(Option<Namespace>, Namespace)>,
    weight: Weight,
}

impl Namespaces {
    /// The oldest first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Namespace> + use<> {
        (0..self.all.len()).map(Namespace)
    }

    pub fn name(&self, namespace: Namespace) -> &Symbol {
        &self.all[namespace.0].0
    }

    pub fn has_name(&self, name: &Symbol) -> bool {
        self.all.iter().any(|(known, _)| known == name)
    }

    /// Whether the file with this identity has been imported.
    pub fn has_file(&self, file: &Path) -> bool {
        self.all.iter().any(|(_, known)| known.as_deref() == Some(file))
    }

    pub fn of_file(&self, path: &Path) -> Option<Namespace> {
        self.homes.get(path).copied()
    }

    /// How soon `word;name` tries a namespace, if at all: the home itself, what that has imported, then the others.
    pub fn rank(&self, namespace: Namespace, name: &Symbol, home: Option<Namespace>) -> Option<u8> {
        (self.name(namespace) == name).then(|| match home == Some(namespace) {
            true => 0,
            false if self.imports.contains(&(home, namespace)) => 1,
            false => 2,
        })
    }

    /// The namespace that a name stands for at a home. It is created if there is none.
    pub fn named(&mut self, name: Symbol, home: Option<Namespace>) -> Namespace {
        let ranked = self.iter().filter_map(|each| Some((self.rank(each, &name, home)?, Reverse(each))));
        ranked.min().map_or_else(|| self.create(name), |(_, Reverse(first))| first)
    }

    /// The namespace of the file that `importer` reads at `path`. It takes over one of its name that has no file yet.
    pub fn import(
        &mut self,
        name: Symbol,
        path: PathBuf,
        file: &Path,
        importer: Option<Namespace>,
    ) -> Namespace {
        let with = |file| self.all.iter().position(|known| (&known.0, known.1.as_deref()) == (&name, file));
        let namespace = with(Some(file)).or_else(|| with(None)).map_or_else(|| self.create(name), Namespace);
        self.all[namespace.0].1 = Some(file.to_owned());
        self.imports.insert((importer, namespace));
        let bytes = 2 * BYTES_PER_ENTRY + path.as_os_str().len();
        if self.homes.insert(path, namespace).is_none() {
            self.weight.add(bytes);
        }
        namespace
    }

    fn create(&mut self, name: Symbol) -> Namespace {
        self.weight.add(BYTES_PER_ENTRY);
        self.all.push((name, None));
        Namespace(self.all.len() - 1)
    }
}

pub fn namespace_of(builtin: &Builtin) -> &'static str {
    if builtin.is_library { "system" } else { "core" }
}
