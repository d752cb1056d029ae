//! Telling the command's own arguments from those of the program that it runs.

use std::ffi::OsString;

use clap::{Arg, CommandFactory, Subcommand};

use super::options::{Options, Tool};

/// Gives the arguments for clap, and FILE with its ARGS (after `-e`, only the ARGS).
pub fn split(arguments: Vec<OsString>) -> (Vec<OsString>, Vec<OsString>) {
    let mut rest = arguments.into_iter().peekable();
    let mut ours = Vec::from_iter(rest.next());
    let mut has_code = false;
    let mut command = None;
    while let Some(next) = rest.peek() {
        let text = next.to_string_lossy().into_owned();
        if !has_code && Tool::has_subcommand(&text) {
            // Options before a tool's name are the tool's too.
            ours.insert(1, text.into());
            ours.extend(rest.skip(1));
            return (ours, Vec::new());
        }
        if let Some(spelling) = respelled(next) {
            ours.push(spelling);
            rest.next();
            continue;
        }
        if !text.starts_with('-') || text == "-" || text == "--" {
            break;
        }
        let command = command.get_or_insert_with(Options::command);
        let option = command.get_arguments().find(|option| is_named(option, &text));
        if option.is_none() && has_code {
            break;
        }
        ours.extend(rest.next());
        if let Some(option) = option {
            has_code |= option.get_id() == "code";
            let has_value = if text.starts_with("--") { text.contains('=') } else { text.len() > 2 };
            if option.get_action().takes_values() && !has_value {
                ours.extend(rest.next());
            }
        }
    }

    let mut program = Vec::new();
    if !has_code {
        rest.next_if(|next| next == "--");
        program.extend(rest.next());
        while let Some(spelling) = rest.peek().and_then(respelled) {
            ours.push(spelling);
            rest.next();
        }
    }
    rest.next_if(|next| next == "--");
    program.extend(rest);
    (ours, program)
}

/// The option that a spelling of the Listack manual stands for.
fn respelled(argument: &OsString) -> Option<OsString> {
    let spelling = argument.to_str().filter(|text| matches!(*text, "-debug" | "-verbose"))?;
    Some(format!("-{spelling}").into())
}

fn is_named(option: &Arg, text: &str) -> bool {
    match text.strip_prefix("--") {
        Some(long) => option.get_long() == long.split('=').next(),
        None => option.get_short().is_some_and(|short| text[1..].starts_with(short)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_follows_the_file_is_the_programs() {
        let cases = [
            ("", "", ""),
            ("--lang xy --stack f --stack -e x", "--lang xy --stack", "f --stack -e x"),
            ("-debug f -verbose a -debug", "--debug --verbose", "f a -debug"),
            ("f -- -debug --", "", "f -debug --"),
            ("-- -f a", "", "-f a"),
            ("- completions", "", "- completions"),
            ("--lang=xy completions -debug", "completions --lang=xy -debug", ""),
            ("-e -debug --stack completions --stack", "-e -debug --stack", "completions --stack"),
            ("-e 1 -x y", "-e 1", "-x y"),
            ("-e1 -- --stack", "-e1", "--stack"),
            ("--wrong f", "--wrong", "f"),
        ];
        let words = |text: &str| text.split_whitespace().map(OsString::from).collect::<Vec<_>>();
        for (given, ours, program) in cases {
            let expected = (words(&format!("listack {ours}")), words(program));
            assert_eq!(split(words(&format!("listack {given}"))), expected, "{given}");
        }
    }
}
