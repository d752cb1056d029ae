//! Any text does the same on the compiled tiers as on the step tier, in each language.

#![no_main]

use listack::fuzzing::{LANGUAGES, compare_tiers};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for language in LANGUAGES {
        compare_tiers(language, &String::from_utf8_lossy(bytes));
    }
});
