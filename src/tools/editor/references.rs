//! The occurrences of a name that mean the same thing as one of them, in this program and in others.

use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Document;
use super::occurrences::{Occurrence, Role, occurrences};
use crate::lang::listack::reader::TokenKind;
use crate::source::{Source, Span, identity};
use crate::tools::check::{Analysis, Declaration, Definition, Letter, text_at};

/// A file, as it is known in every program that imports it.
type File = Option<PathBuf>;

pub(super) fn file_of(source: &Source) -> File {
    source.origin.path().map(identity)
}

/// The name that the cursor is on, in a word or in a String.
pub fn name_at(document: &Document, offset: usize) -> Option<String> {
    let (token, analysis) = (document.token_at(offset)?, document.analysis.as_ref()?);
    if let TokenKind::Word(word) = token.kind {
        return Some(word.name.into());
    }
    let is_here =
        |span: &Span| document.holds(span) && (span.bytes().start..=span.bytes().end).contains(&offset);
    let declared =
        analysis.declarations().iter().find(|each| is_here(&each.span)).map(|each| each.name.as_str());
    let name = declared.or_else(|| analysis.quoted_names().iter().find(|span| is_here(span)).map(text_at));
    name.filter(|name| !name.is_empty()).map(String::from)
}

/// The occurrence that the cursor is on, and all of its name in the document's program.
pub(super) fn occurrence_at(document: &Document, offset: usize) -> Option<(Occurrence, Vec<Occurrence>)> {
    let (all, token) =
        (occurrences(document.analysis.as_ref()?, &name_at(document, offset)?), document.token_at(offset)?);
    let in_token = all
        .iter()
        .filter(|each| document.holds(&each.span) && token.bytes().contains(&each.span.bytes().start));
    let here = in_token.min_by_key(|each| each.span.bytes().start.abs_diff(offset))?.clone();
    Some((here, all))
}

/// File by file. `others` are the programs that may import this one's files.
pub fn references(document: &Document, offset: usize, others: &[Document]) -> Vec<Occurrence> {
    let (Some(analysis), Some((here, all))) = (&document.analysis, occurrence_at(document, offset)) else {
        return Vec::new();
    };
    let name = text_at(&here.span);
    if let Some(letter) = Letter::named(name) {
        return same_letter(analysis, letter, &here, all);
    }
    let (own, analyses) =
        (meanings(analysis, name), others.iter().filter_map(|other| other.analysis.as_ref()));
    let is_here = |each: &Occurrence| {
        Rc::ptr_eq(&each.span.source, &here.span.source) && each.span.bytes() == here.span.bytes()
    };
    let mut sought: FxHashSet<_> = own
        .iter()
        .filter(|group| group.occurrences.iter().any(is_here))
        .flat_map(|group| group.declarations.clone())
        .collect();
    if sought.is_empty() {
        // It is a built-in, a global letter or an unknown word.
        return own
            .into_iter()
            .filter(|group| group.declarations.is_empty())
            .flat_map(|group| group.occurrences)
            .collect();
    }
    // A call that may reach two declarations ties them together.
    let (mut rest, mut found): (Vec<_>, Vec<_>) =
        (own.into_iter().chain(analyses.flat_map(|other| meanings(other, name))).collect(), Vec::new());
    loop {
        let tied: Vec<_> = rest
            .extract_if(.., |group| group.declarations.iter().any(|each| sought.contains(each)))
            .collect();
        if tied.is_empty() {
            break;
        }
        for Meaning { file, declarations, occurrences } in tied {
            sought.extend(declarations);
            found.extend(occurrences.into_iter().map(|each| ((file.clone(), each.span.bytes().start), each)));
        }
    }
    found.sort_by(|left, right| left.0.cmp(&right.0));
    found.dedup_by(|later, earlier| later.0 == earlier.0);
    found.into_iter().map(|(_, each)| each).collect()
}

/// The occurrences in one file that reach the same declarations.
struct Meaning {
    file: File,
    /// Each by its file and offset.
    declarations: Vec<(File, usize)>,
    occurrences: Vec<Occurrence>,
}

fn meanings(analysis: &Analysis, name: &str) -> Vec<Meaning> {
    let declarations: Vec<_> =
        analysis.declarations().iter().filter(|each| each.name.as_str() == name).collect();
    let mut groups = indexmap::IndexMap::<_, Vec<_>>::new();
    for each in occurrences(analysis, name) {
        let key = (Rc::as_ptr(&each.span.source), each.namespace.clone(), each.role == Role::Declaration);
        groups.entry(key).or_default().push(each);
    }
    let meaning = |occurrences: Vec<Occurrence>| {
        let reached = reachable(analysis, &declarations, &occurrences[0]).into_iter();
        let declarations =
            reached.map(|each| (file_of(&each.span.source), each.span.bytes().start)).collect();
        Meaning { file: file_of(&occurrences[0].span.source), declarations, occurrences }
    };
    groups.into_values().map(meaning).collect()
}

/// A word is sought in its own file, then in the main one, then in the newest import. A variant that an earlier
/// file covers, or that has another arity, is never reached.
fn reachable<'a>(
    analysis: &Analysis,
    declarations: &[&'a Declaration],
    from: &Occurrence,
) -> Vec<&'a Declaration> {
    let sources: Vec<_> = analysis.sources().collect();
    let others = sources[..1].iter().chain(sources[1..].iter().rev()).copied();
    let others =
        others.filter(|source| from.role != Role::Declaration && !Rc::ptr_eq(source, &from.span.source));
    let mut reached: Vec<&Declaration> = Vec::new();
    for source in std::iter::once(&from.span.source).chain(others) {
        let is_hidden = |later: &Definition| {
            reached.iter().filter_map(|each| each.definition()).any(|earlier| hides(earlier, later))
        };
        let in_file = declarations.iter().filter(|each| {
            Rc::ptr_eq(&each.span.source, source) && each.may_be_in(from.namespace.as_deref())
        });
        let visible: Vec<_> = in_file.filter(|each| !each.definition().is_some_and(is_hidden)).collect();
        reached.extend(visible);
    }
    reached
}

fn hides(earlier: &Definition, later: &Definition) -> bool {
    earlier.takes.as_ref().zip(later.takes.as_ref()).is_some_and(|(earlier, later)| {
        earlier.len() != later.len() || earlier.iter().zip(later).all(|(wide, narrow)| wide.covers(*narrow))
    })
}

/// A scope has letters of its own. So, in effect, has a definition that sets a letter which is passed to no other.
fn same_letter(
    analysis: &Analysis,
    letter: Letter,
    here: &Occurrence,
    mut all: Vec<Occurrence>,
) -> Vec<Occurrence> {
    all.retain(|each| {
        each.scope == here.scope && (here.scope.is_none() || Rc::ptr_eq(&each.span.source, &here.span.source))
    });
    if here.scope.is_some() || analysis.is_shared(letter) {
        return all;
    }
    let owners = Owners::of(analysis);
    let mut sets_it = FxHashMap::<_, bool>::default();
    for each in &all {
        *sets_it.entry(owners.of_span(&each.span)).or_default() |= each.role != Role::Read;
    }
    if sets_it.values().all(|sets| *sets) {
        all.retain(|each| owners.of_span(&each.span) == owners.of_span(&here.span));
    }
    all
}

/// The extents of the definitions, by the address of their source and their start.
pub(super) struct Owners(Vec<((usize, usize), usize)>);

impl Owners {
    pub fn of(analysis: &Analysis) -> Self {
        let definitions = analysis.declarations().iter().filter(|each| each.definition().is_some());
        let mut extents: Vec<_> =
            definitions.map(|each| (Self::start(&each.extent), each.extent.bytes().end)).collect();
        extents.sort_unstable();
        // One that is made inside another counts as part of that.
        extents.dedup_by(|((source, start), _), ((outer, _), end)| source == outer && start < end);
        Self(extents)
    }

    fn start(span: &Span) -> (usize, usize) {
        (Rc::as_ptr(&span.source).addr(), span.bytes().start)
    }

    /// The index of the definition that `span` is in.
    pub fn of_span(&self, span: &Span) -> Option<usize> {
        let (source, offset) = Self::start(span);
        let index = self.0.partition_point(|(start, _)| *start <= (source, offset)).checked_sub(1)?;
        let ((found, _), end) = self.0[index];
        (found == source && offset < end).then_some(index)
    }
}
