//! `listack doc`, and the reference pages that it makes.

use std::path::Path;
use std::{env, fs};

use crate::support::{listack, listack_with_input};

const LANGUAGES: [&str; 4] = ["listack", "stacky", "foray", "xy"];

#[test]
fn the_reference_pages_are_current() {
    for language in LANGUAGES {
        let page = listack(&["doc", "--lang", language, "--markdown"]).success();
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("docs/reference/{language}.md"));
        if env::var_os("UPDATE_DOCS").is_some() {
            fs::write(&path, &page).unwrap();
        }
        let is_current = fs::read_to_string(&path).unwrap().lines().eq(page.lines());
        assert!(is_current, "{} is out of date: run `UPDATE_DOCS=1 cargo test reference`", path.display());
    }
}

#[test]
fn a_word_has_its_signatures_description_and_example() {
    let expected = "\
set_err [String] -> []

Logs an error with this message.

  example  set_err: \"too cold\" get_err
  leaves   \"too cold\"
";
    for spelling in ["set_err", ".set_err", "set_err:"] {
        assert_eq!(listack(&["doc", spelling]).success(), expected);
    }
    assert!(listack(&["doc", "print_err"]).success().ends_with("  prints   \"oops\\n\"\n"));
    assert!(listack_with_input(&[], ":help set_err\n").success().starts_with(expected));
}

#[test]
fn words_that_look_like_options_are_explained() {
    for (language, word) in [("listack", "-"), ("stacky", "-"), ("foray", "-"), ("xy", "->")] {
        assert!(listack(&["doc", word, "--lang", language]).success().starts_with(&format!("{word} [")));
    }
}

#[test]
fn the_index_has_every_topic_and_word_of_the_reference() {
    for language in LANGUAGES {
        let index = listack(&["doc", "--lang", language]).success();
        let page = listack(&["doc", "--lang", language, "--markdown"]).success();
        let (words, topics): (Vec<_>, Vec<_>) =
            index.lines().filter(|line| !line.is_empty()).partition(|line| line.starts_with(' '));
        assert_eq!(topics, page.lines().filter_map(|line| line.strip_prefix("## ")).collect::<Vec<_>>());
        let rows = page.lines().filter(|line| line.starts_with("| `"));
        assert_eq!(words.iter().flat_map(|line| line.split_whitespace()).count(), rows.count());
        assert!(words.iter().all(|line| line.len() <= 80));
    }
}

#[test]
fn an_unknown_word_gets_suggestions() {
    listack(&["doc", "pritnln"]).failure(2, "did you mean `println`?");
    listack(&["doc", "length"]).failure(2, "did you mean `len`?");
    listack(&["doc", "timer"]).failure(2, "these mention it: timer_start  timer_check");
    listack(&["doc", "--lang", "foray", "println"]).failure(2, "foray has no built-in word `println`");
}
