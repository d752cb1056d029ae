//! Colours for the entry being typed. The language's own reader says what each part is.

use clap::builder::styling::{AnsiColor, Style};

use super::command::Command;
use super::vocabulary::Vocabulary;
use crate::source::{Origin, Source};
use crate::value::{Kind, List, Reading, Value};

/// A longer entry has been pasted, and would be slow to colour at every key.
const MOST_BYTES: usize = 10_000;
/// How many open brackets and other mistakes are looked past.
const MOST_MISTAKES: usize = 16;

const PLAIN: Style = Style::new();
const COMMENT: Style = Style::new().dimmed();
const LITERAL: Style = AnsiColor::Magenta.on_default();
const STRING: Style = AnsiColor::Green.on_default();
const BUILT_IN: Style = AnsiColor::Cyan.on_default();
const DEFINED: Style = AnsiColor::Yellow.on_default();

/// The entry with escape codes, or `None` if it is better left alone.
pub fn paint(vocabulary: &Vocabulary, entry: &str) -> Option<String> {
    if entry.len() > MOST_BYTES || entry.contains('\r') || Command::parse(entry).is_some() {
        return None;
    }
    let styles = styles(vocabulary, entry)?;
    let (mut painted, mut current) = (String::new(), PLAIN);
    for (at, letter) in entry.char_indices() {
        if styles[at] != current {
            painted += &format!("{current:#}{}", styles[at]);
            current = styles[at];
        }
        painted.push(letter);
    }
    Some(format!("{painted}{current:#}"))
}

/// The style of each byte.
fn styles(vocabulary: &Vocabulary, entry: &str) -> Option<Vec<Style>> {
    // What the reader makes no item of is a bracket or a comment.
    let unread = |byte| if b"()[]{}, \n".contains(&byte) { PLAIN } else { COMMENT };
    let mut styles: Vec<_> = entry.bytes().map(unread).collect();
    let mut text = entry.to_owned();
    for _ in 0..MOST_MISTAKES {
        let mut reading = Reading::default();
        reading.record_spans();
        let mistake = match vocabulary.language.read(&mut reading, &Source::new("", Origin::Text, &*text)) {
            Ok(program) => {
                style_items(vocabulary, &reading, &program, &mut styles);
                return Some(styles);
            }
            Err(mistake) => mistake,
        };
        // Half-typed code is read again without its mistake: an open bracket, or all of an open string.
        let place = mistake.span.as_ref()?.bytes();
        let rest = text.get(place.start..)?;
        let (length, style) = match rest.chars().next()? {
            '(' | '[' | '{' => (1, PLAIN),
            '#' if mistake.is_incomplete() => (rest.len(), COMMENT),
            first if first != '|' && mistake.is_incomplete() => (rest.len(), STRING),
            _ => (rest.ceil_char_boundary(place.len().max(1)), PLAIN),
        };
        styles[place.start..][..length].fill(style);
        text.replace_range(place.start..place.start + length, &" ".repeat(length));
    }
    None
}

fn style_items(vocabulary: &Vocabulary, reading: &Reading, program: &List, styles: &mut [Style]) {
    let mut lists = vec![program];
    while let Some(list) = lists.pop() {
        for (index, item) in list.iter().enumerate() {
            if let Some(inner) = item.as_list() {
                lists.push(inner);
            } else if let Some(bytes) =
                reading.span_of(list, index).and_then(|span| styles.get_mut(span.bytes()))
            {
                bytes.fill(style_of(vocabulary, item));
            }
        }
    }
}

fn style_of(vocabulary: &Vocabulary, item: &Value) -> Style {
    match item.as_word() {
        Some(word) if vocabulary.built_in.contains(word.name()) => BUILT_IN,
        Some(word) if vocabulary.defined.contains(word.name()) => DEFINED,
        Some(_) => PLAIN,
        None if matches!(item.kind(), Kind::Text | Kind::Char) => STRING,
        None => LITERAL,
    }
}
