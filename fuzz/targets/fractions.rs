#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| truereal_checks::fractions(data));
