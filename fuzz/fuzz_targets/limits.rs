//! Any bytes, run under limits as a program of each language.

#![no_main]

use listack::fuzzing::{LANGUAGES, run_under_limits};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for language in LANGUAGES {
        run_under_limits(language, bytes);
    }
});
