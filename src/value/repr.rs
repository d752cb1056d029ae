//! How a value is stored.
//!
//! A value is two 64-bit words. The *tag* holds the [`Kind`] in bits 0 to 3, Listack's *bad* and *deferred*
//! marks in bits 4 and 5, and a word's [`Form`] in bits 8 to 15. The rest is zero, or a bad value's origin
//! (see [`Taint`]). So "a good Int" is one comparison, and marking a value or turning a word postfix allocates
//! nothing. The *payload* is the scalar itself or, if bit 3 of the tag is set, a pointer to a heap block whose
//! first word counts its holders.
//!
//! All the `unsafe` here rests on one invariant, which only this file can break: the payload of a heap kind
//! is one holder of the handle type that `Value::boxed` was given for that kind.

use std::cell::{Cell, RefCell};
use std::mem::{self, ManuallyDrop};

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::shared::Shared;
use super::{Form, Kind, Kinds, List, Map, Object, Taint, Text, Word};

#[cfg(feature = "jit")]
pub const PAYLOAD: i32 = mem::offset_of!(Value, payload) as i32;

/// The first word of a value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Tag(pub u64);

impl Tag {
    pub const HEAP: u64 = 0x08;
    pub const KIND: u64 = 0x0f;
    pub const BAD: u64 = 0x10;
    pub const DEFERRED: u64 = 0x20;
    pub(super) const ORIGIN: u64 = !0xffff;
    const FORM_SHIFT: u32 = 8;

    /// The tag of a value that is neither bad nor deferred.
    #[inline]
    pub const fn plain(kind: Kind) -> Self {
        Self(kind as u64)
    }
}

#[repr(C)]
pub struct Value {
    tag: Tag,
    payload: u64,
    single_threaded: std::marker::PhantomData<*const ()>,
}

/// An integer of any size. [`Value::integer`] makes one only of what does not fit in 64 bits.
#[derive(Clone)]
#[repr(transparent)]
pub struct Big(Shared<IBig>);

impl std::ops::Deref for Big {
    type Target = IBig;

    #[inline]
    fn deref(&self) -> &IBig {
        &self.0
    }
}

impl Big {
    #[cold]
    fn to_float(&self) -> f64 {
        self.to_f64().value()
    }
}

/// Declares the borrowing and the consuming accessor of a heap kind.
macro_rules! handle {
    ($handle:ty, $kinds:expr, $borrow:ident $(, $into:ident)? $(; $borrow_mut:ident)?) => {
        #[inline(always)]
        pub fn $borrow(&self) -> Option<&$handle> {
            // SAFETY: the tag says that the payload is this handle, which is one pointer wide.
            self.is($kinds).then(|| unsafe { &*(&raw const self.payload).cast::<$handle>() })
        }
        $(#[inline(always)]
        pub fn $into(self) -> Option<$handle> {
            let handle = std::ptr::from_ref(self.$borrow()?);
            // SAFETY: the handle moves out, and the value is forgotten.
            let handle = unsafe { handle.read() };
            mem::forget(self);
            Some(handle)
        })?
        $(#[inline(always)]
        pub fn $borrow_mut(&mut self) -> Option<&mut $handle> {
            // SAFETY: as for the shared borrow.
            self.is($kinds).then(|| unsafe { &mut *(&raw mut self.payload).cast::<$handle>() })
        })?
    };
}

impl Value {
    pub const NIL: Self = Self::scalar(Kind::Null, 0);
    /// Listack's `none`: a bad Null.
    pub const NONE: Self = Self::from_parts(Tag(Tag::BAD), 0);
    pub const UNBOUND: Self = Self::scalar(Kind::Unbound, 0);

    #[inline]
    const fn from_parts(tag: Tag, payload: u64) -> Self {
        Self { tag, payload, single_threaded: std::marker::PhantomData }
    }

    #[inline]
    const fn scalar(kind: Kind, payload: u64) -> Self {
        Self::from_parts(Tag::plain(kind), payload)
    }

    #[inline(always)]
    fn boxed<Handle>(kind: Kind, handle: Handle) -> Self {
        const { assert!(size_of::<Handle>() <= size_of::<u64>()) };
        let mut value = ManuallyDrop::new(Self::scalar(kind, 0));
        // SAFETY: the payload has room for the handle.
        unsafe { (&raw mut value.payload).cast::<Handle>().write(handle) };
        ManuallyDrop::into_inner(value)
    }

    /// An item of a template, which stands for a value that is elsewhere. No program ever sees one.
    pub const fn hole(path: u32) -> Self {
        Self::scalar(Kind::Unbound, path as u64)
    }

    #[inline]
    pub const fn int(number: i64) -> Self {
        Self::scalar(Kind::Int, number as u64)
    }

    #[inline]
    pub const fn float(number: f64) -> Self {
        Self::scalar(Kind::Float, number.to_bits())
    }

    #[inline]
    pub const fn bool(truth: bool) -> Self {
        Self::scalar(Kind::Bool, truth as u64)
    }

    #[inline]
    pub const fn char(character: char) -> Self {
        Self::scalar(Kind::Char, character as u64)
    }

    /// An Int if the number fits in one, else a Big.
    pub fn integer(number: IBig) -> Self {
        i64::try_from(&number).map_or_else(|_| Self::big(number), Self::int)
    }

    /// A Big, however small the number is.
    pub fn big(number: IBig) -> Self {
        let bytes = number.bit_len() / 8;
        Self::boxed(Kind::Big, Big(Shared::weighing(number, bytes)))
    }

    #[inline]
    pub fn text(text: impl Into<Text>) -> Self {
        Self::boxed(Kind::Text, text.into())
    }

    #[inline]
    pub fn word(word: Word, form: Form) -> Self {
        Self::boxed(Kind::Word, word).with_form(form)
    }

    #[inline]
    pub fn list(items: List) -> Self {
        Self::boxed(Kind::List, items)
    }

    /// A Block or a Seq if `kind` says so, else a List.
    #[inline]
    pub fn collection(kind: Kind, items: List) -> Self {
        Self::boxed(if Kinds::COLL.contains(kind) { kind } else { Kind::List }, items)
    }

    /// A collection of this one's kind, with its marks.
    pub fn with_items(&self, items: List) -> Self {
        Self::collection(self.kind(), items).tainted(self.taint()).with_deferred(self.is_deferred())
    }

    #[inline]
    pub fn object(object: Object) -> Self {
        Self::boxed(Kind::Object, object)
    }

    #[inline]
    pub fn map(map: Map) -> Self {
        Self::boxed(Kind::Map, map)
    }

    #[inline(always)]
    pub fn tag(&self) -> Tag {
        self.tag
    }

    /// A scalar's bits, or a heap value's address. With the tag it tells whether two values are the very same.
    #[inline(always)]
    pub fn payload(&self) -> u64 {
        self.payload
    }

    #[inline(always)]
    pub fn is_same(&self, other: &Self) -> bool {
        self.tag == other.tag && self.payload == other.payload
    }

    #[inline(always)]
    pub fn kind(&self) -> Kind {
        Kind::from_bits(self.tag.0 as u8)
    }

    /// The kind as its number.
    #[inline(always)]
    pub fn kind_bits(&self) -> u32 {
        (self.tag.0 & Tag::KIND) as u32
    }

    #[inline(always)]
    pub fn is(&self, kinds: Kinds) -> bool {
        u32::from(kinds.bits()) >> (self.tag.0 & Tag::KIND) & 1 == 1
    }

    /// Whether the value is of this kind, and neither bad nor deferred.
    #[inline(always)]
    pub fn is_plain(&self, kind: Kind) -> bool {
        self.tag == Tag::plain(kind)
    }

    /// Whether the value is bad or deferred.
    #[inline(always)]
    pub fn is_marked(&self) -> bool {
        self.tag.0 & (Tag::BAD | Tag::DEFERRED) != 0
    }

    /// Changes an Int, and keeps its marks.
    #[inline(always)]
    pub fn set_int(&mut self, number: i64) {
        if self.is(Kinds::INT) {
            self.payload = number as u64;
        }
    }

    #[inline(always)]
    pub fn is_bad(&self) -> bool {
        self.tag.0 & Tag::BAD != 0
    }

    #[inline(always)]
    pub fn is_deferred(&self) -> bool {
        self.tag.0 & Tag::DEFERRED != 0
    }

    #[inline]
    pub fn is_none(&self) -> bool {
        self.is(Kinds::NULL) && self.is_bad()
    }

    #[inline(always)]
    fn with_mark(mut self, mark: u64, set: bool) -> Self {
        self.tag.0 = self.tag.0 & !mark | if set { mark } else { 0 };
        self
    }

    /// Marks it good; or bad with no origin yet, which is for the result of a fault.
    #[inline(always)]
    pub fn with_bad(self, bad: bool) -> Self {
        self.with_mark(if bad { Tag::BAD } else { Tag::BAD | Tag::ORIGIN }, bad)
    }

    #[inline(always)]
    pub fn taint(&self) -> Taint {
        Taint(self.tag.0 & (Tag::BAD | Tag::ORIGIN))
    }

    /// Marks the value bad if the taint is. A bad value stays bad, and keeps its origin if it has one.
    #[inline(always)]
    pub fn tainted(mut self, taint: Taint) -> Self {
        if taint.is_bad() && self.tag.0 & Tag::ORIGIN == 0 {
            self.tag.0 |= taint.0;
        }
        self
    }

    #[inline(always)]
    pub fn with_deferred(self, deferred: bool) -> Self {
        self.with_mark(Tag::DEFERRED, deferred)
    }

    /// How a word is written. Every other value is [`Form::Plain`].
    #[inline]
    pub fn form(&self) -> Form {
        Form::from_bits((self.tag.0 >> Tag::FORM_SHIFT) as u8)
    }

    pub fn with_form(mut self, form: Form) -> Self {
        if self.is(Kinds::WORD) {
            self.tag.0 = self.tag.0 & !(0xff << Tag::FORM_SHIFT) | (form as u64) << Tag::FORM_SHIFT;
        }
        self
    }

    #[inline(always)]
    pub fn as_int(&self) -> Option<i64> {
        self.is(Kinds::INT).then_some(self.payload as i64)
    }

    #[inline(always)]
    pub fn as_float(&self) -> Option<f64> {
        self.is(Kinds::FLOAT).then_some(f64::from_bits(self.payload))
    }

    #[inline(always)]
    pub fn as_bool(&self) -> Option<bool> {
        self.is(Kinds::BOOL).then_some(self.payload != 0)
    }

    #[inline(always)]
    pub fn as_char(&self) -> Option<char> {
        if self.is(Kinds::CHAR) { char::from_u32(self.payload as u32) } else { None }
    }

    /// Any number as the nearest Float.
    #[inline(always)]
    pub fn to_float(&self) -> Option<f64> {
        match self.kind() {
            Kind::Int => Some(self.payload as i64 as f64),
            Kind::Big => self.as_big().map(Big::to_float),
            _ => self.as_float(),
        }
    }

    /// An Int or a Big.
    #[inline]
    pub fn to_integer(&self) -> Option<IBig> {
        self.as_int().map(IBig::from).or_else(|| self.as_big().map(|big| IBig::clone(big)))
    }

    handle!(Big, Kinds::BIG, as_big);
    handle!(Text, Kinds::TEXT, as_text, into_text; as_text_mut);
    handle!(Word, Kinds::WORD, as_word, into_word);
    handle!(List, Kinds::COLL, as_list, into_list; as_list_mut);
    handle!(Object, Kinds::OBJECT, as_object, into_object; as_object_mut);
    handle!(Map, Kinds::MAP, as_map, into_map; as_map_mut);

    #[inline(always)]
    fn holder_count(&self) -> Option<&Cell<usize>> {
        // SAFETY: every heap block starts with its count of holders, and this value keeps the block alive.
        (self.tag.0 & Tag::HEAP != 0)
            .then(|| unsafe { &**(&raw const self.payload).cast::<*const Cell<usize>>() })
    }

    /// How many places hold this very value; 0 for a scalar.
    #[inline(always)]
    pub fn holders(&self) -> usize {
        self.holder_count().map_or(0, Cell::get)
    }

    /// As `*self = value`, but in two words, which a later read of either finds at once.
    #[inline(always)]
    pub fn assign(&mut self, value: Self) {
        let value = ManuallyDrop::new(value);
        let old = Self::from_parts(self.tag, self.payload);
        // SAFETY: both are fields of `self`. Being volatile only keeps the two writes apart.
        unsafe {
            (&raw mut self.tag).write_volatile(value.tag);
            (&raw mut self.payload).write_volatile(value.payload);
        }
        drop(old);
    }

    /// As [`assign`](Self::assign), where there is nothing to release. If there were, it would leak.
    #[inline(always)]
    pub fn overwrite_scalar(&mut self, value: Self) {
        debug_assert_eq!(self.holders(), 0);
        self.tag = Tag::plain(Kind::Null);
        self.assign(value);
    }

    /// Moves the value out, and leaves `nil`. It reads two words, since one wide read of two recent writes stalls.
    #[inline(always)]
    pub fn take(&mut self) -> Self {
        // SAFETY: both are fields of `self`. Being volatile only keeps the two reads apart.
        let taken = unsafe {
            Self::from_parts((&raw const self.tag).read_volatile(), (&raw const self.payload).read_volatile())
        };
        self.tag = Tag::plain(Kind::Null);
        taken
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Self {
        if let Some(holders) = self.holder_count() {
            holders.set(holders.get() + 1);
        }
        Self::from_parts(self.tag, self.payload)
    }
}

impl Drop for Value {
    #[inline(always)]
    fn drop(&mut self) {
        match self.holder_count() {
            None => {}
            Some(holders) if holders.get() > 1 => holders.set(holders.get() - 1),
            Some(_) => free(self.tag, self.payload),
        }
    }
}

/// How many containers may be in the middle of being freed. Deeper ones wait in `POSTPONED`. Without
/// optimisation each takes some ten times the native stack.
const MAX_FREEING: usize = if cfg!(debug_assertions) { 8 } else { 64 };

thread_local! {
    static FREEING: Cell<usize> = const { Cell::new(0) };
    static ANY_POSTPONED: Cell<bool> = const { Cell::new(false) };
    // Never dropped, so that it works while a thread ends; it holds no memory between uses.
    static POSTPONED: ManuallyDrop<RefCell<Vec<(Tag, u64)>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// Frees what the last holder of a heap value held. Most hold nothing further.
#[inline(never)]
fn free(tag: Tag, payload: u64) {
    let handle = &raw const payload;
    // SAFETY: the tag names the handle's type, and the value that held it is gone.
    let is_freed = unsafe {
        match Kind::from_bits(tag.0 as u8) {
            Kind::List => handle.cast::<List>().read().free_if_shallow().map_err(mem::forget),
            Kind::Map => handle.cast::<Map>().read().free_if_shallow().map_err(mem::forget),
            Kind::Text => handle.cast::<Text>().read().free_if_shallow().map_err(mem::forget),
            _ => Err(()),
        }
    };
    if is_freed.is_err() {
        free_deeply(tag, payload);
    }
}

/// It uses a bounded amount of native stack.
#[inline(never)]
fn free_deeply(tag: Tag, payload: u64) {
    let depth = FREEING.get();
    if depth >= MAX_FREEING {
        ANY_POSTPONED.set(true);
        return POSTPONED.with(|postponed| postponed.borrow_mut().push((tag, payload)));
    }
    FREEING.set(depth + 1);
    drop_handle(tag, payload);
    if depth == 0 && ANY_POSTPONED.get() {
        while let Some((tag, payload)) = POSTPONED.with(|postponed| postponed.borrow_mut().pop()) {
            drop_handle(tag, payload);
        }
        POSTPONED.with(|postponed| postponed.take());
        ANY_POSTPONED.set(false);
    }
    FREEING.set(depth);
}

#[inline(always)]
fn drop_handle(tag: Tag, mut payload: u64) {
    let handle = &raw mut payload;
    // SAFETY: the tag names the handle's type, and the value that held it is gone.
    unsafe {
        match Kind::from_bits(tag.0 as u8) {
            Kind::Big => handle.cast::<Big>().drop_in_place(),
            Kind::Text => handle.cast::<Text>().drop_in_place(),
            Kind::Word => handle.cast::<Word>().drop_in_place(),
            Kind::List | Kind::Block | Kind::Seq => handle.cast::<List>().drop_in_place(),
            Kind::Object => handle.cast::<Object>().drop_in_place(),
            Kind::Map => handle.cast::<Map>().drop_in_place(),
            Kind::Null | Kind::Bool | Kind::Int | Kind::Float | Kind::Char | Kind::Unbound => {}
        }
    }
}

impl Default for Value {
    fn default() -> Self {
        Self::NIL
    }
}

impl std::fmt::Debug for Value {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match (self.as_text(), self.as_word()) {
            (Some(text), _) => write!(out, "{:?}", text.as_str()),
            (_, Some(word)) => write!(out, "{}", word.name()),
            _ => write!(out, "{:?}({:#x})", self.kind(), self.payload),
        }
    }
}
