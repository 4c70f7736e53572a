//! Writes the fuzzer's first inputs to `tests/fuzz/corpus/`.

use std::{fs, io};

use etape_tests::checkout;
use etape_tests::fuzz::{READERS, seeds};

fn main() -> io::Result<()> {
    for (reader, _) in READERS {
        let folder = checkout("tests/fuzz/corpus").join(reader);
        fs::create_dir_all(&folder)?;
        for (number, seed) in seeds(reader).iter().enumerate() {
            fs::write(folder.join(format!("seed-{number}")), seed)?;
        }
    }
    Ok(())
}
