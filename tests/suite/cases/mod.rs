//! The cases of `tests/cases`, on every tier. Each tier and language is a test of its own, so they run in parallel.
//!
//! `LISTACK_CASES` names a file or folder of cases to run instead, and `LISTACK_BINARY` another binary to run them on.

pub mod case;
mod runner;
mod words;

use std::env;
use std::sync::LazyLock;

use case::{Case, Lang};

static CASES: LazyLock<Vec<Case>> =
    LazyLock::new(|| case::load(env::var_os("LISTACK_CASES").unwrap_or_else(|| "tests/cases".into())));

/// Runs all the cases in these languages, and then reports every one that failed.
fn assert_cases_pass(languages: &[Lang], tier: &[&str]) {
    let report = |case: &Case| {
        let fault = runner::check(case, tier).err()?;
        Some(format!("{} (basis: {:?})\n  {:.300}\n  {fault:.600}\n", case.name, case.basis, case.code))
    };
    let faults: Vec<_> =
        CASES.iter().filter(|case| languages.contains(&case.lang)).filter_map(report).collect();
    assert!(faults.is_empty(), "{} failed with `{}`:\n{}", faults.len(), tier.join(" "), faults.concat());
}

macro_rules! tier {
    ($name:ident, $flags:expr) => {
        mod $name {
            use super::{Lang, assert_cases_pass};

            #[test]
            fn listack() {
                assert_cases_pass(&[Lang::Listack], $flags);
            }

            #[test]
            fn stacky() {
                assert_cases_pass(&[Lang::Stacky, Lang::OldStacky], $flags);
            }

            #[test]
            fn foray() {
                assert_cases_pass(&[Lang::Foray], $flags);
            }

            #[test]
            fn xy() {
                assert_cases_pass(&[Lang::Xy], $flags);
            }
        }
    };
}

tier!(step, &["--engine", "step"]);
tier!(vm, &["--engine", "vm", "--eager"]);
#[cfg(feature = "jit")]
tier!(jit, &["--engine", "jit", "--eager"]);
