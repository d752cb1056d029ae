//! Values as the page shows them.

use serde_json::{Value as Json, json};

use super::text::Text;
use crate::tools::debugger::{Badness, Entry};
use crate::value::Kind;

/// An `Item`.
pub fn item(text: &Text, entry: &Entry, id: u32) -> Json {
    let kind = match entry.kind {
        None => "pending",
        Some(Kind::Int | Kind::Big | Kind::Float) => "number",
        Some(Kind::Text | Kind::Char) => "string",
        Some(Kind::Word) => "word",
        Some(Kind::List | Kind::Block | Kind::Seq) => "list",
        Some(_) => "other",
    };
    let range = entry.place.as_ref().and_then(|place| text.range(place));
    json!({ "id": id, "text": entry.text, "kind": kind, "range": range, "bad": bad_value(text, entry) })
}

/// A `BadValue`, if the entry is one.
pub fn bad_value(text: &Text, entry: &Entry) -> Option<Json> {
    let Badness { explanation, origin } = entry.bad.as_ref()?;
    let place = origin.as_ref().map(|(label, _)| text.place_labelled(label));
    Some(json!({ "explanation": explanation, "place": place }))
}
