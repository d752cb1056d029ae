//! Whether an entry goes on in the next line.

use crate::engine::FrontEnd;
use crate::source::{Origin, Source};
use crate::value::Reading;

/// Whether a bracket, string, comment or definition is still open.
pub fn is_incomplete(language: &dyn FrontEnd, entry: &str) -> bool {
    let source = Source::new("", Origin::Text, entry);
    match language.read(&mut Reading::default(), &source) {
        Ok(program) => language.is_unfinished(&program),
        Err(mistake) => mistake.is_incomplete(),
    }
}
