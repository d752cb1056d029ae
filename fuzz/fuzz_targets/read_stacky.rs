//! Any bytes, as a file of Stacky.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    listack::fuzzing::read(listack::Language::Stacky, bytes);
});
