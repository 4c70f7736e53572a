//! Mutates a text by its words, and now and then by its bytes.

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, largest: usize, seed: u32| {
    match etape_tests::fuzz::mutated(&data[..size], seed).filter(|new| new.len() <= largest) {
        Some(new) => {
            data[..new.len()].copy_from_slice(&new);
            new.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(data, size, largest),
    }
});
