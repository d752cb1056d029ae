//! Regular expressions, in the syntax of the `regex` crate. None of them can make a search take exponential time.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use regex::{Regex, RegexBuilder};

use super::library_word as word;
use crate::engine::{Builtin, Flow, Machine, leaf};
use crate::lang::listack::state::state;
use crate::lang::listack::types::{BOOL, LIST, STRING};
use crate::lang::listack::words::parts::{excerpt, failed};
use crate::value::budget::{self, Abort, Weight};
use crate::value::{List, Text};

pub static WORDS: &[Builtin] = &[
    word("re_match?", "Whether a pattern matches anywhere in a String.")
        .example("\"route 66\" re_match? \"[0-9]+$\"", "true")
        .variants(&[leaf!(machine [STRING, STRING] -> [BOOL], is_match)]),
    word("re_find_all", "Every match of a pattern.")
        .example("\"3 of 12\" re_find_all \"[0-9]+\"", "[\"3\", \"12\"]")
        .variants(&[leaf!(machine [STRING, STRING] -> [LIST], find_all)]),
    word("re_split", "The text between the matches of a pattern.")
        .example("\"a, b;c\" re_split \"[,;] *\"", "[\"a\", \"b\", \"c\"]")
        .variants(&[leaf!(machine [STRING, STRING] -> [LIST], split)]),
    word(
        "re_replace",
        "Replaces every match. In the replacement `$1` and `${name}` are groups, and `$$` is `$`.",
    )
    .example("\"Ada Byron\" re_replace \"(.+) (.+)\" \"$2, $1\"", "\"Byron, Ada\"")
    .variants(&[leaf!(machine [STRING, STRING, STRING] -> [STRING], replace)]),
];

const LONGEST_PATTERN: usize = 10_000;
/// The crate does not tell how large a compiled pattern is, only whether it is within a limit.
const SIZE_LIMITS: [usize; 3] = [256 << 10, 1 << 20, 4 << 20];
/// The most that the limits of the patterns in the cache add up to.
const CACHE_SIZE: usize = 6 << 20;

/// The patterns that were compiled last, the newest first.
#[derive(Default)]
pub struct Cache(VecDeque<Pattern>);

#[derive(Clone)]
struct Pattern {
    regex: Arc<Regex>,
    size_limit: usize,
}

impl Cache {
    fn get(&mut self, written: &str) -> Flow<Pattern> {
        if let Some(known) = self.0.iter().find(|known| known.regex.as_str() == written) {
            return Ok(known.clone());
        }
        let pattern = Pattern::compile(written)
            .map_err(|why| failed(format!("bad pattern {}: {why}", excerpt(written))))?;
        self.0.push_front(pattern.clone());
        while self.0.iter().map(|known| known.size_limit).sum::<usize>() > CACHE_SIZE {
            self.0.pop_back();
        }
        Ok(pattern)
    }
}

/// Where a match is, and then where each of its groups is; one that took no part is empty.
type Groups = [Range<usize>];

impl Pattern {
    fn compile(written: &str) -> Result<Self, String> {
        if written.len() > LONGEST_PATTERN {
            return Err(format!("it is longer than {LONGEST_PATTERN} bytes"));
        }
        for size_limit in SIZE_LIMITS {
            match RegexBuilder::new(written).size_limit(size_limit).dfa_size_limit(size_limit).build() {
                Ok(regex) => return Ok(Self { regex: regex.into(), size_limit }),
                Err(regex::Error::CompiledTooBig(_)) => {}
                // The lines before the last draw the pattern.
                Err(error) => {
                    return Err(error.to_string().rsplit("error: ").next().unwrap_or_default().into());
                }
            }
        }
        Err("it is too large once its repetitions are written out".into())
    }

    /// A search cannot hear the alarm, and at worst takes the product of the sizes of the text and the pattern.
    fn search<T: Send + 'static>(
        &self,
        text: &Arc<str>,
        work: impl FnOnce(&Regex, &str) -> T + Send + 'static,
    ) -> Result<T, Abort> {
        let (regex, text) = (self.regex.clone(), text.clone());
        budget::abandonable(text.len().saturating_mul(self.size_limit / SIZE_LIMITS[0]), move || {
            work(&regex, &text)
        })
    }

    /// Visits the matches in order, with their groups if those are wanted.
    fn each_match(
        &self,
        text: &str,
        wants_groups: bool,
        mut visit: impl FnMut(&Groups) -> Result<(), Abort>,
    ) -> Result<(), Abort> {
        let (text, _weight) = lend(text)?;
        let groups = if wants_groups { self.regex.captures_len() } else { 1 };
        let mut after = None;
        loop {
            let batch = self.search(&text, move |regex, text| next_matches(regex, text, after, groups))?;
            batch.chunks(groups).try_for_each(&mut visit)?;
            if batch.len() < BATCH {
                return Ok(());
            }
            after = Some(batch[batch.len() - groups].end);
        }
    }
}

/// How many places of matches and groups are sought at a time.
const BATCH: usize = 1 << 14;

/// The matches that follow the one that ended at `after`. An empty one directly after another does not count.
fn next_matches(regex: &Regex, text: &str, mut after: Option<usize>, groups: usize) -> Vec<Range<usize>> {
    let mut locations = (groups > 1).then(|| regex.capture_locations());
    let (mut found, mut start) = (Vec::new(), after.unwrap_or(0));
    while found.len() < BATCH && start <= text.len() {
        let next = match &mut locations {
            Some(locations) => regex.captures_read_at(locations, text, start),
            None => regex.find_at(text, start),
        };
        let Some(next) = next else { break };
        if Some(next.end()) == after {
            start += text[start..].chars().next().map_or(1, char::len_utf8);
            continue;
        }
        found.push(next.range());
        let group = |number| {
            locations.as_ref().and_then(|all| all.get(number)).map_or(0..0, |(start, end)| start..end)
        };
        found.extend((1..groups).map(group));
        (start, after) = (next.end(), Some(next.end()));
    }
    found
}

/// A copy that another thread may keep.
fn lend(text: &str) -> Result<(Arc<str>, Weight), Abort> {
    budget::reserve::<u8>(text.len())?;
    Ok((text.into(), Weight::new(text.len())))
}

fn compiled(machine: &mut Machine, written: &str) -> Flow<Pattern> {
    state(machine).library.patterns.get(written)
}

fn is_match(machine: &mut Machine, text: Text, pattern: Text) -> Flow<bool> {
    let (text, _weight) = lend(&text)?;
    Ok(compiled(machine, &pattern)?.search(&text, Regex::is_match)?)
}

fn find_all(machine: &mut Machine, text: Text, pattern: Text) -> Flow<List> {
    let mut matches = List::new();
    compiled(machine, &pattern)?
        .each_match(&text, false, |found| matches.extend(&[text[found[0].clone()].into()]))?;
    Ok(matches)
}

fn split(machine: &mut Machine, text: Text, pattern: Text) -> Flow<List> {
    let (mut fields, mut start) = (List::new(), 0);
    compiled(machine, &pattern)?.each_match(&text, false, |found| {
        fields.extend(&[text[std::mem::replace(&mut start, found[0].end)..found[0].start].into()])
    })?;
    fields.push(text[start..].into());
    Ok(fields)
}

fn replace(machine: &mut Machine, text: Text, pattern: Text, replacement: Text) -> Flow<Text> {
    let pattern = compiled(machine, &pattern)?;
    budget::reserve::<Piece>(replacement.len())?;
    let pieces = pieces(&replacement, &pattern.regex)?;
    let wants_groups = pieces.iter().any(|piece| matches!(piece, Piece::Group(1..)));
    let (mut result, mut start) = (Text::with_capacity(text.len())?, 0);
    pattern.each_match(&text, wants_groups, |groups| {
        budget::poll()?;
        result.push_str(&text[std::mem::replace(&mut start, groups[0].end)..groups[0].start])?;
        pieces.iter().try_for_each(|piece| match *piece {
            Piece::Plain(plain) => result.push_str(plain),
            Piece::Group(number) => result.push_str(&text[groups[number].clone()]),
        })
    })?;
    result.push_str(&text[start..])?;
    Ok(result)
}

enum Piece<'a> {
    Plain(&'a str),
    Group(usize),
}

/// Cuts a replacement at its groups. A number ends at its last digit, so `$1st` is a group and two letters.
fn pieces<'a>(mut rest: &'a str, regex: &Regex) -> Flow<Vec<Piece<'a>>> {
    let mut pieces = Vec::new();
    while let Some((plain, after)) = rest.split_once('$') {
        pieces.push(Piece::Plain(plain));
        let is_numbered = after.starts_with(|first: char| first.is_ascii_digit());
        let is_in_name = |next: char| {
            if is_numbered { next.is_ascii_digit() } else { next.is_alphanumeric() || next == '_' }
        };
        let bare = || after.split_at(after.find(|next| !is_in_name(next)).unwrap_or(after.len()));
        let name;
        (name, rest) = after.strip_prefix('{').and_then(|braced| braced.split_once('}')).unwrap_or_else(bare);
        if name.is_empty() {
            pieces.push(Piece::Plain("$"));
            rest = after.strip_prefix('$').unwrap_or(after);
            continue;
        }
        let number = name.parse().ok().filter(|&number| number < regex.captures_len());
        let number = number.or_else(|| regex.capture_names().position(|known| known == Some(name)));
        pieces.push(Piece::Group(
            number.ok_or_else(|| failed(format!("the pattern has no group {}", excerpt(name))))?,
        ));
    }
    pieces.push(Piece::Plain(rest));
    Ok(pieces)
}
