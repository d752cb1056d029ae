//! The word tables as text: one word, an index, or a whole reference page.

use crate::engine::{Builtin, Example, FrontEnd, Topic};
use crate::lang::listack::vocabulary::VOCABULARY;
use crate::lang::listack::{Listack, advice};
use crate::source::{Diagnostic, suggest};

/// The width of an index.
const COLUMNS: usize = 80;
/// How many words are offered in place of an unknown one.
const MOST_OFFERED: usize = 12;

pub fn builtins(language: &dyn FrontEnd) -> impl Iterator<Item = &'static Builtin> + use<> {
    language.topics().iter().flat_map(|topic| topic.words)
}

/// `name [Int, Int] -> [Int]` for each variant.
pub fn signatures(language: &dyn FrontEnd, builtin: &Builtin) -> Vec<String> {
    effects(language, builtin).map(|effect| format!("{} {effect}", builtin.name)).collect()
}

fn effects(language: &dyn FrontEnd, builtin: &Builtin) -> impl Iterator<Item = String> {
    let list =
        |kinds: &[_]| kinds.iter().map(|&kinds| language.describe(kinds)).collect::<Vec<_>>().join(", ");
    let shown = builtin.shown_variants().map(move |variant| {
        let gives = variant.gives.map(|gives| format!(" -> [{}]", list(gives))).unwrap_or_default();
        format!("[{}]{gives}", list(variant.takes))
    });
    // Kinds that the engine tells apart may have one name in the language.
    shown.collect::<indexmap::IndexSet<_>>().into_iter()
}

/// A word's signatures, description and example. The word may be written in a call form, as `.+` or `map:`.
pub fn explain(language: &dyn FrontEnd, word: &str) -> Result<String, Diagnostic> {
    let find = |name: &str| builtins(language).find(|builtin| builtin.name == name);
    let bare = word.strip_prefix('.').or(word.strip_suffix(':'));
    let builtin = find(word).or_else(|| find(bare?)).ok_or_else(|| unknown(language, word))?;
    let mut text = format!("{}\n\n{}\n\n", signatures(language, builtin).join("\n"), description(builtin));
    text += &format!("  example  {}\n", builtin.example.code.replace('\n', "\n           "));
    for (label, value) in outcome(&builtin.example) {
        text += &format!("  {label:7}  {value}\n");
    }
    Ok(text)
}

pub fn description(builtin: &Builtin) -> String {
    let immediate = if builtin.is_immediate { " Immediate: it runs where it stands." } else { "" };
    format!("{}{immediate}", builtin.doc)
}

/// What an example reads, prints and leaves, each on one line.
fn outcome(example: &Example) -> impl Iterator<Item = (&'static str, String)> {
    let quoted = |text: &str| if text.is_empty() { String::new() } else { format!("{text:?}") };
    let parts = [
        ("reads", quoted(example.input)),
        ("prints", quoted(example.output)),
        ("leaves", example.stack.into()),
    ];
    parts.into_iter().filter(|(_, value)| !value.is_empty())
}

fn unknown(language: &dyn FrontEnd, word: &str) -> Diagnostic {
    let mut error = Diagnostic::error(format!("{} has no built-in word `{word}`", language.name()));
    let other = match language.name() == Listack.name() {
        true => {
            advice::other_name(&VOCABULARY, word, false, [""; 0], |_| false).map(|it| it.text().to_owned())
        }
        false => suggest(word, builtins(language).map(|builtin| builtin.name)).map(String::from),
    };
    if let Some(other) = other {
        error = error.note(format!("did you mean `{other}`?"));
    }
    let sought = word.to_lowercase();
    let mentions =
        |builtin: &&Builtin| builtin.name.contains(&sought) || builtin.doc.to_lowercase().contains(&sought);
    let related: Vec<_> =
        builtins(language).filter(mentions).take(MOST_OFFERED).map(|each| each.name).collect();
    if related.is_empty() { error } else { error.note(format!("these mention it: {}", related.join("  "))) }
}

/// The names of all words, by topic.
pub fn index(language: &dyn FrontEnd) -> String {
    let section = |topic: &Topic| {
        let (mut text, mut column) = (topic.title.to_owned(), COLUMNS);
        for name in topic.words.iter().map(|builtin| builtin.name) {
            if column + 2 + name.len() > COLUMNS {
                text.push('\n');
                column = 0;
            }
            text += &format!("  {name}");
            column += 2 + name.len();
        }
        text + "\n"
    };
    language.topics().iter().map(section).collect::<Vec<_>>().join("\n")
}

/// The reference page, in Markdown.
pub fn reference(language: &dyn FrontEnd) -> String {
    let name = language.name();
    let mut page = format!(
        "# The words of `{name}`\n\n\
         This page is the output of `listack doc --lang {name} --markdown`; change the word table, not the page.\n\
         A signature lists what a word takes, the top of the stack last, and after `->` what it gives, where that is fixed.\n\n"
    );
    for Topic { title, .. } in language.topics() {
        let anchor = title.to_lowercase().replace(' ', "-");
        let anchor = anchor.replace(|letter: char| !letter.is_alphanumeric() && letter != '-', "");
        page += &format!("- [{title}](#{anchor})\n");
    }
    for Topic { title, words } in language.topics() {
        page +=
            &format!("\n## {title}\n\n| Word | Signatures | Description | Example |\n|---|---|---|---|\n");
        page.extend(words.iter().map(|builtin| row(language, builtin)));
    }
    page
}

fn row(language: &dyn FrontEnd, builtin: &Builtin) -> String {
    let effects: Vec<_> = effects(language, builtin).map(|effect| code(&effect)).collect();
    let mut example: Vec<_> = builtin.example.code.lines().map(code).collect();
    example.extend(outcome(&builtin.example).map(|(label, value)| format!("{label} {}", code(&value))));
    let cells = [code(builtin.name), effects.join("<br>"), description(builtin), example.join("<br>")];
    format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | "))
}

/// A code span, whatever backticks the text has.
fn code(text: &str) -> String {
    match text.split(|letter| letter != '`').map(str::len).max() {
        None | Some(0) => format!("`{text}`"),
        Some(longest) => format!("{0} {text} {0}", "`".repeat(longest + 1)),
    }
}
