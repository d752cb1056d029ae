//! A persistent map from positions to items. A change copies only the nodes on its way that are shared.

use crate::value::shared::Shared;

const BITS: u32 = 2;
const WIDTH: usize = 1 << BITS;

/// It branches on the lowest bits of a position first, and only as far as it must to tell positions apart.
#[derive(Clone, Default)]
pub enum Trie<T> {
    #[default]
    Empty,
    Entry(Shared<(isize, T)>),
    Node(Shared<[Trie<T>; WIDTH]>),
}

fn branch(position: isize, depth: u32) -> usize {
    (position as usize >> (depth * BITS)) % WIDTH
}

impl<T: Clone> Trie<T> {
    pub fn get(&self, position: isize) -> Option<&T> {
        let (mut trie, mut depth) = (self, 0);
        loop {
            match trie {
                Self::Node(children) => (trie, depth) = (&children[branch(position, depth)], depth + 1),
                Self::Entry(entry) if entry.0 == position => return Some(&entry.1),
                _ => return None,
            }
        }
    }

    pub fn insert(&mut self, position: isize, item: T) {
        let (mut trie, mut depth) = (self, 0);
        loop {
            match trie {
                Self::Node(children) => {
                    (trie, depth) = (&mut children.make_mut()[branch(position, depth)], depth + 1);
                }
                Self::Entry(other) if other.0 != position => {
                    let (mut children, index) = ([const { Self::Empty }; WIDTH], branch(other.0, depth));
                    children[index] = std::mem::take(trie);
                    *trie = Self::Node(Shared::new(children));
                }
                _ => return *trie = Self::Entry(Shared::new((position, item))),
            }
        }
    }

    /// In no particular order. The recursion is no deeper than a position has bits.
    pub fn for_each(&self, visit: &mut impl FnMut(isize, &T)) {
        match self {
            Self::Empty => {}
            Self::Entry(entry) => visit(entry.0, &entry.1),
            Self::Node(children) => children.iter().for_each(|child| child.for_each(visit)),
        }
    }
}
