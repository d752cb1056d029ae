//! Programs for the tools to be tried on: the examples and the cases.

use std::fs;
use std::path::{Path, PathBuf};

use crate::cases::case::{self, Case, Lang};
use crate::support::files_under;

/// The path and text of each example that has one of these extensions.
pub fn examples(extensions: &[&str]) -> Vec<(PathBuf, String)> {
    let mut paths = files_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("examples"));
    paths.retain(|path| extensions.iter().any(|extension| path.extension() == Some(extension.as_ref())));
    assert!(!paths.is_empty());
    paths.into_iter().map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// Every proper start of a text.
pub fn truncations(text: &str) -> impl Iterator<Item = &str> {
    text.char_indices().map(|(end, _)| &text[..end])
}

/// Listack's cases that run a program to its end with the status 0.
pub fn successful_cases() -> Vec<Case> {
    let mut cases = case::load("tests/cases");
    cases.retain(|case| case.lang == Lang::Listack && case.tool.is_none() && case.status == 0);
    cases
}
