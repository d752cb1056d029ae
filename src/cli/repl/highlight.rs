//! Colours for the entry being typed.

use clap::builder::styling::{AnsiColor, Style};

use super::command::Command;
use super::known_words::KnownWords;
use crate::source::{Origin, Source};
use crate::tools::editor::{Category, categories};

/// A longer entry has been pasted, and would be slow to colour at every key.
const MOST_BYTES: usize = 10_000;

const PLAIN: Style = Style::new();
const COMMENT: Style = Style::new().dimmed();
const LITERAL: Style = AnsiColor::Magenta.on_default();
const STRING: Style = AnsiColor::Green.on_default();
const BUILT_IN: Style = AnsiColor::Cyan.on_default();
const DEFINED: Style = AnsiColor::Yellow.on_default();

/// The entry with escape codes, or `None` if it is better left alone.
pub fn paint(known_words: &KnownWords, entry: &str) -> Option<String> {
    if entry.len() > MOST_BYTES || entry.contains('\r') || Command::parse(entry).is_some() {
        return None;
    }
    let of_name = |name: &str| match known_words.built_in.contains(name) {
        true => Some(Category::Builtin),
        false => known_words.defined.contains(name).then_some(Category::Function),
    };
    let categories = categories(known_words.language, &Source::new("", Origin::Text, entry), of_name)?;
    let styles: Vec<_> = categories.into_iter().map(style_of).collect();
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

fn style_of(category: Option<Category>) -> Style {
    match category {
        None => PLAIN,
        Some(Category::Comment) => COMMENT,
        Some(Category::String) => STRING,
        Some(Category::Builtin) => BUILT_IN,
        Some(Category::Function) => DEFINED,
        Some(_) => LITERAL,
    }
}
