#![no_main]

mod words;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| etape_tests::fuzz::bytecode(bytes));
