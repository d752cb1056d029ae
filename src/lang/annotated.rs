//! Reads table rows from a library that is written in its own language.
//!
//! Paragraphs are set apart by empty lines. `## Title` starts a topic. A paragraph that declares a word is
//!
//! ```text
//! # One line of documentation.
//! #   example → the stack afterwards
//! #   prints what it prints, if anything
//! the definition of each variant, which starts in the first column
//! ```
//!
//! and one with no code is only a comment.

use crate::engine::{Builtin, Topic, Variant, word};
use crate::value::Kinds;

/// One variant, as its language has parsed it.
pub struct Declaration {
    pub name: &'static str,
    pub takes: Vec<Kinds>,
    pub body: &'static str,
    pub is_immediate: bool,
}

/// What it gives is never freed, so call it once for a process.
pub fn topics(library: &'static str, parse: fn(&'static str) -> Option<Declaration>) -> Vec<Topic> {
    let sections = library.split("\n## ").skip(1).filter_map(|section| section.split_once('\n'));
    let topic = |(title, text): (&'static str, &'static str)| {
        let words: Vec<_> = text.split("\n\n").filter_map(|paragraph| row(paragraph.trim(), parse)).collect();
        Topic { title, words: words.leak() }
    };
    sections.map(topic).collect()
}

fn row(paragraph: &'static str, parse: fn(&'static str) -> Option<Declaration>) -> Option<Builtin> {
    let comments: Vec<_> = paragraph.lines().map_while(|line| line.strip_prefix('#')).collect();
    let code = paragraph.get(comments.iter().map(|line| line.len() + 2).sum::<usize>()..)?;
    let starts = code.match_indices('\n').map(|(at, _)| at + 1).filter(|&at| !code[at..].starts_with(' '));
    let bounds: Vec<_> = std::iter::once(0).chain(starts).chain([code.len()]).collect();
    let declarations: Vec<_> =
        bounds.windows(2).map(|ends| parse(code[ends[0]..ends[1]].trim())).collect::<Option<_>>()?;

    let (example, stack) = comments.get(1)?.rsplit_once('→')?;
    let output = comments.get(2).and_then(|line| line.trim().strip_prefix("prints ")).unwrap_or_default();
    let mut builtin = word(declarations.first()?.name, comments[0].trim()).library();
    builtin.is_immediate = declarations[0].is_immediate;
    let variants: Vec<_> =
        declarations.into_iter().map(|each| Variant::source(each.takes.leak(), each.body)).collect();
    Some(
        builtin
            .example(example.trim(), stack.trim())
            .printing(output.replace("\\n", "\n").leak())
            .variants(variants.leak()),
    )
}
