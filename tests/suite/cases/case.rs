//! The format of the files in `tests/cases`, which `docs/testing.md` describes.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde::Deserialize;

use crate::support::files_under;

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Lang {
    Listack,
    Stacky,
    #[serde(rename = "stacky-0.3")]
    OldStacky,
    Foray,
    Xy,
}

impl Lang {
    /// What `--lang` calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Listack => "listack",
            Self::Stacky => "stacky",
            Self::OldStacky => "stacky-0.3",
            Self::Foray => "foray",
            Self::Xy => "xy",
        }
    }

    pub fn main_file(self) -> &'static str {
        match self {
            Self::Listack => "main.ls",
            Self::Stacky | Self::OldStacky => "main.sy",
            Self::Foray => "main.fr",
            Self::Xy => "main.xy",
        }
    }
}

/// Where a case's expected result comes from.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Basis {
    Manual,
    Original,
    Spec,
}

#[derive(Deserialize)]
#[serde(untagged)]
pub enum Texts {
    One(String),
    Many(Vec<String>),
}

impl Texts {
    pub fn as_slice(&self) -> &[String] {
        match self {
            Self::One(text) => std::slice::from_ref(text),
            Self::Many(texts) => texts,
        }
    }
}

/// A program and what it must do. A misspelt key is refused, since it would check nothing.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    /// Once loaded, it starts with the path of its file.
    pub name: String,
    pub basis: Basis,
    pub lang: Lang,
    pub code: String,
    #[serde(default)]
    literate: bool,
    pub tool: Option<String>,
    #[serde(default)]
    pub args: Vec<String>,
    #[serde(default)]
    pub stdin: String,
    #[serde(default)]
    pub files: BTreeMap<String, String>,
    #[serde(default)]
    pub status: i32,
    pub stack: Option<String>,
    #[serde(default)]
    pub stdout: String,
    pub stderr_has: Option<Texts>,
    #[serde(default)]
    pub quiet: bool,
    /// Marks a `manual` case that the original interpreter gets wrong. It changes nothing in the run.
    #[serde(default, rename = "original_fails")]
    _original_fails: bool,
}

impl Case {
    /// The text of its main file.
    pub fn source(&self) -> String {
        match self.lang {
            Lang::Stacky | Lang::OldStacky if !self.literate => format!("```\n{}\n```\n", self.code),
            _ => format!("{}\n", self.code),
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    lang: toml::Value,
    case: Vec<toml::Table>,
}

fn load_file(path: &Path) -> Vec<Case> {
    let shown = path.strip_prefix(env!("CARGO_MANIFEST_DIR")).unwrap_or(path).display();
    let text = fs::read_to_string(path).unwrap_or_else(|error| panic!("{shown}: {error}"));
    let file: File = toml::from_str(&text).unwrap_or_else(|error| panic!("{shown}: {error}"));
    let load_case = |(mut table, number): (toml::Table, usize)| {
        table.entry("lang").or_insert_with(|| file.lang.clone());
        let case: Case = table.try_into().unwrap_or_else(|error| panic!("{shown}, case {number}: {error}"));
        Case { name: format!("{shown}: {}", case.name), ..case }
    };
    file.case.into_iter().zip(1..).map(load_case).collect()
}

/// The cases in a file, or in all the files under a folder. The path starts at the root of the project.
pub fn load(path: impl AsRef<Path>) -> Vec<Case> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    let mut files = if path.is_dir() { files_under(&path) } else { vec![path.clone()] };
    files.retain(|file| file.extension() == Some("toml".as_ref()));
    let cases: Vec<_> = files.iter().flat_map(|file| load_file(file)).collect();
    assert!(!cases.is_empty(), "there are no cases in {}", path.display());
    cases
}
