//! Sends each input to every reader, and draws what one accepts.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| haichi::fuzz(bytes));
