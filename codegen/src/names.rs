//! Names for the listing.

use rustc_hash::FxHashMap;

/// Tells things of one name apart, as `f`, `f#2`, `f#3`.
#[derive(Default)]
pub(crate) struct UniqueNames(FxHashMap<String, u32>);

impl UniqueNames {
    pub(crate) fn make(&mut self, name: &str) -> String {
        let count = self.0.entry(name.to_owned()).or_default();
        *count += 1;
        if *count == 1 { name.to_owned() } else { format!("{name}#{count}") }
    }
}
