//! The fuzzer's own checks, on some of its seeds and on changes to them.

use etape_tests::fuzz::{READERS, mutated, seeds, source};

#[test]
fn seeds_pass() {
    for (name, read) in READERS {
        let seeds = seeds(name);
        assert!(seeds.len() > 5, "{name}");
        for (seed, number) in seeds.iter().step_by(1 + seeds.len() / 15).zip(0..) {
            read(seed);
            mutated(seed, number).into_iter().for_each(|changed| read(&changed));
        }
    }
}

#[test]
fn seeds_of_each_elaborated_language_pass() {
    let sources = seeds("source");
    for extension in ["java", "tig", "pl0"] {
        let tag = format!("{extension}\n");
        let own: Vec<_> = sources.iter().filter(|seed| seed.starts_with(tag.as_bytes())).collect();
        assert!(!own.is_empty(), "{extension}");
        for (seed, number) in own.into_iter().zip(0..) {
            source(seed);
            mutated(seed, number).into_iter().for_each(|changed| source(&changed));
        }
    }
}
