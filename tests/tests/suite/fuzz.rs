//! The fuzzer's own checks, on each input that once failed them and on some of its seeds.

use etape_tests::fuzz::{READERS, mutated, seeds};
use etape_tests::{checkout, files_in};

#[test]
fn finds_stay_mended() {
    let mut count = 0;
    for (name, read) in READERS {
        let folder = format!("tests/fuzz/finds/{name}");
        for find in checkout(&folder).exists().then(|| files_in(&folder)).unwrap_or_default() {
            println!("{}", find.display());
            read(&std::fs::read(find).unwrap());
            count += 1;
        }
    }
    assert!(count > 0);
}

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
