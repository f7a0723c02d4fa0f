#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| whiletree_fuzz::rule_file(bytes));
