#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| whiletree_fuzz::answer(bytes));
