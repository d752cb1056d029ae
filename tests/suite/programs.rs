//! Programs for the tools to be tried on: the examples, and the conformance cases where they are at hand.

use std::fs;
use std::path::{Path, PathBuf};

pub struct Program {
    pub name: String,
    pub code: String,
    /// Other files that it imports, as name and text.
    pub files: Vec<(String, String)>,
    pub succeeds: bool,
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.into_iter().flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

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

/// Listack's cases; none if `../shared` is not there.
pub fn conformance() -> Vec<Program> {
    let paths = files_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/conformance/listack"));
    let tables = paths.iter().filter(|path| path.extension() == Some("toml".as_ref()));
    let tables: Vec<toml::Table> =
        tables.map(|path| fs::read_to_string(path).unwrap().parse().unwrap()).collect();
    let text = |value: &toml::Value| value.as_str().unwrap().to_owned();
    let cases = tables.iter().flat_map(|table| table["case"].as_array().unwrap());
    let program = |case: &toml::Value| Program {
        name: text(&case["name"]),
        code: text(&case["code"]),
        files: (case.get("files").and_then(toml::Value::as_table).into_iter().flatten())
            .map(|(name, code)| (name.clone(), text(code)))
            .collect(),
        succeeds: case.get("status").is_none_or(|status| status.as_integer() == Some(0)),
    };
    cases.map(program).collect()
}
