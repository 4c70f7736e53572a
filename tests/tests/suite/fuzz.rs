//! The fuzzer's own checks, on each input that once failed them and on some of its seeds.

use etape_tests::fuzz::{READERS, seeds};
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
        seeds.iter().step_by(1 + seeds.len() / 20).for_each(|seed| read(seed));
    }
}
