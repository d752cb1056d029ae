//! Any bytes, as a file of Listack.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    listack::fuzzing::read(listack::Language::Listack, bytes);
});
