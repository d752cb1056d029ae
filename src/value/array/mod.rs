//! The storage of Lists, Strings and Maps: a counted array that grows at both ends.
//!
//! An array is one block of memory: a header, and after it one of three things.
//!
//! - An *owner* has the items themselves, with spare room on both sides. While it has one holder it is changed in
//!   place, and may move as it grows.
//! - A *view* holds an owner, and shows a range of its items. So taking a part of a shared array copies nothing.
//! - A *tree* stands for a long array that was changed while it was shared, and shares most of its items with the
//!   version before. Whoever needs the items in a row *flattens* it, which turns it into a view for all its holders.
//!
//! Invariants: `first[..len]` is initialised, and an owner's storage ends at `first + room`. The others have no
//! room. A tree also has a `len` of 0, so native code's check of an index sends it the slow way; `first` is its length.

mod buffer;
mod overlay;
mod owner;
mod trie;

use std::cell::{Cell, RefCell};
use std::mem;
use std::ops::{Deref, Range};
use std::ptr::{self, NonNull};

use super::budget::{self, Abort};
use super::heap;
use buffer::Sequel;
pub use overlay::{Persistent, Progression, Recipe};

#[cfg(feature = "jit")]
pub mod offsets {
    use std::mem::offset_of;
    type Header = super::Header<u8, usize>;
    pub const HOLDERS: i32 = offset_of!(Header, holders) as i32;
    pub const FIRST: i32 = offset_of!(Header, first) as i32;
    pub const LEN: i32 = offset_of!(Header, len) as i32;
    pub const ROOM: i32 = offset_of!(Header, room) as i32;
    pub const IS_TREE: i32 = offset_of!(Header, is_tree) as i32;
    pub const NOTES: i32 = offset_of!(Header, notes) as i32;
}

/// A range of up to this many bytes is copied; a longer one is viewed.
const MOST_COPIED_BYTES: usize = 256;

#[repr(C, align(8))]
struct Header<T, Notes> {
    holders: Cell<usize>,
    first: Cell<*mut T>,
    len: Cell<usize>,
    room: usize,
    /// How often it has been run as code or, while it is a tree, read.
    uses: Cell<u32>,
    is_owner: bool,
    is_tree: Cell<bool>,
    /// See [`List::has_written_seq`](super::List::has_written_seq).
    has_written_seq: Cell<bool>,
    sequel: Cell<Sequel>,
    notes: Notes,
}

/// What follows the header of a view or a tree.
enum Indirect<R: Tree> {
    View(Array<R>),
    Tree(R),
    Taken,
}

/// A persistent sequence, which also names the type of its items.
pub trait Tree: Clone {
    type Item: Clone;
    /// What Strings and Maps keep besides their items.
    type Notes: Clone + Default;

    fn len(&self) -> usize;

    /// Whether flattening would cost only as much as the changes did, because the version before is gone.
    fn is_last_version(&self) -> bool;

    /// The same items, in an array that is no tree.
    fn into_flat(self) -> Array<Self>;
}

#[repr(transparent)]
pub struct Array<R: Tree>(NonNull<Header<R::Item, R::Notes>>);

impl<R: Tree> Array<R> {
    pub const HEADER_BYTES: usize = size_of::<Header<R::Item, R::Notes>>();
    const INDIRECT_BYTES: usize = Self::HEADER_BYTES + size_of::<RefCell<Indirect<R>>>();

    #[inline(always)]
    fn header(&self) -> &Header<R::Item, R::Notes> {
        // SAFETY: this holder keeps the header alive.
        unsafe { self.0.as_ref() }
    }

    /// The address just after the header.
    #[inline(always)]
    fn body<T>(&self) -> *mut T {
        const { assert!(align_of::<T>() <= heap::ALIGNMENT) };
        self.0.as_ptr().wrapping_add(1).cast()
    }

    fn indirect(&self) -> Option<&RefCell<Indirect<R>>> {
        // SAFETY: that is what follows the header of all but an owner.
        (!self.header().is_owner).then(|| unsafe { &*self.body() })
    }

    fn new_indirect(first: *mut R::Item, len: usize, body: Indirect<R>, notes: R::Notes) -> Self {
        let array = Self(heap::allocate(Self::INDIRECT_BYTES).cast());
        let is_tree = matches!(body, Indirect::Tree(_));
        // SAFETY: the block has room for both.
        unsafe {
            array.0.write(Header {
                is_owner: false,
                is_tree: is_tree.into(),
                ..Header::new(first, len, 0, notes)
            });
            array.body::<RefCell<Indirect<R>>>().write(body.into());
        }
        array
    }

    pub fn from_tree(tree: R, notes: R::Notes) -> Self {
        Self::new_indirect(ptr::without_provenance_mut(tree.len()), 0, Indirect::Tree(tree), notes)
    }

    /// Tells this array from every other that is alive, until it is changed.
    #[inline(always)]
    pub fn address(&self) -> usize {
        self.0.addr().get()
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        let header = self.header();
        if header.is_tree.get() { header.first.get().addr() } else { header.len.get() }
    }

    #[inline(always)]
    pub fn uses(&self) -> &Cell<u32> {
        &self.header().uses
    }

    pub fn has_written_seq(&self) -> &Cell<bool> {
        &self.header().has_written_seq
    }

    #[inline(always)]
    pub fn notes(&self) -> &R::Notes {
        &self.header().notes
    }

    /// This copies no more than the header of a long array.
    #[inline(always)]
    pub fn notes_mut(&mut self) -> &mut R::Notes {
        if self.header().holders.get() > 1 {
            self.detach();
        }
        // SAFETY: this is the only holder of the header, and it is borrowed mutably.
        unsafe { &mut self.0.as_mut().notes }
    }

    #[inline(never)]
    fn detach(&mut self) {
        *self = match self.with_tree(R::clone) {
            Some(tree) => Self::from_tree(tree, self.notes().clone()),
            None => self.part(0..self.len()),
        };
    }

    /// Whether it can be changed in place just as it is.
    #[inline(always)]
    pub fn is_unshared(&self) -> bool {
        self.header().holders.get() == 1 && self.header().is_owner
    }

    /// The items; but none of a tree.
    #[inline(always)]
    pub fn flat_items(&self) -> &[R::Item] {
        let header = self.header();
        if header.len.get() == 0 {
            return &[];
        }
        // SAFETY: the first invariant.
        unsafe { std::slice::from_raw_parts(header.first.get(), header.len.get()) }
    }

    /// The items, if it owns them.
    #[inline]
    pub fn own_items(&self) -> Option<&[R::Item]> {
        self.header().is_owner.then(|| self.flat_items())
    }

    #[inline(always)]
    pub fn is_tree(&self) -> bool {
        self.header().is_tree.get()
    }

    /// `look` must not reach this array again.
    pub fn with_tree<T>(&self, look: impl FnOnce(&R) -> T) -> Option<T> {
        if let Indirect::Tree(tree) = &*self.indirect()?.borrow() { Some(look(tree)) } else { None }
    }

    /// The tree, if it is one. It is taken out unless others hold it too, and the array must then be replaced.
    pub fn take_tree(&mut self) -> Option<R> {
        if self.header().holders.get() > 1 || !self.is_tree() {
            return self.with_tree(R::clone);
        }
        if let Indirect::Tree(tree) = self.indirect()?.replace(Indirect::Taken) { Some(tree) } else { None }
    }

    /// Of an array that is no tree: the owner of its items, and where they start there.
    pub fn root(&self) -> (Self, usize) {
        let owner = match self.indirect().map(RefCell::borrow).as_deref() {
            Some(Indirect::View(owner)) => owner.clone(),
            _ => self.clone(),
        };
        let bytes = self.header().first.get().addr() - owner.header().first.get().addr();
        (owner, bytes / size_of::<R::Item>())
    }

    /// Whether nothing else holds the items of this array, which is no tree.
    pub fn is_sole_holder(&self) -> bool {
        let owner_is_unshared =
            |body: &RefCell<_>| matches!(&*body.borrow(), Indirect::<R>::View(owner) if owner.is_unshared());
        self.header().holders.get() == 1 && self.indirect().is_none_or(owner_is_unshared)
    }

    #[cold]
    fn flatten(&self) {
        let Some(body) = self.indirect().filter(|_| self.is_tree()) else { return };
        let Indirect::Tree(tree) = body.replace(Indirect::Taken) else { return };
        let (flat, header) = (tree.into_flat(), self.header());
        header.first.set(flat.header().first.get());
        header.len.set(flat.len());
        header.is_tree.set(false);
        header.uses.set(0);
        body.replace(Indirect::View(flat.root().0));
    }

    /// Flattens a tree if that is cheap.
    #[inline]
    pub fn tidy(&self) {
        if self.is_tree() && self.with_tree(R::is_last_version) == Some(true) {
            self.flatten();
        }
    }

    /// Counts a read of one item of a tree. One that is read a lot is flattened, and those reads have paid for that.
    pub fn note_read(&self) {
        self.uses().update(|reads| reads.saturating_add(1));
        if self.uses().get() as usize > self.len() / 2 { self.flatten() } else { self.tidy() }
    }

    /// Makes it [unshared](Self::is_unshared), if that needs no copy.
    #[inline(always)]
    pub fn claim(&mut self) -> bool {
        self.is_unshared() || !self.header().is_owner && self.reclaim()
    }

    #[inline(never)]
    fn reclaim(&mut self) -> bool {
        self.tidy();
        if !self.is_sole_holder() {
            return false;
        }
        let ((owner, start), len, notes) = (self.root(), self.len(), mem::take(self.notes_mut()));
        *self = owner;
        self.header().sequel.update(|sequel| if sequel == Sequel::Room { Sequel::None } else { sequel });
        self.narrow_unshared(start..start + len);
        *self.notes_mut() = notes;
        true
    }

    /// Fails unless the budget allows `more` further items.
    #[inline]
    pub fn afford(&self, more: usize) -> Result<(), Abort> {
        match self.is_unshared() {
            true if self.header().room - self.len() >= more => Ok(()),
            true => budget::reserve::<R::Item>(more),
            false if self.has_room_in_buffer(more) => Ok(()),
            false if self.is_sole_holder() => budget::reserve::<R::Item>(more),
            // Else a tree could stand for more than can ever be flattened.
            false => budget::reserve::<R::Item>(more.saturating_add(self.len())),
        }
    }

    /// Keeps only `range` of the items, in a row. It copies none but a few, even if the array is shared.
    #[inline]
    pub fn narrow_flat(&mut self, range: Range<usize>) {
        if self.claim() { self.narrow_unshared(range) } else { *self = self.part(range) }
    }

    #[inline]
    pub fn part(&self, range: Range<usize>) -> Self {
        let (start, kept) = (range.start, &self[range]);
        if size_of_val(kept) <= MOST_COPIED_BYTES {
            // What has just lost its last item is likely to get another.
            return Self::copy_of(
                kept,
                usize::from(start == 0 && kept.len() + 1 == self.len()) * 2,
                self.notes().clone(),
            );
        }
        // Holding the owner keeps it shared, so its items stay put.
        let first = self.header().first.get().wrapping_add(start);
        Self::new_indirect(first, kept.len(), Indirect::View(self.root().0), self.notes().clone())
    }

    /// Frees the array of a last holder, if that frees nothing else. Otherwise it gives the holder back.
    #[inline(always)]
    pub fn free_if_shallow(self, holds_nothing: impl Fn(&R::Item) -> bool) -> Result<(), Self> {
        if !self.is_unshared() || !self.flat_items().iter().all(holds_nothing) {
            return Err(self);
        }
        let array = mem::ManuallyDrop::new(self);
        let bytes = array.owned_bytes();
        // SAFETY: the last holder is going, and its items need no drop.
        unsafe {
            array.0.drop_in_place();
            heap::deallocate(array.0.cast(), bytes);
        }
        Ok(())
    }

    #[inline(never)]
    fn free(&mut self) {
        // SAFETY: the last holder is going, so the header and what follows it are this call's to free.
        unsafe {
            let bytes = if self.header().is_owner {
                ptr::slice_from_raw_parts_mut(self.header().first.get(), self.header().len.get())
                    .drop_in_place();
                self.owned_bytes()
            } else {
                self.body::<RefCell<Indirect<R>>>().drop_in_place();
                Self::INDIRECT_BYTES
            };
            self.0.drop_in_place();
            heap::deallocate(self.0.cast(), bytes);
        }
    }
}

impl<T, Notes> Header<T, Notes> {
    #[inline(always)]
    fn new(first: *mut T, len: usize, room: usize, notes: Notes) -> Self {
        let (holders, uses, is_tree) = (Cell::new(1), Cell::new(0), Cell::new(false));
        Self {
            holders,
            first: first.into(),
            len: len.into(),
            room,
            uses,
            is_owner: true,
            is_tree,
            has_written_seq: Cell::new(false),
            sequel: Cell::new(Sequel::Copy),
            notes,
        }
    }
}

/// This flattens a tree.
impl<R: Tree> Deref for Array<R> {
    type Target = [R::Item];

    #[inline(always)]
    fn deref(&self) -> &[R::Item] {
        if self.is_tree() {
            self.flatten();
        }
        // SAFETY: the first invariant. Only a tree changes under a shared borrow, and this is none.
        unsafe { std::slice::from_raw_parts(self.header().first.get(), self.header().len.get()) }
    }
}

impl<R: Tree> Default for Array<R> {
    #[inline]
    fn default() -> Self {
        Self::with_room(0, R::Notes::default())
    }
}

impl<R: Tree> Clone for Array<R> {
    #[inline(always)]
    fn clone(&self) -> Self {
        self.header().holders.update(|holders| holders + 1);
        Self(self.0)
    }
}

impl<R: Tree> Drop for Array<R> {
    #[inline]
    fn drop(&mut self) {
        self.header().holders.update(|holders| holders - 1);
        if self.header().holders.get() == 0 {
            self.free();
        }
    }
}
