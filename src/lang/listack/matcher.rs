//! Compiling a regular expression and searching with it, within the limits.
//!
//! No search takes exponential time. But one may take the product of the sizes of the text and the pattern, and it
//! cannot hear the alarm, so a search that could be long runs on a thread that can be abandoned. So does compiling.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use regex_automata::meta::{self, Regex};
use regex_automata::nfa::thompson::{NFA, WhichCaptures};
use regex_automata::util::syntax;
use regex_automata::{Input, PatternID};

use crate::engine::Flow;
use crate::lang::listack::faults::{excerpt, failed};
use crate::value::budget::{self, Abort, Weight};

/// What patterns may take without being charged, so that a small memory limit does not forbid them.
const FREE_BYTES: usize = 8 << 20;
const MOST_CACHED: usize = 64;
/// A pattern that is written in so many bytes, and whose automaton takes so many, is compiled at once.
const SHORT_PATTERN: usize = 500;
const SMALL_AUTOMATON: usize = 256 << 10;
/// The least that a state of the automaton takes, forwards and backwards together.
const BYTES_PER_STATE: usize = 48;
/// About how many states a search visits in the time that [`budget::abandonable`] reckons for a byte.
const VISITS_PER_BYTE: usize = 512;
/// How many places of matches and groups are sought at a time.
const BATCH: usize = 1 << 14;

/// Whether the groups of a match are wanted. Following them takes memory for each group in each state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Groups {
    Wanted,
    Ignored,
}

/// Where a match is, and then where each of its groups is, unless that took no part.
pub struct Match<'a>(&'a [Option<Range<usize>>]);

impl Match<'_> {
    pub fn whole(&self) -> Range<usize> {
        self.group(0).unwrap_or_default()
    }

    pub fn group(&self, number: usize) -> Option<Range<usize>> {
        self.0.get(number)?.clone()
    }

    /// All but the whole match.
    pub fn groups(&self) -> impl Iterator<Item = Option<Range<usize>>> {
        self.0.iter().skip(1).cloned()
    }
}

/// The patterns that were compiled last, the newest first.
#[derive(Default)]
pub struct Cache {
    patterns: VecDeque<Pattern>,
    weight: Weight,
}

impl Cache {
    pub fn get(&mut self, written: &str, groups: Groups) -> Flow<Pattern> {
        if let Some(known) = self.patterns.iter().find(|known| known.0.is(written, groups)) {
            return Ok(known.clone());
        }
        let pattern = Pattern(Arc::new(Self::compile(written, groups)?));
        let room = (FREE_BYTES + budget::left() / 8).saturating_sub(pattern.0.bytes);
        self.patterns.truncate(MOST_CACHED);
        self.shrink_to(room);
        let charged = |bytes: usize| bytes.saturating_sub(FREE_BYTES);
        let total = self.bytes().saturating_add(pattern.0.bytes);
        budget::reserve::<u8>(charged(total) - charged(self.bytes()))?;
        self.weight.set(charged(total));
        self.patterns.push_front(pattern.clone());
        Ok(pattern)
    }

    fn bytes(&self) -> usize {
        self.patterns.iter().map(|known| known.0.bytes).sum()
    }

    fn shrink_to(&mut self, bytes: usize) {
        while self.bytes() > bytes {
            self.patterns.pop_back();
        }
        self.weight.set(self.bytes().saturating_sub(FREE_BYTES));
    }

    fn compile(written: &str, groups: Groups) -> Flow<Compiled> {
        let mut built = Err(Refusal::TooLarge);
        if written.len() <= SHORT_PATTERN {
            built = Compiled::build(written, groups, SMALL_AUTOMATON);
        }
        if let Err(Refusal::TooLarge) = built {
            budget::reserve::<u8>(bytes_to_parse(written).saturating_sub(FREE_BYTES))?;
            // There is an automaton for each direction, and a draft of the one that is being built.
            let (written, limit) = (written.to_owned(), (FREE_BYTES + budget::left()) / 3);
            built = budget::abandonable(usize::MAX, move || Compiled::build(&written, groups, limit))?;
        }
        built.map_err(|refusal| match refusal {
            Refusal::TooLarge => budget::out_of_memory().into(),
            Refusal::Mistake(why) => failed(format!("bad pattern {}: {why}", excerpt(written))),
        })
    }
}

/// The parser has no limit of its own. It makes a node for each character, and a table for each class of Unicode.
fn bytes_to_parse(written: &str) -> usize {
    let classes =
        written.as_bytes().array_windows().filter(|pair| matches!(pair, [b'\\', b'w' | b'W' | b'p' | b'P']));
    written.len().saturating_mul(200).saturating_add(classes.count().saturating_mul(8 << 10))
}

enum Refusal {
    TooLarge,
    Mistake(String),
}

struct Compiled {
    written: Box<str>,
    groups: Groups,
    regex: Regex,
    /// The space that a search works in. One that has been abandoned may still hold it.
    scratch: Mutex<meta::Cache>,
    /// About the most memory that it takes, with that space.
    bytes: usize,
    /// About the most work that a search does for a byte of text.
    visits: usize,
}

impl Compiled {
    fn build(written: &str, groups: Groups, limit: usize) -> Result<Self, Refusal> {
        // The lines before the last draw the pattern.
        let mistake =
            |error: String| Refusal::Mistake(error.rsplit("error: ").next().unwrap_or_default().into());
        let tree = syntax::parse(written).map_err(|error| mistake(error.to_string()))?;
        let has_groups = groups == Groups::Wanted && tree.properties().explicit_captures_len() > 0;
        let lazy_states = limit.min(8 * SMALL_AUTOMATON);
        let config = meta::Config::new()
            .nfa_size_limit(Some(limit))
            .hybrid_cache_capacity(lazy_states)
            .which_captures(if has_groups { WhichCaptures::All } else { WhichCaptures::Implicit });
        let regex = meta::Builder::new().configure(config).build_from_hir(&tree).map_err(|error| {
            if error.size_limit().is_some() { Refusal::TooLarge } else { mistake(error.to_string()) }
        })?;
        let states = match has_groups {
            // Here a guess would be multiplied by the groups.
            true => NFA::compiler().build_from_hir(&tree).map_err(|_| Refusal::TooLarge)?.states().len(),
            false => regex.memory_usage() / BYTES_PER_STATE,
        };
        let slots = regex.group_info().slot_len();
        let places = states.saturating_mul(2 * slots * size_of::<usize>());
        let bytes = (written.len() + regex.memory_usage() + lazy_states).saturating_add(places);
        let (scratch, visits) = (regex.create_cache().into(), states.saturating_mul(1 + slots / 32));
        Ok(Self { written: written.into(), groups, regex, scratch, bytes, visits })
    }

    fn is(&self, written: &str, groups: Groups) -> bool {
        self.groups == groups && *self.written == *written
    }

    /// The matches that follow the one that ended at `after`, until they and their groups have so many places. An
    /// empty one directly after another does not count.
    fn next_matches(
        &self,
        scratch: &mut meta::Cache,
        text: &Arc<str>,
        mut after: Option<usize>,
        places: usize,
    ) -> Vec<Option<Range<usize>>> {
        let mut captures = (self.regex.captures_len() > 1).then(|| self.regex.create_captures());
        let (mut found, mut start) = (Vec::new(), after.unwrap_or(0));
        // On a thread of its own it learns of the alarm by being left alone with the text.
        let is_awaited = || Arc::strong_count(text) > 1 && budget::poll().is_ok();
        while found.len() < places && start <= text.len() && is_awaited() {
            let input = Input::new(&**text).range(start..);
            let next = match &mut captures {
                Some(captures) => {
                    self.regex.search_captures_with(scratch, &input, captures);
                    captures.get_match()
                }
                None => self.regex.search_with(scratch, &input),
            };
            let Some(next) = next else { break };
            if Some(next.end()) == after {
                start += text[start..].chars().next().map_or(1, char::len_utf8);
                continue;
            }
            match &captures {
                Some(captures) => found.extend(captures.iter().map(|group| Some(group?.range()))),
                None => found.push(Some(next.range())),
            }
            (start, after) = (next.end(), Some(next.end()));
        }
        found
    }
}

#[derive(Clone)]
pub struct Pattern(Arc<Compiled>);

impl Pattern {
    /// The whole match counts as one.
    pub fn group_count(&self) -> usize {
        self.0.regex.captures_len()
    }

    pub fn group_named(&self, name: &str) -> Option<usize> {
        self.0.regex.group_info().to_index(PatternID::ZERO, name)
    }

    pub fn is_match(&self, text: &str) -> Result<bool, Abort> {
        let (text, _weight) = lend(text)?;
        self.search(&text, |compiled, scratch, text| {
            compiled.regex.search_half_with(scratch, &Input::new(&**text).earliest(true)).is_some()
        })
    }

    pub fn first_match<T>(&self, text: &str, read: impl FnOnce(Match) -> T) -> Result<Option<T>, Abort> {
        let (text, _weight) = lend(text)?;
        let places =
            self.search(&text, |compiled, scratch, text| compiled.next_matches(scratch, text, None, 1))?;
        budget::poll()?;
        Ok((!places.is_empty()).then(|| read(Match(&places))))
    }

    /// Visits the matches in order.
    pub fn each_match(
        &self,
        text: &str,
        mut visit: impl FnMut(Match) -> Result<(), Abort>,
    ) -> Result<(), Abort> {
        let (text, _weight) = lend(text)?;
        let (groups, mut after) = (self.group_count(), None);
        loop {
            let batch = self.search(&text, move |compiled, scratch, text| {
                compiled.next_matches(scratch, text, after, BATCH)
            })?;
            budget::poll()?;
            batch.chunks(groups).map(Match).try_for_each(&mut visit)?;
            if batch.len() < BATCH {
                return Ok(());
            }
            after = Some(Match(&batch[batch.len() - groups..]).whole().end);
        }
    }

    fn search<T: Send + 'static>(
        &self,
        text: &Arc<str>,
        work: impl FnOnce(&Compiled, &mut meta::Cache, &Arc<str>) -> T + Send + 'static,
    ) -> Result<T, Abort> {
        let (compiled, text) = (self.0.clone(), text.clone());
        let size = text.len().saturating_mul(compiled.visits) / VISITS_PER_BYTE;
        budget::abandonable(size, move || match compiled.scratch.try_lock() {
            Ok(mut scratch) => work(&compiled, &mut scratch, &text),
            Err(_) => work(&compiled, &mut compiled.regex.create_cache(), &text),
        })
    }
}

/// A copy that another thread may keep.
fn lend(text: &str) -> Result<(Arc<str>, Weight), Abort> {
    budget::reserve::<u8>(text.len())?;
    Ok((text.into(), Weight::new(text.len())))
}
