//! Files that are kept in memory, in place of the disk. There are no links, and the working folder is the root.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind, Read};
use std::ops::Bound;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::storage::{Entry, Names, Storage};
use super::streams::{Stream, standard_stream_named};
use crate::source::{self, Diagnostic};
use crate::value::budget::{self, Weight};

/// As on Linux. Each folder keeps its whole path, so this also bounds what one `make_dir` costs.
const MOST_PATH_BYTES: usize = 4096;
/// What an entry costs besides its path and its content, roughly.
const BYTES_PER_ENTRY: usize = 160;

/// By normal path, so that what a folder holds comes right after it. The root has no entry.
#[derive(Default)]
pub struct MemoryFiles(BTreeMap<PathBuf, Node>);

#[derive(Default)]
struct Node {
    /// A folder has none.
    content: Option<Arc<Vec<u8>>>,
    /// Nothing, for what the embedding program gave.
    weight: Weight,
}

impl Node {
    fn charged(path: &Path, content: Option<Arc<Vec<u8>>>) -> Self {
        Self {
            weight: Weight::new(cost(path, content.as_ref().map_or(0, |bytes| bytes.capacity()))),
            content,
        }
    }
}

fn cost(path: &Path, content_bytes: usize) -> usize {
    BYTES_PER_ENTRY + path.as_os_str().len() + content_bytes
}

fn reserve(bytes: usize) -> io::Result<()> {
    budget::reserve::<u8>(bytes).map_err(|_| ErrorKind::OutOfMemory.into())
}

/// Relative to the root, and with no `.` or `..`.
fn normal(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::Normal(name) => normal.push(name),
            Component::ParentDir => drop(normal.pop()),
            Component::CurDir | Component::RootDir | Component::Prefix(_) => {}
        }
    }
    normal
}

fn key_of(path: &Path) -> io::Result<PathBuf> {
    match path.as_os_str().len() {
        0 => Err(ErrorKind::NotFound.into()),
        1..=MOST_PATH_BYTES => Ok(normal(path)),
        _ => Err(io::Error::other("the path is too long")),
    }
}

/// A normal path and the folders above it, without the root.
fn lineage(key: &Path) -> impl Iterator<Item = &Path> {
    key.ancestors().take_while(|path| !path.as_os_str().is_empty())
}

impl FromIterator<(PathBuf, Arc<Vec<u8>>)> for MemoryFiles {
    fn from_iter<I: IntoIterator<Item = (PathBuf, Arc<Vec<u8>>)>>(given: I) -> Self {
        let mut files = Self::default();
        for (path, content) in given {
            let key = normal(&path);
            if !key.as_os_str().is_empty() {
                let displaced: Vec<_> = files.within(&key).cloned().collect();
                displaced.iter().for_each(|path| drop(files.0.remove(path)));
                files.0.extend(lineage(&key).map(|folder| (folder.to_owned(), Node::default())));
                files.0.insert(key, Node { content: Some(content), weight: Weight::default() });
            }
        }
        files
    }
}

impl MemoryFiles {
    /// All that a folder holds, at any depth.
    fn within(&self, folder: &Path) -> impl Iterator<Item = &PathBuf> + use<'_> {
        let after = self.0.range::<Path, _>((Bound::Excluded(folder), Bound::Unbounded));
        let folder = folder.to_owned();
        after.map(|(path, _)| path).take_while(move |path| path.starts_with(&folder))
    }

    /// The content of a file, or `None` for a folder.
    fn find(&self, key: &Path) -> io::Result<Option<&Arc<Vec<u8>>>> {
        match self.0.get(key) {
            Some(node) => Ok(node.content.as_ref()),
            None if key.as_os_str().is_empty() => Ok(None),
            None => Err(ErrorKind::NotFound.into()),
        }
    }

    fn content(&self, path: &Path) -> io::Result<&Arc<Vec<u8>>> {
        self.find(&key_of(path)?)?.ok_or_else(|| ErrorKind::IsADirectory.into())
    }

    /// The key of a path at which a file is, or could be made.
    fn key_of_file(&self, path: &Path) -> io::Result<PathBuf> {
        let key = key_of(path)?;
        match (self.find(&key), self.find(key.parent().unwrap_or(&key))?) {
            (Ok(None), _) => Err(ErrorKind::IsADirectory.into()),
            (_, Some(_)) => Err(ErrorKind::NotADirectory.into()),
            _ => Ok(key),
        }
    }

    fn store(&mut self, key: PathBuf, content: Option<Arc<Vec<u8>>>) {
        let node = Node::charged(&key, content);
        self.0.insert(key, node);
    }
}

impl Storage for MemoryFiles {
    fn is_outside(&self) -> bool {
        false
    }

    fn duplicate(&self) -> Box<dyn Storage> {
        let uncharged = |node: &Node| Node { content: node.content.clone(), weight: Weight::default() };
        Box::new(Self(self.0.iter().map(|(path, node)| (path.clone(), uncharged(node))).collect()))
    }

    fn entry(&self, path: &Path) -> io::Result<Entry> {
        Ok(self.find(&key_of(path)?)?.map_or(Entry::Folder, |bytes| Entry::File { size: bytes.len() as u64 }))
    }

    fn identity(&self, path: &Path) -> PathBuf {
        normal(path)
    }

    fn stream_named(&self, path: &Path) -> Option<Stream> {
        standard_stream_named(path)
    }

    fn open(&self, path: &Path, _limit: usize) -> Result<Box<dyn Read + '_>, Diagnostic> {
        let content =
            self.content(path).map_err(|error| source::unreadable(&path.to_string_lossy(), &error))?;
        Ok(Box::new(content.as_slice()))
    }

    fn names(&self, folder: &Path) -> io::Result<Names<'_>> {
        let folder = key_of(folder)?;
        if self.find(&folder)?.is_some() {
            return Err(ErrorKind::NotADirectory.into());
        }
        let children = self.within(&folder).filter(move |path| path.parent() == Some(&folder));
        Ok(Box::new(children.filter_map(|path| Some(Ok(path.file_name()?.to_owned())))))
    }

    fn replace(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let key = self.key_of_file(path)?;
        reserve(cost(&key, bytes.len()))?;
        self.store(key, Some(Arc::new(bytes.to_vec())));
        Ok(())
    }

    fn append(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let key = self.key_of_file(path)?;
        let Some(Node { content: Some(content), weight }) = self.0.get_mut(&key) else {
            return self.replace(path, bytes);
        };
        let length = content.len() + bytes.len();
        if length > content.capacity() || Arc::strong_count(content) > 1 {
            let capacity = length + (length / 2).min(budget::left() / 8);
            reserve(capacity)?;
            let mut grown = Vec::with_capacity(capacity);
            grown.extend_from_slice(content);
            *content = Arc::new(grown);
            weight.set(cost(&key, capacity));
        }
        Arc::make_mut(content).extend_from_slice(bytes);
        Ok(())
    }

    fn copy(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        let content = self.content(from)?.clone();
        self.replace(to, &content)
    }

    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        let (from, to) = (key_of(from)?, key_of(to)?);
        if to.starts_with(&from) {
            return Err(io::Error::other("a folder cannot be moved into itself"));
        }
        let (mut moves, mut weight) = (Vec::new(), Weight::default());
        for old in [&from].into_iter().chain(self.within(&from)) {
            let new = key_of(&to.join(old.strip_prefix(&from).unwrap_or(old)))?;
            let bytes = cost(old, 0) + cost(&new, 0);
            reserve(bytes)?;
            weight.add(bytes);
            moves.push((old.clone(), new));
        }
        drop(weight);
        for (old, new) in moves {
            if let Some(mut node) = self.0.remove(&old) {
                node.weight.add(new.as_os_str().len().saturating_sub(old.as_os_str().len()));
                self.0.insert(new, node);
            }
        }
        Ok(())
    }

    fn delete(&mut self, path: &Path) -> io::Result<()> {
        let key = key_of(path)?;
        self.find(&key)?;
        if self.within(&key).next().is_some() {
            return Err(ErrorKind::DirectoryNotEmpty.into());
        }
        self.0.remove(&key).map(drop).ok_or_else(|| ErrorKind::PermissionDenied.into())
    }

    fn make_folders(&mut self, path: &Path) -> io::Result<()> {
        let key = key_of(path)?;
        let missing: Vec<_> = lineage(&key).take_while(|folder| self.find(folder).is_err()).collect();
        if let Some(Ok(Some(_))) = lineage(&key).nth(missing.len()).map(|nearest| self.find(nearest)) {
            return Err(ErrorKind::NotADirectory.into());
        }
        reserve(missing.iter().map(|folder| cost(folder, 0)).sum())?;
        missing.into_iter().for_each(|folder| self.store(folder.to_owned(), None));
        Ok(())
    }
}
