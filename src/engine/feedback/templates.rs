//! Blocks that are built at run time from the same code, and differ only in some values.
//!
//! Such a closure is seldom run twice, so compiling it would not pay. But its *template* can be compiled: the Block
//! with a *hole* for each value that has differed. The closure itself is set aside meanwhile, and a hole fetches its
//! value from there. So `{+ 1}` and `{+ 2}` both run as `{+ □}`.

use std::rc::Rc;

use crate::engine::{Aside, End, Expander, Frame, Machine, Routine};
use crate::value::{Kind, Kinds, List, Value, Word};

/// How deep in Seqs a hole may be, and how many items each level may have. A path then has a byte for each level.
const MOST_LEVELS: u32 = 4;
const MOST_ITEMS: usize = u8::MAX as usize;

/// The indexes that lead to a hole.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct HolePath(pub u32);

impl HolePath {
    /// The outermost first.
    pub fn indexes(self) -> impl Iterator<Item = usize> {
        self.0.to_be_bytes().into_iter().filter_map(|byte| Some(byte.checked_sub(1)?.into()))
    }

    /// The path that an item of a template stands for, if it is a hole.
    #[inline]
    pub fn of(item: &Value) -> Option<Self> {
        item.is_plain(Kind::Unbound).then(|| Self(item.payload() as u32))
    }
}

/// Whether running the item pushes it as it is.
#[inline]
fn is_literal(item: &Value) -> bool {
    !item.is_deferred() && !item.is(Kinds::WORD | Kinds::SEQ)
}

/// The items of two Blocks or Seqs that have the same tag and length.
#[inline]
fn alike<'a>(this: &'a Value, other: &'a Value) -> Option<(&'a List, &'a List)> {
    this.as_list()
        .zip(other.as_list())
        .filter(|(a, b)| this.tag() == other.tag() && !this.is_marked() && a.len() == b.len())
}

/// The template that fits both a template, or a Block, and another Block.
pub(in crate::engine) fn generalise(known: &Value, new: &Value) -> Option<Value> {
    fn within(known: &Value, new: &Value, path: u32) -> Option<Value> {
        let (items, others) = alike(known, new).filter(|(items, _)| items.len() < MOST_ITEMS)?;
        (path.checked_ilog(256).map_or(0, |log| log + 1) < MOST_LEVELS).then_some(())?;
        let merged = (1..).zip(items.iter().zip(others.iter())).map(|(number, (item, other))| match () {
            () if item.is_same(other) => Some(item.clone()),
            () if is_literal(item) && is_literal(other) => Some(Value::hole(path << 8 | number)),
            () => within(item, other, path << 8 | number).filter(|_| item.is(Kinds::SEQ)),
        });
        merged.collect::<Option<List>>().map(|items| known.with_items(items))
    }
    within(known, new, 0).filter(|_| known.is(Kinds::BLOCK))
}

/// The recursion is no deeper than the holes are.
pub(in crate::engine) fn fits(template: &Value, closure: &Value) -> bool {
    alike(template, closure).is_some_and(|(items, others)| {
        items.iter().zip(others.iter()).all(|(item, other)| match HolePath::of(item) {
            Some(_) => is_literal(other),
            None => item.is_same(other) || has_hole(item) && fits(item, other),
        })
    })
}

/// Whether an item is a hole, or a Seq with one inside.
pub fn has_hole(item: &Value) -> bool {
    has_hole_within(item, MOST_LEVELS)
}

fn has_hole_within(item: &Value, levels: u32) -> bool {
    let inner = item.as_list().filter(|items| levels > 0 && item.is(Kinds::SEQ) && items.len() < MOST_ITEMS);
    HolePath::of(item).is_some()
        || inner.is_some_and(|items| items.iter().any(|item| has_hole_within(item, levels - 1)))
}

/// The index of the last item that has a hole; `None` if the code is no template.
pub(in crate::engine) fn last_hole(code: &Value) -> Option<usize> {
    code.as_list().filter(|items| items.len() < MOST_ITEMS)?.iter().rposition(has_hole)
}

/// Whether an expansion runs a template as it stands. One that takes it apart or pushes it would let a hole be seen.
fn only_runs(frames: &[Frame], template: &List) -> bool {
    let (mut pending, mut runs) = (Vec::from_iter(frames), false);
    while let Some(frame) = pending.pop() {
        match frame {
            Frame::Items { list, .. } => runs |= list.address() == template.address(),
            Frame::Item(value) | Frame::Push(value) if has_hole(value) || last_hole(value).is_some() => {
                return false;
            }
            Frame::Repeat(routine) => pending.extend(&routine.frames),
            Frame::Branch(branch) => pending.extend(branch.yes.iter().chain(&branch.no)),
            _ => {}
        }
    }
    runs
}

impl Machine {
    /// What a control word does with a closure that fits a template, and is on top of the stack. `None` if a call in
    /// tail position would come to take memory, or the language could tell the difference.
    pub(in crate::engine) fn template_routine(
        &mut self,
        expander: Expander,
        site: &Word,
        template: &Value,
    ) -> Option<Rc<Routine>> {
        if let Some(routine) = self.code.expansions.template_routine(expander, site, template) {
            return Some(routine);
        }
        let (items, last) = (
            template.as_list().filter(|items| self.language.admits_holes(self, items))?,
            last_hole(template)?,
        );
        let (capture, release) = (Frame::Aside(Aside::Capture), Frame::Aside(Aside::Release));
        let frames = expander(self, site, std::slice::from_ref(template));
        let frames = match &frames[..] {
            _ if !only_runs(&frames, items) => return None,
            // It runs once, so the closure can go as soon as its last value has been fetched.
            [Frame::Items { list, .. }] if list.address() == items.address() => {
                (last + 1 < items.len() || HolePath::of(&items[last]).is_some()).then_some(())?;
                let part = |next: usize, end: usize| Frame::Items {
                    list: list.clone(),
                    next: next as u32,
                    end: end as u32,
                };
                vec![capture, part(0, last + 1), release, part(last + 1, items.len())]
            }
            frames @ [
                ..,
                Frame::Aside(_) | Frame::Run(..) | Frame::Call(..) | Frame::Repeat(_) | Frame::End(End::Wall),
            ] => [&[capture], frames, &[release]].concat(),
            _ => return None,
        };
        let routine = Routine::expanded(frames, vec![template.clone()], Some(site.clone()));
        self.code.expansions.keep_template_routine(expander, site, &routine);
        Some(routine)
    }

    /// The value of a hole of the closure that was set aside last.
    pub(in crate::engine) fn captured(&self, path: HolePath) -> Option<Value> {
        let marker = self.aside.items().iter().rposition(|item| item.is_plain(Kind::Unbound))?;
        path.indexes().try_fold(self.aside.items().get(marker.checked_sub(1)?)?.clone(), |code, index| {
            code.as_list()?.item(index)
        })
    }
}
