//! Whether a value is bad, and where and why it went bad.
//!
//! The answer is in the spare bits of the value's tag, so it is copied for free and owns nothing. It has three parts:
//! the number of a [`TaintSite`], a [`Flaw`], and the serial number of a detail, such as the key that was missing. A site
//! keeps only its first and its latest details, so a value that outlives its detail is described without one.

use std::cell::RefCell;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::budget::Weight;
use super::{Map, Tag, Value};

const SITE_SHIFT: u32 = Tag::ORIGIN.trailing_zeros();
const FLAW_SHIFT: u32 = SITE_SHIFT + u16::BITS;
const SERIAL_SHIFT: u32 = FLAW_SHIFT + 4;
const LAST_SERIAL: u32 = (u64::MAX >> SERIAL_SHIFT) as u32;

/// A site keeps so many of its first details, and as many of its latest.
const KEPT: usize = 8;
const DETAIL_BYTES: usize = 200;
const KEY_BYTES: usize = 60;
/// A Map with more keys than this is searched for another letter case only at a site's first few misses.
const FEW_KEYS: usize = 32;

/// The bad mark and the origin of a value, as bits of a tag.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Taint(pub(super) u64);

/// Why a value went bad.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flaw {
    /// It is the `none` that a letter starts with, which no word has made.
    NeverSet,
    Error,
    Marked,
    WrittenNone,
    Cleared,
    MissingKey,
    MissingVariable,
    EndOfInput,
    NoRow,
    NoItem,
    NoMatch,
    WrongType,
}

impl Taint {
    pub const GOOD: Self = Self(0);

    /// That of the first bad value among these.
    #[inline]
    pub fn of<'a>(values: impl IntoIterator<Item = &'a Value>) -> Self {
        values.into_iter().find(|value| value.is_bad()).map_or(Self::GOOD, Value::taint)
    }

    #[inline(always)]
    pub fn is_bad(self) -> bool {
        self.0 != 0
    }

    /// The first of the two that is bad.
    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        if self.is_bad() { self } else { other }
    }

    pub fn has_origin(self) -> bool {
        self.site() != 0
    }

    /// The number of its site; 0 if it has none.
    pub fn site(self) -> u16 {
        (self.0 >> SITE_SHIFT) as u16
    }

    pub fn flaw(self) -> Flaw {
        use Flaw::*;
        const ALL: [Flaw; 12] = [
            NeverSet,
            Error,
            Marked,
            WrittenNone,
            Cleared,
            MissingKey,
            MissingVariable,
            EndOfInput,
            NoRow,
            NoItem,
            NoMatch,
            WrongType,
        ];
        ALL.get((self.0 >> FLAW_SHIFT) as usize & 0xf).copied().unwrap_or(NeverSet)
    }

    /// Whether the program has asked for a bad value.
    pub fn is_deliberate(self) -> bool {
        matches!(self.flaw(), Flaw::Marked | Flaw::WrittenNone)
    }

    /// Whether it is bad, and nothing has told the program's author so.
    pub fn is_surprise(self) -> bool {
        self.is_bad() && !self.is_deliberate() && self.flaw() != Flaw::Error
    }

    fn serial(self) -> u32 {
        (self.0 >> SERIAL_SHIFT) as u32
    }
}

#[derive(Default)]
struct Detail {
    serial: u32,
    hash: u64,
    text: String,
}

#[derive(Default)]
struct Details {
    kept: Vec<Detail>,
    /// The serial number of the latest. They start at 1.
    latest: u32,
    /// Where the next is written, so that a miss in a loop allocates nothing.
    draft: String,
    large_searches: usize,
    weight: Weight,
}

impl Details {
    /// The serial number of the draft.
    fn admit_draft(&mut self) -> u32 {
        let hash = FxBuildHasher.hash_one(&self.draft);
        if let Some(known) = self.kept.iter().find(|it| it.hash == hash && it.text == self.draft) {
            return known.serial;
        }
        if self.latest == LAST_SERIAL {
            return 0;
        }
        let count = self.latest as usize;
        let slot = if count < KEPT { count } else { KEPT + count % KEPT };
        if slot == self.kept.len() {
            self.kept.push(Detail::default());
            self.weight.add(size_of::<Detail>() + DETAIL_BYTES);
        }
        self.latest += 1;
        let detail = &mut self.kept[slot];
        (detail.serial, detail.hash) = (self.latest, hash);
        std::mem::swap(&mut detail.text, &mut self.draft);
        self.latest
    }

    fn may_search(&mut self, map: &Map) -> bool {
        map.len() <= FEW_KEYS || {
            self.large_searches = self.large_searches.saturating_add(1);
            self.large_searches <= KEPT
        }
    }
}

/// A word of the program at which values may go bad.
pub struct TaintSite {
    number: u16,
    /// `FILE:LINE:COLUMN`. A span would keep its whole source alive.
    place: String,
    word: String,
    details: RefCell<Details>,
}

impl TaintSite {
    pub fn new(number: u16, place: String, word: String) -> Self {
        // The table of sites has a copy of both texts.
        let weight = Weight::new(size_of::<Self>() + 2 * (place.len() + word.len()));
        Self { number, place, word, details: RefCell::new(Details { weight, ..Details::default() }) }
    }

    pub fn number(&self) -> u16 {
        self.number
    }

    /// `FILE:LINE:COLUMN`
    pub fn place(&self) -> &str {
        &self.place
    }

    /// For a value that goes bad here.
    pub fn taint(&self, flaw: Flaw) -> Taint {
        Taint(Tag::BAD | u64::from(self.number) << SITE_SHIFT | (flaw as u64) << FLAW_SHIFT)
    }

    fn taint_with(&self, flaw: Flaw, write: impl FnOnce(&mut Details)) -> Taint {
        let mut details = self.details.borrow_mut();
        details.draft.clear();
        write(&mut details);
        let serial = if details.draft.is_empty() { 0 } else { details.admit_draft() };
        Taint(self.taint(flaw).0 | u64::from(serial) << SERIAL_SHIFT)
    }

    /// As [`taint`](Self::taint), with an error's message or a variable's name.
    pub fn detailed(&self, flaw: Flaw, detail: &str) -> Taint {
        self.taint_with(flaw, |details| push_start(&mut details.draft, detail, DETAIL_BYTES))
    }

    /// The `none` for a key that a Map does not have.
    #[inline(never)]
    pub fn missing_key(&self, map: &Map, key: &Value) -> Value {
        Value::NONE.tainted(self.taint_with(Flaw::MissingKey, |details| {
            if let Some(text) = key.as_text().filter(|text| text.len() <= KEY_BYTES) {
                push_quoted(&mut details.draft, text);
                if let Some(twin) = details.may_search(map).then(|| in_other_case(map, text)).flatten() {
                    details.draft.push_str(", but it has ");
                    push_quoted(&mut details.draft, twin);
                }
            } else if let Some(number) = key.as_int() {
                details.draft.push_str(itoa::Buffer::new().format(number));
            } else if let Some(character) = key.as_char() {
                details.draft.extend(['`', character]);
            } else if let Some(word) = key.as_word() {
                push_start(&mut details.draft, word.name(), KEY_BYTES);
            }
        }))
    }

    /// `FILE:LINE:COLUMN: `, the word and the cause, on one line.
    pub fn describe(&self, taint: Taint) -> String {
        let details = self.details.borrow();
        let detail = details.kept.iter().find(|it| it.serial == taint.serial()).map(|it| one_line(&it.text));
        let cause = match (taint.flaw(), detail.as_deref()) {
            (Flaw::Error, Some(message)) if message.contains(&format!("`{}`", self.word)) => {
                return format!("{}: {message}", self.place);
            }
            (Flaw::Error, Some(message)) => message,
            (Flaw::MissingKey, Some(key)) => &format!("the Map has no key {key}"),
            (Flaw::MissingVariable, Some(name)) => &format!("the environment variable {name} is not set"),
            (Flaw::Error, _) => "it logged an error",
            (Flaw::MissingKey, _) => "the Map has no such key",
            (Flaw::MissingVariable, _) => "the environment variable is not set",
            (Flaw::NeverSet, _) => "the value comes from one of `a` to `z` that was never set",
            (Flaw::Marked, _) => "the program marked the value bad",
            (Flaw::WrittenNone, _) => "the program asked for no value",
            (Flaw::Cleared, _) => "the variable was cleared",
            (Flaw::EndOfInput, _) => "the input has ended",
            (Flaw::NoRow, _) => "no row of the table fits",
            (Flaw::NoItem, _) => "no item passes the test",
            (Flaw::NoMatch, _) => "the pattern does not match",
            (Flaw::WrongType, _) => "the Object's value is of the wrong type",
        };
        format!("{}: `{}`: {cause}", self.place, self.word)
    }
}

fn in_other_case<'a>(map: &'a Map, key: &str) -> Option<&'a str> {
    let lower = |text: &'a str| text.chars().flat_map(char::to_lowercase);
    let is_ascii = key.is_ascii();
    let keys = map.iter().filter_map(|(key, _)| key.as_text()).filter(|other| other.len() == key.len());
    keys.map(|other| other.as_str()).find(|other| match is_ascii {
        true => other.eq_ignore_ascii_case(key),
        false => lower(other).eq(key.chars().flat_map(char::to_lowercase)),
    })
}

fn push_start(out: &mut String, text: &str, bytes: usize) {
    out.push_str(&text[..text.floor_char_boundary(bytes)]);
    out.extend((text.len() > bytes).then_some('…'));
}

fn push_quoted(out: &mut String, text: &str) {
    ["\"", text, "\""].into_iter().for_each(|part| out.push_str(part));
}

fn one_line(text: &str) -> String {
    let escaped = |it: char| if it.is_control() { it.escape_default().to_string() } else { it.to_string() };
    text.chars().map(escaped).collect()
}
