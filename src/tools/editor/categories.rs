//! What each byte of a text is, in any of the languages. The language's own reader says so.

use std::rc::Rc;

use super::Category;
use crate::engine::FrontEnd;
use crate::source::Source;
use crate::value::{Kind, List, Reading, Value};

/// How many open brackets and other mistakes are looked past.
const MOST_MISTAKES: usize = 16;

/// One for each byte, or `None` if the text has too many mistakes. `of_name` knows the words.
pub fn categories(
    language: &dyn FrontEnd,
    source: &Rc<Source>,
    of_name: impl Fn(&str) -> Option<Category>,
) -> Option<Vec<Option<Category>>> {
    // What the reader makes no item of is a comment. Listack has punctuation besides the brackets of its lists.
    let plain: &[u8] = if language.name() == "listack" { b"()[]{}, \n" } else { b" \n" };
    let unread = |byte| (!plain.contains(&byte)).then_some(Category::Comment);
    let mut categories: Vec<_> = source.text.bytes().map(unread).collect();
    let mut text = source.text.clone();
    for _ in 0..MOST_MISTAKES {
        let mut reading = Reading::default();
        reading.record_spans();
        let mistake =
            match language.read(&mut reading, &Source::new(&source.name, source.origin.clone(), &*text)) {
                Ok(program) => {
                    mark_items(&reading, &program, of_name, &mut categories);
                    return Some(categories);
                }
                Err(mistake) => mistake,
            };
        // Half-typed code is read again without its mistake: an open bracket, or all of an open string.
        let place = mistake.span.as_ref()?.bytes();
        let rest = text.get(place.start..)?;
        let (length, category) = match rest.chars().next()? {
            '(' | '[' | '{' => (1, None),
            '#' if mistake.is_incomplete() => (rest.len(), Some(Category::Comment)),
            first if first != '|' && mistake.is_incomplete() => (rest.len(), Some(Category::String)),
            _ => (rest.ceil_char_boundary(place.len().max(1)), None),
        };
        categories[place.start..][..length].fill(category);
        text.replace_range(place.start..place.start + length, &" ".repeat(length));
    }
    None
}

fn mark_items(
    reading: &Reading,
    program: &List,
    of_name: impl Fn(&str) -> Option<Category>,
    categories: &mut [Option<Category>],
) {
    let mut lists = vec![program];
    while let Some(list) = lists.pop() {
        for (index, item) in list.iter().enumerate() {
            lists.extend(item.as_list());
            let Some(span) = reading.span_of(list, index) else { continue };
            let Some(bytes) = categories.get_mut(span.bytes()) else { continue };
            if item.as_list().is_none() {
                bytes.fill(item.as_word().map_or(Some(of_literal(item)), |word| of_name(word.name())));
            } else if let Some(opener) = span.source.text[span.bytes()].find(['[', '(', '{']) {
                bytes[..=opener].fill(None);
                bytes[bytes.len() - 1] = None;
            }
        }
    }
}

fn of_literal(literal: &Value) -> Category {
    match literal.kind() {
        Kind::Text | Kind::Char => Category::String,
        Kind::Int | Kind::Big | Kind::Float => Category::Number,
        _ => Category::Keyword,
    }
}
