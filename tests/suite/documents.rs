//! The examples of the README and of docs/ do what they say, and their links lead somewhere.
//!
//! In a `console` block, each command after `$ ` is given to the shell, and must print the lines below it; a line
//! `…` stands for any lines. A block whose first line is a comment with a file's name is saved as that file.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::support::{Folder, Run};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.is_file())
        .chain(["README.md", "CONTRIBUTING.md"].map(|name| Path::new(ROOT).join(name)))
        .collect()
}

/// The label and the lines of each fenced block.
pub fn blocks(page: &str) -> Vec<(&str, Vec<&str>)> {
    let (mut blocks, mut lines) = (Vec::new(), page.lines());
    while let Some(opening) = lines.find(|line| line.starts_with("```")) {
        let label = opening.trim_start_matches('`');
        let fence = &opening[..opening.len() - label.len()];
        blocks.push((label, lines.by_ref().take_while(|line| *line != fence).collect()));
    }
    blocks
}

/// Each command, and the lines that it prints. A command goes on while it has an open quote, or ends in `\`.
fn commands<'a>(lines: &[&'a str]) -> Vec<(String, Vec<&'a str>)> {
    let mut commands: Vec<(String, Vec<&str>)> = Vec::new();
    for line in lines {
        match (line.strip_prefix("$ "), commands.last_mut()) {
            (_, Some((command, _))) if is_unfinished(command) => *command += &format!("\n{line}"),
            (Some(command), _) => commands.push((command.into(), Vec::new())),
            (None, Some((_, output))) => output.push(line),
            (None, None) => panic!("a console block starts with {line:?}, which is no command"),
        }
    }
    commands
}

fn is_unfinished(command: &str) -> bool {
    let (mut open, mut letters) = (None, command.chars());
    while let Some(letter) = letters.next() {
        match (open, letter) {
            (None | Some('"'), '\\') if letters.next().is_none() => return true,
            (None, '\'' | '"') => open = Some(letter),
            _ => open = open.filter(|&quote| quote != letter),
        }
    }
    open.is_some()
}

fn fits(expected: &[&str], found: &[&str]) -> bool {
    match (expected, found) {
        (["…", rest @ ..], _) => (0..=found.len()).any(|skipped| fits(rest, &found[skipped..])),
        ([first, rest @ ..], [line, later @ ..]) => first.trim_end() == line.trim_end() && fits(rest, later),
        _ => expected.is_empty() && found.is_empty(),
    }
}

/// What a command writes to both streams.
fn shell(folder: &Path, command: &str) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_listack")).parent().unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1\n{command}")]).current_dir(folder).stdout(Stdio::piped());
    shell.env("PATH", format!("{}:{}", binaries.display(), env::var("PATH").unwrap()));
    Run::of(&mut shell, "").stdout
}

#[test]
fn every_example_prints_what_its_page_says() {
    let (mut count, mut wrong) = (0, Vec::new());
    for page in pages() {
        let folder = Folder::with(&[]);
        std::os::unix::fs::symlink(Path::new(ROOT).join("examples"), folder.path().join("examples")).unwrap();
        for (label, lines) in blocks(&fs::read_to_string(&page).unwrap()) {
            if let Some(file) =
                lines.first().and_then(|line| line.strip_prefix("# ")).filter(|name| name.ends_with(".ls"))
            {
                folder.write(file, lines.join("\n") + "\n");
            }
            for (command, expected) in if label == "console" { commands(&lines) } else { Vec::new() } {
                if command.contains("--list ir") && cfg!(not(feature = "jit")) {
                    continue;
                }
                let found = shell(folder.path(), &command);
                count += 1;
                if !fits(&expected, &found.lines().collect::<Vec<_>>()) {
                    wrong.push(format!("{}:\n$ {command}\n{found}", page.display()));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "these print something else:\n\n{}", wrong.join("\n"));
    assert!(count > 40, "only {count} examples were found");
}

#[test]
fn every_link_to_a_file_leads_to_one() {
    let link = regex::Regex::new(r"\]\(([\w./-]+)(#[\w-]+)?\)").unwrap();
    let mut broken = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let targets = link.captures_iter(&text).map(|found| page.with_file_name(&found[1]));
        broken.extend(targets.filter(|target| !target.exists()).map(|target| (page.clone(), target)));
    }
    assert_eq!(broken, []);
}
