//! Runs the Listack scripts under `tests/language`, on every tier.
//!
//! A script is a series of small programs. Each ends at its first remark, and has all the remarks that follow:
//!
//! ```text
//! 1 + 2               # → 3            the stack afterwards; empty unless this says otherwise
//! get_line println    # input: a\n     standard input
//!                     # prints: a\n    standard output
//! 1 / 0               # → none  # fails: division by zero     part of the report; the status is then 1
//! "" pad_left (2 ^ 50)  # fails: memory limit  # status: 3    any other status
//! ```
//!
//! The programs of a script run in order in one scratch folder, so one may read a file that another wrote.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::support::{Folder, Run, command};

const REMARKS: [&str; 5] = ["# →", "# input:", "# prints:", "# fails:", "# status:"];
const LANGUAGE: &str = "tests/language";
const LIBRARY: &str = "tests/language/library";
const DEPTH: &str = "tests/language/depth";
const LIMIT_REACHED: i32 = 3;
const TIERS: [&[&str]; 3] = [&["--engine", "step"], &["--engine", "vm", "--eager"], &["--eager"]];

#[derive(Default)]
struct Case {
    line: usize,
    code: String,
    /// Each is one of [`REMARKS`] and its text.
    remarks: Vec<(&'static str, String)>,
}

impl Case {
    fn all(&self, remark: &str) -> impl Iterator<Item = &str> {
        self.remarks.iter().filter(move |(known, _)| *known == remark).map(|(_, text)| text.as_str())
    }

    fn text(&self, remark: &str) -> String {
        self.all(remark).collect::<String>().replace("\\n", "\n")
    }

    /// What is wrong with a run, if anything is.
    fn check(&self, folder: &Folder, tier: &[&str]) -> Option<String> {
        let arguments = [tier, &["--stack", "--timeout", "120", "-e", self.code.trim()]].concat();
        let run = Run::of(command(&arguments).current_dir(folder.path()), self.text("# input:"));
        let (printed, stack) = (self.text("# prints:"), self.all("# →").collect::<String>());
        let stdout = format!(
            "{printed}{}{stack}\n",
            if printed.is_empty() || printed.ends_with('\n') { "" } else { "\n" }
        );
        let complaints: Vec<_> = self.all("# fails:").collect();
        let status = self.text("# status:").parse().unwrap_or(i32::from(!complaints.is_empty()));
        // A run that a limit has stopped shows no stack.
        let stdout = if status == LIMIT_REACHED { printed } else { stdout };
        let is_right = (run.status, &run.stdout) == (status, &stdout)
            && complaints.is_empty() == run.stderr.is_empty()
            && complaints.iter().all(|complaint| run.stderr.contains(complaint));
        (!is_right).then(|| {
            format!("{tier:?}: expected {stdout:?}, status {status} and {complaints:?}; got {run:?}")
        })
    }
}

/// The text before the first remark, and the remark and all after it.
fn next_remark(text: &str) -> Option<(&str, &'static str, &str)> {
    let found = REMARKS.iter().filter_map(|&remark| Some((text.find(remark)?, remark))).min()?;
    Some((&text[..found.0], found.1, &text[found.0 + found.1.len()..]))
}

fn cases(script: &str) -> Vec<Case> {
    let mut cases = vec![Case::default()];
    for (number, line) in (1..).zip(script.lines()).filter(|(_, line)| !line.is_empty()) {
        let mut next = next_remark(line);
        let code = next.map_or(line, |(code, ..)| code).trim_end();
        if code.starts_with("# ") {
            continue;
        }
        if !code.is_empty() && cases.last().is_some_and(|case| !case.remarks.is_empty()) {
            cases.push(Case::default());
        }
        let case = cases.last_mut().unwrap();
        case.line = number;
        case.code += &format!("{code}\n");
        while let Some((_, remark, rest)) = next {
            next = next_remark(rest);
            case.remarks.push((remark, next.map_or(rest, |(text, ..)| text).trim().to_owned()));
        }
    }
    cases
}

fn scripts_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "ls")).collect()
}

/// What is wrong with the programs of a script, each with its place.
fn mistakes(name: &str, script: &str, tiers: &[&[&str]]) -> Vec<String> {
    let scratch = TIERS.map(|_| Folder::with(&[]));
    let mistake = |case: Case| {
        assert!(!case.remarks.is_empty(), "{name}:{} expects nothing", case.line);
        let mistake = tiers.iter().zip(&scratch).find_map(|(tier, folder)| case.check(folder, tier))?;
        Some(format!("{name}:{}: {mistake}\n", case.line))
    };
    cases(script).into_iter().filter_map(mistake).collect()
}

fn run_scripts(folder: &str, tiers: &[&[&str]]) {
    let mut scripts = scripts_in(folder);
    assert!(!scripts.is_empty());
    if let Some(name) = env::var_os("LISTACK_SCRIPT") {
        // One folder may lack it, but a name that none has would pass without running anything.
        let is_in = |folder: &str| scripts_in(folder).iter().any(|path| path.file_name() == Some(&name));
        assert!([LANGUAGE, LIBRARY, DEPTH].into_iter().any(is_in), "no script is named {name:?}");
        scripts.retain(|path| path.file_name() == Some(&name));
    }
    let run = |path: &PathBuf| mistakes(&path.to_string_lossy(), &fs::read_to_string(path).unwrap(), tiers);
    let wrong: String = scripts.iter().flat_map(run).collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn the_listack_blocks_of_the_docs() {
    for (name, page) in [
        ("listack.md", include_str!("../../docs/listack.md")),
        ("library.md", include_str!("../../docs/library.md")),
        ("cookbook.md", include_str!("../../docs/cookbook.md")),
    ] {
        let mut is_code = false;
        // The prose becomes empty lines, so that the line numbers stay right.
        let code = page.lines().map(|line| match line.strip_prefix("```") {
            Some(language) => {
                is_code = language == "listack";
                ""
            }
            None if is_code => line,
            None => "",
        });
        let wrong = mistakes(name, &code.collect::<Vec<_>>().join("\n"), &TIERS).concat();
        assert!(wrong.is_empty(), "{wrong}");
    }
}

#[test]
fn the_language() {
    run_scripts(LANGUAGE, &TIERS);
}

#[test]
fn the_library() {
    run_scripts(LIBRARY, &TIERS);
}

#[test]
fn values_nested_a_million_deep() {
    // Every tier has the same code for these words, and they take long in an unoptimised build.
    run_scripts(DEPTH, &TIERS[2..]);
}
