//! The fuzzer's own checks, on some of its seeds and on changes to them.

use etape_tests::fuzz::{READERS, mutated, seeds};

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
