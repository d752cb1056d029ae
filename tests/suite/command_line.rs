//! Options, exit statuses and streams.

use crate::support::listack;

#[test]
fn help_has_examples_and_wrong_usage_gives_status_2() {
    assert!(listack(&["--help"]).success().contains("Examples:\n  listack -e"));
    assert_eq!(listack(&["--version"]).success(), format!("listack {}\n", env!("CARGO_PKG_VERSION")));
    listack(&["--stak", "a.ls"]).failure(2, "--stack");
    listack(&["--lang", "forth"]).failure(2, "stacky-0.3");
    listack(&["--max-memory", "lots", "-e", "1"]).failure(2, "such as 500000, 64M");
    listack(&["-e"]).failure(2, "CODE");
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        let script = listack(&["completions", shell]).success();
        assert!(script.contains("max-memory") && script.contains("stacky-0.3"), "{shell}");
    }
    listack(&["completions", "teletype"]).failure(2, "bash");
}
