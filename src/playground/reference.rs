//! The word tables, for the site's reference.

use serde_json::{Value as Json, json};

use super::Answer;
use super::program::language_named;
use crate::engine::{Builtin, Example};
use crate::tools::doc::{description, signatures};

/// The `Topic`s of a language.
pub fn words(language: &str) -> Answer {
    let language = language_named(language)?.front_end();
    let entry = |builtin: &Builtin| {
        let Example { code, input, output, stack } = builtin.example;
        json!({
            "name": builtin.name,
            "signatures": signatures(language, builtin),
            "description": description(builtin),
            "example": { "code": code, "input": input, "output": output, "stack": stack },
        })
    };
    let topics = language.topics().iter();
    let topics = topics.map(
        |topic| json!({ "title": topic.title, "words": topic.words.iter().map(entry).collect::<Json>() }),
    );
    Ok(topics.collect::<Json>().to_string())
}
