//! A generated program, aimed at the compilers' guards, does the same on every tier.

#![no_main]

use listack::fuzzing::LANGUAGES;
use listack::fuzzing::tiers::{compare, program};

libfuzzer_sys::fuzz_target!(|choice: (u8, u64)| {
    let (language, seed) = (LANGUAGES[usize::from(choice.0) % LANGUAGES.len()], choice.1);
    compare(language, &program(language, seed));
});
