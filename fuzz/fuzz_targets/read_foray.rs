//! Any bytes, as a file of FORAY.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    listack::fuzzing::read(listack::Language::Foray, bytes);
});
