//! Regular expressions, in the syntax of the `regex` crate.

use super::library_word as word;
use crate::engine::{Builtin, Flow, Machine, leaf};
use crate::lang::listack::faults::{excerpt, failed};
use crate::lang::listack::matcher::{Groups, Pattern};
use crate::lang::listack::state::state;
use crate::lang::listack::types::{BOOL, LIST, STRING};
use crate::value::{List, Text, budget};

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

pub fn compiled(machine: &mut Machine, written: &str, groups: Groups) -> Flow<Pattern> {
    state(machine).patterns.get(written, groups)
}

fn is_match(machine: &mut Machine, text: Text, pattern: Text) -> Flow<bool> {
    Ok(compiled(machine, &pattern, Groups::Ignored)?.is_match(&text)?)
}

fn find_all(machine: &mut Machine, text: Text, pattern: Text) -> Flow<List> {
    let mut matches = List::new();
    compiled(machine, &pattern, Groups::Ignored)?
        .each_match(&text, |found| matches.extend(&[text[found.whole()].into()]))?;
    Ok(matches)
}

fn split(machine: &mut Machine, text: Text, pattern: Text) -> Flow<List> {
    let (mut fields, mut start) = (List::new(), 0);
    compiled(machine, &pattern, Groups::Ignored)?.each_match(&text, |found| {
        fields.extend(&[text[std::mem::replace(&mut start, found.whole().end)..found.whole().start].into()])
    })?;
    fields.push(text[start..].into());
    Ok(fields)
}

fn replace(machine: &mut Machine, text: Text, pattern: Text, replacement: Text) -> Flow<Text> {
    let groups = if replacement.contains('$') { Groups::Wanted } else { Groups::Ignored };
    let pattern = compiled(machine, &pattern, groups)?;
    budget::reserve::<Piece>(replacement.len())?;
    let pieces = pieces(&replacement, &pattern)?;
    let (mut result, mut start) = (Text::with_capacity(text.len())?, 0);
    pattern.each_match(&text, |found| {
        budget::poll()?;
        result.push_str(&text[std::mem::replace(&mut start, found.whole().end)..found.whole().start])?;
        pieces.iter().try_for_each(|piece| match *piece {
            Piece::Plain(plain) => result.push_str(plain),
            Piece::Group(number) => result.push_str(&text[found.group(number).unwrap_or_default()]),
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
fn pieces<'a>(mut rest: &'a str, pattern: &Pattern) -> Flow<Vec<Piece<'a>>> {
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
        let number = name.parse().ok().filter(|&number| number < pattern.group_count());
        let number = number.or_else(|| pattern.group_named(name));
        pieces.push(Piece::Group(
            number.ok_or_else(|| failed(format!("the pattern has no group {}", excerpt(name))))?,
        ));
    }
    pieces.push(Piece::Plain(rest));
    Ok(pieces)
}
